//! A line of source, and where it came from.

use crate::InputError;
use std::{ops::Range, rc::Rc};

pub(super) type Result<T> = std::result::Result<T, InputError>;

pub(super) struct Line {
    pub file: Rc<str>,
    pub number: usize,
    pub text: String,
    /// For a line made by a macro: the outermost call, which is the one its user wrote.
    pub call: Option<Rc<Line>>,
}

impl Line {
    pub fn place(&self) -> String {
        let written = self.call.as_deref().unwrap_or(self);
        format!("{}:{}", written.file, written.number)
    }
}

/// A stretch of a line, which an error can point at.
#[derive(Clone)]
pub(super) struct Span {
    pub line: Rc<Line>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.line.text[self.range.clone()]
    }

    pub fn error(&self, message: impl Into<String>) -> InputError {
        let Line { file, number, text, call } = &*self.line;
        let mut message = message.into();
        if call.is_some() {
            message += &format!(" (in the macro called at {})", self.line.place());
        }
        InputError::new(message).in_file(file).on_line(*number, text, self.range.clone())
    }

    pub fn error_with_help(&self, message: impl Into<String>, help: &str) -> InputError {
        self.error(message).with_help(help.to_owned())
    }
}
