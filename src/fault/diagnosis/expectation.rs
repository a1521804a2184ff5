//! What one fault would answer to one question.

use super::{Answer, Reading};
use crate::fault::RamResult;
use serde::{Deserialize, Serialize};

/// How many times each fault is powered up.
pub(super) const SAMPLES: usize = 3;

/// Assumed: the chance of an answer that no sample gave, when the samples agree and when not.
const SURPRISE: f64 = 0.002;
const SURPRISE_IF_ERRATIC: f64 = 0.04;
/// Assumed: the same for a complaint from the RAM test about the right chip at another address.
const SAME_CHIP: f64 = 0.05;
const SAME_CHIP_IF_ERRATIC: f64 = 0.3;
/// Frequencies within these fractions of each other count as the same, and as alike.
const SAME: f64 = 0.02;
const ALIKE: f64 = 0.25;
/// One pulse more or less in the shortest sample.
const SAME_HERTZ: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Expectation {
    /// What it did answer. This only makes the fault more or less likely.
    pub seen: [Answer; SAMPLES],
    /// All that it can answer, whatever the RAM holds. Anything else rules it out.
    pub bounds: Bounds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Bounds {
    Any,
    /// A bit for each kind of answer.
    Among(u8),
    /// In hertz.
    Between(u32, u32),
}

impl Bounds {
    pub fn among(answers: impl IntoIterator<Item = Answer>) -> Self {
        Self::Among(answers.into_iter().fold(0, |all, answer| all | bit(answer)))
    }
}

fn bit(answer: Answer) -> u8 {
    1 << match answer {
        Answer::Led(led) => led as u8,
        Answer::Terminal(terminal) => terminal as u8,
        Answer::Basic(good) => good.into(),
        Answer::Lamp(lamp) => lamp as u8,
        Answer::Ram(RamResult::Good) | Answer::Hertz(_) => 0,
        Answer::Ram(RamResult::Bad(..)) => 1,
        Answer::Ram(RamResult::Failed) => 2,
    }
}

impl Expectation {
    pub fn allows(&self, reading: &Reading) -> bool {
        match (self.bounds, reading.answer) {
            (Bounds::Among(bits), answer) => bits & bit(answer) != 0,
            (Bounds::Between(least, most), Answer::Hertz(hertz)) => {
                let (hertz, error) = (f64::from(hertz), reading.tolerance);
                (f64::from(least) * (1.0 - error)..=f64::from(most) * (1.0 + error))
                    .contains(&hertz)
            }
            _ => true,
        }
    }

    /// From 0 to 1, and 0 only if the reading is not [allowed](Self::allows).
    pub fn likelihood(&self, reading: &Reading) -> f64 {
        if !self.allows(reading) {
            return 0.0;
        }
        let like = |one, other| likeness(one, other, reading.tolerance);
        let steady = self.seen[1..].iter().all(|&other| like(self.seen[0], other) == 1.0);
        let fit = |&seen: &Answer| match (seen, reading.answer) {
            // A chip that cannot be written fails at whichever address its old contents differ.
            (
                Answer::Ram(RamResult::Bad(one, bits)),
                Answer::Ram(RamResult::Bad(other, others)),
            ) if one >> 10 == other >> 10 && bits == others && (one != other || !steady) => {
                if steady {
                    SAME_CHIP
                } else {
                    SAME_CHIP_IF_ERRATIC
                }
            }
            _ => like(seen, reading.answer),
        };
        let fit: f64 = self.seen.iter().map(fit).sum();
        (fit / SAMPLES as f64).max(if steady { SURPRISE } else { SURPRISE_IF_ERRATIC })
    }
}

fn likeness(one: Answer, other: Answer, tolerance: f64) -> f64 {
    match (one, other) {
        _ if one == other => 1.0,
        (Answer::Hertz(one), Answer::Hertz(other)) => {
            let gap = f64::from(one.abs_diff(other)) - SAME_HERTZ;
            match gap / f64::from(one.max(other)) - tolerance {
                ..=SAME => 1.0,
                ..=ALIKE => 0.15,
                _ => 0.0,
            }
        }
        _ => 0.0,
    }
}
