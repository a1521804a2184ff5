//! Keeps the board's clock in step with ours.

use super::Speed;
use crate::models::Time;
use std::time::{Duration, Instant};

/// The longest that input waits to be noticed, and about how long one slice of the run takes.
pub(super) const TICK: Duration = Duration::from_millis(10);
/// A board that falls further behind than this does not rush to catch up.
const MOST_OWED: Duration = Duration::from_millis(250);
/// An idle board rests this many times as long as it works, even if it then loses time.
const IDLE_REST: u32 = 30;
const SHORTEST_SLICE: Time = Time::us(100);
const LONGEST_SLICE: Time = Time::ms(500);

pub(super) struct Pacer {
    speed: Speed,
    /// When the board's clock should have read this.
    mark: (Instant, Time),
    slice: Time,
}

impl Pacer {
    pub fn new() -> Self {
        Self { speed: Speed::MAX, mark: (Instant::now(), Time::ZERO), slice: Time::ms(1) }
    }

    /// How far to run from `now`.
    pub fn target(&mut self, now: Time, speed: Speed) -> Time {
        if std::mem::replace(&mut self.speed, speed) != speed {
            self.mark = (Instant::now(), now);
        }
        if speed == Speed::MAX {
            return now + self.slice;
        }
        if self.due() > now + self.speed.span(MOST_OWED) {
            self.mark = (Instant::now(), now + self.speed.span(MOST_OWED));
        }
        self.due().clamp(now, now + self.slice)
    }

    /// Learns from a run that covered `span` in `work`, and says how long to rest after it.
    pub fn rest(&mut self, now: Time, span: Time, work: Duration, idle: bool) -> Duration {
        if work > if idle { TICK / 4 } else { TICK * 2 } {
            self.slice = (span / 2).clamp(SHORTEST_SLICE, self.slice);
        } else if span == self.slice && work < if idle { TICK / 8 } else { TICK } {
            self.slice = (self.slice * 2).min(LONGEST_SLICE);
        }
        if idle {
            (work * IDLE_REST).clamp(TICK * 2, TICK * 10)
        } else if self.speed != Speed::MAX && self.due() < now + self.speed.span(TICK) {
            TICK
        } else {
            Duration::ZERO
        }
    }

    fn due(&self) -> Time {
        self.mark.1 + self.speed.span(self.mark.0.elapsed())
    }
}
