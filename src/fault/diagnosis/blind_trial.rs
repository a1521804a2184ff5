//! The blind trial: hide faults, and see what diagnosis makes of the answers.

use super::{
    Advice, Clue, Diagnosis, Dictionary, Equipment, Hypothesis, Patient, Query, assortment::Hidden,
};
use crate::{InputError, board::Board, fault::for_all, sim::Fault};
use serde::Serialize;
use std::collections::BTreeSet;

/// A simulated board is asked no more than this about one fault, apart from the two symptoms.
pub(crate) const MOST_PROBES: usize = 30;
/// A search is quick if it takes no more readings than this.
pub(crate) const QUICKLY: usize = 8;
/// The most parts that still count as one place.
const FEW_PARTS: usize = 3;

/// How the search of one broken board went.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Hunt {
    pub fault: String,
    pub kind: &'static str,
    /// Each verdict was right, and with those faults mended the board passed.
    pub located: bool,
    /// A verdict named a place where there was no fault.
    pub wrong: bool,
    /// A fault of the catalogue was no longer among the suspects.
    pub ruled_out: bool,
    /// It ended as likely as any other suspect.
    pub ranked_first: bool,
    /// Every answer but the two symptoms.
    pub probes: usize,
    /// Those of them that a verdict rests on.
    pub confirming: usize,
    /// After so many of them, all the likely suspects first lay in one place with the fault.
    pub cornered: Option<usize>,
    /// How many chips were taken out to be tested.
    pub pulled: usize,
    pub suspects: usize,
    pub readings: Vec<String>,
    pub verdicts: Vec<String>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct HuntTotals {
    pub detectable: usize,
    pub located: usize,
    pub wrong: usize,
    pub ruled_out: usize,
    /// These and the rest are of the located ones.
    pub located_quickly: usize,
    /// The same, without counting the readings that the verdict rests on.
    pub narrowed_quickly: usize,
    /// Within that many, there was a verdict or the fault was [cornered](Hunt::cornered).
    pub cornered_quickly: usize,
    pub pulled: usize,
    pub mean_probes: f64,
    pub median_probes: usize,
}

impl HuntTotals {
    pub fn of<'a>(hunts: impl Iterator<Item = &'a Hunt> + Clone) -> Self {
        let count = |test: fn(&Hunt) -> bool| hunts.clone().filter(|hunt| test(hunt)).count();
        let mut probes: Vec<_> =
            hunts.clone().filter(|it| it.located).map(|it| it.probes).collect();
        probes.sort_unstable();
        Self {
            detectable: count(|_| true),
            located: probes.len(),
            wrong: count(|it| it.wrong),
            ruled_out: count(|it| it.ruled_out),
            located_quickly: count(|it| it.located && it.probes <= QUICKLY),
            narrowed_quickly: count(|it| it.located && it.probes <= QUICKLY + it.confirming),
            cornered_quickly: count(|it| it.located && it.cornered.unwrap_or(it.probes) <= QUICKLY),
            pulled: count(|it| it.located && it.pulled > 0),
            mean_probes: probes.iter().sum::<usize>() as f64 / probes.len().max(1) as f64,
            median_probes: probes.get(probes.len() / 2).copied().unwrap_or(0),
        }
    }
}

impl<'a> Patient<'a> {
    /// Answers until there is a conclusion or no more to ask, and tells `hear` of each question
    /// with the diagnosis as it was before the answer.
    pub(crate) fn undergo<E: From<InputError>>(
        &mut self,
        diagnosis: &mut Diagnosis,
        mut hear: impl FnMut(&Diagnosis, &Advice, &str) -> Result<(), E>,
    ) -> Result<(), E> {
        while probes(diagnosis) < MOST_PROBES {
            let Some(advice) = diagnosis.advice() else { break };
            let before = diagnosis.clone();
            let answer = self.answer(diagnosis, &advice)?;
            hear(&before, &advice, &answer)?;
        }
        Ok(())
    }

    /// The board without the faults that the diagnosis has shown. `None` if it has shown none.
    pub(crate) fn mended(&self, diagnosis: &Diagnosis<'a>) -> Option<Self> {
        let (conclusion, dictionary) = (diagnosis.conclusion()?, diagnosis.dictionary);
        let mut board = self.board.clone();
        board.faults.retain(|&fault| !conclusion.is_true_of(fault, &dictionary.workshop));
        Self::new(dictionary, &board).ok().filter(|_| board.faults != self.board.faults)
    }

    pub(crate) fn is_still_ill(&mut self) -> Result<bool, InputError> {
        Ok(!self.board.faults.is_empty() && self.is_ill()?)
    }
}

fn probes(diagnosis: &Diagnosis) -> usize {
    diagnosis.clues.iter().filter(|clue| !Query::is_symptom(clue.query)).count()
}

/// Whether `fault` is a likely suspect, and all of those lie on one net or at a few parts.
fn corners(diagnosis: &Diagnosis, fault: Fault) -> bool {
    let likely: Vec<_> = diagnosis.likely().collect();
    let sites: Vec<_> = likely.iter().map(|case| case.site(diagnosis.netlist())).collect();
    let parts: BTreeSet<_> = sites.iter().flat_map(|site| &site.parts).collect();
    let is_shared = |net| sites.iter().all(|site| site.nets.contains(net));
    likely.contains(&Hypothesis::Fault(fault))
        && (sites[0].nets.iter().any(is_shared)
            || parts.len() <= FEW_PARTS && sites.iter().all(|site| !site.parts.is_empty()))
}

/// Hides each set of faults in turn. Those that no test detects are left out.
pub(crate) fn blind_trial(
    dictionary: &Dictionary,
    board: &Board,
    hidden: &[Hidden],
    equipment: &Equipment,
    tick: &(dyn Fn() + Sync),
) -> Result<Vec<Hunt>, InputError> {
    let hunts = for_all(hidden, tick, |it| hunt(dictionary, board, it, equipment))?;
    Ok(hunts.into_iter().flatten().collect())
}

fn hunt(
    dictionary: &Dictionary,
    board: &Board,
    hidden: &Hidden,
    equipment: &Equipment,
) -> Result<Option<Hunt>, InputError> {
    let mut patient = Patient::new(dictionary, &board.with_faults(&hidden.faults))?;
    if !patient.is_ill()? {
        return Ok(None);
    }
    let specs: Vec<_> = hidden.faults.iter().map(|fault| fault.spec(&board.netlist)).collect();
    let mut hunt = Hunt {
        fault: specs.join(" "),
        kind: hidden.kind,
        located: false,
        wrong: false,
        ruled_out: false,
        ranked_first: false,
        probes: 0,
        confirming: 0,
        cornered: None,
        pulled: 0,
        suspects: 0,
        readings: Vec::new(),
        verdicts: Vec::new(),
    };
    loop {
        let mut diagnosis = Diagnosis::new(dictionary);
        diagnosis.equipment = equipment.clone();
        patient.undergo(&mut diagnosis, |so_far, _, _| {
            let is_cornered = || matches!(hidden.faults[..], [fault] if corners(so_far, fault));
            hunt.cornered = hunt.cornered.or_else(|| is_cornered().then(|| probes(so_far)));
            Ok::<_, InputError>(())
        })?;
        hunt.record(&diagnosis, &patient.board.faults);
        let Some(mended) = patient.mended(&diagnosis) else {
            hunt.wrong = diagnosis.conclusion().is_some();
            return Ok(Some(hunt));
        };
        patient = mended;
        if !patient.is_still_ill()? {
            return Ok(Some(Hunt { located: true, ..hunt }));
        }
    }
}

impl Hunt {
    fn record(&mut self, diagnosis: &Diagnosis, faults: &[Fault]) {
        self.probes += probes(diagnosis);
        let is_pulled =
            |it: &&Clue| matches!(it.query, Query::Part(part) if diagnosis.is_chip(part));
        self.pulled += diagnosis.clues.iter().filter(is_pulled).count();
        self.readings.extend(diagnosis.readings());
        self.suspects = diagnosis
            .left
            .iter()
            .filter(|it| diagnosis.case(it.case) != Hypothesis::Unknown)
            .count();
        if let Some(conclusion) = diagnosis.conclusion() {
            self.confirming += conclusion.evidence.len();
            self.verdicts.push(conclusion.statement);
        }
        let &[fault] = faults else { return };
        if let Some(case) =
            diagnosis.dictionary.entries.iter().position(|it| it.case == Hypothesis::Fault(fault))
        {
            let found = diagnosis.left.iter().find(|it| it.case == case);
            self.ruled_out = found.is_none();
            self.ranked_first = found.is_some_and(|it| it.weight >= diagnosis.left[0].weight);
        }
    }
}
