//! One of the manual's figures, beside what was measured.

use super::Mishap;
use crate::models::Time;

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// Its name in JSON.
    pub id: &'static str,
    pub title: &'static str,
    pub claim: Claim,
    /// The figure is a fact about National's interpreter, not about the board alone.
    pub depends_on_rom: bool,
    pub reading: Result<Reading, Mishap>,
}

/// What the manual says. It gives no tolerances: docs/traces.md says why these were chosen.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Time { value: Time, tolerance: Time },
    AtLeast(Time),
    Rate { hz: f64, tolerance: f64 },
    Words(&'static str),
    Nothing,
}

#[derive(Clone, Debug)]
pub(crate) enum Reading {
    Time(Time),
    Rate(f64),
    Words(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    Pass,
    Fail,
    /// It depends on the ROM, which is not the one that the manual describes.
    NotComparable,
    /// The manual has the experiment, but no number for this.
    NoFigure,
}

impl Claim {
    /// A figure that was counted or timed, so it is good to half of its last `unit`.
    pub(super) fn rounded(count: u64, unit: Time) -> Self {
        Self::Time { value: unit * count, tolerance: unit / 2 }
    }

    /// A figure read off a scope's screen, assumed good to 5%.
    pub(super) fn from_scope(value: Time) -> Self {
        Self::Time { value, tolerance: value / 20 }
    }
}

impl Figure {
    pub fn outcome(&self, is_national_rom: bool) -> Outcome {
        let Ok(reading) = &self.reading else { return Outcome::Fail };
        if self.depends_on_rom && !is_national_rom {
            return Outcome::NotComparable;
        }
        let agrees = match (self.claim, reading) {
            (Claim::Nothing, _) => return Outcome::NoFigure,
            (Claim::Time { value, tolerance }, Reading::Time(time)) => {
                (value - tolerance..=value + tolerance).contains(time)
            }
            (Claim::AtLeast(least), Reading::Time(time)) => *time >= least,
            (Claim::Rate { hz, tolerance }, Reading::Rate(rate)) => (rate - hz).abs() <= tolerance,
            (Claim::Words(said), Reading::Words(seen)) => said == seen,
            _ => false,
        };
        if agrees { Outcome::Pass } else { Outcome::Fail }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_passes_only_within_its_tolerance_and_on_the_right_rom() {
        let figure = |reading| Figure {
            id: "",
            title: "",
            claim: Claim::rounded(11, Time::secs(1)),
            depends_on_rom: true,
            reading,
        };
        let took = |ms| figure(Ok(Reading::Time(Time::ms(ms))));
        let outcomes = [10_499, 10_500, 11_500, 11_501].map(|ms| took(ms).outcome(true));
        assert_eq!(outcomes, [Outcome::Fail, Outcome::Pass, Outcome::Pass, Outcome::Fail]);
        assert_eq!(took(11_000).outcome(false), Outcome::NotComparable);
        assert_eq!(figure(Err("no prompt".to_owned())).outcome(false), Outcome::Fail);
    }
}
