//! What the wiring alone says about a fault: that it cannot matter, or is as good as another.

use crate::{
    board::Board,
    fault::{
        catalog::{chip_pins, wire_on},
        loose_chip::LooseChip,
    },
    models::{Level, ins8060::pin::SENSE_B, part::Role},
    netlist::{ComponentId, Kind, NetId, Netlist, PinId, Port},
    sim::FaultKind,
};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Structure<'a> {
    netlist: &'a Netlist,
    pins_by_net: Vec<Vec<PinId>>,
    /// The chips of plain logic, of which it is known which input moves which output.
    gates: BTreeMap<ComponentId, LooseChip>,
    /// The nets that the outside world drives or looks at.
    outside: BTreeSet<NetId>,
    /// The gates' inputs that move nothing that the CPU, a memory or the outside can hear.
    idle_inputs: BTreeSet<PinId>,
}

impl<'a> Structure<'a> {
    pub fn of(board: &'a Board) -> Self {
        let netlist = &*board.netlist;
        let chips =
            netlist.components().filter_map(|(id, _)| Some((id, LooseChip::new(board, id)?)));
        let ports = [Port::Tx, Port::Rx, Port::Relay, Port::Led].map(|port| netlist.port(port));
        let held = board.ties.iter().chain(&board.inputs).map(|&(net, _)| net);
        let mut structure = Self {
            netlist,
            pins_by_net: netlist.pins_by_net(),
            gates: chips.filter(|(_, chip)| chip.is_combinational()).collect(),
            outside: ports.into_iter().flatten().map(|tap| tap.net).chain(held).collect(),
            idle_inputs: BTreeSet::new(),
        };
        loop {
            let inputs = structure.gates.values().flat_map(LooseChip::inputs);
            let idle: BTreeSet<_> =
                inputs.filter(|&it| structure.moved_by(it).is_empty()).collect();
            if idle == std::mem::replace(&mut structure.idle_inputs, idle.clone()) {
                return structure;
            }
        }
    }

    /// The outputs that a gate's input has a say in, and that something hears.
    fn moved_by(&self, input: PinId) -> Vec<PinId> {
        let gate = &self.gates[&input.component];
        let heard = gate.outputs().filter(|&it| self.is_heard(wire_on(self.netlist, it)));
        heard.filter(|&output| gate.cone(output).contains(&input)).collect()
    }

    fn pins_on(&self, net: NetId) -> impl Iterator<Item = (PinId, Option<Role>)> {
        let pins =
            self.pins_by_net.get(net.index()).into_iter().flatten().copied().chain(net.as_leg());
        let netlist = self.netlist;
        let has_effect = |pin: &PinId| {
            !matches!(netlist.component(pin.component).kind, Kind::Connector | Kind::Inert)
        };
        let role =
            |pin: PinId| Some(netlist.component(pin.component).part()?.pin(pin.number)?.role);
        pins.filter(has_effect).map(move |pin| (pin, role(pin)))
    }

    /// With passive parts, which may pass a level on.
    fn readers(&self, net: NetId) -> Vec<PinId> {
        let pins = self.pins_on(net).filter(|(_, role)| role.is_none_or(Role::reads));
        pins.map(|(pin, _)| pin).filter(|pin| !self.idle_inputs.contains(pin)).collect()
    }

    fn is_heard(&self, net: NetId) -> bool {
        self.netlist.rail(net).is_some()
            || self.outside.contains(&net)
            || !self.readers(net).is_empty()
    }

    /// Whether nothing but this output has a say in its net.
    fn drives_alone(&self, output: PinId) -> bool {
        let net = wire_on(self.netlist, output);
        let mut pins = self.pins_on(net);
        self.netlist.rail(net).is_none()
            && pins.all(|(pin, role)| pin == output || role.is_some_and(|it| !it.drives()))
    }

    /// The one pin that hears a net.
    fn only_reader(&self, net: NetId) -> Option<PinId> {
        let is_private = self.netlist.rail(net).is_none() && !self.outside.contains(&net);
        let &[reader] = &self.readers(net)[..] else { return None };
        Some(reader).filter(|&it| is_private && self.is_plain_input(it))
    }

    /// Whether it is an input that reads 1 when it floats.
    pub fn is_plain_input(&self, pin: PinId) -> bool {
        let found = self.netlist.component(pin.component).part().and_then(|it| it.pin(pin.number));
        found.is_some_and(|it| it.role == Role::Input && !it.pulled_down)
    }

    /// Faults that spare the simulation some idle gates' work, such as a clock buffer's, and
    /// change nothing that matters with this fault.
    pub fn pruning(&self, fault: FaultKind) -> Vec<FaultKind> {
        let may_wake = match fault {
            FaultKind::Bridge(a, b) => !self.is_heard(a) || !self.is_heard(b),
            FaultKind::Swap(..) => true,
            _ => false,
        };
        self.idle_inputs.iter().filter(|_| !may_wake).map(|&pin| FaultKind::Open(pin)).collect()
    }

    /// The fault furthest downstream that does just the same. `None` if it cannot matter.
    pub fn simplest(&self, mut fault: FaultKind) -> Option<FaultKind> {
        // A ring of gates would go on for ever.
        for _ in 0..chip_pins(self.netlist).count() {
            let further = match fault {
                FaultKind::Stuck(net, _) if !self.is_heard(net) => return None,
                FaultKind::Bridge(a, b) if !self.is_heard(a) && !self.is_heard(b) => return None,
                FaultKind::Open(pin) if self.idle_inputs.contains(&pin) => return None,
                FaultKind::Bridge(a, b) => self.held_by(a, b).or(self.held_by(b, a)),
                FaultKind::Open(pin) if self.silences_memory(pin) => {
                    Some(FaultKind::Dead(pin.component))
                }
                FaultKind::Open(pin) if self.floats_high_without(pin) => {
                    Some(FaultKind::Stuck(wire_on(self.netlist, pin), Level::High))
                }
                FaultKind::Open(pin) if self.is_plain_input(pin) => {
                    self.passed_on(pin, Level::High)
                }
                FaultKind::Stuck(net, level) => {
                    self.only_reader(net).and_then(|input| self.passed_on(input, level))
                }
                _ => None,
            };
            let Some(further) = further else { break };
            fault = further;
        }
        Some(fault)
    }

    /// Whether it is a memory's only output, or a select that turns it off by floating.
    fn silences_memory(&self, pin: PinId) -> bool {
        let storage = self.netlist.component(pin.component).part().and_then(|part| part.storage);
        storage.is_some_and(|it| {
            it.data == [pin.number] || it.selects.contains(&pin.number) && self.is_plain_input(pin)
        })
    }

    /// Whether all that hear the pin's net read 1 once the pin is open.
    fn floats_high_without(&self, pin: PinId) -> bool {
        let net = wire_on(self.netlist, pin);
        let is_output = self.pins_on(net).any(|it| it.0 == pin && it.1.is_some_and(Role::drives));
        let all_plain = || self.readers(net).into_iter().all(|it| self.is_plain_input(it));
        self.only_reader(net) == Some(pin)
            || is_output && self.drives_alone(pin) && all_plain() && !self.outside.contains(&net)
    }

    /// A net that is bridged to a rail is stuck, unless a tie or a jumper has a say in it too.
    fn held_by(&self, net: NetId, rail: NetId) -> Option<FaultKind> {
        let is_free = self.netlist.rail(net).is_none()
            && !self.outside.contains(&net)
            && self.pins_on(net).all(|(_, role)| role.is_some());
        Some(FaultKind::Stuck(net, self.netlist.rail(rail)?)).filter(|_| is_free)
    }

    /// A gate's input that is held at one level may stick the only output that it moves.
    fn passed_on(&self, input: PinId, level: Level) -> Option<FaultKind> {
        let gate = self.gates.get(&input.component)?;
        let &[output] = &self.moved_by(input)[..] else { return None };
        let others = gate.inputs().filter(|&it| it != input);
        let tied = others.filter_map(|it| Some((it, self.netlist.rail(self.netlist.net_on(it)?)?)));
        let known: Vec<_> = tied.chain([(input, level)]).collect();
        let result = gate.response(output, &known, Level::Unknown);
        let next = wire_on(self.netlist, output);
        let is_stuck = matches!(result, Level::Low | Level::High) && self.drives_alone(output);
        (is_stuck && !self.outside.contains(&next)).then_some(FaultKind::Stuck(next, result))
    }

    /// The nets from the keyboard's line to the CPU, if it passes through nothing but inverters,
    /// buffers and jumpers, and ends at SENSE B alone.
    pub fn keyboard_path(&self) -> Option<Vec<NetId>> {
        let sense = self.netlist.processor()?.pin(SENSE_B);
        let mut path = vec![self.netlist.port(Port::Rx)?.net];
        let mut came_by = None;
        while path.len() < self.pins_by_net.len() {
            let mut readers = self.readers(*path.last()?);
            readers.retain(|&pin| Some(pin) != came_by);
            let &[reader] = &readers[..] else { return None };
            let onward = match (
                self.gates.get(&reader.component),
                self.netlist.component(reader.component).closed_contacts(),
            ) {
                _ if reader == sense => return Some(path),
                (Some(gate), _) => {
                    let &[output] = &self.moved_by(reader)[..] else { return None };
                    Some(output).filter(|&it| gate.cone(it) == [reader])?
                }
                (_, &[[a, b]]) => reader.component.pin(if reader.number == a { b } else { a }),
                _ => return None,
            };
            path.push(self.netlist.net_on(onward).filter(|it| !self.outside.contains(it))?);
            came_by = Some(onward);
        }
        None
    }
}
