//! The event loop: outputs change, nodes resolve, and the chips that hear of it answer.

mod schedule;

use super::{
    Edge, Moment,
    checks::{self, POWER_SETTLES, Slacks},
    chip_set::{ChipIndex, ChipSet, members},
    queue::{Event, Queue, TIMER},
    sentry::Sentry,
    tally::Tally,
    wiring::{Node, NodeIndex, Watch, Wiring},
};
use crate::{
    models::{
        Level, Logic, NetState, Time,
        cells::{CellIndex, Store},
        ins8060::{Command, Reply},
        pins::{ChipState, Pins, Requests, Wire},
    },
    netlist::NetId,
};

/// The age of a reading that is older than anything can tell.
const LONG_AGO: Time = Time::secs(1);

/// All of the board that changes, apart from memory cells and the CPU's core.
#[derive(Clone, Debug, Default)]
pub(super) struct Fabric {
    pub now: Time,
    pub wires: Vec<Wire>,
    pub tallies: Vec<Tally>,
    pub chips: Vec<ChipState>,
    pub awake: ChipSet,
    pub queue: Queue,
    /// Nets driven from outside, in order.
    pub outside: Vec<(NetId, Level)>,
    /// The core's latest command to its bus unit.
    pub command: Command,
}

/// What the fabric runs against, and where it leaves its results.
pub(super) struct Context<'a> {
    pub wiring: &'a Wiring,
    pub watch: &'a Watch,
    pub cells: &'a mut [u8],
    pub slacks: Option<&'a mut Slacks>,
    pub work: &'a mut Workspace,
}

/// The results of the latest steps, and buffers kept to spare the loop any allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    pub moment: Moment,
    pub reply: Option<Reply>,
    /// In the latest step: the chips evaluated, the cells shown, and the stores
    /// with the byte that each replaced.
    pub evaluated: ChipSet,
    pub shown: Vec<(ChipIndex, CellIndex)>,
    pub stores: Vec<(Store, u8)>,
    /// Nodes with a driver that changed, and the depth of that event.
    touched: Vec<(NodeIndex, u16)>,
    timers: Vec<(ChipIndex, u16)>,
    /// The depth of all of those, if it is known to be the same.
    common_depth: Option<u16>,
    requests: Requests,
}

impl Fabric {
    /// Applies the events due next, and evaluates the chips that they reach.
    /// Their answers may be due at the same time, for a later step.
    #[inline(always)]
    pub fn step(&mut self, at: Time, context: &mut Context) {
        self.now = at;
        let (mut due, mut shallowest, mut deepest) = (ChipSet::default(), u16::MAX, 0);
        while let Some(Event { pins, chip, depth, .. }) = self.queue.pop_at(at) {
            (shallowest, deepest) = (shallowest.min(depth), deepest.max(depth));
            if pins & TIMER != 0 {
                due.set(chip, true);
                context.work.timers.push((chip, depth));
            }
            let (state, socket) =
                (&mut self.chips[chip.index()], &context.wiring.sockets[chip.index()]);
            let (old, new) = (state.driving, state.heading);
            state.driving = old.with(new, pins & !TIMER);
            for pin in members(pins & !TIMER) {
                let node = socket.wire(pin);
                self.tallies[usize::from(node)].replace(old.get(pin), new.get(pin));
                context.work.touched.push((node, depth));
            }
        }
        context.work.common_depth = (shallowest == deepest).then_some(deepest);
        self.propagate(due, context);
    }

    /// Drives a net from outside; [`Level::Floating`] lets go of it.
    pub fn drive(&mut self, net: NetId, level: Level, context: &mut Context) {
        let Some(node) = context.wiring.node(net) else { return };
        let old = match self.outside.binary_search_by_key(&net, |driven| driven.0) {
            Ok(place) => self.outside.remove(place).1,
            Err(_) => Level::Floating,
        };
        if level != Level::Floating {
            self.outside
                .insert(self.outside.partition_point(|driven| driven.0 < net), (net, level));
        }
        self.tallies[usize::from(node)].replace(old, level);
        context.work.touched.push((node, 0));
    }

    /// Carries the state over to the context's wiring from `old`, which is `None` at power-up.
    pub fn rewire(&mut self, old: Option<&Wiring>, context: &mut Context) {
        let unpowered = Wire {
            signal: NetState::Floating,
            reading: Logic::One,
            before: Logic::One,
            since: self.ago(LONG_AGO),
        };
        let wiring = context.wiring;
        let former = |net| old.and_then(|old| old.node(net)).map(usize::from);
        let watched: Vec<_> = context
            .watch
            .nets
            .iter()
            .map(|&net| former(net).map(|node| self.wires[node].signal.level()))
            .collect();
        let carry_over = |node: &Node| {
            let (Some(old), Some(index)) = (old, former(node.net)) else { return unpowered };
            let (wire, horizon) = (self.wires[index], old.nodes[index].horizon);
            // The replay engine keeps no age past a horizon, so a wider one must not show any.
            let is_forgotten = horizon < node.horizon && horizon <= wire.age(self.now);
            Wire { since: if is_forgotten { unpowered.since } else { wire.since }, ..wire }
        };
        self.wires = wiring.nodes.iter().map(carry_over).collect();

        self.chips.resize(wiring.sockets.len(), ChipState::default());
        for (chip, state) in (0..).map(ChipIndex).zip(&mut self.chips) {
            if !wiring.working.contains(chip) {
                *state = ChipState::default();
                self.queue.cancel(chip, u64::MAX);
            }
        }
        let tallies = wiring.nodes.iter().map(|node| {
            let mut tally = Tally::default();
            tally.was_fighting = former(node.net).is_some_and(|it| self.tallies[it].was_fighting);
            let outputs =
                node.outputs.iter().map(|&(chip, pin)| self.chips[chip.index()].driving.get(pin));
            for level in outputs.chain(node.forced.map(|forced| forced.0)) {
                tally.replace(Level::Floating, level);
            }
            tally
        });
        self.tallies = tallies.collect();
        for &(net, level) in &self.outside {
            wiring
                .node(net)
                .into_iter()
                .for_each(|node| self.tallies[usize::from(node)].replace(Level::Floating, level));
        }

        let edges_before = context.work.moment.edges.len();
        context.work.touched.extend((0..wiring.nodes.len()).map(|node| (node as NodeIndex, 0)));
        self.propagate(wiring.working, context);
        // Nets that were just joined or parted have not moved with their nodes.
        context.work.moment.edges.truncate(edges_before);
        for (&net, was) in context.watch.nets.iter().zip(watched) {
            let level = self.level(wiring, net);
            context.work.moment.edges.extend((was != Some(level)).then_some(Edge { net, level }));
        }
    }

    /// Gives a chip this state, and its nodes their signals, with no word to anyone.
    #[inline]
    pub fn put_chip(&mut self, chip: ChipIndex, new: ChipState, wiring: &Wiring) {
        let old = std::mem::replace(&mut self.chips[chip.index()], new).driving;
        for pin in members(old.low ^ new.driving.low | old.high ^ new.driving.high) {
            let node = usize::from(wiring.sockets[chip.index()].wire(pin));
            let (tally, wire) = (&mut self.tallies[node], &mut self.wires[node]);
            tally.replace(old.get(pin), new.driving.get(pin));
            (tally.was_fighting, wire.signal) =
                (tally.is_fighting(), tally.signal(&wiring.nodes[node]));
            (wire.reading, wire.before) = (wire.signal.reading(), wire.signal.reading());
        }
    }

    /// Makes every reading an old one, but for those that are given an age.
    pub fn put_ages(&mut self, ages: impl Iterator<Item = (usize, Time)>) {
        let long_ago = self.ago(LONG_AGO);
        self.wires.iter_mut().for_each(|wire| wire.since = long_ago);
        ages.for_each(|(node, age)| self.wires[node].since = self.ago(age));
    }

    /// As a [`Wire`] keeps time.
    fn ago(&self, age: Time) -> u64 {
        self.now.as_ps().wrapping_sub(age.as_ps())
    }

    pub fn level(&self, wiring: &Wiring, net: NetId) -> Level {
        wiring
            .node(net)
            .map_or(Level::Floating, |node| self.wires[usize::from(node)].signal.level())
    }

    /// Resolves the touched nodes, then evaluates their readers and the chips in `due`.
    #[inline(always)]
    pub fn propagate(&mut self, mut due: ChipSet, context: &mut Context) {
        let words = self.chips.len().div_ceil(64);
        self.resolve(&mut due, words, context);
        context.work.evaluated = due;
        context.work.shown.clear();
        context.work.stores.clear();
        due.for_each(words, |chip| self.evaluate(chip, context));
        for &(node, _) in &context.work.touched {
            let wire = &mut self.wires[usize::from(node)];
            if wire.changed() {
                (wire.before, wire.since) = (wire.reading, self.now.as_ps());
            }
        }
        context.work.touched.clear();
        context.work.timers.clear();
        context.work.common_depth = None;
    }

    /// Adds to `due` the chips that now read a touched node differently.
    #[inline(always)]
    fn resolve(&mut self, due: &mut ChipSet, words: usize, context: &mut Context) {
        let (wiring, Workspace { touched, moment, .. }) = (context.wiring, &mut *context.work);
        // Cut to one length, they share one check of each index.
        let count = wiring.nodes.len();
        let (tallies, wires) = (&mut self.tallies[..count], &mut self.wires[..count]);
        let (nodes, watchers) = (&wiring.nodes[..], &context.watch.by_node[..count]);
        for &(index, _) in &*touched {
            let at = usize::from(index);
            let (node, tally, wire) = (&nodes[at], &mut tallies[at], &mut wires[at]);
            let (signal, is_fighting) = (tally.signal(node), tally.is_fighting());
            if is_fighting & !std::mem::replace(&mut tally.was_fighting, is_fighting) {
                let drivers = checks::Drivers { chips: &self.chips, outside: &self.outside };
                moment.reports.extend(wiring.checks.then(|| drivers.fight(wiring, index)));
            }
            if !watchers[at].is_empty() && signal.level() != wire.signal.level() {
                let level = signal.level();
                moment.edges.extend(watchers[at].iter().map(|&net| Edge { net, level }));
            }
            (wire.signal, wire.reading) = (signal, signal.reading());
            if wire.changed() {
                due.add_hearers(&node.readers, &self.awake, &node.wakers, words);
            }
        }
    }

    #[inline]
    fn evaluate(&mut self, chip: ChipIndex, context: &mut Context) {
        let socket = &context.wiring.sockets[chip.index()];
        let (state, work) = (&mut self.chips[chip.index()], &mut *context.work);
        let pending = state.pending();
        let requests = &mut work.requests;
        (socket.part.evaluate)(&mut Pins::new(
            self.now,
            socket,
            &self.wires,
            context.cells,
            self.command.0,
            state,
            requests,
        ));

        if let Some(cell) = requests.shown.take() {
            work.shown.push((chip, cell));
        }
        if let Some(store) = requests.store.take() {
            work.stores.push((store, context.cells[store.cell.0 as usize]));
            store.apply(context.cells);
        }
        if let Some(reply) = requests.reply.take() {
            work.reply = Some(Reply(reply));
        }
        let (doze, sampled) =
            (std::mem::take(&mut requests.doze), std::mem::take(&mut requests.sampled));
        if !requests.drives.is_empty() || requests.timer.is_some() {
            self.schedule(chip, pending, context);
        }
        self.awake.set(chip, !doze);
        let is_alert = |sentry: &Sentry| sentry.is_alert(socket, &self.wires, self.now);
        if context.wiring.checks
            && (sampled != 0 || context.wiring.sentries[chip.index()].iter().any(is_alert))
            && self.now > POWER_SETTLES
        {
            checks::apply_rules(self, chip, sampled, context);
        }
    }
}
