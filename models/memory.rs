//! The read side that every static RAM and ROM shares.

use super::{part::PinNumber, prelude::*};

/// A memory's read timing. The outputs are X from the moment it is selected,
/// the worst case for a shared bus, until every access time has run.
pub(crate) struct ReadPort {
    pub storage: Storage,
    /// Each group of inputs, with the time from its last change to valid data.
    pub access: &'static [(&'static [PinNumber], Time)],
    /// How long old data outlasts a change of address.
    pub output_hold: Time,
    /// From deselection to floating outputs.
    pub release: Time,
}

impl ReadPort {
    /// `readable` is false while the chip is being written, when its outputs are not to be trusted.
    #[inline]
    pub fn evaluate(&self, pins: &mut Pins, readable: bool) {
        let Storage { address, data, selects, .. } = self.storage;
        let selected = pins.active(Strobe::low(selects));
        if selected == Logic::Zero {
            data.iter().for_each(|&pin| pins.drive(pin, Level::Floating, self.release));
            return pins.doze();
        }
        if let (Logic::One, true, Some(address)) = (selected, readable, pins.word(address)) {
            let left = self.access.iter().map(|&(inputs, time)| pins.remaining(inputs, time)).max();
            match left.unwrap_or_default() {
                Time::ZERO => return pins.show_stored(address),
                left => pins.wake_after(left),
            }
        }
        for &pin in data {
            let was_off = pins.heading(pin) == Level::Floating;
            pins.schedule(pin, Level::Unknown, if was_off { Time::ZERO } else { self.output_hold });
        }
    }
}
