//! The checks that a technician makes by habit.
//!
//! A slow chip and a bad word in a memory leave every probe reading as on a sound board, so each is
//! one of a crowd of faint suspects, and no one reading of them would ever seem worth taking.

use super::{Answer, Clue, Diagnosis, Hypothesis, Query, Setup};

/// Assumed: after so many readings with no verdict, these come before more guesses.
const BEFORE_SLOWING: usize = 9;
const BEFORE_VERIFYING: usize = 12;
const BEFORE_SLOWING_REGARDLESS: usize = 18;
/// A RAM is tested away from the board only with this share of the weight. A ROM needs none.
const WORTH_PULLING: f64 = 0.02;

impl Diagnosis<'_> {
    /// Once a slower clock has cured the board, each chip is timed, likeliest first. One that is
    /// late is timed again on its own, and if it is then in time, its outputs are swept for bridges.
    pub(super) fn timing_check(&self) -> Option<Query> {
        if !self.is_cured_by_slow_clock() {
            return None;
        }
        let workshop = &self.dictionary.workshop;
        let late = self.clues.iter().filter(|clue| workshop.is_late(clue));
        let follow_ups = late.flat_map(|clue| match clue.query {
            Query::Delay(chip) => {
                let sweeps = workshop.output_nets(chip).into_iter().map(Query::Shorts);
                [Query::BareDelay(chip)].into_iter().chain(sweeps).collect()
            }
            _ => Vec::new(),
        });
        let delays = self.left.iter().filter_map(|it| match self.case(it.case) {
            Hypothesis::Slow(chip) => Some(Query::Delay(chip)),
            _ => None,
        });
        follow_ups.chain(delays).find(|&it| self.can_ask(it))
    }

    /// The free run's signature, then a slower clock, and then the memories one by one.
    /// A lead puts them off, but not for ever.
    pub(super) fn routine_check(&self, has_a_lead: bool) -> Option<Query> {
        let readings = self.clues.iter().filter(|it| !it.query.is_symptom()).count();
        let wrong = || self.clues.iter().filter(|clue| self.dictionary.is_wrong(clue));
        let due = if has_a_lead { BEFORE_SLOWING_REGARDLESS } else { BEFORE_SLOWING };
        if readings < due || wrong().next().is_none() {
            return None;
        }
        let probes_well = wrong().all(|clue| clue.query.is_test());
        let slowing =
            (probes_well || readings >= BEFORE_SLOWING_REGARDLESS).then_some(Query::SlowClock);
        let verifies =
            probes_well && readings >= BEFORE_VERIFYING && !self.is_cured_by_slow_clock();
        let memories = self.left.iter().filter(|_| verifies).filter_map(|it| {
            let Hypothesis::BadWord(chip) = self.case(it.case) else { return None };
            let is_rom = self.netlist().component(chip).rom_words().is_some();
            (is_rom || it.weight > WORTH_PULLING).then_some(Query::Part(chip))
        });
        self.signature().into_iter().chain(slowing).chain(memories).find(|&it| self.can_ask(it))
    }

    fn is_cured_by_slow_clock(&self) -> bool {
        self.clues.iter().any(|it| (it.query, it.answer) == (Query::SlowClock, Answer::Good(true)))
    }

    /// The free run's count on a ROM's output, unless some data line has been counted.
    fn signature(&self) -> Option<Query> {
        let (workshop, netlist) = (&self.dictionary.workshop, self.netlist());
        let is_signature = |clue: &Clue| {
            matches!(clue.query, Query::Count(Setup::Nop, point)
                if workshop.data_lines.contains(&workshop.wire(point)))
        };
        let rom = *netlist.rom_sockets().first()?;
        let output = *netlist.component(rom).part()?.storage?.data.first()?;
        let count = Query::Count(Setup::Nop, rom.pin(output).leg());
        (!self.clues.iter().any(is_signature)).then_some(count)
    }
}
