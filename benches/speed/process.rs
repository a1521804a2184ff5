//! What a process costs.

use anyhow::{Context, Result, ensure};
use std::{process::Command, time::Instant};
use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub processor_seconds: f64,
    /// At its peak, resident.
    pub megabytes: f64,
}

pub fn measure(command: &mut Command) -> Result<Cost> {
    let started = Instant::now();
    let ended = command.spawn().with_context(|| format!("{command:?}"))?.wait4()?;
    ensure!(ended.status.success(), "{command:?} failed");
    Ok(Cost {
        seconds: started.elapsed().as_secs_f64(),
        processor_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
        megabytes: ended.rusage.maxrss as f64 / 1e6,
    })
}

/// The median of at least one run.
pub fn middle<T>(mut runs: Vec<T>, key: impl Fn(&T) -> f64) -> T {
    runs.sort_by(|one, other| key(one).total_cmp(&key(other)));
    runs.swap_remove(runs.len() / 2)
}
