//! Resolution, inertia, loops, snapshots and stopping.

use crate::common::{bench, jig::Jig, nibbler, parse, power_up, rewired_text};
use nibbler::{
    bench::{Rom, Trace},
    models::{
        Corner::Max,
        Level::{Floating, High, Low, Unknown},
        Time,
    },
    sim::Moment,
};
use std::ops::ControlFlow;

/// Two three-state outputs on BUS, which an inverter reads.
pub const SHARED_BUS: &str = "nibbler-netlist 1
part U1 81LS97\n1 G1\n2 A\n3 BUS\n10 GND\n20 VCC
part U2 81LS97\n1 G2\n2 B\n3 BUS\n10 GND\n20 VCC
part U3 74LS04\n1 BUS\n2 OUT\n7 GND\n14 VCC\n";

#[test]
fn a_net_resolves_its_drivers_and_its_pull() {
    let pull = |rail| format!("part R1 resistor\n1 BUS\n2 {rail}\n");
    for (pull, idle) in
        [(String::new(), (Floating, Low)), (pull("VCC"), (High, Low)), (pull("GND"), (Low, High))]
    {
        let mut sim = power_up(parse(&format!("{SHARED_BUS}{pull}")));
        let [g1, a, g2, b, bus, out] =
            ["G1", "A", "G2", "B", "BUS", "OUT"].map(|name| sim.netlist().net(name).unwrap());
        let cases = [
            ([High, Low, High, Low], idle),
            ([Low, Low, High, High], (Low, High)),
            ([High, Low, Low, High], (High, Low)),
            ([Low, High, Low, High], (High, Low)),
            // A fight shows X and reads as 0; invalid data shows X and reads as X.
            ([Low, Low, Low, High], (Unknown, High)),
            ([Low, Unknown, High, High], (Unknown, Unknown)),
        ];
        for (inputs, expected) in cases {
            sim.drive([g1, a, g2, b].into_iter().zip(inputs));
            sim.run_for(Time::us(1));
            assert_eq!((sim.level(bus), sim.level(out)), expected, "{inputs:?}");
        }
    }
}

#[test]
fn a_gate_swallows_a_pulse_shorter_than_its_delay() {
    for (width, expected) in [(14, vec![]), (16, vec![16])] {
        let mut jig = Jig::new("74LS04", 14, Max);
        let output = jig.net(2);
        let mut trace = Trace::attach(&mut jig.sim, [output]);
        for (level, ns) in [(0, width), (1, 100)] {
            jig.put(&[1], level);
            let _ = jig.sim.run_until(jig.sim.now() + Time::ns(ns), &mut trace);
        }
        assert_eq!(
            trace.pulses(output, High).map(|pulse| pulse.width().as_ns()).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn a_loop_that_never_settles_is_an_error_that_names_its_nets() {
    let ring = "nibbler-netlist 1\npart U1 74LS04\n1 R1\n2 R2\n3 R2\n4 R3\n5 R3\n6 R1\n9 IN\n8 OUT\n7 GND\n14 VCC\n";
    let mut sim = power_up(parse(ring));
    sim.run_for(Time::secs(1000));
    let mut nets = sim.check_settled().unwrap_err().nets;
    nets.sort();
    assert_eq!(nets, ["R1", "R2", "R3"]);
}

#[test]
fn a_loop_that_holds_its_state_is_no_error() {
    let latch = "nibbler-netlist 1\npart U1 74LS08\n1 Q\n2 KEEP\n3 Q\n7 GND\n14 VCC\n";
    let mut sim = power_up(parse(latch));
    let [keep, q] = ["KEEP", "Q"].map(|name| sim.netlist().net(name).unwrap());
    for (level, expected) in [(High, High), (Low, Low), (High, Low)] {
        sim.drive([(keep, level)]);
        sim.run_for(Time::ms(1));
        assert_eq!(sim.level(q), expected);
    }
    assert_eq!(sim.check_settled(), Ok(()));
}

#[test]
fn run_fails_on_a_board_with_such_a_loop() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rewired_text(&[("A6-5", "IOOUT-P1")])).unwrap();
    let ran = nibbler(&["run", "--netlist", file.path().to_str().unwrap()], "");
    assert_eq!(ran.status, 1);
    assert!(ran.stderr.contains("never settles") && ran.stderr.contains("IOOUT-P1"), "{ran:?}");
}

#[test]
fn a_clone_runs_on_exactly_as_the_original_does() {
    let mut original = bench(&Rom::bundled());
    original.type_keys("PRINT RND(1,9999)\n");
    original.run_until(Time::ps(765_432_109_876), &mut ());
    let mut copy = original.clone();
    let [first, second] = [&mut original, &mut copy].map(|bench| {
        let paper = bench.converse("", Time::secs(10)).unwrap();
        (paper, bench.sim().now(), bench.sim().registers(), bench.sim().peek(0x1000..0x1800))
    });
    assert_eq!(first, second);
}

#[test]
fn an_observer_stops_the_run_at_its_very_edge() {
    let mut sim = bench(&Rom::new([0x08, 0x90, 0xFE])).sim().clone();
    let nads = sim.netlist().net("NADS-N1").unwrap();
    sim.watch([nads]);
    // Far enough in for the loop to be replayed.
    sim.run_for(Time::ms(101));
    for _ in 0..10 {
        let mut seen = None;
        let _ = sim.run_until(Time::secs(1), &mut |now, moment: &Moment| {
            seen = Some((now, moment.edges[0].level));
            ControlFlow::Break(())
        });
        assert_eq!(seen, Some((sim.now(), sim.level(nads))));
    }
}
