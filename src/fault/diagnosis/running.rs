//! What a board does when it is left to itself.
//!
//! Most crashed programs soon fall into a loop. Its frequencies depend on every bit that the CPU
//! reads, so one count there says what would take a probe on each data line.

use super::{
    Workshop,
    instruments::{Behaviour, Indication},
    readout::{MUCH_DOUBT, NO_IDEA, Readout, SLIGHT_DOUBT},
    survey::Outing,
    workout::{Performance, alike},
};
use crate::{
    InputError,
    board::Board,
    models::Time,
    sim::{Fault, Sim},
};

/// A person gets to the board this long after its reset.
const UNATTENDED: Time = Time::ms(1400);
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

/// `board` with its terminal, as a person would find it.
pub(super) fn left_running(board: &Board) -> Result<Sim, InputError> {
    let mut bench = board.bench()?;
    bench.run_through(board.netlist.reset_ends() + UNATTENDED, &mut ());
    Ok(bench.sim().clone())
}

/// What the CPU does when it is left alone.
#[derive(Clone, Debug, Default)]
pub(super) struct Course {
    /// By wire, as far as it can be foretold: what it does in the program's last loop.
    readouts: Vec<Option<Readout>>,
    /// Where a brief run ended, if one was made.
    pub pointers: Option<[u16; 4]>,
}

impl Workshop {
    /// The sound board is followed to its prompt.
    pub(super) fn sound_course(&self) -> Result<Course, InputError> {
        let Course { pointers, .. } = self.brief_course(None, SLIGHT_DOUBT)?;
        let readouts = self.steady_loop(&mut left_running(&self.board)?, None, SLIGHT_DOUBT);
        Ok(Course { readouts, pointers })
    }

    pub(super) fn course(
        &self,
        fault: Fault,
        run: &Outing,
        it: &Performance,
    ) -> Result<Course, InputError> {
        let has_crashed = it.strays || it.misreads_rom;
        if it.stopped {
            return Ok(Course::default());
        }
        if has_crashed || it.is_homeless(&self.atlas) {
            let limps = !has_crashed && it.complaints.iter().any(Option::is_none);
            let doubt = if limps { LIMPING } else { LOOPING };
            return self.brief_course(Some(fault), doubt);
        }
        let wires = run.commanded.iter().zip(&self.sound.running.commanded);
        let as_sound = wires.zip(&self.sound.course.readouts).filter(|_| !it.deaf);
        let readouts = as_sound.map(|((own, sound), idle)| idle.filter(|_| alike(own, sound)));
        Ok(Course { readouts: readouts.collect(), pointers: None })
    }

    fn brief_course(&self, fault: Option<Fault>, doubt: u8) -> Result<Course, InputError> {
        let mut sim = self.board.with_faults(fault.as_slice()).power_up()?;
        sim.run_for(self.netlist().reset_ends() + self.microcycle * FALLING_IN);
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
        let sight = |(index, &wire)| {
            let (first, later): (&Behaviour, &Behaviour) =
                (&run.glimpse[index], &run.commanded[index]);
            let indication = first.indication();
            let is_still = indication != Indication::Pulsing && indication == later.indication();
            let doubt = if indication == Indication::Pulsing { MUCH_DOUBT } else { NO_IDEA };
            match course.readouts.get(index).copied().flatten() {
                _ if self.is_settled(wire, fault) => self.glimpsed(first),
                _ if stopped || is_still => Readout::untimed(indication.bit(), SLIGHT_DOUBT),
                looping => looping.unwrap_or(Readout::untimed(indication.bit(), doubt)),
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
