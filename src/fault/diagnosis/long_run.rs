//! The counts on a broken board's control lines, once it has run as long as a person leaves it.

use super::{
    Setup, Workshop,
    instruments::GATE,
    readout::{Readout, SLIGHT_DOUBT},
    running::UNATTENDED,
    setup::Fixture,
    survey::{Differences, Survey},
    workshop::SURVEY_SEED,
};
use crate::{
    models::Time,
    netlist::NetId,
    sim::{Fault, RamFill, Sim},
};

/// A busy board gets only a look this long, if that gives its counts to this share of its pace.
const SHORT_LOOK: Time = Time::ms(100);
const STEADY: f64 = 0.002;
/// Assumed: the chance in percent that it is doing something else when it is probed, if it cannot
/// reach the RAM, if two fillings of the RAM send it the same way, and if they do not.
const IN_FIRST_PAGE: u8 = 10;
const REPEATING: u8 = 20;
const ERRATIC: u8 = 80;

impl Workshop {
    /// The `brief` survey's readouts in one fixture, with the control lines' made good.
    pub(super) fn survey_at_length(
        &self,
        place: usize,
        fault: Fault,
        brief: &Survey,
    ) -> Option<Differences> {
        let (fixture, wires) = (&self.fixtures[place], self.wires_with(&[fault]));
        let mut skip = wires.clone();
        skip.retain(|&it| !self.is_control_line(it) || self.is_settled(it, Some(fault)));
        let [one, other] = self.long_looks(fixture, fault, &wires, &skip)?;
        let doubt = match fixture.setup {
            Setup::FirstPage => IN_FIRST_PAGE,
            _ if one.iter().zip(&other).all(|(one, other)| one.agrees_with(other)) => REPEATING,
            _ => ERRATIC,
        };
        let sight = |(index, wire): (usize, &NetId)| {
            let (one, other) = (one[index], other[index]);
            let old = self.sight(place, brief, index).unwrap_or(one);
            if skip.contains(wire) {
                old
            } else if old.doubt <= SLIGHT_DOUBT && one.agrees_with(&other) {
                Readout { doubt: SLIGHT_DOUBT, ..one }
            } else {
                Readout { indications: one.indications | other.indications, doubt, ..one }
            }
        };
        Some(self.differences(place, fault, wires.iter().enumerate().map(sight).collect()))
    }

    /// With two sets of power-up contents, since a program that strays into the RAM may go anywhere.
    fn long_looks(
        &self,
        fixture: &Fixture,
        fault: Fault,
        wires: &[NetId],
        skip: &[NetId],
    ) -> Option<[Vec<Readout>; 2]> {
        let mut sim = self.switch_on(&fixture.rig(&self.board).with_faults(&[fault])).ok()?;
        let mut twin = sim.clone();
        let arrive = |sim: &mut Sim| {
            self.leave(sim, wires, skip, UNATTENDED);
            sim.registers().pointers[0]
        };
        let (reached, first) = (arrive(&mut sim), self.long_look(&mut sim, wires, skip));
        if fixture.setup == Setup::Running {
            twin.refill_ram(RamFill::Random, SURVEY_SEED - 1);
            sim.restore(&twin);
            if arrive(&mut sim) != reached {
                return Some([first, self.long_look(&mut sim, wires, skip)]);
            }
        }
        Some([first.clone(), first])
    }

    fn long_look(&self, sim: &mut Sim, wires: &[NetId], skip: &[NetId]) -> Vec<Readout> {
        let pace = self.sound.nop_rate;
        let mut seen = self.watch(sim, wires, skip, SHORT_LOOK);
        let is_busy = seen.iter().any(|it| it.hertz() > pace / 2.0);
        if !is_busy || seen.iter().any(|it| it.sampling_error() > pace * STEADY) {
            seen = self.watch(sim, wires, skip, GATE);
        }
        seen.iter().map(Readout::counted).collect()
    }
}
