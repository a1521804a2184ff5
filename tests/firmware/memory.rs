//! The stored program, full pages, other pages, and starting from an EPROM.

use crate::{at_prompt, basic, common, numbers, reply, type_in};
use nibbler::{
    bench::{Bench, Rom},
    netlist::Netlist,
};
use proptest::{collection::vec, prelude::*, sample::select};
use std::collections::BTreeMap;

const PAGE_1_TEXT: u16 = 0x1120;

fn with_card(card: &str) -> Netlist {
    let mut netlist = Netlist::stock();
    netlist.plug(card).unwrap();
    netlist
}

fn at_prompt_with(card: &str) -> Bench {
    let mut bench = common::bench_on(with_card(card), &basic());
    assert_eq!(type_in(&mut bench, ""), "\n>");
    bench
}

/// Lines as they lie in memory, with the end mark.
fn stored(lines: &BTreeMap<u16, String>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (number, text) in lines {
        bytes.extend(number.to_be_bytes());
        bytes.push(text.len() as u8 + 4);
        bytes.extend(text.bytes().chain([b'\r']));
    }
    bytes.extend([0xFF, 0xFF]);
    bytes
}

fn assert_stored(bench: &Bench, start: u16, lines: &BTreeMap<u16, String>) {
    let expected: Vec<_> = stored(lines).into_iter().map(Some).collect();
    assert_eq!(bench.sim().peek(start..start + expected.len() as u16), expected);
}

proptest! {
    #![proptest_config(common::seeded(5))]

    #[test]
    fn edits_leave_the_lines_in_order(
        edits in vec((select(&[0, 13, 255, 256, 511, 512, 1000, 32767][..]), "(|[A-Z ]{1,65})"), 30)
    ) {
        let (mut bench, mut lines) = (at_prompt(&basic()), BTreeMap::new());
        for (number, text) in edits {
            type_in(&mut bench, &format!("{number}{text}\n"));
            lines.insert(number, text);
            lines.retain(|_, text| !text.is_empty());
            assert_stored(&bench, PAGE_1_TEXT, &lines);
        }
    }
}

/// Fills the page to its last byte, and tries to go further in each way.
fn overfill(mut bench: Bench, start: u16, end: u16) {
    let room = |lines: &_| usize::from(end - start) - stored(lines).len();
    let mut lines = BTreeMap::from([(1, "PRINT 7: END".to_owned())]);
    while room(&lines) > 0 {
        let length = if room(&lines) > 64 { 50 } else { room(&lines) - 4 };
        lines.insert(10 + lines.len() as u16, "X".repeat(length));
    }
    for (number, text) in &lines {
        assert_eq!(reply(&mut bench, &format!("{number}{text}")), "");
    }
    for line in ["0A", "999A", "1PRINT 77: END"] {
        assert_eq!(reply(&mut bench, line), "AREA ERROR");
        assert_stored(&bench, start, &lines);
    }
    assert_eq!(reply(&mut bench, "1PRINT 8: END"), "");
    assert_eq!(reply(&mut bench, "RUN"), "8 \n\nBRK AT 1");
    assert_eq!(reply(&mut bench, "11"), "");
    assert_eq!(reply(&mut bench, "999A"), "");
}

#[test]
fn a_full_2k_gives_area_error_and_keeps_the_program() {
    overfill(at_prompt(&basic()), PAGE_1_TEXT, 0x1800);
}

#[test]
fn a_program_may_fill_a_whole_page_but_not_the_next() {
    overfill(at_prompt_with("ram-2k"), PAGE_1_TEXT, 0x2000);
    let mut bench = at_prompt_with("ram-28k");
    type_in(&mut bench, "NEW 6\n");
    overfill(bench, 0x6002, 0x7000);
}

#[test]
fn the_stock_boards_mirrors_are_empty_pages_with_no_room() {
    let mut bench = at_prompt(&basic());
    let program = "10 FOR A=1 TO 1: FOR B=1 TO 1: FOR C=1 TO 1: FOR D=1 TO 1: PRINT D";
    type_in(&mut bench, &format!("{program}\nRUN\n"));
    for page in 2..=7 {
        reply(&mut bench, &format!("PAGE={page}"));
        assert_eq!(reply(&mut bench, "LIST"), "");
        assert_eq!(reply(&mut bench, &format!("10 REM {}", "X".repeat(50))), "AREA ERROR");
        reply(&mut bench, &format!("NEW {page}"));
    }
    reply(&mut bench, "PAGE=1");
    assert_eq!(reply(&mut bench, "LIST"), program);
    assert_eq!(numbers(&reply(&mut bench, "PRINT A,B,C,D,E")), [1, 1, 1, 1, 0]);
}

#[test]
fn seven_pages_hold_seven_programs() {
    let mut bench = at_prompt_with("ram-28k");
    for page in 2..=6 {
        reply(&mut bench, &format!("PAGE={page}"));
        assert_eq!(numbers(&reply(&mut bench, "PRINT TOP")), [page * 4096 + 4]);
        reply(&mut bench, "5 PRINT PAGE;: PAGE=PAGE+1");
    }
    type_in(&mut bench, "NEW 7\n70 IF I=1 NEXT I\n71 IF I=2 UNTIL 0\n72 RETURN\nNEW\n");
    type_in(&mut bench, "10 GOSUB 20: PRINT PAGE: PAGE=7\n");
    type_in(&mut bench, "20 FOR I=1 TO 2: DO: PRINT PAGE;: N=N+1: I=N: PAGE=2+4*(N>1)\n");
    assert_eq!(reply(&mut bench, "RUN"), "1  2  3  4  5  6  1  6  1  6  1 \n\nRTRN ERROR AT 72");
    assert_eq!(reply(&mut bench, "PRINT PAGE"), "7");
}

fn powered_up_with_eprom(image: Vec<u8>) -> Bench {
    let mut netlist = with_card("rom-page2");
    Rom::new(image).fit_chip(&mut netlist, "rom-page2.U1").unwrap();
    common::bench_on(netlist, &basic())
}

#[test]
fn a_program_in_page_2_starts_by_itself() {
    let lines = BTreeMap::from([(10, " PRINT PAGE,A".to_owned()), (20, " END".to_owned())]);
    let mut bench = powered_up_with_eprom([vec![0, b'\r'], stored(&lines)].concat());
    assert_eq!(type_in(&mut bench, ""), " 2  0 \n\nBRK AT 20 \n>");
    assert_eq!(reply(&mut bench, "30 REM"), "AREA ERROR");
}

#[test]
fn an_eprom_of_anything_else_is_left_alone() {
    for image in [vec![], vec![0; 4096], (0..=255).collect()] {
        let mut bench = powered_up_with_eprom(image);
        assert_eq!(type_in(&mut bench, "PR PAGE\n"), "\n>PR PAGE\n 1 \n\n>");
    }
}

#[test]
fn machine_code_may_change_p1_and_p2() {
    let mut bench = at_prompt(&basic());
    // XPAL P1, XPAH P1, XPAH P2, XPAL P2, XPPC P3
    for (offset, byte) in [0x31, 0x35, 0x36, 0x32, 0x3F].into_iter().enumerate() {
        reply(&mut bench, &format!("@{}={byte}", 0x1700 + offset));
    }
    reply(&mut bench, "10 A=5: LINK #1700: PRINT A");
    assert_eq!(reply(&mut bench, "RUN"), "5");
}
