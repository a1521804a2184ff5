//! What a case would answer to a query, and how well an answer fits that.

use super::{
    Answer, Clue, Dictionary, Hypothesis, Query, Setup,
    credit::{Credit, Subject},
    dictionary::{Heading, SOUND},
    instruments::Indication,
    readout::{MUCH_DOUBT, NO_IDEA, Readout},
    survey::Differences,
    symptoms,
    workout::Complaint,
};
use crate::{
    fault::{RamResult, programs::BLOCK_BYTES},
    netlist::NetId,
    sim::FaultKind,
};

/// Assumed: the chance of any one frequency, complaint or short that nothing foretold.
const COINCIDENCE: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Prognosis {
    pub expected: Expected,
    /// The chance in percent that the answer is whatever it likes. At 0, another answer rules the
    /// case out.
    pub doubt: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Expected {
    /// A bit for each of the query's [words](Query::worded_answers).
    Among(u8),
    /// See [`Readout`].
    Hertz { hertz: u32, spread: u32, rough: bool },
    /// The RAM test prints this, unless it may `crash` first.
    Complaint { complaint: Complaint, crash: bool },
    /// The ohmmeter finds something that it should not, or nothing.
    Short(bool),
    /// A chip is slower than its data sheet, or is not.
    Late(bool),
}

impl Prognosis {
    pub fn among(query: Query, answers: &[Answer], doubt: u8) -> Self {
        Self { expected: Expected::Among(answers.iter().map(|&it| bit(query, it)).sum()), doubt }
    }

    pub fn doubted(self, doubt: u8) -> Self {
        Self { doubt: self.doubt.max(doubt), ..self }
    }

    /// Whether it is a frequency that exact simulation would pin down better than `clue` does.
    pub fn is_too_rough_for(self, clue: &Clue) -> bool {
        matches!(self.expected, Expected::Hertz { rough: true, .. })
            && (f64::MIN_POSITIVE..0.5).contains(&self.expected.fit(clue, true))
    }
}

/// How likely the answer is when nothing foretells it.
fn chance_anyhow(clue: &Clue) -> f64 {
    match clue.answer {
        Answer::Hertz(1..) | Answer::Short(Some(_)) | Answer::Ram(RamResult::Bad(..)) => {
            COINCIDENCE
        }
        _ => 1.0 / clue.query.worded_answers().count().max(2) as f64,
    }
}

fn bit(query: Query, answer: Answer) -> u8 {
    query.worded_answers().position(|it| it == answer).map_or(0, |place| 1 << place)
}

impl Expected {
    /// `is_odd` says that a delay or a count is not the sound board's.
    fn fit(self, clue: &Clue, is_odd: bool) -> f64 {
        match (self, clue.answer) {
            (Self::Among(bits), answer) if bits & bit(clue.query, answer) != 0 => {
                1.0 / f64::from(bits.count_ones())
            }
            (Self::Hertz { hertz, spread, rough }, Answer::Hertz(read)) => {
                let slack = f64::from(hertz.max(read)) * clue.tolerance;
                match (f64::from(hertz.abs_diff(read)) - slack) / f64::from(spread).max(1.0) {
                    1.0.. => 0.0,
                    _ if !rough => 1.0,
                    _ if spread == u32::MAX => COINCIDENCE,
                    // An estimate for an address line or a select is often exact.
                    ..0.02 => 0.5,
                    // A ROM that is read at the wrong addresses gives much the same counts.
                    ..0.6 if !is_odd => 0.08,
                    gap => 2.0 * COINCIDENCE * (1.0 - gap),
                }
            }
            (Self::Complaint { crash, .. }, Answer::Ram(RamResult::Failed)) => {
                0.8 * f64::from(crash)
            }
            (Self::Complaint { complaint, crash }, Answer::Ram(RamResult::Bad(at, wrong))) => {
                let Complaint { address, bits, erratic } = complaint;
                let likeness = match (address / BLOCK_BYTES == at / BLOCK_BYTES, wrong) {
                    (true, _) if (address, bits) == (at, wrong) => 0.7,
                    (true, _) if bits == wrong && erratic => 0.1,
                    (true, _) if bits & wrong != 0 => 0.01,
                    _ => 0.0,
                };
                likeness * if crash { 0.2 } else { 1.0 }
            }
            (Self::Short(found), Answer::Short(other)) => f64::from(found == other.is_some()),
            (Self::Late(late), Answer::Delay(_)) => f64::from(late == is_odd),
            _ => 0.0,
        }
    }
}

/// One query, looked up once for all the cases.
pub(super) struct Lookup<'a> {
    dictionary: &'a Dictionary,
    query: Query,
    /// For a probe or counter: the places of its fixture and its wire.
    fixture: usize,
    wire: usize,
}

impl Dictionary {
    pub(super) fn page(&self, query: Query) -> Lookup<'_> {
        let place = |(setup, point)| {
            Some((self.workshop.fixture(setup)?.0, self.workshop.wire_index(point)))
        };
        let (fixture, wire) = query.place().and_then(place).unwrap_or_default();
        Lookup { dictionary: self, query, fixture, wire }
    }

    /// Whether a sound board could not have given the reading.
    pub(super) fn is_wrong(&self, clue: &Clue) -> bool {
        self.page(clue.query).judge(clue)(SOUND, &mut Credit::default()) == 0.0
    }
}

impl Lookup<'_> {
    /// How likely each case makes the answer, which then tells on its credit. Zero rules it out.
    pub fn judge(&self, clue: &Clue) -> impl Fn(usize, &mut Credit) -> f64 {
        let is_odd = match clue.answer {
            Answer::Hertz(_) => self.sound().expected.fit(clue, true) == 0.0,
            _ => self.dictionary.workshop.is_late(clue),
        };
        let anyhow = chance_anyhow(clue);
        move |case, credit| {
            let Prognosis { expected, doubt } = self.forecast(case, credit);
            let fit = expected.fit(clue, is_odd);
            if let Some(subject) = self.subject(case).filter(|_| (1..NO_IDEA).contains(&doubt)) {
                credit.hear(subject, fit, anyhow);
            }
            let doubt = f64::from(doubt) / 100.0;
            (1.0 - doubt) * fit + doubt * anyhow
        }
    }

    pub fn sound(&self) -> Prognosis {
        self.surveyed(SOUND, false)
    }

    #[inline]
    pub fn forecast(&self, case: usize, credit: &Credit) -> Prognosis {
        let is_close = Subject::of(self.query).is_some_and(|it| credit.is_close(it));
        let Prognosis { expected, doubt } = self.surveyed(case, is_close);
        let doubt = self.subject(case).map_or(doubt, |subject| credit.doubt(subject, doubt));
        Prognosis { expected, doubt }
    }

    /// A vague case disturbs some wires and not others, so each is a guess of its own.
    #[inline]
    fn subject(&self, case: usize) -> Option<Subject> {
        let is_definite = matches!(self.dictionary.entries[case].case, Hypothesis::Fault(_));
        Subject::of(self.query).filter(|it| is_definite || !matches!(it, Subject::FreeRun))
    }

    /// `is_close` uses the closer look, which must have been taken.
    fn surveyed(&self, case: usize, is_close: bool) -> Prognosis {
        let Dictionary { workshop, entries, surveys } = self.dictionary;
        let (heading, netlist) = (&entries[case], workshop.netlist());
        let is_dead = |part| heading.case == Hypothesis::Fault(FaultKind::Dead(part).into());
        let doubt = if matches!(heading.case, Hypothesis::Unknown) { 5 } else { 0 };
        let plain = |expected| Prognosis { expected, doubt };
        match self.query {
            Query::Probe(..) | Query::Count(..) => self.at_wire(heading, is_close),
            Query::Continuity(one, other) => {
                let joined = heading.copper.joins(one, other, netlist);
                let might = [one, other].iter().any(|&end| self.may_be_shorted(heading, end));
                let doubt = if might && !joined { 2 } else { doubt };
                Prognosis::among(self.query, &[Answer::Joined(joined)], doubt)
            }
            Query::Shorts(point) if self.may_be_shorted(heading, point) => {
                plain(Expected::Short(true))
            }
            Query::Shorts(point) => {
                let stranger = heading.copper.stranger(point, &workshop.copper, netlist);
                // The far end of a vague fault may be anywhere.
                let far_end =
                    matches!(heading.case, Hypothesis::ShortFrom(_) | Hypothesis::Miswired(_));
                plain(Expected::Short(stranger.is_some())).doubted(far_end.into())
            }
            Query::Delay(chip) | Query::BareDelay(chip) => {
                // Another fault can make a sound chip look late.
                let may_mislead = heading.case != Hypothesis::Sound;
                plain(Expected::Late(heading.case == Hypothesis::Slow(chip)))
                    .doubted(may_mislead.into())
            }
            // A tester may well pass a slow chip.
            Query::Part(part) if heading.case == Hypothesis::Slow(part) => {
                let is_cpu = netlist.component(part).is_processor();
                Prognosis::among(self.query, &[Answer::Good(!is_cpu)], 20)
            }
            Query::Part(part) => {
                let bad = is_dead(part) || heading.case == Hypothesis::BadWord(part);
                Prognosis::among(self.query, &[Answer::Good(!bad)], doubt)
            }
            test => symptoms::forecast(
                workshop,
                heading.case,
                &surveys[heading.survey].performance,
                test,
            ),
        }
    }

    fn may_be_shorted(&self, heading: &Heading, point: NetId) -> bool {
        let workshop = &self.dictionary.workshop;
        let net = match heading.case {
            Hypothesis::ShortFrom(net) => net,
            Hypothesis::Miswired(pin) => pin.leg(),
            _ => return false,
        };
        workshop.copper.joins(net, point, workshop.netlist())
    }

    fn at_wire(&self, heading: &Heading, is_close: bool) -> Prognosis {
        let Dictionary { workshop, surveys, .. } = self.dictionary;
        let (survey, fixture) = (&surveys[heading.survey], &workshop.fixtures[self.fixture]);
        let is_free_run = fixture.setup == Setup::Nop;
        let close = is_close.then(|| heading.closer_looks[self.fixture].get()?.as_ref()).flatten();
        let unusual: &Differences = close.unwrap_or(&survey.unusual[self.fixture]);
        let on_open_leg = (heading.open_pin.zip(self.query.place()))
            .is_some_and(|(pin, (_, point))| pin.leg() == point && !fixture.lifts(pin));
        let wire = if on_open_leg { workshop.wires.len() } else { self.wire };
        let found =
            unusual.binary_search_by_key(&wire, |it| it.0.into()).ok().map(|at| unusual[at].1);
        let sound = workshop.sound.sights[self.fixture][self.wire];
        let differs =
            found.is_some_and(|it| (it.indications, it.hertz) != (sound.indications, sound.hertz));
        // Assumed: how often each vague case disturbs a wire, if its stand-in does and if not.
        let [disturbed, otherwise] = match heading.case {
            Hypothesis::Sound | Hypothesis::Fault(_) => {
                let sight = found.unwrap_or(sound);
                // Whatever a stopped CPU has left on a wire, there is nothing to count.
                let is_still = survey.performance.stopped && is_free_run && sight.spread == 0;
                let counted = matches!(self.query, Query::Count(..));
                return self.read(Readout {
                    doubt: if is_still && counted { 0 } else { sight.doubt },
                    ..sight
                });
            }
            // A chip that is too slow crashes the board in much the same way, however slow it is.
            Hypothesis::Slow(_) if fixture.setup.runs_firmware() => {
                return self.read(found.unwrap_or(sound)).doubted(MUCH_DOUBT);
            }
            // Any of the rest may crash the board, and then there is no telling what it does.
            _ if fixture.setup.runs_firmware() && sound.hertz > 0 && sound.doubt > 0 => [70, 70],
            Hypothesis::ShortFrom(_) if fixture.setup.is_static() => [45, 12],
            Hypothesis::ShortFrom(_) => [80, 20],
            Hypothesis::Miswired(_) => [55, 8],
            Hypothesis::Slow(_) => [60, 2],
            Hypothesis::BadWord(_) => [1, 1],
            Hypothesis::Unknown => [25, 25],
        };
        self.read(sound).doubted(if differs { disturbed } else { otherwise })
    }

    fn read(&self, Readout { indications, hertz, spread, rough, doubt }: Readout) -> Prognosis {
        let expected = match self.query {
            Query::Count(..) => Expected::Hertz { hertz, spread, rough },
            _ => Expected::Among(indications),
        };
        Prognosis { expected, doubt }
    }

    /// The one thing that the probe would show, if that is sure.
    pub fn sure_indication(&self, case: usize) -> Option<Indication> {
        let forecast = self.surveyed(case, false);
        self.query.worded_answers().find_map(|answer| match answer {
            Answer::Probe(it) if forecast == Prognosis::among(self.query, &[answer], 0) => Some(it),
            _ => None,
        })
    }
}
