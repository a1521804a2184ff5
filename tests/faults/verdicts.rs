//! A place is named only on readings that show the fault itself.

use crate::{common::folder::Folder, diagnosis::diagnose_among, strings};
use nibbler::{
    board::Board,
    compare::{Analyser, Floats},
    models::Time,
    sim::Fault,
};
use serde_json::{Value, json};

/// What `diagnose` makes of `options` when it knows only the faults in `catalogue`.
fn found(catalogue: &[&str], options: &str) -> Value {
    diagnose_among(catalogue, &format!("--json {options}"), "").json()
}

fn location(readings: &str) -> Value {
    let options: Vec<_> = readings.split(' ').map(|it| format!("--probe {it}")).collect();
    found(&["dead:E4"], &options.join(" "))["location"].clone()
}

#[test]
fn the_last_suspect_is_still_only_a_suspect() {
    let found = found(&["dead:E4"], "--probe bank2:DIN3-P1=floating");
    assert_eq!(
        (found["suspects"].as_array().unwrap().len(), &found["location"]),
        (1, &Value::Null)
    );
    let text = diagnose_among(&["dead:E4"], "--probe bank2:DIN3-P1=floating", "").stdout;
    assert!(text.contains("suspects") && !text.contains("The fault is"), "{text}");
}

#[test]
fn a_chip_is_blamed_only_with_its_supply_and_its_inputs_read() {
    let silent = "bank2:E4-12=floating bank2:E4-10=high bank2:E4-9=low";
    assert_eq!(location(silent), Value::Null);
    assert_eq!(location(&format!("{silent} bank2:E4-13=low")), json!({"parts": ["E4"]}));
    // A6 inverts pin 11 to pin 10, but a bridge could hold that low.
    let wrong = "reset:A6-11=low reset:A6-10=low A6-14=high A6-7=low";
    assert_eq!(location(wrong), Value::Null);
    assert_eq!(location(&format!("{wrong} shorts:IOIN-N0=none")), json!({"net": "IOIN-N0"}));
}

#[test]
fn a_late_output_counts_only_on_its_own_and_if_a_slower_clock_cures_the_board() {
    assert_eq!(location("bare-delay:C5=900ns"), Value::Null);
    let late = "slow-clock=good delay:C7=440ns delay:C5=900ns";
    assert_eq!(location(late), Value::Null);
    assert_eq!(location(&format!("{late} bare-delay:C5=440ns")), Value::Null);
    assert_eq!(location(&format!("{late} bare-delay:C5=900ns")), json!({"parts": ["C5"]}));
}

#[test]
fn a_chip_is_not_blamed_for_another_that_drives_its_data_line_out_of_turn() {
    let faults = "--fault bridge:SEL7-N1,AD11-P1 --fault bridge:SEL5-N1,CLOCK-P2";
    let found = found(&["slow:D1*"], &format!("{faults} --probe slow-clock=good"));
    assert!(strings(&found["readings"]).contains(&"bare-delay:D1=450ns"), "{found}");
    assert_ne!(found["location"]["parts"], json!(["D1"]), "{found}");
}

#[test]
fn a_bridge_to_the_clock_is_not_taken_for_a_slow_chip() {
    let options = "--fault bridge:SEL5-N1,CLOCK-P2 --probe slow-clock=good --probe delay:A1=48ns";
    let found = found(&["slow:A1*"], options);
    let mut nets: Vec<_> = found["location"]["nets"].as_array().unwrap().iter().collect();
    nets.sort_by_key(|net| net.as_str());
    assert_eq!(nets, ["CLOCK-P2", "SEL5-N1"], "{found}");
}

#[test]
fn faults_that_no_case_explains_are_traced_and_never_blamed_on_the_last_suspect() {
    let catalogue = ["stuck:SEL5-N1=0"];
    let bridged = found(&catalogue, "--fault bridge:AD02-P2,AD09-P2 --probe nop:C5-7=150kHz");
    assert_eq!(bridged["location"], json!({"nets": ["AD02-P2", "AD09-P2"]}), "{bridged}");
    let slow = found(&catalogue, "--fault slow:C5=900ns --seed 41");
    assert_eq!(slow["location"], Value::Null, "{slow}");

    let traced = found(&catalogue, "--probe nop:C5-8=0Hz --probe nop:C2-8=0Hz");
    let trace = traced["trace"].as_str().unwrap();
    assert!(trace.contains("then nop:C2-8=0Hz") && trace.contains("AD03-P1, from A3"), "{trace}");
}

#[test]
fn a_net_that_floats_is_traced_to_a_dead_part_that_the_catalogue_lacks() {
    for (part, reading) in [
        ("D3", "bank1:B8-6"),
        ("B8", "reset:B6-18"),
        ("A1", "C7-14"),
        ("JMP-A", "nop:A3-3"),
        ("XTAL", "nop:A3-37"),
    ] {
        let options = format!("--fault dead:{part} --probe {reading}=floating");
        let found = found(&["stuck:SEL5-N1=0"], &options);
        assert_eq!(found["location"]["parts"], json!([part]), "{found}");
        assert!(strings(&found["readings"]).len() <= 10, "{found}");
    }
}

#[test]
fn old_age_and_miswiring_are_located() {
    let catalogue = ["slow:C*", "cell:C*", "swap:C5-5,*", "swap:C7-5,*", "dead:E4"];
    for (fault, part) in [("slow:C5=900ns", "C5"), ("cell:C5[1]=0", "C5"), ("swap:C5-5,C5-6", "C5")]
    {
        let found = found(&catalogue, &format!("--fault {fault} --seed 41"));
        let is_there = found["location"]["parts"] == json!([part])
            || found["location"]["nets"] == json!(["AD00-P2", "AD01-P2"]);
        assert!(is_there, "{fault}: {found}");
    }
}

#[test]
fn two_faults_are_found_one_after_the_other() {
    let found = found(&["dead:XTAL", "dead:E4"], "--fault dead:XTAL --fault dead:E4");
    assert_eq!(found["location"], json!({"parts": ["XTAL"]}), "{found}");
    assert_eq!(found["after_mending"][0]["location"], json!({"parts": ["E4"]}), "{found}");
}

#[test]
fn a_rebuilt_board_is_diagnosed_with_no_terminal() {
    let text = std::fs::read_to_string("netlist/rebuild.net").unwrap();
    let folder = Folder::new();
    let kept: Vec<_> = text.lines().filter(|line| !line.starts_with("port ")).collect();
    folder.write("board.net", kept.join("\n"));
    let faults = folder.run("faults --list --netlist board.net", "").stdout;
    let fault = faults.lines().find(|it| it.starts_with("stuck:A3=")).unwrap();
    let command =
        format!("diagnose --json --cache . --netlist board.net --only stuck:A* --fault {fault}");
    let found = folder.run(&command, "").json();
    assert_eq!(found["location"]["net"], "A3", "{found}");
    assert!(!strings(&found["readings"]).iter().any(|it| it.starts_with("led")), "{found}");
}

/// What `diagnose` makes of an 8 MHz capture of these pins, from a board with typical delays.
fn captured(fault: Option<&str>, pins: &[&str], catalogue: &[&str]) -> Value {
    let mut board = Board::stock();
    board.faults.extend(fault.map(|spec| Fault::parse(spec, &board.netlist).unwrap()));
    (board.settings.corner, board.settings.seed) = (nibbler::models::Corner::Typ, 77);
    let legs: Vec<_> = pins.iter().map(|pin| board.netlist.pin(pin).unwrap().leg()).collect();
    let mut sim = board.power_up().unwrap();
    let mut analyser = Analyser::attach(&mut sim, &legs, 8_000_000, Floats::High);
    let _ = sim.run_until(Time::ms(102), &mut analyser);
    let mut file = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    analyser.finish(sim.now()).write_csv(&board.netlist, &mut file).unwrap();
    found(catalogue, &format!("--capture {}", file.path().display()))
}

#[test]
fn captures_narrow_the_search_and_one_that_shows_the_fault_ends_it() {
    let catalogue = ["stuck:AD03-P2=*", "stuck:DIN5-P1=*", "dead:XTAL", "dead:E4"];
    let first = found(&catalogue, "");
    let pins = strings(&first["clips"]["16"]);
    assert_eq!((pins.len(), strings(&first["clips"]["8"]).len()), (16, 8));

    let sound = captured(None, &pins, &catalogue);
    assert_eq!(
        (&sound["captures"][0], &sound["location"]),
        (&json!("agrees with a sound board"), &Value::Null)
    );

    let on_the_cpu = ["A3-7", "A3-39", "A3-16", "A3-15", "A3-14", "A3-13", "A3-12", "A3-11"];
    let fault = Some("stuck:AD03-P2=1");
    let narrowed = captured(fault, &on_the_cpu, &catalogue);
    assert_eq!(
        (narrowed["suspects"][0]["fault"].as_str(), &narrowed["location"]),
        (fault, &Value::Null)
    );
    let shown = captured(fault, &strings(&narrowed["clips"]["8"]), &catalogue);
    assert_eq!(shown["location"], json!({"net": "AD03-P2", "parts": ["C2"]}), "{shown}");
}

#[test]
#[ignore = "surveys the whole catalogue"]
fn the_next_clips_are_at_the_best_suspect_among_hundreds() {
    let pins = ["A3-7", "A3-39", "C5-5", "C5-6", "C5-7", "C5-8", "C5-9", "C5-10"];
    let found = captured(Some("stuck:AD03-P2=1"), &pins, &[]);
    let clips = strings(&found["clips"]["8"]);
    assert!(clips.contains(&"C2-8") && clips.contains(&"C2-9"), "{clips:?}");
}
