//! Queries as a person is asked them.

use super::{Query, Setup, Workshop, conclusion::title, query::point_name};
use crate::{
    InputError,
    console::LedTest,
    fault::TestKind,
    netlist::{ComponentId, Kind, NetId, Port},
};
use serde::Serialize;

/// A question for the person at the bench.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Advice {
    /// What stands before the `=` when the answer is given as a reading.
    pub name: String,
    /// `probe`, `counter`, `meter` or `scope`.
    pub instrument: Option<&'static str>,
    /// What to do to the board first.
    pub preparation: String,
    /// What to type then.
    pub keys: Option<String>,
    pub question: String,
    /// The answers that it takes.
    pub choices: String,
    #[serde(skip)]
    pub(crate) query: Query,
}

impl Workshop {
    /// Fails for a test that the sound board fails, or a setup that it cannot be put in.
    pub(crate) fn check(&self, query: Query) -> Result<(), InputError> {
        let obstacle = match query {
            _ if self.preparation(query).is_some() => return Ok(()),
            Query::Probe(setup, _) | Query::Count(setup, _) => {
                let names: Vec<_> = self.fixtures.iter().map(|it| it.setup.to_string()).collect();
                format!("this board has no `{setup}` setup, only {}", names.join(", "))
            }
            Query::Delay(_) | Query::BareDelay(_) => {
                "only the delay of a chip that the clock does not time can be judged".into()
            }
            Query::Led => "this board has no ports for the LED test".to_owned(),
            _ => "a sound board with this ROM does not pass that test".to_owned(),
        };
        Err(InputError::new(obstacle))
    }

    /// Whether a symptom means anything with this firmware.
    pub(super) fn is_telling(&self, symptom: Query) -> bool {
        self.exam.has(if symptom == Query::Led { TestKind::Led } else { TestKind::Prompt })
    }

    pub(super) fn advise(&self, query: Query) -> Advice {
        Advice {
            name: query.name(self.netlist()),
            instrument: match query {
                Query::Probe(..) => Some("probe"),
                Query::Count(..) => Some("counter"),
                Query::Continuity(..) | Query::Shorts(_) => Some("meter"),
                Query::Delay(_) | Query::BareDelay(_) => Some("scope"),
                _ => None,
            },
            preparation: self.preparation(query).unwrap_or_default(),
            keys: self.keys(query).map(str::to_owned),
            question: self.question(query),
            choices: query.choices(),
            query,
        }
    }

    /// `None` if the query cannot be put to this board.
    fn preparation(&self, query: Query) -> Option<String> {
        let netlist = self.netlist();
        let instructions = |setup| self.fixture(setup).map(|(_, it)| it.instructions.clone());
        let slowly = || {
            let slowed = Self::slowed(&self.board).filter(|_| !self.exam.is_empty())?;
            Some(format!(
                "Run the board from a {} clock, with the terminal at {} baud.",
                slowed.clock()?,
                slowed.baud
            ))
        };
        match query {
            Query::Led => netlist.port(Port::Rx).filter(|_| LedTest::suits(netlist)).map(|keys| {
                let (input, output) = (netlist.port_name(Port::Rx), netlist.port_name(Port::Led));
                let hold = if keys.inverted { format!("Tie {input} high") } else { format!("Ground {input}") };
                format!("{hold}, put an LED and 330 ohms from {output} to ground, power up and wait a second.")
            }),
            Query::Terminal => instructions(Setup::Running),
            Query::Basic | Query::Ram => {
                self.keys(query).map(|_| "With the board as it comes, power up and type:".to_owned())
            }
            Query::CrossedRam => self.crossing().map(|it| it.instructions.clone()),
            Query::SlowClock => slowly(),
            Query::Delay(chip) => self.delay_limit(chip).and_then(|_| slowly()),
            Query::BareDelay(chip) => self.preparation(Query::Delay(chip)).map(|slowly| {
                let name = &netlist.component(chip).name;
                format!("Bend the outputs of {name} clear of its socket, or just those that were late. {slowly}")
            }),
            Query::Probe(setup, _) | Query::Count(setup, _) => instructions(setup),
            Query::Continuity(..) | Query::Shorts(_) => Some(
                "Switch off, and take off any clips and extra wires. Under 5 ohms is joined.".to_owned(),
            ),
            Query::Part(part) => Some(self.part_test(part).to_owned()),
        }
    }

    fn part_test(&self, part: ComponentId) -> &'static str {
        let component = self.netlist().component(part);
        match component.kind {
            _ if component.rom_words().is_some() => {
                "Nothing shows yet that this chip is bad. If it is in a socket, read it in a \
                 programmer and compare it with the image."
            }
            Kind::Chip { .. } => {
                "Nothing shows yet that this chip is bad. If it is in a socket, try it in a chip \
                 tester or a working board."
            }
            Kind::Resistor | Kind::Capacitor { .. } | Kind::Jumper { .. } => {
                "Switch off, and measure it with a meter."
            }
            _ => "Try it in an oscillator or a board that works.",
        }
    }

    fn keys(&self, query: Query) -> Option<&str> {
        match query {
            Query::Basic => self.exam.keys(TestKind::Basic),
            Query::Ram | Query::CrossedRam => self.exam.keys(TestKind::Ram),
            _ => None,
        }
    }

    fn question(&self, query: Query) -> String {
        let netlist = self.netlist();
        match query {
            Query::Led => "What does the LED do?".to_owned(),
            Query::Terminal => "What does the terminal show?".to_owned(),
            Query::Basic => format!("Does it print {}?", self.exam.basic_answers().join(" and ")),
            Query::Ram | Query::CrossedRam => "What does the RAM test print?".to_owned(),
            Query::SlowClock => {
                "Does it now pass the tests that it failed, more slowly?".to_owned()
            }
            Query::Probe(_, point) => format!("Logic probe on {}?", self.point(point)),
            Query::Count(_, point) => format!("Counter, 1 s gate, on {}?", self.point(point)),
            Query::Continuity(one, other) => {
                let [from, to] =
                    [(one, other), (other, one)].map(|(at, not)| self.contact(at, not));
                format!("Ohmmeter from {from} to {to}?")
            }
            Query::Shorts(point) => format!(
                "Hold one lead of the ohmmeter on {}, and run the other along the chips' legs. Is \
                 it joined to any other net?",
                self.contact(point, point)
            ),
            Query::Delay(chip) | Query::BareDelay(chip) => format!(
                "Scope on {}, while it is in use: how long after an input changes is the slowest \
                 output settled? A sound one takes up to {}.",
                title(chip, netlist),
                self.delay_limit(chip).unwrap_or_default()
            ),
            Query::Part(part) => format!("How is {}?", title(part, netlist)),
        }
    }

    fn point(&self, point: NetId) -> String {
        let netlist = self.netlist();
        let Some(pin) = point.as_leg() else { return netlist.net_name(point).to_owned() };
        let net = netlist.net_on(pin).map_or("unconnected", |net| netlist.net_name(net));
        format!("the leg of {}, {net}", netlist.pin_name(pin))
    }

    /// A leg, or a net with some places to reach it other than `not`.
    fn contact(&self, point: NetId, not: NetId) -> String {
        let netlist = self.netlist();
        let name = point_name(point, netlist);
        let by_net = netlist.pins_by_net();
        let Some(pins) = by_net.get(point.index()) else { return format!("the leg of {name}") };
        let others = pins.iter().filter(|pin| pin.leg() != not).map(|&pin| netlist.pin_name(pin));
        match others.take(2).collect::<Vec<_>>() {
            others if others.is_empty() || netlist.rail(point).is_some() => name,
            others => format!("the track of {name} (under {})", others.join(" or ")),
        }
    }
}
