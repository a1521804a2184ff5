//! The teletype's receiving side: it samples its line in the middle of each bit.

use super::entry::Prompt;
use crate::models::Time;

/// The start bit is bit 0, and the first stop bit is bit 9.
const STOP_BIT: u64 = 9;
/// Bit 7 of the data is ignored, so a character is known by this one.
const LAST_PRINTING_BIT: u64 = 7;
/// Enough pulses to judge the sender's speed by: about three characters.
const PULSES_TO_JUDGE: usize = 12;
/// Past this error in speed, the last bits of a character are sampled in the wrong place.
const SPEED_TOLERANCE: f64 = 0.05;
const STANDARD_BAUDS: [u32; 13] =
    [50, 55, 75, 110, 150, 220, 300, 600, 1200, 2400, 4800, 9600, 19_200];

#[derive(Clone, Copy, Debug)]
struct Frame {
    started: Time,
    next_bit: u64,
    data: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Printer {
    bit: Time,
    marking: bool,
    last_edge: Option<Time>,
    frame: Option<Frame>,
    /// The line's first pulses, of either level.
    pulses: Vec<Time>,
    /// The last two characters other than NUL, and when the second became known.
    tail: ([u8; 2], Time),
    has_prompted: bool,
    /// Seven-bit characters not yet collected.
    pub paper: Vec<u8>,
}

impl Printer {
    pub fn new(bit: Time, marking: bool) -> Self {
        Self {
            bit,
            marking,
            last_edge: None,
            frame: None,
            pulses: Vec::new(),
            tail: (*b"\n\n", Time::ZERO),
            has_prompted: false,
            paper: Vec::new(),
        }
    }

    pub fn line(&mut self, now: Time, marking: bool) {
        if marking == self.marking {
            return;
        }
        self.advance(now - Time::ps(1));
        self.marking = marking;
        if let Some(last) =
            self.last_edge.replace(now).filter(|_| self.pulses.len() < PULSES_TO_JUDGE)
        {
            self.pulses.push(now - last);
        }
        if !marking && self.frame.is_none() {
            self.frame = Some(Frame { started: now, next_bit: 0, data: 0 });
        }
    }

    /// Takes the samples due up to `now`.
    pub fn advance(&mut self, now: Time) {
        while let Some(frame) = &mut self.frame {
            let sampled = frame.started + self.bit * frame.next_bit + self.bit / 2;
            if sampled > now {
                return;
            }
            match frame.next_bit {
                0 if self.marking => self.frame = None,
                STOP_BIT => {
                    self.paper.push(frame.data & 0x7F);
                    self.frame = None;
                }
                _ => {
                    frame.data = frame.data >> 1 | u8::from(self.marking) << 7;
                    let is_known = frame.next_bit == LAST_PRINTING_BIT;
                    frame.next_bit += 1;
                    if is_known && frame.data != 0 {
                        self.tail = ([self.tail.0[1], frame.data >> 1], sampled);
                        self.has_prompted |= self.prompt_since(sampled) == Some(Prompt::Command);
                    }
                }
            }
        }
    }

    /// When the character now arriving will have been printed.
    pub fn busy_until(&self) -> Option<Time> {
        self.frame.map(|frame| frame.started + self.bit * STOP_BIT + self.bit / 2)
    }

    /// When the character now arriving will be known, if it is not yet.
    pub fn known_at(&self) -> Option<Time> {
        let frame = self.frame.filter(|frame| frame.next_bit <= LAST_PRINTING_BIT)?;
        Some(frame.started + self.bit * LAST_PRINTING_BIT + self.bit / 2)
    }

    /// The prompt that the paper ends with, if it was printed no earlier than `time`.
    pub fn prompt_since(&self, time: Time) -> Option<Prompt> {
        match &self.tail.0 {
            _ if self.tail.1 < time => None,
            [b'\n' | b'\r', b'>'] => Some(Prompt::Command),
            b"? " => Some(Prompt::Reply),
            _ => None,
        }
    }

    /// Whether BASIC's `>` has ever been printed.
    pub fn has_prompted(&self) -> bool {
        self.has_prompted
    }

    pub fn last_edge(&self) -> Option<Time> {
        self.last_edge
    }

    /// The speed that the line is really running at, if that is too far from the printer's.
    pub fn better_baud(&self) -> Option<u32> {
        let seconds = || self.pulses.iter().map(|pulse| pulse.as_secs_f64());
        let shortest =
            seconds().reduce(f64::min).filter(|_| self.pulses.len() == PULSES_TO_JUDGE)?;
        // Pulses that are no whole number of bits hold a pause between characters.
        let in_bits = seconds().map(|width| (width, (width / shortest).round()));
        let whole: Vec<_> = in_bits
            .filter(|&(width, bits)| bits < 7.0 && (width / bits / shortest - 1.0).abs() < 0.1)
            .collect();
        let baud = whole.iter().map(|pulse| pulse.1).sum::<f64>()
            / whole.iter().map(|pulse| pulse.0).sum::<f64>();
        let error = |other: f64| (baud / other - 1.0).abs();
        if whole.len() < PULSES_TO_JUDGE / 2
            || error(1.0 / self.bit.as_secs_f64()) <= SPEED_TOLERANCE
        {
            return None;
        }
        let standard = STANDARD_BAUDS.into_iter().find(|&standard| error(standard.into()) < 0.03);
        Some(standard.unwrap_or(baud.round() as u32))
    }
}
