//! The output stage of a three-state TTL part.

use crate::models::prelude::*;

pub(super) struct ThreeState {
    /// From the data or clock input, while enabled.
    pub through: Swing,
    /// From the enable to a driven level. The part's `look_back` must cover it.
    pub enable: Swing,
    /// From the enable to floating.
    pub from_high: Delay,
    pub from_low: Delay,
}

impl ThreeState {
    /// Puts `value` on `output` while the pin `not_enable` is low.
    #[inline]
    pub fn drive(&self, pins: &mut Pins, output: u8, value: Logic, not_enable: u8) {
        let corner = pins.corner();
        let value = match pins.read(not_enable) {
            Logic::Zero => value,
            Logic::Unknown => Logic::Unknown,
            Logic::One => {
                let was_high = pins.driving(output) == Level::High;
                let release = if was_high { self.from_high } else { self.from_low };
                return pins.drive(output, Level::Floating, release.at(corner));
            }
        };
        let enabling = pins.remaining(&[not_enable], self.enable.to(value, corner));
        pins.drive(output, value.into(), enabling.max(self.through.to(value, corner)));
    }
}
