//! The tape punch: saves the program by having a copy of the board list it.

use super::{
    Bench,
    entry::{CONTROL_C, Entry, Prompt},
    read_tape,
};
use crate::models::Time;

/// Time to stop a program and prompt, and to list a full page, with the stock clock.
const TO_PROMPT: Time = Time::secs(20);
const TO_LIST: Time = Time::secs(600);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PunchError {
    #[error("the board did not come back to BASIC's prompt")]
    NoPrompt,
    #[error("the board did not answer LIST with a listing")]
    NoListing,
}

/// The program in the current page, with `\n` line ends. `bench` is not disturbed.
pub(crate) fn list_program(bench: &Bench) -> Result<String, PunchError> {
    let mut copy = bench.clone();
    let slowness = bench.slowness();
    copy.drop_keys();
    // The second try is for a program that was only just starting.
    for _ in 0..2 {
        if copy.busy_since().is_some() {
            copy.press_break();
        }
        let _ = copy.converse("", TO_PROMPT * slowness);
    }
    if copy.prompt() != Some(Prompt::Command) {
        let _ = copy.converse(&char::from(CONTROL_C).to_string(), TO_PROMPT * slowness);
    }
    if !copy.wants_key() || copy.prompt() != Some(Prompt::Command) {
        return Err(PunchError::NoPrompt);
    }
    let paper = copy.converse("LIST\n", TO_LIST * slowness).map_err(|_| PunchError::NoListing)?;
    let paper = paper.replace('\0', "");
    let listing = paper.strip_prefix("LIST\n").and_then(|rest| rest.strip_suffix('>'));
    let lines = listing.ok_or(PunchError::NoListing)?.lines().filter(|line| !line.is_empty());
    lines
        .map(|line| match line.starts_with(|first: char| first.is_ascii_digit()) {
            true => Ok(format!("{line}\n")),
            false => Err(PunchError::NoListing),
        })
        .collect()
}

/// The first line that would not come back from tape as it is, as one altered by a poke may not.
pub(crate) fn first_unreadable(listing: &str) -> Option<&str> {
    listing.lines().find(|line| {
        let mut entry = Entry::at(Some(Prompt::Command));
        let keys = read_tape("", line.as_bytes(), 1).first().map(|read| read.keys(&mut entry));
        keys != Some(Ok(format!("{line}\r").into_bytes())) || entry.len() != line.len()
    })
}
