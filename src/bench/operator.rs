//! Whoever sits at the teletype: feeds it tape and keys as the firmware asks, and presses BREAK.
//!
//! It only looks at the bench. What it wants done comes back as a [`Stroke`], which can be logged.

use super::{
    Bench, TapeLine,
    entry::{CONTROL_C, Entry, LONGEST_LINE, Prompt, RETURN, ends_line},
    typeahead::Typeahead,
};
use crate::{InputError, models::Time};
use std::collections::VecDeque;

/// Firmware that has asked for no key in this long is running a program, not taking a paste.
const RUNNING: Time = Time::secs(3);

/// Something done to the teletype.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Keys(Vec<u8>),
    Break,
}

impl Stroke {
    pub fn apply(&self, bench: &mut Bench) {
        match self {
            Self::Keys(keys) => bench.type_keys(keys),
            Self::Break => bench.press_break(),
        }
    }
}

/// A numbered line that BASIC has been given to store.
#[derive(Clone, Debug)]
pub(crate) struct StoredLine {
    pub number: u16,
    /// Its file and line there, if it came from tape.
    pub place: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Operator {
    tape: VecDeque<TapeLine>,
    typeahead: Typeahead,
    /// `None` between lines.
    entry: Option<Entry>,
    /// BREAK has been pressed, and the firmware has not asked for a key since.
    breaking: bool,
    last_stored: Option<StoredLine>,
    bytes_stored: usize,
    warnings: Vec<String>,
}

impl Operator {
    pub fn load(&mut self, lines: impl IntoIterator<Item = TapeLine>) {
        self.tape.extend(lines);
    }

    /// Takes the tape out of the reader, and returns how many lines were left.
    pub fn unload(&mut self) -> usize {
        std::mem::take(&mut self.tape).len()
    }

    pub fn lines_left(&self) -> usize {
        self.tape.len()
    }

    /// Takes bytes as a terminal sends them. They wait until the tape has run out.
    pub fn type_bytes(&mut self, bytes: &[u8]) {
        if let Some(character) = self.typeahead.extend(bytes) {
            self.warnings.push(format!("`{character}` was not sent: a teletype has only ASCII"));
        }
    }

    pub fn keys_waiting(&self) -> usize {
        self.typeahead.len()
    }

    pub fn is_full(&self) -> bool {
        self.typeahead.is_full()
    }

    /// The last line sent, if it was one to store.
    pub(super) fn last_stored(&self) -> Option<&StoredLine> {
        self.last_stored.as_ref()
    }

    pub fn is_storing(&self) -> bool {
        self.last_stored.is_some()
    }

    /// No program typed so far can take more memory than this.
    pub(super) fn bytes_stored(&self) -> usize {
        self.bytes_stored
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    pub fn is_running(bench: &Bench) -> bool {
        bench.busy_since().is_some_and(|since| bench.sim().now() - since >= RUNNING)
    }

    /// What to do now. Ask whenever the bench pauses. Fails on a tape line that cannot be sent.
    pub fn next_stroke(&mut self, bench: &Bench) -> Result<Option<Stroke>, InputError> {
        if !bench.wants_key() {
            return Ok(self.interrupt(bench));
        }
        let prompt = bench.prompt();
        // A program that reached INPUT before it looked for BREAK is stopped by the key instead.
        if std::mem::take(&mut self.breaking) && prompt == Some(Prompt::Reply) {
            return Ok(Some(Stroke::Keys(vec![CONTROL_C])));
        }
        while let Some(line) = self.tape.pop_front() {
            if !(line.is_blank() && prompt == Some(Prompt::Command)) {
                let mut entry = Entry::at(prompt);
                let keys = line.keys(&mut entry)?;
                self.finish_line(&entry, keys.last().copied(), Some(line.place()));
                return Ok(Some(Stroke::Keys(keys)));
            }
        }
        Ok(self.typeahead.pop().map(|key| Stroke::Keys(vec![self.press(key, prompt)])))
    }

    fn press(&mut self, key: u8, prompt: Option<Prompt>) -> u8 {
        let begun = self.entry.take().filter(|_| prompt != Some(Prompt::Command));
        let mut entry = begun.unwrap_or(Entry::at(prompt));
        let key = entry.press(key);
        if entry.is_too_long() {
            let warning = format!("NIBL has cut a line of more than {LONGEST_LINE} characters");
            self.warnings.push(warning);
        } else if ends_line(key) {
            self.finish_line(&entry, Some(key), None);
        } else {
            (self.entry, self.last_stored) = (Some(entry), None);
        }
        key
    }

    fn finish_line(&mut self, entry: &Entry, last_key: Option<u8>, place: Option<String>) {
        /// A stored line also has a number, a length and a Return.
        const OVERHEAD: usize = 4;
        let number = entry.line_number().filter(|_| last_key == Some(RETURN));
        self.last_stored = number.map(|number| StoredLine { number, place });
        self.bytes_stored += number.map_or(0, |_| entry.len() + OVERHEAD);
    }

    /// Turns a waiting Ctrl-C into BREAK if a program is running, dropping all that is ahead of it.
    fn interrupt(&mut self, bench: &Bench) -> Option<Stroke> {
        let keys_ahead = self.typeahead.keys_before_interrupt()?;
        let is_next = keys_ahead == 0 && self.tape.is_empty() && self.entry.is_none();
        if !(is_next && bench.busy_since().is_some() || Self::is_running(bench)) {
            return None;
        }
        (0..=keys_ahead).for_each(|_| _ = self.typeahead.pop());
        if let lines @ 1.. = self.unload() {
            self.warnings.push(format!("the tape was stopped with {lines} lines left"));
        }
        (self.breaking, self.entry) = (true, None);
        Some(Stroke::Break)
    }
}
