//! The CPU's pins. Each edge of XIN is a tick, and eight ticks make a microcycle.
//!
//! | Tick | ns from NADS at 4 MHz | Edge                                        |
//! |------|-----------------------|---------------------------------------------|
//! | 0    | -625                  | NBREQ falls                                 |
//! | 4    | -125                  | address on AD, high address and flags on DB |
//! | 5    | 0                     | NADS falls                                  |
//! | 7    | 250                   | NADS rises; DB floats 75 later              |
//! | 8    | 375                   | NRDS falls, or write data appears           |
//! | 9    | 500                   | NWDS falls                                  |
//! | 13   | 1000                  | the strobe rises; read data is taken        |
//! | 14   | 1125                  | address, data and strobes float             |
//! | 15   | 1250                  | NBREQ rises                                 |
//!
//! The data sheet gives limits, not edges; these are chosen inside them at 4 MHz, and scale
//! with the clock. Below 3.3 MHz that gives less address, status and write-data setup than
//! the data sheet's formulas promise, though more than at 4 MHz.

use super::{
    HOLD_SETUP, READ_SETUP,
    command::{Action, Command, Reply, TRANSFER_MICROCYCLES},
    pin::*,
};
use crate::models::prelude::*;
use bytemuck::{Pod, Zeroable};

const TICKS: u8 = 8;

/// The ticks of a bus cycle, which stands still at the three that wait for something.
const REQUEST: u8 = 0;
const AWAIT_GRANT: u8 = 2;
const ADDRESS_OUT: u8 = 4;
const NADS_FALLS: u8 = 5;
const NADS_RISES: u8 = 7;
const DATA_PHASE: u8 = 8;
const NWDS_FALLS: u8 = 9;
const STROBE_RISES: u8 = 13;
const FLOAT: u8 = 14;
const RELEASE: u8 = 15;
const DONE: u8 = TRANSFER_MICROCYCLES as u8 * TICKS;

/// The least time from NHOLD rising to the strobe rising.
pub(super) const HOLD_RELEASE: Time = Time::ns(130);
/// Chosen inside the data sheet's limit of 150 ns.
const NENOUT_DELAY: Time = Time::ns(100);
/// After this many microcycles a waiting bus cycle reports in every microcycle.
const PATIENCE: u8 = 16;
/// The tick at which the count restarts after a reset.
const RESTART_TICK: u8 = 5;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct BusUnit {
    command: Command,
    /// The next tick of the microcycle.
    tick: u8,
    /// The next tick of the bus cycle.
    step: u8,
    /// Microcycles since the bus cycle began, up to `PATIENCE`.
    waited: u8,
    data: u8,
    /// Zero from power-up or reset until the clock has seen NRST high.
    started: u8,
    /// The core has been told of the last reset.
    reset_told: u8,
    /// NHOLD is stretching the strobe.
    stretched: u8,
    /// A reply has gone to the core, whose command is due at the next microcycle.
    asked: u8,
}

pub(super) fn evaluate(pins: &mut Pins) {
    let mut unit: BusUnit = pins.state();
    let in_reset = pins.read(NRST) != Logic::One;
    let powering_up = pins.heading(XOUT) == Level::Floating;
    if powering_up || in_reset && unit.started != 0 {
        unit = BusUnit { tick: unit.tick, ..Zeroable::zeroed() };
        leave_bus(pins);
        pins.drive(NBREQ, Level::Floating, Time::ZERO);
        set_outputs(pins, 0);
    }
    let clock_high = pins.read(XIN) == Logic::One;
    pins.drive(XOUT, (!clock_high).into(), Time::ZERO);

    let refused = pins.read(NENIN) != Logic::Zero;
    if refused && (AWAIT_GRANT + 1..=STROBE_RISES).contains(&unit.step) {
        leave_bus(pins);
        (unit.step, unit.stretched) = (AWAIT_GRANT, 0);
    }
    if pins.changed(XIN) {
        if unit.started == 0 && !in_reset && clock_high {
            (unit.started, unit.tick) = (1, RESTART_TICK);
        }
        unit.clock(pins);
    }
    let requesting = pins.heading(NBREQ) == Level::Low;
    pins.drive(NENOUT, (refused || requesting).into(), NENOUT_DELAY);
    pins.set_state(unit);
    pins.doze();
}

impl BusUnit {
    fn clock(&mut self, pins: &mut Pins) {
        if self.tick == 0 && self.asked != 0 {
            self.asked = 0;
            let command = Command(pins.command());
            match command.action() {
                Action::Idle => {}
                Action::SetOutputs => set_outputs(pins, command.byte()),
                _ => self.command = command,
            }
        }
        if self.command != Command::IDLE && self.step < DONE && self.transfer(pins) {
            self.step += 1;
        }
        self.tick = (self.tick + 1) % TICKS;
        if self.tick == 0 {
            self.end_microcycle(pins);
        }
    }

    /// Makes this tick's edge, or returns false to wait.
    fn transfer(&mut self, pins: &mut Pins) -> bool {
        let (action, address) = (self.command.action(), self.command.address());
        let writing = action == Action::Write;
        let now = Time::ZERO;
        match self.step {
            REQUEST => {
                let busy = pins.heading(NBREQ) != Level::Low && pins.read(NBREQ) != Logic::One;
                if busy {
                    return false;
                }
                pins.drive(NBREQ, Level::Low, now);
            }
            // Resuming on even ticks only keeps NADS in step with XOUT.
            AWAIT_GRANT => return pins.read(NENIN) == Logic::Zero && self.tick.is_multiple_of(2),
            ADDRESS_OUT => {
                let flags = if writing { 0 } else { self.command.byte() };
                put(pins, &AD, address);
                put(pins, &DB, address >> 12 | u16::from(flags));
                put(pins, &[NRDS, NWDS], 0b11);
            }
            NADS_FALLS => pins.drive(NADS, Level::Low, now),
            NADS_RISES => {
                pins.drive(NADS, Level::High, now);
                float(pins, &DB, pins.half_period() * 3 / 5);
            }
            DATA_PHASE if writing => put(pins, &DB, self.command.byte().into()),
            DATA_PHASE => pins.drive(NRDS, Level::Low, now),
            NWDS_FALLS if writing => pins.drive(NWDS, Level::Low, now),
            STROBE_RISES => {
                if self.is_held(pins) {
                    return false;
                }
                if !writing {
                    pins.sample(READ_SETUP);
                    self.data = pins.word_before(&DB) as u8;
                }
                put(pins, &[NRDS, NWDS], 0b11);
            }
            FLOAT => leave_bus(pins),
            RELEASE if action != Action::ReadAndKeepBus => pins.drive(NBREQ, Level::Floating, now),
            _ => {}
        }
        true
    }

    fn is_held(&mut self, pins: &mut Pins) -> bool {
        let low = pins.read(NHOLD) != Logic::One;
        let held = if self.stretched == 0 {
            if low {
                pins.sample(HOLD_SETUP);
            }
            low
        } else {
            low || pins.remaining(&[NHOLD], HOLD_RELEASE) > Time::ZERO
        };
        self.stretched = held.into();
        held
    }

    /// A stretched bus cycle ends on a microcycle too, so each wait costs whole microcycles.
    fn end_microcycle(&mut self, pins: &mut Pins) {
        let mut reply = 0;
        if self.step == DONE {
            reply = self.data.into();
            (self.command, self.step, self.waited, self.data) = (Command::IDLE, 0, 0, 0);
        } else if self.command != Command::IDLE {
            if self.waited < PATIENCE {
                self.waited += 1;
                return;
            }
            reply = Reply::STALLED;
        }
        if self.started == 0 || self.reset_told == 0 {
            self.reset_told = 1;
            reply |= Reply::RESET;
        }
        let inputs = [
            (pins.is_driven_high(SENSE_A), Reply::SENSE_A),
            (pins.read(SENSE_B) == Logic::One, Reply::SENSE_B),
            (pins.is_driven_high(SIN), Reply::SIN),
            (pins.read(CONT) == Logic::One, Reply::CONT),
        ];
        pins.ask_core(
            inputs.iter().fold(reply, |all, &(high, bit)| if high { all | bit } else { all }),
        );
        self.asked = 1;
    }
}

fn put(pins: &mut Pins, bus: &[u8], word: u16) {
    for (bit, &pin) in bus.iter().enumerate() {
        pins.drive(pin, (word >> bit & 1 != 0).into(), Time::ZERO);
    }
}

fn float(pins: &mut Pins, bus: &[u8], delay: Time) {
    bus.iter().for_each(|&pin| pins.drive(pin, Level::Floating, delay));
}

fn leave_bus(pins: &mut Pins) {
    for bus in [&AD[..], &DB, &[NRDS, NWDS]] {
        float(pins, bus, Time::ZERO);
    }
    pins.drive(NADS, Level::High, Time::ZERO);
}

fn set_outputs(pins: &mut Pins, bits: u8) {
    put(pins, &[FLAGS[0], FLAGS[1], FLAGS[2], SOUT], bits.into());
}
