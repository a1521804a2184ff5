//! KiCad's netlist format, read and written.

mod identify;
mod read;
mod sexpr;
mod write;

pub(crate) use identify::Mapping;
pub(super) use read::parse;

/// The symbol field that gives a part's type and settings, as a `part` line would.
const TYPE_FIELD: &str = "Nibbler";
/// The field that says which card a part is on.
const CARD_FIELD: &str = "Nibbler.card";
/// The field, on any symbol, that lists the jumper settings of a card.
const NEEDS_FIELD: &str = "Nibbler.needs";
