//! One end of a serial line, as a script would use it.

use crate::common::pty::{WALL_PATIENCE, read_some};
use std::{fs::File, io::Write, time::Instant};

pub struct Line {
    pub file: File,
    unread: String,
}

impl Line {
    pub fn new(file: File) -> Self {
        Self { file, unread: String::new() }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.file.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// All that comes up to the end of `text`, without carriage returns.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        let began = Instant::now();
        loop {
            if let Some(start) = self.unread.find(text) {
                return self.unread.drain(..start + text.len()).collect();
            }
            assert!(began.elapsed() < WALL_PATIENCE, "{text:?} never came: {:?}", self.unread);
            self.unread += &String::from_utf8_lossy(&read_some(&self.file)).replace('\r', "");
        }
    }
}
