//! A campaign's results, added up.

use super::{Campaign, Outcome};
use crate::fault::Test;
use serde::Serialize;
use std::collections::BTreeMap;

/// How many of a group of faults each test detects.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Tally {
    pub faults: usize,
    /// By any test.
    pub detected: usize,
    pub by_test: BTreeMap<Test, usize>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Coverage<'a> {
    pub all: Tally,
    pub by_kind: BTreeMap<&'a str, Tally>,
    /// A fault counts for each part at which it could be.
    pub by_part: BTreeMap<&'a str, Tally>,
    /// The faults that pass the LED test and fail another.
    pub missed_by_led: Option<usize>,
    pub undetected: Vec<&'a str>,
}

impl Tally {
    fn add(&mut self, outcome: &Outcome) {
        self.faults += 1;
        self.detected += usize::from(!outcome.detected_by.is_empty());
        for (test, count) in &mut self.by_test {
            *count += usize::from(outcome.detected_by.contains(test));
        }
    }
}

impl Campaign {
    pub fn coverage(&self) -> Coverage<'_> {
        let by_test = self.tests.iter().map(|&test| (test, 0)).collect();
        let none = Tally { faults: 0, detected: 0, by_test };
        let (mut all, mut by_kind, mut by_part) = (none.clone(), BTreeMap::new(), BTreeMap::new());
        for outcome in &self.faults {
            let kind = outcome.fault.split(':').next().unwrap_or_default();
            all.add(outcome);
            by_kind.entry(kind).or_insert_with(|| none.clone()).add(outcome);
            for part in &outcome.parts {
                by_part.entry(part.as_str()).or_insert_with(|| none.clone()).add(outcome);
            }
        }
        let undetected = self.faults.iter().filter(|outcome| outcome.detected_by.is_empty());
        Coverage {
            missed_by_led: all.by_test.get(&Test::Led).map(|by_led| all.detected - by_led),
            undetected: undetected.map(|outcome| outcome.fault.as_str()).collect(),
            all,
            by_kind,
            by_part,
        }
    }
}
