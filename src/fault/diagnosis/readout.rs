//! What the instruments would show on one wire, and how sure that is.

use super::instruments::{Behaviour, Indication};
use serde::{Deserialize, Serialize};

/// Assumed: the chance in percent that a wire reads otherwise than a brief look says. Zero is
/// kept for what cannot depend on the RAM's contents or on how long one looks.
pub(super) const SLIGHT_DOUBT: u8 = 3;
pub(super) const MUCH_DOUBT: u8 = 50;
pub(super) const NO_IDEA: u8 = 100;

/// It is stored as a tuple, since a dictionary has many thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(u8, u32, u32, bool, u8)", into = "(u8, u32, u32, bool, u8)")]
pub(super) struct Readout {
    /// A bit for each [`Indication`] that the probe may give.
    pub indications: u8,
    pub hertz: u32,
    /// How far from that the counter may read.
    pub spread: u32,
    /// The frequency is an estimate, and the true one is somewhere in the spread.
    pub rough: bool,
    pub doubt: u8,
}

impl From<(u8, u32, u32, bool, u8)> for Readout {
    fn from((indications, hertz, spread, rough, doubt): (u8, u32, u32, bool, u8)) -> Self {
        Self { indications, hertz, spread, rough, doubt }
    }
}

impl From<Readout> for (u8, u32, u32, bool, u8) {
    fn from(Readout { indications, hertz, spread, rough, doubt }: Readout) -> Self {
        (indications, hertz, spread, rough, doubt)
    }
}

impl Readout {
    /// A wire that pulses may do so at any rate.
    pub fn untimed(indications: u8, doubt: u8) -> Self {
        let rough = indications & Indication::Pulsing.bit() != 0;
        Self { indications, hertz: 0, spread: if rough { u32::MAX } else { 0 }, rough, doubt }
    }

    /// A count of any length, which may catch any part of a period.
    pub fn counted(seen: &Behaviour) -> Self {
        let (hertz, spread) = (seen.hertz() as u32, seen.sampling_error().ceil() as u32);
        Self { indications: seen.indication().bit(), hertz, spread, rough: false, doubt: 0 }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.indications == other.indications
            && self.hertz.abs_diff(other.hertz) <= self.spread.saturating_add(other.spread)
    }

    /// `rate` is what one pulse in the window comes to, and the window may cut one at either end.
    pub fn timed(seen: &Behaviour, rate: f64, gate_error: f64) -> Self {
        let cut = if seen.pulses.is_empty() { 0.0 } else { 2.0 * rate };
        let (hertz, spread) = ((seen.pulses.len() as f64 * rate) as u32, (cut + gate_error) as u32);
        Self { indications: seen.indication().bit(), hertz, spread, rough: false, doubt: 0 }
    }
}
