//! Stepping, breakpoints, the analyser, faults and inputs.

use crate::{paused_view, terminal::*, view_of_basic, view_of_echo};
use std::fs;

/// The board and chip panes, which hold every pin's level.
fn pins(screen: &str) -> Vec<String> {
    screen.lines().skip(1).take(24).map(|line| line.chars().take(120).collect()).collect()
}

fn clock(screen: &str) -> String {
    screen.split_once(" s  ").unwrap().0.split_once("paused").unwrap().1.to_owned()
}

#[test]
fn stepping_back_and_forward_again_gives_the_same_nets() {
    let mut view = paused_view(LARGE, &[]);
    for (forward, back) in [("e", "E"), ("c", "C"), ("s", "S")] {
        let mut step = |key| {
            let before = clock(&view.text());
            let screen = view.press(key).wait_for("a step", |it| clock(it) != before).text();
            (clock(&screen), pins(&screen))
        };
        let first: Vec<_> = (0..8).map(|_| step(forward)).collect();
        assert!(first.windows(2).any(|pair| pair[0].1 != pair[1].1));
        first.iter().rev().skip(1).for_each(|seen| assert_eq!(&step(back), seen));
        first.iter().skip(1).for_each(|seen| assert_eq!(&step(forward), seen));
    }
}

#[test]
fn steps_take_the_data_sheets_times() {
    let mut view = view_of_echo(LARGE, &["--break", "fetch:0x0004"]);
    view.expect("breakpoint: fetch:0x0004").expect("▶0004  A9 00  ILD 0(P1)");
    view.press("c").expect("+1 us fetch 0004 = A9");
    view.press("c").expect("+4 us read 0005 = 00");
    view.press("c").expect("+9 us read 1000 = 00");
    view.press("c").expect("+4 us write 1000 = 01").expect("AC 01").expect("1000  01 00");
    view.press("s").expect("▶0006  06     CSA");
    view.press("S").expect("-22 us fetch 0004").expect("1000  00 00").expect("◀ 22 us");
}

#[test]
fn a_breakpoint_stops_each_time_and_is_found_backwards() {
    let mut view = paused_view(LARGE, &[]);
    view.press("bwrite:0x1000=0x80\r ").expect("breakpoint: write").expect("1000  80");
    let first = clock(&view.text());
    view.press(" ").wait_for("the next", |it| it.contains("paused") && clock(it) != first);
    view.expect("1000  80").press("J").wait_for("the first", |it| clock(it) == first);
    view.press("b\r")
        .expect("removed the breakpoint")
        .press("bfall:NOPE\r")
        .expect("no net or pin");
}

#[test]
fn cursors_measure_a_pulse_and_the_window_is_saved() {
    let mut view = paused_view(SMALL, &["--show", "NADS-N1,DB"]);
    view.press("c3,x,").expect("B-A -250 ns");
    view.press("w\r").expect("of 9 nets as view-1.vcd");
    let mut dump = wellen::simple::read(view.path("view-1.vcd")).unwrap();
    let hierarchy = dump.hierarchy();
    let nads = hierarchy
        .all_vars()
        .map(|var| &hierarchy[var])
        .find(|var| var.name(hierarchy) == "NADS-N1");
    let nads = nads.unwrap().signal_ref();
    dump.load_signals(&[nads]);
    let changes = dump.get_signal(nads).unwrap().time_indices().iter();
    let times: Vec<_> = changes.map(|&index| dump.time_table()[index as usize]).collect();
    assert_eq!(times[times.len() - 1] - times[times.len() - 2], 250);

    fs::write(view.path("mine.vcd"), "precious").unwrap();
    view.press("wmine\r").expect("mine.vcd exists");
    assert_eq!(fs::read_to_string(view.path("mine.vcd")).unwrap(), "precious");
    view.press("\r").expect("as mine.vcd");
    assert_eq!(
        fs::read(view.path("mine.vcd")).unwrap(),
        fs::read(view.path("view-1.vcd")).unwrap()
    );
}

#[test]
fn zoomed_out_the_analyser_measures_a_teletype_bit() {
    let mut view = view_of_echo(SMALL, &["--show", "EC-10", "--paused"]);
    view.expect("paused").press("tU").press(ESC).expect("1 key waiting");
    view.press("g250ms\r").expect("paused at 250 ms");
    view.press("3[[[[[[[[[[[[[[")
        .expect("50 ms/div")
        .press(",x,")
        .expect("B-A -9.091 ms  110.00 Hz");
}

#[test]
fn a_fault_shows_in_memory_until_it_is_repaired_or_rewound() {
    let mut view = paused_view(LARGE, &[]);
    view.press("m1400\r").expect("1400  00 00");
    // A dead chip drives nothing, and its bit floats high.
    view.press("sfdead:E4\r").expect("1400  08 08").expect("E4!2102").expect("1 fault");
    view.press("S").expect("1400  00 00").press(END).expect("1400  08 08");
    view.press("s6d").expect("repaired dead:E4").expect("1400  00 00");
    view.press("fdead:E9\r").expect("there is no part `E9`");
}

#[test]
fn a_timing_report_leads_to_its_instant() {
    let mut view = paused_view(LARGE, &["--fault", "slow:C5=700ns"]);
    view.expect("at 100.0").expect("setup needs 175 ns").press("6").press(DOWN).press("\r");
    view.expect("paused   0.100 008").press(UP).press(HOME).expect("no timing reports");
}

#[test]
fn a_cards_input_is_set_live() {
    let mut view = paused_view(LARGE, &["--card", "valve"]);
    view.press("m4000\r").expect("4000  00 00");
    view.press("i\r130\r").expect("set valve.TEMP=130").expect("4000  82 82");
    view.press("iTEMP=256\r").expect("from 0 to 255");
}

#[test]
fn the_led_test_flashes() {
    let mut view = view_of_basic(SMALL, &[]);
    view.press("l").expect(" Hz LED ●").expect(" Hz LED ○").press("l").expect_no("Hz");
}
