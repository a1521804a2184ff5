//! Memory as the CPU would read it, through the wires.

use crate::{
    models::Time,
    sim::Sim,
    view::{canvas::Canvas, theme},
};
use ratatui::crossterm::event::KeyCode;
use rustc_hash::FxHashMap;

/// The stock board's RAM starts here.
const FIRST_SHOWN: u16 = 0x1000;
const MOST_LINES: usize = 64;

pub(crate) struct Memory {
    pub address: u16,
    /// The bytes on a line and the lines, as last drawn.
    shape: (u16, u16),
    /// What was shown at the last instant drawn, and at the one before.
    shown: (Time, FxHashMap<u16, u8>),
    earlier: FxHashMap<u16, u8>,
}

impl Memory {
    pub fn new() -> Self {
        let (shown, earlier) = Default::default();
        Self { address: FIRST_SHOWN, shape: (8, 8), shown, earlier }
    }

    pub fn key(&mut self, key: KeyCode) {
        let (across, lines) = (self.shape.0 as i16, self.shape.1 as i16);
        self.address = self.address.wrapping_add_signed(match key {
            KeyCode::Up => -across,
            KeyCode::Down => across,
            KeyCode::PageUp => -across * lines,
            KeyCode::PageDown => across * lines,
            KeyCode::Left => -0x100,
            KeyCode::Right => 0x100,
            _ => 0,
        });
    }

    pub fn draw(&mut self, canvas: &mut Canvas, sim: &Sim) {
        canvas.title("5 Memory", "");
        canvas.hints(&[("↑↓←→", "scroll"), ("m", "go to address")]);
        let across: u16 = if canvas.width() >= 6 + 4 * 16 { 16 } else { 8 };
        self.shape = (across, canvas.height().min(MOST_LINES) as u16);
        let first = self.address - self.address % across;
        let addresses = (0..across * self.shape.1).map(|offset| first.wrapping_add(offset));
        let bytes: Vec<_> = addresses.clone().zip(sim.peek(addresses)).collect();
        let known = bytes.iter().filter_map(|&(address, byte)| Some((address, byte?))).collect();
        let (time, last) = std::mem::replace(&mut self.shown, (sim.now(), known));
        if time != sim.now() {
            self.earlier = last;
        }
        let pointers = sim.registers().pointers;
        let text_x = 6 + 3 * usize::from(across);
        let has_text = canvas.width() >= text_x + usize::from(across);
        for (y, line) in bytes.chunks(across.into()).enumerate() {
            canvas.put(usize::from(!has_text), y, format!("{:04X}", line[0].0), theme::FAINT);
            for (place, &(address, byte)) in line.iter().enumerate() {
                let changed = byte.zip(self.earlier.get(&address)).is_some_and(|it| it.0 != *it.1);
                let style = if changed { theme::ACCENT } else { theme::PLAIN };
                let style =
                    if pointers[1..].contains(&address) { style.underlined() } else { style };
                let digits = byte.map_or("--".to_owned(), |byte| format!("{byte:02X}"));
                canvas.put(if has_text { 5 } else { 7 } + 3 * place, y, digits, style);
                if has_text {
                    let letter = byte.filter(|byte| (b' '..=b'~').contains(byte));
                    canvas.put_char(
                        text_x + place,
                        y,
                        letter.map_or('·', char::from),
                        theme::FAINT,
                    );
                }
            }
        }
    }
}
