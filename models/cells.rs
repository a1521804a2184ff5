//! Where a memory chip's bits are kept: in lanes of the board's one array of bytes.

/// An index into the board's array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellIndex(pub u32);

/// A chip's share of the array. Narrow chips that are addressed together share bytes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lanes {
    pub base: u32,
    pub shift: u8,
    /// The chip's bits, in place.
    pub mask: u8,
    /// Words that read as a fixed value whatever was stored.
    pub stuck: Vec<(u32, u8)>,
}

/// A change to some bits of one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Store {
    pub cell: CellIndex,
    pub mask: u8,
    pub bits: u8,
}

impl Store {
    #[inline]
    pub fn apply(self, cells: &mut [u8]) {
        let byte = &mut cells[self.cell.0 as usize];
        *byte = *byte & !self.mask | self.bits;
    }
}

impl Lanes {
    pub fn cell(&self, address: u32) -> CellIndex {
        CellIndex(self.base + address)
    }

    pub fn load(&self, cells: &[u8], address: u32) -> u8 {
        match self.stuck.iter().find(|stuck| stuck.0 == address) {
            Some(&(_, word)) => word,
            None => (cells[self.cell(address).0 as usize] & self.mask) >> self.shift,
        }
    }

    pub fn store(&self, address: u32, word: u8) -> Store {
        Store { cell: self.cell(address), mask: self.mask, bits: word << self.shift & self.mask }
    }
}
