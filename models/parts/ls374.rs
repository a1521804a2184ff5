//! 74LS374: eight D flip-flops with three-state outputs. Each takes its D as CLK rises.
//! Q shows what is held while /OC is low, and floats otherwise.
//!
//! Times are **unconfirmed**: the usual figures for TI's part, not checked against a data sheet.
//! Assumed: it powers up cleared.

use super::three_state::ThreeState;
use crate::models::prelude::*;

pub(super) static PART: Part = Part {
    name: "74LS374",
    summary: "octal D flip-flop, three-state",
    pins: &[
        Pin::input(1, "/OC"),
        Pin::tri_state(2, "1Q"),
        Pin::input(3, "1D"),
        Pin::input(4, "2D"),
        Pin::tri_state(5, "2Q"),
        Pin::tri_state(6, "3Q"),
        Pin::input(7, "3D"),
        Pin::input(8, "4D"),
        Pin::tri_state(9, "4Q"),
        Pin::ground(10),
        Pin::input(11, "CLK"),
        Pin::tri_state(12, "5Q"),
        Pin::input(13, "5D"),
        Pin::input(14, "6D"),
        Pin::tri_state(15, "6Q"),
        Pin::tri_state(16, "7Q"),
        Pin::input(17, "7D"),
        Pin::input(18, "8D"),
        Pin::tri_state(19, "8Q"),
        Pin::power(20),
    ],
    rules: &[
        Rule::setup("data setup", &D, Strobe::low(&[CLK]), 20),
        Rule::hold("data hold", &D, Strobe::low(&[CLK]), 0),
        Rule::width("clock low width", Strobe::low(&[CLK]), 15),
        Rule::width("clock high width", Strobe::high(&[CLK]), 15),
    ],
    look_back: Time::ns(28),
    evaluate,
    ..Part::PLAIN
};

const OC: u8 = 1;
const CLK: u8 = 11;
const D: [u8; 8] = [3, 4, 7, 8, 13, 14, 17, 18];
const Q: [u8; 8] = [2, 5, 6, 9, 12, 15, 16, 19];

const OUTPUT: ThreeState = ThreeState {
    through: Swing { rise: Delay::ns(15, 28), fall: Delay::ns(19, 28) },
    enable: Swing { rise: Delay::ns(20, 28), fall: Delay::ns(21, 28) },
    from_high: Delay::ns(15, 28),
    from_low: Delay::ns(12, 20),
};

fn evaluate(pins: &mut Pins) {
    const STORED: [Logic; 3] = [Logic::Zero, Logic::One, Logic::Unknown];
    let mut held: [u8; 8] = pins.state();
    for (bit, (d, q)) in held.iter_mut().zip(D.into_iter().zip(Q)) {
        let value = pins.rose(CLK).select(pins.before(d), STORED[usize::from(*bit)]);
        *bit = value as u8;
        OUTPUT.drive(pins, q, value, OC);
    }
    pins.set_state(held);
}
