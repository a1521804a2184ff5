//! A row's history cut into what can be seen, so that a picture's size is bounded.

use super::axis::Axis;
use crate::{
    models::{Level, Time},
    wave::{Waveform, rows::Row},
};
use std::ops::Range;

/// In pixels. More than `MOST_SLIVERS` stretches in a row that are thinner become one blur.
const THIN: f64 = 2.0;
const MOST_SLIVERS: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stretch {
    pub across: Range<f64>,
    /// Least significant first. `None` where they change too fast to draw.
    pub levels: Option<Vec<Level>>,
}

pub(super) fn of_row(waveform: &Waveform, row: &Row, axis: &Axis) -> Vec<Stretch> {
    let mut lists: Vec<_> = row.signals.iter().map(|&signal| waveform.changes(signal)).collect();
    let mut levels = vec![Level::Unknown; lists.len()];
    let (mut stretches, mut slivers, mut now) = (Vec::<Stretch>::new(), 0, axis.span.start);
    while now < axis.span.end {
        for (list, level) in lists.iter_mut().zip(&mut levels) {
            while let [(at, new), rest @ ..] = *list
                && *at <= now
            {
                (*level, *list) = (*new, rest);
            }
        }
        let next = lists.iter().filter_map(|list| Some(list.first()?.0)).min();
        let next = next.unwrap_or(Time::MAX + Time::secs(1));
        let across = axis.x(now)..axis.x(next);
        slivers = if across.end - across.start < THIN { slivers + 1 } else { 0 };
        if slivers > MOST_SLIVERS {
            let first =
                stretches.len() - if slivers == MOST_SLIVERS + 1 { MOST_SLIVERS } else { 1 };
            stretches[first] =
                Stretch { across: stretches[first].across.start..across.end, levels: None };
            stretches.truncate(first + 1);
        } else {
            stretches.push(Stretch { across, levels: Some(levels.clone()) });
        }
        now = next;
    }
    stretches
}
