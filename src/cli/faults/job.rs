//! What `faults` and `diagnose` share: which faults to try, and trying them on every core.

use crate::{InputError, files::did_you_mean};
use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use wildmatch::WildMatch;

#[derive(clap::Args)]
pub(crate) struct JobArgs {
    /// Consider only the faults that match, as `faults --list` names them: 'open:B2-*' (repeatable)
    #[arg(long, value_name = "GLOB")]
    only: Vec<String>,

    /// How many threads to use [default: one for each core]
    #[arg(short, long, visible_alias = "threads", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl JobArgs {
    /// Comes before any work that is shared among the cores.
    pub(crate) fn start_threads(&self) -> Result<()> {
        let threads = self.jobs.map_or(0, usize::from);
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?)
    }

    /// Those of `all` that `--only` keeps.
    pub(crate) fn select<T>(&self, all: Vec<T>, spec: impl Fn(&T) -> String) -> Result<Vec<T>> {
        if self.only.is_empty() {
            return Ok(all);
        }
        let kept = matching("--only", &self.only, &all.iter().map(spec).collect::<Vec<_>>())?;
        Ok(all.into_iter().zip(kept).filter_map(|(item, kept)| kept.then_some(item)).collect())
    }
}

/// Runs `work`, with a bar on a terminal that it moves on `steps` times.
pub(crate) fn with_bar<T>(
    title: &'static str,
    steps: usize,
    work: impl FnOnce(&(dyn Fn() + Sync)) -> Result<T, InputError>,
) -> Result<T> {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left")?;
    let bar = ProgressBar::new(steps as u64).with_style(style).with_message(title);
    let result = work(&|| bar.inc(1));
    bar.finish_and_clear();
    Ok(result?)
}

/// Which of `specs` match any of an option's globs. Each glob must match one.
pub(crate) fn matching(option: &str, globs: &[String], specs: &[String]) -> Result<Vec<bool>> {
    let mut matched = vec![false; specs.len()];
    for text in globs {
        let glob = WildMatch::new_case_insensitive(text.trim());
        if !specs.iter().any(|spec| glob.matches(spec)) {
            let error = InputError::new(format!("{option} {text}: no fault matches"));
            bail!(error.with_help(did_you_mean(text, specs)));
        }
        matched.iter_mut().zip(specs).for_each(|(matched, spec)| *matched |= glob.matches(spec));
    }
    Ok(matched)
}

/// Words in lines of up to 100 columns, each after `indent`.
pub(crate) fn wrapped<'a>(indent: &str, words: impl IntoIterator<Item = &'a str>) -> String {
    const WIDTH: usize = 100;
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}

pub(crate) fn percent(part: usize, whole: usize) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}
