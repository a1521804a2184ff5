//! What the screen looks like. The snapshots are plain text, so they show it without colour.

use crate::{paused_view, terminal::*, view_of_echo};
use insta::assert_snapshot;

/// Goes to the end of the next write, where ILD stores its count.
const TO_A_WRITE: &str = "bwrite:0x1000=0x0E\rj";
const AT_THE_WRITE: &str = "breakpoint: write:0x1000=0x0E";

#[test]
fn at_80_by_24() {
    let mut view = paused_view(SMALL, &[]);
    assert_snapshot!("small_board", view.press(TO_A_WRITE).expect(AT_THE_WRITE).text());
    assert_snapshot!("small_analyser", view.press("3").expect("3 Analyser").text());
    assert_snapshot!("small_cpu", view.press("4").expect("4 CPU").text());
    assert_snapshot!("small_help", view.press("?").expect("Keys").text());
}

#[test]
fn at_160_by_48() {
    let mut view = paused_view(LARGE, &[]);
    assert_snapshot!("large", view.press(TO_A_WRITE).expect(AT_THE_WRITE).text());
}

#[test]
fn a_card_and_a_fault_at_120_by_40() {
    let mut view = paused_view((120, 40), &["--card", "valve", "--set", "TEMP=0x82"]);
    view.press("/valve.U2-4\rfopen:valve.U2-4\r").expect("injected open:valve.U2-4");
    assert_snapshot!("card", view.text());
}

#[test]
fn a_running_pin_pulses_and_a_dead_crystal_does_not() {
    let mut view = view_of_echo(SMALL, &[]);
    view.expect("NADS 39├~").expect("XIN 37├~").expect("SIN 24├Z").expect("NRST-N1 1┤");
    view.press("fdead:XTAL\r").expect("injected").expect_no("~");
    view.press("f\r").expect("repaired dead:XTAL").expect("XIN 37├~");
}

#[test]
fn it_survives_any_size_in_every_pane() {
    let mut view = paused_view(SMALL, &["--card", "valve", "--fault", "bridge:DB0-P1,DB1-P1"]);
    let before = view.press("2").expect("┏ 2 Chip").text();
    let sizes =
        [(36, 10), (37, 40), (200, 10), (79, 23), (80, 20), (119, 34), (156, 34), (300, 90)];
    for size in sizes {
        view.resize((20, 5)).expect("Too small").resize(size).expect("┏ 2 Chip");
        for pane in ["3", "4", "5", "6", "1"] {
            view.press(pane).expect(&format!("┏ {pane} "));
        }
        view.press("?").expect("┏ Keys").press(" f").expect("┏ Fault");
        view.press(ESC).expect_no("┏ Fault").press("2").expect("┏ 2 Chip");
    }
    view.resize(SMALL).wait_for("the first screen", |screen| screen == before);
}

#[test]
fn search_arrows_and_the_mouse_choose_a_chip() {
    let mut view = paused_view(SMALL, &[]);
    view.press("/sel4\r").expect("A5 74LS155").expect("SEL4-N1 → D1-13 D2-13");
    view.press("\r").expect("D1 2102").press("1").press(DOWN).expect("E1 2102");
    view.press("/ec-54\r").expect("EC edge connector").expect("NADS-N2 → A6-13 B2-11");
    view.click("C7").expect("C7 MM2316A");
    view.press("/NADS-N7\r").expect("did you mean");
}
