//! `nibbler diagnose`: from symptoms and readings to the broken part.

mod answers;
mod dialogue;
mod findings;
mod trial;

use super::{
    Verdict,
    board::{BoardArgs, announce},
    compare::ClipArgs,
    faults::job::{JobArgs, matching, with_bar},
};
use crate::{
    board::Board,
    fault::{
        Diagnosis, Dictionary, Equipment, Patient, Shard,
        diagnosis::{
            Cache, Clue, Hidden, Hypothesis, Miss, Query, Surveys, Workshop, blind_trial,
            parse_tolerance, stand_ins,
        },
        single_faults,
    },
    netlist::Netlist,
};
use anyhow::{Context, Result};
use std::{path::PathBuf, time::Instant};

#[derive(clap::Args)]
#[command(after_help = "With no readings, it asks for them one at a time. With --fault, a \
                        simulated board that has those faults gives the answers.")]
pub(crate) struct Args {
    /// The LED on the printer's line, with the keyboard's grounded
    #[arg(long, value_name = "flashing|steady|dark")]
    led: Option<String>,

    /// What the terminal shows after power-up
    #[arg(long, value_name = "silent|rubbish|prompt")]
    terminal: Option<String>,

    /// The short BASIC check
    #[arg(long, value_name = "good|fails")]
    basic: Option<String>,

    /// The RAM test, or the two numbers that it printed after BAD
    #[arg(long, value_name = "good|fails|ADDRESS,BITS", allow_hyphen_values = true)]
    ram_test: Option<String>,

    /// The same with the selects of the two RAM banks crossed
    #[arg(long, value_name = "good|fails|ADDRESS,BITS", allow_hyphen_values = true)]
    crossed_ram_test: Option<String>,

    /// The tests that failed, at a quarter of the clock
    #[arg(long, value_name = "good|fails")]
    slow_clock: Option<String>,

    /// An instrument's reading: A5-7=high, nop:A3-39=200kHz, meter:A5-7,GND=joined,
    /// shorts:A5-7=none, delay:C5=700ns, bare-delay:C5=700ns or part:C5=bad (repeatable)
    #[arg(long = "probe", visible_alias = "reading", value_name = "NAME=READING")]
    probes: Vec<String>,

    /// A logic analyser's capture of the board, best from power-up (repeatable)
    #[arg(long = "capture", value_name = "FILE")]
    captures: Vec<PathBuf>,

    #[command(flatten)]
    clips: ClipArgs,

    /// How far out a frequency may be; 200kHz~5% sets it for one reading
    #[arg(long, value_name = "PERCENT", default_value = "0.2%", value_parser = parse_tolerance)]
    tolerance: f64,

    /// Never ask for a frequency
    #[arg(long)]
    no_counter: bool,

    /// Never ask for a delay to be measured
    #[arg(long)]
    no_scope: bool,

    /// Never ask for the CPU to be free-run
    #[arg(long)]
    no_free_run: bool,

    /// Never ask for the RAM banks to be crossed
    #[arg(long)]
    no_crossing: bool,

    /// Never ask for a chip to be taken out and tested
    #[arg(long)]
    no_pulling: bool,

    /// Go on asking, after the readings given
    #[arg(short, long, conflicts_with_all = ["json", "faults"])]
    interactive: bool,

    /// List every suspect, however unlikely
    #[arg(long)]
    all: bool,

    /// Print the verdict, the suspects and the next question as JSON
    #[arg(long)]
    json: bool,

    /// Hide each of the campaign's faults in turn, and report how often it is found
    #[arg(long, conflicts_with_all = ["led", "terminal", "basic", "ram_test", "crossed_ram_test", "slow_clock", "probes", "captures", "interactive", "faults"])]
    trial: bool,

    /// Hide N faults of all kinds instead, drawn at random by --seed
    #[arg(long, value_name = "N", requires = "trial", value_parser = clap::value_parser!(u16).range(1..))]
    random: Option<u16>,

    /// Leave the faults that match out of the catalogue, though they are still hidden (repeatable)
    #[arg(long, value_name = "GLOB")]
    withhold: Vec<String>,

    /// Hide only the Kth of N equal shares of the faults
    #[arg(long, value_name = "K/N", requires = "trial")]
    shard: Option<Shard>,

    /// Where dictionaries are kept [default: `nibbler` in the user's cache folder]
    #[arg(long, value_name = "FOLDER", env = "NIBBLER_CACHE")]
    cache: Option<PathBuf>,

    #[command(flatten)]
    job: JobArgs,

    #[command(flatten)]
    board: BoardArgs,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    args.job.start_threads()?;
    let board = args.board.load()?;
    let (cases, clues) = (args.cases(&board.netlist)?, args.clues(&board.netlist)?);
    let captures = args.clips.open(&args.captures, &board.netlist)?;
    let workshop = Workshop::new(&board)?;
    for clue in &clues {
        workshop.check(clue.query).with_context(|| clue.spec(&board.netlist))?;
    }
    announce(&board);
    let surveys = args.surveys(&workshop, &cases)?;
    let dictionary = Dictionary::of(workshop, &cases, surveys);
    if args.trial {
        return args.hold_trial(&dictionary, &board, &cases);
    }
    let mut diagnosis = Diagnosis::new(&dictionary);
    diagnosis.equipment = args.equipment();
    dialogue::weighing(|| diagnosis.add(&clues))?;
    for (path, capture) in args.captures.iter().zip(&captures) {
        let shown = diagnosis.show(capture)?;
        if !args.json {
            say!("{}", findings::paragraph(&format!("{} {shown}.", path.display())))?;
        }
    }
    let style = findings::Style { all: args.all };
    let mut later = Vec::new();
    if !board.faults.is_empty() {
        let patient = Patient::new(&dictionary, &board)?;
        later = dialogue::demonstrate(&mut diagnosis, patient, &style, args.json)?;
    } else if args.interactive || clues.is_empty() && captures.is_empty() && !args.json {
        dialogue::converse(&mut diagnosis, &style)?;
    } else if !args.json {
        say!("{}", style.summary(&diagnosis))?;
        if let Some(advice) = diagnosis.advice() {
            say!("\nNext:\n{}", findings::ask(&advice, None))?;
            say!("Give the answer with {}", findings::flag(&advice))?;
            say!("\n{}", findings::clips(&diagnosis))?;
        }
    }
    if args.json {
        say!("{:#}", findings::json(&diagnosis, &later))?;
    }
    Ok(Verdict::from_passed(diagnosis.conclusion().is_some() || !diagnosis.suspects().is_empty()))
}

impl Args {
    fn cases(&self, netlist: &Netlist) -> Result<Vec<Hypothesis>> {
        let cases = self.job.select(Hypothesis::catalogue(netlist), |case| case.spec(netlist))?;
        let specs: Vec<_> = cases.iter().map(|case| case.spec(netlist)).collect();
        let withheld = matching("--withhold", &self.withhold, &specs)?;
        Ok(cases
            .into_iter()
            .zip(withheld)
            .filter_map(|(case, out)| (!out).then_some(case))
            .collect())
    }

    fn clues(&self, netlist: &Netlist) -> Result<Vec<Clue>> {
        let Self { led, terminal, basic, ram_test, crossed_ram_test, slow_clock, .. } = self;
        let answers = [led, terminal, basic, ram_test, crossed_ram_test, slow_clock];
        let tests = Query::TESTS.into_iter().zip(answers).filter_map(|((name, test), text)| {
            let clue = test.answered(text.as_ref()?, self.tolerance, netlist);
            Some(clue.with_context(|| format!("--{name}")))
        });
        let probes = self.probes.iter().map(|spec| {
            Clue::parse(spec, netlist, self.tolerance).with_context(|| format!("--probe {spec}"))
        });
        tests.chain(probes).collect()
    }

    fn equipment(&self) -> Equipment {
        Equipment {
            counter: !self.no_counter,
            scope: !self.no_scope,
            free_run: !self.no_free_run,
            crossing: !self.no_crossing,
            pulling: !self.no_pulling,
            tolerance: self.tolerance,
        }
    }

    /// From the cache, or else computed and saved there.
    fn surveys(&self, workshop: &Workshop, cases: &[Hypothesis]) -> Result<Surveys> {
        let folder = self.cache.clone().or_else(|| Some(dirs::cache_dir()?.join("nibbler")));
        let cache = folder.map(|folder| Cache::new(&folder, workshop, cases));
        match cache.as_ref().map(|cache| (cache.load(workshop, cases), cache.path.display())) {
            Some((Ok(surveys), _)) => return Ok(surveys),
            Some((Err(Miss::Damaged), path)) => note!("warning: {path} is damaged; rebuilding it"),
            _ => {}
        }
        let (count, started) = (stand_ins(cases).len(), Instant::now());
        note!("Simulating {count} faults for this board and ROM. This is done once.");
        let surveys =
            with_bar("Building the dictionary", count, |tick| workshop.survey_all(cases, tick))?;
        let seconds = started.elapsed().as_secs_f64();
        match cache.map(|cache| cache.save(&surveys).map(|()| cache.path)) {
            Some(Ok(path)) => note!("Built in {seconds:.0} s, and saved as {}", path.display()),
            Some(Err(error)) => note!("warning: the dictionary is not saved: {error}"),
            None => note!("warning: the dictionary is not saved: name a folder with --cache"),
        }
        Ok(surveys)
    }

    fn hold_trial(
        &self,
        dictionary: &Dictionary,
        board: &Board,
        cases: &[Hypothesis],
    ) -> Result<Verdict> {
        let all: Vec<Hidden> = match self.random {
            Some(count) => dictionary.workshop().assortment(count.into(), board.settings.seed)?,
            None => {
                let is_in = |fault: &_| {
                    !self.withhold.is_empty() || cases.contains(&Hypothesis::Fault(*fault))
                };
                single_faults(&board.netlist).into_iter().filter(is_in).map(Hidden::from).collect()
            }
        };
        let share: Vec<_> = self.shard.unwrap_or(Shard::WHOLE).select(all).collect();
        let hunts = with_bar("Hiding faults", share.len(), |tick| {
            blind_trial(dictionary, board, &share, &self.equipment(), tick)
        })?;
        trial::report(&hunts, share.len(), self.json)
    }
}
