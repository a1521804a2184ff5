//! Holds each chip's inputs to the rules that its part declares.

use super::{
    Driver, Report, ReportKind, Slack,
    chip_set::ChipIndex,
    fabric::{Context, Fabric},
    wiring::{NodeIndex, Wiring},
};
use crate::models::{
    Level, Logic, NetState, Time,
    part::{PinNumber, Role},
    pins::{ChipState, Socket, Wire},
    rule::{Limit, Rule},
};
use crate::netlist::NetId;
use std::collections::BTreeMap;

/// Until then every net is finding its first level, and no rule applies.
pub(super) const POWER_SETTLES: Time = Time::us(1);

/// The worst case so far of each chip's rules, by their numbers.
pub(super) type Slacks = BTreeMap<(ChipIndex, usize), Slack>;

/// What a rule found at its worst pin.
enum Finding {
    Lasted(Time),
    Invalid,
    ChangedInStrobe,
}

/// Runs after the chip's evaluation. `sampled` has a bit for each rule that the model applied.
#[inline(never)]
pub(super) fn apply_rules(fabric: &Fabric, chip: ChipIndex, sampled: u8, context: &mut Context) {
    let socket = &context.wiring.sockets[chip.index()];
    let inputs = Inputs { socket, wires: &fabric.wires, now: fabric.now };
    for (number, rule) in socket.part.rules.iter().enumerate() {
        let found = match rule.limit {
            Limit::SetupToSample | Limit::Unmodelled if sampled >> number & 1 == 0 => None,
            Limit::Unmodelled => {
                let report = unmodelled(context.wiring, chip, rule);
                context.work.moment.reports.push(report);
                None
            }
            Limit::SetupToSample => inputs.setup_to_sample(rule),
            _ => inputs.around_strobe(rule),
        };
        if let Some((pin, finding)) = found {
            judge(fabric, (chip, number), pin, finding, context);
        }
    }
}

struct Inputs<'a> {
    socket: &'a Socket,
    wires: &'a [Wire],
    now: Time,
}

impl Inputs<'_> {
    #[inline]
    fn wire(&self, pin: PinNumber) -> &Wire {
        &self.wires[usize::from(self.socket.wire(pin))]
    }

    #[inline]
    fn around_strobe(&self, rule: &Rule) -> Option<(PinNumber, Finding)> {
        let strobe = rule.strobe;
        let was_on = strobe.on(|pin| self.wire(pin).before) == Logic::One;
        let is_on = strobe.on(|pin| self.wire(pin).reading) == Logic::One;
        let changed = || rule.pins.iter().copied().find(|&pin| self.wire(pin).changed());
        let held = |wire: &Wire| (wire.before, wire.held(self.now));
        match (rule.limit, was_on, is_on) {
            (Limit::Width, true, false) => self.shortest(strobe.pins, held),
            (Limit::SetupToEnd, true, false) => self.shortest(rule.pins, held),
            (Limit::Recovery, true, false) => {
                let is_clearing = rule.pins.iter().any(|&pin| self.wire(pin).before == Logic::Zero);
                self.shortest(rule.pins, held).filter(|_| !is_clearing)
            }
            (Limit::SetupToStart, false, true) => {
                self.shortest(rule.pins, |wire| (wire.reading, wire.age(self.now)))
            }
            (Limit::SetupToStart, true, true) => Some((changed()?, Finding::ChangedInStrobe)),
            (Limit::Hold, true, false) => Some((changed()?, Finding::Lasted(Time::ZERO))),
            (Limit::Hold, false, false) => {
                let ended = self.since_end(rule)?;
                Some((changed()?, Finding::Lasted(ended)))
            }
            _ => None,
        }
    }

    /// The time since the strobe ended, if its pins have done nothing since but let go too.
    #[inline]
    fn since_end(&self, rule: &Rule) -> Option<Time> {
        let pins = || rule.strobe.pins.iter().copied();
        let held = |pin| self.wire(pin).held(self.now);
        let is_active =
            |&pin: &PinNumber| rule.strobe.is_active(pin, self.wire(pin).before) == Logic::One;
        let mut inactive = pins().filter(|pin| !is_active(pin));
        let ended = inactive.clone().map(held).max()?;
        // Pins that all let go long ago may never have made a strobe.
        let is_recent = inactive.nth(1).is_none() || ended < Slack::RANGE;
        (is_recent && pins().filter(is_active).all(|pin| held(pin) > ended)).then_some(ended)
    }

    fn setup_to_sample(&self, rule: &Rule) -> Option<(PinNumber, Finding)> {
        let floats = |&pin: &PinNumber| {
            let is_bus =
                self.socket.part.pin(pin).is_some_and(|pin| pin.role == Role::Bidirectional);
            is_bus && self.wire(pin).signal == NetState::Floating
        };
        let floating = rule.pins.iter().copied().find(floats).map(|pin| (pin, Finding::Invalid));
        floating.or_else(|| self.shortest(rule.pins, |wire| (wire.before, wire.held(self.now))))
    }

    /// The first pin that is invalid, or else the one that has been steady for least time.
    fn shortest(
        &self,
        pins: &[PinNumber],
        steady: impl Fn(&Wire) -> (Logic, Time),
    ) -> Option<(PinNumber, Finding)> {
        let validity = |pin| match steady(self.wire(pin)) {
            (Logic::Unknown, _) => None,
            (_, time) => Some(time),
        };
        let (valid_for, pin) = pins.iter().map(|&pin| (validity(pin), pin)).min()?;
        Some((pin, valid_for.map_or(Finding::Invalid, Finding::Lasted)))
    }
}

fn judge(
    fabric: &Fabric,
    key: (ChipIndex, usize),
    number: PinNumber,
    finding: Finding,
    context: &mut Context,
) {
    let (wiring, chip) = (context.wiring, key.0);
    let socket = &wiring.sockets[chip.index()];
    let (rule, pin) = (&socket.part.rules[key.1], wiring.pin(chip, number));
    let required = rule.least(socket.half_period);
    let actual = if let Finding::Lasted(time) = finding { Some(time) } else { None };
    if let Some(slacks) = &mut context.slacks {
        let slack = Slack {
            rule: rule.name,
            pin,
            required,
            actual: actual.unwrap_or_default(),
            at: fabric.now,
        };
        let worst = slacks.entry(key).or_insert(slack);
        if slack.actual < worst.actual {
            *worst = slack;
        }
    }
    if actual.is_some_and(|actual| actual >= required) {
        return;
    }
    let kind = match (finding, rule.limit) {
        (Finding::Invalid, _) => ReportKind::InvalidData,
        (_, Limit::Width) => ReportKind::PulseWidth,
        (_, Limit::Hold) => ReportKind::Hold,
        _ => ReportKind::Setup,
    };
    let all = Drivers { chips: &fabric.chips, outside: &fabric.outside };
    let mut drivers = all.of(wiring, socket.wire(number)).map(|driver| driver.0);
    context.work.moment.reports.push(Report {
        kind,
        rule: rule.name,
        pin: Some(pin),
        net: wiring.net_at(chip, number),
        required: Some(required),
        actual,
        drivers: [drivers.next(), drivers.next()],
    });
}

fn unmodelled(wiring: &Wiring, chip: ChipIndex, rule: &Rule) -> Report {
    let number = rule.pins[0];
    Report {
        kind: ReportKind::Unmodelled,
        rule: rule.name,
        pin: Some(wiring.pin(chip, number)),
        net: wiring.net_at(chip, number),
        required: None,
        actual: None,
        drivers: [None; 2],
    }
}

/// All that can drive a node.
pub(super) struct Drivers<'a> {
    pub chips: &'a [ChipState],
    pub outside: &'a [(NetId, Level)],
}

impl Drivers<'_> {
    #[cold]
    pub fn fight(&self, wiring: &Wiring, node: NodeIndex) -> Report {
        let side = |level| self.of(wiring, node).find(|it| it.1 == level).map(|driver| driver.0);
        let drivers = [side(Level::Low), side(Level::High)];
        let pin = drivers.iter().find_map(|driver| match driver {
            Some(Driver::Pin(pin)) => Some(*pin),
            _ => None,
        });
        let (kind, net) = (ReportKind::BusFight, wiring.nodes[usize::from(node)].net);
        Report { kind, rule: "", pin, net, required: None, actual: None, drivers }
    }

    fn of(&self, wiring: &Wiring, index: NodeIndex) -> impl Iterator<Item = (Driver, Level)> {
        let node = &wiring.nodes[usize::from(index)];
        let outputs = node.outputs.iter().map(|&(chip, pin)| {
            (Driver::Pin(wiring.pin(chip, pin)), self.chips[chip.index()].driving.get(pin))
        });
        let outside = self.outside.iter().filter(move |it| wiring.node(it.0) == Some(index));
        (node.forced.into_iter().map(|(level, driver)| (driver, level)))
            .chain(outputs)
            .chain(outside.map(|driven| (Driver::Outside, driven.1)))
            .filter(|driver| driver.1 != Level::Floating)
    }
}
