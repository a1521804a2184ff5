//! A chip's whole view of the world: its own pins, and its own state.

use super::{
    Corner, Level, Logic, NetState, Swing, Time,
    cells::{CellIndex, Lanes, Store},
    part::{PIN_SLOTS, Part, PinNumber},
    rule::Strobe,
    timing::{Delays, Speed},
};
use bytemuck::Pod;

/// One electrical node, as the inputs on it see it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub signal: NetState,
    pub reading: Logic,
    /// The reading before the changes now being answered.
    pub before: Logic,
    /// When `before` began, in picoseconds. It wraps, so that it can precede power-up.
    pub since: u64,
}

impl Wire {
    #[inline]
    pub fn changed(&self) -> bool {
        self.reading != self.before
    }

    /// How long the earlier reading had lasted.
    #[inline]
    pub fn held(&self, now: Time) -> Time {
        Time::ps(now.as_ps().wrapping_sub(self.since))
    }

    /// How long the present reading has lasted.
    #[inline]
    pub fn age(&self, now: Time) -> Time {
        if self.changed() { Time::ZERO } else { self.held(now) }
    }
}

/// A level for each pin of a chip, in two bit planes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Levels {
    pub low: u64,
    pub high: u64,
}

impl Levels {
    #[inline]
    pub fn get(&self, pin: PinNumber) -> Level {
        match self.low >> pin & 1 | (self.high >> pin & 1) << 1 {
            0 => Level::Floating,
            1 => Level::Low,
            2 => Level::High,
            _ => Level::Unknown,
        }
    }

    /// With the levels of `other` on `pins`.
    #[inline]
    pub fn with(self, other: Self, pins: u64) -> Self {
        let mix = |own: u64, other: u64| own & !pins | other & pins;
        Self { low: mix(self.low, other.low), high: mix(self.high, other.high) }
    }

    #[inline]
    pub fn set(&mut self, pin: PinNumber, level: Level) {
        let planes = level as u64;
        self.low = self.low & !(1 << pin) | (planes & 1) << pin;
        self.high = self.high & !(1 << pin) | (planes >> 1) << pin;
    }
}

/// All that a chip remembers, apart from a memory's array.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ChipState {
    pub driving: Levels,
    /// What it will drive once its pending changes have happened.
    pub heading: Levels,
    pub private: [u64; 2],
}

impl ChipState {
    /// A bit for each output that has a change on its way.
    #[inline]
    pub fn pending(&self) -> u64 {
        self.driving.low ^ self.heading.low | self.driving.high ^ self.heading.high
    }
}

/// How one chip is fitted to the board.
#[derive(Clone, Debug)]
pub(crate) struct Socket {
    pub part: &'static Part,
    /// The index of the wire at each pin.
    pub wires: [u16; PIN_SLOTS],
    pub corner: Corner,
    /// No delay of this chip is shorter: zero unless it is a slow one.
    pub slowest: Time,
    /// Half a period of the board's crystal.
    pub half_period: Time,
    /// A processor puts its edges at the limits of its data sheet.
    pub at_limits: bool,
    pub lanes: Lanes,
}

impl Socket {
    #[inline]
    pub fn wire(&self, pin: PinNumber) -> u16 {
        self.wires[usize::from(pin) % PIN_SLOTS]
    }
}

/// Outputs that have new headings, and reach them together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drive {
    /// A bit for each pin.
    pub pins: u64,
    pub delay: Time,
}

/// What one evaluation asks of the kernel.
#[derive(Clone, Debug, Default)]
pub(crate) struct Requests {
    /// In the order that they were asked for.
    pub drives: Vec<Drive>,
    pub timer: Option<Time>,
    pub doze: bool,
    /// A bit for each rule whose pins were sampled.
    pub sampled: u8,
    /// The cell that was put on the data outputs.
    pub shown: Option<CellIndex>,
    pub store: Option<Store>,
    pub reply: Option<u16>,
}

pub(crate) struct Pins<'a> {
    now: Time,
    socket: &'a Socket,
    wires: &'a [Wire],
    cells: &'a [u8],
    command: u32,
    state: &'a mut ChipState,
    requests: &'a mut Requests,
}

impl<'a> Pins<'a> {
    #[inline]
    pub fn new(
        now: Time,
        socket: &'a Socket,
        wires: &'a [Wire],
        cells: &'a [u8],
        command: u32,
        state: &'a mut ChipState,
        requests: &'a mut Requests,
    ) -> Self {
        Self { now, socket, wires, cells, command, state, requests }
    }

    #[inline]
    fn wire(&self, pin: PinNumber) -> &Wire {
        &self.wires[usize::from(self.socket.wire(pin))]
    }

    /// What the input reads now.
    #[inline]
    pub fn read(&self, pin: PinNumber) -> Logic {
        self.wire(pin).reading
    }

    /// What it read before this instant's changes: the value that a clock edge takes.
    #[inline]
    pub fn before(&self, pin: PinNumber) -> Logic {
        self.wire(pin).before
    }

    #[inline]
    pub fn changed(&self, pin: PinNumber) -> bool {
        self.wire(pin).changed()
    }

    /// How long the pin has read as it does now. Replay forgets ages past the part's `look_back`,
    /// so only the CPU's clock may be asked for more: every replayed span starts on one of its edges.
    #[inline]
    pub fn age(&self, pin: PinNumber) -> Time {
        self.wire(pin).age(self.now)
    }

    /// Likewise, how long it had read as it did before this instant.
    pub fn held(&self, pin: PinNumber) -> Time {
        self.wire(pin).held(self.now)
    }

    #[inline]
    pub fn all_high(&self, inputs: &[PinNumber]) -> Logic {
        inputs.iter().fold(Logic::One, |all, &pin| all & self.read(pin))
    }

    #[inline]
    pub fn any_high(&self, inputs: &[PinNumber]) -> Logic {
        inputs.iter().fold(Logic::Zero, |any, &pin| any | self.read(pin))
    }

    /// Whether `number` is on `bus`, least significant pin first.
    #[inline]
    pub fn spells(&self, bus: &[PinNumber], number: usize) -> Logic {
        bus.iter().enumerate().fold(Logic::One, |all, (bit, &pin)| {
            all & if number >> bit & 1 != 0 { self.read(pin) } else { !self.read(pin) }
        })
    }

    /// Whether the pin is driven or pulled high, as opposed to floating high.
    #[inline]
    pub fn is_driven_high(&self, pin: PinNumber) -> bool {
        self.wire(pin).signal == NetState::High
    }

    /// Whether the pin has just risen: unknown if it went to or from X in a way that might be.
    #[inline]
    pub fn rose(&self, pin: PinNumber) -> Logic {
        if self.changed(pin) { !self.before(pin) & self.read(pin) } else { Logic::Zero }
    }

    /// Whether the strobe is on.
    #[inline]
    pub fn active(&self, strobe: Strobe) -> Logic {
        strobe.on(|pin| self.read(pin))
    }

    /// Whether the strobe has just ended.
    #[inline]
    pub fn ended(&self, strobe: Strobe) -> bool {
        strobe.on(|pin| self.before(pin)) == Logic::One && self.active(strobe) != Logic::One
    }

    /// The number on `bus`, least significant pin first; `None` if any bit is unknown.
    #[inline]
    pub fn word(&self, bus: &[PinNumber]) -> Option<u32> {
        bus.iter().rev().try_fold(0, |word, &pin| match self.read(pin) {
            Logic::Unknown => None,
            bit => Some(word << 1 | u32::from(bit == Logic::One)),
        })
    }

    /// The number that an edge takes from `bus`. Unknown bits are taken as 0.
    #[inline]
    pub fn word_before(&self, bus: &[PinNumber]) -> u32 {
        bus.iter().rev().fold(0, |word, &pin| word << 1 | u32::from(self.before(pin) == Logic::One))
    }

    /// How much of `delay` is left to run since the last change on any of `inputs`.
    /// `delay` must be within the part's `look_back`.
    #[inline]
    pub fn remaining(&self, inputs: &[PinNumber], delay: Time) -> Time {
        let delay = delay.min(self.socket.part.look_back).max(self.socket.slowest);
        delay - inputs.iter().fold(delay, |youngest, &pin| youngest.min(self.age(pin)))
    }

    #[inline]
    pub fn corner(&self) -> Corner {
        self.socket.corner
    }

    #[inline]
    pub fn delays(&self) -> &'static Delays {
        &self.socket.part.delays
    }

    #[inline]
    pub fn speed(&self) -> &'static Speed {
        &self.socket.part.speed
    }

    #[inline]
    pub fn at_limits(&self) -> bool {
        self.socket.at_limits
    }

    pub fn half_period(&self) -> Time {
        self.socket.half_period
    }

    /// What the output drives now.
    #[inline]
    pub fn driving(&self, pin: PinNumber) -> Level {
        self.state.driving.get(pin)
    }

    /// What the output will drive when its delay has run.
    #[inline]
    pub fn heading(&self, pin: PinNumber) -> Level {
        self.state.heading.get(pin)
    }

    /// The bit held by a latch whose output is `pin`: 0 at power-up.
    #[inline]
    pub fn latched(&self, pin: PinNumber) -> Logic {
        match self.heading(pin) {
            Level::High => Logic::One,
            Level::Low | Level::Floating => Logic::Zero,
            Level::Unknown => Logic::Unknown,
        }
    }

    /// Drives `level` after `delay`. The delay is inertial: a change still pending is dropped.
    #[inline]
    pub fn drive(&mut self, pin: PinNumber, level: Level, delay: Time) {
        self.schedule(pin, level, delay.max(self.socket.slowest));
    }

    /// Drives a totem-pole output with its rise or fall delay.
    #[inline(always)]
    pub fn gate(&mut self, pin: PinNumber, value: Logic, swing: &Swing) {
        self.drive(pin, value.into(), swing.to(value, self.corner()));
    }

    /// Like [`drive`](Self::drive), for a delay that came from [`remaining`](Self::remaining)
    /// and so allows for a slow chip already.
    #[inline]
    pub fn schedule(&mut self, pin: PinNumber, level: Level, delay: Time) {
        if self.state.heading.get(pin) != level {
            self.state.heading.set(pin, level);
            match self.requests.drives.last_mut() {
                Some(last) if last.delay == delay => last.pins |= 1 << pin,
                _ => self.requests.drives.push(Drive { pins: 1 << pin, delay }),
            }
        }
    }

    /// Asks to be evaluated after `delay`, in place of any earlier such request.
    pub fn wake_after(&mut self, delay: Time) {
        self.requests.timer = Some(delay);
    }

    /// Ignores all but the waking pins and the timer until the next evaluation.
    /// Timing rules are not checked meanwhile.
    #[inline]
    pub fn doze(&mut self) {
        self.requests.doze = true;
    }

    /// Applies the part's rule number `rule`, a [`Rule::sampled`](super::rule::Rule::sampled)
    /// or an unmodelled one. It must be among the first eight.
    pub fn sample(&mut self, rule: u8) {
        self.requests.sampled |= 1 << rule;
    }

    /// Up to 16 bytes of the chip's own state, zero at power-up.
    #[inline]
    pub fn state<T: Pod>(&self) -> T {
        bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&self.state.private)[..size_of::<T>()])
    }

    #[inline]
    pub fn set_state<T: Pod>(&mut self, state: T) {
        bytemuck::bytes_of_mut(&mut self.state.private)[..size_of::<T>()]
            .copy_from_slice(bytemuck::bytes_of(&state));
    }

    /// Puts a stored word on the data outputs. The model never sees the word, so
    /// the kernel can tell whether anything depended on it.
    pub fn show_stored(&mut self, address: u32) {
        let Some(storage) = &self.socket.part.storage else { return };
        let word = self.socket.lanes.load(self.cells, address);
        for (bit, &pin) in storage.data.iter().enumerate() {
            self.schedule(pin, (word >> bit & 1 != 0).into(), Time::ZERO);
        }
        self.requests.shown = storage.writable.then(|| self.socket.lanes.cell(address));
    }

    pub fn store(&mut self, address: u32, word: u32) {
        self.requests.store = Some(self.socket.lanes.store(address, word as u8));
    }

    /// For a processor's bus unit: hands `reply` to the core, whose answer
    /// is the [`command`](Self::command) from the next instant on.
    pub fn ask_core(&mut self, reply: u16) {
        self.requests.reply = Some(reply);
    }

    pub fn command(&self) -> u32 {
        self.command
    }
}
