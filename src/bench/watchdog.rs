//! Tells a board that has failed or hung from one that is only busy.

use super::{
    Bench, Operator, Rom,
    entry::Prompt,
    operator::StoredLine,
    postmortem::{PROGRAM_SPACE, has_memory_card, is_overfilled, why_stopped},
};
use crate::models::Time;

/// With the stock clock, the time allowed for the first prompt and for storing a line, either of
/// which takes a fraction of this. It is also how often a quiet board is looked at.
const PROMPTLY: Time = Time::secs(5);
/// How long a program may go without asking for a key: on a sound board, and on one that has a
/// fault or has broken a timing rule.
const PATIENCE: Time = Time::secs(7200);
const PATIENCE_IF_SUSPECT: Time = Time::secs(900);
const FIND_THE_FAULT: &str = "`nibbler check` and `nibbler diagnose` look for the cause";
const WAIT_LONGER: &str = "if it needs longer, give --patience TIME, or --for TIME";

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Symptom {
    NoPrompt,
    WrongBaud,
    NoRelay,
    Deaf,
    Stopped,
    OutOfMemory,
    LockedUp,
    OutOfPatience,
    Unsettled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trouble {
    pub symptom: Symptom,
    /// What was seen, and after a newline what to do about it.
    pub message: String,
}

impl Trouble {
    fn new(symptom: Symptom, seen: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self { symptom, message: format!("{}\nhelp: {}", seen.as_ref(), help.as_ref()) }
    }

    /// BASIC has refused a line with AREA ERROR, or has stored it in memory that is not there.
    pub fn out_of_memory(bench: &Bench, operator: &Operator, refused: bool) -> Self {
        let line = operator.last_stored().map_or("the program".to_owned(), describe);
        if has_memory_card(bench.sim().netlist(), true) && refused {
            let help = "a page holds 4K; with --card ram-28k, a program can go on in PAGE 2";
            return Self::new(Symptom::OutOfMemory, format!("{line} does not fit in RAM"), help);
        }
        let (result, other_way) = match refused {
            true => ("", ""),
            false => (
                ", which locks up National's ROM",
                "; the bundled ROM says AREA ERROR instead of locking up",
            ),
        };
        let seen = format!("{line} does not fit in the stock 2K of RAM{result}");
        Self::new(Symptom::OutOfMemory, seen, format!("add memory with --card ram-2k{other_way}"))
    }
}

fn describe(line: &StoredLine) -> String {
    let place = line.place.as_ref().map_or(String::new(), |place| format!(" ({place})"));
    format!("line {}{place}", line.number)
}

/// How long to put up with a board that asks for no key.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Patience {
    /// Someone is there to stop it, or the run has a set end.
    Endless,
    Usual,
    Set(Time),
}

#[derive(Clone, Debug)]
pub(crate) struct Watchdog {
    patience: Patience,
    /// The ROM is a BASIC that we know, with no EPROM to run first.
    must_prompt: bool,
    has_eprom: bool,
    promptly: Time,
    prompted: bool,
    last_asked: Option<Time>,
    next_look: Time,
    /// [`Operator::bytes_stored`] when memory was last looked at.
    bytes_checked: usize,
    overfilled: bool,
    trouble: Option<Trouble>,
}

impl Watchdog {
    pub fn new(bench: &Bench, patience: Patience) -> Self {
        let netlist = bench.sim().netlist();
        let has_eprom = has_memory_card(netlist, false);
        let promptly = PROMPTLY * bench.slowness();
        let mut watchdog = Self {
            patience,
            must_prompt: Rom::fitted(netlist).identify().is_some() && !has_eprom,
            has_eprom,
            promptly,
            prompted: false,
            last_asked: None,
            next_look: Time::ZERO,
            bytes_checked: 0,
            overfilled: false,
            trouble: None,
        };
        watchdog.plan_look(bench);
        watchdog
    }

    /// What is wrong at present.
    pub fn trouble(&self) -> Option<&Trouble> {
        self.trouble.as_ref()
    }

    /// A run that pauses here is judged the same however else it is cut up.
    pub fn next_look(&self) -> Time {
        self.next_look
    }

    /// Call whenever the bench pauses, before giving it more keys.
    pub fn watch(&mut self, bench: &Bench, operator: &Operator) {
        let due = bench.sim().now() >= self.next_look;
        if let Err(unsettled) = bench.sim().check_settled() {
            let message = unsettled.to_string();
            self.trouble = Some(Trouble { symptom: Symptom::Unsettled, message });
        } else if bench.wants_key() {
            self.last_asked = Some(bench.sim().now());
            self.prompted |= bench.prompt().is_some();
            self.trouble = self.judge_waiting(bench, operator);
        } else if due && self.trouble.is_none() {
            self.trouble = self.judge_busy(bench, operator);
        }
        if due {
            self.plan_look(bench);
        }
    }

    fn plan_look(&mut self, bench: &Bench) {
        let interval = match self.patience {
            Patience::Set(limit) => self.promptly.min(limit.max(Time::ms(100))),
            _ => self.promptly,
        };
        self.next_look = bench.sim().now() + interval;
    }

    fn judge_waiting(&mut self, bench: &Bench, operator: &Operator) -> Option<Trouble> {
        let checked = std::mem::replace(&mut self.bytes_checked, operator.bytes_stored());
        if checked != self.bytes_checked && self.bytes_checked > PROGRAM_SPACE.len() {
            self.overfilled = is_overfilled(bench.sim());
        }
        if self.overfilled {
            let first = self.trouble.take();
            return first.or_else(|| Some(Trouble::out_of_memory(bench, operator, false)));
        }
        if !self.prompted && (self.must_prompt || bench.better_baud().is_some()) {
            return Some(self.no_prompt(bench, "the board asks for a key"));
        }
        (self.must_prompt && bench.missed_key()).then(|| {
            let seen = "the board takes no notice of keys: the reader relay (EC-12) stayed \
                        closed while one was sent to EC-10";
            Trouble::new(Symptom::Deaf, seen, FIND_THE_FAULT)
        })
    }

    fn judge_busy(&self, bench: &Bench, operator: &Operator) -> Option<Trouble> {
        let (sim, now) = (bench.sim(), bench.sim().now());
        let busy = now - bench.last_key_ended().max(self.last_asked.unwrap_or_default());
        let quiet = now - bench.last_printed().unwrap_or_default();
        let suspect = !sim.faults().is_empty() || !sim.reports().is_empty() || bench.is_unplugged();
        let (first_limit, limit) = match self.patience {
            Patience::Endless => (self.promptly, Time::MAX),
            Patience::Usual if suspect => (self.promptly, PATIENCE_IF_SUSPECT),
            Patience::Usual => (self.promptly, PATIENCE),
            Patience::Set(limit) => (limit, limit),
        };
        if busy < self.promptly.min(limit) {
            return None;
        }
        if let Some(cause) = why_stopped(bench) {
            return Some(Trouble::new(Symptom::Stopped, cause, FIND_THE_FAULT));
        }
        if let Some(line) = operator.last_stored().filter(|_| busy >= first_limit) {
            if operator.bytes_stored() > PROGRAM_SPACE.len() && !suspect {
                return Some(Trouble::out_of_memory(bench, operator, false));
            }
            let seen = format!("the board locked up while storing {}", describe(line));
            return Some(Trouble::new(Symptom::LockedUp, seen, FIND_THE_FAULT));
        }
        let endless = matches!(self.patience, Patience::Endless);
        if self.last_asked.is_none() && busy >= first_limit && !bench.has_plans() {
            if bench.is_unplugged() {
                let seen = "no key can be sent while EC-10 is tied";
                let help = "give --for TIME, or use `nibbler selftest` for the LED test";
                return (!endless).then(|| Trouble::new(Symptom::Deaf, seen, help));
            }
            if bench.prompt() == Some(Prompt::Command) {
                let seen = "the board has prompted, but has not closed the reader relay (EC-12)";
                let help = "if this ROM never uses the relay, give --no-relay";
                return Some(Trouble::new(Symptom::NoRelay, seen, help));
            }
            if self.must_prompt || !endless && !self.has_eprom && quiet >= first_limit {
                return Some(self.no_prompt(bench, &format!("the board has run for {now:.0}")));
            }
        }
        (busy >= limit).then(|| {
            let doing = match quiet < self.promptly {
                true => "is still printing".to_owned(),
                false => format!("has printed nothing for {quiet:.0}"),
            };
            let seen = format!("the board has asked for no key in {limit}, and {doing}");
            Trouble::new(Symptom::OutOfPatience, seen, WAIT_LONGER)
        })
    }

    fn no_prompt(&self, bench: &Bench, opening: &str) -> Trouble {
        let printed = match bench.last_printed() {
            None => "nothing",
            Some(_) => "no prompt that can be read",
        };
        let seen = format!("no first prompt: {opening} and has printed {printed}");
        match bench.better_baud() {
            Some(baud) => Trouble::new(Symptom::WrongBaud, seen, format!("try --baud {baud}")),
            None if self.must_prompt => Trouble::new(Symptom::NoPrompt, seen, FIND_THE_FAULT),
            None => {
                let help = format!("{WAIT_LONGER}; if the ROM never uses the relay, --no-relay");
                Trouble::new(Symptom::NoPrompt, seen, help)
            }
        }
    }
}
