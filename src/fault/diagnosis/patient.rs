//! A simulated board with faults in it, which can only be asked questions.

use super::{
    Advice, Answer, Clue, Diagnosis, Dictionary, Query, Setup, Workshop,
    copper::Copper,
    instruments::{Behaviour, GATE},
    running::UNATTENDED,
    setup::Fixture,
    survey::GLIMPSE,
    workout::PAGE_BYTES,
    workshop::SURVEY_SEED,
};
use crate::{
    InputError,
    board::Board,
    console::{Bench, Led, LedTest},
    fault::{Exam, Greeting, RamResult, TestKind},
    models::Time,
    netlist::{ComponentId, NetId},
    sim::{FaultKind, Sim},
};
use std::collections::HashMap;

/// The instruments are put to a running board at any time in a span of this length.
const DAWDLING: Time = Time::secs(3);

/// A simulated broken board, to try [`Diagnosis`] on. Every answer comes from running it afresh,
/// or for the meter from its wiring.
pub struct Patient<'a> {
    workshop: &'a Workshop,
    pub(super) board: Board,
    copper: Copper,
    /// Gives the counter's errors, and the moment at which a running board is probed.
    dice: oorandom::Rand32,
    led: Option<LedTest>,
    greeted: Option<(Bench, Greeting)>,
    tested: HashMap<Query, Answer>,
    measured: HashMap<Setup, Vec<Behaviour>>,
}

impl<'a> Patient<'a> {
    /// `board` is the dictionary's, with its faults and its RAM's power-up contents.
    pub fn new(dictionary: &'a Dictionary, board: &Board) -> Result<Self, InputError> {
        if board.settings.seed == SURVEY_SEED {
            return Err(InputError::new("the dictionary was made with that seed; choose another"));
        }
        let (workshop, faults) = (&dictionary.workshop, &board.faults);
        let lasting = faults.iter().filter(|it| it.from == Time::ZERO && it.until.is_none());
        let specs: String = faults.iter().map(|fault| fault.spec(workshop.netlist())).collect();
        let (fill, seed) = (board.settings.ram_fill, board.settings.seed);
        Ok(Self {
            copper: Copper::new(workshop.netlist(), &lasting.map(|it| it.kind).collect::<Vec<_>>()),
            dice: oorandom::Rand32::new_inc(seed, crc32fast::hash(specs.as_bytes()).into()),
            board: workshop.board.with_ram(fill, seed).with_faults(faults),
            led: None,
            greeted: None,
            tested: HashMap::new(),
            measured: HashMap::new(),
            workshop,
        })
    }

    /// Answers a question of `diagnosis`, and returns the answer. A count is out by a random
    /// amount, up to the tolerance and what the gate's length adds.
    pub fn answer(
        &mut self,
        diagnosis: &mut Diagnosis,
        advice: &Advice,
    ) -> Result<String, InputError> {
        let clue = self.read(advice.query, diagnosis.equipment.tolerance)?;
        diagnosis.add(&[clue])?;
        Ok(clue.query.spell(clue.answer, self.workshop.netlist()))
    }

    /// Whether any of the owner's tests fails. With firmware that has none, every fault counts.
    pub(crate) fn is_ill(&mut self) -> Result<bool, InputError> {
        let exam = &self.workshop.exam;
        for test in [TestKind::Prompt, TestKind::Led, TestKind::Ram, TestKind::Basic] {
            let passes = match test {
                _ if !exam.has(test) => true,
                TestKind::Prompt => self.greeted()?.1 == Greeting::Prompt,
                TestKind::Led => self.led()?.passed,
                TestKind::Ram => self.test(Query::Ram)? == Answer::Ram(RamResult::Good),
                TestKind::Basic => self.test(Query::Basic)? == Answer::Good(true),
            };
            if !passes {
                return Ok(true);
            }
        }
        Ok(exam.is_empty() && !self.board.faults.is_empty())
    }

    pub(super) fn read(&mut self, query: Query, tolerance: f64) -> Result<Clue, InputError> {
        let (workshop, netlist) = (self.workshop, self.workshop.netlist());
        let answer = match query {
            Query::Led => Answer::Led(self.led()?.led),
            Query::Terminal => Answer::Terminal(self.greeted()?.1),
            Query::Basic | Query::Ram | Query::CrossedRam | Query::SlowClock => self.test(query)?,
            Query::Probe(setup, point) => Answer::Probe(self.behaviour(setup, point)?.indication()),
            Query::Count(setup, point) => {
                let [clock, gate] = [(); 2].map(|()| 2.0 * f64::from(self.dice.rand_float()) - 1.0);
                let seen = self.behaviour(setup, point)?;
                let hertz = (seen.hertz() + gate * seen.gate_error()) * (1.0 + clock * tolerance);
                Answer::Hertz(hertz.round() as u32)
            }
            Query::Continuity(one, other) => Answer::Joined(self.copper.joins(one, other, netlist)),
            Query::Shorts(point) => {
                Answer::Short(self.copper.stranger(point, &workshop.copper, netlist))
            }
            Query::Delay(chip) | Query::BareDelay(chip) => {
                let delay = workshop.loose_chip(chip).and_then(|it| {
                    let lifted = it.outputs().filter(|_| query == Query::BareDelay(chip));
                    let lifted: Vec<_> = lifted.map(|pin| FaultKind::Open(pin).into()).collect();
                    workshop.delay_on(&self.board.with_faults(&lifted), it)
                });
                Answer::Delay(delay.unwrap_or_default())
            }
            Query::Part(part) => Answer::Good(!self.fails_on_its_own(part)),
        };
        Ok(Clue { query, answer, tolerance })
    }

    /// A tester is too slow to notice a slow chip, but a CPU is tried in a working board.
    fn fails_on_its_own(&self, part: ComponentId) -> bool {
        self.board.faults.iter().any(|fault| match fault.kind {
            FaultKind::Dead(chip) | FaultKind::Cell { chip, .. } => chip == part,
            FaultKind::Slow(chip, _) => {
                chip == part && self.board.netlist.component(chip).is_processor()
            }
            _ => false,
        })
    }

    fn led(&mut self) -> Result<LedTest, InputError> {
        let led =
            self.led.map_or_else(|| LedTest::run(&mut self.board.power_up()?, &mut ()), Ok)?;
        Ok(*self.led.insert(led))
    }

    fn greeted(&mut self) -> Result<&mut (Bench, Greeting), InputError> {
        let greeted = match self.greeted.take() {
            Some(greeted) => greeted,
            None => {
                let mut bench = self.board.bench()?;
                let greeting = self.workshop.exam.greet(&mut bench);
                (bench, greeting)
            }
        };
        Ok(self.greeted.insert(greeted))
    }

    fn test(&mut self, query: Query) -> Result<Answer, InputError> {
        if let Some(&known) = self.tested.get(&query) {
            return Ok(known);
        }
        let (workshop, exam) = (self.workshop, &self.workshop.exam);
        let impossible = || InputError::new("the board cannot be set up so");
        let answer = match query {
            Query::CrossedRam => {
                let crossed = workshop.crossing().ok_or_else(impossible)?.rig(&self.board);
                Answer::Ram(exam.test_ram(&mut crossed.bench()?))
            }
            Query::SlowClock => {
                let slowed = Workshop::slowed(&self.board).ok_or_else(impossible)?;
                let flashes = |board: &Board| {
                    Ok::<_, InputError>(
                        LedTest::run(&mut board.power_up()?, &mut ())?.led == Led::Flashing,
                    )
                };
                let led_failed = exam.has(TestKind::Led) && !self.led()?.passed;
                let slow_exam = workshop.slow_exam().ok_or_else(impossible)?;
                Answer::Good(
                    slow_exam.is_typed_through(&mut slowed.bench()?)
                        && (!led_failed || flashes(&slowed)?),
                )
            }
            _ => {
                let (bench, greeting) = self.greeted()?;
                let typing = (*greeting == Greeting::Prompt).then_some(bench);
                match query {
                    Query::Basic => Answer::Good(typing.is_some_and(|it| exam.type_basic(it))),
                    _ => Answer::Ram(typing.map_or(RamResult::Failed, |it| exam.type_ram_test(it))),
                }
            }
        };
        self.tested.insert(query, answer);
        Ok(answer)
    }

    /// The board as the instruments find it, and how long they need to see all that it does.
    fn set_up(&mut self, fixture: &Fixture, wires: &[NetId]) -> Result<(Sim, Time), InputError> {
        let (workshop, board) = (self.workshop, fixture.rig(&self.board));
        if fixture.setup.runs_firmware() {
            let dawdle = DAWDLING.as_secs_f64() * f64::from(self.dice.rand_float());
            let mut sim = workshop.switch_on(&board)?;
            let wait = UNATTENDED + Time::from_secs_f64(dawdle);
            workshop.leave(&mut sim, wires, &workshop.clocks, wait);
            return Ok((sim, GATE));
        }
        let (mut sim, glimpse) = (board.power_up()?, workshop.microcycle * GLIMPSE);
        sim.run_for(board.netlist.reset_ends() + glimpse * 3);
        let sweep = Time::from_secs_f64(f64::from(PAGE_BYTES) / workshop.sound.nop_rate.max(1e3));
        Ok((sim, if fixture.setup == Setup::Nop { sweep } else { glimpse }))
    }

    fn behaviour(&mut self, setup: Setup, point: NetId) -> Result<&Behaviour, InputError> {
        let workshop = self.workshop;
        let (_, fixture) =
            workshop.fixture(setup).ok_or_else(|| InputError::new("no such setup"))?;
        let wires = workshop.wires_with(&self.board.faults);
        if !self.measured.contains_key(&setup) {
            let (mut sim, window) = self.set_up(fixture, &wires)?;
            // The clock has millions of edges a second, all alike, so it gets only a glimpse.
            let briefly = workshop.watch(&mut sim, &wires, &[], workshop.microcycle * GLIMPSE * 5);
            let is_clock = |it: &Behaviour| it.hertz() * workshop.microcycle.as_secs_f64() > 0.9;
            let clocks = wires.iter().zip(&briefly).filter(|it| is_clock(it.1)).map(|it| *it.0);
            let seen = workshop.watch(&mut sim, &wires, &clocks.collect::<Vec<_>>(), window);
            let best = briefly
                .into_iter()
                .zip(seen)
                .map(|(brief, long)| if is_clock(&brief) { brief } else { long });
            self.measured.insert(setup, best.collect());
        }
        let is_in_place = point.as_leg().is_none_or(|pin| !fixture.lifts(pin));
        let own = wires.iter().position(|&wire| wire == point).filter(|_| is_in_place);
        Ok(&self.measured[&setup][own.unwrap_or_else(|| workshop.wire_index(point))])
    }
}

impl Workshop {
    /// The tests that the sound board passes with the slow clock.
    fn slow_exam(&self) -> Option<&Exam> {
        self.slow_exam.get_or_init(|| Exam::new(&Self::slowed(&self.board)?).ok()).as_ref()
    }
}
