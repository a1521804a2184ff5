//! What the firmware does on the board's pins.

use crate::{at_prompt, basic, common, reply, type_in};
use nibbler::{
    bench::{Bench, LedTest, Rom, Trace},
    models::{Level, Time},
    netlist::{NetId, Netlist},
};

/// Types `keys`, and records the nets until the firmware wants more.
pub fn traced<const N: usize>(
    bench: &mut Bench,
    names: [&str; N],
    keys: &str,
) -> (Trace, [NetId; N]) {
    let nets = names.map(|name| bench.sim().netlist().net(name).unwrap());
    let mut trace = Trace::attach(bench.sim_mut(), nets);
    let deadline = bench.sim().now() + common::PATIENCE;
    bench.type_keys(keys);
    while !bench.wants_key() {
        assert!(bench.sim().now() < deadline);
        bench.run_until(deadline, &mut trace);
    }
    (trace, nets)
}

fn led_rate(rom: &Rom) -> f64 {
    let mut sim = common::power_up(common::with_rom(Netlist::stock(), rom));
    LedTest::run(&mut sim, &mut ()).unwrap().rate_hz().unwrap()
}

#[test]
fn the_led_flashes_once_in_nine_and_a_half_bits() {
    assert!((led_rate(&basic()) / (110.0 / 9.5) - 1.0).abs() < 0.005);
}

#[test]
#[ignore = "needs National's ROM"]
fn the_led_flashes_within_2_percent_of_nationals_rate() {
    assert!((led_rate(&basic()) / led_rate(&common::national_rom()) - 1.0).abs() < 0.02);
}

#[test]
fn bits_last_a_110th_of_a_second_and_two_stop_each_character() {
    let mut bench = at_prompt(&basic());
    let (trace, [printer]) = traced(&mut bench, ["EC-8"], "PR\"UUU\"\n");
    let bits = |level| -> Vec<f64> {
        trace.pulses(printer, level).map(|pulse| pulse.width().as_secs_f64() * 110.0).collect()
    };
    let spaces = bits(Level::Low);
    assert!(spaces.len() > 30);
    assert!(spaces.iter().all(|bits| (bits - bits.round()).abs() < 0.02), "{spaces:?}");

    let mut starts: Vec<Time> = Vec::new();
    for space in trace.pulses(printer, Level::Low) {
        if starts.last().is_none_or(|&last| (space.start - last).as_secs_f64() * 110.0 > 9.5) {
            starts.push(space.start);
        }
    }
    assert_eq!(starts.len(), bench.take_paper().len());
    assert!(starts.windows(2).all(|pair| (pair[1] - pair[0]).as_secs_f64() * 110.0 >= 10.99));
}

#[test]
fn a_teletype_that_is_3_percent_out_still_works() {
    for baud in [107, 113] {
        let sim = common::power_up(common::with_rom(Netlist::stock(), &basic()));
        let mut bench = Bench::new(sim, baud).unwrap();
        assert_eq!(type_in(&mut bench, "PR 6*7\n"), "\n>PR 6*7\n 42 \n\n>");
    }
}

const BUSY_PROGRAM: &str = "10 FOR I=-9 TO 9: GOSUB 30: NEXT I: INPUT A\n20 PRINT $TOP: END\n\
    30 DO: $TOP=\"AB\": @TOP=RND(65,90)+MOD(-I*I,7)/(-300): UNTIL 1: RETURN\n15 REM\n15\n\
    RUN\n-1\nLIST\nGOTO -1\nCLEAR\nNEW\n";

#[test]
fn the_reader_runs_once_for_each_key() {
    let mut bench = at_prompt(&basic());
    let (trace, [relay]) = traced(&mut bench, ["EC-12"], BUSY_PROGRAM);
    let stops: Vec<_> = trace.pulses(relay, Level::High).collect();
    assert_eq!(stops.len(), BUSY_PROGRAM.len());
    assert!(trace.pulses(relay, Level::Low).all(|run| run.width().as_secs_f64() < 0.03));
}

#[test]
fn only_the_program_touches_high_addresses() {
    let mut bench = at_prompt(&basic());
    let high_pulses = |bench: &mut Bench, keys| {
        let (trace, nets) = traced(bench, ["AD13-P1", "AD14-P1", "AD15-P1"], keys);
        // The latches are open while the bus settles, which lets slivers through.
        let is_a_cycle = |width: Time| width.as_secs_f64() > 1e-6;
        nets.map(|net| trace.pulses(net, Level::High).filter(|it| is_a_cycle(it.width())).count())
    };
    assert_eq!(high_pulses(&mut bench, BUSY_PROGRAM), [0, 0, 0]);
    assert_eq!(high_pulses(&mut bench, "X=@16384\n@#8000=1\n"), [0, 1, 1]);
}

#[test]
fn flag_2_outlasts_typing_and_printing() {
    let mut bench = at_prompt(&basic());
    type_in(&mut bench, &format!("STAT=4\n{BUSY_PROGRAM}"));
    assert_eq!(reply(&mut bench, "PRINT STAT AND 7"), "4");
}

/// What is printed once BREAK is pressed, three seconds after `keys` are typed.
fn broken(bench: &mut Bench, keys: &str) -> String {
    bench.type_keys(keys);
    bench.run_until(bench.sim().now() + Time::secs(3), &mut ());
    bench.take_paper();
    bench.press_break();
    type_in(bench, "")
}

#[test]
fn break_stops_every_kind_of_loop() {
    for endless in [
        "GOTO 10",
        "IF 1 GOTO 10: REM",
        "DO: UNTIL 0",
        "FOR I=1 TO 2 STEP 0: NEXT I",
        "PAGE=1",
        "PRINT $#1800",
    ] {
        let mut bench = at_prompt(&basic());
        type_in(&mut bench, &format!("10 {endless}\n"));
        let paper = broken(&mut bench, "RUN\n");
        assert!(paper.contains("\nBRK AT 10 \n>"), "{endless}: {paper:?}");
    }
}

#[test]
fn break_stops_a_listing() {
    let mut bench = at_prompt(&basic());
    type_in(&mut bench, &format!("10 REM {}\n20 END\n", "X".repeat(60)));
    let paper = broken(&mut bench, "LIST\n");
    assert!(paper.trim_start_matches('X').starts_with("\n>") && paper.len() < 8, "{paper:?}");
}

#[test]
fn break_stops_a_string_that_overlaps_its_copy() {
    let mut netlist = Netlist::stock();
    netlist.plug("ram-28k").unwrap();
    let mut bench = common::bench_on(netlist, &basic());
    type_in(&mut bench, "10 $#3800=\"A\": $#3801=$#3800\n");
    assert!(broken(&mut bench, "RUN\n").starts_with("\nBRK AT 10 \n>"));
}
