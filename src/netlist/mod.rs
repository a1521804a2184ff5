//! The board as parts and wires.

mod circuit;

pub(crate) use circuit::{Component, ComponentId, Kind, MAX_CHIPS};
pub use circuit::{NetId, Netlist, PinId};
