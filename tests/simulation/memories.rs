//! The ROM and the RAM, each on its own.

use crate::common::jig::Jig;
use nibbler::models::{
    Corner::Max,
    Level::{Floating, High, Low, Unknown},
};

const ROM_ADDRESS: [u8; 11] = [5, 6, 7, 8, 9, 10, 11, 1, 2, 3, 4];
const ROM_SELECTS: [u8; 3] = [13, 14, 15];

fn pattern(address: u32) -> u8 {
    (address * 7 + (address >> 8) * 13) as u8
}

fn rom() -> Jig {
    let image: Vec<u8> = (0..2048).map(pattern).collect();
    Jig::with_power("MM2316A", 24, (12, 24), Max, &image)
}

#[test]
fn the_rom_gives_every_byte_but_only_with_all_selects_low() {
    let mut jig = rom();
    for selects in 1..8 {
        jig.set(&ROM_SELECTS, selects);
        assert_eq!(jig.level(23), Floating);
    }
    jig.set(&ROM_SELECTS, 0);
    for address in 0..2048 {
        jig.set(&ROM_ADDRESS, address);
        for bit in 0..8 {
            assert_eq!(jig.level(23 - bit), (pattern(address) >> bit & 1 != 0).into());
        }
    }
}

#[test]
fn the_rom_is_invalid_until_its_access_times_have_passed() {
    let mut jig = rom();
    jig.set(&ROM_ADDRESS, 1);
    assert_eq!(jig.response(&ROM_SELECTS, 0, 23), [(0, Unknown), (300, High)]);
    assert_eq!(jig.response(&ROM_ADDRESS, 2, 23), [(0, Unknown), (450, Low)]);
    assert_eq!(jig.response(&ROM_SELECTS, 1, 23), [(300, Floating)]);
    jig.put(&ROM_ADDRESS, 3);
    jig.wait(100);
    assert_eq!(
        jig.response(&ROM_SELECTS, 0, 23),
        [(0, Unknown), (350, High)],
        "the address came later"
    );
}

pub const RAM_ADDRESS: [u8; 10] = [8, 4, 5, 6, 7, 2, 1, 16, 15, 14];
pub const RW: u8 = 3;
pub const DI: u8 = 11;
const DO: u8 = 12;
pub const CE: u8 = 13;

pub fn ram() -> Jig {
    Jig::with_power("2102", 16, (9, 10), Max, &[])
}

fn write(jig: &mut Jig, address: u32, bit: u32) {
    jig.set(&RAM_ADDRESS, address);
    jig.set(&[DI], bit);
    jig.set(&[RW], 0);
    jig.set(&[RW], 1);
}

#[test]
fn the_ram_keeps_every_bit_and_ignores_writes_while_deselected() {
    let mut jig = ram();
    let stored = |address: u32| address.count_ones() & 1;
    jig.set(&[CE], 0);
    (0..1024).for_each(|address| write(&mut jig, address, stored(address)));
    jig.set(&[CE], 1);
    (0..1024).for_each(|address| write(&mut jig, address, stored(address) ^ 1));
    jig.set(&[CE], 0);
    for address in 0..1024 {
        jig.set(&RAM_ADDRESS, address);
        assert_eq!(jig.level(DO), (stored(address) == 1).into());
    }
    assert_eq!(jig.reports(), []);
}

#[test]
fn chip_enable_can_end_a_write() {
    let mut jig = ram();
    jig.set(&[DI, RW], 0b01);
    jig.set(&[CE], 0);
    jig.set(&[CE], 1);
    jig.set(&[DI, RW], 0b10);
    jig.set(&[CE], 0);
    assert_eq!(jig.level(DO), High);
}

#[test]
fn the_ram_is_invalid_until_its_access_times_have_passed() {
    let mut jig = ram();
    jig.set(&RAM_ADDRESS, 0);
    assert_eq!(jig.response(&[CE], 0, DO), [(0, Unknown), (230, Low)]);
    write(&mut jig, 5, 1);
    assert_eq!(jig.response(&RAM_ADDRESS, 0, DO), [(40, Unknown), (450, Low)]);
    assert_eq!(jig.response(&RAM_ADDRESS, 5, DO), [(40, Unknown), (450, High)]);
    assert_eq!(jig.response(&[CE], 1, DO), [(100, Floating)]);
}
