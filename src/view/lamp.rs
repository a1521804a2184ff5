//! The manual's test LED, on the teletype's output.

use crate::{
    bench::PRINTER_PIN,
    models::{Level, Time},
    netlist::NetId,
    sim::{Moment, Sim},
};

pub(super) struct Lamp {
    net: Option<NetId>,
    /// The last two times that it lit, the later first.
    rises: [Option<Time>; 2],
}

impl Lamp {
    /// The bench already watches its net.
    pub fn new(sim: &Sim) -> Self {
        Self { net: sim.netlist().net(PRINTER_PIN).ok(), rises: [None; 2] }
    }

    #[inline]
    pub fn feed(&mut self, now: Time, moment: &Moment) {
        if moment.edges.iter().any(|edge| Some(edge.net) == self.net && edge.level == Level::High) {
            self.rises = [Some(now), self.rises[0]];
        }
    }

    /// Whether it has been alight within `span`, so that no flash falls between two frames.
    pub fn is_lit(&self, sim: &Sim, span: Time) -> bool {
        self.net.is_some_and(|net| sim.level(net) == Level::High)
            || self.rises[0].is_some_and(|rise| sim.now() - rise < span)
    }

    /// From one flash to the next, unless the next is overdue.
    pub fn period(&self, now: Time) -> Option<Time> {
        let (last, before) = (self.rises[0]?, self.rises[1]?);
        Some(last - before).filter(|&period| now - last < period * 2)
    }
}
