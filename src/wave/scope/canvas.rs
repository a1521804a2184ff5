//! The SVG text itself, and the look of each kind of mark.

use std::ops::Range;

const STYLE: &str = "\
text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#f2f6fc}
.title{font:bold 19px 'DejaVu Sans',Verdana,sans-serif}
.small{font-size:12px}.dim{fill:#93a1b5}.end{text-anchor:end}.mid{text-anchor:middle}
.label{font-size:14px;font-weight:bold;fill:currentColor}
.reading{font-weight:bold}
.back{fill:#10151d}
.screen{fill:#070a0f;stroke:#364254}
.grid{stroke:#1c2532}.tick{stroke:#55637a}.zero{fill:#ff9d45}
.shade{fill:#fff;fill-opacity:.07}
.cursor{stroke:#f2f6fc;stroke-opacity:.65;stroke-dasharray:4 4}
.arrow{stroke:#f2f6fc;fill:#f2f6fc}
.trace{fill:none;stroke:currentColor;stroke-width:2;stroke-linejoin:round}
.glow{fill:currentColor;fill-opacity:.13}
.word{fill:currentColor;fill-opacity:.13;stroke:currentColor;stroke-width:1.5;stroke-linejoin:round}
.busy{fill:currentColor;fill-opacity:.6}
.floating{fill:none;stroke:currentColor;stroke-opacity:.6;stroke-width:1.5;stroke-dasharray:2 3}
.unknown{fill:#ff4d4d;fill-opacity:.3;stroke:#ff4d4d;stroke-width:1.5;stroke-linejoin:round}
.note{fill:#1f2a3a;stroke:#55637a}";

/// Of a line of the monospaced text, in pixels.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text.chars().count() as f64 * size * 0.602
}

pub(super) struct Canvas(String);

impl Canvas {
    pub fn new(width: f64, height: f64, title: &str) -> Self {
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\">\n<title>{}</title>\n\
             <style>\n{STYLE}\n</style>\n\
             <rect class=\"back\" width=\"{width}\" height=\"{height}\" rx=\"10\"/>\n",
            escape(title)
        ))
    }

    pub fn text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        if !text.is_empty() {
            let text = escape(text);
            self.0 += &format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>\n");
        }
    }

    pub fn path(&mut self, class: &str, steps: &str) {
        if !steps.is_empty() {
            self.0 += &format!("<path class=\"{class}\" d=\"{steps}\"/>\n");
        }
    }

    pub fn rect(&mut self, class: &str, across: Range<f64>, down: Range<f64>) {
        self.path(class, &outline(&across, &down));
    }

    /// What follows takes this as its own colour.
    pub fn begin_group(&mut self, colour: &str) {
        self.0 += &format!("<g color=\"{colour}\">\n");
    }

    pub fn end_group(&mut self) {
        self.0 += "</g>\n";
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// The steps of a rectangle.
pub(super) fn outline(across: &Range<f64>, down: &Range<f64>) -> String {
    let (left, right, top, bottom) = (across.start, across.end, down.start, down.end);
    format!("M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z")
}

fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
