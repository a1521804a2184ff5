//! A part's data sheet: its pins, timing rules, storage and behaviour.

use super::{Time, pins::Pins, rule::Rule};

/// A pin's number on its package, from 1.
pub(crate) type PinNumber = u8;

/// Pin numbers index the bits of a `u64`.
pub(crate) const PIN_SLOTS: usize = 64;

#[derive(Debug)]
pub(crate) struct Part {
    pub name: &'static str,
    /// Second sources and other spellings with the same pins and timing.
    pub aliases: &'static [&'static str],
    pub summary: &'static str,
    /// Every pin of the package, in order from pin 1.
    pub pins: &'static [Pin],
    pub rules: &'static [Rule],
    pub storage: Option<Storage>,
    /// The greatest age that `evaluate` tells apart from "long ago".
    pub look_back: Time,
    /// Called at power-up, when an input changes and when the chip's timer runs out.
    /// All that it remembers must be kept through [`Pins`].
    pub evaluate: fn(&mut Pins),
}

impl Part {
    /// What a part leaves out.
    pub const PLAIN: Self = Self {
        name: "",
        aliases: &[],
        summary: "",
        pins: &[],
        rules: &[],
        storage: None,
        look_back: Time::ZERO,
        evaluate: |_| {},
    };

    pub fn pin(&self, number: PinNumber) -> Option<&'static Pin> {
        self.pins.get(usize::from(number).checked_sub(1)?)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub number: PinNumber,
    /// The data sheet's name; a leading `/` means active low.
    pub name: &'static str,
    pub role: Role,
    /// A change here is heard even while the chip [dozes](Pins::doze).
    pub wakes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Input,
    /// An input that may be left open.
    OptionalInput,
    /// A totem-pole output.
    Output,
    TriState,
    /// A three-state control line, which needs a pull-up for the time that it floats.
    TriStateStrobe,
    /// A three-state output that is also an input.
    Bidirectional,
    /// Pulls low only, needs a pull-up, and is also an input.
    OpenDrain,
    Power,
    Ground,
}

impl Role {
    pub fn reads(self) -> bool {
        matches!(self, Self::Input | Self::OptionalInput | Self::Bidirectional | Self::OpenDrain)
    }

    pub fn drives(self) -> bool {
        !matches!(self, Self::Input | Self::OptionalInput | Self::Power | Self::Ground)
    }
}

impl Pin {
    pub const fn new(number: PinNumber, name: &'static str, role: Role) -> Self {
        Self { number, name, role, wakes: false }
    }

    pub const fn input(number: PinNumber, name: &'static str) -> Self {
        Self::new(number, name, Role::Input)
    }

    pub const fn output(number: PinNumber, name: &'static str) -> Self {
        Self::new(number, name, Role::Output)
    }

    pub const fn tri_state(number: PinNumber, name: &'static str) -> Self {
        Self::new(number, name, Role::TriState)
    }

    pub const fn bidirectional(number: PinNumber, name: &'static str) -> Self {
        Self::new(number, name, Role::Bidirectional)
    }

    pub const fn power(number: PinNumber) -> Self {
        Self::new(number, "VCC", Role::Power)
    }

    pub const fn ground(number: PinNumber) -> Self {
        Self::new(number, "GND", Role::Ground)
    }

    pub const fn waking(self) -> Self {
        Self { wakes: true, ..self }
    }
}

/// A memory's array. Pins are listed from the least significant bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Storage {
    pub address: &'static [PinNumber],
    /// The data outputs: eight at most.
    pub data: &'static [PinNumber],
    /// Chip selects and output enables, all active low.
    pub selects: &'static [PinNumber],
    pub writable: bool,
}

impl Storage {
    pub fn words(&self) -> usize {
        1 << self.address.len()
    }
}
