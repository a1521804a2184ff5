//! Pseudo-terminals, and programs that run on them.

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    fs::{Mode, OFlags},
    io::{FdFlags, fcntl_setfd},
    process::{Pid, Signal, kill_process},
    pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt},
    termios::{LocalModes, tcgetattr},
};
use std::{
    fs::File,
    io::Read,
    process::{Child, Command},
    time::Duration,
};

/// Only a test that is about to fail waits this long.
pub const WALL_PATIENCE: Duration = Duration::from_secs(60);

/// A program that does not outlive its test.
pub struct Process(pub Child);

impl Process {
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn is_alive(&mut self) -> bool {
        self.0.try_wait().unwrap().is_none()
    }

    pub fn status(&mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Pty {
    pub master: File,
    pub slave: File,
}

impl Pty {
    pub fn open() -> Self {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        fcntl_setfd(&master, FdFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let slave = open_device(ptsname(&master, Vec::new()).unwrap());
        Self { master: master.into(), slave }
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let end = || self.slave.try_clone().unwrap();
        Process(command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap())
    }

    /// Whether it is as a shell would want it back.
    pub fn is_cooked(&self) -> bool {
        let cooked = LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
        tcgetattr(&self.slave).unwrap().local_modes.contains(cooked)
    }
}

pub fn open_device(path: impl rustix::path::Arg) -> File {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    rustix::fs::open(path, flags, Mode::empty()).unwrap().into()
}

/// What comes within a moment.
pub fn read_some(mut file: &File) -> Vec<u8> {
    let moment = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    let mut bytes = vec![0; 1 << 14];
    let is_ready = poll(&mut [PollFd::new(&file, PollFlags::IN)], Some(&moment)) == Ok(1);
    let count = if is_ready { file.read(&mut bytes).unwrap_or(0) } else { 0 };
    bytes.truncate(count);
    bytes
}
