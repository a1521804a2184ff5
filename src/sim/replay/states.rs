//! The distinct states that the fabric has been in at a reply, whatever the time.

use crate::{
    models::{Time, ins8060::Reply},
    sim::{fabric::Fabric, wiring::Wiring},
};
use rustc_hash::FxHashMap;
use std::num::NonZeroU64;

/// With the limits on transitions, this keeps a run of any length under 50 MB.
const MAX_BYTES: usize = 10 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StateId(pub u32);

/// An idle microcycle that leaves its state as it was, so any number can be skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rest {
    /// In picoseconds.
    pub period: NonZeroU64,
    pub reply: Reply,
}

#[derive(Debug, Default)]
pub(super) struct States {
    ids: FxHashMap<Box<[u64]>, StateId>,
    fabrics: Vec<Fabric>,
    rests: Vec<Option<Rest>>,
    key: Vec<u64>,
    bytes: usize,
}

impl States {
    pub fn identify(&mut self, fabric: &Fabric, wiring: &Wiring) -> StateId {
        describe(fabric, wiring, &mut self.key);
        if let Some(&known) = self.ids.get(self.key.as_slice()) {
            return known;
        }
        let id = StateId(self.fabrics.len() as u32);
        self.ids.insert(self.key.as_slice().into(), id);
        self.fabrics.push(fabric.clone());
        self.rests.push(None);
        self.bytes += size_of_val(self.key.as_slice())
            + size_of_val(fabric.wires.as_slice())
            + size_of_val(fabric.tallies.as_slice())
            + size_of_val(fabric.chips.as_slice())
            + 2 * size_of::<Fabric>();
        id
    }

    /// Puts `fabric` in that state, as of `now`. Its command stays.
    pub fn restore(&self, id: StateId, now: Time, fabric: &mut Fabric) {
        let stored = &self.fabrics[id.0 as usize];
        fabric.wires.clone_from(&stored.wires);
        fabric.tallies.clone_from(&stored.tallies);
        fabric.chips.clone_from(&stored.chips);
        fabric.queue.0.clone_from(&stored.queue.0);
        fabric.outside.clone_from(&stored.outside);
        (fabric.awake, fabric.now) = (stored.awake, now);
        let shift = now.as_ps().wrapping_sub(stored.now.as_ps());
        fabric.wires.iter_mut().for_each(|wire| wire.since = wire.since.wrapping_add(shift));
        fabric.queue.0.iter_mut().for_each(|event| event.at = now + (event.at - stored.now));
    }

    #[inline]
    pub fn rest(&self, id: StateId) -> Option<Rest> {
        self.rests[id.0 as usize]
    }

    pub fn set_rest(&mut self, id: StateId, period: Time, reply: Reply) {
        self.rests[id.0 as usize] =
            NonZeroU64::new(period.as_ps()).map(|period| Rest { period, reply });
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }
}

/// Everything that can affect the fabric's future, with times counted from now.
/// Levels and tallies are left out, since they follow from the drivers.
fn describe(fabric: &Fabric, wiring: &Wiring, key: &mut Vec<u64>) {
    key.clear();
    for chip in &fabric.chips {
        let (driving, heading) = (chip.driving, chip.heading);
        key.extend([
            driving.low,
            driving.high,
            heading.low,
            heading.high,
            chip.private[0],
            chip.private[1],
        ]);
    }
    key.extend(fabric.awake.0);
    key.extend([fabric.queue.0.len() as u64, fabric.outside.len() as u64]);
    for event in &fabric.queue.0 {
        key.extend([
            (event.at - fabric.now).as_ps(),
            event.pins,
            u64::from(event.chip.0) << 16 | u64::from(event.depth),
        ]);
    }
    key.extend(fabric.outside.iter().map(|&(net, level)| u64::from(net.0) << 2 | level as u64));
    for (index, (wire, node)) in (0..).zip(fabric.wires.iter().zip(&wiring.nodes)) {
        let age = wire.age(fabric.now);
        if age < node.horizon {
            key.extend([index, age.as_ps()]);
        }
    }
}
