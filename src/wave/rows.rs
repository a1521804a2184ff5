//! How recorded nets are named, and gathered into the rows of a picture.

use super::Waveform;
use crate::netlist::{NetId, Netlist};
use std::collections::HashSet;

/// One net, or a bus that is shown in hex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub label: String,
    /// Places in the recorded list, least significant first.
    pub signals: Vec<usize>,
}

impl Row {
    pub fn is_bus(&self) -> bool {
        self.signals.len() > 1
    }
}

/// A net's name, or for a leg its pin's.
pub(super) fn label(netlist: &Netlist, net: NetId) -> String {
    net.as_leg().map_or_else(|| netlist.net_name(net).to_owned(), |pin| netlist.pin_name(pin))
}

/// `name`, less what the readers of a dump would take for syntax.
pub(super) fn plain(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_graphic() || "$[]{}\\\"".contains(c), "_")
}

/// The names of `nets` in a dump, all different.
pub(super) fn dump_names(netlist: &Netlist, nets: &[NetId]) -> Vec<String> {
    let mut taken = HashSet::new();
    let unique = |&net| {
        let mut name = plain(&label(netlist, net));
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    nets.iter().map(unique).collect()
}

/// Keeps the order of the nets. A bus whose nets are all there stands in for them.
pub(super) fn rows(netlist: &Netlist, Waveform { nets, apart, .. }: &Waveform) -> Vec<Row> {
    let place = |net: &NetId| nets.iter().position(|known| known == net);
    let whole = netlist.buses().iter().filter_map(|bus| {
        let signals = bus.nets.iter().map(place).collect::<Option<_>>()?;
        Some(Row { label: bus.name.clone(), signals })
    });
    let mut rows: Vec<_> = whole.collect();
    let in_buses: HashSet<_> = rows.iter().flat_map(|row| row.signals.clone()).collect();
    let alone =
        nets.iter().enumerate().filter(|(at, net)| !in_buses.contains(at) || apart.contains(net));
    rows.extend(alone.map(|(at, &net)| Row { label: label(netlist, net), signals: vec![at] }));
    rows.sort_by_key(|row| row.signals.iter().max().copied());
    rows
}
