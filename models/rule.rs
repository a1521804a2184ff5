//! The setup, hold and pulse-width limits that a part declares.

use super::{Logic, Time, part::PinNumber};

/// A pulse that lasts while all of `pins` read `active`. A clock's rising edge
/// is the end of [`Strobe::low`] on that pin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strobe {
    pub pins: &'static [PinNumber],
    pub active: Logic,
}

impl Strobe {
    pub const fn low(pins: &'static [PinNumber]) -> Self {
        Self { pins, active: Logic::Zero }
    }

    pub const fn high(pins: &'static [PinNumber]) -> Self {
        Self { pins, active: Logic::One }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// The strobe lasts at least this long.
    Width,
    /// The pins are valid this long before the strobe starts, and stay so until it ends.
    SetupToStart,
    /// The pins are valid this long before the strobe ends.
    SetupToEnd,
    /// The pins stay as they are this long after the strobe ends.
    Hold,
    /// The pins are valid this long before the model [samples](super::pins::Pins::sample) them.
    SetupToSample,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub name: &'static str,
    pub limit: Limit,
    pub pins: &'static [PinNumber],
    pub strobe: Strobe,
    pub least: Time,
}

type PinList = &'static [PinNumber];

impl Rule {
    pub const fn width(name: &'static str, strobe: Strobe, ns: u64) -> Self {
        Self { name, limit: Limit::Width, pins: &[], strobe, least: Time::ns(ns) }
    }

    pub const fn setup_to_start(
        name: &'static str,
        pins: PinList,
        strobe: Strobe,
        ns: u64,
    ) -> Self {
        Self { name, limit: Limit::SetupToStart, pins, strobe, least: Time::ns(ns) }
    }

    pub const fn setup(name: &'static str, pins: PinList, strobe: Strobe, ns: u64) -> Self {
        Self { name, limit: Limit::SetupToEnd, pins, strobe, least: Time::ns(ns) }
    }

    pub const fn hold(name: &'static str, pins: PinList, strobe: Strobe, ns: u64) -> Self {
        Self { name, limit: Limit::Hold, pins, strobe, least: Time::ns(ns) }
    }

    pub const fn sampled(name: &'static str, pins: PinList, ns: u64) -> Self {
        Self {
            name,
            limit: Limit::SetupToSample,
            pins,
            strobe: Strobe::low(&[]),
            least: Time::ns(ns),
        }
    }
}
