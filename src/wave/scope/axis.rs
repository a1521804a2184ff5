//! The time axis and the graticule.

use super::{canvas::Canvas, spell};
use crate::models::Time;
use std::ops::Range;

const MOST_DIVISIONS: u64 = 12;
const TICKS_IN_DIVISION: i128 = 5;

pub(super) struct Axis {
    /// At least a nanosecond.
    pub span: Range<Time>,
    pub across: Range<f64>,
    origin: Time,
}

impl Axis {
    pub fn new(span: Range<Time>, origin: Time, across: Range<f64>) -> Self {
        Self { span: span.start..span.end.max(span.start + Time::ns(1)), across, origin }
    }

    /// A time off the screen is at its edge.
    pub fn x(&self, time: Time) -> f64 {
        let Range { start, end } = self.span;
        let part = (time.min(end) - start).as_ps() as f64 / (end - start).as_ps() as f64;
        self.across.start + part * (self.across.end - self.across.start)
    }

    /// One, two or five times a power of ten.
    fn division(&self) -> Time {
        let least = (self.span.end - self.span.start) / MOST_DIVISIONS;
        let mut steps = (0..16).flat_map(|power| [1, 2, 5].map(|n| Time::ns(n * 10u64.pow(power))));
        steps.find(|&step| step >= least).unwrap_or(least)
    }

    pub fn draw(&self, canvas: &mut Canvas, down: &Range<f64>) {
        let (division, Range { start: top, end: bottom }) = (self.division(), down);
        canvas.rect("screen", self.across.clone(), down.clone());
        let ps = |time: Time| i128::from(time.as_ps());
        let (origin, step) = (ps(self.origin), ps(division) / TICKS_IN_DIVISION);
        let first = -(origin - ps(self.span.start)).div_euclid(step);
        let last = (ps(self.span.end) - origin).div_euclid(step);
        let (mut grid, mut ticks) = (String::new(), String::new());
        for tick in first..=last {
            let x = self.x(Time::ps((origin + tick * step) as u64));
            let is_division = tick % TICKS_IN_DIVISION == 0;
            ticks += &format!("M{x:.1} {bottom}v{}", if is_division { 7 } else { 3 });
            if is_division {
                grid += &format!("M{x:.1} {top}V{bottom}");
                let distance = spell(Time::ps((tick * step).unsigned_abs() as u64));
                let label = match tick {
                    ..0 => format!("−{distance}"),
                    0 => "0".to_owned(),
                    _ => distance,
                };
                canvas.text("small dim mid", x, bottom + 22.0, &label);
            }
        }
        canvas.path("grid", &grid);
        canvas.path("tick", &ticks);
        canvas.path("zero", &format!("M{:.1} {bottom}l-5 8h10z", self.x(self.origin)));
        let scale = format!("{}/div", spell(division));
        canvas.text("small dim", self.across.start, bottom + 46.0, &scale);
    }
}
