//! A sound chip on its own, to say what the one on the board should make of its inputs.

use crate::{
    board::Board,
    models::{
        Corner, Level, Time,
        ins8060::pin,
        part::{Part, Role},
    },
    netlist::{ComponentId, PinId},
    sim::{Engine, Fault, FaultKind, Sim, Trace},
};
use std::sync::OnceLock;

/// Longer than any part's delay.
const SETTLING: Time = Time::us(5);
/// Enough random inputs to select each output of a decoder with six of them.
const VECTORS: usize = 400;
/// What a CPU needs in order to run.
const CPU_NEEDS: [u8; 6] = [pin::XIN, pin::NRST, pin::CONT, pin::NENIN, pin::NHOLD, pin::NBREQ];

/// An input takes a level.
#[derive(Clone, Copy, Debug)]
pub(super) struct InputEdge {
    pub at: Time,
    pub pin: PinId,
    pub level: Level,
}

/// A stretch of time for which a sound chip drives one level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Promise {
    /// The last change of an input before it, and when the output has followed at the latest.
    pub cause: Time,
    pub from: Time,
    /// The change of an input that ends it.
    pub until: Time,
}

#[derive(Debug)]
pub(super) struct LooseChip {
    id: ComponentId,
    part: &'static Part,
    sim: Sim,
    /// By pin number: a bit for each input that has a say in it.
    cones: OnceLock<Vec<u64>>,
}

impl LooseChip {
    /// The chip stays in its board, with its legs cut and every other chip dead.
    pub fn new(board: &Board, id: ComponentId) -> Option<Self> {
        let (netlist, mut settings) = (&board.netlist, board.settings.clone());
        let part = netlist.component(id).part()?;
        let signals = part.pins.iter().filter(|pin| pin.role.reads() || pin.role.drives());
        let others = netlist.components().filter(|&(other, component)| {
            other != id && (component.part().is_some() || component.frequency().is_some())
        });
        let faults = (signals.map(|pin| FaultKind::Open(id.pin(pin.number))))
            .chain(others.map(|(other, _)| FaultKind::Dead(other)));
        settings.engine = Engine::Plain;
        settings.corner = Corner::Max;
        let mut sim =
            Sim::with_faults(netlist.clone(), &settings, faults.map(Fault::from).collect()).ok()?;
        sim.run_for(netlist.reset_ends() + SETTLING);
        Some(Self { id, part, sim, cones: OnceLock::new() })
    }

    fn pins(&self, wanted: fn(Role) -> bool) -> impl Iterator<Item = PinId> {
        self.part.pins.iter().filter(move |pin| wanted(pin.role)).map(|pin| self.id.pin(pin.number))
    }

    pub fn outputs(&self) -> impl Iterator<Item = PinId> {
        self.pins(Role::drives)
    }

    pub fn inputs(&self) -> impl Iterator<Item = PinId> {
        self.pins(Role::reads)
    }

    /// Each supply pin, with its level.
    pub fn supplies(&self) -> impl Iterator<Item = (PinId, Level)> {
        let power = self.pins(|role| role == Role::Power).map(|pin| (pin, Level::High));
        power.chain(self.pins(|role| role == Role::Ground).map(|pin| (pin, Level::Low)))
    }

    /// Whether its outputs depend on nothing but its present inputs.
    pub fn is_combinational(&self) -> bool {
        let is_two_way = self.pins(|role| role.reads() && role.drives()).next().is_some();
        let has_inputs = self.inputs().next().is_some();
        self.part.rules.is_empty() && self.part.storage.is_none() && has_inputs && !is_two_way
    }

    pub fn is_processor(&self) -> bool {
        self.sim.netlist().component(self.id).is_processor()
    }

    /// What `output` comes to with the `known` inputs, and all the others at `rest`.
    pub fn response(&self, output: PinId, known: &[(PinId, Level)], rest: Level) -> Level {
        let mut sim = self.sim.clone();
        let level = |pin| known.iter().find(|it| it.0 == pin).map_or(rest, |it| it.1);
        sim.drive(self.inputs().filter(|&pin| pin != output).map(|pin| (pin.leg(), level(pin))));
        sim.run_for(SETTLING);
        sim.driving(output)
    }

    /// Whether the `known` inputs are enough to turn `output` on. An enable is a conjunction, so
    /// one that is unknown turns it off at one level or the other.
    pub fn must_drive(&self, output: PinId, known: &[(PinId, Level)]) -> bool {
        [Level::Low, Level::High]
            .iter()
            .all(|&it| self.response(output, known, it) != Level::Floating)
    }

    /// The inputs that have a say in `output`, with selects and enables first.
    pub fn cone(&self, output: PinId) -> Vec<PinId> {
        let cones = self.cones.get_or_init(|| self.find_cones());
        let has_say = |pin: &PinId| cones[usize::from(output.number)] >> pin.number & 1 != 0;
        let mut cone: Vec<_> = self.inputs().filter(has_say).filter(|&it| it != output).collect();
        cone.sort_by_key(|it| !self.part.pin(it.number).is_some_and(|pin| pin.wakes));
        cone
    }

    /// Runs random inputs, and then the same with each input inverted in turn.
    fn find_cones(&self) -> Vec<u64> {
        let mask = |pins: &[u8]| pins.iter().fold(0, |all, pin| all | 1 << pin);
        if self.is_processor() {
            return vec![mask(&CPU_NEEDS); self.part.pins.len() + 1];
        }
        if let Some(storage) = self.part.storage {
            let inputs: Vec<_> = self.inputs().map(|pin| pin.number).collect();
            return vec![mask(&inputs) & !mask(storage.data); self.part.pins.len() + 1];
        }
        let run = |inverted: u64| {
            let (mut sim, mut dice) = (self.sim.clone(), oorandom::Rand64::new(0));
            let mut levels = Vec::new();
            for _ in 0..VECTORS {
                let bits = dice.rand_u64() ^ inverted;
                sim.drive(
                    self.inputs().map(|pin| (pin.leg(), (bits >> pin.number & 1 != 0).into())),
                );
                sim.run_for(SETTLING);
                levels.extend(self.outputs().map(|pin| (pin.number, sim.driving(pin))));
            }
            levels
        };
        let (plain, mut cones) = (run(0), vec![0; self.part.pins.len() + 1]);
        for input in self.inputs().map(|pin| 1 << pin.number) {
            let changed = run(input).into_iter().zip(&plain).filter(|(one, other)| one != *other);
            changed.for_each(|((output, _), _)| cones[usize::from(output)] |= input);
            // Every input does something, if only in one case of thousands.
            if cones.iter().all(|cone| cone & input == 0) {
                cones.iter_mut().for_each(|cone| *cone |= input);
            }
        }
        cones
    }

    /// What a sound chip makes of these edges, which are in order and end by `end`. Its other
    /// inputs are unknown, and so is all that it held before.
    pub fn promises(&self, output: PinId, edges: &[InputEdge], end: Time) -> Vec<Promise> {
        let mut sim = self.sim.clone();
        let inputs = self.inputs().filter(|&pin| pin != output);
        sim.drive(inputs.map(|pin| (pin.leg(), Level::Unknown)));
        sim.run_for(SETTLING);
        let start = sim.now();
        let mut trace = Trace::attach(&mut sim, [output.leg()]);
        for together in edges.chunk_by(|one, next| one.at == next.at) {
            let _ = sim.run_until(start + together[0].at, &mut trace);
            sim.drive(together.iter().map(|edge| (edge.pin.leg(), edge.level)));
        }
        let _ = sim.run_until(start + end + SETTLING, &mut trace);
        let cause = |at: Time| {
            let earlier = edges.partition_point(|edge| edge.at <= at - start);
            earlier.checked_sub(1).map_or(Time::ZERO, |last| edges[last].at)
        };
        let changes = trace.changes(output.leg());
        let promise = |(index, &(at, level)): (usize, &(Time, Level))| {
            let until = changes.get(index + 1).map_or(end, |next| cause(next.0));
            let promise = Promise { cause: cause(at), from: at - start, until };
            (matches!(level, Level::Low | Level::High) && promise.from < until).then_some(promise)
        };
        changes.iter().enumerate().skip(1).filter_map(promise).collect()
    }

    /// As a scope would show it: the longest that an output of the chip on `board` takes to settle
    /// after its inputs, while `run` runs it.
    pub fn slowest_delay(&self, board: &mut Sim, run: impl FnOnce(&mut Sim, &mut Trace)) -> Time {
        let start = board.now();
        let legs = self.inputs().chain(self.outputs()).map(PinId::leg);
        let mut trace = Trace::attach(board, legs);
        run(board, &mut trace);
        let delay = |output: PinId| {
            let edges = self.cone(output).into_iter().flat_map(|pin| {
                let changes = trace.changes(pin.leg()).iter();
                changes.map(move |&(at, level)| InputEdge { at: at - start, pin, level })
            });
            let mut edges: Vec<_> = edges.collect();
            edges.sort_by_key(|edge| edge.at);
            let seen = trace.changes(output.leg());
            let settled = |promise: &Promise| {
                let last = seen.partition_point(|change| change.0 < start + promise.until);
                seen[..last].last().map_or(Time::ZERO, |change| change.0 - start - promise.cause)
            };
            self.promises(output, &edges, board.now() - start).iter().map(settled).max()
        };
        let is_wired = |&pin: &PinId| self.sim.netlist().net_on(pin).is_some();
        self.outputs().filter(is_wired).filter_map(delay).max().unwrap_or_default()
    }

    /// The longest access or enable time of its data sheet, if it has one.
    pub fn access_time(&self) -> Time {
        self.part.look_back
    }
}
