//! What came of each state and command, as a tree that branches on RAM bytes.

use super::{recorder::Recording, states::StateId};
use crate::{
    models::{
        Time,
        cells::{CellIndex, Store},
        ins8060::{Command, Reply},
    },
    sim::Moment,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{num::NonZeroU32, sync::Arc};

/// Just under the point at which the table would double, from 9 MB.
const MAX_ENTRIES: usize = 220_000;
const MAX_EXTRA_BYTES: usize = 12 << 20;

/// Branches are numbered apart from states, so both can lead a key.
const FIRST_BRANCH: u32 = 1 << 31;
const NO_STORE: Store = Store { cell: CellIndex(0), mask: 0, bits: 0 };

#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    pub next: StateId,
    pub reply: Reply,
    pub store: Store,
    picoseconds: u32,
    /// Counted from 1.
    extras: Option<NonZeroU32>,
}

/// The parts of an outcome that most bus cycles lack.
#[derive(Debug)]
pub(super) struct Extras {
    pub moments: Box<[Arc<TimedMoment>]>,
    pub stores: Box<[Store]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct TimedMoment {
    /// From the start of the transition.
    pub offset: Time,
    pub moment: Moment,
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    /// The outcome depends on this byte.
    Branch {
        cell: CellIndex,
        id: u32,
    },
    Outcome(Transition),
}

#[derive(Debug, Default)]
pub(super) struct Transitions {
    entries: FxHashMap<u64, Entry>,
    extras: Vec<Extras>,
    /// Bus cycles have most of their moments in common, so each is kept once.
    moments: FxHashSet<Arc<TimedMoment>>,
    extra_bytes: usize,
}

#[inline]
fn key(parent: u32, choice: u32) -> u64 {
    u64::from(parent) << 32 | u64::from(choice)
}

impl Transition {
    #[inline]
    pub fn duration(&self) -> Time {
        Time::ps(self.picoseconds.into())
    }
}

impl Transitions {
    #[inline(always)]
    pub fn find(&self, from: StateId, command: Command, cells: &[u8]) -> Option<&Transition> {
        let mut next = key(from.0, command.0);
        loop {
            match self.entries.get(&next)? {
                Entry::Outcome(transition) => return Some(transition),
                Entry::Branch { cell, id } => next = key(*id, cells[cell.0 as usize].into()),
            }
        }
    }

    #[inline]
    pub fn extras(&self, transition: &Transition) -> Option<&Extras> {
        transition.extras.map(|number| &self.extras[number.get() as usize - 1])
    }

    pub fn insert(&mut self, recording: &Recording, next: StateId, reply: Reply) {
        let Ok(picoseconds) = u32::try_from(recording.duration.as_ps()) else { return };
        let mut place = key(recording.from.0, recording.command.0);
        for &(cell, byte) in &recording.reads {
            let fresh = Entry::Branch { cell, id: FIRST_BRANCH + self.entries.len() as u32 };
            let Entry::Branch { cell: known, id } = *self.entries.entry(place).or_insert(fresh)
            else {
                return;
            };
            debug_assert_eq!(known, cell, "equal histories read the same cell next");
            place = key(id, byte.into());
        }
        let (&store, more_stores) = recording.stores.split_first().unwrap_or((&NO_STORE, &[]));
        let mut extras = None;
        if !recording.moments().is_empty() || !more_stores.is_empty() {
            let moments: Box<[_]> =
                recording.moments().iter().map(|moment| self.share(moment)).collect();
            self.extra_bytes +=
                2 * size_of::<Extras>() + size_of_val(&*moments) + size_of_val(more_stores);
            self.extras.push(Extras { moments, stores: more_stores.into() });
            extras = NonZeroU32::new(self.extras.len() as u32);
        }
        self.entries
            .insert(place, Entry::Outcome(Transition { next, reply, store, picoseconds, extras }));
    }

    fn share(&mut self, timed: &TimedMoment) -> Arc<TimedMoment> {
        if let Some(known) = self.moments.get(timed) {
            return known.clone();
        }
        let Moment { edges, reports } = &timed.moment;
        self.extra_bytes += 2 * size_of::<TimedMoment>()
            + size_of_val(edges.as_slice())
            + size_of_val(reports.as_slice());
        let shared = Arc::new(timed.clone());
        self.moments.insert(shared.clone());
        shared
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() > MAX_ENTRIES || self.extra_bytes > MAX_EXTRA_BYTES
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.extras.clear();
        self.moments.clear();
        self.extra_bytes = 0;
    }
}
