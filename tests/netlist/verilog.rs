//! The Verilog export, run by Icarus against our own recording.

use crate::{Folder, assert_has, common::nibbler};
use nibbler::{Source, asm::assemble, netlist::Netlist};
use std::{fs, process::Command};

pub fn export(scratch: &Folder, options: &[&str]) {
    let ran = nibbler(&[&["export", "verilog", "-o", &scratch.argument("")], options].concat(), "");
    assert_eq!(ran.status, 0, "{ran:?}");
}

/// What the test bench prints, as `Ok` if it passes.
fn icarus(scratch: &Folder) -> Result<String, String> {
    let run = |program, arguments: &[&str]| {
        Command::new(program).args(arguments).current_dir(scratch.argument("")).output().unwrap()
    };
    let compiled = run("iverilog", &["-o", "bench", "bench.v", "cells.v", "nibbler.v", "parts.v"]);
    assert_eq!(String::from_utf8_lossy(&compiled.stderr), "");
    let ran = run("vvp", &["bench"]);
    let printed = String::from_utf8_lossy(&ran.stdout).into_owned();
    if ran.status.success() { Ok(printed) } else { Err(printed) }
}

pub fn edges_that_agree(scratch: &Folder) -> u64 {
    let printed = icarus(scratch).unwrap_or_else(|printed| panic!("{printed}"));
    printed.split_once(" edges on ").unwrap().0.parse().unwrap()
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn icarus_agrees_through_a_boot_and_a_typed_line() {
    let scratch = Folder::new();
    export(&scratch, &["--type", "PR7", "--for", "800ms"]);
    assert!(edges_that_agree(&scratch) > 500_000);
}

/// Writes, modifies and reads a byte in every 2K from 1000 up, for ever.
const WALK: &str = "
        NOP
start:  LDI 0x10
next:   XPAH P1
        ILD 5(P1)
        ST @1(P1)
        LD -1(P1)
        XPAH P1
        CCL
        ADI 8
        JP next
        JMP start
";

/// The parts that no shipped card has, on busy nets.
const ODD_PARTS: &str = "nibbler-netlist 1
part U1 74LS00\n1 A\n2 B\n3 NAND\n7 GND\n14 VCC
part U2 74LS02\n2 A\n3 D\n1 NOR\n7 GND\n14 VCC
part U3 74LS244\n1 READ\n2 NOR\n18 Y\n19 NAND\n11 B\n9 Z\n10 GND\n20 VCC
part U4 74LS374\n1 A\n11 WRITE\n3 D\n2 Q\n10 GND\n20 VCC
part U5 2716 delay=500ns\n18 GND\n20 READ\n8 A\n7 B\n9 O\n12 GND\n24 VCC
part U6 7475\n2 D\n13 B\n1 NOT-Q\n12 GND\n5 VCC
part Q resistor\n1 Q\n2 GND
part EC connector\n70 A\n69 B\n28 D\n39 READ\n56 WRITE
";

/// Exports 3 ms of [`WALK`] on a board with a short reset.
fn walk(options: &[&str]) -> Folder {
    let scratch = Folder::new();
    let mut rom = assemble(&Source::new("walk.asm", WALK)).unwrap().bytes().to_vec();
    rom.resize(4096, 0xFF);
    let rom = scratch.save("walk.bin", rom);
    let board = scratch.save("quick.net", Netlist::STOCK_TEXT.replace("hold=100ms", "hold=20us"));
    let odd = scratch.save("odd.net", ODD_PARTS);
    let common = ["--rom", &rom, "--netlist", &board, "--card", &odd, "--for", "3ms"];
    export(&scratch, &[&common, options].concat());
    scratch
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn icarus_agrees_on_every_card_at_both_corners() {
    let inputs = Folder::new();
    let image = inputs.save("page.bin", (0..=u8::MAX).cycle().take(4096).collect::<Vec<_>>());
    let eprom = format!("rom-page2.U1={image}");
    let heat = inputs.save("heat.txt", "200us TEMP=170\n1.5ms TEMP=85 SENA-P1=1\n");
    let small = [
        "--card",
        "ram-2k",
        "--card",
        "rom-page2",
        "--card",
        "valve",
        "--rom",
        &eprom,
        "--stimulus",
        &heat,
    ];
    let large = [
        "--card",
        "ram-28k",
        "--card",
        "wait-states",
        "--clock",
        "3.579545MHz",
        "--tie",
        "EC-10=0",
    ];
    for (cards, corner) in
        [&small[..], &large].into_iter().flat_map(|it| [(it, "max"), (it, "typ")])
    {
        assert!(edges_that_agree(&walk(&[cards, &["--corner", corner]].concat())) > 30_000);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_test_bench_notices_one_nanosecond_and_a_recording_cut_short() {
    let scratch = walk(&[]);
    let change = |name: &str, edit: fn(&str) -> String| {
        let text = fs::read_to_string(scratch.argument(name)).unwrap();
        scratch.save(name, edit(&text));
        let printed = icarus(&scratch).unwrap_err();
        scratch.save(name, text);
        printed
    };
    let slower = change("parts.v", |text| {
        text.replace("CLOCK_RISE = `NS(20, 30)", "CLOCK_RISE = `NS(20, 31)")
    });
    assert_has(slower, &["AD12-P1 is 0, but nibbler has 1"]);
    assert_has(
        change("replay.txt", |text| text[..text.rfind('q').unwrap()].to_owned()),
        &["cut short"],
    );
}

#[test]
fn what_verilog_cannot_show_is_refused_before_anything_is_written() {
    let scratch = Folder::new();
    let unpowered = scratch.save("dead.net", Netlist::STOCK_TEXT.replacen("14 VCC", "14 NC", 1));
    for (options, expected) in
        [(["--fault", "dead:D3"], "--fault"), (["--netlist", &unpowered], "A1 has no power")]
    {
        let ran = nibbler(
            &[&["export", "verilog", "-o", &scratch.argument("out")], &options[..]].concat(),
            "",
        );
        assert_has(ran.stderr, &[expected]);
        assert!(!fs::exists(scratch.argument("out")).unwrap());
    }
}
