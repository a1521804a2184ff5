//! Drawing one row: a net, a bus or a lane of notes.

use super::{
    Note,
    axis::Axis,
    canvas::{Canvas, outline, text_width},
    stretches::Stretch,
};
use crate::models::Level;
use std::ops::Range;

const WORD_SIZE: f64 = 13.0;
const LINE_PITCH: f64 = 15.0;
/// How far a bus's edges lean, in pixels.
const SLANT: f64 = 3.0;

/// The steps of each kind of mark in a row.
#[derive(Default)]
struct Marks {
    glow: String,
    word: String,
    unknown: String,
    busy: String,
    floating: String,
    trace: String,
}

impl Marks {
    fn float(&mut self, across: &Range<f64>, band: &Range<f64>) {
        self.floating += &format!("M{:.1} {}H{:.1}", across.start, middle(band), across.end);
    }

    fn blur(&mut self, across: &Range<f64>, band: &Range<f64>) {
        self.busy += &outline(&(across.start - 0.5..across.end + 0.5), band);
    }

    fn draw(&self, canvas: &mut Canvas) {
        canvas.path("glow", &self.glow);
        canvas.path("unknown", &self.unknown);
        canvas.path("word", &self.word);
        canvas.path("busy", &self.busy);
        canvas.path("floating", &self.floating);
        canvas.path("trace", &self.trace);
    }
}

/// Floating is a dotted line half way up, and X a red box.
pub(super) fn draw_net(canvas: &mut Canvas, band: &Range<f64>, stretches: &[Stretch]) {
    let mut marks = Marks::default();
    let mut pen_is_down = false;
    for Stretch { across, levels } in stretches {
        let level = levels.as_ref().map(|levels| levels[0]);
        let y = match level {
            Some(Level::High) => Some(band.start),
            Some(Level::Low) => Some(band.end),
            _ => None,
        };
        match level {
            Some(Level::Low) => {}
            Some(Level::High) => marks.glow += &outline(across, band),
            Some(Level::Floating) => marks.float(across, band),
            Some(Level::Unknown) => marks.unknown += &outline(across, band),
            None => marks.blur(across, band),
        }
        let Range { start: left, end: right } = across;
        marks.trace += &match (y, pen_is_down) {
            (Some(y), true) => format!("V{y}H{right:.1}"),
            (Some(y), false) if *left == stretches[0].across.start => {
                format!("M{left:.1} {y}H{right:.1}")
            }
            (Some(y), false) => format!("M{left:.1} {}V{y}H{right:.1}", middle(band)),
            (None, true) => format!("V{}", middle(band)),
            (None, false) => String::new(),
        };
        pen_is_down = y.is_some();
    }
    marks.draw(canvas);
}

pub(super) fn draw_bus(canvas: &mut Canvas, band: &Range<f64>, stretches: &[Stretch]) {
    let mut marks = Marks::default();
    let mut words = Vec::new();
    for Stretch { across, levels } in stretches {
        match levels {
            None => marks.blur(across, band),
            Some(levels) if levels.iter().all(|&level| level == Level::Floating) => {
                marks.float(across, band);
            }
            Some(levels) => {
                let is_known = !levels.contains(&Level::Unknown);
                *if is_known { &mut marks.word } else { &mut marks.unknown } += &cell(across, band);
                words.push((across, hex(levels)));
            }
        }
    }
    marks.draw(canvas);
    words.into_iter().for_each(|(across, word)| write_within(canvas, across, band, &word));
}

pub(super) fn draw_notes(canvas: &mut Canvas, axis: &Axis, band: &Range<f64>, notes: &[Note]) {
    for note in notes {
        let across = axis.x(note.span.start) + 1.5..axis.x(note.span.end) - 1.5;
        if !across.is_empty() {
            canvas.rect("note", across.clone(), band.clone());
            write_within(canvas, &across, band, &note.text);
        }
    }
}

fn middle(range: &Range<f64>) -> f64 {
    (range.start + range.end) / 2.0
}

/// Only if all of its lines fit.
fn write_within(canvas: &mut Canvas, across: &Range<f64>, band: &Range<f64>, text: &str) {
    if text.lines().all(|line| text_width(line, WORD_SIZE) + 4.0 <= across.end - across.start) {
        let first = middle(band) + 4.5 - LINE_PITCH * (text.lines().count() as f64 - 1.0) / 2.0;
        for (number, line) in text.lines().enumerate() {
            canvas.text("mid", middle(across), first + LINE_PITCH * number as f64, line);
        }
    }
}

/// A box with pointed ends.
fn cell(across: &Range<f64>, band: &Range<f64>) -> String {
    let (left, right, top, bottom, y) =
        (across.start, across.end, band.start, band.end, middle(band));
    let slant = SLANT.min((right - left) / 2.0);
    let (inner_left, inner_right) = (left + slant, right - slant);
    format!(
        "M{left:.1} {y}L{inner_left:.1} {top}H{inner_right:.1}L{right:.1} {y}\
         L{inner_right:.1} {bottom}H{inner_left:.1}z"
    )
}

/// A digit is Z if all of its lines float, and X if they are otherwise not all 0 or 1.
fn hex(levels: &[Level]) -> String {
    let digit = |lines: &[Level]| {
        let number = lines.iter().rev().try_fold(0, |number, level| match level {
            Level::Low => Some(number * 2),
            Level::High => Some(number * 2 + 1),
            _ => None,
        });
        let floats = lines.iter().all(|&level| level == Level::Floating);
        let digit = number.and_then(|number| char::from_digit(number, 16));
        digit.unwrap_or(if floats { 'Z' } else { 'X' }).to_ascii_uppercase()
    };
    levels.chunks(4).rev().map(digit).collect()
}
