//! A quartz crystal, as the half period that it adds to an inverting amplifier's loop.
//! The clock therefore stops if the amplifier dies or either side is opened or stuck.
//!
//! Not modelled: start-up time, drift and the filter network's phase shift.

use super::{part::PinNumber, prelude::*};

pub(crate) const FROM_AMPLIFIER: PinNumber = 1;
pub(crate) const TO_AMPLIFIER: PinNumber = 2;

pub(crate) static PART: Part = Part {
    name: "crystal",
    summary: "quartz crystal",
    pins: &[Pin::input(FROM_AMPLIFIER, "IN"), Pin::output(TO_AMPLIFIER, "OUT")],
    evaluate,
    ..Part::PLAIN
};

fn evaluate(pins: &mut Pins) {
    let high = pins.read(FROM_AMPLIFIER) == Logic::One;
    pins.drive(TO_AMPLIFIER, high.into(), pins.half_period());
}
