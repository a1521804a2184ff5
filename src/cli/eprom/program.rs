//! A BASIC program as the interpreter keeps it in one of pages 2 to 7.
//!
//! A page starts with a spare byte and a carriage return. Each line is its number (high byte
//! first), its whole length, its text and a carriage return. FF FF ends the program.

use crate::{
    InputError,
    bench::{key_for, tape_text},
};
use std::{collections::BTreeMap, path::Path};

const PAGE_BYTES: usize = 4096;
const RETURN: u8 = b'\r';
const BLANK: u8 = 0xFF;
const START: [u8; 2] = [BLANK, RETURN];
const END: [u8; 2] = [BLANK, BLANK];
const MAX_LINE_NUMBER: u16 = 32767;
/// What the teletype's line holds, its number included.
const MAX_LINE_LENGTH: usize = 72;
/// A tape often has these around its program.
const COMMANDS: [&str; 4] = ["NEW", "CLEAR", "LIST", "RUN"];

pub(in crate::cli) struct Program {
    /// From the page's first byte to the end of the program.
    bytes: Vec<u8>,
}

impl Program {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let source = tape_text(path)?;
        let mut lines = BTreeMap::new();
        let mut size = START.len() + END.len();
        for (place, line) in source.lines() {
            let error = |message: String| source.error(place, 0..line.len(), message);
            let typed = as_typed(line).map_err(|(at, bad)| {
                let message = format!("a teletype has no key for {bad:?}");
                source.error(place, at..at + bad.len_utf8(), message)
            })?;
            let Some((number, text)) = split_number(typed.trim()).map_err(error)? else { continue };
            let [high, low] = number.to_be_bytes();
            let stored = [&[high, low, text.len() as u8 + 4], text.as_bytes(), &[RETURN]].concat();
            size += stored.len();
            if let Some((first, _)) = lines.insert(number, (place, stored)) {
                return Err(error(format!("the number {number} is also on line {first}")));
            }
            if size > PAGE_BYTES {
                return Err(error(format!(
                    "the program outgrows its page of {PAGE_BYTES} bytes here"
                )));
            }
        }
        if lines.is_empty() {
            return Err(InputError::new("there are no numbered lines").in_file(source.name()));
        }
        let stored = lines.into_values().flat_map(|(_, stored)| stored);
        Ok(Self { bytes: START.into_iter().chain(stored).chain(END).collect() })
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The whole page, blank after the program.
    pub fn into_page(mut self) -> Vec<u8> {
        self.bytes.resize(PAGE_BYTES, BLANK);
        self.bytes
    }
}

/// The line in capitals outside its strings, without what an editor or a punch adds.
/// Fails with the place of a character that cannot be typed.
fn as_typed(line: &str) -> Result<String, (usize, char)> {
    let mut typed = String::new();
    let mut in_string = false;
    for (at, character) in line.char_indices() {
        let plain = match key_for(character).map(char::from) {
            Some('\0' | '\x7f') => continue,
            Some('\t') => ' ',
            Some(plain @ ' '..='~') => plain,
            _ => return Err((at, character)),
        };
        in_string ^= plain == '"';
        typed.push(if in_string { plain } else { plain.to_ascii_uppercase() });
    }
    Ok(typed)
}

/// A line's number and its text; `None` for a line that is no part of the program.
fn split_number(line: &str) -> Result<Option<(u16, &str)>, String> {
    if line.is_empty()
        || COMMANDS.contains(&line.trim_end_matches(|it: char| it.is_ascii_digit() || it == ' '))
    {
        return Ok(None);
    }
    let text = line.trim_start_matches(|it: char| it.is_ascii_digit());
    match line[..line.len() - text.len()].parse() {
        _ if text.len() == line.len() => Err("this line has no number".to_owned()),
        _ if text.is_empty() => Err("this line has a number and nothing else".to_owned()),
        _ if line.len() > MAX_LINE_LENGTH => Err(format!(
            "this line has {} characters, and the limit is {MAX_LINE_LENGTH}",
            line.len()
        )),
        Ok(number @ 0..=MAX_LINE_NUMBER) => Ok(Some((number, text))),
        _ => Err(format!("a line's number is at most {MAX_LINE_NUMBER}")),
    }
}
