//! Recording nets: triggers, dumps, GTKWave views and scope pictures.

mod bus;
mod dump;
mod gtkw;
mod recorder;
mod rows;
mod signals;
mod trigger;
mod vcd;
mod waveform;

pub(crate) use bus::{BusCycle, BusDecoder, BusEvent};
pub(crate) use dump::{Dump, save_vcd};
pub(crate) use recorder::VcdRecorder;
pub(crate) use signals::select_signals;
pub(crate) use trigger::{Matcher, Trigger};
pub(crate) use waveform::Waveform;

use crate::models::{Level, Time};
use std::io;

/// The one scope of a dump, and the program that it says wrote it.
const SCOPE: &str = "board";
const WRITER: &str = "nibbler";

/// Takes the history of some nets, which it knows by their places in a list.
pub(crate) trait Sink {
    fn begin(&mut self, at: Time, levels: &[Level]) -> io::Result<()>;
    fn change(&mut self, at: Time, signal: usize, level: Level) -> io::Result<()>;
}
