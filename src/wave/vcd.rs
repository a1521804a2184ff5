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
    /// By signal and level, the line that sets it. Formatting each afresh halves the speed.
    lines: Vec<[Vec<u8>; 4]>,
    /// The last timestamp written, in nanoseconds.
    written: u64,
}

impl<W: Write> VcdWriter<W> {
    pub fn new(mut out: W, names: &[String]) -> io::Result<Self> {
        let mut writer = Writer::new(&mut out);
        writer.version(WRITER)?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module(SCOPE)?;
        let wire = |name: &String| writer.add_wire(1, name).and_then(lines_of);
        let lines = names.iter().map(wire).collect::<Result<_, _>>()?;
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self { out, lines, written: 0 })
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
        (0..).zip(levels).try_for_each(|(signal, &level)| self.change(at, signal, level))?;
        Writer::new(&mut self.out).end()
    }

    #[inline]
    fn change(&mut self, at: Time, signal: usize, level: Level) -> io::Result<()> {
        if std::mem::replace(&mut self.written, at.as_ns()) != at.as_ns() {
            Writer::new(&mut self.out).timestamp(self.written)?;
        }
        self.out.write_all(&self.lines[signal][level as usize])
    }
}

fn lines_of(code: IdCode) -> io::Result<[Vec<u8>; 4]> {
    let mut lines: [Vec<u8>; 4] = Default::default();
    for level in [Level::Low, Level::High, Level::Floating, Level::Unknown] {
        Writer::new(&mut lines[level as usize]).change_scalar(code, value(level))?;
    }
    Ok(lines)
}

fn value(level: Level) -> Value {
    match level {
        Level::Low => Value::V0,
        Level::High => Value::V1,
        Level::Floating => Value::Z,
        Level::Unknown => Value::X,
    }
}
