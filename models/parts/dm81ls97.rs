//! 81LS97: two groups of four non-inverting three-state buffers.
//! Y = A while the group's /G is low, and floats otherwise.
//!
//! Delays are TI's for the equivalent 74LS467, second-hand from simulation models.

use crate::models::prelude::*;

pub(super) static PART: Part = Part {
    name: "81LS97",
    aliases: &["74LS467", "74LS797"],
    summary: "octal three-state buffer",
    pins: &[
        Pin::input(1, "/G1").waking(),
        Pin::input(2, "A1"),
        Pin::tri_state(3, "Y1"),
        Pin::input(4, "A2"),
        Pin::tri_state(5, "Y2"),
        Pin::input(6, "A3"),
        Pin::tri_state(7, "Y3"),
        Pin::input(8, "A4"),
        Pin::tri_state(9, "Y4"),
        Pin::ground(10),
        Pin::tri_state(11, "Y5"),
        Pin::input(12, "A5"),
        Pin::tri_state(13, "Y6"),
        Pin::input(14, "A6"),
        Pin::tri_state(15, "Y7"),
        Pin::input(16, "A7"),
        Pin::tri_state(17, "Y8"),
        Pin::input(18, "A8"),
        Pin::input(19, "/G2").waking(),
        Pin::power(20),
    ],
    look_back: Time::ns(45),
    evaluate,
    ..Part::PLAIN
};

const GROUPS: [(u8, [(u8, u8); 4]); 2] =
    [(1, [(2, 3), (4, 5), (6, 7), (8, 9)]), (19, [(12, 11), (14, 13), (16, 15), (18, 17)])];

const THROUGH: Swing = Swing { rise: Delay::ns(9, 15), fall: Delay::ns(12, 18) };
const FROM_Z: Swing = Swing { rise: Delay::ns(25, 40), fall: Delay::ns(29, 45) };
const HIGH_TO_Z: Delay = Delay::ns(25, 40);
const LOW_TO_Z: Delay = Delay::ns(30, 45);

fn evaluate(pins: &mut Pins) {
    let corner = pins.corner();
    for (g, lanes) in GROUPS {
        let disabled = pins.read(g);
        for (a, y) in lanes {
            if disabled == Logic::One {
                let release = if pins.driving(y) == Level::High { HIGH_TO_Z } else { LOW_TO_Z };
                pins.drive(y, Level::Floating, release.at(corner));
                continue;
            }
            let value = if disabled == Logic::Zero { pins.read(a) } else { Logic::Unknown };
            if pins.heading(y) != value.into() {
                let enabling = pins.remaining(&[g], FROM_Z.to(value, corner));
                pins.drive(y, value.into(), enabling.max(THROUGH.to(value, corner)));
            }
        }
    }
    if GROUPS.iter().all(|&(g, _)| pins.read(g) == Logic::One) {
        pins.doze();
    }
}
