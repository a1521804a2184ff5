//! The readings so far, and the faults that they leave.

use super::{
    Answer, Dictionary, Location, Reading, dictionary::Case, expectation::Bounds, location::Spread,
};
use crate::fault::Site;

/// A suspect with less than this share of the best one's weight is unlikely.
const LIKELY: f64 = 0.05;

#[derive(Clone)]
pub(crate) struct Diagnosis<'a> {
    pub(super) dictionary: &'a Dictionary<'a>,
    readings: Vec<Reading>,
    /// The cases not ruled out, heaviest first, with weights that add up to 1.
    pub(super) left: Vec<(usize, f64)>,
}

pub(crate) struct Suspect<'a> {
    pub fault: Case,
    pub site: &'a Site,
    /// Its share of the likelihood, if all faults are equally common.
    pub weight: f64,
    pub likely: bool,
}

/// A fault that would explain all but a few readings.
pub(crate) struct NearFit {
    pub fault: Case,
    /// Each of those, with what the fault would have given.
    pub against: Vec<(Reading, Answer)>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(dictionary: &'a Dictionary<'a>) -> Self {
        let mut diagnosis = Self { dictionary, readings: Vec::new(), left: Vec::new() };
        diagnosis.weigh();
        diagnosis
    }

    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    pub fn add(&mut self, reading: Reading) {
        self.readings.push(reading);
        self.weigh();
    }

    /// Takes back the last reading.
    pub fn undo(&mut self) -> Option<Reading> {
        let last = self.readings.pop();
        self.weigh();
        last
    }

    /// All that are not ruled out, likeliest first.
    pub fn suspects(&self) -> Vec<Suspect<'a>> {
        let suspect = |&(case, weight): &(usize, f64)| Suspect {
            fault: self.dictionary.cases[case],
            site: &self.dictionary.sites[case],
            weight,
            likely: weight >= self.left[0].1 * LIKELY,
        };
        self.left.iter().map(suspect).collect()
    }

    /// One net that every suspect lies on, or at most three parts that hold them all.
    /// A suspect counts however unlikely it is.
    pub fn location(&self) -> Option<Location> {
        let spreads = self.left.iter().map(|left| self.dictionary.spreads[left.0]);
        spreads.reduce(Spread::join)?.location()
    }

    /// The faults that the fewest readings rule out, likeliest first.
    pub fn nearest_fits(&self) -> Vec<NearFit> {
        let mut fits: Vec<_> = (self.dictionary.cases.iter().enumerate())
            .map(|(case, &fault)| {
                let (mut against, mut score) = (Vec::new(), 0.0);
                for reading in &self.readings {
                    let Some(page) = self.dictionary.page(reading.question) else { continue };
                    match page.of(case) {
                        // A fault that could give any answer explains this one less well.
                        it if it.allows(reading) => {
                            score +=
                                it.likelihood(reading).ln() - f64::from(it.bounds == Bounds::Any)
                        }
                        it => against.push((*reading, it.seen[0])),
                    }
                }
                (NearFit { fault, against }, score)
            })
            .collect();
        let fewest = fits.iter().map(|fit| fit.0.against.len()).min();
        fits.retain(|fit| Some(fit.0.against.len()) == fewest);
        fits.sort_by(|one, other| other.1.total_cmp(&one.1));
        fits.into_iter().map(|fit| fit.0).collect()
    }

    fn weigh(&mut self) {
        // Logarithms, so that no number of unlikely readings can add up to an impossible one.
        self.left = (0..self.dictionary.cases.len()).map(|case| (case, 0.0)).collect();
        for reading in &self.readings {
            let Some(page) = self.dictionary.page(reading.question) else { continue };
            self.left.retain(|left| page.of(left.0).allows(reading));
            self.left.iter_mut().for_each(|it| it.1 += page.of(it.0).likelihood(reading).ln());
        }
        self.left.sort_by(|one, other| other.1.total_cmp(&one.1));
        let best = self.left.first().map_or(0.0, |left| left.1);
        let total: f64 = self.left.iter().map(|left| (left.1 - best).exp()).sum();
        self.left.iter_mut().for_each(|left| left.1 = (left.1 - best).exp() / total);
    }
}
