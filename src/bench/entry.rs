//! The line being typed, as NIBL's line editor will see it.

pub(super) const RETURN: u8 = b'\r';
pub(super) const BACKSPACE: u8 = 0x08;
pub(super) const CONTROL_C: u8 = 0x03;
pub(super) const CONTROL_U: u8 = 0x15;
pub(super) const DELETE: u8 = 0x7F;
/// The teletype's back-arrow, which erases as Backspace does.
pub(super) const BACK_ARROW: u8 = b'_';
/// NIBL's buffer holds 72 characters, of which Return is one.
pub(super) const LONGEST_LINE: usize = 71;

/// What BASIC is asking for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prompt {
    /// `>`
    Command,
    /// `? `, from INPUT.
    Reply,
}

/// After one of these, BASIC prompts afresh.
pub(crate) fn ends_line(key: u8) -> bool {
    matches!(key, RETURN | CONTROL_C | CONTROL_U)
}

/// The key for a character, undoing a word processor's quotes, dashes and spaces.
pub(crate) fn key_for(character: char) -> Option<u8> {
    match character {
        '“' | '”' | '„' => Some(b'"'),
        '‘' | '’' => Some(b'\''),
        '–' | '−' => Some(b'-'),
        '\u{a0}' => Some(b' '),
        _ => u8::try_from(character).ok().filter(u8::is_ascii),
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    prompt: Option<Prompt>,
    text: Vec<u8>,
}

impl Entry {
    pub fn at(prompt: Option<Prompt>) -> Self {
        Self { prompt, text: Vec::new() }
    }

    /// Takes a key, and returns the one to send. BASIC reads neither lower case nor tabs, so
    /// they are changed in a command; a string or a reply to INPUT is data, and is left alone.
    pub fn press(&mut self, key: u8) -> u8 {
        let key = match key {
            _ if self.prompt != Some(Prompt::Command) || self.is_in_string() => key,
            b'\t' => b' ',
            _ => key.to_ascii_uppercase(),
        };
        match key {
            BACKSPACE | BACK_ARROW => drop(self.text.pop()),
            _ if key == 0 || ends_line(key) || self.text.len() > LONGEST_LINE => {}
            _ => self.text.push(key),
        }
        key
    }

    pub fn is_in_string(&self) -> bool {
        self.text.iter().filter(|&&key| key == b'"').count() % 2 == 1
    }

    pub fn is_too_long(&self) -> bool {
        self.prompt.is_some() && self.text.len() > LONGEST_LINE
    }

    /// The BASIC line number, if this is a line to store.
    pub fn line_number(&self) -> Option<u16> {
        let text = self.text.trim_ascii_start();
        let digits = text.iter().take_while(|key| key.is_ascii_digit()).count();
        let number = std::str::from_utf8(&text[..digits]).ok()?.parse().ok();
        number.filter(|_| self.prompt == Some(Prompt::Command))
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }
}
