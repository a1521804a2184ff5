//! ROM images, and fitting them into the board's sockets.

use crate::{
    InputError,
    files::{Image, read_image},
    netlist::{ComponentId, Kind, Netlist},
};
use std::path::Path;

/// National's NIBL fills 4,078 of its 4,096 bytes, and many dumps stop there.
const NIBL_BYTES: usize = 4078;
const NIBL_UNUSED: usize = 4096 - NIBL_BYTES;
/// The CRC-32 of those bytes, with the delay constants for a 4 MHz SC/MP-II.
const NIBL_CRC: u32 = 0x34E2_BF0A;

/// The contents of one or more ROM chips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rom {
    name: String,
    origin: usize,
    bytes: Vec<u8>,
    /// A raw dump says nothing of addresses, so only its size shows that it is whole.
    raw: bool,
}

impl Rom {
    /// Machine code from address 0. The rest of the chips is left blank (FF).
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: "the ROM image".to_owned(), origin: 0, bytes: bytes.into(), raw: false }
    }

    /// Our own NIBL-compatible BASIC.
    pub fn bundled() -> Self {
        Self::new(*include_bytes!("../../roms/basic.bin"))
    }

    /// Reads a raw dump or an Intel HEX file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let Image { origin, bytes, raw, .. } = read_image(path.as_ref())?;
        Ok(Self { name: path.as_ref().display().to_string(), origin: origin as usize, bytes, raw })
    }

    /// What the board's own ROM chips hold, in netlist order.
    pub(crate) fn fitted(netlist: &Netlist) -> Self {
        let contents = board_roms(netlist).into_iter().flat_map(|(id, words)| {
            let mut bytes = match &netlist.component(id).kind {
                Kind::Chip { image: Some(image), .. } => image.to_vec(),
                _ => Vec::new(),
            };
            bytes.resize(words, 0xFF);
            bytes
        });
        Self::new(contents.collect::<Vec<_>>())
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.bytes.iter().all(|&byte| byte == 0xFF)
    }

    /// Whether this is National's NIBL as the Nibbler had it.
    pub(crate) fn is_national(&self) -> bool {
        self.bytes.get(..NIBL_BYTES).is_some_and(|code| crc32fast::hash(code) == NIBL_CRC)
    }

    /// What the image is, if its checksum is known.
    pub fn identify(&self) -> Option<&'static str> {
        if self.is_national() {
            Some("National's NIBL of 12/17/76, timed for a 4 MHz SC/MP-II")
        } else {
            (self.bytes == Self::bundled().bytes).then_some("the bundled NIBL-compatible BASIC")
        }
    }

    /// Spreads the image over the board's own ROM chips, in netlist order: C5, then C7.
    pub fn fit(&self, netlist: &mut Netlist) -> Result<(), InputError> {
        self.fit_chips(netlist, &board_roms(netlist))
    }

    /// Loads one ROM chip, on the board or on a card.
    pub fn fit_chip(&self, netlist: &mut Netlist, chip: &str) -> Result<(), InputError> {
        let id = netlist.component_named(chip)?;
        let words = rom_words(netlist, id)
            .ok_or_else(|| InputError::new(format!("{chip} is not a ROM")))?;
        // A HEX file for one chip may give the addresses that the chip has on the bus.
        Self { origin: self.origin % words, ..self.clone() }.fit_chips(netlist, &[(id, words)])
    }

    fn fit_chips(
        &self,
        netlist: &mut Netlist,
        chips: &[(ComponentId, usize)],
    ) -> Result<(), InputError> {
        let (size, room) =
            (self.origin + self.bytes.len(), chips.iter().map(|chip| chip.1).sum::<usize>());
        if size > room || self.raw && size + NIBL_UNUSED < room {
            let names: Vec<_> =
                chips.iter().map(|chip| netlist.component(chip.0).name.as_str()).collect();
            let extent = if self.raw {
                format!("it has {size} bytes")
            } else {
                format!("it reaches address {:04X}", size.saturating_sub(1))
            };
            let message = match names.as_slice() {
                [] => "the board has no ROM chip to hold it".to_owned(),
                [name] => format!("{extent}, but {name} holds {room} bytes"),
                names => format!("{extent}, but {} hold {room} bytes", names.join(" and ")),
            };
            let help = match chips.iter().position(|chip| chip.1 == size) {
                Some(chip) => {
                    Some(format!("to load one chip, write {}={}", names[chip], self.name))
                }
                None => (size < room)
                    .then(|| "pad a short program with FF, or give it as Intel HEX".to_owned()),
            };
            return Err(InputError::new(message).in_file(&self.name).with_help(help));
        }
        let bytes = [&vec![0xFF; self.origin], self.bytes.as_slice()].concat();
        let mut rest = bytes.as_slice();
        for &(id, words) in chips {
            let (own, others) = rest.split_at(words.min(rest.len()));
            if let Kind::Chip { image, .. } = &mut netlist.component_mut(id).kind {
                *image = Some(own.into());
            }
            rest = others;
        }
        Ok(())
    }
}

fn rom_words(netlist: &Netlist, id: ComponentId) -> Option<usize> {
    let storage = netlist.component(id).part()?.storage?;
    (!storage.writable).then(|| storage.words())
}

/// The ROM chips that are not on cards, with their sizes.
pub(crate) fn board_roms(netlist: &Netlist) -> Vec<(ComponentId, usize)> {
    let on_board = netlist.components().filter(|found| found.1.card.is_none());
    on_board.filter_map(|(id, _)| Some((id, rom_words(netlist, id)?))).collect()
}
