//! The whole language, as sessions at the teletype.

use crate::{at_prompt, basic, common, numbers, read, reply, type_in};
use nibbler::bench::Rom;

const SESSIONS: [&str; 5] = ["expressions", "control", "input-and-memory", "editing", "errors"];

/// A session is its own paper, less trailing blanks: what follows a prompt is typed.
fn replay_sessions(rom: &Rom) {
    for name in SESSIONS {
        let session = read(&format!("tests/firmware/sessions/{name}.txt"));
        let lines: Vec<_> = session.lines().collect();
        let typed = lines[..lines.len() - 1]
            .iter()
            .filter_map(|line| line.strip_prefix('>').or(line.strip_prefix("? ")));
        let keys: String = typed.flat_map(|line| [line, "\n"]).collect();
        let paper = type_in(&mut at_prompt(rom), &keys);
        let paper = format!(">{paper}");
        assert_eq!(paper.lines().count(), lines.len(), "{name} printed:\n{paper}");
        for (number, (printed, expected)) in paper.lines().zip(&lines).enumerate() {
            assert_eq!(printed.trim_end(), *expected, "{name}.txt:{}", number + 1);
        }
    }
}

fn check_control_characters(rom: &Rom) {
    let mut bench = at_prompt(rom);
    type_in(&mut bench, "10 INPUT A: PRINT A\n");
    for (keys, paper) in [
        ("PRINT 1,-2\n", "PRINT 1,-2\n 1 -2 \n\n>"),
        ("\x08PR 12\x083\n", "\x08 \x08PR 12\x08 \x083\n 13 \n\n>"),
        ("PR 1\x15PR 2\n", "PR 1\x15^U\n>PR 2\n 2 \n\n>"),
        ("10\x03", "10\x03^C\nBRK\n>"),
        ("RUN\n1\x152\n", "RUN\n? 1\x15^U\n? 2\n 2 \n\n>"),
        ("RUN\n1\x03", "RUN\n? 1\x03^C\nBRK AT 10 \n>"),
    ] {
        assert_eq!(type_in(&mut bench, keys), paper);
    }
    // A listing on tape has a line feed after each line, and perhaps NULs and parity bits.
    bench.type_keys(b"PR\0 \xB7");
    assert!(type_in(&mut bench, "\n").ends_with("7\n 7 \n\n>"));
}

#[test]
fn the_sessions_print_their_paper() {
    replay_sessions(&basic());
}

#[test]
fn control_characters_edit_the_line() {
    check_control_characters(&basic());
}

#[test]
#[ignore = "needs National's ROM"]
fn nationals_rom_prints_the_same_sessions() {
    replay_sessions(&common::national_rom());
    check_control_characters(&common::national_rom());
}

#[test]
#[ignore = "needs the transcripts of National's ROM"]
fn the_reference_transcripts_match() {
    for (name, keys, paper) in common::transcripts() {
        assert_eq!(common::paper(&basic(), &keys), paper, "{name}");
    }
}

#[test]
fn the_72nd_character_ends_the_line() {
    let mut bench = at_prompt(&basic());
    let line = format!("{:-<72}", "10 REM");
    assert_eq!(type_in(&mut bench, &line), format!("{line}\n>"));
    assert_eq!(reply(&mut bench, "LIST"), line);
}

#[test]
fn a_message_names_the_line_that_a_return_or_loop_came_back_to() {
    for program in [
        "10 GOSUB 20: A=1/0\n20 RETURN\n",
        "10 FOR I=1 TO 2: A=1/(2-I)\n20 NEXT I\n",
        "10 DO: A=1/(1-I)\n20 I=1: UNTIL 0\n",
    ] {
        let mut bench = at_prompt(&basic());
        type_in(&mut bench, program);
        assert_eq!(reply(&mut bench, "RUN"), "DIV0 ERROR AT 10", "{program}");
    }
}

#[test]
fn new_forgets_where_the_old_program_was() {
    let mut bench = at_prompt(&basic());
    type_in(&mut bench, "10 GOSUB 20: PRINT 1\n20 END\nRUN\nNEW\n");
    assert_eq!(reply(&mut bench, "RETURN"), "RTRN ERROR");
    assert_eq!(reply(&mut bench, "GOTO -1"), "NOGO ERROR");
}

#[test]
fn goto_finds_every_line_from_every_other() {
    const LINES: [i32; 7] = [0, 1, 255, 256, 257, 4000, 32767];
    let mut bench = at_prompt(&basic());
    for line in LINES {
        type_in(&mut bench, &format!("{line} N=N+1: PRINT {line};: IF N<2 GOTO T\n"));
    }
    for from in LINES {
        for to in LINES {
            type_in(&mut bench, &format!("N=0\nT={to}\n"));
            assert_eq!(numbers(&reply(&mut bench, &format!("GOTO {from}")))[..2], [from, to]);
        }
        for missing in [2, 3999, 32766, -1, -32767] {
            type_in(&mut bench, &format!("N=0\nT={missing}\n"));
            let paper = reply(&mut bench, &format!("GOTO {from}"));
            assert_eq!(paper, format!("{from} \nNOGO ERROR AT {from}"));
        }
    }
}

#[test]
fn an_expression_that_nests_too_deep_harms_nothing() {
    let mut bench = at_prompt(&basic());
    let nested =
        |opening: &str, depth| format!("PR {}9{}", opening.repeat(depth), ")".repeat(depth));
    assert_eq!(reply(&mut bench, &nested("(", 33)), "9");
    assert_eq!(reply(&mut bench, &nested("0<1+1*MOD(9,", 5)), "1");
    assert_eq!(reply(&mut bench, &nested("1<1+1*(", 6)), "1");
    type_in(&mut bench, &format!("Z=5\n10 {}\n", nested("1<1+1*(", 7)));
    assert_eq!(reply(&mut bench, "RUN"), "NEST ERROR AT 10");
    assert_eq!(reply(&mut bench, "PRINT Z"), "5");
}
