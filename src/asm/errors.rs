//! Everything that is wrong with a source.

use crate::InputError;
use std::fmt;

const MAX_ERRORS: usize = 20;

/// Why a source did not assemble: from one to twenty errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Errors(Vec<InputError>);

impl Errors {
    pub(super) fn none() -> Self {
        Self(Vec::new())
    }

    /// The errors, in the order they were found.
    pub fn iter(&self) -> impl Iterator<Item = &InputError> {
        self.0.iter()
    }

    pub(super) fn add(&mut self, error: InputError) {
        if !self.is_full() && !self.0.contains(&error) {
            self.0.push(error);
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.0.len() == MAX_ERRORS
    }

    pub(super) fn or<T>(self, value: T) -> Result<T, Self> {
        if self.0.is_empty() { Ok(value) } else { Err(self) }
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<String> = self.iter().map(InputError::to_string).collect();
        out.write_str(&shown.join("\n\nerror: "))?;
        if self.is_full() {
            write!(out, "\n\nstopped after {MAX_ERRORS} errors")?;
        }
        Ok(())
    }
}

impl std::error::Error for Errors {}
