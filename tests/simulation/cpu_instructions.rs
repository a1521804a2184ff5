//! Every opcode's result, length and bus cycles, and the corner cases.

use crate::{
    common::seeded,
    cpu_rig::{DELAY, FETCH, HALT, READ, Rig},
};
use nibbler::models::{Level, Time};
use proptest::prelude::*;

const CY: u8 = 0x80;
const OV: u8 = 0x40;

/// The registers around one instruction. P0 is the address of the last byte fetched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct State {
    p: [u16; 4],
    ac: u8,
    e: u8,
    status: u8,
}

/// A bus cycle: its microcycle, address, flags and data.
type Access = (u64, u16, u8, u8);

#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    state: State,
    microcycles: u64,
    bus: Vec<Access>,
}

/// Where the instruction under test is, after the code that loads the registers.
const OPCODE_AT: u16 = 0x1B;

fn wrap(address: u16, offset: u8) -> u16 {
    address & 0xF000 | address.wrapping_add(offset as i8 as u16) & 0x0FFF
}

/// Runs one instruction on the pins. Any data that it reads is `data`, wherever that is.
fn execute(before: State, [opcode, operand]: [u8; 2], data: u8) -> Outcome {
    let mut program = Vec::new();
    for pointer in 1..4 {
        let [low, high] = before.p[usize::from(pointer)].to_le_bytes();
        program.extend([0xC4, low, 0x30 + pointer, 0xC4, high, 0x34 + pointer]);
    }
    program.extend([
        0xC4,
        before.e,
        0x01,
        0xC4,
        before.status,
        0x07,
        0xC4,
        before.ac,
        opcode,
        operand,
    ]);
    let mut rig = Rig::new(&program);
    rig.drive("SENSEB", Level::Low);
    let start = rig.run_instructions(17).at;
    let first = rig.cycles.len() - 1;
    rig.run_for(Time::us(if opcode < 0x80 { 4 } else { 8 }));
    rig.memory.clear();
    rig.blank = data;
    let end = rig.next_fetch();
    let registers = rig.sim.registers();
    let mut p = registers.pointers;
    assert_eq!(p[0], end.address);
    p[0] = wrap(p[0], 0xFF);
    let microcycle = |time: Time| {
        assert_eq!((time - start).as_ns() % 1000, 0);
        (time - start).as_ns() / 1000
    };
    let cycles = &rig.cycles[first..rig.cycles.len() - 1];
    assert_eq!(rig.sim.reports(), []);
    Outcome {
        state: State { p, ac: registers.ac, e: registers.e, status: registers.status },
        microcycles: microcycle(end.at),
        bus: cycles
            .iter()
            .map(|cycle| (microcycle(cycle.at), cycle.address, cycle.flags, cycle.data))
            .collect(),
    }
}

/// Arithmetic and logic by bits 3 to 5 of the opcode. Returns its extra microcycles.
fn combine(state: &mut State, opcode: u8, byte: u8) -> u64 {
    let carry = i32::from(state.status >> 7);
    let mut flag = |bit: u8, on| state.status = state.status & !bit | if on { bit } else { 0 };
    let (ac, extra) = match opcode >> 3 & 7 {
        0 => (byte, 0),
        2 => (state.ac & byte, 0),
        3 => (state.ac | byte, 0),
        4 => (state.ac ^ byte, 0),
        5 => {
            let decimal = |byte: u8| i32::from(byte >> 4) * 10 + i32::from(byte & 15);
            let sum = decimal(state.ac) + decimal(byte) + carry;
            flag(CY, sum > 99);
            ((sum / 10 % 10 * 16 + sum % 10) as u8, 5)
        }
        group => {
            let byte = if group == 7 { !byte } else { byte };
            let sum = i32::from(state.ac) + i32::from(byte) + carry;
            flag(CY, sum > 255);
            flag(
                OV,
                !(-128..128).contains(&(i32::from(state.ac as i8) + i32::from(byte as i8) + carry)),
            );
            (sum as u8, u64::from(group) - 5)
        }
    };
    state.ac = ac;
    extra
}

fn expect_one_byte(s: &mut State, opcode: u8, bus: &mut Vec<Access>) -> u64 {
    let State { ac, e, status, .. } = *s;
    let pointer = usize::from(opcode & 3);
    let [low, high] = s.p[pointer].to_le_bytes();
    match opcode {
        0x00 => bus.push((3, s.p[0], READ | HALT, opcode)),
        0x01 => (s.ac, s.e) = (e, ac),
        0x02 => s.status &= !CY,
        0x03 => s.status |= CY,
        0x04 => s.status &= !0x08,
        0x05 => s.status |= 0x08,
        0x06 => s.ac = status,
        0x07 => s.status = ac & 0xCF,
        0x19 => s.e = e / 2,
        0x1C => s.ac = ac / 2,
        0x1D => s.ac = ac / 2 + (status & CY),
        0x1E => s.ac = ac / 2 + ac % 2 * 128,
        0x1F => (s.ac, s.status) = (ac / 2 + (status & CY), (status & !CY) + ac % 2 * 128),
        0x30..=0x33 => (s.ac, s.p[pointer]) = (low, u16::from_le_bytes([ac, high])),
        0x34..=0x37 => (s.ac, s.p[pointer]) = (high, u16::from_le_bytes([low, ac])),
        0x3C..=0x3F => s.p.swap(0, pointer),
        0x40 | 0x50 | 0x58 | 0x60 | 0x68 | 0x70 | 0x78 => return 6 + combine(s, opcode, e),
        _ => {}
    }
    match opcode {
        0x04 | 0x05 | 0x07 | 0x48 => 6,
        0x01 | 0x3C..=0x3F => 7,
        0x00 | 0x30..=0x37 => 8,
        _ => 5,
    }
}

fn expect_two_bytes(
    s: &mut State,
    [opcode, operand]: [u8; 2],
    data: u8,
    bus: &mut Vec<Access>,
) -> u64 {
    s.p[0] += 1;
    bus.push((4, s.p[0], if opcode == 0x8F { READ | DELAY } else { READ }, operand));
    let (ac, pointer) = (s.ac, usize::from(opcode & 3));
    let literal = wrap(s.p[pointer], operand);
    match opcode {
        0x8F => {
            s.ac = 0xFF;
            13 + 2 * u64::from(ac) + 514 * u64::from(operand)
        }
        0x90..=0x9F if [true, ac < 128, ac == 0, ac != 0][usize::from(opcode >> 2 & 3)] => {
            s.p[0] = literal;
            11
        }
        0xA8..=0xAB | 0xB8..=0xBB => {
            s.ac = data.wrapping_add(if opcode < 0xB0 { 1 } else { 255 });
            bus.extend([(13, literal, READ, data), (17, literal, 0, s.ac)]);
            22
        }
        0xCC => 10,
        0xC0.. if opcode & 7 == 4 => 10 + combine(s, opcode, operand),
        0xC0.. => {
            let offset = if operand == 0x80 { s.e } else { operand };
            let mut address = wrap(s.p[pointer], offset);
            if opcode & 4 != 0 {
                let old = std::mem::replace(&mut s.p[pointer], address);
                address = if offset < 0x80 { old } else { address };
            }
            let store = opcode & 0xF8 == 0xC8;
            bus.push(if store { (13, address, 0, ac) } else { (13, address, READ, data) });
            18 + if store { 0 } else { combine(s, opcode, data) }
        }
        _ => 9,
    }
}

/// The data sheet's account of one instruction, written apart from the model's.
fn expect(mut state: State, code: [u8; 2], data: u8) -> Outcome {
    state.p[0] = OPCODE_AT;
    let mut bus = vec![(0, state.p[0], READ | FETCH, code[0])];
    let microcycles = match code[0] {
        ..0x80 => expect_one_byte(&mut state, code[0], &mut bus),
        _ => expect_two_bytes(&mut state, code, data, &mut bus),
    };
    Outcome { state, microcycles, bus }
}

fn edgy_byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), any::<u8>(), prop::sample::select(&[0, 0x7F, 0x80, 0x80, 0xFF][..])]
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn every_opcode_has_its_result_microcycles_and_bus_cycles(
        cases in prop::collection::vec((any::<[u16; 4]>(), [edgy_byte(), edgy_byte(), edgy_byte(), edgy_byte()], any::<u8>()).no_shrink(), 256),
    ) {
        for (opcode, (p, mut bytes, status)) in (0..=255).zip(cases) {
            if opcode & 0x78 == 0x68 {
                // Digits above 9 have a test of their own.
                bytes = bytes.map(|byte| byte / 10 % 10 * 16 + byte % 10);
            }
            let [ac, e, operand, data] = bytes;
            let before = State { p, ac, e, status: status & 0xCF };
            let code = [opcode, operand];
            prop_assert_eq!(execute(before, code, data), expect(before, code, data), "{:02X?} from {:X?}", code, before);
        }
    }
}

fn with_p1(p1: u16, e: u8) -> State {
    State { p: [0, p1, 0, 0], e, ..State::default() }
}

/// The address of the instruction's data, and P1 afterwards.
fn access(before: State, code: [u8; 2]) -> (u16, u16) {
    let outcome = execute(before, code, 0);
    (outcome.bus[2].1, outcome.state.p[1])
}

#[test]
fn minus_128_means_e_in_the_memory_group_only() {
    assert_eq!(access(with_p1(0x1200, 0x05), [0xC1, 0x80]), (0x1205, 0x1200));
    assert_eq!(access(with_p1(0x1200, 0x05), [0xC5, 0x80]), (0x1200, 0x1205), "post-increment");
    assert_eq!(access(with_p1(0x1200, 0xFE), [0xC5, 0x80]), (0x11FE, 0x11FE), "pre-decrement");
    assert_eq!(access(with_p1(0, 0x10), [0xC0, 0x80]).0, OPCODE_AT + 1 + 0x10, "PC-relative");
    assert_eq!(access(with_p1(0x1200, 0x05), [0xA9, 0x80]), (0x1180, 0x1200), "ILD");
    assert_eq!(access(with_p1(0x1200, 0x05), [0xB9, 0x80]), (0x1180, 0x1200), "DLD");
    assert_eq!(execute(with_p1(0x1200, 0x05), [0x91, 0x80], 0).state.p[0], 0x1180, "JMP");
}

#[test]
fn addresses_wrap_within_their_page() {
    assert_eq!(access(with_p1(0x3FFF, 0), [0xC5, 0x02]), (0x3FFF, 0x3001));
    assert_eq!(access(with_p1(0x3000, 0), [0xC1, 0xFF]), (0x3FFF, 0x3000));
    // XPPC to 2FFE: the opcode is at 2FFF and its operand at 2000.
    let mut rig = Rig::new(&[0xC4, 0x2F, 0x35, 0xC4, 0xFE, 0x31, 0x3D]);
    rig.memory.extend([(0x2FFF, 0xC4), (0x2000, 0x5A)]);
    assert_eq!(rig.run_instructions(6).address, 0x2001);
    assert_eq!(rig.sim.registers().ac, 0x5A);
}

#[test]
fn decimal_add_treats_bad_digits_as_the_silicon_does() {
    let cases = [
        (0x09, 0x09, 0x18, 0),
        (0x0A, 0x00, 0x10, 0),
        (0x00, 0x0A, 0x1A, 0),
        (0x0F, 0x0F, 0x24, 0),
        (0xFF, 0x00, 0x65, CY),
        (0x00, 0xFF, 0x0F, 0),
    ];
    for (ac, operand, sum, carry) in cases {
        for overflow in [0, OV] {
            let after =
                execute(State { ac, status: overflow, ..State::default() }, [0xEC, operand], 0)
                    .state;
            assert_eq!(
                (after.ac, after.status),
                (sum, carry | overflow),
                "{ac:02X} + {operand:02X}"
            );
        }
    }
}

#[test]
fn overflow_is_signed_with_the_operand_inverted_for_cad() {
    let status =
        |ac, status, code| execute(State { ac, status, ..State::default() }, code, 0).state.status;
    assert_eq!(status(0x7F, 0, [0xF4, 0x01]), OV);
    assert_eq!(status(0xFF, OV, [0xF4, 0x01]), CY);
    assert_eq!(status(0x80, CY, [0xFC, 0x01]), CY | OV);
    assert_eq!(status(0x00, CY, [0xFC, 0x01]), 0);
}

#[test]
fn jp_jumps_on_zero_and_dly_counts_to_its_limit() {
    assert_eq!(execute(State::default(), [0x94, 0x10], 0).microcycles, 11);
    assert_eq!(
        execute(State { ac: 0xFF, ..State::default() }, [0x8F, 0xFF], 0).microcycles,
        131_593
    );
}
