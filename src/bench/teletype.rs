//! A board with a teletype on its edge connector.

use super::{
    KEYBOARD_PIN, PRINTER_PIN, RELAY_PIN, Stimulus,
    entry::Prompt,
    keyboard::{Handshake, Keyboard},
    printer::Printer,
};
use crate::{
    InputError,
    models::{Level, Time, ins8060::RATED_CLOCK},
    netlist::NetId,
    sim::{Fault, Moment, Observer, Sim, Unsettled},
};
use std::ops::{ControlFlow, RangeInclusive};

const BAUDS: RangeInclusive<u32> = 10..=1_000_000;
const STOCK_BAUD: u32 = 110;
/// The longest that BREAK is held for.
const LONGEST_BREAK: Time = Time::secs(10);

/// A running board and its teletype. A clone is a snapshot that runs on by itself.
#[derive(Clone, Debug)]
pub struct Bench {
    sim: Sim,
    baud: u32,
    printer: Printer,
    keyboard: Keyboard,
    stimulus: Stimulus,
    printer_net: NetId,
    keyboard_net: NetId,
    relay_net: NetId,
    /// What the keyboard is driving.
    sending: Level,
    /// The present wait for a key has been reported.
    wait_announced: bool,
    /// When the stimulus next changes.
    next_stimulus: Option<Time>,
}

/// Why [`Bench::run_until`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pause {
    Deadline,
    /// The firmware has begun to wait for a key, and none is queued.
    WantsKey,
    /// The observer asked to stop.
    Stopped,
}

/// Why [`Bench::converse`] gave up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    #[error("the firmware was not waiting for a key by {at}, having printed {paper:?}")]
    TimedOut { at: Time, paper: String },
    #[error(transparent)]
    Unsettled(#[from] Unsettled),
}

impl Bench {
    /// Plugs a teletype of `baud` bits a second into pins 8, 10 and 12 of the edge connector.
    pub fn new(mut sim: Sim, baud: u32) -> Result<Self, InputError> {
        if !BAUDS.contains(&baud) {
            let (least, most) = BAUDS.into_inner();
            return Err(InputError::new(format!("{baud} baud is not from {least} to {most}")));
        }
        let plug = |pin| {
            sim.netlist().net(pin).map_err(|error| error.in_file("cannot plug in the teletype"))
        };
        let (printer_net, keyboard_net, relay_net) =
            (plug(PRINTER_PIN)?, plug(KEYBOARD_PIN)?, plug(RELAY_PIN)?);
        sim.watch([printer_net, relay_net]);
        let bit = Time::secs(1) / baud.into();
        let mut keyboard = Keyboard::new(bit);
        keyboard.relay(sim.now(), !sim.level(relay_net).reads_high());
        Ok(Self {
            printer: Printer::new(bit, sim.level(printer_net).reads_high()),
            keyboard,
            sim,
            baud,
            stimulus: Stimulus::default(),
            printer_net,
            keyboard_net,
            relay_net,
            sending: Level::Floating,
            wait_announced: false,
            next_stimulus: None,
        })
    }

    pub fn sim(&self) -> &Sim {
        &self.sim
    }

    /// For probes, ties and faults. Run the board through the bench, or the teletype will miss it.
    pub fn sim_mut(&mut self) -> &mut Sim {
        &mut self.sim
    }

    /// Queues keys, which are sent as the reader relay asks. A newline stands for Return.
    pub fn type_keys(&mut self, keys: impl AsRef<[u8]>) {
        let keys = keys.as_ref().iter().map(|&key| if key == b'\n' { b'\r' } else { key });
        self.keyboard.keys.extend(keys);
    }

    /// Holds BREAK down until the firmware asks for a key, or for ten seconds.
    pub fn press_break(&mut self) {
        self.keyboard.press_break(self.sim.now(), self.sim.now() + LONGEST_BREAK);
    }

    /// The 7-bit characters printed since the last call.
    pub fn take_paper(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.printer.paper)
    }

    /// Whether the firmware is waiting for a key, with none queued and nothing being printed.
    pub fn wants_key(&self) -> bool {
        let ready =
            self.keyboard.ready_at(&self.printer).is_some_and(|ready| ready <= self.sim.now());
        ready && self.keyboard.keys.is_empty() && self.printer.busy_until().is_none()
    }

    /// The speed of the board's output, if it is too far from the teletype's to be read.
    pub fn better_baud(&self) -> Option<u32> {
        self.printer.better_baud()
    }

    /// How many keys are still to be sent.
    pub(crate) fn keys_queued(&self) -> usize {
        self.keyboard.keys.len()
    }

    pub(crate) fn baud(&self) -> u32 {
        self.baud
    }

    pub(crate) fn set_handshake(&mut self, handshake: Handshake) {
        self.keyboard.handshake = handshake;
    }

    pub(super) fn drop_keys(&mut self) {
        self.keyboard.keys.clear();
    }

    /// The prompt that the paper ends with.
    pub(super) fn prompt(&self) -> Option<Prompt> {
        self.printer.prompt_since(Time::ZERO)
    }

    pub(super) fn last_key_ended(&self) -> Time {
        self.keyboard.last_key_ended
    }

    /// When the last key ended, unless the firmware is taking or asking for another.
    pub(super) fn busy_since(&self) -> Option<Time> {
        (!self.keyboard.is_heard(self.sim.now(), &self.printer)).then_some(self.last_key_ended())
    }

    /// Whether the relay stayed closed all through the last key.
    pub(super) fn missed_key(&self) -> bool {
        self.keyboard.missed_key
    }

    /// Whoever ties the keyboard's pin has unplugged the keyboard first.
    pub(super) fn is_unplugged(&self) -> bool {
        self.sim.tied(self.keyboard_net).is_some()
    }

    /// Whether a stimulus is still to come, or a fault to end.
    pub(super) fn has_plans(&self) -> bool {
        let now = self.sim.now();
        let will_end = |fault: &Fault| fault.is_active_at(now) && fault.until.is_some();
        self.next_stimulus.is_some() || self.sim.faults().iter().any(will_end)
    }

    /// How many times longer things take than with the stock crystal and teletype, at least 1.
    pub(super) fn slowness(&self) -> u64 {
        let clock = self.sim.settings().clock.unwrap_or(RATED_CLOCK);
        RATED_CLOCK.as_hz().div_ceil(clock.as_hz()).max(STOCK_BAUD.div_ceil(self.baud)).into()
    }

    /// When the printer's line last changed.
    pub(crate) fn last_printed(&self) -> Option<Time> {
        self.printer.last_edge()
    }

    pub(crate) fn stimulus_mut(&mut self) -> &mut Stimulus {
        &mut self.stimulus
    }

    /// Becomes a copy of `snapshot`, as [`Sim::restore`] does.
    pub fn restore(&mut self, snapshot: &Self) {
        let mut copy = snapshot.clone();
        self.sim.restore(&snapshot.sim);
        std::mem::swap(&mut copy.sim, &mut self.sim);
        *self = copy;
    }

    /// Runs the board and the teletype. How a run is cut into calls has no effect on it.
    pub fn run_until(&mut self, deadline: Time, observer: &mut dyn Observer) -> Pause {
        let deadline = deadline.min(Time::MAX);
        loop {
            let next_action = self.act();
            let wants_key = self.wants_key();
            if !std::mem::replace(&mut self.wait_announced, wants_key) && wants_key {
                return Pause::WantsKey;
            }
            let until = next_action.map_or(deadline, |next| next.min(deadline));
            let mut stopped = false;
            let Self { sim, printer, keyboard, .. } = self;
            let (printer_net, relay_net) = (self.printer_net, self.relay_net);
            let mut listen = |now, moment: &Moment| {
                stopped = observer.observe(now, moment).is_break();
                let mut asked = false;
                for edge in &moment.edges {
                    if edge.net == printer_net {
                        printer.line(now, edge.level.reads_high());
                        asked |= keyboard.handshake != Handshake::Relay;
                    }
                    if edge.net == relay_net {
                        let due = keyboard.relay(now, !edge.level.reads_high());
                        asked |= due.is_some_and(|due| due < until);
                    }
                }
                if stopped || asked { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let was_due = sim.now() >= deadline;
            let flow = sim.run_until(until, &mut listen);
            self.printer.advance(self.sim.now());
            if stopped {
                return Pause::Stopped;
            }
            if was_due && flow.is_continue() {
                return Pause::Deadline;
            }
        }
    }

    /// Types `keys`, runs until the firmware wants more, and returns what was printed,
    /// without carriage returns. Gives up after `patience` of the board's time.
    pub fn converse(&mut self, keys: &str, patience: Time) -> Result<String, RunError> {
        self.type_keys(keys);
        let deadline = self.sim.now() + patience;
        while !self.wants_key() && self.sim.now() < deadline.min(Time::MAX) {
            self.run_until(deadline, &mut ());
        }
        self.sim.check_settled()?;
        let paper =
            self.take_paper().into_iter().filter(|&byte| byte != b'\r').map(char::from).collect();
        if self.wants_key() {
            Ok(paper)
        } else {
            Err(RunError::TimedOut { at: self.sim.now(), paper })
        }
    }

    /// Drives whatever is due now, and says when something will next be.
    fn act(&mut self) -> Option<Time> {
        let now = self.sim.now();
        let (marking, next_bit) = self.keyboard.advance(now, &self.printer);
        let level = if self.is_unplugged() { Level::Floating } else { marking.into() };
        if std::mem::replace(&mut self.sending, level) != level {
            self.sim.drive([(self.keyboard_net, level)]);
        }
        self.next_stimulus = self.stimulus.apply(&mut self.sim);
        let asking = self.keyboard.ready_at(&self.printer).is_some();
        let last_echo = self.printer.busy_until().filter(|_| asking);
        let prompt =
            self.printer.known_at().filter(|_| self.keyboard.handshake != Handshake::Relay);
        [next_bit, self.next_stimulus, last_echo, prompt].into_iter().flatten().min()
    }
}
