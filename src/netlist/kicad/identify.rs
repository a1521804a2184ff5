//! What each symbol of a KiCad netlist is.

use super::{TYPE_FIELD, sexpr::List};
use crate::{
    InputError,
    models::ins8060::RATED_CLOCK,
    netlist::{EDGE_CONNECTOR, Kind, catalog::kind_named},
};
use std::str::FromStr;

const IGNORE: &str = "ignore";

/// `U7=74LS04` or `74HCT04=74LS04`: the type of the parts with that reference or value.
#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    key: String,
    identity: Identity,
}

impl FromStr for Mapping {
    type Err = InputError;
    fn from_str(text: &str) -> Result<Self, InputError> {
        let (key, name) = text.rsplit_once('=').ok_or_else(|| {
            InputError::new(format!("expected REFERENCE=TYPE or VALUE=TYPE, such as D1={IGNORE}"))
        })?;
        Ok(Self { key: key.trim().to_owned(), identity: Identity::named(name.trim())? })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Identity {
    One(Kind),
    /// Resistors from pin 1 to each other pin.
    BussedResistors,
    /// Resistors side by side in a package with this many pins.
    ResistorPack(u8),
    Ignored,
}

impl Identity {
    fn named(name: &str) -> Result<Self, InputError> {
        match name.eq_ignore_ascii_case(IGNORE) {
            true => Ok(Self::Ignored),
            false => kind_named(name).map(Self::One),
        }
    }
}

/// A `(comp ...)`.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a>(pub &'a List);

impl<'a> Symbol<'a> {
    pub fn reference(self) -> &'a str {
        self.0.get("ref")
    }

    pub fn value(self) -> &'a str {
        self.0.get("value")
    }

    fn library_name(self) -> &'a str {
        self.0.all("libsource").next().map_or("", |source| source.get("part"))
    }

    /// Each field's name and text. KiCad writes them in either of two ways, or in both.
    pub fn fields(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let fields = self.0.within("fields", "field").map(|it| (it.get("name"), it.word()));
        fields.chain(self.0.all("property").map(|it| (it.get("name"), it.get("value"))))
    }

    pub fn field(self, name: &str) -> Option<&'a str> {
        self.fields().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| text)
    }

    /// What it is and the settings that it is given; `None` if it is unknown.
    /// `pins` is how many of its pins are wired to something.
    pub fn identify(
        self,
        pins: usize,
        mappings: &[Mapping],
    ) -> Result<Option<(Identity, Vec<&'a str>)>, InputError> {
        let mapped = |key: &str| mappings.iter().rfind(|it| it.key.eq_ignore_ascii_case(key));
        if let Some(mapping) = mapped(self.reference()).or_else(|| mapped(self.value())) {
            return Ok(Some((mapping.identity.clone(), Vec::new())));
        }
        let mut declared = self.field(TYPE_FIELD).unwrap_or_default().split_whitespace();
        if let Some(name) = declared.next() {
            return Ok(Some((Identity::named(name)?, declared.collect())));
        }
        Ok(self.recognise(pins).map(|identity| (identity, Vec::new())))
    }

    fn recognise(self, pins: usize) -> Option<Identity> {
        let reference = self.reference().to_ascii_uppercase();
        let class =
            reference.split(|it: char| !it.is_ascii_alphabetic()).next().unwrap_or_default();
        let library = self.library_name().to_ascii_uppercase();
        let described = format!("{library} {}", self.value().to_ascii_uppercase());
        let says = |words: &[&str]| words.iter().any(|word| described.contains(word));
        let left_off = self.field("dnp").is_some() || self.value().eq_ignore_ascii_case("DNP");
        if pins <= 2 && (matches!(class, "JP" | "JMP" | "SW") || says(&["JUMPER"])) {
            let is_open = left_off || says(&["OPEN"]) || class == "SW";
            return Some(Identity::One(Kind::Jumper { fitted: !is_open }));
        }
        if left_off || pins == 0 || class == "TP" || library.starts_with("LED") {
            return Some(Identity::Ignored);
        }
        if library.starts_with("R_NETWORK") && !says(&["DIVIDER"]) {
            return Some(Identity::BussedResistors);
        }
        if let Some(count) = library.strip_prefix("R_PACK").filter(|_| !says(&["_SIP"])) {
            return Some(Identity::ResistorPack(count.get(..2)?.parse::<u8>().ok()? * 2));
        }
        // A board laid out on a grid calls its chips C2 and C5, so pins count for more than names.
        let passive = match class {
            _ if pins > 2 => None,
            "R" | "PU" => Some(Kind::Resistor),
            "C" | "CAP" | "CP" => Some(Kind::Capacitor { hold: None }),
            "Y" | "X" | "XTAL" => Some(self.crystal()),
            _ if says(&["CRYSTAL"]) => Some(self.crystal()),
            _ => None,
        };
        // The library's name counts only without a value: symbols get borrowed for their pins.
        let marking = if matches!(self.value(), "" | "~") { &library } else { self.value() };
        if let Some(kind) = passive.or_else(|| kind_named(marking).ok()) {
            return Some(Identity::One(kind));
        }
        let is_connector = matches!(class, "J" | "P" | "CN" | "EC") || library.starts_with("CONN");
        let has_72_pins =
            reference == EDGE_CONNECTOR || says(&["2X36", "X72", "EDGE"]) || pins > 64;
        is_connector.then_some(if has_72_pins {
            Identity::One(Kind::Connector)
        } else {
            Identity::Ignored
        })
    }

    fn crystal(self) -> Kind {
        let value = self.value().replace(',', ".");
        let spelt = value.parse().or_else(|_| format!("{value}Hz").parse());
        let word = value.split([' ', '_', '/']).find_map(|word| word.parse().ok());
        Kind::Crystal { frequency: spelt.ok().or(word).unwrap_or(RATED_CLOCK) }
    }
}

/// A resistor's or capacitor's value in ohms or farads: `10k`, `4k7`, `2,2uF/16V`.
pub(super) fn quantity(value: &str) -> Option<f64> {
    let value = value.replace(',', ".");
    let is_numeric = |it: char| it.is_ascii_digit() || it == '.';
    let (number, rest) = value.split_at(value.find(|it| !is_numeric(it)).unwrap_or(value.len()));
    let mut rest = rest.chars();
    let scale = match rest.next() {
        Some('p' | 'P') => 1e-12,
        Some('n' | 'N') => 1e-9,
        Some('u' | 'U' | 'µ' | 'μ') => 1e-6,
        Some('k' | 'K') => 1e3,
        Some('M') => 1e6,
        Some('R' | 'r' | 'Ω') | None => 1.0,
        Some(_) => return None,
    };
    let fraction: String = rest.take_while(char::is_ascii_digit).collect();
    let point = if fraction.is_empty() { "" } else { "." };
    Some(format!("{number}{point}{fraction}").parse::<f64>().ok()? * scale)
}
