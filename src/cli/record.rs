//! The options that record nets, and the recorders that they attach.

use crate::{
    files::OutputFile,
    models::Time,
    sim::{Moment, Observer, Sim},
    wave::{VcdRecorder, select_signals},
};
use anyhow::{Context, Result, bail};
use std::{
    fs,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Recording")]
pub(crate) struct RecordArgs {
    /// Record nets as a value change dump
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,

    /// The nets, pins or buses to record [default: all but the crystal's]
    #[arg(long, value_name = "GLOB,...", value_delimiter = ',')]
    signals: Vec<String>,

    /// Start recording at this simulated time
    #[arg(long, value_name = "TIME", default_value = "0")]
    from: Time,
}

/// Pass this to every run of the board, then [`finish`](Self::finish) it.
/// It stops a run when it has no more use for it.
pub(crate) struct Recording {
    vcd: Option<(VcdRecorder<OutputFile>, PathBuf)>,
}

impl RecordArgs {
    /// `inputs` are the command's input files, which are never overwritten.
    pub(crate) fn attach(&self, sim: &mut Sim, inputs: &[&Path]) -> Result<Recording> {
        let Some(path) = &self.vcd else { return Ok(Recording { vcd: None }) };
        if fs::canonicalize(path).is_ok_and(|output| {
            inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == output))
        }) {
            bail!("{} is an input, and will not be overwritten", path.display());
        }
        let nets = select_signals(sim, &self.signals)?;
        let recorder = VcdRecorder::attach(sim, &nets, self.from, OutputFile::create(path)?)?;
        Ok(Recording { vcd: Some((recorder, path.clone())) })
    }
}

impl Recording {
    /// A line to show the user, without a prefix. Poll it between runs.
    pub(crate) fn take_warning(&mut self) -> Option<String> {
        None
    }

    pub(crate) fn finish(self, sim: &Sim) -> Result<()> {
        if let Some((recorder, path)) = self.vcd {
            recorder
                .finish(sim.now())
                .with_context(|| format!("cannot write {}", path.display()))?
                .finish()?;
        }
        Ok(())
    }
}

impl Observer for Recording {
    fn observe(&mut self, now: Time, moment: &Moment) -> ControlFlow<()> {
        self.vcd.as_mut().map_or(ControlFlow::Continue(()), |vcd| vcd.0.observe(now, moment))
    }
}
