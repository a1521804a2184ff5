//! The explanations that diagnosis chooses among. Each is one case in the dictionary.

use super::query::point_name;
use crate::{
    fault::{
        Site,
        catalog::{chip_pins, single_faults},
    },
    models::{Level, Time, part::Role},
    netlist::{ComponentId, NetId, Netlist, PinId},
    sim::{Fault, FaultKind},
};

/// Stands for any delay: too long for a bus cycle at the rated clock, even in a RAM.
const TYPICALLY_SLOW: Time = Time::ns(1000);

/// Those after `Fault` each stand for more faults than could be simulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hypothesis {
    Sound,
    Fault(Fault),
    /// A bridge from this net to any other.
    ShortFrom(NetId),
    /// The pin's wire goes to some other net.
    Miswired(PinId),
    Slow(ComponentId),
    /// A decayed byte of a ROM, or a bad cell of a RAM.
    BadWord(ComponentId),
    /// None of the others: two faults, perhaps.
    Unknown,
}

impl Hypothesis {
    /// All but `Sound` and `Unknown`.
    pub fn catalogue(netlist: &Netlist) -> Vec<Self> {
        let wired = || chip_pins(netlist).filter(|&(pin, _)| netlist.net_on(pin).is_some());
        let is_signal = |pin| netlist.net_on(pin).is_some_and(|net| netlist.rail(net).is_none());
        let supplies = wired().filter(|(_, role)| matches!(role, Role::Power | Role::Ground));
        let supplies = supplies.map(|(pin, _)| FaultKind::Open(pin).into());
        let faults = single_faults(netlist).into_iter().chain(supplies).map(Self::Fault);
        let shorts = netlist.nets().filter(|&net| netlist.rail(net).is_none()).map(Self::ShortFrom);
        let miswired =
            wired().map(|(pin, _)| pin).filter(|&pin| is_signal(pin)).map(Self::Miswired);
        let chips = || netlist.components().filter_map(|(id, it)| Some((id, it.part()?)));
        let slow = chips().map(|(id, _)| Self::Slow(id));
        let words =
            chips().filter(|(_, part)| part.storage.is_some()).map(|it| Self::BadWord(it.0));
        faults.chain(shorts).chain(miswired).chain(slow).chain(words).collect()
    }

    /// The fault that is simulated for it. A vague case may disturb whatever that disturbs.
    pub(super) fn stand_in(self) -> Option<Fault> {
        match self {
            Self::Fault(fault) => Some(fault),
            Self::ShortFrom(net) => Some(FaultKind::Stuck(net, Level::Low).into()),
            Self::Miswired(pin) => Some(FaultKind::Open(pin).into()),
            Self::Slow(chip) => Some(FaultKind::Slow(chip, TYPICALLY_SLOW).into()),
            Self::Sound | Self::BadWord(_) | Self::Unknown => None,
        }
    }

    /// Assumed: how common it is, against one fault of the campaign's.
    pub(super) fn prior(self, netlist: &Netlist) -> f64 {
        match self {
            Self::Sound | Self::Fault(_) => 1.0,
            Self::ShortFrom(_) => 0.7,
            Self::Miswired(_) => 0.15,
            Self::Slow(_) => 2.0,
            Self::BadWord(chip) if netlist.component(chip).rom_words().is_some() => 10.0,
            Self::BadWord(_) => 1.5,
            Self::Unknown => 30.0,
        }
    }

    /// As `--fault` takes it, with `?` for what is left open.
    pub fn spec(self, netlist: &Netlist) -> String {
        let name = |id| &netlist.component(id).name;
        match self {
            Self::Sound => "none".to_owned(),
            Self::Fault(fault) => fault.spec(netlist),
            Self::ShortFrom(net) => format!("bridge:{},?", point_name(net, netlist)),
            Self::Miswired(pin) => format!("swap:{},?", netlist.pin_name(pin)),
            Self::Slow(chip) => format!("slow:{}=?", name(chip)),
            Self::BadWord(chip) => format!("cell:{}[?]", name(chip)),
            Self::Unknown => "?".to_owned(),
        }
    }

    pub(super) fn site(self, netlist: &Netlist) -> Site {
        let fault = match self {
            Self::BadWord(chip) => Some(FaultKind::Dead(chip).into()),
            _ => self.stand_in(),
        };
        fault.map_or_else(Site::default, |fault| Site::of(&fault, netlist))
    }
}
