//! Tracing back from a wrong signal through the netlist, for faults that no case explains.
//!
//! A net is wrong because an input of its driver is wrong, or else the fault is at the driver or
//! on the net. Every reading is held against the sound board's.

use super::{
    Answer, Clue, Diagnosis, Query, Setup, conclusion::title, inquiry::spell,
    instruments::Indication, prognosis::Expected, query::point_name,
};
use crate::{
    fault::catalog::wire_on,
    netlist::{Kind, NetId, PinId},
};

/// With more inputs than this to probe, it is quicker to look for a short first.
const FEW_INPUTS: usize = 3;

/// How far the tracing has got.
pub(crate) struct Backtrack {
    /// Wrong readings, each upstream of the one before.
    wrong: Vec<Clue>,
    /// The outputs that should drive the last one's net.
    drivers: Vec<PinId>,
    /// Whether each of their inputs that could be the cause has been read, and is right.
    inputs_are_right: bool,
    pub(super) next: Option<Query>,
}

impl Backtrack {
    /// A net that floats has few causes, and they are all at its driver.
    pub(super) fn ends_afloat(&self) -> bool {
        self.wrong.last().is_some_and(floats)
    }
}

fn floats(clue: &Clue) -> bool {
    clue.answer == Answer::Probe(Indication::Floating)
}

/// A wrong point, and what could have made it so.
struct Scene {
    setup: Setup,
    point: NetId,
    answer: Answer,
    drivers: Vec<PinId>,
    inputs: Vec<PinId>,
}

impl Diagnosis<'_> {
    /// The most promising trail that has something left to check, or else the longest. `None` if no
    /// signal has been seen to be wrong.
    pub(crate) fn trail(&self) -> Option<Backtrack> {
        let mut wrong: Vec<_> = self.clues.iter().filter(|it| self.is_amiss(it)).copied().collect();
        wrong.sort_by_key(|clue| !floats(clue));
        let trails = wrong.iter().rev().filter_map(|&first| self.follow(first, &wrong));
        trails.max_by_key(|it| (it.next.is_some(), it.ends_afloat(), it.wrong.len()))
    }

    /// A running board may do anything, but a line that is always driven may not float.
    fn is_amiss(&self, clue: &Clue) -> bool {
        let workshop = &self.dictionary.workshop;
        let is_always_driven = |point| {
            let mut sights = workshop.sound.sights.iter().map(|it| it[workshop.wire_index(point)]);
            !workshop.is_bus_line(workshop.wire(point))
                && sights.all(|it| it.indications & Indication::Floating.bit() == 0)
        };
        clue.query.place().is_some_and(|(_, point)| {
            self.dictionary.is_wrong(clue) || floats(clue) && is_always_driven(point)
        })
    }

    fn follow(&self, first: Clue, wrong: &[Clue]) -> Option<Backtrack> {
        let (setup, mut path) = (first.query.setup()?, vec![first]);
        loop {
            let scene = self.scene(path.last()?)?;
            let is_at = |clue: &Clue, at: NetId| {
                clue.query.place().is_some_and(|it| it.0 == setup && self.joins(it.1, at))
            };
            let is_new = |pin: &&PinId| !path.iter().any(|clue| is_at(clue, pin.leg()));
            let cause = |pin: &PinId| wrong.iter().find(|clue| is_at(clue, pin.leg()));
            if let Some(&cause) = scene.inputs.iter().filter(is_new).find_map(cause) {
                path.push(cause);
                continue;
            }
            let is_read = |pin: &PinId| self.clues.iter().any(|clue| is_at(clue, pin.leg()));
            let unread: Vec<_> = scene.inputs.iter().copied().filter(|it| !is_read(it)).collect();
            let mut checks = self.checks(&scene, &unread).into_iter();
            return Some(Backtrack {
                next: checks.find(|&it| self.can_ask(it)),
                wrong: path,
                drivers: scene.drivers,
                inputs_are_right: unread.is_empty(),
            });
        }
    }

    fn joins(&self, one: NetId, other: NetId) -> bool {
        self.dictionary.workshop.copper.joins(one, other, self.netlist())
    }

    fn scene(&self, clue: &Clue) -> Option<Scene> {
        let (workshop, netlist) = (&self.dictionary.workshop, self.netlist());
        let (setup, point) = clue.query.place()?;
        let (place, fixture) = workshop.fixture(setup)?;
        let mut drivers = workshop.copper.drivers(point, netlist);
        drivers.retain(|&pin| !fixture.lifts(pin));
        // Where the board stands still, it is known which of them should be on.
        let is_on = |&pin: &PinId| workshop.sound.is_ever_on(place, pin);
        if drivers.iter().any(is_on) {
            drivers.retain(is_on);
        }
        let is_select = |pin: &PinId| {
            let found = netlist.component(pin.component).part().and_then(|it| it.pin(pin.number));
            found.is_some_and(|it| it.wakes)
        };
        let causes = |&driver: &PinId| {
            let chip = workshop.loose_chip(driver.component)?;
            let storage = netlist.component(driver.component).part()?.storage;
            // No setup but its own bank's reads a RAM.
            let is_idle = storage.is_some_and(|it| it.writable) && !matches!(setup, Setup::Bank(_));
            let selects_only = is_idle || floats(clue) && !chip.is_processor();
            Some(chip.cone(driver).into_iter().filter(move |it| !selects_only || is_select(it)))
        };
        let mut inputs: Vec<_> = drivers.iter().filter_map(causes).flatten().collect();
        inputs.sort_by_key(|pin| !is_select(pin));
        Some(Scene { setup, point, answer: clue.answer, drivers, inputs })
    }

    /// What to try at a wrong point whose drivers have no input that is known to be wrong.
    fn checks(&self, scene: &Scene, unread: &[PinId]) -> Vec<Query> {
        let (workshop, netlist) = (&self.dictionary.workshop, self.netlist());
        let &Scene { setup, point, answer, ref drivers, ref inputs } = scene;
        let net = point.as_leg().map_or(point, |pin| wire_on(netlist, pin));
        let meter = |pin: &PinId| Query::Continuity(pin.leg(), wire_on(netlist, *pin));
        let probe = |pin: &PinId| Query::Probe(setup, pin.leg());
        let moves = |count| {
            matches!(
                self.dictionary.page(count).sound().expected,
                Expected::Hertz { hertz: 1.., .. }
            )
        };
        let read = |pin: &PinId| match Query::Count(setup, pin.leg()) {
            count if setup == Setup::Nop && self.equipment.counter && moves(count) => count,
            _ => probe(pin),
        };
        let can_tell = |query: &Query| self.dictionary.page(*query).sound().doubt == 0;
        let is_signal =
            |pin: &&PinId| netlist.net_on(**pin).is_some_and(|it| netlist.rail(it).is_none());
        let readings: Vec<_> = unread.iter().filter(is_signal).map(read).filter(can_tell).collect();
        let chips = drivers.iter().filter_map(|pin| workshop.loose_chip(pin.component));
        let mut supplies: Vec<_> = chips.flat_map(|chip| chip.supplies()).map(|it| it.0).collect();
        supplies.retain(|&pin| workshop.supply_shown(pin, &self.clues).is_none());
        let links = self.checks_of_passives(net);

        let mut checks = Vec::new();
        match answer {
            Answer::Probe(Indication::Floating) => {
                checks.extend(drivers.iter().map(probe).filter(|_| drivers.len() == 1));
                let is_linked = drivers.iter().all(|&pin| netlist.net_on(pin) != Some(net));
                checks.extend(links.iter().filter(|_| is_linked));
                checks.extend(readings);
            }
            _ => {
                // A line that stands still may be floating.
                checks.extend((answer == Answer::Hertz(0)).then_some(Query::Probe(setup, point)));
                checks.extend((readings.len() > FEW_INPUTS).then_some(Query::Shorts(net)));
                checks.extend(readings);
                checks.push(Query::Shorts(net));
                checks.extend(point.as_leg().iter().chain(drivers).map(meter));
            }
        }
        // The levels on a running board's inputs prove nothing.
        if let [driver] = drivers[..]
            && (!setup.runs_firmware() || inputs.is_empty())
        {
            checks.extend([driver].iter().chain(inputs).chain(&supplies).map(probe));
        }
        checks
            .extend(point.as_leg().iter().chain(drivers).chain(&supplies).chain(inputs).map(meter));
        checks.extend(links);
        checks.extend(drivers.iter().map(|pin| Query::Part(pin.component)));
        checks.retain(|check| !matches!(check, Query::Continuity(one, other) if one == other));
        checks
    }

    /// For the jumpers, resistors and crystals on a net, and those beyond them.
    fn checks_of_passives(&self, net: NetId) -> Vec<Query> {
        let netlist = self.netlist();
        let (mut checks, mut nets) = (Vec::new(), vec![net]);
        while let Some(net) = nets.pop() {
            for (id, part) in netlist.components() {
                let check = match (&part.kind, part.closed_contacts()) {
                    (Kind::Resistor | Kind::Crystal { .. }, _) => Query::Part(id),
                    (_, &[[a, b]]) => Query::Continuity(id.pin(a).leg(), id.pin(b).leg()),
                    _ => continue,
                };
                if !checks.contains(&check) && part.pins.values().any(|&on| on == net) {
                    checks.push(check);
                    nets.extend(part.pins.values().filter(|&&it| netlist.rail(it).is_none()));
                }
            }
        }
        checks
    }

    /// A trail in words.
    pub(crate) fn describe(&self, trail: &Backtrack) -> String {
        let netlist = self.netlist();
        let step = |clue: &Clue| {
            let sound = self.dictionary.page(clue.query).sound().expected;
            format!("{} (not {})", clue.spec(netlist), spell(sound, clue.query, netlist))
        };
        let steps: Vec<_> = trail.wrong.iter().map(step).collect();
        let mut chips: Vec<_> =
            trail.drivers.iter().map(|it| title(it.component, netlist)).collect();
        chips.dedup();
        let last = trail.wrong.last().and_then(|clue| clue.query.place()).map(|(_, point)| {
            point_name(point.as_leg().map_or(point, |pin| wire_on(netlist, pin)), netlist)
        });
        let (net, chips) = (last.unwrap_or_default(), chips.join(" and "));
        let ending = match (chips.is_empty(), trail.inputs_are_right) {
            (true, _) => format!("No chip drives {net}."),
            (false, true) => {
                format!("That is {net}, from {chips}, whose inputs read as they should.")
            }
            (false, false) => {
                format!("That is {net}, from {chips}, whose inputs have not all been read.")
            }
        };
        format!("Traced back: {}. {ending}", steps.join(", then "))
    }
}
