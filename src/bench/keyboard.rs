//! The teletype's sending side: keyboard and tape reader in one.

use crate::models::Time;
use std::collections::VecDeque;

/// A start bit, eight data bits and two stop bits.
const FRAME_BITS: u64 = 11;
/// How long a real reader takes to answer its relay. NIBL closes the relay while it is still
/// sending its prompt's stop bits, so a quicker answer would garble the echo.
const READER_LAG_BITS: u64 = 2;

#[derive(Clone, Copy, Debug)]
enum Sending {
    Nothing,
    Key { started: Time, key: u8 },
    Break { until: Time },
}

#[derive(Clone, Debug)]
pub(super) struct Keyboard {
    bit: Time,
    pub keys: VecDeque<u8>,
    sending: Sending,
    /// Since when the relay has been asking for a key.
    asked: Option<Time>,
}

impl Keyboard {
    pub fn new(bit: Time) -> Self {
        Self { bit, keys: VecDeque::new(), sending: Sending::Nothing, asked: None }
    }

    /// Returns when the keyboard may next act because of this.
    pub fn relay(&mut self, now: Time, closed: bool) -> Option<Time> {
        self.asked = closed.then(|| self.asked.unwrap_or(now));
        // The firmware has noticed: holding on would only type NULs at it.
        if closed && matches!(self.sending, Sending::Break { .. }) {
            self.sending = Sending::Nothing;
            return Some(now);
        }
        self.ready_at()
    }

    /// Holds the line at space until `until`, or until the firmware asks for a key.
    pub fn press_break(&mut self, until: Time) {
        self.sending = Sending::Break { until };
    }

    /// From when a key may be sent, if the relay is asking and nothing is being sent.
    pub fn ready_at(&self) -> Option<Time> {
        let asked = self.asked.filter(|_| matches!(self.sending, Sending::Nothing))?;
        Some(asked + self.bit * READER_LAG_BITS)
    }

    /// Whether the line is marking at `now`, and when that may next change.
    pub fn advance(&mut self, now: Time) -> (bool, Option<Time>) {
        loop {
            match self.sending {
                Sending::Key { started, key } => {
                    let bit = (now - started).as_ps() / self.bit.as_ps();
                    if bit < FRAME_BITS {
                        let frame = 0b11 << 9 | u16::from(key) << 1;
                        return (frame >> bit & 1 != 0, Some(started + self.bit * (bit + 1)));
                    }
                    self.sending = Sending::Nothing;
                }
                Sending::Break { until } if now < until => return (false, Some(until)),
                Sending::Break { .. } => self.sending = Sending::Nothing,
                Sending::Nothing => {
                    let ready = self.ready_at();
                    match ready.filter(|&ready| ready <= now).and_then(|_| self.keys.pop_front()) {
                        Some(key) => self.sending = Sending::Key { started: now, key },
                        None => return (true, ready.filter(|&ready| ready > now)),
                    }
                }
            }
        }
    }
}
