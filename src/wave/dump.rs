//! A dump on disk, with its GTKWave view beside it.

use super::{
    Sink, Waveform,
    gtkw::{self, Framing},
    rows::dump_names,
    vcd::VcdWriter,
};
use crate::{
    InputError,
    files::{OutputFile, write_whole},
    models::Time,
    netlist::{NetId, Netlist},
};
use std::{
    io,
    path::{Path, PathBuf},
};

/// Writes `path`, and beside it a `.gtkw` that shows all of it, with a marker if one is given.
pub(crate) fn save_vcd(
    path: &Path,
    netlist: &Netlist,
    waveform: &Waveform,
    marker: Option<Time>,
) -> Result<(), InputError> {
    let mut dump = Dump::create(path, netlist, &waveform.nets)?;
    waveform.play(dump.sink()).map_err(|cause| cannot_write(path, &cause))?;
    dump.finish(waveform.end)?;
    let framing =
        Framing { shown: waveform.start..waveform.end, markers: marker.into_iter().collect() };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    write_whole(&path.with_extension("gtkw"), gtkw::view(&name, netlist, &waveform.nets, &framing))
}

pub(crate) struct Dump {
    path: PathBuf,
    writer: VcdWriter<OutputFile>,
}

impl Dump {
    pub fn create(path: &Path, netlist: &Netlist, nets: &[NetId]) -> Result<Self, InputError> {
        let writer = VcdWriter::new(OutputFile::create(path)?, &dump_names(netlist, nets));
        Ok(Self {
            path: path.to_owned(),
            writer: writer.map_err(|cause| cannot_write(path, &cause))?,
        })
    }

    pub fn sink(&mut self) -> &mut dyn Sink {
        &mut self.writer
    }

    pub fn finish(self, end: Time) -> Result<(), InputError> {
        self.writer.finish(end).map_err(|cause| cannot_write(&self.path, &cause))?.finish()
    }
}

fn cannot_write(path: &Path, cause: &io::Error) -> InputError {
    InputError::new(format!("cannot write it: {}", cause.kind())).in_file(path.display())
}
