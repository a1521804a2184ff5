//! Takes down one transition as it is simulated, and works out which cells it depended on.

use super::{passage::TimedMoment, states::StateId};
use crate::{
    models::{
        Level, Time,
        cells::{CellIndex, Store},
        ins8060::Command,
    },
    sim::{
        Moment,
        chip_set::ChipIndex,
        fabric::{Context, Fabric},
        machine::Witness,
    },
};

/// A transition with more moments than this is not worth keeping.
const MAX_MOMENTS: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Recording {
    pub from: StateId,
    pub command: Command,
    pub duration: Time,
    /// The bytes that mattered, as they were at the start, in the order they came to matter.
    pub reads: Vec<(CellIndex, u8)>,
    /// One for each byte changed.
    pub stores: Vec<Store>,
    /// Only the first `moment_count` are in use; the rest are kept for their buffers.
    moments: Vec<TimedMoment>,
    moment_count: usize,
}

impl Recording {
    pub fn moments(&self) -> &[TimedMoment] {
        &self.moments[..self.moment_count]
    }

    /// Whether it was an idle microcycle that nothing outside the fabric had a part in.
    pub fn did_nothing(&self) -> bool {
        self.command == Command::IDLE
            && self.reads.is_empty()
            && self.stores.is_empty()
            && self.moment_count == 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Recorder {
    /// `None` when not recording.
    started: Option<Time>,
    recording: Recording,
    /// What each stored byte was at the start.
    overwritten: Vec<(CellIndex, u8)>,
    /// RAM outputs showing a word that nothing has heard yet. A RAM shows the old word early in
    /// a write; if that counted, each pair of old and new words would need its own recording.
    unheard: Vec<(ChipIndex, CellIndex)>,
}

impl Recorder {
    pub fn start(&mut self, from: StateId, command: Command, now: Time) {
        self.started = Some(now);
        let recording = &mut self.recording;
        (recording.from, recording.command, recording.moment_count) = (from, command, 0);
        recording.reads.clear();
        recording.stores.clear();
        self.overwritten.clear();
        self.unheard.clear();
    }

    pub fn abandon(&mut self) {
        self.started = None;
    }

    pub fn finish(&mut self, now: Time, cells: &[u8]) -> Option<&Recording> {
        self.recording.duration = now - self.started.take()?;
        // A word still showing is part of the next state.
        for index in 0..self.unheard.len() {
            self.depend_on(self.unheard[index].1, cells);
        }
        Some(&self.recording)
    }

    fn depend_on(&mut self, cell: CellIndex, cells: &[u8]) {
        if self.recording.reads.iter().all(|read| read.0 != cell) {
            let original = self.overwritten.iter().find(|old| old.0 == cell);
            self.recording.reads.push(original.copied().unwrap_or((cell, cells[cell.0 as usize])));
        }
    }

    fn note_store(&mut self, store: Store, replaced: u8, cells: &[u8]) {
        match self.recording.stores.iter_mut().find(|known| known.cell == store.cell) {
            Some(known) => {
                (known.mask, known.bits) =
                    (known.mask | store.mask, known.bits & !store.mask | store.bits)
            }
            None => {
                self.recording.stores.push(store);
                self.overwritten.push((store.cell, replaced));
            }
        }
        if self.unheard.iter().any(|showing| showing.1 == store.cell) {
            self.depend_on(store.cell, cells);
        }
    }

    /// A word can go unheard only if it comes out of X and goes back to X, for then the
    /// nets change at the same times whatever it is.
    fn note_shown(&mut self, chip: ChipIndex, cell: CellIndex, fabric: &Fabric, context: &Context) {
        let earlier =
            self.unheard.iter().find(|showing| showing.0 == chip).map(|showing| showing.1);
        let state = &fabric.chips[chip.index()];
        match earlier {
            Some(earlier) if earlier == cell => {}
            None if data_pins(chip, context)
                .all(|pin| state.driving.get(pin) == Level::Unknown) =>
            {
                self.unheard.push((chip, cell));
            }
            _ => earlier
                .into_iter()
                .chain([cell])
                .for_each(|cell| self.depend_on(cell, context.cells)),
        }
    }
}

impl Witness for Recorder {
    #[inline]
    fn after_step(&mut self, fabric: &Fabric, context: &Context) {
        if self.started.is_none() {
            return;
        }
        for &(store, replaced) in &context.work.stores {
            self.note_store(store, replaced, context.cells);
        }
        for &(chip, cell) in &context.work.shown {
            self.note_shown(chip, cell, fabric, context);
        }
        let mut index = 0;
        while let Some(&(chip, cell)) = self.unheard.get(index) {
            let state = &fabric.chips[chip.index()];
            let withdrawn = |pin| {
                state.driving.get(pin) == Level::Unknown && state.heading.get(pin) == Level::Unknown
            };
            if data_pins(chip, context).any(|pin| may_be_heard(chip, pin, fabric, context)) {
                self.depend_on(cell, context.cells);
            } else if !data_pins(chip, context).all(withdrawn) {
                index += 1;
                continue;
            }
            self.unheard.remove(index);
        }
    }

    fn after_instant(&mut self, now: Time, moment: &Moment) {
        let Some(started) = self.started else { return };
        let recording = &mut self.recording;
        if recording.moment_count == MAX_MOMENTS {
            return self.abandon();
        }
        if recording.moment_count == recording.moments.len() {
            recording.moments.push(TimedMoment::default());
        }
        let slot = &mut recording.moments[recording.moment_count];
        slot.offset = now - started;
        slot.moment.edges.clone_from(&moment.edges);
        slot.moment.reports.clone_from(&moment.reports);
        recording.moment_count += 1;
    }
}

fn data_pins(chip: ChipIndex, context: &Context) -> impl Iterator<Item = u8> + use<> {
    context.wiring.sockets[chip.index()]
        .part
        .storage
        .map_or(&[][..], |storage| storage.data)
        .iter()
        .copied()
}

/// Whether the level on this output could have made a difference in the latest step, or is
/// about to: to a probe, to a chip, to another driver, or by going straight to Z.
fn may_be_heard(chip: ChipIndex, pin: u8, fabric: &Fabric, context: &Context) -> bool {
    let node = usize::from(context.wiring.sockets[chip.index()].wire(pin));
    !context.watch.by_node[node].is_empty()
        || !(context.wiring.nodes[node].readers & context.work.evaluated).is_empty()
        || fabric.tallies[node].drivers() > 1
        || fabric.chips[chip.index()].heading.get(pin) == Level::Floating
}
