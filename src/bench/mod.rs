//! What is plugged into the board: ROMs, the teletype, stimuli, probes and meters.

mod entry;
mod keyboard;
mod led;
mod meter;
mod operator;
mod postmortem;
mod printer;
mod punch;
mod rom;
mod stimulus;
mod tape;
mod teletype;
mod trace;
mod typeahead;
mod watchdog;

pub(crate) use entry::{ends_line, key_for};
pub(crate) use keyboard::Handshake;
pub use led::{Led, LedTest};
pub(crate) use meter::PulseMeter;
pub(crate) use operator::{Operator, Stroke};
pub(crate) use punch::{first_unreadable, list_program};
pub use rom::Rom;
pub(crate) use rom::board_roms;
pub(crate) use stimulus::{Stimulus, parse_setting};
pub(crate) use tape::{TapeLine, is_plain_text, read_tape, tape_keys, tape_text};
pub use teletype::{Bench, Pause, RunError};
pub use trace::{Pulse, Trace};
pub(crate) use watchdog::{Patience, Symptom, Trouble, Watchdog};

/// The teletype's three wires at the edge connector.
pub(crate) const PRINTER_PIN: &str = "EC-8";
pub(crate) const KEYBOARD_PIN: &str = "EC-10";
pub(crate) const RELAY_PIN: &str = "EC-12";
