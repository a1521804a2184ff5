//! The readings so far, and the suspects that they leave.

use super::{
    Advice, Answer, Clue, Conclusion, Dictionary, Hypothesis, Query, Setup,
    credit::Credit,
    dictionary::{SOUND, UNKNOWN},
    exhibit::Exhibit,
    prognosis::Expected,
};
use crate::{InputError, netlist::Netlist};
use serde::Serialize;

/// A suspect with less than this share of the best one's weight is unlikely.
const LIKELY: f64 = 0.05;

/// What the person at the bench has, and is willing to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equipment {
    pub counter: bool,
    pub scope: bool,
    /// To lift the CPU's data pins, so that it runs on NOPs.
    pub free_run: bool,
    /// To cross the selects of two RAM banks.
    pub crossing: bool,
    /// To take a chip out of the board and test it elsewhere.
    pub pulling: bool,
    /// How far out the counter may be, as a fraction.
    pub tolerance: f64,
}

impl Default for Equipment {
    fn default() -> Self {
        Self {
            counter: true,
            scope: true,
            free_run: true,
            crossing: true,
            pulling: true,
            tolerance: 0.002,
        }
    }
}

/// The search for one board's fault.
#[derive(Clone, Debug)]
pub struct Diagnosis<'a> {
    pub(super) dictionary: &'a Dictionary,
    pub equipment: Equipment,
    pub(super) clues: Vec<Clue>,
    pub(super) exhibits: Vec<Exhibit>,
    pub(super) skipped: Vec<Query>,
    pub(super) skipped_setups: Vec<Setup>,
    /// The cases that are not ruled out, heaviest first, with weights that add up to 1.
    pub(super) left: Vec<Weighed>,
    /// By case.
    pub(super) credits: Vec<Credit>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Weighed {
    pub case: usize,
    pub weight: f64,
}

/// A fault that the readings allow. Only a [`Conclusion`] says that the board has it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Suspect {
    /// As [`Fault::parse`](crate::sim::Fault::parse) takes it, with `?` for what is left open.
    /// The sound board is `none`.
    pub fault: String,
    pub parts: Vec<String>,
    pub nets: Vec<String>,
    /// Its share of the suspects' likelihood.
    pub weight: f64,
    pub likely: bool,
}

/// A fault that would explain all but a few readings.
#[derive(Serialize)]
pub(crate) struct NearFit {
    pub fault: String,
    pub against: Vec<Objection>,
}

#[derive(Serialize)]
pub(crate) struct Objection {
    pub reading: String,
    /// What the fault would have given.
    pub expected: String,
}

impl<'a> Diagnosis<'a> {
    pub fn new(dictionary: &'a Dictionary) -> Self {
        let mut diagnosis = Self {
            dictionary,
            equipment: Equipment::default(),
            clues: Vec::new(),
            exhibits: Vec::new(),
            skipped: Vec::new(),
            skipped_setups: Vec::new(),
            left: Vec::new(),
            credits: vec![Credit::default(); dictionary.entries.len()],
        };
        diagnosis.weigh();
        diagnosis
    }

    /// With the same equipment, and no readings.
    pub(crate) fn afresh(&self) -> Self {
        Self { equipment: self.equipment.clone(), ..Self::new(self.dictionary) }
    }

    pub(crate) fn netlist(&self) -> &'a Netlist {
        self.dictionary.workshop.netlist()
    }

    /// Takes a reading such as `led=dark`, `nop:A3-39=200kHz` or `meter:A5-7,GND=joined`.
    pub fn tell(&mut self, reading: &str) -> Result<(), InputError> {
        self.add(&[Clue::parse(reading, self.netlist(), self.equipment.tolerance)?])
    }

    /// Takes the answer to a question, such as `high`.
    pub fn answer(&mut self, advice: &Advice, answer: &str) -> Result<(), InputError> {
        self.add(&[advice.query.answered(answer, self.equipment.tolerance, self.netlist())?])
    }

    /// Fails, and adds none, if one of them cannot be taken on this board.
    pub(crate) fn add(&mut self, clues: &[Clue]) -> Result<(), InputError> {
        clues.iter().try_for_each(|clue| self.dictionary.workshop.check(clue.query))?;
        self.clues.extend(clues);
        self.weigh();
        self.look_closer();
        Ok(())
    }

    /// Takes back the last reading, if there is one.
    pub fn undo(&mut self) -> bool {
        let undone = self.clues.pop().is_some();
        self.weigh();
        undone
    }

    /// Asks something else from now on.
    pub fn skip(&mut self, advice: &Advice) {
        self.skipped.push(advice.query);
    }

    /// Never again asks for the setup that this question needs.
    pub(crate) fn skip_setup(&mut self, advice: &Advice) {
        self.skip(advice);
        self.skipped_setups.extend(advice.query.setup());
    }

    /// As [`tell`](Self::tell) takes them.
    pub fn readings(&self) -> Vec<String> {
        self.clues.iter().map(|clue| clue.spec(self.netlist())).collect()
    }

    /// Where the fault is, once some readings show the fault itself. Ruling out everything
    /// else is never enough.
    pub fn conclusion(&self) -> Option<Conclusion> {
        let captured = || self.exhibits.iter().find_map(|it| it.conclusion.clone());
        self.dictionary.workshop.prove(&self.clues).or_else(captured)
    }

    /// All that are not ruled out, likeliest first.
    pub fn suspects(&self) -> Vec<Suspect> {
        let netlist = self.netlist();
        let listed = || self.left.iter().filter(|it| it.case != UNKNOWN);
        let (total, likely): (f64, _) = (listed().map(|it| it.weight).sum(), self.likely().count());
        let suspect = |(rank, it): (usize, &Weighed)| {
            let case = self.case(it.case);
            let site = case.site(netlist);
            Suspect {
                fault: case.spec(netlist),
                parts: site.part_names(netlist),
                nets: site.nets.iter().map(|&net| netlist.net_name(net).to_owned()).collect(),
                weight: it.weight / total.max(f64::MIN_POSITIVE),
                likely: rank < likely,
            }
        };
        listed().enumerate().map(suspect).collect()
    }

    /// The cases of the [suspects](Self::suspects) that are likely.
    pub(super) fn likely(&self) -> impl Iterator<Item = Hypothesis> {
        let mut listed = self.left.iter().filter(|it| it.case != UNKNOWN).peekable();
        let least = listed.peek().map_or(0.0, |best| best.weight * LIKELY);
        listed.take_while(move |it| it.weight >= least).map(|it| self.case(it.case))
    }

    /// Whether something outside the catalogue is likelier than everything in it.
    pub(crate) fn is_baffled(&self) -> bool {
        self.left.iter().any(|it| it.case == UNKNOWN && it.weight > 0.5)
    }

    pub(super) fn case(&self, index: usize) -> Hypothesis {
        self.dictionary.entries[index].case
    }

    /// The faults that the fewest readings rule out, likeliest first.
    pub(crate) fn nearest_fits(&self) -> Vec<NearFit> {
        let netlist = self.netlist();
        let pages: Vec<_> =
            self.clues.iter().map(|it| (it, self.dictionary.page(it.query))).collect();
        let judges: Vec<_> = pages.iter().map(|(clue, page)| page.judge(clue)).collect();
        let fit = |case: usize| {
            let (mut against, mut likelihood) = (Vec::new(), 1.0);
            let mut credit = self.credits[case].afresh();
            for ((clue, page), judge) in pages.iter().zip(&judges) {
                match judge(case, &mut credit) {
                    0.0 => against.push(Objection {
                        reading: clue.spec(netlist),
                        expected: spell(page.forecast(case, &credit).expected, clue.query, netlist),
                    }),
                    chance => likelihood *= chance,
                }
            }
            (NearFit { fault: self.case(case).spec(netlist), against }, likelihood)
        };
        let mut fits: Vec<(_, f64)> =
            (SOUND..self.credits.len()).filter(|&it| it != UNKNOWN).map(fit).collect();
        let fewest = fits.iter().map(|(fit, _)| fit.against.len()).min();
        fits.retain(|(fit, _)| Some(fit.against.len()) == fewest);
        fits.sort_by(|one, other| other.1.total_cmp(&one.1));
        fits.into_iter().map(|(fit, _)| fit).collect()
    }

    pub(super) fn weigh(&mut self) {
        // Logarithms, so that no number of unlikely readings can add up to an impossible one.
        let prior = |case| Weighed { case, weight: self.case(case).prior(self.netlist()).ln() };
        let mut left: Vec<_> = (0..self.credits.len()).map(prior).collect();
        for exhibit in &self.exhibits {
            left.iter_mut().for_each(|it| it.weight += exhibit.likelihoods[it.case].ln());
            left.retain(|it| it.weight.is_finite());
        }
        self.credits.iter_mut().for_each(|credit| *credit = credit.afresh());
        for clue in &self.clues {
            let page = self.dictionary.page(clue.query);
            let judge = page.judge(clue);
            left.iter_mut()
                .for_each(|it| it.weight += judge(it.case, &mut self.credits[it.case]).ln());
            left.retain(|it| it.weight.is_finite());
        }
        left.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        let best = left.first().map_or(0.0, |it| it.weight);
        let total: f64 = left.iter().map(|it| (it.weight - best).exp()).sum();
        left.iter_mut().for_each(|it| it.weight = (it.weight - best).exp() / total);
        self.left = left;
    }
}

/// What would have been read.
pub(super) fn spell(expected: Expected, query: Query, netlist: &Netlist) -> String {
    match expected {
        Expected::Among(bits) => {
            let answers = (0..).zip(query.worded_answers()).filter(|(at, _)| bits >> at & 1 != 0);
            let words: Vec<_> = answers.map(|(_, answer)| query.spell(answer, netlist)).collect();
            words.join(" or ")
        }
        Expected::Hertz { hertz, .. } => query.spell(Answer::Hertz(hertz), netlist),
        Expected::Complaint { complaint: it, .. } => format!("{},{}", it.address as i16, it.bits),
        Expected::Short(found) => if found { "a short" } else { "none" }.to_owned(),
        Expected::Late(late) => if late { "longer" } else { "shorter" }.to_owned(),
    }
}
