//! The fast loop. It leaves the fabric alone, and stands a state and a time in for it.

use super::{Replay, states::StateId, transitions::Extras};
use crate::{
    models::{
        Time,
        ins8060::{Bus, Command, Core, Reply},
    },
    sim::machine::{Audience, Machine},
};

/// Where replaying had to give way to simulation, with the core's next command issued.
pub(super) struct Resume {
    pub state: StateId,
    pub now: Time,
    /// The observer has been told of everything up to this time, and stops there.
    pub stop: Option<Time>,
}

struct Skimmer<'a, 'b> {
    replay: &'a Replay,
    audience: &'a mut Audience<'b>,
    cells: &'a mut [u8],
    state: StateId,
    deadline: Time,
    picoseconds_left: u64,
    stop: Option<Time>,
}

/// Gives the core the machine's last reply, and goes on for as long as every outcome is known.
#[inline(never)]
pub(super) fn skim(
    replay: &Replay,
    machine: &mut Machine,
    state: StateId,
    deadline: Time,
    audience: &mut Audience,
) -> Resume {
    let (mut core, mut reply) = (machine.core.clone(), machine.reply);
    let picoseconds_left = (deadline - machine.fabric.now).as_ps();
    let cells = &mut machine.cells;
    let mut skimmer =
        Skimmer { replay, audience, cells, state, deadline, picoseconds_left, stop: None };
    machine.fabric.command = core.run_ahead(&mut reply, &mut skimmer);
    (machine.core, machine.reply) = (core, reply);
    Resume { state: skimmer.state, now: skimmer.now(), stop: skimmer.stop }
}

impl Skimmer<'_, '_> {
    #[inline(always)]
    fn now(&self) -> Time {
        self.deadline - Time::ps(self.picoseconds_left)
    }
}

impl Bus for Skimmer<'_, '_> {
    #[inline(always)]
    fn rest(&mut self, microcycles: u32) -> Option<Reply> {
        let rest = self.replay.states.rest(self.state)?;
        let span = u64::from(microcycles) * u64::from(rest.picoseconds.get());
        self.picoseconds_left = self.picoseconds_left.checked_sub(span)?;
        Some(rest.reply)
    }

    #[inline(always)]
    fn rest_awhile(&mut self, core: &mut Core) -> Option<Reply> {
        let rest = self.replay.states.rest(self.state)?;
        let each = u64::from(rest.picoseconds.get());
        let left = self.picoseconds_left.checked_sub(each)?;
        self.picoseconds_left = left - each * core.skip_idle(rest.reply, left / each);
        Some(rest.reply)
    }

    #[inline(always)]
    fn carry_out(&mut self, command: Command) -> Option<Reply> {
        let transition = self.replay.transitions.find(self.state, command, self.cells)?;
        let left = self.picoseconds_left.checked_sub(transition.picoseconds.into())?;
        if let Some(extras) = self.replay.transitions.extras(transition) {
            self.stop = play(extras, self.now(), self.audience, self.cells);
            if self.stop.is_some() {
                return None;
            }
        }
        if transition.store.mask != 0 {
            transition.store.apply(self.cells);
        }
        (self.state, self.picoseconds_left) = (transition.next, left);
        Some(transition.reply)
    }
}

/// Returns the time at which the observer stopped the run, if it did.
#[inline(never)]
fn play(extras: &Extras, start: Time, audience: &mut Audience, cells: &mut [u8]) -> Option<Time> {
    let Extras { passage, stores } = extras;
    if audience.observer.absorbs(start, passage) {
        passage.reports.iter().for_each(|folded| audience.log.add_folded(start, folded));
    } else if let Some((stop, _)) =
        passage.moments(start).find(|&(at, moment)| audience.tell(at, moment).is_break())
    {
        return Some(stop);
    }
    stores.iter().for_each(|store| store.apply(cells));
    None
}
