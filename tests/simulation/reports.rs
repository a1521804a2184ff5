//! Each kind of timing report, provoked.

use crate::{
    common::{PATIENCE, jig::Jig, national_rom, nibbler, parse, power_up, with_rom},
    kernel::SHARED_BUS,
    memories::{CE, DI, RAM_ADDRESS, RW, ram},
};
use nibbler::{
    bench::{Bench, Rom},
    models::{
        Corner::{Max, Typ},
        Level::{High, Low, Unknown},
        Time,
    },
    netlist::Netlist,
    sim::{Fault, FoldedReport, ReportKind, Settings, Sim},
};

/// Each report's kind, rule, pin, and required and actual ns.
fn found(jig: &Jig) -> Vec<(ReportKind, &'static str, String, u64, Option<u64>)> {
    let name = |pin: Option<_>| jig.sim.netlist().pin_name(pin.unwrap());
    let reports = jig.reports().into_iter();
    reports
        .map(|r| {
            (r.kind, r.rule, name(r.pin), r.required.unwrap().as_ns(), r.actual.map(Time::as_ns))
        })
        .collect()
}

/// Clocks a 74LS174, changing 2D `setup` before the edge and `hold` after it.
fn clock_flip_flop(setup: u64, hold: u64) -> Jig {
    let mut jig = Jig::new("74LS174", 16, Max);
    jig.set(&[4, 9], 0);
    for (pin, level, ns) in [(4, 1, setup), (9, 1, hold), (4, 0, 100)] {
        jig.put(&[pin], level);
        jig.wait(ns);
    }
    jig
}

#[test]
fn setup_and_hold_are_checked_to_the_nanosecond() {
    assert_eq!(found(&clock_flip_flop(20, 5)), []);
    assert_eq!(
        found(&clock_flip_flop(19, 5)),
        [(ReportKind::Setup, "data setup", "U1-4".into(), 20, Some(19))]
    );
    assert_eq!(
        found(&clock_flip_flop(20, 4)),
        [(ReportKind::Hold, "data hold", "U1-4".into(), 5, Some(4))]
    );
}

#[test]
fn nets_finding_their_first_levels_break_no_rule() {
    // Outputs float until their first delay has run, so CLK makes a 15 ns pulse at power-up.
    let text = "nibbler-netlist 1\npart U1 74LS04\n2 FIRST\n3 FIRST\n4 CLK\n7 GND\n14 VCC\npart U2 74LS174\n3 GND\n9 CLK\n8 GND\n16 VCC\n";
    let mut sim = power_up(parse(text));
    sim.run_for(Time::us(5));
    assert_eq!(sim.reports(), []);
}

#[test]
fn a_short_write_pulse_is_reported_only_at_a_selected_chip() {
    for (enable, width, reported) in [(0, 300, false), (0, 299, true), (1, 10, false)] {
        let mut jig = ram();
        jig.set(&[CE], enable);
        jig.put(&[RW], 0);
        jig.wait(width);
        jig.set(&[RW], 1);
        let expected =
            (ReportKind::PulseWidth, "write pulse width", "U1-3".into(), 300, Some(width));
        assert_eq!(found(&jig), Vec::from_iter(reported.then_some(expected)));
    }
}

#[test]
fn an_address_that_moves_during_a_write_is_reported() {
    let mut jig = ram();
    jig.set(&RAM_ADDRESS, 0);
    jig.set(&[CE, RW], 0);
    jig.set(&RAM_ADDRESS, 2);
    assert_eq!(found(&jig), [(ReportKind::Setup, "address setup", "U1-4".into(), 20, None)]);
}

#[test]
fn storing_invalid_data_is_reported() {
    let mut jig = ram();
    jig.put_level(DI, Unknown);
    jig.set(&[CE, RW], 0);
    jig.set(&[RW], 1);
    assert_eq!(found(&jig), [(ReportKind::InvalidData, "data setup", "U1-11".into(), 300, None)]);
}

#[test]
fn a_bus_fight_names_both_sides_and_folds_its_repeats() {
    let mut sim = power_up(parse(SHARED_BUS));
    let [g1, a, g2] = ["G1", "A", "G2"].map(|name| sim.netlist().net(name).unwrap());
    sim.drive([(g1, Low), (a, Low)]);
    for level in [High, Low, High, Low, High, Low] {
        sim.drive([(g2, level)]);
        sim.run_for(Time::us(1));
    }
    let [FoldedReport { report, first, last, count, .. }] = sim.reports() else {
        panic!("{:?}", sim.reports())
    };
    assert_eq!((first.as_ns(), last.as_ns(), *count), (1040, 5040, 3));
    assert_eq!(report.describe(sim.netlist()), "bus fight on BUS: low from U1-3, high from U2-3");
}

fn first_report(fault: &str) -> (Time, String) {
    // A jump to itself. Its FE is not what an idle bus holds.
    let netlist = with_rom(Netlist::stock(), &Rom::new([0x08, 0x90, 0xFE]));
    let fault = Fault::parse(fault, &netlist).unwrap();
    let mut sim = Sim::with_faults(netlist, &Settings::default(), vec![fault]).unwrap();
    sim.run_for(Time::ms(101));
    let folded = sim.reports().first().expect("a report");
    (folded.first, folded.report.describe(sim.netlist()))
}

#[test]
fn the_cpu_reports_data_that_is_late_invalid_or_missing() {
    // NRDS falls at 375, B2 adds 18, the ROM 500 and B8 18: 89 ns before the edge at 1000.
    let (at, late) = first_report("slow:C5=500ns");
    assert_eq!(at, Time::ms(100) + Time::ns(7250 + 1000));
    assert_eq!(late, "read data setup at A3-10 (DB6-P1): needs 175 ns, got 89 ns; driven by B8-15");
    assert!(first_report("slow:C5=700ns").1.starts_with("invalid data at A3-9 (DB7-P1)"));
    assert!(first_report("dead:B8").1.ends_with("nothing was driving"));
}

#[test]
fn run_lists_its_reports_on_standard_error() {
    let ran = nibbler(&["run", "--for", "110ms", "--fault", "slow:C5=500ns"], "");
    assert!(
        ran.stderr.contains("at 100.00825 ms: read data setup at A3-")
            && ran.stderr.contains(" times"),
        "{ran:?}"
    );
}

fn assert_no_reports(rom: &Rom) {
    for corner in [Max, Typ] {
        let mut settings = Settings::default();
        settings.corner = corner;
        let sim = Sim::new(with_rom(Netlist::stock(), rom), &settings).unwrap();
        let mut bench = Bench::new(sim, 110).unwrap();
        let keys = "10 FOR I=5000 TO 5300:@I=I:@(I+800)=@I+@#1800:@16384=I:NEXT I:PRINT I\nRUN\n";
        assert!(bench.converse(keys, PATIENCE).unwrap().contains(" 5301 "));
        assert_eq!(bench.sim().reports(), []);
    }
}

#[test]
fn the_stock_board_has_no_report_at_either_corner() {
    assert_no_reports(&Rom::bundled());
}

#[test]
#[ignore = "needs National's ROM in NIBBLER_TEST_ROM"]
fn nor_has_it_with_nationals_rom() {
    assert_no_reports(&national_rom());
}
