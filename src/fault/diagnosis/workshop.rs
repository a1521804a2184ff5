//! All that diagnosis learns from the sound board.

use super::{
    Setup,
    copper::Copper,
    crossing::Crossing,
    instruments::{Behaviour, Tips},
    setup::Fixture,
    survey::Reference,
    workout::Atlas,
};
use crate::{
    InputError,
    board::{Baud, Board},
    fault::{
        Exam, RamResult, TestKind,
        catalog::{chip_pins, wire_on},
        loose_chip::LooseChip,
    },
    models::{
        Frequency, Level, Time,
        ins8060::{RATED_CLOCK, pin},
        part::Role,
    },
    netlist::{Component, ComponentId, NetId, Netlist, PinId},
    sim::{Fault, FaultKind, Observer, RamFill, Sim},
};
use std::sync::OnceLock;

/// The seed of the RAM that faults are surveyed with, far from any that a user would pick.
pub(super) const SURVEY_SEED: u64 = u64::MAX;
/// How many times slower the slow clock is.
const SLOWING: u32 = 4;

#[derive(Debug)]
pub(crate) struct Workshop {
    pub(super) board: Board,
    pub(super) exam: Exam,
    pub(super) atlas: Atlas,
    pub(super) copper: Copper,
    /// For the setups that this board can be put in.
    pub(super) fixtures: Vec<Fixture>,
    /// What can be probed: every net, then the legs of unconnected pins.
    pub(super) wires: Vec<NetId>,
    pub(super) clocks: Vec<NetId>,
    /// The wires that are X while a memory has yet to answer.
    pub(super) data_lines: Vec<NetId>,
    pub(super) microcycle: Time,
    pub(super) sound: Reference,
    crossing: OnceLock<Option<Crossing>>,
    pub(super) slow_exam: OnceLock<Option<Exam>>,
    /// By component.
    loose_chips: Vec<OnceLock<Option<LooseChip>>>,
    pub(super) delay_limits: Vec<OnceLock<Option<Time>>>,
}

impl Workshop {
    /// Nobody knows what a real board's RAM held, so the board's fill and seed are ignored.
    pub fn new(board: &Board) -> Result<Self, InputError> {
        let board = board.sound()?.with_ram(RamFill::Random, SURVEY_SEED);
        let netlist = board.netlist.clone();
        let microcycle = board.clock().unwrap_or(RATED_CLOCK).half_period() * 8;
        let mut started = board.power_up()?;
        started.run_for(netlist.reset_ends() + microcycle * 20);
        let atlas = Atlas::new(&board, &started)?;
        let setups = Setup::all(&netlist, &atlas.rom_addresses).into_iter();
        let unconnected = chip_pins(&netlist).filter(|(pin, _)| netlist.net_on(*pin).is_none());
        let mut workshop = Self {
            exam: Exam::new(&board)?,
            copper: Copper::new(&netlist, &[]),
            fixtures: setups.filter_map(|it| Fixture::new(it, &netlist, &atlas)).collect(),
            wires: netlist.nets().chain(unconnected.map(|(pin, _)| pin.leg())).collect(),
            clocks: Vec::new(),
            data_lines: Vec::new(),
            sound: Reference::default(),
            crossing: OnceLock::new(),
            slow_exam: OnceLock::new(),
            loose_chips: netlist.components().map(|_| OnceLock::new()).collect(),
            delay_limits: netlist.components().map(|_| OnceLock::new()).collect(),
            board,
            atlas,
            microcycle,
        };
        let seen = workshop.measure(&mut started.clone(), &workshop.wires, &[], |sim, observer| {
            let _ = sim.run_until(sim.now() + microcycle * 20, observer);
            workshop.atlas.work_out(sim, observer);
        });
        for (&wire, seen) in workshop.wires.iter().zip(seen) {
            // Nothing but the clock pulses as often as once a microcycle.
            workshop.clocks.extend((seen.hertz() * microcycle.as_secs_f64() > 0.9).then_some(wire));
            workshop.data_lines.extend(seen.had(Level::Unknown).then_some(wire));
        }
        Reference::of(&mut workshop, &started)?;
        Ok(workshop)
    }

    pub fn netlist(&self) -> &Netlist {
        &self.board.netlist
    }

    /// With its place among the fixtures.
    pub(super) fn fixture(&self, setup: Setup) -> Option<(usize, &Fixture)> {
        self.fixtures.iter().enumerate().find(|(_, fixture)| fixture.setup == setup)
    }

    /// `None` unless the sound board passes the RAM test so.
    pub(super) fn crossing(&self) -> Option<&Crossing> {
        let passes = |crossing: &Crossing| {
            let bench = crossing.rig(&self.board).bench();
            self.exam.has(TestKind::Ram)
                && bench.is_ok_and(|mut it| self.exam.test_ram(&mut it) == RamResult::Good)
        };
        self.crossing.get_or_init(|| Crossing::new(self.netlist()).filter(passes)).as_ref()
    }

    /// `board` with a slower crystal, and a teletype to match.
    pub(super) fn slowed(board: &Board) -> Option<Board> {
        let mut slowed = board.clone();
        slowed.settings.clock = Some(Frequency::hz(board.clock()?.as_hz() / SLOWING));
        slowed.baud = Baud::new(board.baud.as_f64() / f64::from(SLOWING)).ok()?;
        Some(slowed)
    }

    pub(super) fn loose_chip(&self, chip: ComponentId) -> Option<&LooseChip> {
        self.loose_chips[chip.index()].get_or_init(|| LooseChip::new(&self.board, chip)).as_ref()
    }

    pub(super) fn role(&self, pin: PinId) -> Option<Role> {
        Some(self.netlist().component(pin.component).part()?.pin(pin.number)?.role)
    }

    /// Whether it carries a bit of the data or of an address.
    pub(super) fn is_bus_line(&self, wire: NetId) -> bool {
        let netlist = self.netlist();
        let addresses = |(id, component): (ComponentId, &Component)| {
            let pins = match component.part().and_then(|part| part.storage) {
                _ if component.is_processor() => &pin::AD,
                storage => storage.map_or(&[][..], |it| it.address),
            };
            pins.iter().any(|&number| netlist.net_on(id.pin(number)) == Some(wire))
        };
        self.data_lines.contains(&wire) || netlist.components().any(addresses)
    }

    /// Whether a point is on neither a bus nor the clock, as strobes, selects and flags are.
    pub(super) fn is_control_line(&self, point: NetId) -> bool {
        let wire = self.wire(point);
        !self.is_bus_line(wire) && !self.clocks.contains(&wire)
    }

    /// The one of `wires` that a point is on.
    pub(super) fn wire(&self, point: NetId) -> NetId {
        self.wires[self.wire_index(point)]
    }

    /// The place in `wires` of a net, or of the wire that a leg is on.
    pub(super) fn wire_index(&self, point: NetId) -> usize {
        match point.as_leg().map_or(point, |pin| wire_on(self.netlist(), pin)) {
            net if net.as_leg().is_none() => net.index(),
            leg => self.wires.iter().rposition(|&wire| wire == leg).unwrap_or(0),
        }
    }

    /// `wires`, and then each leg that these faults part from its net.
    pub(super) fn wires_with(&self, faults: &[Fault]) -> Vec<NetId> {
        let kinds: Vec<_> = faults.iter().map(|fault| fault.kind).collect();
        let mut wires = self.wires.clone();
        if kinds.iter().any(|kind| matches!(kind, FaultKind::Open(_) | FaultKind::Swap(..))) {
            let copper = Copper::new(self.netlist(), &kinds);
            wires.extend(copper.moved_legs().filter(|leg| !self.wires.contains(leg)));
        }
        wires
    }

    /// What each of `wires` does while `run` runs the board, apart from those in `skip`.
    pub(super) fn measure(
        &self,
        sim: &mut Sim,
        wires: &[NetId],
        skip: &[NetId],
        run: impl FnOnce(&mut Sim, &mut dyn Observer),
    ) -> Vec<Behaviour> {
        Tips::measure(sim, wires, skip, &self.data_lines, run)
    }

    /// The same, with the board left to itself for `window`.
    pub(super) fn watch(
        &self,
        sim: &mut Sim,
        wires: &[NetId],
        skip: &[NetId],
        window: Time,
    ) -> Vec<Behaviour> {
        self.measure(sim, wires, skip, |sim, observer| {
            _ = sim.run_until(sim.now() + window, observer)
        })
    }
}
