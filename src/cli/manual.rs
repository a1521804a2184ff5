//! `nibbler manual`: the manual's figures beside the measured ones.

use super::{Verdict, board::BoardArgs, reports::nanoseconds, table::table};
use crate::{
    files::refuse_overwriting,
    models::Time,
    wave::manual::{Claim, Figure, Outcome, Reading, reproduce},
};
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::{fs, path::PathBuf};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Write each trace into this folder as a VCD, a GTKWave view and an SVG picture
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    board: BoardArgs,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let board = args.board.load()?;
    let findings = reproduce(&board.power_up()?, &board.bench()?)?;
    board.announce_rom();
    if let Some(folder) = &args.out {
        let (files, inputs) = (findings.files(folder), args.board.input_files());
        files.iter().try_for_each(|file| refuse_overwriting(file, &inputs))?;
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        findings.save(folder, &board.netlist)?;
        note!("wrote {} traces to {}", files.len() / 3, folder.display());
    }
    let (figures, is_national) = (&findings.figures, board.rom().is_national());
    let count = |outcome| figures.iter().filter(|it| it.outcome(is_national) == outcome).count();
    let passed = count(Outcome::Fail) == 0;
    if args.json {
        let figures: Value = figures.iter().map(|figure| to_json(figure, is_national)).collect();
        say!("{:#}", json!({ "passed": passed, "national_rom": is_national, "figures": figures }))?;
    } else {
        let rows = figures.iter().map(|figure| to_row(figure, is_national));
        say!("{}\n", table(["Figure", "Manual", "Measured", "Tolerance", "Verdict"], 1..4, rows))?;
        if let skipped @ 1.. = count(Outcome::NotComparable) {
            say!(
                "{skipped} figures describe National's NIBL; give it with --rom to compare them."
            )?;
        }
        let verdict = if passed { "PASS" } else { "FAIL" };
        say!("{verdict}: {} agree and {} do not", count(Outcome::Pass), count(Outcome::Fail))?;
    }
    Ok(Verdict::from_passed(passed))
}

fn to_row(figure: &Figure, is_national: bool) -> [String; 5] {
    let (claim, tolerance) = match figure.claim {
        Claim::Time { value, tolerance } => (value.to_string(), format!("+/- {tolerance}")),
        Claim::AtLeast(least) => (least.to_string(), "or more".to_owned()),
        Claim::Rate { hz, tolerance } => (format!("{hz} Hz"), format!("+/- {tolerance} Hz")),
        Claim::Words(words) => (words.to_owned(), "-".to_owned()),
        Claim::Nothing => ("-".to_owned(), "-".to_owned()),
    };
    let reading = match &figure.reading {
        Ok(Reading::Time(time)) if *time >= Time::secs(1) => format!("{time:.1}"),
        Ok(Reading::Time(time)) if *time >= Time::ms(1) => format!("{time:.3}"),
        Ok(Reading::Time(time)) => time.to_string(),
        Ok(Reading::Rate(hz)) => format!("{hz:.2} Hz"),
        Ok(Reading::Words(words)) | Err(words) => words.clone(),
    };
    let verdict = match figure.outcome(is_national) {
        Outcome::Pass => "pass",
        Outcome::Fail => "FAIL",
        Outcome::NotComparable => "not comparable",
        Outcome::NoFigure => "no figure to compare",
    };
    [figure.title.to_owned(), claim, reading, tolerance, verdict.to_owned()]
}

fn to_json(figure: &Figure, is_national: bool) -> Value {
    let manual = match figure.claim {
        Claim::Time { value, tolerance } => {
            json!({ "ns": nanoseconds(value), "tolerance_ns": nanoseconds(tolerance) })
        }
        Claim::AtLeast(least) => json!({ "at_least_ns": nanoseconds(least) }),
        Claim::Rate { hz, tolerance } => json!({ "hz": hz, "tolerance_hz": tolerance }),
        Claim::Words(words) => json!({ "text": words }),
        Claim::Nothing => Value::Null,
    };
    let measured = match &figure.reading {
        Ok(Reading::Time(time)) => json!({ "ns": nanoseconds(*time) }),
        Ok(Reading::Rate(hz)) => json!({ "hz": hz }),
        Ok(Reading::Words(words)) => json!({ "text": words }),
        Err(mishap) => json!({ "error": mishap }),
    };
    json!({
        "id": figure.id,
        "title": figure.title,
        "depends_on_rom": figure.depends_on_rom,
        "manual": manual,
        "measured": measured,
        "verdict": figure.outcome(is_national),
    })
}
