//! Drawing that cannot stray outside its pane, and the places that answer to the mouse.

use super::{layout::Pane, theme};
use crate::netlist::PinId;
use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
    widgets::{Block, BorderType, Clear, Widget},
};

/// What a click can land on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Pane(Pane),
    Pin(PinId),
    /// A row of the analyser, and whether the click is on its trace rather than its name.
    Signal {
        row: usize,
        trace: bool,
    },
    Report(usize),
}

/// Later ones lie on top.
pub(super) type Targets = Vec<(Rect, Target)>;

/// The inside of a box. Places are counted from its corner.
pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    targets: &'a mut Targets,
    area: Rect,
    /// How many lines of what is drawn lie above the top.
    pub scroll: usize,
    lit: bool,
}

impl<'a> Canvas<'a> {
    /// Clears `area` and draws a border round it, a heavy one if it is `lit`.
    pub fn boxed(buffer: &'a mut Buffer, targets: &'a mut Targets, area: Rect, lit: bool) -> Self {
        let area = area.intersection(buffer.area);
        let block = match lit {
            true => Block::bordered().border_type(BorderType::Thick).border_style(theme::ACCENT),
            false => Block::bordered().border_type(BorderType::Rounded).border_style(theme::BORDER),
        };
        let inside = block.inner(area);
        Clear.render(area, buffer);
        block.render(area, buffer);
        Self { buffer, targets, area: inside, scroll: 0, lit }
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    pub fn is_lit(&self) -> bool {
        self.lit
    }

    /// Writes into the top border: a name, and after it what more there is to say.
    pub fn title(&mut self, name: &str, detail: &str) {
        let style = if self.lit { theme::ACCENT } else { theme::STRONG };
        let mut spans = vec![Span::styled(format!(" {name} "), style)];
        spans.extend((!detail.is_empty()).then(|| Span::raw(format!("{detail} "))));
        self.on_border(self.area.y.saturating_sub(1), &Line::from(spans));
    }

    /// Writes into the bottom border.
    pub fn caption(&mut self, line: Line) {
        self.on_border(self.area.bottom(), &line);
    }

    /// Lists the pane's keys in the bottom border while it has the keyboard.
    pub fn hints(&mut self, hints: &[(&str, &str)]) {
        if self.lit {
            self.caption(hint_line(hints, self.width()));
        }
    }

    fn on_border(&mut self, y: u16, line: &Line) {
        if !self.area.is_empty() {
            let width = self.area.width.min(line.width().try_into().unwrap_or(u16::MAX));
            Clear.render(Rect::new(self.area.x, y, width, 1), self.buffer);
            self.buffer.set_line(self.area.x, y, line, self.area.width);
        }
    }

    /// Where a place is on the screen, if it shows.
    pub fn position(&self, x: usize, y: usize) -> Option<Position> {
        let y = y.checked_sub(self.scroll)?;
        (x < self.width() && y < self.height())
            .then(|| Position::new(self.area.x + x as u16, self.area.y + y as u16))
    }

    /// Returns the column after the text.
    pub fn put(&mut self, x: usize, y: usize, text: impl AsRef<str>, style: Style) -> usize {
        if let Some(at) = self.position(x, y) {
            self.buffer.set_stringn(at.x, at.y, &text, self.width() - x, style);
        }
        x + text.as_ref().chars().count()
    }

    pub fn put_char(&mut self, x: usize, y: usize, symbol: char, style: Style) {
        if let Some(at) = self.position(x, y) {
            self.buffer[at].set_char(symbol).set_style(style);
        }
    }

    pub fn is_blank(&self, x: usize, y: usize) -> bool {
        self.position(x, y).is_some_and(|at| self.buffer[at].symbol() == " ")
    }

    pub fn restyle(&mut self, x: usize, y: usize, style: Style) {
        if let Some(at) = self.position(x, y) {
            self.buffer[at].set_style(style);
        }
    }

    pub fn target(&mut self, x: usize, y: usize, width: usize, target: Target) {
        if let Some(at) = self.position(x, y) {
            let width = width.min(self.width() - x) as u16;
            self.targets.push((Rect::new(at.x, at.y, width, 1), target));
        }
    }

    /// Scrolls so that line `y` of `lines` is as near the middle as it can be.
    pub fn centre_on(&mut self, y: usize, lines: usize) {
        let most = lines.saturating_sub(self.height());
        self.scroll = y.saturating_sub(self.height() / 2).min(most);
        let right = self.area.right();
        let ends = [(self.scroll > 0, self.area.top(), '▲')].into_iter();
        let ends = ends.chain([(self.scroll < most, self.area.bottom().saturating_sub(1), '▼')]);
        for (_, y, arrow) in ends.filter(|end| end.0 && !self.area.is_empty()) {
            self.buffer[(right, y)].set_char(arrow);
        }
    }
}

/// As many keys and their meanings as fit in `width`.
pub(super) fn hint_line(hints: &[(&str, &str)], width: usize) -> Line<'static> {
    let mut line = Line::default();
    for (key, meaning) in hints {
        let key = Span::styled(format!(" {key} "), theme::ACCENT);
        let meaning = Span::raw(format!("{meaning} "));
        if line.width() + key.width() + meaning.width() > width {
            break;
        }
        line.extend([key, meaning]);
    }
    line
}

/// Breaks `text` at spaces into lines of at most `width` characters.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word]);
            }
            _ => {
                let letters: Vec<_> = word.chars().collect();
                lines.extend(letters.chunks(width.max(1)).map(String::from_iter));
            }
        }
    }
    lines
}

/// The end of `text`, if it is longer than `width`: a card's names differ at their ends.
pub(super) fn shorten(text: &str, width: usize) -> String {
    match text.chars().count().saturating_sub(width) {
        0 => text.to_owned(),
        excess => "…".chars().chain(text.chars().skip(excess + 1)).take(width).collect(),
    }
}
