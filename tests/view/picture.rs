//! Makes the picture in docs/view.md from the real screen.

use crate::{terminal::*, view_of_basic};
use std::{env, fmt::Write, fs};
use vt100::{Cell, Color};

const CELL: (u16, u16) = (9, 18);
const MARGIN: u16 = 8;
const INK: &str = "#d0d0d0";
const PAPER: &str = "#121212";

/// With `NIBBLER_PICTURE=FILE`, this writes the picture there.
#[test]
fn the_picture_shows_a_store_from_basic() {
    let mut view = view_of_basic((156, 46), &["--speed", "max", "--break", "write:0x1700=0x2A"]);
    view.press("t10 FOR I=1 TO 6\r20 PRINT I*7;\r30 @#1700=I*7\r40 NEXT I\rRUN\r");
    view.expect("breakpoint: write:0x1700=0x2A").press(ESC).expect_no("stop typing");
    view.press("m16F0\r/A3-1\r3").expect("┏ 3 Analyser").press(&DOWN.repeat(6));
    view.press("cC,x.[").expect("B-A 500 ns").expect("write 1700 2A").expect("1700  2A");
    if let Some(path) = env::var_os("NIBBLER_PICTURE") {
        fs::write(path, svg(view.screen())).unwrap();
    }
}

/// The terminal's 256 colours, past the first 16, which the view does not use.
fn colour(colour: Color, usual: &str) -> String {
    let rung = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let [red, green, blue] = match colour {
        Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Idx(cube @ 16..) => [36, 6, 1].map(|place| rung((cube - 16) / place % 6)),
        _ => return usual.to_owned(),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Ink, then paper.
fn colours(cell: &Cell) -> (String, String) {
    let (ink, paper) = (colour(cell.fgcolor(), INK), colour(cell.bgcolor(), PAPER));
    if cell.inverse() { (paper, ink) } else { (ink, paper) }
}

/// A box-drawing character as a path from the middle of its cell, since no font joins them up
/// at every size: which of left, right, up and down it reaches, and how thick it is.
fn strokes(symbol: &str) -> Option<(&'static str, u8)> {
    let shapes = [
        ("─", "━", "lr"),
        ("│", "┃", "ud"),
        ("┌╭", "┏", "rd"),
        ("┐╮", "┓", "ld"),
        ("└╰", "┗", "ru"),
        ("┘╯", "┛", "lu"),
        ("├", "", "udr"),
        ("┤", "", "udl"),
        ("┬", "", "lrd"),
    ];
    let has = |symbols: &str| !symbol.is_empty() && symbols.contains(symbol);
    let shape = shapes.into_iter().find(|shape| has(shape.0) || has(shape.1))?;
    Some((shape.2, if has(shape.1) { 2 } else { 1 }))
}

fn svg(screen: &vt100::Screen) -> String {
    let (rows, columns) = screen.size();
    let (width, height) = (columns * CELL.0 + 2 * MARGIN, rows * CELL.1 + 2 * MARGIN);
    let (mut blocks, mut letters) = (String::new(), String::new());
    let mut lines = std::collections::BTreeMap::<_, String>::new();
    for row in 0..rows {
        let y = MARGIN + row * CELL.1;
        let cells = (0..columns)
            .map(|column| (MARGIN + column * CELL.0, screen.cell(row, column).unwrap()));
        let cells: Vec<_> = cells.collect();
        for run in cells.chunk_by(|a, b| colours(a.1).1 == colours(b.1).1) {
            let (x, paper, width) = (run[0].0, colours(run[0].1).1, run.len() as u16 * CELL.0);
            if paper != PAPER {
                writeln!(blocks, r#"<path d="M{x} {y}h{width}v{}H{x}" fill="{paper}"/>"#, CELL.1)
                    .unwrap();
            }
        }
        for (x, cell) in cells {
            let (ink, symbol) = (colours(cell).0, cell.contents().trim());
            if let Some((sides, thickness)) = strokes(symbol) {
                let path = lines.entry((ink, thickness)).or_default();
                for side in sides.chars() {
                    let arm = match side {
                        'l' => "h-4.5",
                        'r' => "h4.5",
                        'u' => "v-9.5",
                        _ => "v8.5",
                    };
                    write!(path, "M{}.5 {}.5{arm}", x + CELL.0 / 2, y + CELL.1 / 2).unwrap();
                }
            } else if !symbol.is_empty() {
                let symbol = symbol.replace('&', "&amp;").replace('<', "&lt;");
                let weight = if cell.bold() { r#" font-weight="bold""# } else { "" };
                write!(
                    letters,
                    r#"<text x="{x}" y="{}" fill="{ink}"{weight}>{symbol}</text>"#,
                    y + 14
                )
                .unwrap();
            }
        }
    }
    let line = |((ink, thickness), path)| {
        format!("<path d=\"{path}\" stroke=\"{ink}\" stroke-width=\"{thickness}\"/>\n")
    };
    let lines: String = lines.into_iter().map(line).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         font-family=\"DejaVu Sans Mono, monospace\" font-size=\"15\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAPER}\"/>\n{blocks}{lines}{letters}\n</svg>\n"
    )
}
