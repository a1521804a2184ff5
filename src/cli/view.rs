//! `nibbler view`: the board as a live pin view and debugger.

use super::{
    Verdict,
    board::BoardArgs,
    interrupt::Interrupt,
    record::RecordArgs,
    reports,
    run::{Console, ConsoleArgs, Speed},
};
use crate::{
    bench::Patience,
    view::{self, Session, Signal},
    wave::Trigger,
};
use anyhow::{Context, Result, ensure};
use std::{
    io::{self, IsTerminal},
    path::Path,
};

#[derive(clap::Args)]
#[command(
    after_help = "Press ? in the view for its keys. --for pauses the view, and does not end it."
)]
pub(crate) struct Args {
    /// Start paused, at power-up
    #[arg(long)]
    paused: bool,

    /// Pause on a trigger: rise:AD14-P1, write:0x1000, fetch:0x0123, report (repeatable)
    #[arg(long = "break", value_name = "TRIGGER")]
    breakpoints: Vec<String>,

    /// The nets, pins and buses in the analyser; `cycles` is the decoded bus
    /// [default: the bus, its strobes and the teletype]
    #[arg(long, value_name = "GLOB,...", value_delimiter = ',')]
    show: Vec<String>,

    #[command(flatten)]
    console: ConsoleArgs,

    #[command(flatten)]
    board: BoardArgs,

    #[command(flatten)]
    record: RecordArgs,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let board = args.board.load()?;
    let mut bench = args.console.bench(&board)?;
    let mut signals = if args.show.is_empty() { Signal::usual(&board.netlist) } else { Vec::new() };
    for text in &args.show {
        signals.extend(Signal::parse(text, bench.sim()).with_context(|| format!("--show {text}"))?);
    }
    let breakpoints = args.breakpoints.iter().map(|text| {
        Trigger::parse(text, &board.netlist).with_context(|| format!("--break {text}"))
    });
    let breakpoints = breakpoints.collect::<Result<Vec<_>>>()?;
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the view needs a terminal for its input and output; `nibbler run` works in a pipe"
    );

    let interrupt = Interrupt::catch()?;
    let mut inputs = args.board.input_files();
    let console = Console::open(&args.console, &bench, &inputs, Patience::Endless)?;
    inputs.extend(args.console.files());
    // The recording attaches to a board with nothing watched, to show which nets are its own.
    let teletype_nets = bench.sim().watched().to_vec();
    bench.sim_mut().set_watched(Vec::new());
    let recording = args.record.attach(bench.sim_mut(), &inputs)?;
    let recording = (!bench.sim().watched().is_empty()).then_some(recording);
    bench.sim_mut().watch(teletype_nets.clone());

    board.announce_rom();
    if let Some(device) = console.device() {
        say!("{}", device.display())?;
    }
    let mut session = Session::new(bench, teletype_nets, recording, console);
    session.pace = args.console.speed.unwrap_or(Speed::REAL);
    breakpoints.into_iter().for_each(|trigger| session.toggle_breakpoint(trigger));
    args.console.until.into_iter().for_each(|time| session.pause_at(time));
    if !args.paused {
        session.run();
    }
    let inputs = inputs.into_iter().map(Path::to_owned).collect();
    let (mut session, shown) = view::show(session, signals, inputs, &interrupt);
    let recorded = session.finish();
    reports::summarise(session.sim());
    let punch_passed = session.punch()?.report(|news| note!("warning: {news}"));
    recorded?;
    if !interrupt.is_requested() {
        shown.context("the terminal failed")?;
    }
    let settled = session.sim().check_settled().inspect_err(|error| note!("error: {error}"));
    Ok(Verdict::from_passed(settled.is_ok() && punch_passed))
}
