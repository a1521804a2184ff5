//! 74LS244: two groups of four non-inverting three-state buffers.
//! Y = A while the group's /G is low, and floats otherwise.
//!
//! Delays are **unconfirmed**: the usual figures for TI's part, not checked against a data sheet.

use super::three_state::ThreeState;
use crate::models::prelude::*;

pub(super) static PART: Part = Part {
    name: "74LS244",
    summary: "octal three-state buffer",
    pins: &[
        Pin::input(1, "/1G").waking(),
        Pin::input(2, "1A1"),
        Pin::tri_state(3, "2Y4"),
        Pin::input(4, "1A2"),
        Pin::tri_state(5, "2Y3"),
        Pin::input(6, "1A3"),
        Pin::tri_state(7, "2Y2"),
        Pin::input(8, "1A4"),
        Pin::tri_state(9, "2Y1"),
        Pin::ground(10),
        Pin::input(11, "2A1"),
        Pin::tri_state(12, "1Y4"),
        Pin::input(13, "2A2"),
        Pin::tri_state(14, "1Y3"),
        Pin::input(15, "2A3"),
        Pin::tri_state(16, "1Y2"),
        Pin::input(17, "2A4"),
        Pin::tri_state(18, "1Y1"),
        Pin::input(19, "/2G").waking(),
        Pin::power(20),
    ],
    look_back: Time::ns(30),
    evaluate,
    ..Part::PLAIN
};

const OUTPUT: ThreeState = ThreeState {
    through: Swing { rise: Delay::ns(12, 18), fall: Delay::ns(12, 18) },
    enable: Swing { rise: Delay::ns(15, 23), fall: Delay::ns(20, 30) },
    from_high: Delay::ns(10, 18),
    from_low: Delay::ns(15, 25),
};

fn evaluate(pins: &mut Pins) {
    for (g, inputs) in [(1, [2, 4, 6, 8]), (19, [11, 13, 15, 17])] {
        for a in inputs {
            // Each output is across the package from its input.
            OUTPUT.drive(pins, 20 - a, pins.read(a), g);
        }
    }
    if pins.read(1) & pins.read(19) == Logic::One {
        pins.doze();
    }
}
