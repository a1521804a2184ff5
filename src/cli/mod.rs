//! The command line: one file a command.

mod asm;
mod disasm;
mod eprom;
mod export;
mod hardware;

use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// A logic simulator of Digi-Key's 1978 Nibbler computer.
#[derive(Parser)]
#[command(name = "nibbler", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Assemble SC/MP source
    Asm(asm::Args),
    /// Disassemble SC/MP machine code
    Disasm(disasm::Args),
    /// Write the board as Verilog, a KiCad netlist or a wire list
    Export(export::Args),
    /// Turn a BASIC program into an EPROM image that starts at power-up
    Eprom(eprom::Args),
}

/// How a command ended. Bad usage or input is an `Err`, and exits 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Good,
    /// The board failed or hung.
    Failed,
}

pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Asm(args) => asm::execute(args),
        Command::Disasm(args) => disasm::execute(args),
        Command::Export(args) => export::execute(args),
        Command::Eprom(args) => eprom::execute(args),
    };
    match outcome {
        Ok(Verdict::Good) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
