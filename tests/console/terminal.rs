//! `run` at a terminal.

use crate::{
    common::{
        folder::Folder,
        pty::{Process, Pty},
    },
    line::Line,
};
use rustix::process::Signal;

struct Seat {
    folder: Folder,
    pty: Pty,
    process: Process,
    line: Line,
}

fn at_prompt(options: &str) -> Seat {
    let (folder, pty) = (Folder::new(), Pty::open());
    let process = pty.spawn(&mut folder.command(options));
    let mut line = Line::new(pty.master.try_clone().unwrap());
    assert!(line.until("\n>").contains("Ctrl-D or Ctrl-] quits"));
    assert!(!pty.is_cooked());
    Seat { folder, pty, process, line }
}

#[test]
fn delete_erases_and_control_c_breaks_only_a_running_program() {
    let mut seat = at_prompt("--speed max");
    let line = &mut seat.line;
    line.send("print 6*8\x7f7\r").until("\n 42 \n");
    assert!(line.send("PRINT 1\x03PRINT 2\r").until("\n 2 \n").contains("PRINT 1\x03^C\n"));
    line.send("10 PRINT \"go\"\r20 GOTO 20\rRUN\r").until("\ngo\n");
    line.send("\x03").until("BRK AT 20");
}

#[test]
fn every_way_out_restores_the_terminal_and_leaves_whole_files() {
    let ways: [fn(&mut Seat); 5] = [
        |seat| _ = seat.line.send("\x04"),
        |seat| _ = seat.line.send("\x1d"),
        |seat| seat.process.signal(Signal::INT),
        |seat| seat.process.signal(Signal::TERM),
        |seat| seat.process.signal(Signal::HUP),
    ];
    for leave in ways {
        let mut seat = at_prompt("--speed max --punch out.bas --vcd out.vcd --signals EC-8");
        seat.line.send("10 END\r").until("END\n>");
        leave(&mut seat);
        seat.line.until("punched 1 line");
        assert_eq!((seat.process.status(), seat.pty.is_cooked()), (Some(0), true));
        assert_eq!(seat.folder.names(), ["out.bas", "out.gtkw", "out.vcd"]);
        assert!(seat.folder.read("out.vcd").lines().last().unwrap().starts_with('#'));
    }
}
