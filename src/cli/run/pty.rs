//! A pseudo-terminal that clients may open and close at any time.
//!
//! We do not hold the client's end open, so a read of ours shows whether anyone else does.

use anyhow::{Context, Result, bail};
use rustix::{
    fs::{Mode, OFlags},
    io::Errno,
    pty::{self, OpenptFlags},
    termios::{self, LocalModes, OptionalActions},
};
use std::{
    collections::VecDeque,
    ffi::OsString,
    fs, io,
    os::{
        fd::OwnedFd,
        unix::{ffi::OsStringExt, fs::symlink},
    },
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

/// Output that nobody has read is kept up to this size, and then the oldest goes.
const BACKLOG: usize = 1 << 16;
const LONGEST_PROMPT: usize = 256;
/// Terminal programs flush the device as they start, so nothing is sent until they are done.
const CLIENT_SETUP: Duration = Duration::from_millis(250);
/// Closing our end discards what the client has not read.
const LAST_READ: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Client {
    Absent,
    Arriving(Instant),
    Present,
}

pub(super) struct Pty {
    master: OwnedFd,
    device: PathBuf,
    link: Option<PathBuf>,
    client: Client,
    backlog: VecDeque<u8>,
    /// The line that the printer is on.
    line: Vec<u8>,
}

impl Pty {
    pub fn open(link: Option<&Path>) -> Result<Self> {
        let mut pty = Self::unlinked().context("cannot open a pseudo-terminal")?;
        if let Some(link) = link {
            make_link(link, &pty.device)?;
            pty.link = Some(link.to_owned());
        }
        Ok(pty)
    }

    fn unlinked() -> io::Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let device = OsString::from_vec(pty::ptsname(&master, Vec::new())?.into_bytes()).into();
        let (backlog, line) = Default::default();
        let mut pty = Self { master, device, link: None, client: Client::Absent, backlog, line };
        pty.tidy_device()?;
        rustix::fs::fcntl_setfl(&pty.master, OFlags::NONBLOCK)?;
        Ok(pty)
    }

    pub fn device(&self) -> &Path {
        &self.device
    }

    pub fn print(&mut self, paper: &[u8]) {
        self.backlog.extend(paper);
        self.backlog.drain(..self.backlog.len().saturating_sub(BACKLOG));
        for &byte in paper {
            if byte == b'\n' || self.line.len() == LONGEST_PROMPT {
                self.line.clear();
            }
            self.line.extend((byte != b'\n').then_some(byte));
        }
    }

    /// Sends what the client will take and, if `listening`, returns what it has typed. Never waits.
    pub fn exchange(&mut self, listening: bool) -> Vec<u8> {
        let mut buffer = [0; 4096];
        let read =
            if listening { rustix::io::read(&self.master, &mut buffer) } else { Err(Errno::INTR) };
        match (read, self.client) {
            (Ok(1..), _) => self.client = Client::Present,
            (Err(Errno::AGAIN), Client::Absent) => self.client = Client::Arriving(Instant::now()),
            (Err(Errno::AGAIN), Client::Arriving(since)) if since.elapsed() >= CLIENT_SETUP => {
                // It has not typed, so it is waiting to be shown where things stand.
                if self.backlog.len() < self.line.len() {
                    self.backlog = self.line.clone().into();
                }
                self.client = Client::Present;
            }
            (Err(Errno::AGAIN | Errno::INTR), _) | (_, Client::Absent) => {}
            _ => {
                self.client = Client::Absent;
                let _ = self.tidy_device();
            }
        }
        if self.client == Client::Present {
            self.send();
        }
        buffer[..read.unwrap_or(0)].to_vec()
    }

    fn send(&mut self) {
        if self.backlog.is_empty() {
            return;
        }
        // A client may have turned echo on, which would type the board's output back at it.
        let echo = LocalModes::ECHO | LocalModes::ECHONL;
        if let Ok(mut modes) = termios::tcgetattr(&self.master)
            && modes.local_modes.intersects(echo)
        {
            modes.local_modes -= echo;
            let _ = termios::tcsetattr(&self.master, OptionalActions::Now, &modes);
        }
        let sent = rustix::io::write(&self.master, self.backlog.make_contiguous());
        self.backlog.drain(..sent.unwrap_or(0));
    }

    /// Makes the device raw for the next client, and takes back what the last one left unread.
    fn tidy_device(&mut self) -> io::Result<()> {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK;
        let device = rustix::fs::open(&self.device, flags, Mode::empty())?;
        let mut modes = termios::tcgetattr(&device)?;
        modes.make_raw();
        termios::tcsetattr(&device, OptionalActions::Now, &modes)?;
        let (mut unread, mut buffer) = (VecDeque::new(), [0; 4096]);
        while let Ok(count @ 1..) = rustix::io::read(&device, &mut buffer) {
            unread.extend(&buffer[..count]);
        }
        unread.append(&mut self.backlog);
        self.backlog = unread;
        Ok(())
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Some(link) = &self.link
            && fs::read_link(link).is_ok_and(|target| target == self.device)
        {
            let _ = fs::remove_file(link);
        }
        if self.client != Client::Absent {
            self.send();
            thread::sleep(LAST_READ);
        }
    }
}

fn make_link(link: &Path, device: &Path) -> Result<()> {
    // A run that was killed leaves a link to a pseudo-terminal that has gone, or is now ours.
    let unnumbered = |path: &Path| {
        path.to_string_lossy().trim_end_matches(|last: char| last.is_ascii_digit()).to_owned()
    };
    let is_stale = |target: PathBuf| {
        target == device || unnumbered(&target) == unnumbered(device) && !target.exists()
    };
    if fs::read_link(link).is_ok_and(is_stale) {
        let _ = fs::remove_file(link);
    }
    match symlink(device, link) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            bail!("{} exists, and will not be replaced by the link", link.display())
        }
        made => made.with_context(|| format!("cannot make the link {}", link.display())),
    }
}
