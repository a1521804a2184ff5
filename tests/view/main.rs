//! `nibbler view`, driven as a user drives it: the real binary on a pseudo-terminal.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod debugging;
mod exits;
mod picture;
mod screens;
mod terminal;
mod typing;

use nibbler::{Source, asm::assemble};
use std::fs;
use terminal::Terminal;

/// Screens must not change with the bundled firmware, so these tests have their own. It counts
/// at 1000, asks for keys, and copies the keyboard's line to the printer's.
const ECHO: &str = "
        NOP
        LDI X'10
        XPAH P1
LOOP:   ILD 0(P1)
        CSA
        ANI X'20
        JZ SPACE
        LDI 2
        JMP SEND
SPACE:  LDI 1
SEND:   CAS
        JMP LOOP
";

/// The view of a board that runs [`ECHO`], in a folder of its own.
fn view_of_echo(size: (u16, u16), options: &[&str]) -> Terminal {
    let folder = tempfile::tempdir().unwrap();
    let mut rom = assemble(&Source::new("echo.asm", ECHO)).unwrap().bytes().to_vec();
    rom.resize(4096, 0xFF);
    fs::write(folder.path().join("echo.bin"), rom).unwrap();
    Terminal::open(folder, size, &[&["--rom", "echo.bin", "--ram-fill", "00"], options].concat())
}

/// The same, paused once it is well into its loop.
fn paused_view(size: (u16, u16), options: &[&str]) -> Terminal {
    let mut view = view_of_echo(size, &[&["--for", "101ms"], options].concat());
    view.expect("paused at 101 ms");
    view
}

/// The view of the bundled BASIC, at its prompt.
fn view_of_basic(size: (u16, u16), options: &[&str]) -> Terminal {
    let mut view = Terminal::open(tempfile::tempdir().unwrap(), size, options);
    view.expect("│>");
    view
}
