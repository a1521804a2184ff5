//! A few hundred bus cycles that try the ROM, the RAM and the serial lines.
//!
//! They take a thousandth of the time that the owner's tests take to simulate, and say nearly
//! how those would go.

use super::instruments::Behaviour;
use crate::{
    InputError,
    board::Board,
    fault::{
        catalog::chip_pins,
        programs::{BLOCK_BYTES, ram_blocks},
    },
    models::{
        Level, Time,
        ins8060::{Command, pin},
    },
    netlist::{ComponentId, NetId, Port},
    sim::{Observer, Sim},
};
use serde::{Deserialize, Serialize};

/// The program counter wraps in 12 bits.
pub(super) const PAGE_BYTES: u16 = 4096;
/// Each address line is high in half of these, and any three lines are independent.
pub(super) const SAMPLES: u16 = 64;
/// With these two, no two of the lowest four address lines agree, nor any two that are neighbours.
const PATTERNS: [u16; 2] = [0x155, 0x333];
const MOST_ROM_ADDRESSES: usize = 4;
/// By then any firmware has written to the RAM that it lives in.
const BOOTING: Time = Time::secs(1);

/// Addresses in the first page, in an order that gives few lines the same history.
pub(super) fn sample_addresses() -> impl Iterator<Item = u16> + Clone {
    // Each line is the parity of an odd number of the sample's bits.
    const TAPS: [u16; 12] = [1, 2, 4, 8, 16, 32, 7, 25, 42, 52, 31, 47];
    let line = |sample: u16, bit: usize| ((sample & TAPS[bit]).count_ones() as u16 & 1) << bit;
    (0..SAMPLES).map(move |sample| (0..TAPS.len()).map(|bit| line(sample, bit)).sum())
}

/// One 1K of RAM.
#[derive(Clone, Debug)]
pub(super) struct RamBlock {
    pub start: u16,
    /// In order from bit 0.
    pub chips: Vec<ComponentId>,
    /// The firmware keeps its own data in these chips.
    pub is_home: bool,
}

/// Where the sound board's memories answer, found by reading them.
#[derive(Clone, Debug, Default)]
pub(super) struct Atlas {
    rom_samples: Vec<u16>,
    /// A few addresses in each ROM, for a person to set up by hand.
    pub rom_addresses: Vec<u16>,
    pub blocks: Vec<RamBlock>,
    /// The latched address lines that have a say in which memory answers.
    pub page_lines: Vec<NetId>,
    /// A net that no chip drives, and that holds those lines low when it is grounded.
    pub page_clear: Option<NetId>,
}

impl Atlas {
    /// `started` is the board just after reset.
    pub fn new(board: &Board, started: &Sim) -> Result<Self, InputError> {
        let netlist = &board.netlist;
        let chips_at = |addresses: &[u16]| -> Vec<Vec<ComponentId>> {
            let cells = started.locate(addresses.iter().copied()).into_iter();
            cells.map(|cells| cells.iter().flatten().map(|cell| cell.chip).collect()).collect()
        };
        let is_rom = |chips: &[ComponentId]| {
            chips.first().is_some_and(|&chip| netlist.component(chip).rom_words().is_some())
        };
        let samples: Vec<_> = sample_addresses().collect();
        let answering = chips_at(&samples);
        let in_rom = samples.iter().zip(&answering).filter(|(_, chips)| is_rom(chips));
        let mut atlas = Self { rom_samples: in_rom.map(|it| *it.0).collect(), ..Self::default() };

        // The first pattern goes low in each ROM, and the second high.
        for (pattern, quarters) in PATTERNS.into_iter().zip([[0, 1, 2, 3], [3, 2, 1, 0]]) {
            let addresses = quarters.map(|quarter| quarter * BLOCK_BYTES + pattern);
            let chips = chips_at(&addresses);
            let is_new = |&at: &usize| is_rom(&chips[at]) && !chips[..at].contains(&chips[at]);
            atlas.rom_addresses.extend((0..4).filter(is_new).map(|at| addresses[at]));
        }
        atlas.rom_addresses.truncate(MOST_ROM_ADDRESSES);

        let mut booted = board.bench()?;
        booted.run_through(netlist.reset_ends() + BOOTING * booted.slowness(), &mut ());
        let starts: Vec<_> =
            ram_blocks(board)?.into_iter().flatten().map(|it| it * BLOCK_BYTES).collect();
        for (&start, chips) in starts.iter().zip(chips_at(&starts)) {
            let is_home = chips.iter().any(|&it| booted.sim().contents(it) != started.contents(it));
            let lived_in = atlas.blocks.iter().any(|block| block.is_home);
            atlas.blocks.push(RamBlock { start, chips, is_home: is_home && !lived_in });
        }

        for page in (0..4).map(|bit| PAGE_BYTES << bit) {
            let moved: Vec<_> = samples.iter().map(|address| address + page).collect();
            if chips_at(&moved) != answering || started.peek(moved) != started.peek(samples.clone())
            {
                atlas.page_lines.extend(latch_of(page, started));
            }
        }
        atlas.page_clear = clear_of(&atlas.page_lines, started);
        Ok(atlas)
    }

    pub fn has_ram_in_first_page(&self) -> bool {
        self.blocks.iter().any(|block| block.start < PAGE_BYTES)
    }

    /// The RAM test's own pattern in each block: the address of each filled byte, and the commands
    /// that end by reading the cleared byte, the filled one, and a full one in the block before.
    fn ram_steps(&self) -> impl Iterator<Item = (usize, u16, [Command; 6])> {
        self.blocks.iter().enumerate().flat_map(move |(index, block)| {
            let top = block.start + (BLOCK_BYTES - 1);
            let before = index.checked_sub(1).map(|before| &self.blocks[before]);
            let full = before.map_or(top - 1, |before| before.start + (BLOCK_BYTES - 1));
            // A large chip's low address lines need trying only once.
            let lines = if before.is_some_and(|it| it.chips == block.chips) { 1 } else { 10 };
            (0..lines).map(move |line| {
                let filled = top - (1 << line);
                let [a, b, c] = [top, filled, full].map(|address| Command::read(address, 0));
                let write = Command::write;
                (index, filled, [write(top, 0), write(filled, 0xFF), a, b, c, write(top, 0xFF)])
            })
        })
    }

    /// Spoils the board, and returns each byte read.
    pub fn work_out(&self, sim: &mut Sim, observer: &mut dyn Observer) -> Vec<Option<u8>> {
        let rom = self.rom_samples.iter().map(|&address| Command::read(address, 0));
        let ram = self.ram_steps().flat_map(|(.., commands)| commands);
        // The first two go high together once, or a bridge to one's inverse would go unseen.
        let flags = [1, 0, 3, 2, 4, 8, 0].map(Command::set_outputs);
        let keys = sim.netlist().port(Port::Rx);
        sim.drive(keys.map(|tap| (tap.net, tap.level(true))));
        let bytes = sim.command_bus(rom.chain(ram).chain(flags), observer);
        sim.drive(keys.map(|tap| (tap.net, tap.level(false))));
        let _ = sim.run_until(sim.now() + Time::us(2), observer);
        bytes
    }

    /// How a board did, given its bytes and the sound board's.
    pub fn judge(&self, bytes: &[Option<u8>], sound: &[Option<u8>]) -> Performance {
        let (rom, ram) = bytes.split_at(self.rom_samples.len());
        let mut by_block = vec![Vec::new(); self.blocks.len()];
        for ((block, filled, _), read) in self.ram_steps().zip(ram.chunks(6)) {
            let [cleared, one, other] = [2, 3, 4].map(|at| read[at].unwrap_or_default());
            // Bits that fail in the block before are no fault of this one's.
            let before = block.checked_sub(1).map_or(&[][..], |before| &by_block[before]);
            let excused = before.iter().fold(0, |all, &(_, bits)| all | bits);
            by_block[block].push((filled, cleared | !one | !(other | excused)));
        }
        Performance {
            stopped: bytes.iter().all(Option::is_none),
            misreads_rom: rom != &sound[..rom.len()],
            complaints: by_block.iter().map(|tries| Complaint::of(tries)).collect(),
            ..Performance::default()
        }
    }
}

/// The output of a latch that holds this bit of the address between bus cycles.
fn latch_of(page: u16, started: &Sim) -> Option<NetId> {
    let [without, with] = [0, page].map(|address| {
        let mut sim = started.clone();
        sim.command_bus([Command::read(address, 0)], &mut ());
        sim
    });
    let netlist = started.netlist();
    let outputs = chip_pins(netlist).filter(|&(pin, role)| {
        let part = netlist.component(pin.component).part();
        role.drives() && part.is_some_and(|it| !it.rules.is_empty() && it.storage.is_none())
    });
    let mut nets = outputs.filter_map(|(pin, _)| netlist.net_on(pin));
    nets.find(|&net| (without.level(net), with.level(net)) == (Level::Low, Level::High))
}

/// The input that clears the latch of these lines, if only a resistor holds it high.
fn clear_of(lines: &[NetId], started: &Sim) -> Option<NetId> {
    let netlist = started.netlist();
    let driver = |net| {
        chip_pins(netlist).find(|&(pin, role)| role.drives() && netlist.net_on(pin) == Some(net))
    };
    let clears = |&net: &NetId| {
        let mut sim = started.clone();
        sim.tie(net, Level::Low);
        sim.command_bus([Command::read(0xF000, 0)], &mut ());
        lines.iter().all(|&line| sim.level(line) == Level::Low)
    };
    let nets = netlist.component(driver(*lines.first()?)?.0.component).pins.values().copied();
    nets.filter(|&net| netlist.rail(net).is_none() && driver(net).is_none()).find(clears)
}

/// The CPU's pins that a keyboard may be wired to.
pub(super) const SENSES: [u8; 3] = [pin::SENSE_A, pin::SENSE_B, pin::SIN];

/// How a board did in its first instructions, and in the workout.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Performance {
    /// The CPU can make no bus cycle.
    pub stopped: bool,
    /// Its first instructions are not the sound board's.
    pub strays: bool,
    /// Nor is it where the sound board is, some thousands of microcycles on.
    pub strays_later: bool,
    pub misreads_rom: bool,
    /// By block.
    pub complaints: Vec<Option<Complaint>>,
    /// The printer's line, the relay's and the keyboard's are not as they should be.
    pub mute: bool,
    pub never_asks: bool,
    pub deaf: bool,
    /// The CPU does not hear the keyboard's line being held at space.
    pub misses_space: bool,
    /// Whether the LED is lit, if nothing moves it.
    pub led_rests: Option<bool>,
}

impl Performance {
    /// Whether the CPU does not get the firmware as it was written.
    pub fn has_crashed(&self) -> bool {
        self.strays || self.misreads_rom
    }

    /// Whether the RAM that the firmware lives in is bad.
    pub fn is_homeless(&self, atlas: &Atlas) -> bool {
        atlas.blocks.iter().zip(&self.complaints).any(|(block, it)| block.is_home && it.is_some())
    }
}

/// What the RAM test would print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Complaint {
    pub address: u16,
    pub bits: u8,
    /// The address is only the likeliest. A chip that cannot be written fails wherever its old
    /// contents differ.
    pub erratic: bool,
}

impl Complaint {
    /// From the wrong bits at each address that was tried in one block.
    fn of(tries: &[(u16, u8)]) -> Option<Self> {
        let mut failures = tries.iter().filter(|&&(_, bits)| bits != 0);
        let &(address, bits) = failures.next()?;
        // A bridge of two address lines fails twice.
        let erratic = failures.count() > 1;
        Some(Self { address: if erratic { tries[0].0 } else { address }, bits, erratic })
    }
}

/// Whether two wires would be read alike.
pub(super) fn alike(one: &Behaviour, other: &Behaviour) -> bool {
    let shape = |it: &Behaviour| {
        (it.had(Level::Low), it.had(Level::High) || it.had(Level::Floating), it.pulses.len())
    };
    shape(one) == shape(other)
}
