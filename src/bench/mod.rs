//! What is plugged into the board: ROMs, the teletype, stimuli, probes and meters.

mod keyboard;
mod led;
mod meter;
mod printer;
mod rom;
mod stimulus;
mod teletype;
mod trace;

pub use led::{Led, LedTest};
pub(crate) use meter::PulseMeter;
pub use rom::Rom;
pub(crate) use rom::board_roms;
pub(crate) use stimulus::{Stimulus, parse_setting};
pub use teletype::{Bench, Pause, RunError};
pub use trace::{Pulse, Trace};

/// The teletype's three wires at the edge connector.
pub(crate) const PRINTER_PIN: &str = "EC-8";
pub(crate) const KEYBOARD_PIN: &str = "EC-10";
pub(crate) const RELAY_PIN: &str = "EC-12";
