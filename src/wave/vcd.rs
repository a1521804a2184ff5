//! Streams nets into a value change dump.
//!
//! Debian's sigrok silently loses data unless the dump has only scalar wires, each with its
//! own identifier, has no comments in its body, and ends with a timestamp.

use super::{SCOPE, Sink, WRITER};
use crate::models::{Level, Time};
use std::io::{self, Write};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, Writer};

pub(super) struct VcdWriter<W: Write> {
    pub out: W,
    codes: Vec<IdCode>,
    /// The last timestamp written, in nanoseconds.
    written: u64,
}

impl<W: Write> VcdWriter<W> {
    pub fn new(mut out: W, names: &[String]) -> io::Result<Self> {
        let mut writer = Writer::new(&mut out);
        writer.version(WRITER)?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module(SCOPE)?;
        let codes = names.iter().map(|name| writer.add_wire(1, name)).collect::<Result<_, _>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self { out, codes, written: 0 })
    }

    pub fn finish(mut self, end: Time) -> io::Result<W> {
        Writer::new(&mut self.out).timestamp(end.as_ns().max(self.written + 1))?;
        Ok(self.out)
    }
}

impl<W: Write> Sink for VcdWriter<W> {
    fn begin(&mut self, at: Time, levels: &[Level]) -> io::Result<()> {
        let mut writer = Writer::new(&mut self.out);
        self.written = at.as_ns();
        writer.timestamp(self.written)?;
        writer.begin(SimulationCommand::Dumpvars)?;
        for (&code, &level) in self.codes.iter().zip(levels) {
            writer.change_scalar(code, value(level))?;
        }
        writer.end()
    }

    #[inline]
    fn change(&mut self, at: Time, signal: usize, level: Level) -> io::Result<()> {
        let mut writer = Writer::new(&mut self.out);
        if std::mem::replace(&mut self.written, at.as_ns()) != at.as_ns() {
            writer.timestamp(self.written)?;
        }
        writer.change_scalar(self.codes[signal], value(level))
    }
}

fn value(level: Level) -> Value {
    match level {
        Level::Low => Value::V0,
        Level::High => Value::V1,
        Level::Floating => Value::Z,
        Level::Unknown => Value::X,
    }
}
