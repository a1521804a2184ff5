//! Notices whether any RAM chip is ever selected. If none is, its contents cannot matter.

use super::setup::ram_banks;
use crate::{
    models::Time,
    netlist::NetId,
    sim::{Moment, Observer, Sim},
};
use std::ops::ControlFlow;

pub(super) struct RamUse {
    pub selects: Vec<NetId>,
    pub used: bool,
}

impl RamUse {
    pub fn attach(sim: &mut Sim) -> Self {
        // A chip needs all its selects, so any one will do.
        let selects: Vec<_> = ram_banks(sim.netlist()).iter().map(|bank| bank[0]).collect();
        sim.watch(selects.iter().copied());
        Self { used: selects.iter().any(|&net| !sim.level(net).reads_high()), selects }
    }

    /// A snapshot whose RAM can still be refilled: from after `run`, unless that used the RAM.
    pub fn before_use<B: Clone>(&mut self, board: &mut B, run: impl Fn(&mut B, &mut Self)) -> B {
        let before = board.clone();
        run(board, self);
        if self.used { before } else { board.clone() }
    }
}

impl Observer for RamUse {
    fn observe(&mut self, _: Time, moment: &Moment) -> ControlFlow<()> {
        let mut edges = moment.edges.iter();
        self.used =
            self.used || edges.any(|it| !it.level.reads_high() && self.selects.contains(&it.net));
        ControlFlow::Continue(())
    }
}
