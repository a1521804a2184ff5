//! What can be asked of the person at the bench, and what they can answer.

use super::{Setup, instruments::Indication};
use crate::{
    InputError,
    console::Led,
    fault::{Greeting, RamResult},
    files::did_you_mean,
    models::Time,
    netlist::{ComponentId, Kind, NetId, Netlist},
};

const MAX_HERTZ: f64 = 1e9;

/// A point is a net, or a part's own leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Query {
    Led,
    Terminal,
    Basic,
    Ram,
    /// The RAM test with two banks changed over.
    CrossedRam,
    /// The owner's tests again, with a slower crystal.
    SlowClock,
    Probe(Setup, NetId),
    Count(Setup, NetId),
    /// An ohmmeter between two points.
    Continuity(NetId, NetId),
    /// An ohmmeter from one point to everything else.
    Shorts(NetId),
    /// How long a chip's outputs take to follow its inputs.
    Delay(ComponentId),
    /// The same with those outputs bent clear, so that nothing else can move them.
    BareDelay(ComponentId),
    /// A part, tested away from the board's wiring.
    Part(ComponentId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Answer {
    Led(Led),
    Terminal(Greeting),
    /// Of a test, or of a part.
    Good(bool),
    Ram(RamResult),
    Probe(Indication),
    Hertz(u32),
    Joined(bool),
    Short(Option<NetId>),
    Delay(Time),
}

/// A query with its answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clue {
    pub query: Query,
    pub answer: Answer,
    /// The fraction by which a frequency may be out.
    pub tolerance: f64,
}

type Words = &'static [(&'static str, Answer)];

const LEDS: Words = &[
    ("flashing", Answer::Led(Led::Flashing)),
    ("steady", Answer::Led(Led::Steady)),
    ("dark", Answer::Led(Led::Dark)),
];
const TERMINALS: Words = &[
    ("silent", Answer::Terminal(Greeting::Silent)),
    ("rubbish", Answer::Terminal(Greeting::Rubbish)),
    ("prompt", Answer::Terminal(Greeting::Prompt)),
];
const TESTS: Words = &[("good", Answer::Good(true)), ("fails", Answer::Good(false))];
const PARTS: Words = &[("good", Answer::Good(true)), ("bad", Answer::Good(false))];
const RAMS: Words =
    &[("good", Answer::Ram(RamResult::Good)), ("fails", Answer::Ram(RamResult::Failed))];
const PROBES: Words = &[
    ("low", Answer::Probe(Indication::Low)),
    ("high", Answer::Probe(Indication::High)),
    ("pulsing", Answer::Probe(Indication::Pulsing)),
    ("floating", Answer::Probe(Indication::Floating)),
];
const METERS: Words = &[("joined", Answer::Joined(true)), ("apart", Answer::Joined(false))];

impl Query {
    /// The queries that need no instrument, by name.
    pub const TESTS: [(&str, Self); 6] = [
        ("led", Self::Led),
        ("terminal", Self::Terminal),
        ("basic", Self::Basic),
        ("ram-test", Self::Ram),
        ("crossed-ram-test", Self::CrossedRam),
        ("slow-clock", Self::SlowClock),
    ];

    pub fn is_test(self) -> bool {
        Self::TESTS.iter().any(|test| test.1 == self)
    }

    /// Whether it is one of the two that an owner has seen before they start.
    pub fn is_symptom(self) -> bool {
        matches!(self, Self::Led | Self::Terminal)
    }

    pub fn setup(self) -> Option<Setup> {
        self.place().map(|(setup, _)| setup)
    }

    pub fn place(self) -> Option<(Setup, NetId)> {
        match self {
            Self::Probe(setup, point) | Self::Count(setup, point) => Some((setup, point)),
            _ => None,
        }
    }

    /// What stands before the `=` in a reading: `led`, `nop:A5-7` or `meter:A5-7,GND`.
    pub fn name(self, netlist: &Netlist) -> String {
        let point = |point| point_name(point, netlist);
        match self {
            Self::Probe(Setup::Running, at) | Self::Count(Setup::Running, at) => point(at),
            Self::Probe(setup, at) | Self::Count(setup, at) => format!("{setup}:{}", point(at)),
            Self::Continuity(one, other) => format!("meter:{},{}", point(one), point(other)),
            Self::Shorts(at) => format!("shorts:{}", point(at)),
            Self::Delay(chip) => format!("delay:{}", netlist.component(chip).name),
            Self::BareDelay(chip) => format!("bare-delay:{}", netlist.component(chip).name),
            Self::Part(part) => format!("part:{}", netlist.component(part).name),
            _ => Self::TESTS.iter().find(|test| test.1 == self).map_or("", |test| test.0).into(),
        }
    }

    /// What [`name`](Self::name) gives. A pin is taken to be under the probe.
    fn parse(name: &str, netlist: &Netlist) -> Result<Self, InputError> {
        if let Some(test) = Self::TESTS.iter().find(|it| it.0.eq_ignore_ascii_case(name.trim())) {
            return Ok(test.1);
        }
        let point = |name| parse_point(name, netlist);
        let (prefix, rest) = name.split_once(':').unwrap_or(("running", name));
        match prefix.trim().to_lowercase().as_str() {
            "meter" => match rest.split_once(',') {
                Some((one, other)) => Ok(Self::Continuity(point(one)?, point(other)?)),
                None => Err(InputError::new("write it like meter:PIN,NET=joined")),
            },
            "shorts" => point(rest).map(Self::Shorts),
            "delay" => netlist.component_named(rest.trim()).map(Self::Delay),
            "bare-delay" => netlist.component_named(rest.trim()).map(Self::BareDelay),
            "part" => netlist.component_named(rest.trim()).map(Self::Part),
            setup => Ok(Self::Probe(Setup::parse(setup, netlist)?, point(rest)?)),
        }
    }

    fn words(self) -> Words {
        match self {
            Self::Led => LEDS,
            Self::Terminal => TERMINALS,
            Self::Basic | Self::SlowClock => TESTS,
            Self::Ram | Self::CrossedRam => RAMS,
            Self::Probe(..) | Self::Count(..) => PROBES,
            Self::Continuity(..) => METERS,
            Self::Part(_) => PARTS,
            Self::Shorts(_) | Self::Delay(_) | Self::BareDelay(_) => &[],
        }
    }

    /// The answers that it takes, for a person to read.
    pub fn choices(self) -> String {
        let words = self.words().iter().map(|word| word.0).collect::<Vec<_>>().join(", ");
        match self {
            Self::Count(..) => "a frequency such as 200kHz, or 0Hz".to_owned(),
            Self::Ram | Self::CrossedRam => format!("{words}, or the two numbers after BAD"),
            Self::Shorts(_) => "none, or the pin or net that it is joined to".to_owned(),
            Self::Delay(_) | Self::BareDelay(_) => "a time such as 300ns".to_owned(),
            _ => words,
        }
    }

    /// Reads an answer, or the start of one. Either instrument may answer for a pin.
    pub fn answered(
        self,
        text: &str,
        tolerance: f64,
        netlist: &Netlist,
    ) -> Result<Clue, InputError> {
        let text = text.trim().to_lowercase();
        let clue = |query, answer| Ok(Clue { query, answer, tolerance });
        let worded = self.place().map_or(self, |(setup, point)| Self::Probe(setup, point));
        let word = match (self, text.as_str()) {
            (Self::Probe(..), "0") => "low",
            (Self::Probe(..), "1") => "high",
            (Self::Continuity(..), "short") => "joined",
            (Self::Continuity(..), "open") => "apart",
            (_, other) => other,
        };
        let mut meant = self.words().iter().filter(|known| known.0.starts_with(word));
        if let (Some(known), None) = (meant.next(), meant.next()) {
            return clue(worded, known.1);
        }
        let (number, own_tolerance) = text.split_once(['~', '±']).unwrap_or((&text, ""));
        match (self, parse_complaint(&text), parse_hertz(number), text.parse()) {
            (Self::Ram | Self::CrossedRam, Some(bad), ..) => clue(self, Answer::Ram(bad)),
            (Self::Probe(setup, point) | Self::Count(setup, point), _, Some(answer), _) => {
                let own = (!own_tolerance.is_empty()).then(|| parse_tolerance(own_tolerance));
                let tolerance = own.transpose()?.unwrap_or(tolerance);
                Ok(Clue { query: Self::Count(setup, point), answer, tolerance })
            }
            (Self::Delay(_) | Self::BareDelay(_), .., Ok(delay)) => {
                clue(self, Answer::Delay(delay))
            }
            (Self::Shorts(_), ..) if text == "none" => clue(self, Answer::Short(None)),
            (Self::Shorts(_), ..) => clue(self, Answer::Short(Some(parse_point(&text, netlist)?))),
            _ => {
                let counter = self.place().map_or("", |_| ", or a frequency such as 200kHz");
                let choices = worded.choices();
                Err(InputError::new(format!("`{text}` is not one of: {choices}{counter}"))
                    .with_help(did_you_mean(&text, self.words().iter().map(|known| known.0))))
            }
        }
    }

    /// An answer as [`answered`](Self::answered) reads it back.
    pub fn spell(self, answer: Answer, netlist: &Netlist) -> String {
        match answer {
            Answer::Ram(RamResult::Bad(address, bits)) => format!("{},{bits}", address as i16),
            Answer::Hertz(hertz @ 1_000_000..) => format!("{}MHz", f64::from(hertz) / 1e6),
            Answer::Hertz(hertz @ 1_000..) => format!("{}kHz", f64::from(hertz) / 1e3),
            Answer::Hertz(hertz) => format!("{hertz}Hz"),
            Answer::Short(point) => point.map_or("none".into(), |it| point_name(it, netlist)),
            Answer::Delay(delay) => delay.to_string().replace(' ', ""),
            _ => self.words().iter().find(|word| word.1 == answer).map_or("", |it| it.0).into(),
        }
    }

    /// The answers that are words, in order.
    pub fn worded_answers(self) -> impl Iterator<Item = Answer> {
        self.words().iter().map(|word| word.1)
    }
}

impl Clue {
    /// Reads `led=dark`, `A5-7=high`, `nop:A3-39=200kHz~5%` or `meter:A5-7,GND=joined`.
    pub fn parse(text: &str, netlist: &Netlist, tolerance: f64) -> Result<Self, InputError> {
        let Some((name, answer)) = text.rsplit_once('=') else {
            return Err(InputError::new("write it like PIN=high or nop:PIN=200kHz"));
        };
        Query::parse(name, netlist)?.answered(answer, tolerance, netlist)
    }

    /// What [`parse`](Self::parse) reads back, apart from the tolerance.
    pub fn spec(&self, netlist: &Netlist) -> String {
        format!("{}={}", self.query.name(netlist), self.query.spell(self.answer, netlist))
    }
}

pub(super) fn point_name(point: NetId, netlist: &Netlist) -> String {
    point.as_leg().map_or_else(|| netlist.net_name(point).to_owned(), |pin| netlist.pin_name(pin))
}

/// A connector's pin stands for its net.
fn parse_point(name: &str, netlist: &Netlist) -> Result<NetId, InputError> {
    let pin = netlist.pin(name).ok();
    let on_part =
        pin.filter(|pin| !matches!(netlist.component(pin.component).kind, Kind::Connector));
    on_part.map_or_else(|| netlist.net(name), |pin| Ok(pin.leg()))
}

/// A percentage, as a fraction.
pub(crate) fn parse_tolerance(text: &str) -> Result<f64, InputError> {
    let percent = text.trim().trim_end_matches('%').trim().parse::<f64>().ok();
    percent.filter(|percent| (0.0..=50.0).contains(percent)).map(|it| it / 100.0).ok_or_else(|| {
        InputError::new(format!("`{text}` is not a tolerance from 0% to 50%, such as 2%"))
    })
}

fn parse_hertz(text: &str) -> Option<Answer> {
    let text = text.trim().trim_end_matches("hz");
    let (number, scale) = match (text.strip_suffix('k'), text.strip_suffix('m')) {
        (Some(number), _) => (number, 1e3),
        (_, Some(number)) => (number, 1e6),
        _ => (text, 1.0),
    };
    let hertz = number.trim().parse::<f64>().ok()? * scale;
    (0.0..=MAX_HERTZ).contains(&hertz).then(|| Answer::Hertz(hertz.round() as u32))
}

fn parse_complaint(text: &str) -> Option<RamResult> {
    let words = text.trim_start_matches("bad").split([' ', ',']).filter(|word| !word.is_empty());
    let [address, bits] = words.collect::<Vec<_>>()[..] else { return None };
    let address = address.parse().or_else(|_| address.parse::<i16>().map(|signed| signed as u16));
    Some(RamResult::Bad(address.ok()?, bits.parse().ok()?))
}
