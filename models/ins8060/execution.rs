//! The instruction set, as a sequence of commands to the bus unit.
//!
//! The data sheet does not say when in an instruction the pins are used. Assumed:
//! SENSE and SIN are sampled as an instruction's third microcycle ends, FLAG and SOUT
//! change as its fourth begins, and CONT and interrupts are tested just before each fetch.

mod ahead;

pub(crate) use ahead::Bus;

use super::{
    alu,
    command::{Action, Command, Reply, TRANSFER_MICROCYCLES},
    opcode::{self, AUTO_INDEX, DISPLACEMENT_E, Form, Instruction, Mnemonic, offset_in_page},
    status,
};

/// The programmer's registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// P0 to P3. P0 is the program counter, and points at the last byte fetched.
    pub pointers: [u16; 4],
    pub ac: u8,
    pub e: u8,
    /// From bit 7: CY/L, OV, SENSE B, SENSE A, IE, FLAG 2, FLAG 1, FLAG 0.
    pub status: u8,
}

const CARRY: u8 = 0x80;
const OVERFLOW: u8 = 0x40;
const SENSE_B: u8 = 0x20;
const SENSE_A: u8 = 0x10;
const INTERRUPT_ENABLE: u8 = 0x08;
const FLAGS: u8 = 0x07;

/// The microcycles at which an instruction's later bus cycles start.
const OPERAND_AT: u32 = 4;
const DATA_AT: u32 = 13;
const WRITE_BACK_AT: u32 = 17;
/// Assumed.
const INTERRUPT_MICROCYCLES: u32 = 7;
/// Inferred: with the bus unit's lead-in, the first NADS comes 7.25 microcycles after reset.
const RESET_MICROCYCLES: u32 = 5;

/// What the core does with the next reply, once it has finished idling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Boundary,
    /// An interrupt's first instruction is fetched whatever CONT says.
    Fetch,
    TakeOpcode,
    FetchOperand,
    TakeOperand,
    Access,
    TakeData,
    WriteBack,
    /// The instruction's last command is under way.
    Finish,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Core {
    registers: Registers,
    serial_out: bool,
    /// What the program reads in place of the SENSE B pin.
    pub assumed_sense_b: Option<bool>,
    /// The last instruction set IE, so one more runs before an interrupt.
    interrupt_deferred: bool,
    stage: Stage,
    opcode: u8,
    address: u16,
    /// Microcycles to idle before `stage`.
    idle: u32,
    /// Microcycles to idle after the last command, for [`Stage::Finish`].
    tail: u32,
}

impl Core {
    /// The registers, with the sense bits as `latest` shows them.
    pub fn registers(&self, latest: Reply) -> Registers {
        Registers { status: self.status(latest), ..self.registers }
    }

    /// Takes the reply to the last command and gives the next.
    #[inline(always)]
    pub fn resume(&mut self, reply: Reply) -> Command {
        if reply.has(Reply::RESET | Reply::STALLED) {
            if reply.has(Reply::RESET) {
                let assumed_sense_b = self.assumed_sense_b;
                *self = Self { idle: RESET_MICROCYCLES, assumed_sense_b, ..Self::default() };
            }
            return Command::IDLE;
        }
        if self.idle > 0 {
            self.idle -= 1;
            return Command::IDLE;
        }
        self.proceed(reply)
    }

    /// Likewise, once it is neither stalled nor idling.
    #[inline(always)]
    fn proceed(&mut self, reply: Reply) -> Command {
        match self.stage {
            Stage::Boundary => self.between_instructions(reply),
            Stage::Fetch => self.fetch(),
            Stage::TakeOpcode => self.take_opcode(reply),
            Stage::FetchOperand => {
                let flags = if self.is(Mnemonic::Dly) { status::DELAY } else { 0 };
                self.stage = Stage::TakeOperand;
                Command::read(self.advance(), flags)
            }
            Stage::TakeOperand => self.take_operand(reply.data()),
            Stage::Access => self.access(),
            Stage::TakeData => self.take_data(reply.data()),
            Stage::WriteBack => {
                let write = Command::write(self.address, self.registers.ac);
                self.finish_with(write, WRITE_BACK_AT + TRANSFER_MICROCYCLES)
            }
            Stage::Finish => self.rest(self.tail, Stage::Boundary),
        }
    }

    /// Passes at once over the idle microcycles that `resume` would give one by one
    /// if each were answered with `reply`, up to `most`. Returns how many.
    #[inline(always)]
    pub fn skip_idle(&mut self, reply: Reply, most: u64) -> u64 {
        if reply.has(Reply::RESET | Reply::STALLED) {
            // Such a reply has the same effect however often it comes.
            return most;
        }
        let skipped = most.min(self.idle.into());
        self.idle -= skipped as u32;
        skipped
    }

    /// Idles for `microcycles`, at least one, and then goes to `next`.
    #[inline(always)]
    fn rest(&mut self, microcycles: u32, next: Stage) -> Command {
        self.idle = microcycles - 1;
        self.stage = next;
        Command::IDLE
    }

    /// Issues the instruction's last command, which ends at microcycle `done_at`.
    #[inline(always)]
    fn finish_with(&mut self, command: Command, done_at: u32) -> Command {
        self.tail = self.microcycles() - done_at;
        self.stage = Stage::Finish;
        command
    }

    #[inline(always)]
    fn between_instructions(&mut self, reply: Reply) -> Command {
        let armed = self.registers.status & INTERRUPT_ENABLE != 0 && !self.interrupt_deferred;
        if armed && reply.has(Reply::SENSE_A) {
            self.registers.status &= !INTERRUPT_ENABLE;
            self.registers.pointers.swap(0, 3);
            return self.rest(INTERRUPT_MICROCYCLES, Stage::Fetch);
        }
        if reply.has(Reply::CONT) { self.fetch() } else { Command::IDLE }
    }

    #[inline(always)]
    fn fetch(&mut self) -> Command {
        self.interrupt_deferred = false;
        self.stage = Stage::TakeOpcode;
        Command::read(self.advance(), status::FETCH)
    }

    #[inline(always)]
    fn take_opcode(&mut self, reply: Reply) -> Command {
        self.opcode = reply.data();
        if opcode::has_operand(self.opcode) {
            return self.rest(OPERAND_AT - TRANSFER_MICROCYCLES, Stage::FetchOperand);
        }
        if let Some(instruction) = self.instruction() {
            self.execute_implied(instruction.mnemonic, reply);
            match instruction.mnemonic {
                Mnemonic::Halt => {
                    let flagged = Command::read(self.registers.pointers[0], status::HALT);
                    return self.finish_with(flagged, 2 * TRANSFER_MICROCYCLES);
                }
                Mnemonic::Cas | Mnemonic::Sio => {
                    let outputs = self.registers.status & FLAGS | u8::from(self.serial_out) << 3;
                    let latch = Command::set_outputs(outputs);
                    return self.finish_with(latch, TRANSFER_MICROCYCLES + 1);
                }
                _ => {}
            }
        }
        self.rest(self.microcycles() - TRANSFER_MICROCYCLES, Stage::Boundary)
    }

    #[inline(always)]
    fn take_operand(&mut self, operand: u8) -> Command {
        let elapsed = OPERAND_AT + TRANSFER_MICROCYCLES;
        let mut total = self.microcycles();
        let (ac, pointer) = (self.registers.ac, self.registers.pointers[self.pointer()]);
        match self.instruction().map(|found| (found.form, found.mnemonic)) {
            Some((Form::Memory, _)) => {
                self.address = self.effective_address(operand);
                return self.rest(DATA_AT - elapsed, Stage::Access);
            }
            Some((Form::Modify, _)) => {
                self.address = offset_in_page(pointer, operand as i8);
                return self.rest(DATA_AT - elapsed, Stage::Access);
            }
            Some((Form::Jump, condition)) => {
                let taken = match condition {
                    Mnemonic::Jp => ac < 0x80,
                    Mnemonic::Jz => ac == 0,
                    Mnemonic::Jnz => ac != 0,
                    _ => true,
                };
                if taken {
                    self.registers.pointers[0] = offset_in_page(pointer, operand as i8);
                } else {
                    total -= 2;
                }
            }
            Some((_, Mnemonic::Dly)) => {
                total += 2 * u32::from(ac) + 514 * u32::from(operand);
                self.registers.ac = 0xFF;
            }
            Some((_, mnemonic)) => self.operate(mnemonic, operand),
            None => {}
        }
        self.rest(total - elapsed, Stage::Boundary)
    }

    #[inline(always)]
    fn effective_address(&mut self, operand: u8) -> u16 {
        let displacement = if operand == DISPLACEMENT_E { self.registers.e } else { operand } as i8;
        let pointer = &mut self.registers.pointers[usize::from(self.opcode & 3)];
        let (before, moved) = (*pointer, offset_in_page(*pointer, displacement));
        if self.opcode & AUTO_INDEX == 0 {
            return moved;
        }
        *pointer = moved;
        if displacement < 0 { moved } else { before }
    }

    #[inline(always)]
    fn access(&mut self) -> Command {
        if self.is(Mnemonic::St) {
            let write = Command::write(self.address, self.registers.ac);
            return self.finish_with(write, DATA_AT + TRANSFER_MICROCYCLES);
        }
        self.stage = Stage::TakeData;
        let modifies = self.is(Mnemonic::Ild) || self.is(Mnemonic::Dld);
        let action = if modifies { Action::ReadAndKeepBus } else { Action::Read };
        Command::new(action, self.address, status::READ)
    }

    #[inline(always)]
    fn take_data(&mut self, data: u8) -> Command {
        let elapsed = DATA_AT + TRANSFER_MICROCYCLES;
        if let Some(instruction) = self.instruction() {
            self.operate(instruction.mnemonic, data);
            if instruction.form == Form::Modify {
                return self.rest(WRITE_BACK_AT - elapsed, Stage::WriteBack);
            }
        }
        self.rest(self.microcycles() - elapsed, Stage::Boundary)
    }

    /// The instructions that combine AC with a byte, wherever it came from.
    #[inline(always)]
    fn operate(&mut self, mnemonic: Mnemonic, byte: u8) {
        use Mnemonic::*;
        let (ac, carry) = (self.registers.ac, self.registers.status & CARRY != 0);
        self.registers.ac = match mnemonic {
            Ld | Ldi | Lde => byte,
            And | Ani | Ane => ac & byte,
            Or | Ori | Ore => ac | byte,
            Xor | Xri | Xre => ac ^ byte,
            Ild => byte.wrapping_add(1),
            Dld => byte.wrapping_sub(1),
            Add | Adi | Ade | Cad | Cai | Cae => {
                let addend = if matches!(mnemonic, Cad | Cai | Cae) { !byte } else { byte };
                let sum = alu::add(ac, addend, carry);
                self.set_status(CARRY, sum.carry);
                self.set_status(OVERFLOW, sum.overflow);
                sum.value
            }
            Dad | Dai | Dae => {
                let (value, carry) = alu::add_decimal(ac, byte, carry);
                self.set_status(CARRY, carry);
                value
            }
            _ => ac,
        };
    }

    #[inline(always)]
    fn execute_implied(&mut self, mnemonic: Mnemonic, inputs: Reply) {
        use Mnemonic::*;
        let Registers { ac, e, status, .. } = self.registers;
        let (index, sensed) = (self.pointer(), self.status(inputs));
        let registers = &mut self.registers;
        let [low, high] = registers.pointers[index].to_le_bytes();
        match mnemonic {
            Xae => (registers.ac, registers.e) = (e, ac),
            Xpal => {
                (registers.ac, registers.pointers[index]) = (low, u16::from_le_bytes([ac, high]))
            }
            Xpah => {
                (registers.ac, registers.pointers[index]) = (high, u16::from_le_bytes([low, ac]))
            }
            Xppc => registers.pointers.swap(0, index),
            Sio => {
                self.serial_out = e & 1 != 0;
                registers.e = e >> 1 | u8::from(inputs.has(Reply::SIN)) << 7;
            }
            Sr => registers.ac = ac >> 1,
            Srl => registers.ac = ac >> 1 | status & CARRY,
            Rr => registers.ac = ac.rotate_right(1),
            Rrl => {
                registers.ac = ac >> 1 | status & CARRY;
                self.set_status(CARRY, ac & 1 != 0);
            }
            Ccl | Scl => self.set_status(CARRY, mnemonic == Scl),
            Dint | Ien => {
                self.set_status(INTERRUPT_ENABLE, mnemonic == Ien);
                self.interrupt_deferred = mnemonic == Ien;
            }
            Csa => registers.ac = sensed,
            Cas => {
                registers.status = ac & !(SENSE_A | SENSE_B);
                self.interrupt_deferred = ac & INTERRUPT_ENABLE != 0;
            }
            _ => self.operate(mnemonic, e),
        }
    }

    #[inline(always)]
    fn advance(&mut self) -> u16 {
        self.registers.pointers[0] = offset_in_page(self.registers.pointers[0], 1);
        self.registers.pointers[0]
    }

    #[inline(always)]
    fn instruction(&self) -> Option<&'static Instruction> {
        opcode::decode(self.opcode)
    }

    #[inline(always)]
    fn is(&self, mnemonic: Mnemonic) -> bool {
        self.instruction().is_some_and(|instruction| instruction.mnemonic == mnemonic)
    }

    #[inline(always)]
    fn microcycles(&self) -> u32 {
        let undefined = || opcode::undefined_microcycles(self.opcode);
        self.instruction().map_or_else(undefined, |instruction| instruction.microcycles).into()
    }

    #[inline(always)]
    fn pointer(&self) -> usize {
        usize::from(self.opcode & 3)
    }

    #[inline(always)]
    fn status(&self, inputs: Reply) -> u8 {
        let sense = |input, bit| if inputs.has(input) { bit } else { 0 };
        let assumed = self.assumed_sense_b.map(|high| SENSE_B * u8::from(high));
        let sense_b = assumed.unwrap_or(sense(Reply::SENSE_B, SENSE_B));
        self.registers.status | sense(Reply::SENSE_A, SENSE_A) | sense_b
    }

    #[inline(always)]
    fn set_status(&mut self, bit: u8, on: bool) {
        self.registers.status = self.registers.status & !bit | if on { bit } else { 0 };
    }
}
