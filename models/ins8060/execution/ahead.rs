//! Lets the core run on by itself for as long as the replies to its commands are known.

use super::{Command, Core, Reply, Stage};

/// Stands in for the bus unit and the board. Each method gives the last reply, or else does nothing.
pub(crate) trait Bus {
    fn carry_out(&mut self, command: Command) -> Option<Reply>;

    /// That many idle microcycles, if they are all alike.
    fn rest(&mut self, microcycles: u32) -> Option<Reply>;

    /// One idle microcycle, and as many more as it can [skip](Core::skip_idle).
    fn rest_awhile(&mut self, core: &mut Core) -> Option<Reply>;
}

impl Core {
    /// [Resumes](Self::resume) with `reply`, and with each of the bus's after it. Returns the
    /// first command that the bus cannot carry out, and leaves the last reply in `reply`.
    #[inline(always)]
    pub fn run_ahead(&mut self, reply: &mut Reply, bus: &mut impl Bus) -> Command {
        loop {
            let is_ready = self.idle == 0 && !reply.has(Reply::RESET | Reply::STALLED);
            let command = if self.stage == Stage::Boundary && is_ready {
                match self.run_instructions(reply, bus) {
                    Ok(()) => continue,
                    Err(Command::IDLE) => Command::IDLE,
                    Err(unknown) => return unknown,
                }
            } else {
                self.resume(*reply)
            };
            let rested = if command == Command::IDLE { bus.rest_awhile(self) } else { None };
            let Some(next) = rested.or_else(|| bus.carry_out(command)) else { return command };
            *reply = next;
        }
    }

    /// A loop of turns would do the same. Spelt out, each stage is compiled apart, with no jump on
    /// the stage for the host to mispredict.
    #[inline(always)]
    fn run_instructions(&mut self, reply: &mut Reply, bus: &mut impl Bus) -> Result<(), Command> {
        while self.stage == Stage::Boundary {
            self.take_turn(reply, bus)?;
            self.take_turn_at(Stage::TakeOpcode, reply, bus)?;
            if self.stage == Stage::FetchOperand {
                self.take_turn(reply, bus)?;
                self.take_turn_at(Stage::TakeOperand, reply, bus)?;
                if self.stage == Stage::Access {
                    self.take_turn(reply, bus)?;
                    self.take_turn_at(Stage::TakeData, reply, bus)?;
                    self.take_turn_at(Stage::WriteBack, reply, bus)?;
                    self.take_turn_at(Stage::Finish, reply, bus)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take_turn_at(
        &mut self,
        stage: Stage,
        reply: &mut Reply,
        bus: &mut impl Bus,
    ) -> Result<(), Command> {
        if self.stage == stage { self.take_turn(reply, bus) } else { Ok(()) }
    }

    /// One command, or all the idle microcycles before the next. It fails with a command that is
    /// still to be done: one that the bus does not know, or idling that must go step by step.
    #[inline(always)]
    fn take_turn(&mut self, reply: &mut Reply, bus: &mut impl Bus) -> Result<(), Command> {
        let command = self.proceed(*reply);
        *reply = match command {
            Command::IDLE => bus.rest(self.idle + 1).ok_or(command)?,
            _ => bus.carry_out(command).ok_or(command)?,
        };
        if reply.has(Reply::RESET | Reply::STALLED) {
            return Err(self.resume(*reply));
        }
        self.idle = 0;
        Ok(())
    }
}
