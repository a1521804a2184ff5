//! Readings that show a fault itself. Nothing here looks at the catalogue, so what it concludes
//! holds however many faults the board has, and of whatever kind.

use super::{
    Answer, Clue, Conclusion, Dictionary, Query, Setup, Workshop, conclusion::Defect,
    instruments::Indication,
};
use crate::{
    board::Board,
    fault::loose_chip::LooseChip,
    models::{Level, Time, ins8060::Command},
    netlist::{ComponentId, NetId, PinId},
};

/// What the probe showed on one leg.
#[derive(Clone, Copy)]
struct Touch {
    setup: Setup,
    point: NetId,
    shows: Indication,
    clue: Clue,
}

type Proof = Option<(Defect, Vec<Clue>)>;

impl Workshop {
    pub(super) fn prove(&self, clues: &[Clue]) -> Option<Conclusion> {
        let touches: Vec<_> = clues.iter().filter_map(|clue| self.touch(clue)).collect();
        let direct = clues.iter().find_map(|clue| self.by_one_reading(clue, clues));
        let by_probe = |it: &Touch| {
            self.by_loose_leg(it, &touches).or_else(|| self.by_output(it, &touches, clues))
        };
        let (defect, evidence) = direct.or_else(|| touches.iter().find_map(by_probe))?;
        let evidence = evidence.iter().map(|clue| clue.spec(self.netlist())).collect();
        Some(Conclusion::new(defect, evidence, self))
    }

    /// A reading at a lifted pin is one of its socket, and so of the net.
    fn touch(&self, clue: &Clue) -> Option<Touch> {
        let (Query::Probe(setup, point), Answer::Probe(shows)) = (clue.query, clue.answer) else {
            return None;
        };
        let lifted =
            point.as_leg().filter(|&pin| self.fixture(setup).is_some_and(|it| it.1.lifts(pin)));
        let point = lifted.map_or(Some(point), |pin| self.netlist().net_on(pin))?;
        Some(Touch { setup, point, shows, clue: *clue })
    }

    fn by_one_reading(&self, clue: &Clue, clues: &[Clue]) -> Proof {
        let should_join = |one, other| self.copper.joins(one, other, self.netlist());
        let defect = match (clue.query, clue.answer) {
            (Query::Continuity(one, other), Answer::Joined(true))
            | (Query::Shorts(one), Answer::Short(Some(other)))
                if !should_join(one, other) =>
            {
                Defect::Joined(one, other)
            }
            (Query::Continuity(one, other), Answer::Joined(false)) if should_join(one, other) => {
                Defect::Parted(one, other)
            }
            (Query::Part(part), Answer::Good(false)) => Defect::Bad(part),
            // In place, a bridge or another chip on the net can make a sound output look late.
            (Query::BareDelay(chip), _) if self.is_late(clue) => {
                let cure = (Query::SlowClock, Answer::Good(true));
                let cured = clues.iter().find(|it| (it.query, it.answer) == cure)?;
                return Some((Defect::Slow(chip), vec![*cured, *clue]));
            }
            _ => return None,
        };
        Some((defect, vec![*clue]))
    }

    /// The nets that a chip drives.
    pub(super) fn output_nets(&self, chip: ComponentId) -> Vec<NetId> {
        let outputs = self.loose_chip(chip).into_iter().flat_map(|it| it.outputs());
        outputs.filter_map(|pin| self.netlist().net_on(pin)).collect()
    }

    /// The sweep that found nothing shorted to `net`.
    fn swept_clear(&self, net: NetId, clues: &[Clue]) -> Option<Clue> {
        clues.iter().copied().find(|it| match (it.query, it.answer) {
            (Query::Shorts(from), Answer::Short(None)) => {
                self.copper.joins(from, net, self.netlist())
            }
            _ => false,
        })
    }

    /// A leg floats while another point of its net is driven. A running board is left out, since
    /// it may do one thing at one power-up and another at the next.
    fn by_loose_leg(&self, loose: &Touch, touches: &[Touch]) -> Proof {
        let netlist = self.netlist();
        let net = netlist.net_on(loose.point.as_leg()?)?;
        let on_net = |point: NetId| {
            point.as_leg().map_or(Some(point), |pin| netlist.net_on(pin)) == Some(net)
        };
        let driven = touches.iter().find(|it| {
            it.setup == loose.setup
                && it.point != loose.point
                && on_net(it.point)
                && it.shows != Indication::Floating
        })?;
        (loose.shows == Indication::Floating && loose.setup.is_static() && !self.may_vary(loose))
            .then(|| (Defect::Parted(loose.point, driven.point), vec![loose.clue, driven.clue]))
    }

    /// Whether a sound board's wire can rest either way, as its latches happen to wake up.
    fn may_vary(&self, touch: &Touch) -> bool {
        let Some((place, _)) = self.fixture(touch.setup) else { return true };
        let indications = self.sound.sights[place][self.wire_index(touch.point)].indications;
        indications & Indication::Floating.bit() != 0 && indications.count_ones() > 1
    }

    /// The reading that shows a supply pin to have its supply: its level, or that it is joined to
    /// its rail on a board where something has been seen to go high.
    pub(super) fn supply_shown(&self, pin: PinId, clues: &[Clue]) -> Option<Clue> {
        let mut supplies = self.loose_chip(pin.component)?.supplies();
        let (_, level) = supplies.find(|&(supply, _)| supply == pin)?;
        let is_powered = clues.iter().any(|it| {
            matches!(
                it.answer,
                Answer::Probe(Indication::High | Indication::Pulsing) | Answer::Hertz(1..)
            )
        });
        clues.iter().copied().find(|clue| match (clue.query, clue.answer) {
            (Query::Probe(_, point), Answer::Probe(shows)) => {
                point == pin.leg() && shows.level() == Some(level)
            }
            (Query::Continuity(point, rail), Answer::Joined(true)) => {
                point == pin.leg() && self.netlist().rail(rail) == Some(level) && is_powered
            }
            _ => false,
        })
    }

    /// A chip has its supply, and inputs that call for something that its output does not show.
    fn by_output(&self, output: &Touch, touches: &[Touch], clues: &[Clue]) -> Proof {
        let pin =
            output.point.as_leg().filter(|&pin| self.role(pin).is_some_and(|it| it.drives()))?;
        let chip = self.loose_chip(pin.component)?;
        let mut evidence = vec![output.clue];
        for (supply, _) in chip.supplies() {
            evidence.push(self.supply_shown(supply, clues)?);
        }
        let mut known = Vec::new();
        for touch in
            touches.iter().filter(|it| it.setup == output.setup && !it.setup.runs_firmware())
        {
            let input = chip.inputs().find(|&it| it.leg() == touch.point && it != pin);
            if let (Some(input), Some(level)) = (input, touch.shows.level()) {
                known.push((input, level));
                evidence.push(touch.clue);
            }
        }
        if output.shows == Indication::Floating {
            return chip.must_drive(pin, &known).then_some((Defect::Silent(pin), evidence));
        }
        // A wrong level may be another output's doing, or a bridge's.
        let (netlist, seen) = (self.netlist(), output.shows.level()?);
        let net = netlist.net_on(pin)?;
        evidence.push(self.swept_clear(net, clues)?);
        let is_alone = self.copper.drivers(net, netlist) == [pin]
            && self.fixture(output.setup).is_some_and(|it| !it.1.holds(net, netlist));
        let due = chip.response(pin, &known, Level::Unknown);
        let is_wrong = matches!(due, Level::Low | Level::High) && due != seen;
        (is_alone && is_wrong && output.setup.is_static() && chip.is_combinational())
            .then_some((Defect::Overruled(pin), evidence))
    }

    /// The longest that a sound chip takes, with the slow clock.
    pub(super) fn delay_limit(&self, chip: ComponentId) -> Option<Time> {
        let loose = self.loose_chip(chip).filter(|it| !it.is_processor())?;
        let measure = || Some(self.delay_on(&self.board, loose)?.max(loose.access_time()));
        *self.delay_limits[chip.index()].get_or_init(measure)
    }

    /// What a scope would show on `board`, with the slow clock and all its memory in use.
    pub(super) fn delay_on(&self, board: &Board, chip: &LooseChip) -> Option<Time> {
        let mut sim = Self::slowed(board)?.power_up().ok()?;
        sim.run_for(self.netlist().reset_ends() + self.microcycle * 100);
        // The last memory that the program used must have let go of the data lines.
        sim.command_bus([Command::read(0, 0)], &mut ());
        Some(chip.slowest_delay(&mut sim, |sim, trace| _ = self.atlas.work_out(sim, trace)))
    }

    /// Whether it is a delay that is past the limit by more than a scope is read to.
    pub(super) fn is_late(&self, clue: &Clue) -> bool {
        let (Query::Delay(chip) | Query::BareDelay(chip), Answer::Delay(delay)) =
            (clue.query, clue.answer)
        else {
            return false;
        };
        self.delay_limit(chip).is_some_and(|limit| delay > limit + limit / 10 + Time::ns(20))
    }
}

impl Dictionary {
    /// Each set of readings that would show that a part is dead without taking it out.
    pub(super) fn ways_to_prove_dead(&self, case: usize, part: ComponentId) -> &[Vec<Query>] {
        self.entries[case].proofs.get_or_init(|| {
            let workshop = &self.workshop;
            let Some(chip) = workshop.loose_chip(part) else {
                let contacts = workshop.netlist().component(part).closed_contacts().iter();
                let across =
                    |&[a, b]: &[u8; 2]| Query::Continuity(part.pin(a).leg(), part.pin(b).leg());
                return contacts.map(|contact| vec![across(contact)]).collect();
            };
            let setups = workshop.fixtures.iter().map(|it| it.setup).filter(|it| it.is_static());
            let ways = setups.flat_map(|setup| chip.outputs().map(move |output| (setup, output)));
            ways.filter_map(|(setup, output)| self.way_to_prove_silent(case, chip, setup, output))
                .collect()
        })
    }

    fn way_to_prove_silent(
        &self,
        case: usize,
        chip: &LooseChip,
        setup: Setup,
        output: PinId,
    ) -> Option<Vec<Query>> {
        let probe = |pin: PinId| Query::Probe(setup, pin.leg());
        let shows = |pin| self.page(probe(pin)).sure_indication(case);
        shows(output).filter(|&it| it == Indication::Floating)?;
        let inputs = chip.cone(output).into_iter();
        let mut known: Vec<_> =
            inputs.filter_map(|pin| Some((pin, shows(pin)?.level()?))).collect();
        if !chip.must_drive(output, &known) {
            return None;
        }
        for index in (0..known.len()).rev() {
            let input = known.remove(index);
            if !chip.must_drive(output, &known) {
                known.insert(index, input);
            }
        }
        let pins = known.iter().map(|it| it.0).chain(chip.supplies().map(|it| it.0));
        Some([output].into_iter().chain(pins).map(probe).collect())
    }
}
