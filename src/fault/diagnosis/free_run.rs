//! The frequencies of a CPU that runs on NOPs: estimated from a few addresses, or counted over all.

use super::{
    Setup, Workshop,
    readout::{MUCH_DOUBT, Readout, SLIGHT_DOUBT},
    setup::Fixture,
    survey::{Differences, GLIMPSE, Outing},
    workout::{PAGE_BYTES, SAMPLES, sample_addresses},
};
use crate::{
    InputError,
    models::ins8060::{Command, status},
    netlist::NetId,
    sim::Fault,
};

/// A frequency from a sample of addresses is within this share of the rate of bus cycles.
const SAMPLING_ERROR: f64 = 0.3;

/// Wait states may slow a part of the page, so the whole of it is timed.
pub(super) fn nop_rate(workshop: &Workshop, fixture: &Fixture) -> Result<f64, InputError> {
    let mut sim = fixture.rig(&workshop.board).power_up()?;
    sim.run_for(workshop.netlist().reset_ends() + workshop.microcycle * GLIMPSE);
    let (start, mut counter, mut fetched) = (sim.now(), sim.registers().pointers[0], 0);
    // A NOP takes five microcycles, so each is seen, and timed to one of them.
    let mut first = None;
    while fetched <= PAGE_BYTES && sim.now() - start < workshop.microcycle * 100_000 {
        sim.run_for(workshop.microcycle);
        if std::mem::replace(&mut counter, sim.registers().pointers[0]) != counter {
            first.get_or_insert(sim.now());
            fetched += 1;
        }
    }
    Ok(first.map_or(0.0, |first| f64::from(fetched - 1) / (sim.now() - first).as_secs_f64()))
}

impl Workshop {
    /// The free run's exact frequencies, which take as long to find as several whole surveys.
    pub(super) fn survey_every_address(&self, place: usize, fault: Fault) -> Option<Differences> {
        let sights = self.free_run_sights(&self.fixtures[place], Some(fault), true).ok()?;
        Some(self.differences(place, fault, sights))
    }

    pub(super) fn run_free(
        &self,
        fixture: &Fixture,
        fault: Option<Fault>,
        in_full: bool,
    ) -> Result<Outing, InputError> {
        let sim = fixture.rig(&self.board).with_faults(fault.as_slice()).power_up()?;
        let addresses: Vec<_> =
            if in_full { (0..PAGE_BYTES).collect() } else { sample_addresses().collect() };
        let fetches = addresses.into_iter().map(|address| Command::read(address, status::FETCH));
        Ok(self.run(sim, fault, |sim, observer| sim.command_bus(fetches, observer)))
    }

    /// From a sample of addresses, unless `in_full`.
    pub(super) fn free_run_sights(
        &self,
        fixture: &Fixture,
        fault: Option<Fault>,
        in_full: bool,
    ) -> Result<Vec<Readout>, InputError> {
        let (run, sound) = (self.run_free(fixture, fault, in_full)?, &self.sound.free_running);
        let (wires, rate) = (self.wires_with(fault.as_slice()), self.sound.nop_rate);
        let counter = |run: &Outing| run.registers.map(|it| it.pointers[0]);
        let [before, after] = counter(&run);
        let [sound_before, sound_after] = counter(sound);
        let in_step =
            after.wrapping_sub(before).abs_diff(sound_after.wrapping_sub(sound_before)) <= 1;
        let reads_ram = self.selects_ram(&run.commanded) && !self.selects_ram(&sound.commanded);
        let whole = self.fixture(Setup::Nop).and_then(|(place, _)| self.sound.sights.get(place));
        let is_silent = sound.commanded.iter().zip(&run.commanded).all(|(one, other)| one == other);
        let sight = |(index, &wire): (usize, &NetId)| {
            let (first, seen) = (&run.glimpse[index], &run.commanded[index]);
            let like = self.wire_index(wire);
            let is_data = self.data_lines.contains(&self.wires[like]);
            let mut sight = match whole {
                _ if self.is_settled(wire, fault) => return self.glimpsed(first),
                _ if before == after => {
                    return Readout::untimed(first.indication().bit(), SLIGHT_DOUBT);
                }
                _ if !in_step || first.hertz() > 2.5 * rate => {
                    return Readout::untimed(first.indication().bit(), MUCH_DOUBT);
                }
                Some(whole) if !in_full && *seen == sound.commanded[like] => {
                    let doubt = if is_silent || !is_data { 0 } else { 1 };
                    Readout { doubt, ..whole[like] }
                }
                Some(whole) if !in_full => {
                    let more = seen.pulses.len() as f64 - sound.commanded[like].pulses.len() as f64;
                    let estimate = f64::from(whole[like].hertz) + more * rate / f64::from(SAMPLES);
                    let moves = !seen.pulses.is_empty();
                    Readout {
                        indications: seen.indication().bit(),
                        hertz: if moves { estimate as u32 } else { 0 },
                        spread: if moves { (SAMPLING_ERROR * rate) as u32 } else { 0 },
                        rough: moves,
                        doubt: u8::from(is_data || moves),
                    }
                }
                _ => Readout::timed(seen, rate / f64::from(PAGE_BYTES), seen.gate_error()),
            };
            if (reads_ram || self.atlas.has_ram_in_first_page())
                && (sight.hertz > 0 || reads_ram && is_data)
                && (is_data || sight.rough || whole.is_some_and(|it| it[like] != sight))
            {
                let spread = sight.spread.max((SAMPLING_ERROR * rate / 4.0) as u32);
                sight = Readout { spread, rough: true, doubt: MUCH_DOUBT, ..sight };
            }
            sight
        };
        Ok(wires.iter().enumerate().map(sight).collect())
    }
}
