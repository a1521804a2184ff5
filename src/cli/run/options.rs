//! The options of the teletype and its accessories, which `run` and `view` share.

use crate::{
    InputError,
    bench::{Bench, Handshake},
    cli::board::Board,
    models::Time,
};
use std::{
    path::{Path, PathBuf},
    str::FromStr,
    time::Duration,
};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Console")]
pub(crate) struct ConsoleArgs {
    /// Stop at this simulated time: 130ms, 20s
    #[arg(long = "for", value_name = "TIME")]
    pub until: Option<Time>,

    /// The pace: real time, as fast as possible, or N times real time
    /// [default: real, but max when piped]
    #[arg(long, value_name = "real|max|N")]
    pub speed: Option<Speed>,

    /// Load this text file or punched image first, at full speed (repeatable)
    #[arg(long = "tape", value_name = "FILE")]
    pub tapes: Vec<PathBuf>,

    /// When the run ends, save the BASIC program's listing
    #[arg(long, value_name = "FILE")]
    pub punch: Option<PathBuf>,

    /// Serve the teletype on a pseudo-terminal, with a symbolic link to it if one is named
    #[arg(long, value_name = "LINK", num_args = 0..=1)]
    pub pty: Option<Option<PathBuf>>,

    /// For a ROM that never uses the reader relay: start each line at a prompt, or after the
    /// printer has been silent for TIME
    #[arg(long, value_name = "TIME", num_args = 0..=1, require_equals = true)]
    pub no_relay: Option<Option<Time>>,
}

impl ConsoleArgs {
    /// The board with a teletype that is set up as asked.
    pub(crate) fn bench(&self, board: &Board) -> Result<Bench, InputError> {
        let mut bench = board.bench()?;
        bench.set_handshake(self.no_relay.map_or(Handshake::Relay, Handshake::Printer));
        Ok(bench)
    }

    /// The files that no recording may replace.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        let link = self.pty.iter().flatten();
        self.tapes.iter().chain(&self.punch).chain(link).map(PathBuf::as_path)
    }
}

/// The board's seconds in one of ours. Infinity is as fast as possible.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Speed(pub f64);

impl Speed {
    pub(crate) const REAL: Self = Self(1.0);
    pub(crate) const MAX: Self = Self(f64::INFINITY);

    /// How much of the board's time passes in `wall`.
    pub(crate) fn span(self, wall: Duration) -> Time {
        if self == Self::MAX { Time::MAX } else { Time::from_secs_f64(self.0 * wall.as_secs_f64()) }
    }
}

impl FromStr for Speed {
    type Err = &'static str;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "real" => Ok(Self::REAL),
            "max" => Ok(Self::MAX),
            number => (number.trim_end_matches('x').parse().ok())
                .filter(|factor| (1e-9..=1e9).contains(factor))
                .map(Self)
                .ok_or("give real, max, or a multiple of real time from 1e-9 to 1e9, such as 10"),
        }
    }
}
