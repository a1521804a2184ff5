//! Asking one question at a time, of a person or of a simulated board.

use super::{answers::Answers, findings::Style};
use crate::fault::diagnosis::{Diagnosis, HiddenFault, Limits, Question, Reading};
use anyhow::{Result, bail};
use std::io::{self, IsTerminal};

/// A simulated board is asked no more than this.
const MOST_QUESTIONS: usize = 30;
const HELP: &str = "\
Answer the question, or give any reading, such as A5-7=high or nop:A3-39=200kHz. Also:
  skip  ask something else      skip setup  never ask for this setup      list  show the suspects
  undo  take back a reading     no counter  never ask for a frequency     quit  stop here";

/// Asks until the input ends or the person quits, or the fault is found and no more can be learnt.
pub(super) fn converse(
    diagnosis: &mut Diagnosis,
    limits: &mut Limits,
    style: &Style,
) -> Result<()> {
    say!("{HELP}")?;
    let (mut previous, mut answers) = (None, Answers::default());
    loop {
        let next = diagnosis.next_question(limits);
        let fits = !diagnosis.suspects().is_empty();
        if next.is_none() && fits {
            break;
        }
        let in_full = !fits || diagnosis.location().is_some();
        say!("\n{}", if in_full { style.summary(diagnosis) } else { style.headline(diagnosis) })?;
        match next {
            Some(question) => say!("{}", style.ask(question, previous))?,
            None => say!("Type undo to take the last reading back, or quit.")?,
        }
        previous = next;
        if !take_turn(diagnosis, limits, style, next, &mut answers)? {
            break;
        }
    }
    Ok(say!("\n{}", style.summary(diagnosis))?)
}

/// Reads lines until one changes something. Returns false to stop.
fn take_turn(
    diagnosis: &mut Diagnosis,
    limits: &mut Limits,
    style: &Style,
    asked: Option<Question>,
    answers: &mut Answers,
) -> Result<bool> {
    while let Some(line) = answers.next_line()? {
        match (line.to_lowercase().as_str(), asked) {
            ("quit" | "q" | "exit", _) => break,
            ("", _) => continue,
            ("help" | "?", _) => say!("{HELP}")?,
            ("list", _) => say!("{}", style.summary(diagnosis))?,
            ("undo", _) => match diagnosis.undo() {
                Some(_) => return Ok(true),
                None => say!("There is no reading to take back.")?,
            },
            ("no counter", _) => {
                limits.no_counter = true;
                return Ok(true);
            }
            (skip @ ("skip" | "skip setup"), Some(question)) => {
                limits.questions.push(question);
                limits.setups.extend(question.setup().filter(|_| skip != "skip"));
                return Ok(true);
            }
            _ => {
                let reading = match asked.filter(|_| !line.contains('=')) {
                    Some(question) => question.answered(&line, limits.tolerance),
                    None => Reading::parse(&line, style.netlist(), limits.tolerance),
                };
                match reading.and_then(|it| style.workshop.check(it.question).map(|()| it)) {
                    Ok(reading) => {
                        diagnosis.add(reading);
                        return Ok(true);
                    }
                    Err(error) if io::stdin().is_terminal() => say!("{error}")?,
                    // Every later line of a script would answer the wrong question.
                    Err(error) => bail!(error),
                }
            }
        }
    }
    Ok(false)
}

/// The same dialogue, answered by a simulated board.
pub(super) fn demonstrate(
    diagnosis: &mut Diagnosis,
    mut board: HiddenFault,
    limits: &Limits,
    style: &Style,
    quietly: bool,
) -> Result<()> {
    let mut previous = None;
    while diagnosis.location().is_none() && diagnosis.readings().len() < MOST_QUESTIONS {
        let Some(question) = diagnosis.next_question(limits) else { break };
        let reading = board.answer(question, limits.tolerance)?;
        if !quietly {
            let asked = style.ask(question, previous.replace(question));
            say!("{}\n{asked}\n> {}\n", style.headline(diagnosis), reading.answer)?;
        }
        diagnosis.add(reading);
    }
    if !quietly {
        say!("{}", style.summary(diagnosis))?;
    }
    Ok(())
}
