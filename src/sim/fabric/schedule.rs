//! Queues what a chip has asked for, and notices a loop that never settles.

use super::{Context, Fabric};
use crate::{
    models::{Level, pins::Drive},
    sim::{
        Driver, Report, ReportKind,
        chip_set::{ChipIndex, members},
        queue::{Event, TIMER},
    },
};

impl Fabric {
    /// Queues the chip's requests, each in place of any change `pending` on the same pin.
    #[inline]
    pub(super) fn schedule(&mut self, chip: ChipIndex, mut pending: u64, context: &mut Context) {
        let depth = self.depth_of_answer(chip, context);
        if depth == context.wiring.loop_limit {
            self.end_oscillation(chip, context);
        }
        let requests = &mut context.work.requests;
        if let Some(delay) = requests.timer.take() {
            self.queue.cancel(chip, TIMER);
            self.queue.push(Event { at: self.now + delay, pins: TIMER, chip, depth });
        }
        let differing = self.chips[chip.index()].pending();
        for &Drive { pins, delay } in &requests.drives {
            if pins & pending != 0 {
                self.queue.cancel(chip, pins & pending);
            }
            pending |= pins;
            if pins & differing != 0 {
                self.queue.push(Event {
                    at: self.now + delay,
                    pins: pins & differing,
                    chip,
                    depth,
                });
            }
        }
        requests.drives.clear();
    }

    /// One more than the deepest event that the chip is answering. A crystal starts afresh.
    #[inline]
    fn depth_of_answer(&self, chip: ChipIndex, context: &Context) -> u16 {
        if context.wiring.crystals.contains(chip) {
            return 0;
        }
        let deepest =
            context.work.common_depth.unwrap_or_else(|| self.deepest_heard(chip, context));
        deepest.saturating_add(1).min(context.wiring.loop_limit)
    }

    fn deepest_heard(&self, chip: ChipIndex, context: &Context) -> u16 {
        let is_heard = |index: usize| {
            let node = &context.wiring.nodes[index];
            let listeners = if self.awake.contains(chip) { &node.readers } else { &node.wakers };
            listeners.contains(chip) && self.wires[index].changed()
        };
        let edges = context.work.touched.iter().filter(|touched| is_heard(touched.0.into()));
        let timers = context.work.timers.iter().filter(|timer| timer.0 == chip);
        edges.map(|edge| edge.1).chain(timers.map(|timer| timer.1)).max().unwrap_or(0)
    }

    /// Sends X in place of what the chip asked for. It goes round the loop once more, and stays.
    #[cold]
    fn end_oscillation(&mut self, chip: ChipIndex, context: &mut Context) {
        let (state, work) = (&mut self.chips[chip.index()], &mut *context.work);
        for number in work.requests.drives.iter().flat_map(|drive| members(drive.pins)) {
            state.heading.set(number, Level::Unknown);
            if state.driving.get(number) != Level::Unknown {
                let pin = context.wiring.pin(chip, number);
                work.moment.reports.push(Report {
                    kind: ReportKind::Unsettled,
                    rule: "",
                    pin: Some(pin),
                    net: context.wiring.net_at(chip, number),
                    required: None,
                    actual: None,
                    drivers: [Some(Driver::Pin(pin)), None],
                });
            }
        }
    }
}
