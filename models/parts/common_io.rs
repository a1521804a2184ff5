//! A static RAM whose data pins are both its inputs and its outputs.

use crate::models::prelude::*;

/// `write` is low on the chip enable and the write enable.
#[inline]
pub(super) fn evaluate(pins: &mut Pins, read: &ReadPort, write: Strobe) {
    let Storage { address, data, .. } = read.storage;
    if pins.ended(write) {
        pins.store(pins.word_before(address), pins.word_before(data));
    }
    match pins.active(write) {
        // It stays awake, so that the rules on the write are checked.
        Logic::One => data.iter().for_each(|&pin| pins.drive(pin, Level::Floating, read.release)),
        writing => read.evaluate(pins, writing == Logic::Zero),
    }
}
