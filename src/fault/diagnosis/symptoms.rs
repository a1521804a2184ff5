//! How the owner's tests would go, judged from a board's workout.
//!
//! These are rules of thumb, with assumed doubts. They steer the search, and prove nothing.

use super::{
    Answer, Hypothesis, Query, Workshop,
    prognosis::{Expected, Prognosis},
    readout::NO_IDEA,
    workout::{Complaint, Performance},
};
use crate::{
    console::Led,
    fault::{Greeting, RamResult, TestKind, programs::BLOCK_BYTES},
    netlist::ComponentId,
};

pub(super) fn forecast(
    workshop: &Workshop,
    case: Hypothesis,
    performance: &Performance,
    test: Query,
) -> Prognosis {
    let sound = |doubt| Prognosis::among(test, &[passing(test)], doubt);
    let failing = |doubt| Prognosis::among(test, failures(test), doubt);
    let is_passed = match test {
        Query::Led => workshop.exam.has(TestKind::Led),
        Query::Terminal => workshop.exam.has(TestKind::Prompt),
        _ => true,
    };
    match (case, test) {
        // Whatever this firmware does there, we have not learnt what it means.
        _ if !is_passed => sound(NO_IDEA),
        (Hypothesis::Sound, _) => sound(0),
        (Hypothesis::Slow(chip), Query::SlowClock)
            if !workshop.netlist().component(chip).is_processor() =>
        {
            sound(15)
        }
        (_, Query::SlowClock) => failing(1),
        // What a slow RAM reads is invalid, and not just wrong, so the test seldom gets to say where.
        (Hypothesis::Slow(_), Query::Ram | Query::CrossedRam)
            if performance.complaints.iter().any(Option::is_some) =>
        {
            failing(40)
        }
        (Hypothesis::Unknown, _) => failing(50),
        (Hypothesis::Fault(_), _) => of_performance(workshop, performance, test),
        (Hypothesis::BadWord(chip), _) => of_bad_word(workshop, chip, test),
        (Hypothesis::ShortFrom(_) | Hypothesis::Miswired(_) | Hypothesis::Slow(_), _) => {
            let doubt = if matches!(case, Hypothesis::ShortFrom(_)) { 50 } else { 20 };
            of_performance(workshop, performance, test).doubted(doubt)
        }
    }
}

fn passing(test: Query) -> Answer {
    match test {
        Query::Led => Answer::Led(Led::Flashing),
        Query::Terminal => Answer::Terminal(Greeting::Prompt),
        Query::Ram | Query::CrossedRam => Answer::Ram(RamResult::Good),
        _ => Answer::Good(true),
    }
}

fn failures(test: Query) -> &'static [Answer] {
    match test {
        Query::Led => &[Answer::Led(Led::Steady), Answer::Led(Led::Dark)],
        Query::Terminal => {
            &[Answer::Terminal(Greeting::Silent), Answer::Terminal(Greeting::Rubbish)]
        }
        Query::Ram | Query::CrossedRam => &[Answer::Ram(RamResult::Failed)],
        _ => &[Answer::Good(false)],
    }
}

/// With the banks crossed, each of the first two blocks' chips answer for the other.
fn place_of(block: usize, test: Query) -> usize {
    if test == Query::CrossedRam && block < 2 { 1 - block } else { block }
}

fn of_performance(workshop: &Workshop, it: &Performance, test: Query) -> Prognosis {
    let blocks = &workshop.atlas.blocks;
    let sound = |doubt| Prognosis::among(test, &[passing(test)], doubt);
    let failing = |doubt| Prognosis::among(test, failures(test), doubt);
    let complaints = it.complaints.iter().enumerate();
    let complaints = complaints.filter_map(|(block, it)| Some((place_of(block, test), (*it)?)));
    let at_home = complaints.clone().find(|&(block, _)| blocks[block].is_home);
    let homeless = at_home.is_some();
    // Firmware often survives two addresses that share a cell, and seldom a bit that fails everywhere.
    let loses_a_bit = at_home.is_some_and(|(_, complaint)| complaint.erratic);
    let crashes = it.has_crashed();
    match (test, it.led_rests) {
        _ if it.stopped && test != Query::Led && test != Query::Terminal => failing(0),
        (Query::Led, Some(lit)) => {
            Prognosis::among(test, &[Answer::Led(if lit { Led::Steady } else { Led::Dark })], 2)
        }
        (Query::Terminal, _) if it.stopped => failing(0),
        (Query::Terminal, _) if it.mute => failing(3),
        (Query::Led, _) if it.mute || it.misses_space => failing(10),
        (Query::Led | Query::Terminal, _) if it.strays => failing(12),
        (Query::Led | Query::Terminal, _) if crashes => {
            failing(if it.strays_later { 30 } else { 75 })
        }
        (Query::Led | Query::Terminal, _) if loses_a_bit => failing(12),
        (Query::Led | Query::Terminal, _) => sound(if homeless || it.deaf { 40 } else { 1 }),
        _ if crashes || it.mute || it.deaf || it.never_asks => failing(4),
        (Query::Basic, _) if homeless => failing(70),
        (Query::Basic, _) => sound(3),
        _ => match complaints.min_by_key(|&(block, _)| block) {
            None => sound(2),
            Some((block, complaint)) => {
                let address = blocks[block].start + complaint.address % BLOCK_BYTES;
                let complaint = Complaint { address, ..complaint };
                Prognosis { expected: Expected::Complaint { complaint, crash: homeless }, doubt: 4 }
            }
        },
    }
}

fn of_bad_word(workshop: &Workshop, chip: ComponentId, test: Query) -> Prognosis {
    let blocks = &workshop.atlas.blocks;
    let sound = |doubt| Prognosis::among(test, &[passing(test)], doubt);
    let failing = |doubt| Prognosis::among(test, failures(test), doubt);
    let Some(index) = blocks.iter().position(|block| block.chips.contains(&chip)) else {
        return if test.is_symptom() { sound(70) } else { failing(45) };
    };
    let (chips, place) = (&blocks[index].chips, &blocks[place_of(index, test)]);
    match test {
        Query::Ram | Query::CrossedRam if place.is_home => failing(50),
        // The test tries few cells, so it finds the bad one only if it is why we are here.
        Query::CrossedRam => sound(10),
        Query::Ram => {
            let width = (8 / chips.len()).max(1);
            let lowest = chips.iter().position(|&it| it == chip).unwrap_or(0) * width % 8;
            let bits = (u8::MAX >> (8 - width)) << lowest;
            let complaint = Complaint { address: place.start, bits, erratic: true };
            Prognosis { expected: Expected::Complaint { complaint, crash: false }, doubt: 10 }
        }
        Query::Basic if place.is_home => sound(NO_IDEA),
        _ => sound(if place.is_home { 25 } else { 2 }),
    }
}
