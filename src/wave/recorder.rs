//! Streams nets into a value change dump.
//!
//! Debian's sigrok silently loses data unless the dump has only scalar wires, each with its
//! own identifier, has no comments in its body, and ends with a timestamp.

use crate::{
    models::{Level, Time},
    netlist::NetId,
    sim::{Moment, Observer, Sim},
};
use std::{
    io::{self, Write},
    ops::ControlFlow,
};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, Writer};

struct Signal {
    code: IdCode,
    level: Level,
}

pub(crate) struct VcdRecorder<W: Write> {
    out: W,
    /// By net.
    signals: Vec<Option<Signal>>,
    from: Time,
    /// The last timestamp written, in nanoseconds.
    written: Option<u64>,
    failure: Option<io::Error>,
}

impl<W: Write> VcdRecorder<W> {
    /// Watches `nets`, and will record them from `from`.
    pub fn attach(sim: &mut Sim, nets: &[NetId], from: Time, mut out: W) -> io::Result<Self> {
        sim.watch(nets.iter().copied());
        let netlist = sim.netlist();
        let mut writer = Writer::new(&mut out);
        writer.version(concat!("nibbler ", env!("CARGO_PKG_VERSION")))?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("board")?;
        let mut signals: Vec<_> = netlist.nets().map(|_| None).collect();
        for &net in nets {
            let name =
                netlist.net_name(net).replace(|c: char| !c.is_ascii_graphic() || c == '$', "_");
            signals[net.index()] =
                Some(Signal { code: writer.add_wire(1, &name)?, level: sim.level(net) });
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self { out, signals, from: from.max(sim.now()), written: None, failure: None })
    }

    /// Ends the dump at `now`, and reports any write that failed on the way.
    pub fn finish(mut self, now: Time) -> io::Result<W> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        self.from = self.from.min(now);
        let last = self.begin()?;
        Writer::new(&mut self.out).timestamp(now.as_ns().max(last + 1))?;
        Ok(self.out)
    }

    /// Writes the starting levels if that is still to do, and returns the last timestamp.
    fn begin(&mut self) -> io::Result<u64> {
        if let Some(written) = self.written {
            return Ok(written);
        }
        Writer::new(&mut self.out).timestamp(self.from.as_ns())?;
        Writer::new(&mut self.out).begin(SimulationCommand::Dumpvars)?;
        for signal in self.signals.iter().flatten() {
            Writer::new(&mut self.out).change_scalar(signal.code, value(signal.level))?;
        }
        Writer::new(&mut self.out).end()?;
        Ok(*self.written.insert(self.from.as_ns()))
    }

    fn record(&mut self, now: Time, moment: &Moment) -> io::Result<()> {
        let mut written = if now > self.from { Some(self.begin()?) } else { None };
        for edge in &moment.edges {
            let Some(Some(signal)) = self.signals.get_mut(edge.net.index()) else { continue };
            if std::mem::replace(&mut signal.level, edge.level) == edge.level {
                continue;
            }
            if let Some(last) = &mut written {
                if std::mem::replace(last, now.as_ns()) != now.as_ns() {
                    Writer::new(&mut self.out).timestamp(now.as_ns())?;
                }
                Writer::new(&mut self.out).change_scalar(signal.code, value(edge.level))?;
            }
        }
        self.written = written.or(self.written);
        Ok(())
    }
}

/// Stops the run if the dump cannot be written.
impl<W: Write> Observer for VcdRecorder<W> {
    fn observe(&mut self, now: Time, moment: &Moment) -> ControlFlow<()> {
        if self.failure.is_none() {
            self.failure = self.record(now, moment).err();
        }
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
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
