//! From a few measurements of a wire to all that it can read.

use super::{
    Answer,
    expectation::{Bounds, Expectation, SAMPLES},
    instruments::Activity,
    question::Lamp,
};
use crate::{
    fault::catalog::chip_pins,
    models::Level,
    netlist::{Component, Kind, NetId, Netlist, PinId},
    sim::FaultKind,
};

/// One setup, measured with several RAM contents.
#[derive(Default)]
pub(super) struct Samples {
    pub activities: Vec<Vec<Activity>>,
    pub trust: Trust,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Trust {
    /// The CPU is running on what it reads from RAM, and may do anything at any time.
    #[default]
    Nothing,
    /// The CPU is stopped, so the samples hold every level that a wire can rest at.
    Levels,
    /// The CPU ignores the RAM. A wire that did the same in every sample always does,
    /// to within this fraction.
    Agreement(f64),
}

/// What holds for a wire in every setup.
#[derive(Clone, Copy)]
pub(super) struct Nature {
    pub pinned: Option<Lamp>,
    /// It was seen to float.
    pub floats: bool,
    pub is_clock: bool,
}

impl Samples {
    /// For the probe and for the counter.
    pub fn expect(&self, wire: usize, nature: Nature) -> [Expectation; 2] {
        let Nature { pinned, floats, is_clock } = nature;
        let seen: Vec<_> = self.activities.iter().map(|activities| activities[wire]).collect();
        let lamps = || seen.iter().map(|activity| Answer::Lamp(activity.lamp()));
        let within = |error: f64| {
            let least =
                seen.iter().map(|it| it.hertz() - it.hertz_error()).fold(f64::MAX, f64::min);
            let most = seen.iter().map(|it| it.hertz() + it.hertz_error()).fold(0.0, f64::max);
            Bounds::Between((least * (1.0 - error)) as u32, (most * (1.0 + error)).ceil() as u32)
        };
        let agree = |it: &Activity| (it.lamp(), it.pulses) == (seen[0].lamp(), seen[0].pulses);
        let [probe, counter] = match (self.trust, pinned) {
            _ if is_clock => [Bounds::among(lamps()), within(0.0)],
            (Trust::Levels, _) => [Bounds::among(lamps()), within(0.0)],
            (Trust::Agreement(error), _) if seen.iter().all(agree) => {
                [Bounds::among(lamps()), within(error)]
            }
            (_, Some(lamp)) => [Bounds::among(lamps().chain([Answer::Lamp(lamp)])), within(0.0)],
            _ if floats => [Bounds::Any; 2],
            _ => [
                Bounds::among([Lamp::Low, Lamp::High, Lamp::Pulsing].map(Answer::Lamp)),
                Bounds::Any,
            ],
        };
        let counts: Vec<_> =
            seen.iter().map(|it| Answer::Hertz(it.hertz().round() as u32)).collect();
        [
            Expectation { seen: cycled(&lamps().collect::<Vec<_>>()), bounds: probe },
            Expectation { seen: cycled(&counts), bounds: counter },
        ]
    }
}

/// Fewer samples were taken if more would have been the same.
pub(super) fn cycled(answers: &[Answer]) -> [Answer; SAMPLES] {
    std::array::from_fn(|index| answers[index % answers.len()])
}

/// What a wire must read with this fault, whatever the CPU does.
pub(super) fn pinned(fault: FaultKind, wire: NetId, netlist: &Netlist) -> Option<Lamp> {
    let held = |level| Some(if level == Level::High { Lamp::High } else { Lamp::Low });
    let undriven = |lost: &dyn Fn(PinId) -> bool| {
        let passive = |component: &Component| {
            !matches!(component.kind, Kind::Chip { .. } | Kind::Connector)
                && component.pins.values().any(|&net| net == wire)
        };
        let mut drivers = chip_pins(netlist)
            .filter(|&(pin, role)| role.drives() && netlist.net_on(pin) == Some(wire))
            .peekable();
        let all_lost = drivers.peek().is_some() && drivers.all(|(pin, _)| lost(pin));
        (all_lost && !netlist.components().any(|found| passive(found.1))).then_some(Lamp::Floating)
    };
    match fault {
        _ if netlist.rail(wire).is_some() => netlist.rail(wire).and_then(held),
        FaultKind::Stuck(net, level) if net == wire => held(level),
        FaultKind::Bridge(a, b) if a == wire => netlist.rail(b).and_then(held),
        FaultKind::Bridge(a, b) if b == wire => netlist.rail(a).and_then(held),
        FaultKind::Open(pin) if pin.leg() == wire => {
            let is_input = chip_pins(netlist).any(|(it, role)| it == pin && !role.drives());
            is_input.then_some(Lamp::Floating)
        }
        FaultKind::Open(open) if netlist.net_on(open) == Some(wire) => undriven(&|pin| pin == open),
        FaultKind::Dead(chip) => undriven(&|pin| pin.component == chip),
        _ => None,
    }
}
