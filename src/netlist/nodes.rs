//! Which nets are electrically one, and what pulls them.

use super::{Component, Kind, NetId, Netlist};
use crate::models::{Level, crystal, part::Role};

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

impl Netlist {
    /// Whether the amplifier's output reaches the crystal's pin 2, directly or through a resistor.
    /// A crystal has no polarity, but its model takes its input on pin 1.
    pub(crate) fn is_reversed(&self, crystal: &Component) -> bool {
        let nodes = Nodes::of(self);
        let Some(&far_side) = crystal.pins.get(&crystal::TO_AMPLIFIER) else { return false };
        self.components.iter().any(|chip| {
            let pins = chip.part().into_iter().flat_map(|part| part.pins);
            let outputs = pins.filter(|pin| pin.role == Role::Output);
            let mut nets = outputs.filter_map(|pin| chip.pins.get(&pin.number));
            nets.any(|&net| nodes.leader(net) == nodes.leader(far_side))
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn a_crystal_is_oriented_through_a_series_resistor() {
        for (pins, reversed) in [("1 MID\n2 IN", false), ("1 IN\n2 MID", true)] {
            let text = format!(
                "nibbler-netlist 1\npart Y1 crystal\n{pins}\n\
                 part R1 resistor\n1 MID\n2 OUT\npart U1 INS8060\n37 IN\n38 OUT\n"
            );
            let netlist = Netlist::parse(&Source::new("clock.net", text)).unwrap();
            assert_eq!(netlist.is_reversed(&netlist.components[0]), reversed);
        }
    }
}
