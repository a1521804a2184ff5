//! The tape reader and the punch.

use crate::{
    common::{folder::Folder, seeded, utf16},
    long_program,
};
use proptest::prelude::*;

const CLEAN: &str = "10 FOR I=1 TO 2\n20 PRINT \"It's Mixed\", I\n30 NEXT I\n";

/// The listing that a tape leaves in memory.
fn loaded(tape: impl AsRef<[u8]>) -> String {
    let folder = Folder::new();
    folder.write("in.bas", tape).run("run --tape in.bas --punch out.bas", "").expect(0, &[]);
    folder.read("out.bas")
}

fn punched_image(text: &str) -> Vec<u8> {
    let holes = text.replace('\n', "\r\n").into_bytes().into_iter().map(|byte| byte | 0x80);
    [0; 30].into_iter().chain(holes).chain([0; 30]).collect()
}

#[test]
fn a_tape_loads_alike_however_it_was_saved() {
    let windows = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let curly = CLEAN.replace("\"It's", "“It’s").replace("d\"", "d”");
    let forms: [(&str, Vec<u8>); 13] = [
        ("clean", CLEAN.into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("BOM and CRLF", windows.clone().into()),
        ("UTF-16 LE", utf16(&windows)),
        ("UTF-16 BE with no mark", CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("no last newline", CLEAN.trim_end().into()),
        ("lower case", CLEAN.to_lowercase().replace("it's mixed", "It's Mixed").into()),
        ("tabs", CLEAN.replace("0 ", "0\t").replace(" TO ", "\tTO\t").into()),
        ("blank lines", CLEAN.replace('\n', "\n\n \n").into()),
        ("Ctrl-Z", format!("{CLEAN}\x1a\x1a").into()),
        ("curly quotes", curly.clone().into()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&curly).0.into()),
        ("punched", punched_image(CLEAN)),
    ];
    for (form, bytes) in forms {
        assert_eq!(loaded(&bytes), CLEAN, "{form}");
        let folder = Folder::new();
        folder.run("run --punch out.bas", &bytes).expect(0, &[]);
        assert_eq!(folder.read("out.bas"), CLEAN, "{form}, piped");
    }
}

#[test]
fn standard_input_takes_over_from_the_tapes() {
    let folder = Folder::new();
    folder.write("one.bas", CLEAN).write("two.bas", "10 FOR I=7 TO 7\n");
    let ran = folder.run("run --tape one.bas --tape two.bas", "RUN\n");
    assert!(ran.expect(0, &["4 lines"]).paper().contains("RUN\nIt's Mixed 7 \n"), "{ran:?}");
}

#[test]
fn a_line_that_cannot_be_sent_is_refused_before_anything_runs() {
    let remark = |length: usize| format!("10 END\n20 REM {}\n", "X".repeat(length - 7));
    assert_eq!(loaded(remark(71)), remark(71));
    for (tape, cause) in [(remark(72), "72 characters"), ("10 END\n20 PR \"£\"\n".into(), "U+00A3")]
    {
        let folder = Folder::new();
        folder.write("in.bas", &tape).write("out.bas", "kept");
        let ran = folder.run("run --tape in.bas --punch out.bas", "");
        assert_eq!(ran.expect(2, &["in.bas:2", cause]).stdout, "");
        folder.run("run --punch out.bas", &tape).expect(2, &["standard input:2", cause]);
        assert_eq!(folder.read("out.bas"), "kept");
        assert_eq!(folder.names(), ["in.bas", "out.bas"]);
    }
}

#[test]
fn the_punch_loses_no_file() {
    let folder = Folder::new();
    folder.write("old.bas", CLEAN);
    folder.run("run --tape old.bas --punch old.bas", "").expect(2, &["overwritten"]);
    folder.run("run --punch old.bas", "").expect(0, &["there is no program"]);
    folder.run("run --punch old.bas --fault dead:C5", "10 END\n").expect(1, &["not punched"]);
    assert_eq!(folder.read("old.bas"), CLEAN);
}

#[test]
fn a_running_program_is_punched_too() {
    let folder = Folder::new();
    for program in ["10 GOTO 10\n", "10 INPUT A\n"] {
        folder.run("run --for 10s --punch out.bas", format!("{program}RUN\n")).expect(0, &[]);
        assert_eq!(folder.read("out.bas"), program);
    }
}

fn assert_a_long_program_needs_a_card(folder: &Folder, rom: &str) {
    let program = long_program(50);
    let load = format!("run {rom} --tape long.bas --punch out.bas");
    folder.write("long.bas", &program).run(&load, "").expect(1, &["long.bas:3", "--card ram-2k"]);
    folder.run(&format!("{load} --card ram-2k"), "").expect(0, &[]);
    assert_eq!(folder.read("out.bas"), program);
}

#[test]
fn a_program_that_outgrows_2k_names_the_remedy() {
    assert_a_long_program_needs_a_card(&Folder::new(), "");
}

#[test]
#[ignore = "needs National's ROM in NIBBLER_TEST_ROM"]
fn nationals_rom_locking_up_is_not_a_hang() {
    assert_a_long_program_needs_a_card(&Folder::with_national_rom(), "--rom nibl.bin");
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn what_is_punched_reads_back_unchanged(
        lines in prop::collection::btree_map(0..32768, "[A-Z][ -^a-~]{0,40}", 1..5),
    ) {
        let tape: String = lines.iter().map(|(number, text)| format!("{number} {text}\n")).collect();
        let listing = loaded(&tape);
        prop_assert!(listing.eq_ignore_ascii_case(&tape), "{listing:?}");
        prop_assert_eq!(loaded(&listing), listing);
    }

    #[test]
    fn no_tape_crashes_the_reader(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        let ran = Folder::new().write("in.bas", bytes).run("run --tape in.bas --for 10s", "");
        prop_assert!([0, 2].contains(&ran.status), "{ran:?}");
    }
}
