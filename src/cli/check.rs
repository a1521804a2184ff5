//! `nibbler check`: mistakes in the wiring, then timing on the running board.

mod max_clock;
mod slack;
mod trial;

use super::{
    Verdict,
    board::{Board, BoardArgs},
    reports,
};
use crate::{
    bench::tape_keys,
    models::{Frequency, Time, ins8060::RATED_CLOCK},
    netlist::{self, Mistake, Netlist},
};
use anyhow::{Context, Result};
use max_clock::MaxClock;
use serde_json::{Value, json};
use slack::Slacks;
use std::path::PathBuf;
use trial::{Ending, Purpose, Trial, Workload};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Also find the fastest crystal that passes, and what limits it
    #[arg(long)]
    max_clock: bool,

    /// Check the wiring only, without powering up
    #[arg(long = "static", conflicts_with_all = ["max_clock", "tape", "until"])]
    wiring_only: bool,

    /// Type this file instead of the built-in exercise
    #[arg(long, value_name = "FILE")]
    tape: Option<PathBuf>,

    /// Run to this simulated time and expect no prompt, as for a ROM that is not BASIC
    #[arg(long = "for", value_name = "TIME")]
    until: Option<Time>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    board: BoardArgs,
}

/// What running the board showed.
struct Running<'a> {
    board: &'a Board,
    trial: Trial,
    max_clock: Option<MaxClock>,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let mut board = args.board.load()?;
    let tape = args.tape.as_deref().map(tape_keys).transpose()?;
    let workload = Workload { tape, until: args.until };
    let clock = trial::clock(&board);
    let search_from = args
        .max_clock
        .then(|| clock.context("--max-clock needs a crystal, and the board has none"));
    let search_from = search_from.transpose()?;

    let mistakes = netlist::check(&board.netlist);
    if !args.json {
        print_mistakes(&mistakes)?;
    }
    let running = if args.wiring_only {
        None
    } else {
        board.announce_rom();
        board.baud = trial::fitting_baud(&board)?;
        let trial = workload.run(&board, Purpose::Survey)?;
        let search = |clock| max_clock::search(&board, clock, &workload);
        Some(Running { board: &board, trial, max_clock: search_from.map(search).transpose()? })
    };
    let passed = mistakes.is_empty() && running.as_ref().is_none_or(|it| it.trial.passed());
    if args.json {
        let mistakes: Value = mistakes.iter().map(|it| mistake_json(it, &board.netlist)).collect();
        let result = json!({
            "passed": passed,
            "mistakes": mistakes,
            "run": running.as_ref().map(Running::to_json),
            "max_clock": running.as_ref().and_then(|it| it.max_clock.as_ref()).map(max_clock_json),
        });
        say!("{result:#}")?;
    } else {
        running.iter().try_for_each(Running::print)?;
        say!("\n{}", if passed { "PASS" } else { "FAIL" })?;
    }
    Ok(Verdict::from_passed(passed))
}

/// `no reports`, `1 report` or `2 reports`.
fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

fn print_mistakes(mistakes: &[Mistake]) -> Result<()> {
    say!("Wiring: {}", count(mistakes.len(), "mistake"))?;
    Ok(mistakes.iter().try_for_each(|mistake| say!("  {mistake}"))?)
}

fn mistake_json(mistake: &Mistake, netlist: &Netlist) -> Value {
    json!({
        "kind": mistake.kind,
        "message": mistake.message,
        "net": mistake.net.map(|net| netlist.net_name(net)),
        "pins": mistake.pins.iter().map(|&pin| netlist.pin_name(pin)).collect::<Value>(),
    })
}

impl Running<'_> {
    fn print(&self) -> Result<()> {
        let (board, sim) = (self.board, self.trial.sim());
        let clock = trial::clock(board);
        let crystal = clock.map_or_else(|| "no crystal".to_owned(), |clock| clock.to_string());
        let (corner, baud, ending) = (board.settings.corner, board.baud, self.trial.ending);
        say!("Running: {ending} ({:.1}; {crystal}, {corner} delays, {baud} baud)", sim.now())?;
        if ending == Ending::NoPrompt && sim.reports().is_empty() {
            say!("  `nibbler diagnose` looks for a broken chip; a ROM with no prompt needs --for")?;
        }
        if clock.is_some_and(|clock| clock > RATED_CLOCK) {
            say!("  the CPU is rated for {RATED_CLOCK}, and its own limit is not modelled")?;
        }
        say!("Timing: {}", count(sim.reports().len(), "report"))?;
        for folded in sim.reports() {
            say!("  {}", reports::describe(folded, sim.netlist()))?;
        }
        let slacks = Slacks::of(sim);
        if let Some(table) = slacks.to_table() {
            say!("\n{table}")?;
        }
        if let idle @ [_, ..] = &slacks.unexercised()[..] {
            say!("\nNever strobed, so not checked: {}", idle.join(", "))?;
        }
        self.max_clock.iter().try_for_each(print_max_clock)
    }

    fn to_json(&self) -> Value {
        let sim = self.trial.sim();
        let slacks = Slacks::of(sim);
        json!({
            "ending": self.trial.ending,
            "time_ns": reports::nanoseconds(sim.now()),
            "clock_hz": trial::clock(self.board).map(Frequency::as_hz),
            "corner": self.board.settings.corner.to_string(),
            "baud": self.board.baud,
            "reports": reports::to_json(sim),
            "slack": slacks.to_json(),
            "unchecked": slacks.unexercised(),
        })
    }
}

fn print_max_clock(MaxClock { fastest, limit }: &MaxClock) -> Result<()> {
    match fastest {
        Some(fastest) => say!("\nFastest crystal that the wiring allows: {fastest}")?,
        None => say!("\nNo slower crystal passes either")?,
    }
    match limit {
        Some((clock, trial)) => match trial.sim().reports().first() {
            Some(first) => say!("  at {clock}: {}", first.report.describe(trial.sim().netlist()))?,
            None => say!("  at {clock}: {}", trial.ending)?,
        },
        None => say!("  nothing faster can be simulated")?,
    }
    Ok(say!("  the CPU itself is rated for {RATED_CLOCK}")?)
}

fn max_clock_json(MaxClock { fastest, limit }: &MaxClock) -> Value {
    let limit = limit.as_ref().map(|(clock, trial)| {
        let report = reports::to_json(trial.sim())[0].clone();
        json!({ "hz": clock.as_hz(), "ending": trial.ending, "report": report })
    });
    json!({ "hz": fastest.map(Frequency::as_hz), "cpu_rated_hz": RATED_CLOCK.as_hz(), "limit": limit })
}
