//! Standard input as tape, and runs that cannot finish.

use crate::common::folder::Folder;

fn run(line: &str, input: &str) -> crate::common::Ran {
    Folder::new().run(line, input)
}

#[test]
fn standard_output_is_the_paper_and_nothing_else() {
    assert_eq!(
        run("run", "PRINT 6*7").expect(0, &["ROM:"]).stdout,
        "\r\n>PRINT 6*7\r\n 42 \r\n\r\n>"
    );
}

#[test]
fn a_reply_to_input_keeps_its_case() {
    let ran = run("run", "10 input $top:print $top\nrun\nHello\n");
    assert!(ran.paper().contains("? Hello\nHello\n"), "{ran:?}");
}

#[test]
fn control_c_on_tape_is_an_ordinary_key() {
    let ran = run("run", "10 FOR I=1 TO 500:NEXT I:PRINT I\nRUN\nPRINT 1\x03PRINT 2\n");
    let paper = ran.expect(0, &[]).paper();
    assert!(paper.contains("\n 501 \n") && paper.contains("\n 2 \n") && !paper.contains("\n 1 "));
}

#[test]
fn for_runs_to_its_time_whatever_the_input() {
    for input in ["", "10 GOTO 10\nRUN\n"] {
        let result = run("run --for 20s --json", input).expect(0, &[]).json();
        assert_eq!((&result["ending"], &result["time_ns"]), (&"time-up".into(), &20e9.into()));
    }
}

#[test]
fn the_baud_that_fits_is_named_and_works() {
    // The firmware counts cycles, so its speed follows the crystal.
    run("run --clock 2MHz", "PR 6*7\n").expect(1, &["--baud 55"]);
    run("run --baud 1200", "PR 6*7\n").expect(1, &["--baud 110"]);
    assert!(run("run --clock 2MHz --baud 55", "PR 6*7\n").expect(0, &[]).stdout.contains(" 42 "));
}

#[test]
fn a_board_that_never_closes_the_relay_needs_no_relay() {
    let keys = "10 INPUT A\n20 PRINT A*2\nRUN\n21\nLIST\n";
    run("run --tie EC-12=1", keys).expect(1, &["--no-relay"]);
    assert_eq!(
        run("run --tie EC-12=1 --no-relay", keys).expect(0, &[]).stdout,
        run("run", keys).stdout
    );
}

#[test]
fn a_board_that_cannot_finish_says_why() {
    for (options, kind, cause) in [
        ("--fault dead:XTAL", "stopped", "the clock has stopped"),
        ("--tie RESET-N1=0", "stopped", "NRST (A3-7) is low"),
        ("--jumper A=out", "stopped", "NENIN (A3-3) is high"),
        ("--fault dead:B8", "no-prompt", "printed nothing"),
        ("--fault open:A6-11", "deaf", "takes no notice of keys"),
        ("--tie EC-10=0", "deaf", "selftest"),
        ("--patience 30s", "out-of-patience", "no key in 30 s"),
    ] {
        let ran = run(&format!("run --json {options}"), "10 GOTO 10\nRUN\n");
        assert_eq!(ran.expect(1, &[cause]).json()["failure"]["kind"], kind, "{options}");
    }
}
