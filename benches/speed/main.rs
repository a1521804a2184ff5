//! Times the real binary, one process at a time. docs/speed.md gives the method.

mod icarus;
mod process;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use icarus::Icarus;
use nibbler::{
    board::{Board, Rom},
    console::Bench,
    models::Time,
    netlist::Netlist,
};
use process::{Cost, measure, middle};
use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

/// Arithmetic in a loop that never ends.
const BUSY_LOOP: &str = "10 FOR I=1 TO 1000\n20 A=I/2*3+4-5\n30 NEXT I\n40 GOTO 10\nRUN\n";
const NOWHERE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };
const REBUILD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/netlist/rebuild.net");
const WAITING: &[&str] = &["--vcd", NOWHERE, "--trigger", "write:0x7777"];

/// A name, how many simulated seconds to time, and the options.
type Work<'a> = (&'a str, u64, &'a [&'a str]);

/// These are timed on both boards.
const WATCHING: [Work; 5] = [
    ("Busy loop", 100, &[]),
    ("Waiting for `write:0x7777`, to record every net", 100, WAITING),
    ("`--bus-trace`", 10, &["--bus-trace", NOWHERE]),
    ("VCD of every net", 4, &["--vcd", NOWHERE]),
    ("FST of every net", 4, &["--fst", NOWHERE]),
];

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
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// A board, and the keys that are typed at it.
struct Subject<'a> {
    options: &'a Options,
    netlist: Option<&'a Path>,
    keys: &'a Path,
}

impl Subject<'_> {
    fn run_once(&self, until: Option<Time>, arguments: &[&str]) -> Result<Cost> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nibbler"));
        command.arg("run").args(arguments);
        command.args(self.netlist.iter().flat_map(|netlist| [Path::new("--netlist"), netlist]));
        command.args(until.map(|until| format!("--for={}ns", until.as_ns())));
        command.envs(self.options.rom.iter().map(|rom| ("NIBBLER_ROM", rom)));
        measure(command.stdin(File::open(self.keys)?).stdout(Stdio::null()).stderr(Stdio::null()))
    }

    fn cost(&self, until: Option<Time>, arguments: &[&str]) -> Result<Cost> {
        let runs = (0..self.options.runs).map(|_| self.run_once(until, arguments));
        Ok(middle(runs.collect::<Result<_>>()?, |it| it.processor_seconds))
    }

    /// The board once it has echoed the last line of the keys.
    fn after_typing(&self) -> Result<Bench> {
        let mut board = Board::new(self.netlist.map_or(Ok(Netlist::stock()), Netlist::read)?);
        board.fit(&self.options.rom.as_ref().map_or_else(|| Ok(Rom::bundled()), Rom::read)?)?;
        let (mut bench, keys) = (board.bench()?, fs::read_to_string(self.keys)?);
        bench.type_keys(&keys);
        // One line feed comes before the first prompt.
        let mut line_feeds_left = keys.lines().count() + 1;
        while line_feeds_left > 0 {
            ensure!(bench.sim().now() < Time::secs(3600), "the workload is not echoed");
            bench.run_until(bench.sim().now() + Time::ms(10), &mut ());
            line_feeds_left -= bench.take_paper().iter().filter(|&&byte| byte == b'\n').count();
        }
        Ok(bench)
    }

    /// Prints a row for each piece of work, with its speed as a multiple of each rival's.
    fn time(&self, board: &str, works: &[Work], rivals: &[Rival]) -> Result<()> {
        let typed = self.after_typing()?.sim().now();
        let from = format!("--from={}ns", typed.as_ns());
        for &(name, seconds, arguments) in works {
            let from = arguments.contains(&NOWHERE).then_some(from.as_str());
            let arguments = Vec::from_iter(arguments.iter().copied().chain(from));
            // A machine's own speed drifts, so the rivals are timed beside every run.
            let (mut columns, mut megabytes) = (vec![Vec::new(); 1 + rivals.len()], 0f64);
            for _ in 0..self.options.runs {
                let before = self.run_once(Some(typed), &arguments)?.processor_seconds;
                let whole = self.run_once(Some(typed + Time::secs(seconds)), &arguments)?;
                let speed = seconds as f64 / (whole.processor_seconds - before);
                columns[0].push(speed);
                for (ratios, rival) in columns[1..].iter_mut().zip(rivals) {
                    ratios.push(speed / (rival.speed)()?);
                }
                megabytes = megabytes.max(whole.megabytes);
            }
            let mut medians = columns.into_iter().map(|column| middle(column, |&it| it));
            let speed = medians.next().unwrap_or_default();
            let ratios: String = medians.map(|ratio| format!(" {ratio:.0} |")).collect();
            println!("| {board} | {name} | {speed:.1} |{ratios} {megabytes:.0} |");
        }
        Ok(())
    }
}

/// Another simulator, and a way to measure its simulated seconds a second.
struct Rival<'a> {
    name: &'static str,
    speed: Box<dyn Fn() -> Result<f64> + 'a>,
}

fn rivals<'a>(stock: &Subject<'a>, folder: &'a Path) -> Result<Vec<Rival<'a>>> {
    let mut rivals = Vec::new();
    if icarus::is_installed() {
        let icarus = Icarus::prepare(stock.after_typing()?, folder)?;
        rivals.push(Rival { name: "Icarus", speed: Box::new(move || icarus.speed()) });
    } else {
        println!("Icarus Verilog is not installed, so there is no ratio to it.");
    }
    if let Some(program) = &stock.options.baseline {
        let ask = move || {
            let output = Command::new(program).output().context(program.display().to_string())?;
            let printed = String::from_utf8(output.stdout)?;
            printed.trim().parse::<f64>().context("the baseline did not print a number")
        };
        rivals.push(Rival { name: "the baseline", speed: Box::new(ask) });
    }
    Ok(rivals)
}

fn print_headings(rivals: &[Rival]) {
    let headings: String = rivals.iter().map(|it| format!(" Times {} |", it.name)).collect();
    println!("\n| Board | Work | Simulated s/s |{headings} Peak MB |");
    println!("|---|---|--:|{}--:|", "--:|".repeat(rivals.len()));
}

/// The stock board with A0 and A7 of one RAM changed over.
fn rewired_board() -> Result<String> {
    let (before, from_d3) = Netlist::STOCK_TEXT.split_once("part D3 ").context("no D3")?;
    let swapped = from_d3.replacen("AD07-P2", "AD00-P2", 1).replacen("AD00-P2", "AD07-P2", 1);
    ensure!(swapped != from_d3);
    Ok(format!("{before}part D3 {swapped}"))
}

fn time_whole_runs(busy: &Subject, idle: &Subject) -> Result<()> {
    println!("\n| Whole run | Seconds | Peak MB |\n|---|--:|--:|");
    let row = |name: &str, cost: Cost| {
        println!("| {name} | {:.3} | {:.0} |", cost.processor_seconds, cost.megabytes)
    };
    row("Start-up to the first prompt", idle.cost(None, &[])?);
    row("The same with `--plain`", idle.run_once(None, &["--plain"])?);
    let waiting = [WAITING, &["--before", "10s"]].concat();
    for seconds in [100, 500] {
        let cost = busy.run_once(Some(Time::secs(seconds)), &waiting)?;
        row(&format!("{seconds} s of waiting for a trigger, with `--before 10s`"), cost);
    }
    if cfg!(any(target_os = "linux", target_os = "macos")) {
        let cost = idle.run_once(Some(Time::secs(5)), &["--pty", "--speed=max"])?;
        let share = 100.0 * cost.processor_seconds / cost.seconds;
        println!(
            "\nA prompt that waits on `--pty` with `--speed max` takes {share:.1}% of a core."
        );
    }
    Ok(())
}

fn main() -> Result<()> {
    let options = Options::parse();
    let workload =
        options.workload.as_ref().map_or(Ok(BUSY_LOOP.to_owned()), fs::read_to_string)?;
    let folder = tempfile::tempdir()?;
    let [busy, nothing, rewired] =
        ["busy", "nothing", "rewired.net"].map(|name| folder.path().join(name));
    fs::write(&busy, &workload)?;
    fs::write(&nothing, "")?;
    fs::write(&rewired, rewired_board()?)?;
    let stock = Subject { options: &options, netlist: None, keys: &busy };
    let idle = Subject { keys: &nothing, ..stock };

    let rivals = rivals(&stock, folder.path())?;
    print_headings(&rivals);
    stock.time("Stock", &WATCHING, &rivals)?;
    Subject { netlist: Some(Path::new(REBUILD)), ..stock }.time("Rebuild", &WATCHING, &rivals)?;
    let variations: [Work; 4] = [
        ("Busy loop, its first second only", 1, &[]),
        ("Busy loop, `--card ram-28k`", 100, &["--card", "ram-28k"]),
        ("Busy loop, `--card wait-states`", 100, &["--card", "wait-states"]),
        ("Busy loop, a bus fight in every cycle", 100, &["--fault", "bridge:AD14-P1,NENOUT-N1"]),
    ];
    print_headings(&[]);
    stock.time("Stock", &variations, &[])?;
    idle.time("Stock", &[("Idle at the prompt", 100, &[])], &[])?;
    Subject { netlist: Some(&rewired), ..stock }.time("One 2102 rewired", &WATCHING[..1], &[])?;
    time_whole_runs(&stock, &idle)
}
