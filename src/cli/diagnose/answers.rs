//! Standard input a line at a time, from a person, a script or a saved file.

use crate::files::decode_text;
use anyhow::{Result, ensure};
use std::{
    collections::VecDeque,
    io::{self, BufRead, IsTerminal, Read, Write},
};

const MOST_HELD: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Answers(VecDeque<String>);

impl Answers {
    /// Prompts, and returns `None` at the end of the input.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        write!(io::stdout(), "> ")?;
        io::stdout().flush()?;
        if self.0.is_empty() {
            self.read()?;
        }
        let line = self.0.pop_front();
        if line.is_none() || !io::stdin().is_terminal() {
            say!("{}", line.as_deref().unwrap_or_default())?;
        }
        Ok(line)
    }

    fn read(&mut self) -> Result<()> {
        let (mut input, mut bytes) = (io::stdin().lock().take(MOST_HELD as u64), Vec::new());
        input.read_until(b'\n', &mut bytes)?;
        // UTF-16 cannot be cut at a newline's byte.
        if bytes.contains(&0) && !io::stdin().is_terminal() {
            input.read_to_end(&mut bytes)?;
        }
        ensure!(bytes.len() < MOST_HELD, "an answer is past the limit of {MOST_HELD} bytes");
        self.0.extend(decode_text(&bytes).lines().map(|line| line.trim().to_owned()));
        Ok(())
    }
}
