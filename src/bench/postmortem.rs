//! Looks into a board that has gone quiet, always on a copy.

use super::Bench;
use crate::{
    models::{Time, ins8060::pin},
    netlist::{NetId, Netlist},
    sim::{Moment, Sim},
};
use std::ops::{ControlFlow, Range};

/// Longer than the longest DLY with the stock clock.
const LONGEST_INSTRUCTION: Time = Time::ms(200);
/// Where NIBL keeps its program, up to the end of the stock RAM.
pub(super) const PROGRAM_SPACE: Range<u16> = 0x1120..0x1800;

/// Why the CPU makes no bus cycles, if it makes none and nothing is planned that could change that.
pub(super) fn why_stopped(bench: &Bench) -> Option<String> {
    let (sim, netlist) = (bench.sim(), bench.sim().netlist());
    let Some(cpu) = netlist.processor() else {
        return Some("the board has no CPU".to_owned());
    };
    let span = LONGEST_INSTRUCTION * bench.slowness();
    if bench.has_plans() || moves(sim, cpu.pin(pin::NADS).leg(), span) {
        return None;
    }
    let name = |number| netlist.pin_name(cpu.pin(number));
    if !moves(sim, cpu.pin(pin::XIN).leg(), Time::ms(1)) {
        return Some(format!("the clock has stopped: XIN ({}) does not move", name(pin::XIN)));
    }
    let holds = [
        (pin::NRST, "NRST", false),
        (pin::CONT, "CONT", false),
        (pin::NHOLD, "NHOLD", false),
        (pin::NENIN, "NENIN", true),
    ];
    let held = holds.iter().find(|hold| sim.level(cpu.pin(hold.0).leg()).reads_high() == hold.2);
    Some(match held {
        Some(&(number, label, high)) => {
            let level = if high { "high" } else { "low" };
            format!("the CPU has stopped: {label} ({}) is {level}", name(number))
        }
        None => format!("the CPU has stopped: NADS ({}) does not pulse", name(pin::NADS)),
    })
}

fn moves(sim: &Sim, net: NetId, span: Time) -> bool {
    let mut copy = sim.clone();
    copy.set_watched(vec![net]);
    let mut edges = 0;
    let mut count = |_, moment: &Moment| {
        edges += moment.edges.len();
        if edges > 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    copy.run_until(sim.now() + span * 3, &mut count).is_break()
}

/// Whether the stored program runs off the end of the stock RAM into empty space.
pub(super) fn is_overfilled(sim: &Sim) -> bool {
    let beyond = sim.peek(PROGRAM_SPACE.end..PROGRAM_SPACE.end + 8);
    if beyond.iter().any(|&byte| byte != Some(0xFF)) {
        return false;
    }
    let mut text: Vec<u8> = sim.peek(PROGRAM_SPACE).into_iter().map_while(|byte| byte).collect();
    let room = text.len();
    text.resize(room + 0x100, 0xFF);
    // A line is its number, high byte first, its length, its text and a Return.
    let mut start = 0;
    while start < room && text[start] < 0x80 {
        let end = start + usize::from(text[start + 2]).max(1);
        if text[end - 1] != b'\r' {
            return end > room;
        }
        start = end;
    }
    false
}

/// Whether a card holds RAM (`writable`) or ROM.
pub(super) fn has_memory_card(netlist: &Netlist, writable: bool) -> bool {
    let on_cards = netlist.components().filter(|found| found.1.card.is_some());
    on_cards.filter_map(|found| found.1.part()?.storage).any(|storage| storage.writable == writable)
}
