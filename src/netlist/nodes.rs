//! Which nets are electrically one, and what pulls them.

use super::{Component, Kind, NetId, Netlist};
use crate::models::Level;

pub(super) struct Nodes {
    /// For each net, an earlier net of its node or itself. The rails come first, so they lead.
    links: Vec<NetId>,
    pulls: Vec<Option<Level>>,
}

impl Component {
    /// The nets on pins 1 and 2, if both are connected.
    pub(super) fn ends(&self) -> Option<[NetId; 2]> {
        Some([*self.pins.get(&1)?, *self.pins.get(&2)?])
    }
}

impl Nodes {
    pub fn of(netlist: &Netlist) -> Self {
        let mut nodes =
            Self { links: netlist.nets().collect(), pulls: vec![None; netlist.nets.len()] };
        let ends_of = |wanted: fn(&Kind) -> bool| {
            netlist.components.iter().filter(move |it| wanted(&it.kind)).filter_map(Component::ends)
        };
        ends_of(|kind| matches!(kind, Kind::Jumper { fitted: true }))
            .for_each(|ends| nodes.join(ends));
        let crystals: Vec<_> = ends_of(|kind| matches!(kind, Kind::Crystal { .. })).collect();
        let mut pulls = Vec::new();
        for [one, other] in ends_of(|kind| matches!(kind, Kind::Resistor)) {
            match [one, other].map(|net| netlist.rail(nodes.leader(net))) {
                [Some(level), _] => pulls.push((other, level)),
                [_, Some(level)] => pulls.push((one, level)),
                _ if crystals.contains(&[one, other]) || crystals.contains(&[other, one]) => {}
                _ => nodes.join([one, other]),
            }
        }
        for (net, level) in pulls {
            let leader = nodes.leader(net);
            let pull = &mut nodes.pulls[leader.index()];
            *pull =
                Some(if pull.is_none_or(|other| other == level) { level } else { Level::Unknown });
        }
        nodes
    }

    fn join(&mut self, ends: [NetId; 2]) {
        let [one, other] = ends.map(|net| self.leader(net));
        self.links[one.max(other).index()] = one.min(other);
    }

    /// The net that stands for the node: its rail, if it has one.
    pub fn leader(&self, mut net: NetId) -> NetId {
        while self.links[net.index()] != net {
            net = self.links[net.index()];
        }
        net
    }

    /// The level that resistors give the node when nothing drives it.
    pub fn pull(&self, net: NetId) -> Option<Level> {
        self.pulls[self.leader(net).index()]
    }
}
