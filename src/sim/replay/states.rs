//! The distinct states that the fabric has been in at a reply, whatever the time.

use crate::{
    models::{
        Time,
        ins8060::Reply,
        pins::{ChipState, Levels},
    },
    sim::{
        chip_set::{ChipIndex, members},
        fabric::Fabric,
        queue::Event,
        wiring::Wiring,
    },
};
use rustc_hash::FxHashMap;
use std::{num::NonZeroU32, sync::Arc};

/// With the limits on transitions, this keeps a run of any length under 50 MB.
const MAX_BYTES: usize = 12 << 20;
/// What a state costs besides its description.
const OVERHEAD: usize = 128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StateId(pub u32);

/// An idle microcycle that leaves its state as it was, so any number can be skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rest {
    pub picoseconds: NonZeroU32,
    pub reply: Reply,
}

#[derive(Debug, Default)]
pub(super) struct States {
    ids: FxHashMap<Arc<[u8]>, StateId>,
    descriptions: Vec<Arc<[u8]>>,
    rests: Vec<Option<Rest>>,
    latest: Vec<u8>,
    bytes: usize,
}

impl States {
    pub fn identify(&mut self, fabric: &Fabric, wiring: &Wiring) -> StateId {
        describe(fabric, wiring, &mut self.latest);
        if let Some(&known) = self.ids.get(self.latest.as_slice()) {
            return known;
        }
        let (id, description) = (StateId(self.rests.len() as u32), Arc::from(&*self.latest));
        self.ids.insert(Arc::clone(&description), id);
        self.descriptions.push(description);
        self.rests.push(None);
        self.bytes += self.latest.len() + OVERHEAD;
        id
    }

    /// Puts `fabric` in that state, as of `now`. Its command and what drives it from outside stay.
    pub fn restore(&self, id: StateId, now: Time, fabric: &mut Fabric, wiring: &Wiring) {
        let mut description = &*self.descriptions[id.0 as usize];
        let mut next = || take_number(&mut description);
        fabric.now = now;
        for chip in (0..wiring.sockets.len() as u16).map(ChipIndex) {
            let mut numbers = [0; 6];
            members(next()).for_each(|place| numbers[usize::from(place)] = next());
            fabric.put_chip(chip, chip_from(numbers), wiring);
        }
        fabric.awake.0.fill_with(&mut next);
        fabric.queue.0.clear();
        for _ in 0..next() {
            let (at, pins) = (now + Time::ps(next()), next());
            let (chip, depth) = (ChipIndex(next() as u16), next() as u16);
            fabric.queue.0.push(Event { at, pins, chip, depth });
        }
        fabric.put_ages(std::iter::from_fn(|| {
            Some((next().checked_sub(1)? as usize, Time::ps(next())))
        }));
    }

    #[inline]
    pub fn rest(&self, id: StateId) -> Option<Rest> {
        self.rests[id.0 as usize]
    }

    pub fn set_rest(&mut self, id: StateId, period: Time, reply: Reply) {
        let picoseconds = u32::try_from(period.as_ps()).ok().and_then(NonZeroU32::new);
        self.rests[id.0 as usize] = picoseconds.map(|picoseconds| Rest { picoseconds, reply });
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }
}

/// Everything that can affect the fabric's future, with times counted from now. Levels and tallies
/// are left out, since they follow from the drivers. Most of the numbers fit in one byte.
fn describe(fabric: &Fabric, wiring: &Wiring, bytes: &mut Vec<u8>) {
    bytes.clear();
    let mut put = |numbers: &[u64]| numbers.iter().for_each(|&number| put_number(bytes, number));
    for numbers in fabric.chips.iter().map(numbers_of) {
        // A bit for each that is not zero, as few are.
        let given = numbers.iter().rev().fold(0, |bits, &it| bits << 1 | u64::from(it != 0));
        put(&[given]);
        members(given).for_each(|place| put(&[numbers[usize::from(place)]]));
    }
    put(&fabric.awake.0);
    put(&[fabric.queue.0.len() as u64]);
    for &Event { at, pins, chip, depth } in &fabric.queue.0 {
        put(&[(at - fabric.now).as_ps(), pins, chip.0.into(), depth.into()]);
    }
    // Nodes are counted from 1, so that 0 can end their list.
    for (number, (wire, node)) in (1..).zip(fabric.wires.iter().zip(&wiring.nodes)) {
        let age = wire.age(fabric.now);
        if age < node.horizon {
            put(&[number, age.as_ps()]);
        }
    }
    put(&[0]);
    fabric.outside.iter().for_each(|&(net, level)| put(&[net.0.into(), level as u64]));
}

#[inline]
fn numbers_of(&ChipState { driving, heading, private: [a, b] }: &ChipState) -> [u64; 6] {
    [driving.low, driving.high, driving.low ^ heading.low, driving.high ^ heading.high, a, b]
}

#[inline]
fn chip_from([low, high, low_to_come, high_to_come, a, b]: [u64; 6]) -> ChipState {
    let heading = Levels { low: low ^ low_to_come, high: high ^ high_to_come };
    ChipState { driving: Levels { low, high }, heading, private: [a, b] }
}

#[inline]
fn put_number(bytes: &mut Vec<u8>, number: u64) {
    match number {
        ..0x80 => bytes.push(number as u8),
        _ => _ = leb128::write::unsigned(bytes, number),
    }
}

#[inline]
fn take_number(bytes: &mut &[u8]) -> u64 {
    match *bytes {
        [small @ ..0x80, rest @ ..] => {
            *bytes = rest;
            (*small).into()
        }
        _ => leb128::read::unsigned(bytes).unwrap_or_default(),
    }
}
