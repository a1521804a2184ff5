//! A brief look at one fault in every setup.

use super::{
    Setup, Workshop,
    free_run::nop_rate,
    instruments::{Behaviour, Indication},
    readout::{MUCH_DOUBT, NO_IDEA, Readout},
    running::Course,
    setup::{Fixture, ram_banks},
    workout::{Performance, SENSES, alike},
};
use crate::{
    InputError,
    fault::catalog::wire_on,
    models::{
        Level, Registers,
        ins8060::{Command, pin},
    },
    netlist::{NetId, PinId, Port},
    sim::{Fault, FaultKind, Observer, RamFill, Sim},
};
use serde::{Deserialize, Serialize};

/// In microcycles: how long a running CPU is watched, and a static setup left to settle.
pub(super) const GLIMPSE: u64 = 200;
const SETTLING: u64 = 3;
/// The place of the fixture that every board has.
const AS_IT_COMES: usize = 0;

/// One fault's effects.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Survey {
    /// By fixture: the wires that differ from the sound board's, in order.
    pub unusual: Vec<Differences>,
    pub performance: Performance,
}

pub(super) type Differences = Vec<(u16, Readout)>;

/// What the sound board does, for faults to be held against.
#[derive(Clone, Debug, Default)]
pub(super) struct Reference {
    /// By fixture and wire.
    pub sights: Vec<Vec<Readout>>,
    /// By static fixture: the board with its latches low and high, and its RAM empty and full.
    held: Vec<Vec<Sim>>,
    pub running: Outing,
    /// By fixture.
    pub courses: Vec<Course>,
    pub free_running: Outing,
    /// Bus cycles a second, on NOPs.
    pub nop_rate: f64,
}

/// A glimpse of the CPU on its own, and then some bus cycles of our choosing.
#[derive(Clone, Debug, Default)]
pub(super) struct Outing {
    pub glimpse: Vec<Behaviour>,
    pub registers: [Registers; 2],
    pub commanded: Vec<Behaviour>,
    pub bytes: Vec<Option<u8>>,
    /// What the CPU's sense inputs read at the end.
    senses: Vec<bool>,
}

impl Reference {
    /// Whether an output drives its net in that fixture, if it is a static one.
    pub fn is_ever_on(&self, fixture: usize, output: PinId) -> bool {
        self.held[fixture].iter().any(|sim| sim.driving(output) != Level::Floating)
    }

    pub fn of(workshop: &mut Workshop, started: &Sim) -> Result<(), InputError> {
        let hold = |fixture: &Fixture| {
            let states = [(0, 0), (0xF000, 0xFF), (0, 0xFF), (0xF000, 0)];
            let states = states.into_iter().filter(|_| fixture.setup.is_static());
            let held = states.map(|(address, byte)| {
                let mut sim = started.clone();
                sim.command_bus([Command::read(address, 0)], &mut ());
                sim.refill_ram(RamFill::Byte(byte), 0);
                fixture.clip_on(&mut sim);
                sim.run_for(workshop.microcycle * GLIMPSE);
                sim
            });
            held.collect()
        };
        workshop.sound.held = workshop.fixtures.iter().map(hold).collect();
        workshop.sound.running = workshop.run_as_it_comes(None)?;
        if let Some((_, fixture)) = workshop.fixture(Setup::Nop) {
            let (run, rate) =
                (workshop.run_free(fixture, None, false)?, nop_rate(workshop, fixture)?);
            (workshop.sound.free_running, workshop.sound.nop_rate) = (run, rate);
        }
        let courses = workshop.fixtures.iter().map(|fixture| workshop.sound_course(fixture));
        workshop.sound.courses = courses.collect::<Result<_, _>>()?;
        let Reference { running, courses, .. } = &workshop.sound;
        workshop.sound.sights = workshop.sights(None, running, courses)?;
        Ok(())
    }
}

impl Workshop {
    pub(super) fn survey(&self, fault: Fault) -> Result<Survey, InputError> {
        let run = self.run_as_it_comes(Some(fault))?;
        let mut performance = self.performance(fault, &run);
        let places = 0..self.fixtures.len();
        let courses = places.map(|place| self.course(place, fault, &run, &performance));
        let courses = courses.collect::<Result<Vec<_>, _>>()?;
        performance.strays_later =
            courses[AS_IT_COMES].parts_from(&self.sound.courses[AS_IT_COMES]);
        let sights = self.sights(Some(fault), &run, &courses)?.into_iter().enumerate();
        Ok(Survey {
            unusual: sights.map(|(place, sights)| self.differences(place, fault, sights)).collect(),
            performance,
        })
    }

    pub(super) fn differences(
        &self,
        place: usize,
        fault: Fault,
        mut sights: Vec<Readout>,
    ) -> Differences {
        if let Some(select) = self.latched_select(fault) {
            let is_swayed = |wire: &NetId| *wire == select || self.data_lines.contains(wire);
            for (_, sight) in self.wires.iter().zip(&mut sights).filter(|it| is_swayed(it.0)) {
                if self.fixtures[place].setup.is_static() {
                    sight.indications |= Indication::Low.bit() | Indication::High.bit();
                } else {
                    sight.doubt = sight.doubt.max(MUCH_DOUBT);
                }
            }
        }
        let sound = &self.sound.sights[place];
        (0..).zip(sights).filter(|(wire, it)| sound.get(usize::from(*wire)) != Some(it)).collect()
    }

    /// The select of a RAM, if it is bridged to a data line. A chip that reads 0 then holds itself
    /// on, so what the board does depends on what it did before.
    fn latched_select(&self, fault: Fault) -> Option<NetId> {
        let FaultKind::Bridge(one, other) = fault.kind else { return None };
        let selects = ram_banks(self.netlist()).concat();
        let feeds = |data, select| self.data_lines.contains(&data) && selects.contains(&select);
        feeds(one, other).then_some(other).or(feeds(other, one).then_some(one))
    }

    /// What the wire at `index` shows in a fixture, by this survey.
    pub(super) fn sight(&self, place: usize, survey: &Survey, index: usize) -> Option<Readout> {
        let unusual = &survey.unusual[place];
        let found = unusual.binary_search_by_key(&index, |it| it.0.into());
        found.map_or(self.sound.sights[place].get(index), |at| Some(&unusual[at].1)).copied()
    }

    fn sights(
        &self,
        fault: Option<Fault>,
        run: &Outing,
        courses: &[Course],
    ) -> Result<Vec<Vec<Readout>>, InputError> {
        let sights = self.fixtures.iter().enumerate().map(|(place, fixture)| match fixture.setup {
            setup if setup.runs_firmware() => Ok(self.running_sights(fault, run, &courses[place])),
            Setup::Nop => self.free_run_sights(fixture, fault, fault.is_none()),
            _ => Ok(self.static_sights(&self.sound.held[place], fault)),
        });
        sights.collect()
    }

    /// Watches a board from the end of its reset, and then has `command` take over.
    pub(super) fn run(
        &self,
        mut sim: Sim,
        fault: Option<Fault>,
        command: impl FnOnce(&mut Sim, &mut dyn Observer) -> Vec<Option<u8>>,
    ) -> Outing {
        let wires = self.wires_with(fault.as_slice());
        sim.run_for(self.netlist().reset_ends() + self.microcycle * 20);
        let before = sim.registers();
        let glimpse = self.watch(&mut sim, &wires, &[], self.microcycle * GLIMPSE);
        let (registers, mut bytes) = ([before, sim.registers()], Vec::new());
        let commanded = self.measure(&mut sim, &wires, &self.clocks, |sim, observer| {
            bytes = command(sim, observer);
        });
        let legs = self
            .netlist()
            .processor()
            .into_iter()
            .flat_map(|cpu| SENSES.map(|it| cpu.pin(it).leg()));
        let senses = legs.map(|leg| sim.level(leg).reads_high()).collect();
        Outing { glimpse, registers, commanded, bytes, senses }
    }

    fn run_as_it_comes(&self, fault: Option<Fault>) -> Result<Outing, InputError> {
        let sim = self.board.with_faults(fault.as_slice()).power_up()?;
        Ok(self.run(sim, fault, |sim, observer| self.atlas.work_out(sim, observer)))
    }

    fn performance(&self, fault: Fault, run: &Outing) -> Performance {
        let (netlist, sound) = (self.netlist(), &self.sound.running);
        let index = |point: NetId| match fault.kind {
            FaultKind::Open(pin) if pin.leg() == point => self.wires.len(),
            _ => self.wire_index(point),
        };
        let differs =
            |point| !alike(&run.commanded[index(point)], &sound.commanded[self.wire_index(point)]);
        let port_differs = |port| netlist.port(port).is_some_and(|tap| differs(tap.net));
        let senses =
            netlist.processor().into_iter().flat_map(|cpu| SENSES.map(|it| cpu.pin(it).leg()));
        let mut heard = senses.clone().filter(|&leg| {
            sound.commanded[self.wire_index(leg)].indication() == Indication::Pulsing
        });
        let counter = |run: &Outing| run.registers[1].pointers;
        let heard_at_space = |run: &Outing| -> Vec<bool> {
            let moved = senses.clone().map(|leg| {
                sound.commanded[self.wire_index(leg)].indication() == Indication::Pulsing
            });
            run.senses.iter().zip(moved).map(|(&high, moved)| high && moved).collect()
        };
        Performance {
            strays: counter(run) != counter(sound),
            mute: port_differs(Port::Tx),
            never_asks: port_differs(Port::Relay),
            deaf: heard.any(differs),
            misses_space: heard_at_space(run) != heard_at_space(sound),
            led_rests: netlist.port(Port::Led).and_then(|tap| {
                match run.commanded[index(tap.net)].indication() {
                    Indication::Pulsing => None,
                    steady => Some(steady.level() == Some(tap.level(true))),
                }
            }),
            ..self.atlas.judge(&run.bytes, &sound.bytes)
        }
    }

    pub(super) fn glimpsed(&self, seen: &Behaviour) -> Readout {
        Readout::timed(seen, 1.0 / (self.microcycle * GLIMPSE).as_secs_f64(), 0.0)
    }

    /// Whether the wire does the same whatever the CPU does.
    pub(super) fn is_settled(&self, wire: NetId, fault: Option<Fault>) -> bool {
        let netlist = self.netlist();
        let net = wire.as_leg().map_or(wire, |pin| wire_on(netlist, pin));
        let is_clock = |net| self.clocks.contains(&net);
        match fault.map(|fault| fault.kind) {
            Some(FaultKind::Stuck(stuck, _)) if stuck == wire => true,
            Some(FaultKind::Open(pin)) if pin.leg() == wire => {
                is_clock(net) || !self.role(pin).is_some_and(|role| role.drives())
            }
            // The other net may stop and start the clock.
            Some(FaultKind::Bridge(a, b)) if is_clock(a) != is_clock(b) => {
                netlist.rail(net).is_some()
            }
            _ => is_clock(net) || netlist.rail(net).is_some(),
        }
    }

    pub(super) fn selects_ram(&self, seen: &[Behaviour]) -> bool {
        let is_selected =
            |bank: &Vec<NetId>| bank.iter().all(|net| seen[net.index()].had(Level::Low));
        ram_banks(self.netlist()).iter().any(is_selected)
    }

    /// Every level that a wire can rest at, whatever the latches and the RAM woke up holding.
    fn static_sights(&self, held: &[Sim], fault: Option<Fault>) -> Vec<Readout> {
        let wires = self.wires_with(fault.as_slice());
        let reset = self.netlist().processor().map(|cpu| cpu.pin(pin::NRST).leg());
        let (mut indications, mut escapes, mut uses_ram) = (vec![0; wires.len()], false, false);
        for (index, held) in held.iter().enumerate() {
            // The last two differ from the first two only in the RAM's contents.
            if index == 2 && !uses_ram {
                break;
            }
            let mut sim = held.clone();
            fault.into_iter().for_each(|fault| sim.inject(fault));
            sim.run_for(self.microcycle * SETTLING);
            let seen = self.watch(&mut sim, &wires, &[], self.microcycle);
            indications.iter_mut().zip(&seen).for_each(|(all, it)| *all |= it.indication().bit());
            escapes |= reset.is_some_and(|leg| sim.level(leg).reads_high());
            uses_ram |= self.selects_ram(&seen);
        }
        let sight = |(&wire, indications)| {
            let is_sure = !escapes || self.is_settled(wire, fault);
            Readout::untimed(indications, if is_sure { 0 } else { NO_IDEA })
        };
        wires.iter().zip(indications).map(sight).collect()
    }
}
