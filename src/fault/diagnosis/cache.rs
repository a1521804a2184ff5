//! Surveys kept on disk: a line that says what made them, then JSON.

use super::{
    Hypothesis, Workshop,
    dictionary::{Surveys, stand_ins},
};
use crate::{InputError, files::write_whole, models};
use std::{
    fs, io,
    path::{Path, PathBuf},
};

/// Raise it with any change to the format or the survey. It is part of the name, so a file of
/// another version is simply passed over.
const VERSION: u32 = 4;

/// The place for one board's dictionary.
pub(crate) struct Cache {
    pub path: PathBuf,
    /// The format, the job and a checksum of the parts' models.
    maker: String,
}

/// Why there was nothing to load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// There is none, or it was made with other models.
    Absent,
    Damaged,
}

impl Cache {
    pub fn new(folder: &Path, workshop: &Workshop, cases: &[Hypothesis]) -> Self {
        let job = workshop.board.fingerprint(&stand_ins(cases));
        Self {
            path: folder.join(format!("dictionary-{VERSION}-{job}")),
            maker: format!("nibbler-dictionary {VERSION} {job} {:08x}", models::checksum()),
        }
    }

    pub fn load(&self, workshop: &Workshop, cases: &[Hypothesis]) -> Result<Surveys, Miss> {
        let text = fs::read_to_string(&self.path).map_err(|cause| match cause.kind() {
            io::ErrorKind::InvalidData => Miss::Damaged,
            _ => Miss::Absent,
        })?;
        let (header, body) = text.split_once('\n').ok_or(Miss::Damaged)?;
        match header.rsplit_once(' ') {
            Some((_, sum)) if sum != checksum(body) => Err(Miss::Damaged),
            Some((maker, _)) if maker != self.maker => Err(Miss::Absent),
            _ => (serde_json::from_str(body).ok())
                .filter(|surveys| workshop.could_have_made(surveys, cases))
                .ok_or(Miss::Damaged),
        }
    }

    pub fn save(&self, surveys: &Surveys) -> Result<(), InputError> {
        let error = |cause: String| InputError::new(cause).in_file(self.path.display());
        let body = serde_json::to_string(surveys).map_err(|it| error(it.to_string()))?;
        if let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder).map_err(|it| error(format!("cannot write it: {it}")))?;
        }
        write_whole(&self.path, format!("{} {}\n{body}", self.maker, checksum(&body)))
    }
}

fn checksum(body: &str) -> String {
    format!("{:08x}", crc32fast::hash(body.as_bytes()))
}
