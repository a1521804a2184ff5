use crate::{common::*, run, strings};
use serde_json::{Value, json};
use std::{collections::HashSet, fs};

/// Few enough to be quick, with boards that stop, run wild and nearly work.
const FEW: &str = "faults --only dead:XTAL --only dead:E4 --only dead:B8 --only open:A6-3 \
                   --only stuck:AD15-P1=0";

fn detected_by<'a>(report: &'a Value, spec: &str) -> Vec<&'a str> {
    let outcomes = report["faults"].as_array().unwrap();
    strings(&outcomes.iter().find(|outcome| outcome["fault"] == spec).unwrap()["detected_by"])
}

#[test]
fn the_faults_come_from_the_netlist() {
    let list = |options| run("faults --list", options, "").stdout;
    let stock = list(&[]);
    let specs: HashSet<_> = stock.lines().collect();
    assert_eq!(specs.len(), stock.lines().count(), "each is listed once");
    let count = |start| specs.iter().filter(|spec| spec.starts_with(start)).count();
    assert_eq!(count("stuck:"), 2 * (nibbler::netlist::Netlist::stock().nets().len() - 2));
    // A 2102 has 16 pins, less two for power. B2 has two unconnected as well.
    assert_eq!((count("open:D3-"), count("open:B2-")), (14, 16));
    for spec in ["bridge:AD03-P2,AD04-P2", "bridge:NWDS-N1,B2-17", "dead:A3", "dead:JMP-B"] {
        assert!(specs.contains(spec), "{spec}");
    }
    // A5's pins 8 and 9 face each other across the package.
    assert!(!specs.contains("bridge:GND,SEL0-N1"));
    assert!(list(&["--card", "ram-2k"]).contains("open:ram-2k.U1-18\n"));
}

#[test]
fn each_test_detects_what_it_exercises() {
    let report = run(
        "faults --json --fault dead:XTAL --fault open:A6-11 --fault dead:E4 --fault open:E1-14 \
         --fault stuck:AD15-P1=0 --fault stuck:RDRCONT-N1=1",
        &[],
        "",
    )
    .json();
    assert_eq!(detected_by(&report, "dead:XTAL"), ["led", "prompt", "basic", "ram"]);
    // The board talks, but cannot listen.
    assert_eq!(detected_by(&report, "open:A6-11"), ["led", "basic", "ram"]);
    // The reader is never started.
    assert_eq!(detected_by(&report, "stuck:RDRCONT-N1=1"), ["basic", "ram"]);
    // A short program never reaches bank E.
    assert_eq!(detected_by(&report, "dead:E4"), ["ram"]);
    assert_eq!(detected_by(&report, "open:E1-14"), ["ram"]);
    // Nothing on the board decodes A15.
    let coverage = &report["coverage"];
    assert_eq!(strings(&coverage["undetected"]), ["stuck:AD15-P1=0"]);
    let by_test = json!({"led": 2, "prompt": 1, "basic": 3, "ram": 5});
    assert_eq!(coverage["all"], json!({"faults": 6, "detected": 5, "by_test": by_test}));
    assert_eq!(coverage["missed_by_led"], 3);
    assert_eq!(
        [&coverage["by_part"]["A6"]["faults"], &coverage["by_kind"]["open"]["faults"]],
        [2, 2]
    );
}

#[test]
fn the_ram_test_reaches_a_cards_ram() {
    let report = run("faults --json --card ram-2k --only open:ram-2k.U1-8", &[], "").json();
    assert_eq!(detected_by(&report, "open:ram-2k.U1-8"), ["ram"]);
}

#[test]
fn the_ram_test_sees_two_banks_that_overlap() {
    let report = run("faults --json --fault bridge:SEL5-N1,SEL4-N1", &[], "").json();
    assert_eq!(detected_by(&report, "bridge:SEL5-N1,SEL4-N1"), ["ram"]);
}

#[test]
fn the_early_stop_agrees_with_the_whole_led_test() {
    let specs = ["open:D1-4", "open:D8-14", "open:C7-1", "open:A6-1", "stuck:SENB-P1=0"];
    let options: Vec<_> = specs.iter().flat_map(|spec| ["--fault", spec]).collect();
    let report = run("faults --json", &options, "").json();
    for spec in specs {
        let failed = run("selftest --fault", &[spec], "").status == 1;
        assert_eq!(detected_by(&report, spec).contains(&"led"), failed, "{spec}");
    }
}

#[test]
fn the_shortcuts_change_no_result() {
    // Equivalent to another, idle, at rest, in spare RAM, and on and off the keyboard's path.
    let specs = [
        "open:A3-28",
        "stuck:AD03-P1=0",
        "bridge:AD04-P2,GND",
        "open:B6-14",
        "open:B5-4",
        "stuck:CONT-P1=1",
        "open:E2-3",
        "open:E5-13",
        "stuck:IOIN-P1=0",
        "bridge:AD13-P1,AD12-P1",
    ];
    let results = |suffix: &str, padding: &[&str]| {
        let faults = specs
            .iter()
            .map(|spec| format!("{spec}{suffix}"))
            .chain(padding.iter().map(|&it| it.into()));
        let options: Vec<_> = faults.map(|fault| format!("--fault={fault}")).collect();
        let report = run(&format!("faults --json {}", options.join(" ")), &[], "").json();
        specs.map(|spec| {
            let index = specs.iter().position(|&it| it == spec).unwrap();
            strings(&report["faults"][index]["detected_by"]).join(" ")
        })
    };
    // A long job is rehearsed first, and a fault with an end is simulated as it stands.
    assert_eq!(results("", &["dead:XTAL"; 24]), results("@0s..9999s", &[]));
}

#[test]
fn the_library_runs_a_campaign() {
    use nibbler::fault::{Campaign, Shard, TestKind, single_faults};
    let board = nibbler::board::Board::stock();
    let mut faults = single_faults(&board.netlist);
    faults.retain(|fault| fault.spec(&board.netlist) == "dead:E4");
    let campaign = Campaign::run(&board, &faults, Shard::WHOLE, &|| {}).unwrap();
    assert_eq!(campaign.faults[0].detected_by, [TestKind::Ram]);
}

#[test]
fn threads_and_shards_do_not_change_the_results() {
    let whole = run(FEW, &["--json", "--jobs", "1"], "").stdout;
    assert_eq!(run(FEW, &["--json", "--jobs", "3"], "").stdout, whole);

    let folder = tempfile::tempdir().unwrap();
    let [one, two, odd] =
        ["one", "two", "odd"].map(|name| folder.path().join(name).display().to_string());
    let table = run(FEW, &["--shard", "1/2", "--output", &one], "").stdout;
    assert!(table.contains("Shard 1/2: 3 of 5 faults"), "{table}");
    let second = run(FEW, &["--shard", "2/2", "--json"], "").stdout;
    // As PowerShell saves it.
    let wide = utf16(&format!("\u{feff}{second}"));
    fs::write(&two, wide).unwrap();
    let merge = |files: &[&str]| run("faults --json --merge", files, "");
    assert_eq!(merge(&[&two, &one]).stdout, whole);

    merge(&[&one]).expect(2, &["shard 2/2 is missing"]);
    merge(&[&one, &one]).expect(2, &["it is shard 1/2, and so is"]);
    merge(&[&one, &two, "--output", &one]).expect(2, &["will not be overwritten"]);
    for (text, cause) in [
        (run(FEW, &["--shard", "2/2", "--json", "--seed", "9"], "").stdout, "differ from"),
        (second.replace("\"version\": 1", "\"version\": 2"), "its format is nibbler-faults 2"),
        (second.replace("2/2", "1/2"), "it has 2 results, but shard 1/2 has 3"),
        (second[..second.len() / 2].to_owned(), "not results from"),
    ] {
        fs::write(&odd, text).unwrap();
        merge(&[&one, &odd]).expect(2, &[cause]);
    }
}

#[test]
fn bad_options_are_refused_before_the_run() {
    run("faults --shard 3/2", &[], "").expect(2, &["K from 1 to N"]);
    run("faults --only dead:E9", &[], "").expect(2, &["no fault matches"]);
    run("faults --output no/such/folder.json", &[], "").expect(2, &["cannot write it"]);
    let ran = run("faults --jumper A=out", &[], "");
    assert!(ran.status == 1 && ran.stderr.contains("with no fault added"), "{ran:?}");
}

#[test]
#[ignore = "needs National's ROM"]
fn the_tests_work_on_nationals_rom() {
    let report = run(FEW, &["--json", "--rom", national_rom_path().to_str().unwrap()], "").json();
    assert_eq!(detected_by(&report, "dead:B8"), ["led", "prompt", "basic", "ram"]);
    assert_eq!(detected_by(&report, "dead:E4"), ["ram"]);
}
