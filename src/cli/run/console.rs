//! All that stands round the teletype: reader, keyboard, punch, pseudo-terminal and watchdog.
//! It prints nothing and never changes the bench, so that `view` can use it too.

use super::{ConsoleArgs, pty::Pty};
use crate::{
    bench::{
        Bench, Operator, Patience, Stroke, Symptom, TapeLine, Trouble, Watchdog, first_unreadable,
        list_program, read_tape,
    },
    files::{OutputFile, read_bytes, refuse_overwriting},
    models::Time,
};
use anyhow::{Context, Result};
use std::{
    io::Write,
    path::{Path, PathBuf},
};

const NO_ROOM: &[u8] = b"\nAREA ERROR\r";

pub(crate) struct Console {
    operator: Operator,
    watchdog: Watchdog,
    pty: Option<Pty>,
    punch: Option<(OutputFile, PathBuf)>,
    /// The lines of `--tape`, until BASIC has taken the last.
    tape_length: Option<usize>,
    /// A `--tape` that BASIC had no room for.
    cut_short: Option<Trouble>,
    /// How much of [`NO_ROOM`] has just been printed, and whether all of it has been.
    no_room: (usize, bool),
    told_baud: bool,
    told_trouble: Option<Symptom>,
    warnings: Vec<String>,
}

/// What became of `--punch`.
pub(crate) enum Punched {
    NotAsked,
    /// Each holds a line to show.
    Saved(String),
    Empty(String),
    Failed(String),
}

impl Punched {
    /// Tells the user, and returns whether the run can still pass.
    pub(crate) fn report(self, warn: impl FnOnce(String)) -> bool {
        let failed = matches!(self, Self::Failed(_));
        match self {
            Self::NotAsked => {}
            Self::Saved(news) => note!("{news}"),
            Self::Empty(news) => warn(news),
            Self::Failed(news) => note!("error: {news}"),
        }
        !failed
    }
}

impl Console {
    /// Checks the tapes, then opens the punch and the pseudo-terminal. `inputs` are the board's files.
    pub(crate) fn open(
        args: &ConsoleArgs,
        bench: &Bench,
        inputs: &[&Path],
        patience: Patience,
    ) -> Result<Self> {
        let (mut operator, mut warnings) = (Operator::default(), Vec::new());
        for path in &args.tapes {
            let lines = read_tape(&path.display().to_string(), &read_bytes(path)?, 1);
            for line in &lines {
                warnings.extend(line.check()?);
            }
            operator.load(lines);
        }
        let open_punch = |path: &PathBuf| -> Result<_> {
            let tapes = args.tapes.iter().chain(args.pty.iter().flatten()).map(PathBuf::as_path);
            refuse_overwriting(path, &tapes.chain(inputs.iter().copied()).collect::<Vec<_>>())?;
            Ok((OutputFile::create(path)?, path.clone()))
        };
        Ok(Self {
            punch: args.punch.as_ref().map(open_punch).transpose()?,
            pty: args.pty.as_ref().map(|link| Pty::open(link.as_deref())).transpose()?,
            tape_length: Some(operator.lines_left()).filter(|&lines| lines > 0),
            operator,
            watchdog: Watchdog::new(bench, patience),
            cut_short: None,
            no_room: (0, false),
            told_baud: false,
            told_trouble: None,
            warnings,
        })
    }

    /// The pseudo-terminal's device.
    pub(crate) fn device(&self) -> Option<&Path> {
        self.pty.as_ref().map(Pty::device)
    }

    /// Takes typing or a paste, as a terminal sends it: UTF-8, any line end, 7F for Delete and
    /// 03 for Ctrl-C.
    pub(crate) fn type_bytes(&mut self, bytes: &[u8]) {
        self.operator.type_bytes(bytes);
    }

    pub(super) fn load(&mut self, line: TapeLine) {
        self.warnings.extend(line.check().ok().flatten());
        self.operator.load([line]);
    }

    /// Takes what the printer has received.
    pub(crate) fn print(&mut self, paper: &[u8]) {
        if let Some(pty) = &mut self.pty {
            pty.print(paper);
        }
        for byte in paper {
            let (matched, seen) = &mut self.no_room;
            let goes_on = NO_ROOM.get(*matched) == Some(byte);
            *matched = if goes_on { *matched + 1 } else { usize::from(*byte == NO_ROOM[0]) };
            *seen |= *matched == NO_ROOM.len();
        }
    }

    /// Call whenever the bench pauses, and some 50 times a second, after [`print`](Self::print).
    /// Apply what it returns before the bench runs on. Only piped input can make it fail.
    pub(crate) fn serve(&mut self, bench: &Bench) -> Result<Option<Stroke>> {
        if let Some(pty) = &mut self.pty {
            let typed = pty.exchange(!self.operator.is_full());
            self.operator.type_bytes(&typed);
        }
        self.watch(bench);
        if bench.keys_queued() == 0 && self.operator.lines_left() == 0 && bench.wants_key() {
            self.tape_length = None;
        }
        Ok(self.operator.next_stroke(bench)?)
    }

    fn watch(&mut self, bench: &Bench) {
        self.watchdog.watch(bench, &self.operator);
        if let Some(baud) = bench.better_baud().filter(|_| !self.told_baud) {
            self.told_baud = true;
            let ours = bench.baud();
            self.warnings
                .push(format!("the board is not sending at {ours} baud; try --baud {baud}"));
        }
        if bench.wants_key() && std::mem::take(&mut self.no_room.1) && self.operator.is_storing() {
            let trouble = Trouble::out_of_memory(bench, &self.operator, true);
            if self.tape_length.is_some() {
                self.cut_short = Some(trouble);
            } else if self.told_trouble.replace(trouble.symptom) != Some(trouble.symptom) {
                self.warnings.push(trouble.message);
            }
        }
        if self.trouble().is_some_and(|trouble| trouble.symptom == Symptom::OutOfMemory) {
            self.operator.unload();
            self.tape_length = None;
        }
    }

    /// How many lines of `--tape` have been sent, of how many, while it is worth hurrying.
    pub(crate) fn progress(&self, bench: &Bench) -> Option<(usize, usize)> {
        let (all, left) = (self.tape_length?, self.operator.lines_left());
        // A program that the tape has started runs at the usual pace.
        let started = left == 0 && bench.keys_queued() == 0 && !self.operator.is_storing();
        (!started && !Operator::is_running(bench)).then_some((all - left, all))
    }

    /// Keys typed but not yet sent.
    pub(crate) fn keys_waiting(&self) -> usize {
        self.operator.keys_waiting()
    }

    /// Whether whoever is typing should be made to wait.
    pub(super) fn is_full(&self) -> bool {
        self.operator.is_full()
    }

    pub(super) fn next_look(&self) -> Time {
        self.watchdog.next_look()
    }

    /// What is wrong at present.
    pub(crate) fn trouble(&self) -> Option<&Trouble> {
        self.watchdog.trouble().or(self.cut_short.as_ref())
    }

    /// Lines to show the user, with each new trouble. Some have a second line, `help: ...`.
    pub(crate) fn take_warnings(&mut self) -> Vec<String> {
        let mut warnings = self.take_lesser_warnings();
        if let Some(Trouble { symptom, message }) = self.trouble().cloned()
            && self.told_trouble.replace(symptom) != Some(symptom)
            && symptom != Symptom::WrongBaud
        {
            warnings.push(message);
        }
        warnings
    }

    pub(super) fn take_lesser_warnings(&mut self) -> Vec<String> {
        [std::mem::take(&mut self.warnings), self.operator.take_warnings()].concat()
    }

    /// Saves the listing for `--punch`. With no listing to save, the file is left as it was.
    pub(crate) fn punch(&mut self, bench: &Bench) -> Result<Punched> {
        let Some((mut file, path)) = self.punch.take() else { return Ok(Punched::NotAsked) };
        let name = path.display();
        if self.operator.lines_left() > 0 || self.cut_short.is_some() && path.exists() {
            let cause = "the tape was not loaded in full";
            return Ok(Punched::Failed(format!("{name} was not punched: {cause}")));
        }
        let listing = match list_program(bench) {
            Ok(listing) => listing,
            Err(cause) => return Ok(Punched::Failed(format!("{name} was not punched: {cause}"))),
        };
        if listing.is_empty() {
            return Ok(Punched::Empty(format!("{name} was not punched: there is no program")));
        }
        file.write_all(listing.as_bytes()).with_context(|| format!("cannot write {name}"))?;
        file.finish()?;
        let caveat = first_unreadable(&listing)
            .map_or(String::new(), |line| format!(", but {line:?} will not read back as it is"));
        Ok(Punched::Saved(format!("punched {} to {name}{caveat}", lines(listing.lines().count()))))
    }
}

pub(super) fn lines(count: usize) -> String {
    format!("{count} line{}", if count == 1 { "" } else { "s" })
}
