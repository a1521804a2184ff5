//! `nibbler faults`: every single fault against the tests that an owner can run.

pub(super) mod job;
mod table;

use super::{
    Verdict,
    board::{BoardArgs, announce},
};
use crate::{
    Source,
    fault::{Campaign, Shard, campaign::Scorecard, single_faults},
    files::{OutputFile, is_standard_output, refuse_overwriting, write_whole},
};
use anyhow::Result;
use job::{JobArgs, with_bar};
use serde::Serialize;
use std::{path::PathBuf, time::Instant};

#[derive(clap::Args)]
#[command(after_help = "With --fault, only the faults given are tried, one at a time.")]
pub(crate) struct Args {
    /// Print the results as JSON, which --merge reads
    #[arg(long)]
    json: bool,

    /// Save the same JSON to a file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Also list each fault with the tests that detect it
    #[arg(long)]
    each: bool,

    /// List the faults, and run nothing
    #[arg(long, conflicts_with_all = ["output", "each"])]
    list: bool,

    /// Do only the Kth of N equal shares of the faults
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,

    /// Report on the saved results of all N shards, and run nothing
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["shard", "list", "only", "faults"])]
    merge: Vec<PathBuf>,

    #[command(flatten)]
    job: JobArgs,

    #[command(flatten)]
    board: BoardArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    campaign: &'a Campaign,
    coverage: Scorecard<'a>,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    if let Some(output) = &args.output {
        let mut inputs = args.board.input_files();
        inputs.extend(args.merge.iter().map(PathBuf::as_path));
        refuse_overwriting(output, &inputs)?;
        OutputFile::check(output)?;
    }
    let campaign = if args.merge.is_empty() {
        args.job.start_threads()?;
        let board = args.board.load()?;
        let all = match board.sound().map(|_| &board.faults[..])? {
            [] => single_faults(&board.netlist),
            given => given.to_vec(),
        };
        let faults = args.job.select(all, |fault| fault.spec(&board.netlist))?;
        let shard = args.shard.unwrap_or(Shard::WHOLE);
        let specs: Vec<_> = shard.select(&faults).map(|fault| fault.spec(&board.netlist)).collect();
        if args.list {
            return list(&specs, args.json);
        }
        announce(&board);
        let started = Instant::now();
        let campaign = with_bar("Trying faults", specs.len(), |tick| {
            Campaign::run(&board, &faults, shard, tick)
        })?;
        if campaign.tests.is_empty() {
            note!(
                "error: with no fault added, this board passes no test: it gives no prompt, and \
                 flashes no LED\nhelp: `nibbler check` looks for the cause; --tx and --rx name the \
                 serial lines; `nibbler diagnose` needs neither"
            );
            return Ok(Verdict::Failed);
        }
        note!("{} faults in {:.1} s", specs.len(), started.elapsed().as_secs_f64());
        campaign
    } else {
        Campaign::merge(&args.merge.iter().map(Source::read).collect::<Result<Vec<_>, _>>()?)?
    };
    let report = Report { campaign: &campaign, coverage: campaign.coverage() };
    let json = serde_json::to_string_pretty(&report)? + "\n";
    let saved = args.output.as_deref().filter(|path| !is_standard_output(path));
    let outcome = saved.map_or(Ok(()), |output| write_whole(output, &json));
    if args.json || saved != args.output.as_deref() {
        say!("{}", json.trim_end())?;
    } else {
        table::print(&campaign, &report.coverage, args.each)?;
    }
    outcome?;
    Ok(Verdict::Good)
}

fn list(specs: &[String], json: bool) -> Result<Verdict> {
    if json {
        say!("{:#}", serde_json::json!({ "faults": specs }))?;
    } else {
        specs.iter().try_for_each(|spec| say!("{spec}"))?;
    }
    Ok(Verdict::Good)
}
