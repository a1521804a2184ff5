//! Which panes fit on the screen, and where.

use ratatui::layout::{
    Constraint::{Fill, Length},
    Layout, Rect,
};

/// A 40-pin package with its net names, inside a border.
const CHIP_WIDTH: u16 = 46;
const CHIP_HEIGHT: u16 = 22;
/// Eight 16-pin chips side by side, or a teletype's 72 columns.
const WIDE_BOARD: u16 = 74;
const CPU_WIDTH: u16 = 36;
const LEAST_ANALYSER_HEIGHT: u16 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Board,
    Chip,
    Analyser,
    Cpu,
    Memory,
    Reports,
    Teletype,
}

impl Pane {
    /// In the order of their number keys.
    pub const ALL: [Self; 7] = [
        Self::Board,
        Self::Chip,
        Self::Analyser,
        Self::Cpu,
        Self::Memory,
        Self::Reports,
        Self::Teletype,
    ];

    pub fn moved(self, places: isize) -> Self {
        Self::ALL[(self as isize + places).rem_euclid(Self::ALL.len() as isize) as usize]
    }
}

pub(super) type Placing = Vec<(Pane, Rect)>;

/// As many panes as fit in `area`, always with `wanted` and the teletype among them.
/// `board_heights` gives the lines that the board takes at some width, packed and spaced out.
pub(super) fn place(area: Rect, wanted: Pane, board_heights: impl Fn(u16) -> [u16; 2]) -> Placing {
    let tall = area.height >= CHIP_HEIGHT + LEAST_ANALYSER_HEIGHT;
    let wide = area.width >= WIDE_BOARD + CHIP_WIDTH;
    let very_wide = area.width >= WIDE_BOARD + CHIP_WIDTH + CPU_WIDTH;
    let top_height = if tall { (area.height * 3 / 5).max(CHIP_HEIGHT + 3) } else { area.height };
    let top_height = top_height.min(area.height - if tall { LEAST_ANALYSER_HEIGHT } else { 0 });
    let [top, strip] = above(area, top_height);
    let mut placing = Vec::new();
    if tall {
        let side = match wanted {
            _ if !wide => None,
            _ if very_wide => Some(Pane::Reports),
            Pane::Memory | Pane::Reports => Some(wanted),
            _ => Some(Pane::Cpu),
        };
        let [analyser, beside] = left_of(strip, side.map_or(0, |_| CPU_WIDTH));
        placing.push((Pane::Analyser, analyser));
        placing.extend(side.map(|pane| (pane, beside)));
    }
    let overview = overview(top, very_wide, board_heights);
    let shown = placing.iter().chain(&overview).any(|placed| placed.0 == wanted);
    placing.extend(if shown { overview } else { page(top, wanted) });
    placing
}

fn overview(area: Rect, with_code: bool, board_heights: impl Fn(u16) -> [u16; 2]) -> Placing {
    let [rest, code] = left_of(area, if with_code { CPU_WIDTH } else { 0 });
    let spare = rest.width.saturating_sub(WIDE_BOARD + CHIP_WIDTH + 8);
    let [left, chip] = left_of(rest, CHIP_WIDTH + (spare / 2).min(12));
    let least_teletype = (left.height / 4).max(6);
    let [tight, spaced] = board_heights(left.width);
    let room = left.height.saturating_sub(least_teletype);
    let height = if spaced <= room { spaced } else { tight.min(room) };
    let [board, teletype] = above(left, height);
    let mut placing = vec![(Pane::Board, board), (Pane::Teletype, teletype), (Pane::Chip, chip)];
    if with_code {
        let [cpu, memory] = above(code, code.height * 3 / 5);
        placing.extend([(Pane::Cpu, cpu), (Pane::Memory, memory)]);
    }
    placing
}

/// A pane that the overview has no room for, over a few lines of the teletype.
fn page(area: Rect, wanted: Pane) -> Placing {
    let [main, teletype] = above(area, area.height - area.height / 4);
    let mut placing = vec![(Pane::Teletype, teletype)];
    if matches!(wanted, Pane::Cpu | Pane::Memory) {
        let [cpu, memory] = Layout::horizontal([Length(CPU_WIDTH), Fill(1)]).areas(main);
        placing.extend([(Pane::Cpu, cpu), (Pane::Memory, memory)]);
    } else {
        placing.push((wanted, main));
    }
    placing
}

fn above(area: Rect, top_height: u16) -> [Rect; 2] {
    Layout::vertical([Length(top_height), Fill(1)]).areas(area)
}

fn left_of(area: Rect, right_width: u16) -> [Rect; 2] {
    Layout::horizontal([Fill(1), Length(right_width)]).areas(area)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pane_can_be_reached_and_the_panes_tile_the_screen() {
        for (width, height) in (80..200).step_by(7).flat_map(|w| (22..70).map(move |h| (w, h))) {
            let area = Rect::new(0, 1, width, height);
            for wanted in Pane::ALL {
                let placing = place(area, wanted, |_| [18, 23]);
                for pane in [wanted, Pane::Teletype] {
                    let usable = |rect: &Rect| rect.width >= 34 && rect.height >= 5;
                    let found = placing.iter().filter(|it| it.0 == pane && usable(&it.1));
                    assert_eq!(found.count(), 1, "{pane:?} in {area}");
                }
                assert_eq!(placing.iter().map(|it| it.1.area()).sum::<u32>(), area.area());
            }
        }
    }
}
