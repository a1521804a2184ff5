//! Choosing the query that tells the most for the trouble that it takes.

use super::{
    Advice, Answer, Clue, Diagnosis, Hypothesis, Query, Setup,
    information::{information, sureness},
    inquiry::Weighed,
    prognosis::{Expected, Prognosis},
};
use crate::{
    fault::{
        Greeting,
        catalog::{chip_pins, wire_on},
    },
    netlist::{ComponentId, Kind, PinId},
    sim::FaultKind,
};
use rustc_hash::FxHashMap;

/// Only the likeliest cases are thought through, and fewer still are checked directly.
const WEIGHT_CONSIDERED: f64 = 0.998;
const MOST_CONSIDERED: usize = 300;
const MOST_CHECKED: usize = 24;
/// Readings of a running board are all of one loop, and this many tell what it has to tell.
const MOST_RUNNING: usize = 5;
/// What proving the fault is worth, in bits.
const PROOF: f64 = 0.8;
/// A query worth less than this is not put.
const WORTHLESS: f64 = 0.002;
/// One worth less than this gives way to tracing back from a wrong signal.
const BETTER_THAN_TRACING: f64 = 0.2;
/// One worth this comes before the routine checks, and before tracing a net that floats.
const PROMISING: f64 = 0.6;
/// With this share of the weight on vague cases, tracing comes before any guess.
const VAGUE: f64 = 0.65;
/// With this share, the surveys have misled us, and the cases that they make unlikely count too.
const LOST: f64 = 0.9;

impl Diagnosis<'_> {
    /// The next question. `None` once there is a [conclusion](Self::conclusion), or if nothing
    /// would tell more.
    pub fn advice(&self) -> Option<Advice> {
        self.next_query().map(|query| self.dictionary.workshop.advise(query))
    }

    pub(super) fn next_query(&self) -> Option<Query> {
        if self.conclusion().is_some() {
            return None;
        }
        // The two symptoms come first, as they cost nothing.
        let probed = self.clues.iter().any(|clue| !clue.query.is_test());
        let mut symptoms = [Query::Led, Query::Terminal].into_iter().filter(|_| !probed);
        if let Some(symptom) =
            symptoms.find(|&it| self.is_open(it) && self.dictionary.workshop.is_telling(it))
        {
            return Some(symptom);
        }
        if let Some(timing) = self.timing_check() {
            return Some(timing);
        }
        let (guess, trail) = (self.most_telling(), self.trail());
        let worth = guess.map_or(0.0, |(_, worth)| worth);
        let traced = trail.as_ref().and_then(|trail| trail.next);
        let is_afloat = traced.is_some() && trail.is_some_and(|it| it.ends_afloat());
        let beats_tracing = worth >= if is_afloat { PROMISING } else { BETTER_THAN_TRACING }
            && self.vagueness() <= VAGUE
            && !self.is_baffled();
        // The tests, unlike the probes, have something to say about the vague cases too.
        let is_test = guess.is_some_and(|(query, _)| query.is_test());
        let traced = traced.filter(|_| !(beats_tracing || is_test && worth >= PROMISING));
        let has_a_lead = is_afloat || traced.is_none() && worth >= PROMISING;
        self.routine_check(has_a_lead).or(traced).or(guess.map(|(query, _)| query))
    }

    /// The share of the weight that is on cases with no survey of their own.
    fn vagueness(&self) -> f64 {
        let vague =
            self.left.iter().filter(|it| !matches!(self.case(it.case), Hypothesis::Fault(_)));
        vague.map(|it| it.weight).sum()
    }

    /// Whether it is open, and can be put to this board. That may take a simulation to find out.
    pub(super) fn can_ask(&self, query: Query) -> bool {
        self.is_open(query) && self.dictionary.workshop.check(query).is_ok()
    }

    /// Whether it is still to be asked, and within the person's means.
    fn is_open(&self, query: Query) -> bool {
        let equipment = &self.equipment;
        let is_possible = match query {
            Query::Count(..) if !equipment.counter => false,
            Query::Count(Setup::Nop, _) | Query::Probe(Setup::Nop, _) => equipment.free_run,
            Query::CrossedRam => equipment.crossing,
            Query::Delay(_) => equipment.scope,
            Query::BareDelay(_) => equipment.scope && equipment.pulling,
            Query::Part(part) => equipment.pulling || !self.is_chip(part),
            _ => true,
        };
        is_possible
            && !self.skipped.contains(&query)
            && query.setup().is_none_or(|setup| !self.skipped_setups.contains(&setup))
            && self.clues.iter().all(|clue| clue.query != query)
    }

    pub(super) fn is_chip(&self, part: ComponentId) -> bool {
        matches!(self.netlist().component(part).kind, Kind::Chip { .. })
    }

    /// With its worth.
    fn most_telling(&self) -> Option<(Query, f64)> {
        let power = if self.vagueness() > LOST { 0.5 } else { 1.0 };
        let total: f64 = self.left.iter().map(|it| it.weight.powf(power)).sum();
        let left: Vec<_> = (self.left.iter())
            .map(|it| Weighed { weight: it.weight.powf(power) / total, ..*it })
            .collect();
        let mut covered = 0.0;
        let enough = |it: &&Weighed| {
            covered += it.weight;
            covered - it.weight < WEIGHT_CONSIDERED
        };
        let cases: Vec<_> = left.iter().take_while(enough).take(MOST_CONSIDERED).collect();
        let mut candidates: Vec<_> = self.surveying().into_iter().map(|it| (it, 0.0)).collect();
        for it in left.iter().take(MOST_CHECKED) {
            let nets = self.case(it.case).site(self.netlist()).nets.into_iter();
            for sweep in nets.filter(|&net| self.netlist().rail(net).is_none()).map(Query::Shorts) {
                let is_new = candidates.iter().all(|known| known.0 != sweep);
                candidates.extend(is_new.then_some((sweep, 0.0)));
            }
            let Some(steps) = self.steps_to_prove(it.case) else { continue };
            // The last step's worth shows in its forecasts, unless it is one more probe.
            let is_last = steps.len() == 1 && steps[0].place().is_none();
            let share = if is_last { 0.0 } else { it.weight / (steps.len() as f64).sqrt() };
            match candidates.iter_mut().find(|known| known.0 == steps[0]) {
                Some((_, progress)) => *progress += share,
                None => candidates.push((steps[0], share)),
            }
        }
        let mut groups = FxHashMap::default();
        let valued =
            candidates.into_iter().filter(|it| self.is_open(it.0)).map(|(query, progress)| {
                let page = self.dictionary.page(query);
                groups.clear();
                for it in &cases {
                    *groups.entry(page.forecast(it.case, &self.credits[it.case])).or_default() +=
                        it.weight;
                }
                let proving = groups.iter().filter(|(it, _)| self.would_prove(query, it.expected));
                let proved: f64 = proving.map(|(it, weight)| weight * sureness(it)).sum();
                let worth =
                    information(&groups, self.equipment.tolerance) + PROOF * (proved + progress);
                (query, worth / self.trouble(query))
            });
        let mut valued: Vec<_> = valued.filter(|&(_, worth)| worth > WORTHLESS).collect();
        valued.sort_by(|one, other| other.1.total_cmp(&one.1));
        valued.into_iter().find(|&(query, _)| self.dictionary.workshop.check(query).is_ok())
    }

    /// The tests, and each wire in each setup.
    fn surveying(&self) -> Vec<Query> {
        let (workshop, netlist) = (&self.dictionary.workshop, self.netlist());
        let is_dumb =
            |it: &Clue| matches!(it.answer, Answer::Terminal(Greeting::Silent | Greeting::Rubbish));
        let can_type = !self.clues.iter().any(is_dumb);
        let tests = Query::TESTS.into_iter().map(|test| test.1);
        let mut queries: Vec<_> = tests
            .filter(|&it| can_type || matches!(it, Query::SlowClock | Query::CrossedRam))
            .collect();
        let running =
            self.clues.iter().filter(|it| it.query.setup().is_some_and(Setup::runs_firmware));
        let may_run = running.count() < MOST_RUNNING;
        for fixture in &workshop.fixtures {
            // An input shows what its net does, even if the net's driver has come loose.
            let mut pins: Vec<_> = chip_pins(netlist).filter(|it| !fixture.lifts(it.0)).collect();
            pins.sort_by_key(|&(pin, role)| (wire_on(netlist, pin), role.drives()));
            pins.dedup_by_key(|it| wire_on(netlist, it.0));
            for (pin, _) in pins {
                let wire = wire_on(netlist, pin);
                // A running board's buses say less about its loop than the strobes and selects do.
                let is_telling = !fixture.setup.runs_firmware()
                    || workshop.fixtures.len() == 1
                    || fixture.setup == Setup::Running && workshop.clocks.contains(&wire)
                    || may_run && workshop.is_control_line(wire);
                queries.extend(is_telling.then_some(Query::Probe(fixture.setup, pin.leg())));
                let can_count = is_telling && !fixture.setup.is_static();
                queries.extend(can_count.then_some(Query::Count(fixture.setup, pin.leg())));
            }
        }
        queries
    }

    /// The queries still needed to prove a case, the most telling first. `None` if it cannot be.
    fn steps_to_prove(&self, index: usize) -> Option<Vec<Query>> {
        let netlist = self.netlist();
        let to_its_net = |pin: PinId| Query::Continuity(pin.leg(), wire_on(netlist, pin));
        let ways = match self.case(index) {
            Hypothesis::Fault(fault) => match fault.kind {
                FaultKind::Stuck(net, level) => {
                    let rail = netlist.nets().find(|&rail| netlist.rail(rail) == Some(level))?;
                    vec![vec![Query::Continuity(net, rail)]]
                }
                FaultKind::Bridge(one, other) => vec![vec![Query::Continuity(one, other)]],
                FaultKind::Open(pin) => vec![vec![to_its_net(pin)]],
                FaultKind::Dead(part) => {
                    let in_place = self.dictionary.ways_to_prove_dead(index, part).iter().cloned();
                    in_place.chain([vec![Query::Part(part)]]).collect()
                }
                _ => Vec::new(),
            },
            Hypothesis::ShortFrom(net) => vec![vec![Query::Shorts(net)]],
            Hypothesis::Miswired(pin) => vec![vec![to_its_net(pin)]],
            Hypothesis::Slow(chip) if netlist.component(chip).is_processor() => {
                vec![vec![Query::Part(chip)]]
            }
            Hypothesis::Slow(chip) => vec![vec![Query::SlowClock, Query::Delay(chip)]],
            Hypothesis::BadWord(chip) => vec![vec![Query::Part(chip)]],
            Hypothesis::Sound | Hypothesis::Unknown => Vec::new(),
        };
        let to_do = ways.into_iter().map(|mut steps| {
            let is_supplied = |step: Query| {
                let pin = step.place().and_then(|(_, point)| point.as_leg());
                pin.is_some_and(|pin| {
                    self.dictionary.workshop.supply_shown(pin, &self.clues).is_some()
                })
            };
            steps
                .retain(|&step| self.clues.iter().all(|it| it.query != step) && !is_supplied(step));
            steps
        });
        let possible =
            to_do.filter(|it| !it.is_empty() && it.iter().all(|&step| self.is_open(step)));
        let trouble = |steps: &[Query]| steps.iter().map(|&it| self.trouble(it)).sum::<f64>();
        possible.min_by(|one, other| trouble(one).total_cmp(&trouble(other)))
    }

    /// Whether that answer would be the fault itself.
    fn would_prove(&self, query: Query, expected: Expected) -> bool {
        let is = |answer| expected == Prognosis::among(query, &[answer], 0).expected;
        match query {
            Query::Continuity(one, other) => is(Answer::Joined(
                !self.dictionary.workshop.copper.joins(one, other, self.netlist()),
            )),
            Query::Part(_) => is(Answer::Good(false)),
            _ => matches!(expected, Expected::Short(true) | Expected::Late(true)),
        }
    }

    /// Assumed: how much work it is, against one touch of the probe.
    fn trouble(&self, query: Query) -> f64 {
        let used = || self.clues.iter().filter_map(|clue| clue.query.setup());
        let rigging = match query.setup() {
            None | Some(Setup::Running) => 1.0,
            setup if used().next_back() == setup => 1.0,
            Some(setup @ (Setup::Nop | Setup::At(_))) if used().all(|it| it != setup) => 1.2,
            Some(_) => 1.07,
        };
        let own = match query {
            Query::Count(..) | Query::Continuity(..) => 1.03,
            Query::CrossedRam | Query::SlowClock | Query::Delay(_) => 1.2,
            Query::Shorts(_) => 2.0,
            Query::Part(part) if self.is_chip(part) => 7.0,
            _ => 1.0,
        };
        rigging * own
    }
}
