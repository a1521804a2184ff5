//! Streams nets into GTKWave's compressed format.

use super::{SCOPE, Sink, WRITER};
use crate::models::{Level, Time};
use fst_writer::{
    FstBodyWriter, FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType,
    FstVarDirection, FstVarType, FstWriteError,
};
use std::{
    fs::File,
    io::{self, BufWriter, Seek, SeekFrom, Write},
};

/// How much is gathered in memory before it is compressed into a block.
const BLOCK_BYTES: usize = 4 << 20;

/// Where the header keeps the dump's first time, which the crate always leaves at zero.
const START_TIME_OFFSET: u64 = 9;

pub(super) struct FstWriter<W: Write> {
    out: W,
    /// The header is rewritten last, so the dump grows in a scratch file that can seek.
    scratch: File,
    body: FstBodyWriter<BufWriter<File>>,
    ids: Vec<FstSignalId>,
    start: Time,
    /// The last time written, in nanoseconds.
    written: u64,
}

impl<W: Write> FstWriter<W> {
    pub fn new(out: W, names: &[String]) -> io::Result<Self> {
        let info = FstInfo {
            start_time: 0,
            timescale_exponent: -9,
            version: WRITER.to_owned(),
            date: String::new(),
            file_type: FstFileType::Verilog,
        };
        let scratch = tempfile::tempfile()?;
        let file = BufWriter::new(scratch.try_clone()?);
        let mut header = FstHeaderWriter::new(file, &info).map_err(to_io)?;
        header.scope(SCOPE, "", FstScopeType::Module).map_err(to_io)?;
        let wire = |name| {
            let bit = FstSignalType::bit_vec(1);
            header.var(name, bit, FstVarType::Wire, FstVarDirection::Implicit, None)
        };
        let ids = names.iter().map(wire).collect::<Result<_, _>>().map_err(to_io)?;
        header.up_scope().map_err(to_io)?;
        let body = header.finish().map_err(to_io)?;
        Ok(Self { out, scratch, body, ids, start: Time::ZERO, written: 0 })
    }

    pub fn size(&self) -> u64 {
        self.scratch.metadata().map_or(0, |file| file.len())
    }

    pub fn finish(mut self, end: Time) -> io::Result<W> {
        self.body.time_change(end.as_ns().max(self.written + 1)).map_err(to_io)?;
        self.body.finish().map_err(to_io)?.flush()?;
        self.scratch.seek(SeekFrom::Start(START_TIME_OFFSET))?;
        self.scratch.write_all(&self.start.as_ns().to_be_bytes())?;
        self.scratch.rewind()?;
        io::copy(&mut self.scratch, &mut self.out)?;
        Ok(self.out)
    }
}

impl<W: Write> Sink for FstWriter<W> {
    fn begin(&mut self, at: Time, levels: &[Level]) -> io::Result<()> {
        self.start = at;
        levels.iter().enumerate().try_for_each(|(signal, &level)| self.change(at, signal, level))
    }

    #[inline]
    fn change(&mut self, at: Time, signal: usize, level: Level) -> io::Result<()> {
        if std::mem::replace(&mut self.written, at.as_ns()) != at.as_ns() {
            // A block can end only just before a new time.
            if self.body.size() >= BLOCK_BYTES {
                self.body.flush().map_err(to_io)?;
            }
            self.body.time_change(self.written).map_err(to_io)?;
        }
        let symbol = level.symbol().to_ascii_lowercase() as u8;
        self.body.signal_change(self.ids[signal], &[symbol]).map_err(to_io)
    }
}

fn to_io(error: FstWriteError) -> io::Error {
    match error {
        FstWriteError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}
