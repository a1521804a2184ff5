//! Tells cheaply that a chip's rules can find nothing now, as is nearly always so.

use crate::models::{
    Logic, Time,
    pins::{Socket, Wire},
    rule::{Limit, Strobe},
};

/// Stands for all of one chip's rules that go by one strobe. Any of them may apply as the strobe
/// starts or ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sentry {
    strobe: Strobe,
    /// One applies for as long as it is on.
    throughout: bool,
    /// One applies for this long afterwards.
    afterwards: Time,
}

impl Sentry {
    /// When slack is being measured, a hold time of any length is of interest.
    pub fn post(socket: &Socket, measuring_slack: bool) -> Vec<Self> {
        let mut sentries = Vec::<Self>::new();
        for rule in socket.part.rules {
            let (throughout, afterwards) = match rule.limit {
                Limit::SetupToSample | Limit::Unmodelled => continue,
                Limit::Width | Limit::SetupToEnd | Limit::Recovery => (false, Time::ZERO),
                Limit::SetupToStart => (true, Time::ZERO),
                Limit::Hold if measuring_slack => (false, Time::MAX),
                Limit::Hold => (false, rule.least(socket.half_period)),
            };
            match sentries.iter_mut().find(|sentry| sentry.strobe == rule.strobe) {
                Some(sentry) => {
                    sentry.throughout |= throughout;
                    sentry.afterwards = sentry.afterwards.max(afterwards);
                }
                None => sentries.push(Self { strobe: rule.strobe, throughout, afterwards }),
            }
        }
        sentries
    }

    #[inline]
    pub fn is_alert(&self, socket: &Socket, wires: &[Wire], now: Time) -> bool {
        let (mut was_on, mut is_on, mut is_recent) = (true, true, false);
        for &pin in self.strobe.pins {
            let wire = &wires[usize::from(socket.wire(pin))];
            let active = self.strobe.is_active(pin, Logic::One);
            was_on &= wire.before == active;
            is_on &= wire.reading == active;
            is_recent |= wire.held(now) < self.afterwards;
        }
        was_on != is_on || if is_on { self.throughout } else { is_recent }
    }
}
