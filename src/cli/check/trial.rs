//! Running a board through a workload, to see whether it works and what it reports.

use crate::{
    InputError,
    bench::{Bench, Pause},
    cli::board::Board,
    models::{Frequency, Time, ins8060::RATED_CLOCK},
    netlist::Kind,
    sim::{Moment, Sim},
};
use std::{fmt, ops::ControlFlow};

/// Reads a byte in each 1K of the 64K and writes it back, so that every memory and port on the
/// board or on a card is selected. In the board's own RAM, BASIC is using neither byte.
const EXERCISE: &str = "NEW\n1 A=1008:DO:@A=@A:A=A+1024:UNTIL A=1008:PRINT A*7/3\nRUN\n";
const EXERCISE_ANSWER: &str = "\n 2352 \n";

/// How long the board may print nothing for, at the rated clock.
const BOOT_PATIENCE: Time = Time::secs(3);
const EXERCISE_PATIENCE: Time = Time::secs(30);
const TAPE_PATIENCE: Time = Time::secs(600);
const SLICE: Time = Time::ms(100);

/// What the board is given to do.
#[derive(Clone, Debug)]
pub(super) struct Workload {
    /// Typed in place of the exercise.
    pub tape: Option<Vec<u8>>,
    /// Run to this time, and expect nothing of the firmware.
    pub until: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Gather every report, and the slacks.
    Survey,
    /// Stop at the first report.
    PassOrFail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Ending {
    Finished,
    NoPrompt,
    Hung,
    WrongAnswer,
    /// It was cut short at its first report.
    Reported,
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Finished => "it ran to the end",
            Self::NoPrompt => "it never asked for a key",
            Self::Hung => "it booted, but did not come back to its prompt",
            Self::WrongAnswer => "it booted, but printed the wrong answer",
            Self::Reported => "it broke a timing rule",
        })
    }
}

pub(super) struct Trial {
    bench: Bench,
    pub ending: Ending,
    pub paper: String,
}

impl Trial {
    pub fn sim(&self) -> &Sim {
        self.bench.sim()
    }

    pub fn passed(&self) -> bool {
        self.ending == Ending::Finished && self.sim().reports().is_empty()
    }
}

/// The crystal that the board runs on, if it has one.
pub(super) fn clock(board: &Board) -> Option<Frequency> {
    let fitted = board.netlist.components().find_map(|(_, component)| match component.kind {
        Kind::Crystal { frequency } => Some(frequency),
        _ => None,
    });
    fitted.map(|fitted| board.settings.clock.unwrap_or(fitted))
}

/// The firmware counts cycles to time its bits, so its baud follows the crystal.
pub(super) fn scale_baud(baud: u32, from: Frequency, to: Frequency) -> u32 {
    let scaled = f64::from(baud) * f64::from(to.as_hz()) / f64::from(from.as_hz());
    (scaled.round() as u32).clamp(10, 1_000_000)
}

/// The teletype's speed that suits the firmware: the one given, unless the board sends at another.
pub(super) fn fitting_baud(board: &Board) -> Result<u32, InputError> {
    let mut bench = board.bench()?;
    let _ = bench.converse("", at_speed(board, BOOT_PATIENCE));
    let scaled = scale_baud(board.baud, RATED_CLOCK, clock(board).unwrap_or(RATED_CLOCK));
    Ok(match bench.better_baud() {
        None => board.baud,
        // The measurement is rounded to a standard speed, so this is nearer if they agree.
        Some(measured) if measured.abs_diff(scaled) <= scaled / 20 => scaled,
        Some(measured) => measured.clamp(10, 1_000_000),
    })
}

/// A time at the rated clock, stretched for a slower one.
fn at_speed(board: &Board, time: Time) -> Time {
    time * RATED_CLOCK.as_hz().div_ceil(clock(board).unwrap_or(RATED_CLOCK).as_hz()).into()
}

impl Workload {
    pub fn run(&self, board: &Board, purpose: Purpose) -> Result<Trial, InputError> {
        let mut bench = board.bench()?;
        let exercise = if self.until.is_some() { "" } else { EXERCISE };
        bench.type_keys(self.tape.as_deref().unwrap_or(exercise.as_bytes()));
        if purpose == Purpose::Survey {
            bench.sim_mut().measure_slack();
        }
        let mut watch = |_, moment: &Moment| {
            let stop = purpose == Purpose::PassOrFail && !moment.reports.is_empty();
            if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let patience = if self.tape.is_some() { TAPE_PATIENCE } else { EXERCISE_PATIENCE };
        let (all_keys, mut last_key) = (bench.keys_queued(), Time::ZERO);
        let ending = loop {
            let keys = bench.keys_queued();
            let deadline = (bench.sim().now() + SLICE).min(self.until.unwrap_or(Time::MAX));
            let pause = bench.run_until(deadline, &mut watch);
            let now = bench.sim().now();
            if bench.keys_queued() < keys {
                last_key = now;
            }
            let booted = bench.keys_queued() < all_keys;
            let patience = at_speed(board, if booted { patience } else { BOOT_PATIENCE });
            match (pause, self.until) {
                (Pause::Stopped, _) => break Ending::Reported,
                (_, Some(until)) if now >= until => break Ending::Finished,
                (Pause::WantsKey, None) => break Ending::Finished,
                (_, None) if now > last_key + patience => {
                    break if booted { Ending::Hung } else { Ending::NoPrompt };
                }
                _ => {}
            }
        };
        let printed = bench.take_paper().into_iter().filter(|&byte| byte != b'\r');
        let paper: String = printed.map(char::from).collect();
        let is_exercise = self.tape.is_none() && self.until.is_none();
        let is_wrong =
            is_exercise && ending == Ending::Finished && !paper.contains(EXERCISE_ANSWER);
        Ok(Trial { bench, ending: if is_wrong { Ending::WrongAnswer } else { ending }, paper })
    }
}
