//! `nibbler run`: the board with a teletype on standard input and output.

use super::{Verdict, board::BoardArgs, interrupt::Interrupt, record::RecordArgs, reports};
use crate::{bench::Pause, models::Time};
use anyhow::Result;
use std::io::{self, Read, Write};

const SLICE: Time = Time::ms(500);
const FIRST_PROMPT: Time = Time::secs(10);

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Stop at this simulated time: 130ms, 20s
    #[arg(long = "for", value_name = "TIME")]
    until: Option<Time>,

    #[command(flatten)]
    board: BoardArgs,

    #[command(flatten)]
    record: RecordArgs,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let board = args.board.load()?;
    let mut bench = board.bench()?;
    let mut keys = Vec::new();
    io::stdin().read_to_end(&mut keys)?;
    bench.type_keys(&keys);
    let mut recording = args.record.attach(bench.sim_mut(), &args.board.input_files())?;
    let interrupt = Interrupt::catch()?;
    board.announce_rom();
    let verdict = loop {
        let deadline = (bench.sim().now() + SLICE).min(args.until.unwrap_or(Time::MAX));
        let pause = bench.run_until(deadline, &mut recording);
        io::stdout().write_all(&bench.take_paper())?;
        io::stdout().flush()?;
        let now = bench.sim().now();
        if let Err(error) = bench.sim().check_settled() {
            note!("error: {error}");
            break Verdict::Failed;
        }
        let done = args.until.map_or(pause == Pause::WantsKey, |until| now >= until);
        if done || pause == Pause::Stopped || interrupt.is_requested() {
            break Verdict::Good;
        }
        if args.until.is_none() && now > FIRST_PROMPT && bench.last_printed().is_none() {
            note!("error: the board has printed nothing in {FIRST_PROMPT}");
            break Verdict::Failed;
        }
    };
    if let Some(baud) = bench.better_baud() {
        note!("warning: the board is not sending at {} baud; try --baud {baud}", board.baud);
    }
    recording.finish(bench.sim())?;
    reports::summarise(bench.sim());
    Ok(verdict)
}
