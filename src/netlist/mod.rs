//! The board as parts and wires.

mod builder;
mod card;
mod catalog;
mod check;
mod circuit;
mod nodes;
mod text;

pub(crate) use card::card_source;
pub(crate) use check::{Mistake, MistakeKind, check};
pub(crate) use circuit::{Bus, Component, ComponentId, EDGE_CONNECTOR, Kind, MAX_CHIPS};
pub use circuit::{NetId, Netlist, PinId};
pub(crate) use text::jumper_setting;

use crate::{InputError, Source};
use std::path::Path;

impl Netlist {
    /// The text of [`stock`](Self::stock), to start a rewired board from.
    pub const STOCK_TEXT: &str = include_str!("../../netlist/nibbler.net");

    /// The board as Digi-Key shipped it, with blank ROMs.
    pub fn stock() -> Self {
        Self::parse(&Source::new("nibbler.net", Self::STOCK_TEXT)).expect("the stock board parses")
    }

    /// Reads a board from a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::parse(&Source::read(path)?)
    }

    /// Reads a board from text.
    pub fn parse(source: &Source) -> Result<Self, InputError> {
        text::parse(source)
    }
}
