//! What a board does when it is left to itself.
//!
//! Most crashed programs soon fall into a loop. Its frequencies depend on every bit that the CPU
//! reads, so one count there says what would take a probe on each data line.

use super::{
    Setup, Workshop,
    instruments::{Behaviour, Indication},
    readout::{MUCH_DOUBT, NO_IDEA, Readout, SLIGHT_DOUBT},
    setup::Fixture,
    survey::{GLIMPSE, Outing},
    workout::{Performance, alike},
};
use crate::{
    InputError,
    board::Board,
    models::Time,
    netlist::{NetId, Port},
    sim::{Fault, Moment, Sim},
};
use std::ops::ControlFlow;

/// A person gets to the board no sooner than this after its reset.
pub(super) const UNATTENDED: Time = Time::ms(1400);
/// More edges a microcycle than this come from a gate that oscillates.
const OSCILLATING: u64 = 40;
/// In microcycles: how long a crashed board is left, and each of the two looks at it.
const FALLING_IN: u64 = 700;
const LOOK: u64 = 1000;
/// A count of a loop is out by less than one pulse in this many microcycles.
const LIKENESS: u64 = 200;
/// A board with more wires than this that change their pace is not in a loop.
const WAVERING: usize = 4;
/// Assumed: the chance in percent that it is doing something else by the time that it is probed,
/// if it was in a loop, running through memory, in DLY, or still following the firmware.
const LOOPING: u8 = 15;
const ROAMING: u8 = 35;
const DOZING: u8 = 50;
const LIMPING: u8 = 60;

/// What the CPU does when it is left alone.
#[derive(Clone, Debug, Default)]
pub(super) struct Course {
    /// By wire, as far as it can be foretold: what it does in the program's last loop.
    readouts: Vec<Option<Readout>>,
    /// Where a brief run ended, if one was made.
    pointers: Option<[u16; 4]>,
}

impl Course {
    pub fn parts_from(&self, sound: &Self) -> bool {
        self.pointers.is_some() && self.pointers != sound.pointers
    }
}

impl Workshop {
    /// The sound board is followed to its prompt.
    pub(super) fn sound_course(&self, fixture: &Fixture) -> Result<Course, InputError> {
        if !fixture.setup.runs_firmware() {
            return Ok(Course::default());
        }
        let Course { pointers, .. } = self.brief_course(fixture, None, SLIGHT_DOUBT)?;
        let mut sim = self.switch_on(&fixture.rig(&self.board))?;
        self.leave(&mut sim, &self.wires, &self.clocks, UNATTENDED);
        Ok(Course { readouts: self.steady_loop(&mut sim, None, SLIGHT_DOUBT), pointers })
    }

    pub(super) fn course(
        &self,
        place: usize,
        fault: Fault,
        run: &Outing,
        it: &Performance,
    ) -> Result<Course, InputError> {
        let (fixture, has_crashed) = (&self.fixtures[place], it.has_crashed());
        if it.stopped || !fixture.setup.runs_firmware() {
            return Ok(Course::default());
        }
        if has_crashed || fixture.setup == Setup::Running && it.is_homeless(&self.atlas) {
            let doubt = match fixture.setup {
                Setup::FirstPage => SLIGHT_DOUBT,
                _ if !has_crashed && it.complaints.iter().any(Option::is_none) => LIMPING,
                _ => LOOPING,
            };
            return self.brief_course(fixture, Some(fault), doubt);
        }
        let wires = run.commanded.iter().zip(&self.sound.running.commanded);
        let as_sound = wires.zip(&self.sound.courses[place].readouts).filter(|_| !it.deaf);
        let readouts = as_sound.map(|((own, sound), idle)| idle.filter(|_| alike(own, sound)));
        Ok(Course { readouts: readouts.collect(), pointers: None })
    }

    /// `board` as its reset is about to end, with the keyboard's line at rest.
    pub(super) fn switch_on(&self, board: &Board) -> Result<Sim, InputError> {
        let mut sim = board.power_up()?;
        sim.drive(board.netlist.port(Port::Rx).map(|tap| (tap.net, tap.level(true))));
        sim.run_for(board.netlist.reset_ends());
        Ok(sim)
    }

    /// Leaves a board to itself, unless it oscillates: that takes minutes to simulate. Watching
    /// the wires already saves working the bus cycles out again for the instruments.
    pub(super) fn leave(&self, sim: &mut Sim, wires: &[NetId], skip: &[NetId], span: Time) {
        sim.set_watched(wires.iter().copied().filter(|wire| !skip.contains(wire)).collect());
        let mut edges = 0;
        let _ = sim.run_until(sim.now() + self.microcycle * GLIMPSE, &mut |_, it: &Moment| {
            edges += it.edges.len() as u64;
            ControlFlow::Continue(())
        });
        if edges <= OSCILLATING * GLIMPSE {
            sim.run_for(span);
        }
    }

    fn brief_course(
        &self,
        fixture: &Fixture,
        fault: Option<Fault>,
        doubt: u8,
    ) -> Result<Course, InputError> {
        let mut sim = self.switch_on(&fixture.rig(&self.board).with_faults(fault.as_slice()))?;
        sim.run_for(self.microcycle * FALLING_IN);
        let readouts = self.steady_loop(&mut sim, fault, doubt);
        Ok(Course { readouts, pointers: Some(sim.registers().pointers) })
    }

    pub(super) fn running_sights(
        &self,
        fault: Option<Fault>,
        run: &Outing,
        course: &Course,
    ) -> Vec<Readout> {
        let stopped = run.bytes.iter().all(Option::is_none);
        let wires = self.wires_with(fault.as_slice());
        let sight = |(index, &wire): (usize, &NetId)| {
            let (first, later): (&Behaviour, &Behaviour) =
                (&run.glimpse[index], &run.commanded[index]);
            let indication = first.indication();
            let looping = course.readouts.get(index).copied().flatten();
            // The outing had no clips on, so the course knows better where they differ.
            let is_still = indication != Indication::Pulsing
                && indication == later.indication()
                && looping.is_none_or(|it| it.indications == indication.bit());
            let doubt = if indication == Indication::Pulsing { MUCH_DOUBT } else { NO_IDEA };
            if self.is_settled(wire, fault) {
                self.glimpsed(first)
            } else if stopped || is_still {
                Readout::untimed(indication.bit(), SLIGHT_DOUBT)
            } else {
                looping.unwrap_or(Readout::untimed(indication.bit(), doubt))
            }
        };
        wires.iter().enumerate().map(sight).collect()
    }

    /// The wires that two looks at the board agree about.
    fn steady_loop(&self, sim: &mut Sim, fault: Option<Fault>, doubt: u8) -> Vec<Option<Readout>> {
        let wires = self.wires_with(fault.as_slice());
        let [first, second] =
            [(); 2].map(|()| self.watch(sim, &wires, &self.clocks, self.microcycle * LOOK));
        let spread = 1.0 / (self.microcycle * LIKENESS).as_secs_f64();
        let is_dozing = first.iter().all(|it| it.hertz() < 4.0 * spread);
        let doubt = if is_dozing { doubt.max(DOZING) } else { doubt };
        let readout = |(one, other): (&Behaviour, &Behaviour)| {
            let is_steady = (one.hertz() - other.hertz()).abs() <= 2.0 * spread;
            is_steady.then(|| Readout {
                indications: one.indication().bit() | other.indication().bit(),
                hertz: one.hertz().midpoint(other.hertz()) as u32,
                spread: spread as u32,
                rough: false,
                doubt,
            })
        };
        let mut readouts: Vec<_> = first.iter().zip(&second).map(readout).collect();
        if readouts.iter().filter(|it| it.is_none()).count() > WAVERING {
            // It is running through memory, so only the strobes will keep their pace.
            let is_strobe = |it: &Readout| f64::from(it.hertz) > self.sound.nop_rate * 0.6;
            for it in &mut readouts {
                *it = it.filter(is_strobe).map(|it| Readout { doubt: doubt.max(ROAMING), ..it });
            }
        }
        readouts
    }
}
