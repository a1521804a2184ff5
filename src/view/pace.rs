//! How much of the board's time passes in a second of ours.

use crate::{cli::run::Speed, models::Time};
use std::fmt;

/// What `+` and `-` step through.
const LADDER: [f64; 11] =
    [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0, 100.0, f64::INFINITY];

impl Speed {
    pub(super) fn faster(self) -> Self {
        LADDER.into_iter().find(|&rung| rung > self.0).map_or(self, Self)
    }

    pub(super) fn slower(self) -> Self {
        LADDER.into_iter().rfind(|&rung| rung < self.0).map_or(self, Self)
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            f64::INFINITY => out.write_str("max"),
            1.0 => out.write_str("real time"),
            1.0.. => write!(out, "×{}", self.0),
            slow => write!(out, "{}/s", Time::from_secs_f64(slow)),
        }
    }
}
