//! Longer simulations of the likely suspects, for counts that a brief survey cannot foretell.
//!
//! Each takes as long as several whole surveys, so it waits until a reading turns on it.

use super::{
    Diagnosis, Dictionary, Hypothesis, Query, Setup,
    credit::{Credit, Subject},
    dictionary::UNKNOWN,
};
use crate::sim::Fault;
use rayon::prelude::*;

/// A suspect gets a closer look only with this share of the best one's weight.
const WORTH_A_LOOK: f64 = 0.02;
/// After each reading, no more than this many get one in any setup.
const MOST_LOOKS: usize = 120;
/// But there are more in the first page, whose count is often the one to tell them all apart.
const MOST_LOOKS_IN_FIRST_PAGE: usize = 300;

#[derive(Clone, Copy)]
struct Candidate {
    case: usize,
    fault: Fault,
}

impl Diagnosis<'_> {
    pub(super) fn look_closer(&mut self) {
        self.look_at(Setup::Nop, &self.roughly_fitting(), MOST_LOOKS);
        for setup in [Setup::FirstPage, Setup::Running] {
            if self.clues.iter().any(|clue| self.follows_firmware_in(clue.query) == Some(setup)) {
                self.look_at(setup, &self.unforeseen(setup), MOST_LOOKS);
            }
        }
        self.look_ahead();
    }

    /// Where the crashed boards end up decides which of their wires is the one to count.
    fn look_ahead(&mut self) {
        let in_first_page = self.unforeseen(Setup::FirstPage);
        // Looking at only some would favour a count that tells nothing about the rest.
        let running = Some(self.unforeseen(Setup::Running)).filter(|it| it.len() <= MOST_LOOKS);
        let running = running.unwrap_or_default();
        if in_first_page.len() + running.len() > 1
            && self.next_query().is_some_and(|it| self.follows_firmware_in(it).is_some())
        {
            self.look_at(Setup::FirstPage, &in_first_page, MOST_LOOKS_IN_FIRST_PAGE);
            self.look_at(Setup::Running, &running, MOST_LOOKS);
        }
    }

    /// The query's setup, if its answer depends on the course that the firmware takes.
    fn follows_firmware_in(&self, query: Query) -> Option<Setup> {
        let (setup, point) = query.place()?;
        (setup.runs_firmware() && self.dictionary.workshop.is_control_line(point)).then_some(setup)
    }

    /// Those that a count of the free run fits only as an estimate.
    fn roughly_fitting(&self) -> Vec<Candidate> {
        let counts = self.clues.iter().filter(|it| matches!(it.query, Query::Count(Setup::Nop, _)));
        let pages: Vec<_> = counts.map(|clue| (clue, self.dictionary.page(clue.query))).collect();
        let is_rough = |it: &Candidate| {
            (pages.iter()).any(|(clue, page)| {
                page.forecast(it.case, &Credit::default()).is_too_rough_for(clue)
            })
        };
        self.candidates(Setup::Nop).filter(is_rough).collect()
    }

    /// Those whose firmware may leave the sound board's course in that setup.
    fn unforeseen(&self, setup: Setup) -> Vec<Candidate> {
        let Dictionary { entries, surveys, .. } = self.dictionary;
        let may_stray = |it: &Candidate| {
            let performance = &surveys[entries[it.case].survey].performance;
            !performance.stopped && (setup == Setup::Running || performance.has_crashed())
        };
        self.candidates(setup).filter(may_stray).collect()
    }

    /// The likely cases that are one fault, and have had no closer look in that setup.
    fn candidates(&self, setup: Setup) -> impl Iterator<Item = Candidate> {
        let best = self.left.iter().find(|it| it.case != UNKNOWN).map_or(0.0, |it| it.weight);
        let subject = self.dictionary.workshop.fixture(setup).and(Subject::in_setup(setup));
        let likely = self.left.iter().take_while(move |it| it.weight >= best * WORTH_A_LOOK);
        likely.filter_map(move |it| match self.case(it.case) {
            Hypothesis::Fault(fault) if !self.credits[it.case].is_close(subject?) => {
                Some(Candidate { case: it.case, fault })
            }
            _ => None,
        })
    }

    fn look_at(&mut self, setup: Setup, candidates: &[Candidate], most: usize) {
        let Dictionary { workshop, entries, surveys } = self.dictionary;
        let chosen = &candidates[..most.min(candidates.len())];
        let (Some((place, _)), Some(subject), [_, ..]) =
            (workshop.fixture(setup), Subject::in_setup(setup), chosen)
        else {
            return;
        };
        chosen.par_iter().for_each(|&Candidate { case, fault }| {
            let heading = &entries[case];
            heading.closer_looks[place].get_or_init(|| match setup {
                Setup::Nop => workshop.survey_every_address(place, fault),
                _ => workshop.survey_at_length(place, fault, &surveys[heading.survey]),
            });
        });
        chosen.iter().for_each(|it| self.credits[it.case].use_closer_look(subject));
        self.weigh();
    }
}
