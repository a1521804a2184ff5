//! The netlist as it stands electrically: nets joined into nodes by jumpers, resistors and
//! bridges, pins cut off by faults, and chips in their sockets. It is rebuilt whenever one of
//! those changes, so the event loop itself knows nothing of faults.

use super::{
    Driver, FaultKind, Settings, Slack,
    chip_set::{ChipIndex, ChipSet},
    net_as_wired,
    sentry::Sentry,
    tally::Tally,
};
use crate::{
    models::{
        Level, NetState, Time,
        cells::Lanes,
        crystal, ins8060,
        part::{PIN_SLOTS, PinNumber, Role},
        pins::Socket,
    },
    netlist::{ComponentId, Kind, NetId, Netlist, Nodes, PinId},
};

/// An index into [`Wiring::nodes`].
pub(super) type NodeIndex = u16;

/// What, besides the netlist, shapes the wiring at one time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Conditions {
    pub faults: Vec<FaultKind>,
    pub ties: Vec<(NetId, Level)>,
    /// The capacitors that are still charging.
    pub charging: Vec<ComponentId>,
    /// Then ages matter some way past each rule's limit.
    pub measuring_slack: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub readers: ChipSet,
    /// The readers that hear it even while they doze.
    pub wakers: ChipSet,
    /// Held by something that no output can overcome.
    pub forced: Option<(Level, Driver)>,
    /// Its state when nothing drives it.
    pub pull: NetState,
    /// What those two make of its drivers.
    pub signals: [NetState; 8],
    /// No reader tells apart ages greater than this.
    pub horizon: Time,
    /// A net or leg that is part of it.
    pub net: NetId,
    pub outputs: Vec<(ChipIndex, PinNumber)>,
}

#[derive(Clone, Debug)]
pub(super) struct Wiring {
    pub conditions: Conditions,
    pub nodes: Vec<Node>,
    pub sockets: Vec<Socket>,
    /// By socket.
    pub sentries: Vec<Vec<Sentry>>,
    /// The component in each socket.
    pub components: Vec<ComponentId>,
    /// The chips that are alive and powered.
    pub working: ChipSet,
    /// Crystals and oscillators.
    pub crystals: ChipSet,
    /// A chain of events longer than this has been round a loop.
    pub loop_limit: u16,
    pub checks: bool,
    node_of_net: Vec<NodeIndex>,
    /// By component, then by pin number.
    node_of_pin: Vec<Vec<NodeIndex>>,
}

impl Wiring {
    pub fn new(
        netlist: &Netlist,
        settings: &Settings,
        lanes: &[Lanes],
        conditions: Conditions,
    ) -> Self {
        let mut wiring = Self {
            conditions,
            nodes: Vec::new(),
            sockets: Vec::new(),
            sentries: Vec::new(),
            components: Vec::new(),
            working: ChipSet::default(),
            crystals: ChipSet::default(),
            loop_limit: 0,
            checks: settings.checks,
            node_of_net: Vec::new(),
            node_of_pin: Vec::new(),
        };
        wiring.give_each_wire_a_node(netlist);
        let drawn = Nodes::of(netlist);
        let links = wiring.links(netlist, &drawn);
        wiring.join(netlist, &links);
        wiring.force(netlist, &links);
        wiring.pull(netlist, &drawn);
        wiring.fit_chips(netlist, &drawn, settings, lanes);
        wiring.nodes.iter_mut().for_each(|node| node.signals = Tally::signals(node));
        wiring.loop_limit = u16::try_from(2 * wiring.nodes.len() + 16).unwrap_or(u16::MAX);
        wiring
    }

    /// `None` for a net of some other netlist.
    pub fn node(&self, net: NetId) -> Option<NodeIndex> {
        match net.as_leg() {
            Some(pin) => self
                .node_of_pin
                .get(pin.component.index())?
                .get(usize::from(pin.number).checked_sub(1)?),
            None => self.node_of_net.get(net.index()),
        }
        .copied()
    }

    pub fn pin(&self, chip: ChipIndex, number: PinNumber) -> PinId {
        self.components[chip.index()].pin(number)
    }

    pub fn net_at(&self, chip: ChipIndex, number: PinNumber) -> NetId {
        self.nodes[usize::from(self.sockets[chip.index()].wire(number))].net
    }

    fn node_mut(&mut self, net: NetId) -> Option<&mut Node> {
        self.node(net).map(|node| &mut self.nodes[usize::from(node)])
    }

    fn has(&self, fault: FaultKind) -> bool {
        self.conditions.faults.contains(&fault)
    }

    /// A node for each net, and for each pin that is unconnected or open.
    fn give_each_wire_a_node(&mut self, netlist: &Netlist) {
        self.node_of_net = netlist.nets().map(|net| self.add_node(net)).collect();
        for (id, component) in netlist.components() {
            let pins = (1..=component.pin_count()).map(|number| id.pin(number));
            let nodes = pins.map(|pin| match net_as_wired(pin, &self.conditions.faults, netlist) {
                Some(net) if !self.has(FaultKind::Open(pin)) => self.node_of_net[net.index()],
                _ => self.add_node(pin.leg()),
            });
            let nodes = nodes.collect();
            self.node_of_pin.push(nodes);
        }
    }

    fn add_node(&mut self, net: NetId) -> NodeIndex {
        self.nodes.push(Node {
            readers: ChipSet::default(),
            wakers: ChipSet::default(),
            forced: None,
            pull: NetState::Floating,
            signals: Default::default(),
            horizon: Time::ZERO,
            net,
            outputs: Vec::new(),
        });
        (self.nodes.len() - 1) as NodeIndex
    }

    /// The rail that `net`, or the leg, is on.
    fn rail(&self, netlist: &Netlist, net: NetId) -> Option<NetId> {
        let own = self.nodes[usize::from(self.node(net)?)].net;
        netlist.rail(own).map(|_| own)
    }

    /// The pairs of nets or legs that conduct to each other.
    fn links(&self, netlist: &Netlist, drawn: &Nodes) -> Vec<[NetId; 2]> {
        let sound = netlist.components().filter(|&(id, _)| !self.has(FaultKind::Dead(id)));
        let conducting = sound.flat_map(|(id, component)| {
            let contacts = component.closed_contacts().iter();
            let contacts = contacts.map(move |pins| pins.map(|pin| id.pin(pin).leg()));
            contacts.chain(drawn.is_in_series(id).then(|| ends(id)))
        });
        let bridges = self.conditions.faults.iter().filter_map(|fault| match *fault {
            FaultKind::Bridge(a, b) => Some([a, b]),
            _ => None,
        });
        conducting.chain(bridges).collect()
    }

    /// Makes linked wires one node. Rails stay apart, and force their level instead.
    fn join(&mut self, netlist: &Netlist, links: &[[NetId; 2]]) {
        for link in links {
            let on_rail = link.iter().any(|&end| self.rail(netlist, end).is_some());
            if let (false, [Some(a), Some(b)]) = (on_rail, link.map(|end| self.node(end))) {
                let all = self.node_of_net.iter_mut().chain(self.node_of_pin.iter_mut().flatten());
                all.filter(|node| **node == a.max(b)).for_each(|node| *node = a.min(b));
            }
        }
    }

    /// A stuck fault overrides a tie, and a tie a rail. Among equals the low side wins.
    fn force(&mut self, netlist: &Netlist, links: &[[NetId; 2]]) {
        let rails =
            netlist.nets().filter_map(|net| Some((net, netlist.rail(net)?, Driver::Rail(net))));
        let mut supplies: Vec<_> = rails.collect();
        for (near, far) in links.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            let rail = self.rail(netlist, far);
            supplies.extend(
                rail.and_then(|rail| Some((near, netlist.rail(rail)?, Driver::Rail(rail)))),
            );
        }
        let ties =
            self.conditions.ties.iter().map(|&(net, level)| (net, level, Driver::Tie)).collect();
        let stuck = self.conditions.faults.iter().filter_map(|fault| match *fault {
            FaultKind::Stuck(net, level) => Some((net, level, Driver::StuckFault)),
            _ => None,
        });
        for mut holds in [supplies, ties, stuck.collect()] {
            holds.sort_by_key(|hold| hold.1 == Level::Low);
            for (net, level, driver) in holds {
                if let Some(node) = self.node_mut(net) {
                    node.forced = Some((level, driver));
                }
            }
        }
    }

    fn pull(&mut self, netlist: &Netlist, drawn: &Nodes) {
        let mut charging = Vec::new();
        for (id, component) in netlist.components() {
            let [a, b] = ends(id);
            for (near, far) in [(a, b), (b, a)] {
                // A supply may come through a fuse or a jumper, and then fails with it.
                let net = far.as_leg().and_then(|pin| netlist.net_on(pin));
                let is_supply = net.is_some_and(|net| drawn.supply(net).is_some());
                let toward = match self.forced(far) {
                    _ if !is_supply || self.has(FaultKind::Dead(id)) => continue,
                    Some(Level::High) => NetState::High,
                    Some(_) => NetState::Low,
                    None => continue,
                };
                if self.conditions.charging.contains(&id) {
                    charging.push((near, toward));
                } else if let (Kind::Resistor, Some(node)) = (&component.kind, self.node_mut(near))
                {
                    let alone = node.pull == NetState::Floating || node.pull == toward;
                    node.pull = if alone { toward } else { NetState::Invalid };
                }
            }
        }
        for (net, toward) in charging {
            self.node_mut(net).into_iter().for_each(|node| node.pull = toward);
        }
    }

    fn forced(&self, net: NetId) -> Option<Level> {
        Some(self.nodes[usize::from(self.node(net)?)].forced?.0)
    }

    fn fit_chips(
        &mut self,
        netlist: &Netlist,
        drawn: &Nodes,
        settings: &Settings,
        lanes: &[Lanes],
    ) {
        let main = netlist.main_clock();
        let clock = main.map_or(ins8060::RATED_CLOCK, |(_, own)| settings.clock.unwrap_or(own));
        for (id, component) in netlist.components() {
            let is_main = main.is_some_and(|(main, _)| main == id);
            let frequency = component.frequency().filter(|_| !is_main).unwrap_or(clock);
            let (part, slowest) = match (&component.kind, component.part()) {
                (Kind::Chip { delay, .. }, Some(part)) => (part, delay.unwrap_or_default()),
                (Kind::Crystal { .. }, _) => (&crystal::PART, Time::ZERO),
                (_, Some(part)) => (part, Time::ZERO),
                _ => continue,
            };
            let mut socket = Socket {
                part,
                wires: [0; PIN_SLOTS],
                corner: settings.corner,
                slowest,
                half_period: frequency.half_period(),
                at_limits: settings.cpu_at_limits,
                lanes: lanes[id.index()].clone(),
            };
            socket.wires[1..=part.pins.len()].copy_from_slice(&self.node_of_pin[id.index()]);
            self.crystals
                .set(ChipIndex(self.sockets.len() as u16), component.frequency().is_some());
            if component.part().is_none() && drawn.is_reversed(component, netlist) {
                socket.wires.swap(crystal::FROM_AMPLIFIER.into(), crystal::TO_AMPLIFIER.into());
            }
            self.fit(id, socket);
        }
    }

    fn fit(&mut self, id: ComponentId, mut socket: Socket) {
        for fault in &self.conditions.faults {
            match *fault {
                FaultKind::Slow(chip, delay) if chip == id => {
                    socket.slowest = socket.slowest.max(delay)
                }
                FaultKind::Cell { chip, address, value } if chip == id => {
                    socket.lanes.stuck.push((address, value))
                }
                _ => {}
            }
        }
        let (chip, part) = (ChipIndex(self.sockets.len() as u16), socket.part);
        if self.crystals.contains(chip) {
            socket.half_period = socket.half_period.max(socket.slowest);
        }
        let powered = part.pins.iter().all(|pin| match pin.role {
            Role::Power => self.forced(id.pin(pin.number).leg()) == Some(Level::High),
            Role::Ground => self.forced(id.pin(pin.number).leg()) == Some(Level::Low),
            _ => true,
        });
        if powered && !self.has(FaultKind::Dead(id)) {
            self.working.set(chip, true);
            let look_back = if part.look_back > Time::ZERO {
                part.look_back.max(socket.slowest)
            } else {
                Time::ZERO
            };
            for pin in part.pins {
                let node = &mut self.nodes[usize::from(socket.wire(pin.number))];
                if pin.role.drives() {
                    node.outputs.push((chip, pin.number));
                }
                if pin.pulled_down && node.pull != NetState::Low {
                    let alone = node.pull == NetState::Floating;
                    node.pull = if alone { NetState::Low } else { NetState::Invalid };
                }
                if pin.role.reads() {
                    node.readers.set(chip, true);
                    node.wakers.set(chip, pin.wakes || node.wakers.contains(chip));
                    let rules = part.rules.iter().filter(|rule| {
                        rule.pins.contains(&pin.number) || rule.strobe.pins.contains(&pin.number)
                    });
                    let margin = Slack::RANGE * self.conditions.measuring_slack.into();
                    let ages = rules.map(|rule| rule.least(socket.half_period) + margin);
                    node.horizon = ages.fold(node.horizon.max(look_back), Time::max);
                }
            }
        }
        self.sentries.push(Sentry::post(&socket, self.conditions.measuring_slack));
        self.sockets.push(socket);
        self.components.push(id);
    }
}

/// The legs of a two-pin component.
fn ends(id: ComponentId) -> [NetId; 2] {
    [id.pin(1).leg(), id.pin(2).leg()]
}

/// The nets that observers hear of, by node.
#[derive(Clone, Debug, Default)]
pub(super) struct Watch {
    pub nets: Vec<NetId>,
    pub by_node: Vec<Vec<NetId>>,
}

impl Watch {
    pub fn new(nets: Vec<NetId>, wiring: &Wiring) -> Self {
        let mut by_node = vec![Vec::new(); wiring.nodes.len()];
        for &net in &nets {
            wiring.node(net).into_iter().for_each(|node| by_node[usize::from(node)].push(net));
        }
        Self { nets, by_node }
    }
}
