//! A stretch of some nets' history, held in memory.

use super::Sink;
use crate::{
    models::{Level, Time},
    netlist::NetId,
};
use std::io;

/// A net's level at the start, then each change in order of time.
type Changes = Vec<(Time, Level)>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Waveform {
    pub start: Time,
    pub end: Time,
    pub nets: Vec<NetId>,
    /// Those that get a row of their own, even if their bus has one.
    pub(super) apart: Vec<NetId>,
    /// By place in `nets`.
    changes: Vec<Changes>,
}

impl Waveform {
    /// What the lists hold from `start` to `end`. A net is X until its first entry.
    /// One that is listed twice is kept once, and shown apart from its bus.
    pub fn new<C: IntoIterator<Item = (Time, Level)>>(
        start: Time,
        end: Time,
        lists: impl IntoIterator<Item = (NetId, C)>,
    ) -> Self {
        let clip = |list: C| {
            let mut kept = vec![(start, Level::Unknown)];
            for (at, level) in list.into_iter().take_while(|change| change.0 <= end) {
                if at <= start {
                    kept[0].1 = level;
                } else if kept.last().is_some_and(|last| last.1 != level) {
                    kept.push((at, level));
                }
            }
            kept
        };
        let mut waveform = Self { start, end: end.max(start), ..Self::default() };
        for (net, list) in lists {
            if waveform.nets.contains(&net) {
                waveform.apart.push(net);
            } else {
                waveform.nets.push(net);
                waveform.changes.push(clip(list));
            }
        }
        waveform
    }

    /// Of the net at this place in `nets`.
    pub(super) fn changes(&self, signal: usize) -> &[(Time, Level)] {
        &self.changes[signal]
    }

    /// Tells `sink` the starting levels, then every change in order of time.
    pub(super) fn play(&self, sink: &mut impl Sink) -> io::Result<()> {
        let levels: Vec<_> = self.changes.iter().map(|changes| changes[0].1).collect();
        sink.begin(self.start, &levels)?;
        let mut all = Vec::new();
        for (signal, changes) in self.changes.iter().enumerate() {
            all.extend(changes[1..].iter().map(|&(at, level)| (at, signal, level)));
        }
        all.sort_by_key(|change| change.0);
        all.into_iter().try_for_each(|(at, signal, level)| sink.change(at, signal, level))
    }
}

impl Sink for Waveform {
    fn begin(&mut self, at: Time, levels: &[Level]) -> io::Result<()> {
        (self.start, self.end) = (at, at);
        self.changes = levels.iter().map(|&level| vec![(at, level)]).collect();
        Ok(())
    }

    fn change(&mut self, at: Time, signal: usize, level: Level) -> io::Result<()> {
        self.changes[signal].push((at, level));
        self.end = at;
        Ok(())
    }
}
