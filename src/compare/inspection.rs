//! One pass over a capture, with every check that its channels allow.

use super::{
    Comparison, Coverage, NetCoverage, Verdict,
    bits::{Bits, places},
    board::{Gate, Logic, Memory, Model, Survey},
    evidence::{self, Evidence},
    follow::{CRYSTAL_ERROR, Follower, LOOK_AHEAD, LOOK_BACK, Progress, Step, Trail, View},
    frames::{Frame, Framer},
    mismatch::Mismatch,
    outcome::{name, names},
    sampling::{self, Beginning},
    timeline::{Tempo, Timeline},
    watch::{Census, GateWatch},
};
use crate::{
    InputError,
    board::Board,
    files::count,
    models::{Frequency, Time},
    wave::capture::{Capture, Change},
};
use std::ops::ControlFlow;

/// DLY's longest, in microcycles, with the crystal's error.
const LONGEST_DELAY: u64 = 134_300;
/// Fewer bus cycles than this say too little of a board.
const LEAST_CYCLES: u64 = 8;
/// So many edges on the bus's driven lines are no drift.
const BUSY_EDGES: u64 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// Bus cycles alone, as far as the first difference.
    Glance,
    /// Gates too.
    FirstDifference,
    Whole,
}

struct Inspection<'a> {
    capture: &'a Capture,
    board: &'a Board,
    survey: Survey,
    model: Model,
    logic: Option<Logic>,
    tempo: Tempo,
    /// Nothing before this is compared.
    start: Time,
    channels: u32,
    timeline: Timeline,
    census: Census,
    gates: GateWatch,
    framer: Option<Framer>,
    follower: Follower,
    /// What single cycles have shown to be right, where the program was not followed.
    checked: Bits,
    /// The latest such cycle before the first difference.
    lone: Option<Trail>,
    evidence: Evidence<'a>,
}

fn gates(logic: &Option<Logic>) -> &[Gate] {
    logic.as_ref().map_or(&[], |logic| &logic.gates)
}

pub(super) fn inspect(
    capture: &Capture,
    board: &Board,
    depth: Depth,
) -> Result<Comparison, InputError> {
    let mut inspection = Inspection::new(capture, board, depth)?;
    let mut is_cut_short = false;
    let ending = capture.read_batches(&mut |batch| {
        inspection.take(batch);
        is_cut_short = depth != Depth::Whole && inspection.has_difference();
        if is_cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    if !is_cut_short {
        inspection.close(ending.at);
    }
    let mut comparison = inspection.conclude(ending.at);
    comparison.notes.extend(ending.warning);
    Ok(comparison)
}

impl<'a> Inspection<'a> {
    fn new(capture: &'a Capture, board: &'a Board, depth: Depth) -> Result<Self, InputError> {
        if let Some(fault) =
            board.faults.iter().find(|it| it.from > Time::ZERO || it.until.is_some())
        {
            let spec = fault.spec(&board.netlist);
            return Err(InputError::new(format!(
                "fault `{spec}` has a time, but a capture has no power-up to count it from"
            )));
        }
        let (nets, moving) = (capture.nets(), sampling::moving(capture));
        let survey = Survey::of(board, nets, moving)?;
        let model = Model::new(board, nets, &survey, moving)?;
        let tempo = Tempo {
            tick: survey.tick,
            sample: sampling::period(capture, &survey, &model, moving)?,
        };
        let logic =
            (depth != Depth::Glance).then(|| Logic::of(board, nets, &survey)).transpose()?;
        let beginning = Beginning::of(capture, &survey, &model, board.netlist.reset_ends());
        let start = beginning.start;
        let before = capture.opening().iter().take_while(|change| change.at <= start);
        let first = (start, before.last().map_or(0, |change| change.high));
        let channels = u32::MAX.checked_shr(32 - nets.len() as u32).unwrap_or(0) & !survey.clocks;
        let levels = Bits::new(first.1, channels);
        let noisy = sampling::noisy(capture, tempo.microcycles(1));
        let mut follower = Follower::new(&model, &survey, tempo, beginning, noisy);
        follower.resets.note(start, model.roles.reset.is_some_and(|reset| reset.is_active(levels)));
        Ok(Self {
            capture,
            board,
            tempo,
            start,
            channels,
            timeline: Timeline::new(start, levels),
            census: Census::new(channels, &survey, tempo, first),
            gates: GateWatch::new(gates(&logic), &survey, model.data, tempo.sample, first),
            framer: Framer::new(&model, tempo, start),
            follower,
            checked: Bits::UNKNOWN,
            lone: None,
            evidence: Evidence::new(&board.netlist, nets, tempo.microcycles(2)),
            survey,
            model,
            logic,
        })
    }

    fn has_difference(&self) -> bool {
        self.evidence.first.is_some() || self.follower.has_missed()
    }

    fn take(&mut self, batch: &[Change]) {
        for &Change { at, high } in batch.iter().filter(|change| change.at > self.start) {
            let moved = self.census.high ^ high;
            self.census.change(at, high);
            if moved & self.channels == 0 {
                continue;
            }
            let levels = Bits::new(high, self.channels);
            self.timeline.push(at, levels);
            self.gates.change(gates(&self.logic), at, high);
            if let Some(reset) =
                self.model.roles.reset.filter(|reset| moved >> reset.channel & 1 != 0)
            {
                self.follower.resets.note(at, reset.is_active(levels));
            }
        }
        let end = batch.last().map_or(Time::ZERO, |change| change.at);
        self.gates.catch_up(gates(&self.logic), end, self.tempo.microcycles(LOOK_AHEAD / 2));
        let horizon = end - self.tempo.microcycles(LOOK_AHEAD);
        self.advance(horizon, end);
        self.timeline.forget_before(horizon - self.tempo.microcycles(LOOK_BACK));
    }

    fn close(&mut self, end: Time) {
        self.gates.catch_up(gates(&self.logic), end, Time::ZERO);
        self.advance(end - self.tempo.microcycles(3), end);
        let busy = |channel: usize| self.census.edges[channel];
        let busiest = places(self.model.bus & self.survey.driven & !self.survey.weak)
            .max_by_key(|&it| busy(it));
        let busiest = busiest.filter(|&channel| busy(channel) >= BUSY_EDGES);
        let marker = self.model.roles.cycle_marker();
        match (busiest, marker, self.framer.as_ref().and_then(Framer::last)) {
            (Some(channel), ..) if !self.survey.runs() => {
                self.evidence.timing(
                    self.start,
                    channel,
                    "moves, but this board makes no bus cycles",
                );
            }
            (Some(channel), Some(marker), _) if busy(marker.channel) == 0 => {
                let other = name(&self.board.netlist, self.capture.nets()[channel]);
                let what = format!("never moves, though {other} shows that the CPU is running");
                // Another check may know when it should first have moved.
                let is_first = self.evidence.first.is_none();
                let at = self.census.first_edges[channel].filter(|_| is_first).unwrap_or(end);
                self.evidence.still(at, marker.channel, self.census.high, &what);
            }
            (_, Some(marker), Some(last)) if end - last > self.tempo.microcycles(LONGEST_DELAY) => {
                let roles = &self.model.roles;
                let is_reset = roles.reset.is_some_and(|reset| busy(reset.channel) > 0);
                if !(roles.may_pause || roles.may_stretch || is_reset) {
                    self.evidence.timing(
                        last,
                        marker.channel,
                        "stops for longer than any instruction takes",
                    );
                }
            }
            _ => {}
        }
    }

    /// Checks the bus up to `horizon`, in a capture that is known up to `end`.
    fn advance(&mut self, horizon: Time, end: Time) {
        self.census.check_clocks(u32::MAX, end);
        if let Some((channel, at)) = self.census.stopped.take() {
            self.census.clocks &= !(1 << channel);
            self.evidence.still(at, channel, self.census.high, "stops, though it is a clock");
        }
        for failure in std::mem::take(&mut self.gates.failures) {
            self.logic.iter_mut().for_each(|logic| self.evidence.failure(&failure, logic));
        }
        self.follower.scene.moment = self.evidence.first.as_ref().map(|first| first.at);
        if !self.survey.runs() || self.model.bus == 0 {
            return;
        }
        while let Some(found) =
            self.framer.as_mut().and_then(|it| it.next(&self.timeline, horizon, end))
        {
            match found {
                Ok(frame) if !self.follower.resets.cut_short(frame.times[0]) => {
                    self.meet(&frame, end)
                }
                Err(breach) if !self.follower.resets.cut_short(breach.at) => {
                    self.evidence.timing(breach.at, breach.channel, &breach.what);
                    self.follower.scene.moment = self.evidence.first.as_ref().map(|first| first.at);
                }
                _ => {}
            }
        }
        let view = View { model: &mut self.model, timeline: &self.timeline, end };
        match self.framer {
            Some(_) => self.follower.wait_until(horizon, view),
            None => self.follower.sweep(horizon, view),
        }
        self.report_miss();
    }

    fn meet(&mut self, frame: &Frame, end: Time) {
        let at = frame.times[0];
        if let Some(reset) = self.model.roles.reset.filter(|_| self.follower.resets.hold_at(at)) {
            return self.evidence.timing(
                at,
                reset.channel,
                "holds the CPU in reset, yet it makes a bus cycle",
            );
        }
        let is_explained = self
            .follower
            .meet(frame, View { model: &mut self.model, timeline: &self.timeline, end });
        let moment = self.follower.scene.moment;
        let is_before_moment =
            moment.is_some_and(|it| at <= it && it < at + self.tempo.microcycles(30));
        if is_explained && !is_before_moment || !self.evidence.is_curious() {
            return;
        }
        // One cycle by itself can still show a ROM's byte, or a decoder's output, to be wrong.
        let reading =
            self.model.read(Bits::UNKNOWN, Bits::UNKNOWN, &Memory::default(), &frame.seen);
        let mut trail = Trail::default();
        trail.push(Step { at, lines: reading.lines, data: reading.data }, Some(frame.number));
        self.lone = if is_before_moment || self.lone.is_none() && moment.is_none() {
            Some(trail)
        } else {
            self.lone
        };
        self.report_miss();
        match Mismatch::judge(reading, frame, &self.timeline, self.tempo) {
            Ok(reading) => self.checked |= reading.checked(&frame.seen),
            Err(mismatch) => {
                self.evidence.mismatch(
                    &mismatch,
                    trail,
                    &mut self.model,
                    &self.survey,
                    self.logic.as_mut(),
                );
            }
        }
    }

    /// The program's own account of a cycle is fuller, so it goes in first.
    fn report_miss(&mut self) {
        if let Some(miss) = self.follower.take_miss() {
            self.evidence.miss(&miss, &mut self.model, &self.survey, self.logic.as_mut());
        }
    }

    fn conclude(mut self, end: Time) -> Comparison {
        let progress = self.follower.finish();
        self.report_miss();
        let mut difference = self.evidence.first.take();
        let is_near = |trail: &Trail| match (&difference, trail.last()) {
            (Some(it), Some(last)) => {
                last.at <= it.at && it.at < last.at + self.tempo.microcycles(30)
            }
            _ => true,
        };
        let trail = self
            .evidence
            .trail
            .or(self.follower.scene.trail.filter(is_near))
            .or(self.lone.filter(is_near));
        if let (Some(difference), Some(trail)) = (&mut difference, &trail) {
            difference.cycle = evidence::cycle(trail, &mut self.model);
        }
        let coverage = self.coverage(&progress, end);
        let doubt = difference.is_none().then(|| self.doubt(&progress, &coverage)).flatten();
        let verdict = match (&difference, &doubt) {
            (Some(_), _) => Verdict::Differs,
            (_, Some(_)) => Verdict::Inconclusive,
            _ => Verdict::Agrees,
        };
        let notes = self.notes(&progress, verdict);
        let findings = self.evidence.findings(&self.census, gates(&self.logic));
        Comparison {
            verdict,
            difference,
            doubt,
            coverage,
            notes,
            findings,
            trail,
            is_by_cycle: self.evidence.trail.is_some(),
        }
    }

    fn coverage(&self, progress: &Progress, end: Time) -> Coverage {
        let cycles_seen = self.framer.as_ref().map(|framer| framer.count);
        let pulsed = self.model.roles.strobes() & if cycles_seen > Some(0) { !0 } else { 0 };
        let reset = self.model.roles.reset.filter(|_| progress.is_from_reset).map(|it| it.channel);
        let moved = places(pulsed | self.census.clocks)
            .chain(reset)
            .filter(|&it| self.census.edges[it] > 0);
        let timed = moved.fold(0, |all, channel| all | 1 << channel);
        let checked = progress.tally.checked
            | self.checked
            | self.gates.checked
            | Bits { zeros: timed, ones: timed };
        let net = |(channel, &net)| NetCoverage {
            net,
            edges: self.census.edges[channel],
            checked_low: checked.zeros >> channel & 1 != 0,
            checked_high: checked.ones >> channel & 1 != 0,
        };
        Coverage {
            duration: end,
            sample: self.tempo.sample,
            cycles_seen,
            cycles_followed: progress.tally.sighted,
            instructions: progress.tally.instructions,
            from_reset: progress.is_from_reset,
            clock: progress.tally.microcycle.map(clock_of),
            nets: self.capture.nets().iter().enumerate().map(net).collect(),
        }
    }

    fn doubt(&self, progress: &Progress, coverage: &Coverage) -> Option<String> {
        let name = |channel: usize| name(&self.board.netlist, self.capture.nets()[channel]);
        let (roles, levels) = (&self.model.roles, self.timeline.latest());
        let both_ways = |bits: Bits| bits.zeros & bits.ones & !roles.strobes() != 0;

        let held =
            roles.reset.filter(|it| it.is_active(levels) && self.census.edges[it.channel] <= 1);
        Some(if let Some(at) = progress.strayed {
            format!(
                "from {:.6} s the CPU does what no place in the ROM accounts for. The board may be \
                 broken, have another ROM, or be running code in RAM; a capture from reset would tell",
                self.capture.seconds(at)
            )
        } else if coverage.cycles_followed >= LEAST_CYCLES {
            return None;
        } else if let Some(reset) = held {
            format!("{} holds the CPU in reset throughout", name(reset.channel))
        } else if places(self.channels).all(|channel| self.census.edges[channel] == 0) {
            "nothing moves in it, apart from any clock".to_owned()
        } else if let (Some(marker), Some(seen @ ..LEAST_CYCLES)) =
            (roles.cycle_marker(), coverage.cycles_seen)
        {
            format!(
                "{} shows {}, which is too little to go by",
                name(marker.channel),
                count(seen as usize, "bus cycle")
            )
        } else if both_ways(self.gates.checked) || both_ways(self.checked) {
            return None;
        } else {
            "its nets say too little of each other, or of the program; add NADS or NRDS, and data or address lines".to_owned()
        })
    }

    fn notes(&self, progress: &Progress, verdict: Verdict) -> Vec<String> {
        let mut notes = Vec::new();
        if self.start > Time::ms(1) {
            let from = self.capture.seconds(self.start);
            notes.push(format!(
                "it opens with every channel low, as if switched off, so it is compared from {from:.3} s"
            ));
        }
        if progress.is_reset_presumed && self.model.roles.reset.is_none() {
            notes.push(
                "no channel shows the reset; the first bus cycle is taken to follow one".to_owned(),
            );
        }
        if progress.gave_up && verdict != Verdict::Differs {
            notes
                .push("its nets fit too many places in the program to follow all of it".to_owned());
        }
        let still = places(self.model.bus).filter(|&it| self.census.edges[it] == 0);
        let still: Vec<_> = still.map(|channel| self.capture.nets()[channel]).collect();
        if verdict == Verdict::Agrees && !progress.is_from_reset && !still.is_empty() {
            notes.push(format!(
                "{} never moved. A CPU with such a line stuck can fall into a loop of real code, \
                 so only a capture from reset would clear it",
                names(&self.board.netlist, &still)
            ));
        }
        // The two bytes of an instruction are four microcycles apart, and only HALT's are closer.
        let gap = self.framer.as_ref().filter(|it| it.count > 32).and_then(|it| it.shortest_gap);
        let slack = self.tempo.sample
            + Time::from_secs_f64(self.tempo.microcycles(4).as_secs_f64() * CRYSTAL_ERROR);
        let is_usual = |gap: Time| {
            (3..=5).any(|count| {
                let usual = self.tempo.microcycles(count);
                usual - slack <= gap && gap <= usual + slack
            })
        };
        if let Some(gap) = gap.filter(|&it| {
            !is_usual(it) && verdict != Verdict::Agrees && !self.model.roles.may_stretch
        }) {
            let megahertz = f64::from(clock_of((gap + self.tempo.sample / 2) / 4).as_hz()) / 1e6;
            notes.push(format!("its bus cycles suggest a clock of about {megahertz:.1} MHz; if that is right, give --clock"));
        }
        notes
    }
}

fn clock_of(microcycle: Time) -> Frequency {
    Frequency::hz((4e-3 / microcycle.as_secs_f64()).round().min(1e6) as u32 * 1000)
}
