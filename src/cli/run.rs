//! `nibbler run`: the board with a teletype on standard input and output, or a pseudo-terminal.

mod console;
mod input;
mod options;
mod output;
mod pace;
#[cfg_attr(not(any(target_os = "linux", target_os = "macos")), path = "run/no_pty.rs")]
mod pty;
mod session;

pub(crate) use console::{Console, Punched};
pub(crate) use options::{ConsoleArgs, Speed};

use super::{Verdict, board::BoardArgs, interrupt::Interrupt, record::RecordArgs, reports};
use crate::{
    bench::{Bench, Patience, Symptom, Trouble},
    models::Time,
};
use anyhow::{Context, Result};
use input::{Pipe, Terminal};
use output::Output;
use serde_json::{Value, json};
use session::{Ending, Keys, Session};
use std::path::Path;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Fail if the board asks for no key in this much simulated time [default, when piped without
    /// --for: 5s for the first prompt, then 7200s, or 900s on a faulty board]
    #[arg(long, value_name = "TIME")]
    patience: Option<Time>,

    /// Print the result as JSON, with the paper in it
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    console: ConsoleArgs,

    #[command(flatten)]
    board: BoardArgs,

    #[command(flatten)]
    record: RecordArgs,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let at_terminal = args.console.pty.is_none() && Terminal::is_ours();
    let piped = args.console.pty.is_none() && !at_terminal;
    let patience = match args.patience {
        Some(limit) => Patience::Set(limit),
        None if piped && args.console.until.is_none() => Patience::Usual,
        None => Patience::Endless,
    };
    let board = args.board.load()?;
    let mut bench = args.console.bench(&board)?;
    let mut inputs = args.board.input_files();
    // This leads to the file, if standard input is one.
    inputs.push(Path::new("/dev/stdin"));
    let interrupt = Interrupt::catch()?;
    let mut console = Console::open(&args.console, &bench, &inputs, patience)?;
    inputs.extend(args.console.files());
    let mut recording = args.record.attach(bench.sim_mut(), &inputs)?;

    board.announce_rom();
    let mut output = Output::new(at_terminal || piped && !args.json, args.json);
    let keys = connect(&console, at_terminal, args.json)?;
    output.raw = at_terminal;
    let session = Session {
        bench: &mut bench,
        console: &mut console,
        recording: &mut recording,
        output: &mut output,
        interrupt: &interrupt,
        keys,
        until: args.console.until,
        speed: args.console.speed.unwrap_or(if piped { Speed::MAX } else { Speed::REAL }),
    };
    let ending = session.run();
    output.close();
    let recorded = recording.finish(bench.sim());
    let ending = ending?;

    // A teletype that does not suit the ROM spoils only a run that depends on it.
    let trouble = console.trouble().cloned().filter(|trouble| {
        ending == Ending::Failed
            || !matches!(trouble.symptom, Symptom::WrongBaud | Symptom::NoRelay)
    });
    if !args.json {
        reports::summarise(bench.sim());
    }
    if let Some(trouble) = &trouble {
        note!("error: {}", trouble.message);
    } else if piped && ending == Ending::Interrupted {
        note!("interrupted at {:.3}", bench.sim().now());
    }
    let input_left = piped && (ending == Ending::Interrupted || bench.keys_queued() > 0);
    let punched = match &args.console.punch {
        Some(path) if input_left || piped && trouble.is_some() => {
            Punched::Failed(format!("{} was not punched: the run was cut short", path.display()))
        }
        _ => console.punch(&bench)?,
    };
    let punch_passed = punched.report(|news| output.warn(news));
    recorded?;
    let passed = trouble.is_none() && punch_passed;
    if args.json {
        say!("{:#}", to_json(&bench, &output, passed, ending, trouble))?;
    }
    Ok(Verdict::from_passed(passed))
}

/// Says how to reach the teletype and how to quit, and starts listening.
fn connect(console: &Console, at_terminal: bool, json: bool) -> Result<Keys> {
    if let Some(device) = console.device() {
        if !json {
            say!("{}", device.display())?;
        }
        note!("The teletype is on {}, for picocom or screen. Ctrl-C here quits.", device.display());
        Ok(Keys::Pty)
    } else if at_terminal {
        note!("Ctrl-D or Ctrl-] quits. Ctrl-C is BREAK.");
        Ok(Keys::Terminal(Terminal::take_over().context("cannot set up the terminal")?))
    } else {
        Ok(Keys::Pipe(Pipe::default()))
    }
}

fn to_json(
    bench: &Bench,
    output: &Output,
    passed: bool,
    ending: Ending,
    trouble: Option<Trouble>,
) -> Value {
    json!({
        "passed": passed,
        "ending": ending,
        "failure": trouble.map(|it| json!({ "kind": it.symptom, "message": it.message })),
        "time_ns": reports::nanoseconds(bench.sim().now()),
        "paper": output.kept.as_deref().map(String::from_utf8_lossy),
        "paper_truncated": output.overflowed,
        "better_baud": bench.better_baud(),
        "warnings": output.warnings,
        "reports": reports::to_json(bench.sim()),
    })
}
