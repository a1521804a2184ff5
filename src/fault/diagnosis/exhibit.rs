//! A logic analyser's capture as evidence, and where to clip on next.

use super::{Conclusion, Diagnosis, Hypothesis, Workshop, conclusion::Defect, dictionary::Heading};
use crate::{
    InputError,
    compare::{Capture, Comparison, Finding, Verdict, compare, fits},
    fault::catalog::wire_on,
    models::{Time, ins8060::pin},
    netlist::{NetId, PinId},
    sim::FaultKind,
};
use rayon::prelude::*;
use std::collections::{BTreeMap, VecDeque, btree_map::Entry};

/// How many suspects are held against a capture that starts at reset, and against any other.
const MOST_REPLAYED: [usize; 2] = [80, 30];
/// So much of the capture after its first difference is replayed.
const AFTERMATH: Time = Time::ms(1);
/// Assumed: the likelihood of a case that is nowhere near what went wrong, and of one whose own
/// board could not have made the capture.
const FAR_OFF: f64 = 0.01;
const CONTRADICTED: f64 = 0.001;
/// With no capture yet, the pins are chosen for a suspect only if it has this much weight.
const STANDS_OUT: f64 = 0.1;
/// A capture may leave hundreds of faint suspects, so after one it needs this share of the best's.
const IN_THE_RUNNING: f64 = 0.1;

/// What one capture says.
#[derive(Clone, Debug)]
pub(super) struct Exhibit {
    pub summary: String,
    /// By case.
    pub likelihoods: Vec<f64>,
    pub conclusion: Option<Conclusion>,
}

impl Diagnosis<'_> {
    /// Takes a capture of the board as it comes, best from power-up. Returns what it shows.
    pub fn show(&mut self, capture: &Capture) -> Result<String, InputError> {
        let workshop = &self.dictionary.workshop;
        let comparison = compare(capture, &workshop.board)?;
        let summary = match (&comparison.difference, &comparison.doubt) {
            (Some(it), _) => format!("differs at {:.9} s: {}", capture.seconds(it.at), it.text),
            (_, Some(doubt)) => format!("shows nothing: {doubt}"),
            _ => "agrees with a sound board".to_owned(),
        };
        let depths = workshop.depths(&comparison);
        let weigh = |heading: &Heading| self.likelihood(heading, &comparison, &depths);
        self.exhibits.push(Exhibit {
            summary: summary.clone(),
            likelihoods: self.dictionary.entries.iter().map(weigh).collect(),
            conclusion: comparison
                .findings
                .iter()
                .find_map(|it| workshop.prove_by(it, &comparison)),
        });
        self.weigh();
        if let Some(difference) = comparison.difference.filter(|_| self.conclusion().is_none()) {
            let most = MOST_REPLAYED[usize::from(!comparison.coverage.from_reset)];
            self.replay(&capture.until(difference.at + AFTERMATH), most);
        }
        Ok(summary)
    }

    /// Holds the likeliest faults' own boards against the latest capture.
    fn replay(&mut self, capture: &Capture, most: usize) {
        let board = &self.dictionary.workshop.board;
        let faults = self.left.iter().filter_map(|it| match self.case(it.case) {
            Hypothesis::Fault(fault) => Some((it.case, fault)),
            _ => None,
        });
        let faults: Vec<_> = faults.take(most).collect();
        let differs = |fault| fits(capture, &board.with_faults(&[fault])) == Ok(Verdict::Differs);
        let verdicts: Vec<_> = faults.par_iter().map(|&(case, it)| (case, differs(it))).collect();
        if let Some(exhibit) = self.exhibits.last_mut() {
            for (case, differs) in verdicts {
                let likelihood = &mut exhibit.likelihoods[case];
                *likelihood =
                    if differs { *likelihood * CONTRADICTED } else { likelihood.max(0.3) };
            }
        }
        self.weigh();
    }

    /// Assumed: a fault is likelier the nearer it lies upstream of the first wrong net.
    fn likelihood(
        &self,
        heading: &Heading,
        seen: &Comparison,
        depths: &BTreeMap<NetId, i32>,
    ) -> f64 {
        let (netlist, case) = (self.netlist(), heading.case);
        let wire = |point: NetId| point.as_leg().map_or(point, |pin| wire_on(netlist, pin));
        let coverage = &seen.coverage;
        if let Hypothesis::Fault(fault) = case
            && let FaultKind::Stuck(net, _) = fault.kind
            && coverage.nets.iter().any(|it| it.net == net && it.edges > 0)
        {
            return CONTRADICTED;
        }
        if seen.verdict != Verdict::Differs {
            let strays = matches!(case, Hypothesis::Fault(_))
                && self.dictionary.surveys[heading.survey].performance.strays;
            let has_booted = seen.verdict == Verdict::Agrees
                && coverage.from_reset
                && coverage.cycles_followed > 100;
            return if strays && has_booted { FAR_OFF } else { 1.0 };
        }
        let site = case.site(netlist);
        let outputs = site.parts.iter().filter(|_| site.nets.is_empty()).flat_map(|&part| {
            let pins = netlist.component(part).pins.iter();
            let workshop = &self.dictionary.workshop;
            pins.filter(move |it| workshop.role(part.pin(*it.0)).is_none_or(|role| role.drives()))
                .map(|it| it.1)
        });
        let depth = site.nets.iter().chain(outputs).filter_map(|net| depths.get(net)).min();
        let nearness = depth.map_or(FAR_OFF, |&depth| 0.6f64.powi(depth).max(FAR_OFF));
        let is_pointed_at = |finding: &Finding| match (finding, case) {
            (Finding::Together { nets }, Hypothesis::Fault(_) | Hypothesis::ShortFrom(_)) => {
                site.nets.iter().all(|&net| nets.map(wire).contains(&net)) && !site.nets.is_empty()
            }
            (Finding::Byte { cells, .. }, Hypothesis::BadWord(chip)) => {
                cells.iter().any(|it| it.chip == chip)
            }
            (Finding::Output { late: true, .. }, Hypothesis::Slow(_)) => depth.is_some(),
            _ => false,
        };
        match case {
            Hypothesis::Sound => 0.0,
            Hypothesis::Unknown => 0.01,
            _ if seen.findings.iter().any(is_pointed_at) => 1.0,
            Hypothesis::Fault(_) => nearness,
            // It could have gone wrong in many other ways.
            _ => nearness * 0.2,
        }
    }

    /// What each capture showed.
    pub(crate) fn captures(&self) -> impl Iterator<Item = &str> {
        self.exhibits.iter().map(|it| it.summary.as_str())
    }

    /// The pins for a logic analyser of this many channels: reset and the address strobe, then
    /// what drives the likeliest suspects' nets with its inputs, and then the buses.
    pub fn clips(&self, channels: usize) -> Vec<PinId> {
        let (workshop, netlist) = (&self.dictionary.workshop, self.netlist());
        let on_cpu = |numbers: &[u8]| -> Vec<PinId> {
            netlist
                .processor()
                .iter()
                .flat_map(|cpu| numbers.iter().map(|&it| cpu.pin(it)))
                .collect()
        };
        let is_signal =
            |pin: &PinId| netlist.net_on(*pin).is_some_and(|it| netlist.rail(it).is_none());
        let with_inputs = |output: PinId| {
            let chip = workshop.loose_chip(output.component);
            let is_logic =
                netlist.component(output.component).part().is_some_and(|it| it.storage.is_none());
            let inputs = chip.filter(|it| is_logic && !it.is_processor()).map(|it| it.cone(output));
            [vec![output], inputs.unwrap_or_default()].concat()
        };
        let around = |case: Hypothesis| {
            let site = case.site(netlist);
            let drivers = site
                .nets
                .iter()
                .filter_map(|&net| workshop.copper.drivers(net, netlist).last().copied());
            let own = site.parts.iter().filter(|_| site.nets.is_empty());
            let own = own.filter_map(|&part| workshop.loose_chip(part)?.outputs().find(is_signal));
            drivers.chain(own).flat_map(with_inputs).collect::<Vec<_>>()
        };
        let best = self.left.first().map_or(0.0, |it| it.weight);
        let least = if self.exhibits.is_empty() { STANDS_OUT } else { best * IN_THE_RUNNING };
        let suspects = self.left.iter().take_while(|it| it.weight >= least);
        // Once the CPU's side has been seen, the memory's side is next.
        let roms = netlist.rom_sockets().into_iter().take(usize::from(!self.exhibits.is_empty()));
        let storages = roms.filter_map(|rom| Some((rom, netlist.component(rom).part()?.storage?)));
        let at_rom =
            storages.flat_map(|(rom, it)| it.address.iter().map(move |&number| rom.pin(number)));
        let buses = at_rom.chain(on_cpu(&[&pin::DB[..], &pin::AD].concat())).map(|pin| vec![pin]);
        let groups = suspects.map(|it| around(self.case(it.case))).chain(buses);
        let mut clips = Vec::<PinId>::new();
        for group in [on_cpu(&[pin::NRST, pin::NADS])].into_iter().chain(groups) {
            let mut more = clips.clone();
            for pin in group.into_iter().filter(is_signal) {
                let is_new = more.iter().all(|&it| netlist.net_on(it) != netlist.net_on(pin));
                more.extend(is_new.then_some(pin));
            }
            if more.len() <= channels {
                clips = more;
            }
        }
        clips
    }
}

impl Workshop {
    /// How many chips lie between each net and one that was wrong, going upstream as far as a net
    /// that was right.
    fn depths(&self, seen: &Comparison) -> BTreeMap<NetId, i32> {
        let netlist = self.netlist();
        let wire = |point: &NetId| point.as_leg().map_or(*point, |pin| wire_on(netlist, pin));
        let right: Vec<_> = seen.difference.iter().flat_map(|it| &it.right).map(wire).collect();
        let wrong = seen.difference.iter().flat_map(|it| &it.wrong);
        let (mut queue, mut depths): (VecDeque<_>, _) =
            (wrong.map(|it| (wire(it), 0)).collect(), BTreeMap::new());
        while let Some((net, depth)) = queue.pop_front() {
            let Entry::Vacant(place) = depths.entry(net) else { continue };
            place.insert(depth);
            // A leg may be cut off from a net that is right.
            if right.contains(&net) || netlist.rail(net).is_some() {
                continue;
            }
            for driver in self.copper.drivers(net, netlist) {
                let Some(chip) = self.loose_chip(driver.component) else { continue };
                let inputs =
                    if chip.is_processor() { chip.inputs().collect() } else { chip.cone(driver) };
                queue.extend(inputs.into_iter().map(|pin| (wire_on(netlist, pin), depth + 1)));
            }
        }
        depths
    }

    /// A net's only driver does not follow its inputs, which were all captured and all alive.
    fn prove_by(&self, finding: &Finding, seen: &Comparison) -> Option<Conclusion> {
        let &Finding::Output { net, driver: Some(driver), direct: true, .. } = finding else {
            return None;
        };
        let netlist = self.netlist();
        let is_in_doubt = |channel: NetId| {
            let names_it = |it: &Finding| match it {
                Finding::Stuck { net, .. } | Finding::Output { net, .. } => *net == channel,
                Finding::Together { nets } => nets.contains(&channel),
                Finding::Byte { .. } => false,
            };
            seen.findings.iter().any(names_it)
                || seen.difference.iter().any(|it| it.wrong.contains(&channel))
        };
        // An analyser may take a floating input for a low one, but then it would not move.
        let is_known = |&input: &PinId| {
            let own = wire_on(netlist, input);
            let mut channels =
                seen.coverage.nets.iter().filter(|it| it.net == own || it.net == input.leg());
            netlist.rail(own).is_some() || channels.any(|it| it.edges > 0 && !is_in_doubt(it.net))
        };
        let chip = self.loose_chip(driver.component).filter(|it| !it.is_processor())?;
        (self.copper.drivers(net, netlist) == [driver] && chip.cone(driver).iter().all(is_known))
            .then(|| {
                let evidence = vec![format!("the capture: {}", finding.describe(netlist))];
                Conclusion::new(Defect::Disobeys(driver), evidence, self)
            })
    }
}
