//! Keeps an output from replacing an input.

use super::InputError;
use std::{
    fs,
    path::{Path, PathBuf},
};

pub(crate) fn refuse_overwriting(output: &Path, inputs: &[&Path]) -> Result<(), InputError> {
    if inputs.iter().any(|input| is_same_file(output, input)) {
        let error = InputError::new("this is an input, and will not be overwritten");
        return Err(error.in_file(output.display()));
    }
    Ok(())
}

/// Whether writing `output` would replace `other`. Writing to a device or pipe replaces nothing.
pub(crate) fn is_same_file(output: &Path, other: &Path) -> bool {
    (output.is_file() || !output.exists()) && resolve(output) == resolve(other)
}

/// One name for a file however it is reached, whether or not it exists yet.
fn resolve(path: &Path) -> PathBuf {
    let in_folder = || {
        let folder = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
        Some(folder.join(path.file_name()?))
    };
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
