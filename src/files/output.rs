//! Output files that appear whole or not at all.

use super::InputError;
use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};
use tempfile::TempPath;

/// A file written beside its destination, which it replaces only on [`finish`](Self::finish).
pub(crate) struct OutputFile {
    writer: BufWriter<File>,
    /// `None` for a device or pipe, which is written in place.
    draft: Option<TempPath>,
    destination: PathBuf,
}

impl OutputFile {
    pub(crate) fn create(path: &Path) -> Result<Self, InputError> {
        Self::open(path).map_err(|cause| cannot_write(path, &cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        // Writing through a link must not replace the link.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&destination).ok();
        let (file, draft) = if existing.as_ref().is_some_and(|found| !found.is_file()) {
            (File::create(&destination)?, None)
        } else {
            let folder = destination.parent().filter(|folder| !folder.as_os_str().is_empty());
            let (file, draft) = tempfile::Builder::new()
                .prefix(".nibbler-")
                .make_in(folder.unwrap_or(Path::new(".")), |draft| File::create_new(draft))?
                .into_parts();
            if let Some(found) = existing {
                file.set_permissions(found.permissions())?;
            }
            (file, Some(draft))
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), draft, destination })
    }

    pub(crate) fn finish(mut self) -> Result<(), InputError> {
        let flushed = self.writer.flush();
        let moved = flushed.and_then(|()| match self.draft {
            Some(draft) => Ok(draft.persist(&self.destination)?),
            None => Ok(()),
        });
        moved.map_err(|cause| cannot_write(&self.destination, &cause))
    }
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub(crate) fn write_whole(path: &Path, content: impl AsRef<[u8]>) -> Result<(), InputError> {
    let mut file = OutputFile::create(path)?;
    file.write_all(content.as_ref()).map_err(|cause| cannot_write(path, &cause))?;
    file.finish()
}

fn cannot_write(path: &Path, cause: &io::Error) -> InputError {
    InputError::new(format!("cannot write it: {}", cause.kind())).in_file(path.display())
}
