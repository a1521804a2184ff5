use crate::{common::*, run, strings};
use nibbler::{
    board::Board,
    models::{Level, Time},
    sim::{Fault, Trace},
};
use serde_json::{Value, json};
use std::{fs, path::Path, sync::LazyLock};
use tempfile::TempDir;

/// A dictionary of the whole board takes too long, so this stands for it: faults of each kind,
/// and several that look alike from outside.
const FAULTS: [&str; 14] = [
    "dead:XTAL",
    "dead:A3",
    "stuck:NRST-N1=0",
    "stuck:SEL4-N1=1",
    "stuck:AD03-P2=1",
    "open:C2-9",
    "open:C5-8",
    "bridge:AD03-P2,AD04-P2",
    "bridge:DIN2-P1,SEL4-N1",
    "dead:B8",
    "dead:D3",
    "open:D3-4",
    "dead:E4",
    "open:E1-8",
];

fn scratch() -> TempDir {
    tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap()
}

pub fn diagnose_among(faults: &[&str], options: &str, input: impl AsRef<[u8]>) -> Ran {
    static CACHE: LazyLock<TempDir> = LazyLock::new(scratch);
    diagnose_in(CACHE.path(), faults, options, input)
}

fn diagnose_in(cache: &Path, faults: &[&str], options: &str, input: impl AsRef<[u8]>) -> Ran {
    let only = faults.iter().flat_map(|spec| ["--only", spec]);
    let more: Vec<_> = only.chain(["--cache", cache.to_str().unwrap()]).collect();
    run(&format!("diagnose {options}"), &more, input)
}

fn diagnose(options: &str, input: impl AsRef<[u8]>) -> Ran {
    diagnose_among(&FAULTS, options, input)
}

fn findings(options: &str) -> Value {
    diagnose(&format!("--json {options}"), "").json()
}

fn faults(list: &Value) -> Vec<&str> {
    let mut specs: Vec<_> =
        list.as_array().unwrap().iter().map(|item| item["fault"].as_str().unwrap()).collect();
    specs.sort_unstable();
    specs
}

fn suspects(options: &str) -> String {
    faults(&findings(options)["suspects"]).join(" ")
}

#[test]
fn readings_reasoned_from_the_wire_list_leave_the_right_suspects() {
    // The oscillator's amplifier is in the CPU.
    assert_eq!(suspects("--probe CLOCK-P2=0Hz"), "dead:A3 dead:XTAL");
    // A leg floats if it is cut off, or if its driver is.
    assert_eq!(suspects("--probe reset:C5-8=floating"), "open:C2-9 open:C5-8");
    assert_eq!(suspects("--probe reset:AD03-P2=floating"), "open:C2-9");
    // NOPs take 5 us. A bridged line dips in three of four cycles, and a sound one in two.
    assert_eq!(suspects("--probe nop:C7-8=150kHz"), "bridge:AD03-P2,AD04-P2");
    // A selected bank drives every data line. E4 holds bit 3.
    assert_eq!(suspects("--probe bank2:DIN3-P1=floating"), "dead:E4");
}

#[test]
fn a_frequency_fits_within_its_tolerance() {
    let fits = |options| findings(options)["fits"] == true;
    assert!(fits("--probe nop:A3-39=200.3kHz"));
    assert!(!fits("--probe nop:A3-39=220kHz"));
    assert!(fits("--probe nop:A3-39=0.22MHz --tolerance 10% --probe nop:A3-39=220k~10%"));
}

#[test]
fn a_symptom_ranks_but_does_not_rule_out() {
    // The test starts at 17FE, and E1's open A0 makes that share bit 0 with 17FF.
    let found = findings("--led flashing --terminal prompt --ram-test 6142,1");
    assert_eq!(found["suspects"][0]["fault"], "open:E1-8");
    assert_eq!(found["suspects"][1]["likely"], false);
    let left = faults(&found["suspects"]);
    assert!(left.contains(&"dead:D3") && !left.contains(&"dead:XTAL"), "{left:?}");
    assert_eq!(found["next"]["name"], "meter:E1-8,AD00-P2");
}

#[test]
fn crossing_the_banks_lets_basic_test_the_one_that_it_ran_in() {
    // Crossed, bank D is at 1400. D3 holds bit 2, and its open A1 makes 17FD share that with 17FF.
    assert_eq!(findings("--crossed-ram-test 6141,4")["suspects"][0]["fault"], "open:D3-4");
    assert_eq!(findings("--crossed-ram-test 6142,4")["suspects"][0]["fault"], "dead:D3");
}

#[test]
fn a_chip_that_cannot_be_written_is_blamed_for_its_own_bank_alone() {
    // With its R/W pin open, D6 fails wherever its bit 5 happens to be wrong.
    let among = ["open:D6-3", "open:E6-3", "open:D6-7"];
    for complaint in ["6142,32", "6139,32"] {
        let found = diagnose_among(&among, &format!("--json --crossed-ram-test {complaint}"), "");
        assert_eq!(found.json()["suspects"][0]["fault"], "open:D6-3", "{complaint}");
    }
}

#[test]
fn one_count_on_a_crashed_board_tells_which_data_line_is_stuck() {
    let among = ["stuck:DIN2-P1=0", "stuck:DIN3-P1=0", "stuck:NWDS-N2=1"];
    for fault in among {
        let reading = format!("NRDS-N2={}Hz", count(fault, &[], "NRDS-N2"));
        assert_singles_out(fault, &among, &reading);
    }
}

#[test]
fn so_does_one_on_a_board_that_sweeps_its_memory() {
    // These differ by too little on the strobes, and a brief look sees one part of the sweep.
    let among = ["stuck:DOUT1-P1=1", "stuck:DOUT2-P1=1", "stuck:DIN7-P1=1"];
    for fault in among {
        let reading = format!("SEL0-N1={}Hz", count(fault, &[], "SEL0-N1"));
        assert_singles_out(fault, &among, &reading);
    }
}

#[test]
fn a_crash_that_depends_on_the_ram_is_told_apart_in_the_first_page() {
    let among = ["stuck:DIN0-P1=1", "stuck:DIN1-P1=1", "stuck:DOUT0-P1=1"];
    for fault in among {
        let reading = format!("page0:NADS-N1={}Hz", count(fault, &["CLEAR-N1"], "NADS-N1"));
        assert_singles_out(fault, &among, &reading);
    }
}

#[test]
fn the_first_page_is_kept_to_by_clearing_the_latch_and_not_by_fighting_its_output() {
    let options = "--led steady --terminal silent --no-free-run --no-crossing";
    let asked = diagnose_among(&["stuck:DIN?-P1=0"], options, "").stdout;
    assert!(asked.contains("first 4K") && asked.contains("(CLEAR-N1)"), "{asked}");
}

/// A net's pulses in the third second of a broken board's run, with these nets grounded.
fn count(fault: &str, grounded: &[&str], net: &str) -> usize {
    let mut board = Board::stock();
    board.faults.push(Fault::parse(fault, &board.netlist).unwrap());
    board.ties.extend(grounded.iter().map(|it| (board.netlist.net(it).unwrap(), Level::Low)));
    let (net, mut sim) = (board.netlist.net(net).unwrap(), board.power_up().unwrap());
    sim.run_for(Time::secs(2));
    let mut trace = Trace::attach(&mut sim, [net]);
    let _ = sim.run_until(Time::secs(3), &mut trace);
    // The counter misses a decoder's glitches.
    trace.pulses(net, Level::Low).filter(|it| it.width() >= Time::ns(50)).count()
}

fn assert_singles_out(fault: &str, among: &[&str], reading: &str) {
    let options = format!("--json --terminal silent --probe {reading}");
    let found = diagnose_among(among, &options, "").json();
    let [first, second] = [0, 1].map(|rank| &found["suspects"][rank]);
    assert!(first["fault"] == fault && second["likely"] == false, "{fault}: {found}");
}

#[test]
fn a_bridge_is_not_ruled_out_by_what_it_may_cause() {
    for (fault, readings) in [
        // The inverter's output then moves with FLAG 0, long after its own input.
        ("bridge:SENB-P1,FLG0-P1", "delay:A6=2ms"),
        // Once it is selected, a RAM that holds 0 stays so, whatever the ROM says.
        ("bridge:DIN2-P1,SEL4-N1", "at0155:D1-13=low --probe at0F33:D1-13=low"),
        ("bridge:DIN0-P1,SEL5-N1", "nop:E1-13=pulsing"),
    ] {
        let found = diagnose_among(&[fault], &format!("--json --probe {readings}"), "").json();
        assert_eq!(faults(&found["suspects"]), [fault]);
    }
}

#[test]
fn a_board_that_gives_no_prompt_is_not_sound() {
    let is_suspect = |options| faults(&findings(options)["suspects"]).contains(&"none");
    assert!(is_suspect("--terminal prompt") && !is_suspect("--terminal silent"));
}

#[test]
fn readings_that_fit_no_single_fault_get_the_nearest() {
    let options = "--probe bank2:DIN3-P1=floating --probe nop:C7-8=150kHz";
    let ran = diagnose(options, "");
    assert!(ran.status == 1 && ran.stdout.contains("fit no single fault"), "{ran:?}");
    let found = findings(options);
    assert_eq!(faults(&found["nearest_fits"]), ["bridge:AD03-P2,AD04-P2", "dead:E4"]);
}

#[test]
fn nothing_is_asked_that_is_past_the_users_means() {
    let options = "--json --fault dead:B8 --no-free-run --no-counter --no-crossing --no-pulling";
    let found = diagnose(options, "").json();
    let is_past =
        |it: &&str| ["nop:", "part:", "crossed", "Hz"].iter().any(|word| it.contains(word));
    assert!(!strings(&found["readings"]).iter().any(is_past), "{found}");
    assert_eq!(found["location"], json!({"parts": ["B8"]}));
}

#[test]
fn the_dialogue_takes_answers_other_readings_and_second_thoughts() {
    let ran = diagnose("", "\u{feff}FLASH\r\nundo\nsteady\nskip\npart:E4=bad\n");
    assert_eq!(ran.stdout.matches("What does the LED do?").count(), 2, "{ran:?}");
    assert!(ran.status == 0 && ran.stdout.contains("The fault is at E4 (2102)."), "{ran:?}");
    diagnose("", "blinking\n").expect(2, &["flashing, steady, dark"]);
}

#[test]
fn saved_answers_read_alike_in_any_encoding() {
    let answers = "steady\nbank2:DIN3-P1=floating\nquit\n";
    let wide = utf16(&format!("\u{feff}{answers}"));
    for saved in [wide, answers.replace('\n', "\r").into_bytes()] {
        assert_eq!(diagnose("", saved).stdout, diagnose("", answers).stdout);
    }
}

#[test]
fn a_blind_trial_locates_hidden_faults_and_never_rules_one_out() {
    let trial = findings("--trial --seed 1978");
    let counts = ["detectable", "located", "wrong", "ruled_out"].map(|key| &trial[key]);
    assert_eq!(counts, [FAULTS.len(), FAULTS.len(), 0, 0], "{trial:#}");
}

#[test]
fn the_dictionary_is_cached_by_board_rom_and_models_and_rebuilt_if_damaged() {
    let cache = scratch();
    // Firmware that prints nothing is quick to try, and leaves the probes to work with.
    let rom = cache.path().join("halts.bin");
    fs::write(&rom, [0; 4096]).unwrap();
    let run = |options: &str| {
        let options = format!("--json --rom {} {options}", rom.display());
        diagnose_in(&cache.path().join("kept"), &["dead:XTAL"], &options, "")
    };
    let builds = |ran: &Ran| ran.stderr.contains("Simulating");
    let first = run("");
    assert!(builds(&first) && !builds(&run("--seed 5")));

    let file = fs::read_dir(cache.path().join("kept")).unwrap().next().unwrap().unwrap().path();
    let whole = fs::read_to_string(&file).unwrap();
    fs::write(&file, whole.replacen("true", "false", 1)).unwrap();
    let again = run("");
    assert!(again.stderr.contains("is damaged") && again.stdout == first.stdout, "{again:?}");
    assert!(fs::read_to_string(&file).unwrap() == whole);

    // The fourth word is the checksum of the models. The release's file is beside it.
    fs::write(&file, whole.replacen(whole.split(' ').nth(3).unwrap(), "00000000", 1)).unwrap();
    let released = file.display().to_string().replace("dictionary-4", "dictionary-1");
    fs::write(released, "nibbler-dictionary 1 f28aba64-eaeaae92 00000000\n{}").unwrap();
    let again = run("");
    assert!(builds(&again) && !again.stderr.contains("warning"), "{again:?}");
    assert!(builds(&run("--jumper B=out")));
}

#[test]
fn bad_readings_are_refused_before_anything_is_computed() {
    let cache = scratch();
    for (options, cause) in [
        ("--led drak", "`dark`"),
        ("--probe SEL4-NI=low", "`SEL4-N1`"),
        ("--probe A5-17=low", "1 to 16"),
        ("--probe npo:A5-7=low", "`nop`"),
        ("--probe A5-7", "write it like"),
        ("--probe A5-7=-3kHz", "or a frequency"),
        ("--tolerance 90%", "0% to 50%"),
        ("--probe meter:A5-7=joined", "meter:PIN,NET"),
        ("--probe at0001:A5-7=low", "only running, reset, nop"),
        ("--capture no-such.sr", "no-such.sr"),
    ] {
        diagnose_in(cache.path(), &[], options, "").expect(2, &[cause]);
    }
    assert_eq!(fs::read_dir(&cache).unwrap().count(), 0);
}

#[test]
#[ignore = "needs National's ROM"]
fn the_blind_trial_holds_on_nationals_rom() {
    let trial = findings(&format!("--trial --seed 7 --rom {}", national_rom_path().display()));
    let counts = ["detectable", "located", "wrong", "ruled_out"].map(|key| &trial[key]);
    assert_eq!(counts, [FAULTS.len(), FAULTS.len(), 0, 0], "{trial:#}");
}
