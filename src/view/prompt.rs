//! A line to type on, over a list of ready answers that narrows as you type.

use super::{
    canvas::{Canvas, wrap},
    theme,
};
use ratatui::{
    crossterm::event::{KeyCode, KeyEvent, KeyModifiers},
    layout::Position,
};

const MOST_SHOWN: usize = 10;
const LONGEST_ANSWER: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Find,
    Signal,
    Breakpoint,
    Fault,
    Input,
    Address,
    Time,
    Save,
}

impl Question {
    /// Its title, and what an answer looks like.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Find => ("Find", "a chip, pin, net or bus"),
            Self::Signal => ("Analyse", "a net, pin or bus, or a glob such as SEL*"),
            Self::Breakpoint => ("Breakpoint", "such as rise:AD14-P1 or write:0x1000..0x13FF=0xFF"),
            Self::Fault => ("Fault", "stuck: open: bridge: dead: slow: cell:, with @2s..3s or not"),
            Self::Input => ("Set", "NAME=VALUE; NAME=Z lets go"),
            Self::Address => ("Memory", "an address in hexadecimal"),
            Self::Time => ("Go to", "a time such as 1.5s, or +20us or -3ms from now"),
            Self::Save => ("Save", "the analyser's window and cursors, as VCD"),
        }
    }
}

pub(super) struct Choice {
    pub text: String,
    pub note: String,
}

pub(super) enum Reply {
    Pending,
    Cancelled,
    Answer(String),
}

pub(super) struct Prompt {
    pub question: Question,
    /// Why the last answer was refused.
    pub complaint: Option<String>,
    text: String,
    choices: Vec<Choice>,
    /// The choices that fit the text, best first, and the one that Enter would take.
    fitting: Vec<usize>,
    highlighted: Option<usize>,
}

impl Prompt {
    pub fn new(question: Question, choices: Vec<Choice>) -> Self {
        let (text, fitting) = Default::default();
        let mut prompt =
            Self { question, complaint: None, text, choices, fitting, highlighted: None };
        prompt.refilter();
        prompt
    }

    pub fn insert(&mut self, text: &str) {
        let room = LONGEST_ANSWER.saturating_sub(self.text.len());
        self.text.extend(text.chars().filter(|letter| !letter.is_control()).take(room));
        self.refilter();
    }

    pub fn key(&mut self, key: KeyEvent) -> Reply {
        let last = self.fitting.len().checked_sub(1);
        let chosen = |place: usize| Some(self.choices[*self.fitting.get(place)?].text.clone());
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        match key.code {
            KeyCode::Esc => return Reply::Cancelled,
            KeyCode::Char('c') if control => return Reply::Cancelled,
            KeyCode::Char('u') if control => self.replace(String::new()),
            KeyCode::Char(letter) if !control => self.insert(letter.encode_utf8(&mut [0; 4])),
            KeyCode::Backspace | KeyCode::Char('h') => {
                self.text.pop();
                self.refilter();
            }
            KeyCode::Up => self.highlighted = self.highlighted.map_or(last, |at| at.checked_sub(1)),
            KeyCode::Down => {
                self.highlighted =
                    last.map(|last| self.highlighted.map_or(0, |at| last.min(at + 1)));
            }
            KeyCode::Tab => {
                chosen(self.highlighted.unwrap_or(0)).into_iter().for_each(|it| self.replace(it));
            }
            KeyCode::Enter => match self.highlighted.and_then(chosen) {
                // It is only the start of an answer.
                Some(text) if text.ends_with(['=', ',', ':', '[']) => self.replace(text),
                None if self.text.trim().is_empty() => return Reply::Cancelled,
                text => return Reply::Answer(text.unwrap_or_else(|| self.text.trim().to_owned())),
            },
            _ => {}
        }
        Reply::Pending
    }

    fn replace(&mut self, text: String) {
        self.text = text;
        self.refilter();
    }

    fn refilter(&mut self) {
        let wanted = self.text.trim().to_lowercase();
        let rank = |choice: &Choice| match choice.text.to_lowercase() {
            text if text == wanted => Some(0),
            text if text.starts_with(&wanted) => Some(1),
            text if text.contains(&wanted) => Some(2),
            _ => choice.note.to_lowercase().contains(&wanted).then_some(3),
        };
        let ranked = self.choices.iter().zip(0..).filter_map(|(it, at)| Some((rank(it)?, at)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        self.fitting = ranked.into_iter().map(|ranked| ranked.1).collect();
        // A name is picked from the list. Anything else is taken as it was typed.
        let picks = wanted.is_empty() || matches!(self.question, Question::Find | Question::Signal);
        self.highlighted = (picks && !self.fitting.is_empty()).then_some(0);
        self.complaint = None;
    }

    fn complaint_lines(&self, width: usize) -> Vec<String> {
        let lines = self.complaint.iter().flat_map(|complaint| complaint.lines());
        lines.flat_map(|line| wrap(line, width.saturating_sub(4))).take(MOST_SHOWN).collect()
    }

    /// With its border, in a box `width` wide.
    pub fn height(&self, width: u16) -> u16 {
        let listed = self.fitting.len().min(MOST_SHOWN);
        (3 + self.complaint_lines(width.into()).len() + listed) as u16
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, canvas: &mut Canvas) -> Option<Position> {
        let (title, example) = self.question.wording();
        canvas.title(title, example);
        canvas.hints(&[
            ("↑↓", "choose"),
            ("Tab", "edit it"),
            ("Enter", "do it"),
            ("Esc", "cancel"),
        ]);
        canvas.put(1, 0, "›", theme::ACCENT);
        let hidden = self.text.chars().count().saturating_sub(canvas.width().saturating_sub(4));
        let end =
            canvas.put(3, 0, String::from_iter(self.text.chars().skip(hidden)), theme::STRONG);
        let mut y = 1;
        for line in self.complaint_lines(canvas.width() + 2) {
            canvas.put(1, y, line, theme::BAD);
            y += 1;
        }
        let room = canvas.height().saturating_sub(y);
        let first = (self.highlighted.unwrap_or(0) + 1).saturating_sub(room);
        let shown =
            self.fitting.iter().map(|&at| &self.choices[at]).zip(0..).skip(first).take(room);
        let width = shown.clone().map(|it| it.0.text.len()).fold(12, usize::max);
        for (y, (choice, place)) in (y..).zip(shown) {
            let style =
                if Some(place) == self.highlighted { theme::SELECTED } else { theme::PLAIN };
            let x = canvas.put(2, y, format!(" {:width$} ", choice.text), style);
            canvas.put(x + 1, y, &choice.note, theme::FAINT);
        }
        canvas.position(end, 0)
    }
}
