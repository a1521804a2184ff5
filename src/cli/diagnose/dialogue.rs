//! Asking one question at a time, of a person or of a simulated board.

use super::{
    answers::Answers,
    findings::{Style, ask, clips, headline},
};
use crate::fault::{Advice, Diagnosis, Patient};
use anyhow::{Result, bail};
use indicatif::ProgressBar;
use std::{
    io::{self, IsTerminal},
    time::Duration,
};

const HELP: &str = "\
Answer the question, or give any reading, such as A5-7=high or nop:A3-39=200kHz. Also:
  skip  ask something else      skip setup  never ask for this setup      list  show the suspects
  undo  take back a reading     clips  where to put a logic analyser      quit  stop here
  no counter, no scope, no pulling  never ask for a frequency, a delay, or a chip to be taken out";

/// Asks until the input ends or the person quits, or the fault is shown, or no more can be learnt.
pub(super) fn converse(diagnosis: &mut Diagnosis, style: &Style) -> Result<()> {
    say!("{HELP}")?;
    let (mut previous, mut answers) = (None, Answers::default());
    loop {
        let next = diagnosis.advice();
        let fits = !diagnosis.suspects().is_empty();
        if next.is_none() && (fits || diagnosis.conclusion().is_some()) {
            break;
        }
        say!("\n{}", if fits { headline(diagnosis) } else { style.summary(diagnosis) })?;
        match &next {
            Some(advice) => say!("{}", ask(advice, previous.as_ref()))?,
            None => say!("Type undo to take the last reading back, or quit.")?,
        }
        if !take_turn(diagnosis, style, next.as_ref(), &mut answers)? {
            break;
        }
        previous = next;
    }
    Ok(say!("\n{}", style.summary(diagnosis))?)
}

/// Shows a spinner on a terminal, since a reading may have many suspects simulated at length.
pub(super) fn weighing<T>(work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner().with_message("Weighing the suspects");
    spinner.enable_steady_tick(Duration::from_millis(120));
    let result = work();
    spinner.finish_and_clear();
    result
}

/// Reads lines until one changes something. Returns false to stop.
fn take_turn(
    diagnosis: &mut Diagnosis,
    style: &Style,
    asked: Option<&Advice>,
    answers: &mut Answers,
) -> Result<bool> {
    loop {
        let Some(line) = answers.next_line()? else { return Ok(false) };
        let remark = match (line.to_lowercase().as_str(), asked) {
            ("quit" | "q" | "exit", _) => return Ok(false),
            ("", _) => continue,
            ("help" | "?", _) => HELP.to_owned(),
            ("list", _) => style.summary(diagnosis),
            ("clips", _) => clips(diagnosis),
            ("undo", _) if diagnosis.undo() => break,
            ("undo", _) => "There is no reading to take back.".to_owned(),
            ("no counter", _) => break diagnosis.equipment.counter = false,
            ("no scope", _) => break diagnosis.equipment.scope = false,
            ("no pulling", _) => break diagnosis.equipment.pulling = false,
            ("skip", Some(advice)) => break diagnosis.skip(advice),
            ("skip setup", Some(advice)) => break diagnosis.skip_setup(advice),
            _ => {
                let taken = weighing(|| match asked.filter(|_| !line.contains('=')) {
                    Some(advice) => diagnosis.answer(advice, &line),
                    None => diagnosis.tell(&line),
                });
                match taken {
                    Ok(()) => break,
                    Err(error) if io::stdin().is_terminal() => error.to_string(),
                    // Every later line of a script would answer the wrong question.
                    Err(error) => bail!(error),
                }
            }
        };
        say!("{remark}")?;
    }
    Ok(true)
}

/// The same dialogue, answered by a simulated board. While that still fails with a fault mended,
/// it starts again, and returns those later searches.
pub(super) fn demonstrate<'a>(
    first: &mut Diagnosis<'a>,
    mut patient: Patient<'a>,
    style: &Style,
    quietly: bool,
) -> Result<Vec<Diagnosis<'a>>> {
    let search = |diagnosis: &mut Diagnosis, patient: &mut Patient| {
        let mut previous = None;
        patient.undergo(diagnosis, |before, advice, answer| {
            if !quietly {
                say!("{}\n{}\n> {answer}\n", headline(before), ask(advice, previous.as_ref()))?;
            }
            previous = Some(advice.clone());
            anyhow::Ok(())
        })?;
        if !quietly {
            say!("{}", style.summary(diagnosis))?;
        }
        anyhow::Ok(())
    };
    search(first, &mut patient)?;
    let mut later = Vec::new();
    while let Some(mended) = patient.mended(later.last().unwrap_or(first)) {
        patient = mended;
        if !patient.is_still_ill()? {
            break;
        }
        if !quietly {
            say!("\nWith that mended the board still fails, so the search starts again.\n")?;
        }
        let mut diagnosis = first.afresh();
        search(&mut diagnosis, &mut patient)?;
        later.push(diagnosis);
    }
    Ok(later)
}
