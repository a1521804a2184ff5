//! The search for the fastest crystal that a board works with.

use super::trial::{Ending, Purpose, Trial, Workload, scale_baud};
use crate::{InputError, cli::board::Board, models::Frequency};

const RESOLUTION_HZ: u32 = 10_000;
/// In steps of the resolution. Below 500 kHz the teletype cannot be slowed to match.
const SLOWEST: u32 = 50;
const FASTEST: u32 = 5_000;

pub(super) struct MaxClock {
    /// `None` if no crystal passes.
    pub fastest: Option<Frequency>,
    /// The slowest crystal that was found to fail, and how. `None` if all pass.
    pub limit: Option<(Frequency, Trial)>,
}

/// Steps a tenth at a time from `clock` until the outcome changes, then bisects. Small steps
/// find the first failure, even on a board that works again at some faster clock.
pub(super) fn search(
    board: &Board,
    clock: Frequency,
    workload: &Workload,
) -> Result<MaxClock, InputError> {
    let frequency = |steps| Frequency::hz(steps * RESOLUTION_HZ);
    let (mut passing, mut failing) = (None::<(u32, Trial)>, None::<(u32, Trial)>);
    let mut steps = (clock.as_hz() / RESOLUTION_HZ).clamp(SLOWEST, FASTEST);
    loop {
        let mut faster = board.clone();
        faster.settings.clock = Some(frequency(steps));
        faster.baud = scale_baud(board.baud, clock, frequency(steps));
        let mut trial = workload.run(&faster, Purpose::PassOrFail)?;
        // A run for a fixed time gets further on a faster crystal, so its paper may differ.
        let differs = passing.as_ref().is_some_and(|(_, good)| good.paper != trial.paper);
        if trial.passed() && differs && workload.until.is_none() {
            trial.ending = Ending::WrongAnswer;
        }
        let bound = if trial.passed() { &mut passing } else { &mut failing };
        *bound = Some((steps, trial));
        steps = match (&passing, &failing) {
            (Some((good, _)), Some((bad, _))) if bad - good > 1 => good.midpoint(*bad),
            (Some(_), None) if steps < FASTEST => (steps + steps / 10).min(FASTEST),
            (None, Some(_)) if steps > SLOWEST => (steps - steps / 10).max(SLOWEST),
            _ => break,
        };
    }
    Ok(MaxClock {
        fastest: passing.map(|(steps, _)| frequency(steps)),
        limit: failing.map(|(steps, trial)| (frequency(steps), trial)),
    })
}
