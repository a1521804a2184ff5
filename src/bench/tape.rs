//! Paper tape: a program or a session, from a text file or the image of a punched tape.

use super::entry::{
    BACK_ARROW, BACKSPACE, DELETE, Entry, LONGEST_LINE, Prompt, RETURN, ends_line, key_for,
};
use crate::{
    InputError, Source,
    files::{decode_text, read_bytes},
};
use std::{path::Path, sync::Arc};

/// UTF-32 can start with three NULs, so a leader has more.
const LEADER: [u8; 4] = [0; 4];
/// An error shows no more of a line than this.
const MOST_SHOWN: usize = 200;
const CONTROL_Z: char = '\x1a';

/// The keys from one prompt to the next.
#[derive(Clone, Debug)]
pub(crate) struct TapeLine {
    file: Arc<str>,
    number: usize,
    /// Ends in Return, Ctrl-C or Ctrl-U.
    text: String,
}

/// Splits a tape into lines, numbered from `first`.
pub(crate) fn read_tape(file: &str, bytes: &[u8], first: usize) -> Vec<TapeLine> {
    let file: Arc<str> = file.into();
    let text = decode(bytes).replace('\0', "");
    let mut lines = Vec::new();
    for (number, line) in (first..).zip(text.trim_end_matches(CONTROL_Z).lines()) {
        let line = line.trim_matches(CONTROL_Z).trim_start_matches(char::from(DELETE));
        let is_end = |character| u8::try_from(character).is_ok_and(ends_line);
        let ending = if line.ends_with(is_end) { "" } else { "\r" };
        for text in format!("{line}{ending}").split_inclusive(is_end) {
            lines.push(TapeLine { file: file.clone(), number, text: text.to_owned() });
        }
    }
    lines
}

/// All the keys of a tape, for typing ahead. Every line is taken for a command.
pub(crate) fn tape_keys(path: &Path) -> Result<Vec<u8>, InputError> {
    let lines = read_tape(&path.display().to_string(), &read_bytes(path)?, 1);
    let typed = lines.iter().filter(|line| !line.is_blank());
    let keys = typed.map(|line| line.keys(&mut Entry::at(Some(Prompt::Command))));
    Ok(keys.collect::<Result<Vec<_>, _>>()?.concat())
}

/// A tape's text, for whoever reads it without typing it.
pub(crate) fn tape_text(path: &Path) -> Result<Source, InputError> {
    Ok(Source::new(path.display().to_string(), decode(&read_bytes(path)?)))
}

/// Whether a tape that starts with these bytes must be seen whole to be decoded.
pub(crate) fn is_plain_text(start: &[u8]) -> bool {
    !start.contains(&0) && !has_wide_mark(start) && !is_punched(start)
}

fn has_wide_mark(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..])
}

fn decode(bytes: &[u8]) -> String {
    if !is_punched(bytes) {
        return decode_text(bytes);
    }
    // Blank tape and rubouts are padding. A punch left on after LIST also caught the prompt.
    let keys = bytes.iter().map(|byte| byte & 0x7F).filter(|&key| key != 0 && key != DELETE);
    let text = decode_text(&keys.collect::<Vec<_>>());
    text.strip_suffix("\n>").map_or_else(|| text.clone(), str::to_owned)
}

/// Whether bit 7 is a teletype's mark or parity, and no part of any character.
fn is_punched(bytes: &[u8]) -> bool {
    if bytes.starts_with(&LEADER) {
        return true;
    }
    if has_wide_mark(bytes) || std::str::from_utf8(bytes).is_ok() {
        return false;
    }
    let holes = || bytes.iter().filter(|&&byte| !matches!(byte, 0 | b'\r' | b'\n' | 0x1A));
    let all = |test: fn(&u8) -> bool| holes().count() >= 4 && holes().all(test);
    all(|byte| !byte.is_ascii())
        || all(|byte| byte.count_ones() % 2 == 0)
        || all(|byte| byte.count_ones() % 2 == 1)
}

impl TapeLine {
    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.number)
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// Fails if the line cannot be sent to BASIC. Returns a warning if it may not arrive as meant.
    pub fn check(&self) -> Result<Option<String>, InputError> {
        let mut entry = Entry::at(Some(Prompt::Command));
        let keys = self.keys(&mut entry.clone())?;
        let erases = keys.iter().any(|&key| entry.press(key) == BACK_ARROW && entry.is_in_string());
        Ok(erases.then(|| {
            format!(
                "{}: `_` is NIBL's back-arrow, and erases the character before it",
                self.place()
            )
        }))
    }

    /// The keys to send, each of which has been pressed into `entry`.
    pub(super) fn keys(&self, entry: &mut Entry) -> Result<Vec<u8>, InputError> {
        let mut keys = Vec::new();
        for (place, character) in self.text.char_indices() {
            let Some(key) = key_for(character) else {
                let code = u32::from(character);
                let message = format!("`{character}` (U+{code:04X}) cannot be sent");
                let error = self.error(place..place + character.len_utf8(), message);
                return Err(error.with_help("a teletype has only 7-bit ASCII".to_owned()));
            };
            if entry.len() == LONGEST_LINE && self.text[place..].trim().is_empty() {
                keys.push(RETURN);
                break;
            }
            keys.push(entry.press(if key == DELETE { BACKSPACE } else { key }));
            if entry.is_too_long() {
                let length = self.text.trim_end().chars().count();
                let message = format!(
                    "a line of {length} characters is too long: NIBL's 72-character buffer \
                     holds {LONGEST_LINE} and Return"
                );
                let help = "split the line, or shorten it: PR is PRINT, and LET, THEN and most \
                            spaces may be left out";
                return Err(self.error(place..self.text.len(), message).with_help(help.to_owned()));
            }
        }
        Ok(keys)
    }

    fn error(&self, marked: std::ops::Range<usize>, message: String) -> InputError {
        let shown: String = self.text.trim_end_matches('\r').chars().take(MOST_SHOWN).collect();
        let marked = marked.start..marked.end.min(shown.len());
        InputError::new(message).in_file(&self.file).on_line(self.number, &shown, marked)
    }
}
