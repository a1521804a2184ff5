//! A logic probe and a frequency counter on many wires at once.

use crate::{
    models::{Level, Time},
    netlist::NetId,
    sim::{Moment, Observer, Sim},
};
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// Assumed: the instruments miss a level that is briefer than this, such as a decoder's glitch.
const BRIEFEST: Time = Time::ns(50);
/// X is a fight, which the low side wins. But on a data line, a briefer one than this is only
/// a memory that has yet to answer.
const BRIEFEST_DATA_FIGHT: Time = Time::ns(400);
/// The counter's gate. It need not hold a whole number of a free-running CPU's sweeps.
pub(super) const GATE: Time = Time::secs(1);
/// A look is cut short after this many edges, since a wire that oscillates would take minutes.
const MOST_EDGES: usize = 4_000_000;

/// What a logic probe shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Indication {
    Low,
    High,
    Pulsing,
    Floating,
}

impl Indication {
    pub fn bit(self) -> u8 {
        1 << self as u8
    }

    /// The level, if it shows a steady one.
    pub fn level(self) -> Option<Level> {
        match self {
            Self::Low => Some(Level::Low),
            Self::High => Some(Level::High),
            _ => None,
        }
    }
}

/// What one wire did for a while.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Behaviour {
    /// A bit for each [`Level`] that it had.
    levels: u8,
    /// When each low pulse ended, from the start.
    pub pulses: Vec<Time>,
    window: Time,
}

impl Behaviour {
    pub fn had(&self, level: Level) -> bool {
        self.levels & 1 << level as u8 != 0
    }

    pub fn indication(&self) -> Indication {
        match (self.had(Level::Low), self.had(Level::High), self.had(Level::Floating)) {
            (true, false, false) => Indication::Low,
            (true, ..) => Indication::Pulsing,
            (false, true, _) => Indication::High,
            (false, false, _) => Indication::Floating,
        }
    }

    pub fn hertz(&self) -> f64 {
        self.pulses.len() as f64 / self.window.as_secs_f64().max(f64::MIN_POSITIVE)
    }

    /// How far from the mean rate a counter may read, if the window holds one period.
    pub fn gate_error(&self) -> f64 {
        let rate = self.hertz();
        let leads = (0..).zip(&self.pulses).map(|(n, at)| f64::from(n) - at.as_secs_f64() * rate);
        let (behind, ahead) = leads.fold((0.0, 0.0), |(a, b), it| (it.min(a), it.max(b)));
        (ahead - behind) / GATE.as_secs_f64()
    }

    /// The same for a window that may hold any part of a period, which adds an error of its own.
    pub fn sampling_error(&self) -> f64 {
        let gates = self.window.as_secs_f64().max(f64::MIN_POSITIVE) / GATE.as_secs_f64();
        let one_pulse = if self.pulses.is_empty() { 0.0 } else { 1.0 / GATE.as_secs_f64() };
        (self.gate_error() + one_pulse) * (1.0 + 1.0 / gates)
    }
}

struct Tip {
    behaviour: Behaviour,
    level: Level,
    since: Time,
    low: bool,
    briefest_fight: Time,
}

impl Tip {
    #[inline]
    fn change(&mut self, now: Time, level: Level) {
        let unknown = self.level == Level::Unknown;
        if now - self.since >= if unknown { self.briefest_fight } else { BRIEFEST } {
            let low = unknown || self.level == Level::Low;
            if self.low && !low {
                self.behaviour.pulses.push(self.since);
            }
            self.behaviour.levels |= 1 << self.level as u8 | u8::from(low) << Level::Low as u8;
            self.low = low;
        }
        (self.level, self.since) = (level, now);
    }
}

/// The wires under the instruments. The first are the nets, in order.
pub(super) struct Tips {
    tips: Vec<Tip>,
    legs: FxHashMap<NetId, usize>,
    attached: Time,
    edges: usize,
}

impl Tips {
    /// What each of `wires` does while `run` runs the board. Those in `skip` seem to stand still,
    /// which saves hearing a clock.
    pub fn measure(
        sim: &mut Sim,
        wires: &[NetId],
        skip: &[NetId],
        data_lines: &[NetId],
        run: impl FnOnce(&mut Sim, &mut dyn Observer),
    ) -> Vec<Behaviour> {
        sim.set_watched(wires.iter().copied().filter(|wire| !skip.contains(wire)).collect());
        let tip = |&wire: &NetId| {
            let net = wire.as_leg().and_then(|pin| sim.netlist().net_on(pin)).unwrap_or(wire);
            let is_data = data_lines.contains(&net);
            Tip {
                behaviour: Behaviour::default(),
                level: sim.level(wire),
                since: Time::ZERO,
                low: false,
                briefest_fight: if is_data { BRIEFEST_DATA_FIGHT } else { BRIEFEST },
            }
        };
        let legs = wires.iter().copied().zip(0..).filter(|(wire, _)| wire.as_leg().is_some());
        let mut tips = Self {
            tips: wires.iter().map(tip).collect(),
            legs: legs.collect(),
            attached: sim.now(),
            edges: 0,
        };
        run(sim, &mut tips);
        let window = sim.now() - tips.attached;
        let finish = |mut tip: Tip| {
            tip.change(window, Level::Floating);
            Behaviour { window, ..tip.behaviour }
        };
        tips.tips.into_iter().map(finish).collect()
    }
}

impl Observer for Tips {
    fn observe(&mut self, now: Time, moment: &Moment) -> ControlFlow<()> {
        for edge in &moment.edges {
            let index = edge.net.as_leg().and_then(|_| self.legs.get(&edge.net).copied());
            if let Some(tip) = self.tips.get_mut(index.unwrap_or(edge.net.index())) {
                tip.change(now - self.attached, edge.level);
            }
        }
        self.edges += moment.edges.len();
        if self.edges < MOST_EDGES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
