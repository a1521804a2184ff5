//! The ways to set a board up for probing, worked out from its netlist.

use super::workout::Atlas;
use crate::{
    InputError,
    board::Board,
    files::did_you_mean,
    models::{Level, ins8060::pin},
    netlist::{Kind, NetId, Netlist, PinId, Port},
    sim::{Fault, FaultKind, Sim},
};
use std::fmt;

const NOP: u8 = 0x08;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Setup {
    /// As it comes, with nothing typed.
    Running,
    /// Held in reset, with the serial input and the strobes grounded, so that the data path is open.
    Reset,
    /// Free-running on NOPs through the first page.
    Nop,
    /// Running, but kept to a first page that has no RAM, so that a crash goes the same way each time.
    FirstPage,
    /// Held in reset, with one of the [`ram_banks`] selected.
    Bank(usize),
    /// Held in reset, with clips in the CPU's place reading this address.
    At(u16),
}

impl Setup {
    pub(super) fn all(netlist: &Netlist, addresses: &[u16]) -> Vec<Self> {
        let banks = (0..ram_banks(netlist).len()).map(Self::Bank);
        let reads = addresses.iter().copied().map(Self::At);
        let named = [Self::Running, Self::Reset, Self::Nop, Self::FirstPage];
        named.into_iter().chain(banks).chain(reads).collect()
    }

    pub(super) fn parse(text: &str, netlist: &Netlist) -> Result<Self, InputError> {
        let text = text.trim().to_lowercase();
        let address = text.strip_prefix("at").and_then(|hex| u16::from_str_radix(hex, 16).ok());
        let named = Self::all(netlist, &[]);
        let found = named.iter().copied().find(|setup| setup.to_string() == text);
        found.or(address.map(Self::At)).ok_or_else(|| {
            let names: Vec<_> = named.iter().map(Self::to_string).collect();
            let all = names.join(", ");
            InputError::new(format!("`{text}` is not a setup: {all}, or `at` and an address"))
                .with_help(did_you_mean(&text, names))
        })
    }

    /// Whether a sound board's nets stand still, apart from its clock.
    pub(super) fn is_static(self) -> bool {
        self != Self::Nop && !self.runs_firmware()
    }

    /// Whether the CPU goes wherever the bytes that it reads take it.
    pub(super) fn runs_firmware(self) -> bool {
        matches!(self, Self::Running | Self::FirstPage)
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Running => out.write_str("running"),
            Self::Reset => out.write_str("reset"),
            Self::Nop => out.write_str("nop"),
            Self::FirstPage => out.write_str("page0"),
            Self::Bank(index) => write!(out, "bank{}", index + 1),
            Self::At(address) => write!(out, "at{address:04X}"),
        }
    }
}

/// What a setup does to one board.
#[derive(Clone, Debug)]
pub(super) struct Fixture {
    pub setup: Setup,
    /// Nets and legs that are clipped to a rail.
    ties: Vec<(NetId, Level)>,
    /// Legs that a resistor pulls up.
    raised: Vec<NetId>,
    /// Pins bent clear of the board, and the levels that they are wired to.
    lifted: Vec<(PinId, Level)>,
    pub instructions: String,
}

impl Fixture {
    /// `None` if this board cannot be set up so.
    pub fn new(setup: Setup, netlist: &Netlist, atlas: &Atlas) -> Option<Self> {
        let mut fixture = Self {
            setup,
            ties: Vec::new(),
            raised: Vec::new(),
            lifted: Vec::new(),
            instructions: "Power up with nothing plugged in but the supply, any cards and the \
                           terminal. Type nothing."
                .to_owned(),
        };
        if setup == Setup::Running {
            return Some(fixture);
        }
        let cpu = netlist.processor()?;
        let on_cpu = |number| netlist.net_on(cpu.pin(number));
        let mut grounded = match setup {
            Setup::Reset => {
                let keys = netlist.port(Port::Rx).map(|tap| tap.net);
                [keys, on_cpu(pin::NRDS), on_cpu(pin::NWDS)].into_iter().flatten().collect()
            }
            Setup::Bank(index) => ram_banks(netlist).get(index)?.clone(),
            Setup::At(_) => [&[on_cpu(pin::NRDS)?], &atlas.page_lines[..]].concat(),
            Setup::FirstPage if atlas.page_lines.is_empty() || atlas.has_ram_in_first_page() => {
                return None;
            }
            // This CPU will try to raise those lines, and a clip on them would fight it for seconds.
            Setup::FirstPage => atlas.page_clear.map_or(atlas.page_lines.clone(), |net| vec![net]),
            _ => atlas.page_lines.clone(),
        };
        if setup.is_static() {
            let upright = netlist.port(Port::Reset).is_none_or(|tap| !tap.inverted);
            grounded.insert(0, netlist.reset_net().filter(|_| upright).or(on_cpu(pin::NRST))?);
        }
        grounded.retain(|&net| netlist.rail(net).is_none());
        fixture.ties = grounded.iter().map(|&net| (net, Level::Low)).collect();
        let clips: Vec<_> = grounded.iter().map(|&net| clip_for(net, netlist)).collect();
        let clips = if clips.is_empty() { "nothing".to_owned() } else { clips.join(", ") };
        let name = &netlist.component(cpu).name;
        fixture.instructions = match setup {
            Setup::Nop => {
                let level = |bit: usize| Level::from(NOP >> bit & 1 != 0);
                fixture.lifted = (0..8).map(|bit| (cpu.pin(pin::DB[bit]), level(bit))).collect();
                format!(
                    "Free-run on NOPs. With the power off, put {name} on a spare socket whose \
                     pins 9 to 16 are bent clear of the board. Wire pin 13 to +5 V and the other \
                     seven to ground, each through 4.7k. Ground only {clips}, and power up: the \
                     CPU reads through its first 4K for ever."
                )
            }
            Setup::FirstPage => format!(
                "Keep the CPU in its first 4K, away from the RAM: plug the terminal in, ground \
                 only {clips}, and then power up. Type nothing."
            ),
            Setup::At(address) => {
                let is_one = |&number: &u8| address >> (number - pin::AD[0]) & 1 != 0;
                let (ones, zeros): (Vec<_>, Vec<_>) = pin::AD.into_iter().partition(is_one);
                fixture.raised = ones.iter().map(|&number| cpu.pin(number).leg()).collect();
                fixture.ties.extend(zeros.iter().map(|&it| (cpu.pin(it).leg(), Level::Low)));
                let list = |pins: &[u8]| pins.iter().map(u8::to_string).collect::<Vec<_>>();
                format!(
                    "Read address {address:04X} by hand: unplug the terminal, ground only {clips} \
                     and pins {} of {name}, pull its pins {} up through 4.7k, and then power up.",
                    list(&zeros).join(", "),
                    list(&ones).join(", "),
                )
            }
            _ => format!(
                "Hold it in reset: unplug the terminal, ground only {clips}, and then power up."
            ),
        };
        Some(fixture)
    }

    /// `board`, set up so, before it is switched on.
    pub fn rig(&self, board: &Board) -> Board {
        let wired = |&(pin, level): &(PinId, Level)| {
            [FaultKind::Open(pin), FaultKind::Stuck(pin.leg(), level)].map(Fault::from)
        };
        let mut board = board.with_faults(&self.lifted.iter().flat_map(wired).collect::<Vec<_>>());
        board.ties.extend(&self.ties);
        board.inputs.extend(self.raised.iter().map(|&leg| (leg, Level::High)));
        board
    }

    /// Puts a static setup's clips on a board that is running.
    pub fn clip_on(&self, sim: &mut Sim) {
        self.ties.iter().for_each(|&(net, level)| sim.tie(net, level));
        sim.drive(self.raised.iter().map(|&leg| (leg, Level::High)));
    }

    /// Whether the pin is out of its socket. A reading there is then one of the net.
    pub fn lifts(&self, pin: PinId) -> bool {
        self.lifted.iter().any(|lifted| lifted.0 == pin)
    }

    /// Whether the setup itself holds the net, or a leg on it.
    pub fn holds(&self, net: NetId, netlist: &Netlist) -> bool {
        let mut points = self.ties.iter().map(|tie| tie.0).chain(self.raised.iter().copied());
        points.any(|it| it == net || it.as_leg().and_then(|pin| netlist.net_on(pin)) == Some(net))
    }
}

/// Where to put a clip: on a connector, if the net goes to one.
fn clip_for(net: NetId, netlist: &Netlist) -> String {
    let pins = &netlist.pins_by_net()[net.index()];
    let on_edge = |pin: &&PinId| matches!(netlist.component(pin.component).kind, Kind::Connector);
    let pin = pins.iter().find(on_edge).or(pins.first()).map(|&pin| netlist.pin_name(pin));
    format!("{} ({})", pin.unwrap_or_default(), netlist.net_name(net))
}

/// The select nets of each group of RAM chips that are selected together.
pub(super) fn ram_banks(netlist: &Netlist) -> Vec<Vec<NetId>> {
    let mut banks = Vec::new();
    for (id, component) in netlist.components() {
        let storage = component.part().and_then(|part| part.storage).filter(|it| it.writable);
        let selects = storage.iter().flat_map(|storage| storage.selects);
        let nets = selects.filter_map(|&select| netlist.net_on(id.pin(select)));
        let bank: Vec<_> = nets.filter(|&net| netlist.rail(net).is_none()).collect();
        if !bank.is_empty() && !banks.contains(&bank) {
            banks.push(bank);
        }
    }
    banks
}
