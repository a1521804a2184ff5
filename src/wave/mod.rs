//! Recording nets: triggers, dumps, GTKWave views and scope pictures.

mod signals;
mod vcd;

pub(crate) use signals::select_signals;
pub(crate) use vcd::VcdRecorder;
