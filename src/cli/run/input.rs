//! Standard input: a keyboard at a terminal, and otherwise a tape that may still be being written.

use crate::{
    InputError,
    bench::{TapeLine, ends_line, is_plain_text, read_tape},
};
use ratatui::crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use std::{
    collections::VecDeque,
    io::{self, IsTerminal, Read},
    panic,
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    task::Poll,
    thread,
    time::Duration,
};

const NAME: &str = "standard input";
/// The most that is held while waiting for the end of a line, or of a tape that is not plain text.
const MOST_HELD: usize = 8 << 20;
/// Ctrl-D and Ctrl-].
const QUIT_KEYS: [u8; 2] = [0x04, 0x1D];

/// Reads on a thread, so that a wait can be cut short. The channel closes at the end of input.
fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, chunks) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        loop {
            let chunk = match io::stdin().read(&mut buffer) {
                Ok(0) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.map(|count| buffer[..count].to_vec()),
            };
            let failed = chunk.is_err();
            if sender.send(chunk).is_err() || failed {
                break;
            }
        }
    });
    chunks
}

/// The terminal in raw mode, until this is dropped.
pub(super) struct Terminal(Receiver<io::Result<Vec<u8>>>);

impl Terminal {
    /// Whether standard input is a terminal that we may read: a background job would be stopped.
    pub fn is_ours() -> bool {
        #[cfg(unix)]
        if rustix::termios::tcgetpgrp(io::stdin()).is_ok_and(|it| it != rustix::process::getpgrp())
        {
            return false;
        }
        io::stdin().is_terminal()
    }

    pub fn take_over() -> io::Result<Self> {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let _ = disable_raw_mode();
            report(info);
        }));
        enable_raw_mode()?;
        Ok(Self(read_in_background()))
    }

    /// What is typed within `wait`, or `None` if the user has quit or gone.
    pub fn read(&self, wait: Duration) -> Option<Vec<u8>> {
        match self.0.recv_timeout(wait) {
            Ok(typed) => typed.ok().filter(|keys| !keys.iter().any(|key| QUIT_KEYS.contains(key))),
            Err(RecvTimeoutError::Timeout) => Some(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => None,
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = disable_raw_mode();
    }
}

/// Piped input. Nothing is read until the firmware first asks for it.
#[derive(Default)]
pub(super) struct Pipe {
    chunks: Option<Receiver<io::Result<Vec<u8>>>>,
    splitter: Splitter,
}

impl Pipe {
    /// The next line if it comes within `wait`, or `None` at the end.
    pub fn next_line(&mut self, wait: Duration) -> Result<Poll<Option<TapeLine>>, InputError> {
        let error = |message: String| InputError::new(message).in_file(NAME);
        loop {
            let line = self.splitter.lines.pop_front();
            if line.is_some() || self.splitter.ended || io::stdin().is_terminal() {
                return Ok(Poll::Ready(line));
            }
            match self.chunks.get_or_insert_with(read_in_background).recv_timeout(wait) {
                Ok(Ok(chunk)) => self.splitter.extend(&chunk),
                Ok(Err(cause)) => return Err(error(format!("cannot read it: {cause}"))),
                Err(RecvTimeoutError::Timeout) => return Ok(Poll::Pending),
                Err(RecvTimeoutError::Disconnected) => self.splitter.end(),
            }
            if self.splitter.held.len() > MOST_HELD {
                return Err(error(format!("no line of text in {} MiB", MOST_HELD >> 20)));
            }
        }
    }
}

/// Cuts a stream into the same lines however its bytes arrive.
#[derive(Default)]
struct Splitter {
    held: Vec<u8>,
    lines: VecDeque<TapeLine>,
    lines_ended: usize,
    previous: u8,
    /// Decided by the first line that is not empty.
    plain: Option<bool>,
    ended: bool,
}

impl Splitter {
    fn extend(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let previous = std::mem::replace(&mut self.previous, byte);
            if self.held.is_empty() && byte == b'\n' && previous == b'\r' {
                continue;
            }
            let is_newline = matches!(byte, b'\r' | b'\n');
            // A line that Ctrl-C or Ctrl-U has ended needs no Return.
            if self.held.is_empty() && is_newline && previous != b'\r' && ends_line(previous) {
                self.lines_ended += 1;
                continue;
            }
            self.held.push(byte);
            if is_newline || ends_line(byte) {
                if self.plain.is_none() && self.held.len() > 1 {
                    self.plain = Some(is_plain_text(&self.held));
                }
                if self.plain != Some(false) {
                    self.release();
                    self.lines_ended += usize::from(is_newline);
                }
            }
        }
    }

    fn end(&mut self) {
        self.ended = true;
        self.release();
    }

    fn release(&mut self) {
        self.lines.extend(read_tape(NAME, &std::mem::take(&mut self.held), self.lines_ended + 1));
    }
}
