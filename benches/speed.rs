//! Times the real binary, one process at a time. docs/speed.md gives the method.

use anyhow::{Context, Result, ensure};
use clap::Parser;
use nibbler::{
    bench::{Bench, Rom},
    models::Time,
    netlist::Netlist,
    sim::{Settings, Sim},
};
use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};
use wait4::Wait4;

/// Arithmetic in a loop that never ends.
const BUSY_LOOP: &str = "10 FOR I=1 TO 1000\n20 A=I/2*3+4-5\n30 NEXT I\n40 GOTO 10\nRUN\n";
/// The same bus cycles for ever.
const STEADY_LOOP: &str = "10 A=7/2*3+4-5\n20 GOTO 10\nRUN\n";
const NOWHERE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

#[derive(Parser)]
struct Options {
    /// The ROM to run [default: the bundled BASIC]
    #[arg(long, env = "NIBBLER_ROM")]
    rom: Option<PathBuf>,
    /// The keys to type, ending with RUN and a newline, for a program that never stops
    #[arg(long)]
    workload: Option<PathBuf>,
    /// A program that prints another simulator's speed, in simulated seconds a second
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// Each figure is the median of this many runs
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// One run's wall-clock and processor seconds, and its peak resident megabytes.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    processor_seconds: f64,
    megabytes: f64,
}

fn median(values: impl Iterator<Item = Result<f64>>) -> Result<f64> {
    let mut values = values.collect::<Result<Vec<_>>>()?;
    values.sort_by(f64::total_cmp);
    Ok(values[values.len() / 2])
}

impl Options {
    fn run_once(&self, keys: &Path, until: Option<Time>, arguments: &[&str]) -> Result<Cost> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nibbler"));
        command
            .arg("run")
            .args(arguments)
            .stdin(File::open(keys)?)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command.args(until.map(|until| format!("--for={}ns", until.as_ns())));
        command.envs(self.rom.iter().map(|rom| ("NIBBLER_ROM", rom)));
        let started = Instant::now();
        let ended = command.spawn()?.wait4()?;
        ensure!(ended.status.success(), "{command:?} failed");
        Ok(Cost {
            seconds: started.elapsed().as_secs_f64(),
            processor_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            megabytes: ended.rusage.maxrss as f64 / 1e6,
        })
    }

    fn cost(&self, keys: &Path, until: Option<Time>, arguments: &[&str]) -> Result<Cost> {
        let costs = (0..self.runs)
            .map(|_| self.run_once(keys, until, arguments))
            .collect::<Result<Vec<_>>>()?;
        Ok(Cost {
            seconds: median(costs.iter().map(|cost| Ok(cost.seconds)))?,
            processor_seconds: median(costs.iter().map(|cost| Ok(cost.processor_seconds)))?,
            megabytes: median(costs.iter().map(|cost| Ok(cost.megabytes)))?,
        })
    }

    fn baseline(&self, program: &Path) -> Result<f64> {
        median((0..self.runs).map(|_| {
            let output =
                Command::new(program).output().with_context(|| program.display().to_string())?;
            String::from_utf8(output.stdout)?
                .trim()
                .parse()
                .context("the baseline did not print a number")
        }))
    }

    /// When the board has echoed the last line of `keys`.
    fn typing_ends(&self, keys: &str) -> Result<Time> {
        let mut netlist = Netlist::stock();
        self.rom.as_ref().map_or_else(|| Ok(Rom::bundled()), Rom::read)?.fit(&mut netlist)?;
        let mut bench = Bench::new(Sim::new(netlist, &Settings::default())?, 110)?;
        bench.type_keys(keys);
        // One line feed comes before the first prompt.
        let mut line_feeds_left = keys.lines().count() + 1;
        while line_feeds_left > 0 {
            ensure!(bench.sim().now() < Time::secs(3600), "the workload is not echoed");
            bench.run_until(bench.sim().now() + Time::ms(10), &mut ());
            line_feeds_left -= bench.take_paper().iter().filter(|&&byte| byte == b'\n').count();
        }
        Ok(bench.sim().now())
    }
}

/// The stock board with A0 and A7 of one RAM changed over.
fn rewired_board() -> Result<String> {
    let (before, from_d3) = Netlist::STOCK_TEXT.split_once("part D3 ").context("no D3")?;
    let swapped = from_d3.replacen("AD07-P2", "AD00-P2", 1).replacen("AD00-P2", "AD07-P2", 1);
    ensure!(swapped != from_d3);
    Ok(format!("{before}part D3 {swapped}"))
}

fn main() -> Result<()> {
    let options = Options::parse();
    let workload =
        options.workload.as_ref().map_or(Ok(BUSY_LOOP.to_owned()), fs::read_to_string)?;
    let folder = tempfile::tempdir()?;
    let [busy, steady, nothing, rewired] =
        ["busy", "steady", "nothing", "rewired.net"].map(|name| folder.path().join(name));
    fs::write(&busy, &workload)?;
    fs::write(&steady, STEADY_LOOP)?;
    fs::write(&nothing, "")?;
    fs::write(&rewired, rewired_board()?)?;
    let rewired = rewired.to_str().context("the temporary folder's name is not UTF-8")?;

    let baseline =
        options.baseline.as_deref().map(|program| options.baseline(program)).transpose()?;
    if let Some(baseline) = baseline {
        println!("Baseline: {baseline} simulated seconds a second\n");
    }
    let typed = options.typing_ends(&workload)?;
    let from = format!("--from={}ns", typed.as_ns());
    let cases: [(&str, &Path, u64, &[&str]); 8] = [
        ("Busy loop", &busy, 100, &[]),
        ("Busy loop, its first second only", &busy, 1, &[]),
        ("Busy loop, full VCD", &busy, 2, &["--vcd", NOWHERE, &from]),
        ("Idle at the prompt", &nothing, 100, &[]),
        ("Busy loop, one 2102 rewired", &busy, 100, &["--netlist", rewired]),
        ("Busy loop, `--card ram-28k`", &busy, 100, &["--card", "ram-28k"]),
        ("Busy loop, `--card wait-states`", &busy, 100, &["--card", "wait-states"]),
        (
            "Busy loop, `--fault bridge:AD14-P1,NENOUT-N1`",
            &busy,
            100,
            &["--fault", "bridge:AD14-P1,NENOUT-N1"],
        ),
    ];
    println!("| Case | Simulated s/s | Times the baseline | Peak MB |\n|---|--:|--:|--:|");
    for (name, keys, seconds, arguments) in cases {
        let span = Time::secs(seconds);
        let before = options.cost(keys, Some(typed), arguments)?.seconds;
        let whole = options.cost(keys, Some(typed + span), arguments)?;
        let speed = span.as_secs_f64() / (whole.seconds - before);
        let ratio = baseline.map_or("-".to_owned(), |baseline| format!("{:.0}", speed / baseline));
        println!("| {name} | {speed:.1} | {ratio} | {:.1} |", whole.megabytes);
    }

    println!("\n| Whole run | Seconds | Peak MB |\n|---|--:|--:|");
    let row = |name: &str, cost: Cost| {
        println!("| {name} | {:.3} | {:.1} |", cost.seconds, cost.megabytes)
    };
    row("Start-up to the first prompt", options.cost(&nothing, None, &[])?);
    row("The same with `--plain`", options.cost(&nothing, None, &["--plain"])?);
    for seconds in [10, 100, 1000] {
        let cost = options.cost(&busy, Some(typed + Time::secs(seconds)), &[])?;
        row(&format!("Typing, then {seconds} s of the busy loop"), cost);
    }
    let armed = ["--vcd", NOWHERE, "--trigger", "write:0xFFFF", "--before", "10ms"];
    for (name, keys) in [("steady", &steady), ("busy", &busy)] {
        for seconds in [10, 100] {
            let cost = options.run_once(keys, Some(typed + Time::secs(seconds)), &armed)?;
            row(&format!("Triggered capture of every net, {seconds} s of the {name} loop"), cost);
        }
    }
    if cfg!(any(target_os = "linux", target_os = "macos")) {
        let idle = options.run_once(&nothing, Some(Time::secs(10)), &["--pty", "--speed=max"])?;
        let share = 100.0 * idle.processor_seconds / idle.seconds;
        println!("\nWaiting on `--pty` with `--speed max`: {share:.1}% of a core");
    }
    Ok(())
}
