//! The cases of one board, each with a survey of what it does.

use super::{
    Hypothesis, Query, Workshop,
    copper::Copper,
    survey::{Differences, Survey},
};
use crate::{
    InputError,
    board::Board,
    fault::for_all,
    netlist::PinId,
    sim::{Fault, FaultKind},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// What each fault that a board may have would do to it. It takes seconds to build, and serves
/// any number of [diagnoses](super::Diagnosis).
#[derive(Debug)]
pub struct Dictionary {
    pub(super) workshop: Workshop,
    /// The sound board, the unknown, and then the catalogue.
    pub(super) entries: Vec<Heading>,
    /// The sound board's, and then one for each of [`stand_ins`].
    pub(super) surveys: Vec<Survey>,
}

pub(super) const SOUND: usize = 0;
pub(super) const UNKNOWN: usize = 1;

/// One case, and what has been worked out about it.
#[derive(Debug)]
pub(super) struct Heading {
    pub case: Hypothesis,
    pub survey: usize,
    pub copper: Copper,
    /// The pin that was cut off for its survey.
    pub open_pin: Option<PinId>,
    /// By fixture: a longer survey, once a count has called for it.
    pub closer_looks: Vec<OnceLock<Option<Differences>>>,
    /// For a dead chip, each set of readings that would prove it.
    pub proofs: OnceLock<Vec<Vec<Query>>>,
}

/// The faults to simulate for these cases, each once.
pub(crate) fn stand_ins(cases: &[Hypothesis]) -> Vec<Fault> {
    let mut seen = FxHashSet::default();
    cases.iter().filter_map(|case| case.stand_in()).filter(|&fault| seen.insert(fault)).collect()
}

impl Dictionary {
    /// Surveys the whole catalogue, on every core. The board's own faults are left out.
    pub fn new(board: &Board) -> Result<Self, InputError> {
        let workshop = Workshop::new(board)?;
        let cases = Hypothesis::catalogue(workshop.netlist());
        let surveys = workshop.survey_all(&cases, &|| {})?;
        Ok(Self::of(workshop, &cases, surveys))
    }

    pub(crate) fn of(workshop: Workshop, cases: &[Hypothesis], surveyed: Surveys) -> Self {
        let places: FxHashMap<_, _> = stand_ins(cases).into_iter().zip(1..).collect();
        let heading = |case: Hypothesis| Heading {
            case,
            survey: case.stand_in().map_or(SOUND, |fault| places[&fault]),
            copper: match (case, case.stand_in()) {
                (Hypothesis::Fault(_) | Hypothesis::Miswired(_), Some(fault)) => {
                    Copper::new(workshop.netlist(), &[fault.kind])
                }
                _ => workshop.copper.clone(),
            },
            open_pin: match case.stand_in().map(|fault| fault.kind) {
                Some(FaultKind::Open(pin)) => Some(pin),
                _ => None,
            },
            closer_looks: vec![OnceLock::new(); workshop.fixtures.len()],
            proofs: OnceLock::new(),
        };
        let cases =
            [Hypothesis::Sound, Hypothesis::Unknown].into_iter().chain(cases.iter().copied());
        let sound =
            Survey { unusual: vec![Vec::new(); workshop.fixtures.len()], ..Survey::default() };
        Self {
            entries: cases.map(heading).collect(),
            surveys: [sound].into_iter().chain(surveyed.0).collect(),
            workshop,
        }
    }

    pub(crate) fn workshop(&self) -> &Workshop {
        &self.workshop
    }
}

/// One for each of some cases' [`stand_ins`]: the part of a dictionary that is worth keeping.
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Surveys(Vec<Survey>);

impl Workshop {
    /// Calls `tick` after each of the cases' [`stand_ins`].
    pub(crate) fn survey_all(
        &self,
        cases: &[Hypothesis],
        tick: &(dyn Fn() + Sync),
    ) -> Result<Surveys, InputError> {
        for_all(&stand_ins(cases), tick, |&fault| self.survey(fault)).map(Surveys)
    }

    /// Whether stored surveys have the shape that this board and these cases would give.
    pub(super) fn could_have_made(&self, surveys: &Surveys, cases: &[Hypothesis]) -> bool {
        let fits = |it: &Survey| {
            it.unusual.len() == self.fixtures.len()
                && it.performance.complaints.len() == self.atlas.blocks.len()
        };
        surveys.0.len() == stand_ins(cases).len() && surveys.0.iter().all(fits)
    }
}
