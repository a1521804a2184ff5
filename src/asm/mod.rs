//! The SC/MP assembler and disassembler.
//!
//! ```
//! use nibbler::{Source, asm::assemble};
//!
//! let program = assemble(&Source::new("spin.asm", ".=X'1000\nSPIN: JMP SPIN"))?;
//! assert_eq!(program.bytes(), [0x90, 0xFE]);
//! assert_eq!(program.symbol("SPIN"), Some(0x1000));
//! # Ok::<(), nibbler::asm::Errors>(())
//! ```

// No instruction's size depends on its operand. So the text is read once (`reader`), which
// gives every statement its address (`layout`), and operands are then evaluated (`encode`).
mod disasm;
mod encode;
mod errors;
mod expr;
mod keyword;
mod layout;
mod lexer;
mod line;
mod listing;
mod macros;
mod number;
mod operand;
mod program;
mod reader;
mod statement;
mod symbols;

pub(crate) use disasm::disassemble;
pub(crate) use disasm::instruction_text;
pub use errors::Errors;
pub(crate) use number::parse_number;
pub use program::Program;

use crate::Source;

const ADDRESS_SPACE: usize = 0x1_0000;
const PAGE_SIZE: usize = 0x1000;
/// What an unprogrammed EPROM holds, and so what fills the gaps in an image.
pub(crate) const ERASED: u8 = 0xFF;

/// Assembles `source`. Its includes are read from disk, relative to its name.
pub fn assemble(source: &Source) -> Result<Program, Errors> {
    assemble_all(&[source])
}

/// Assembles several sources as one, in order.
pub(crate) fn assemble_all(sources: &[&Source]) -> Result<Program, Errors> {
    let (layout, includes) = reader::read(sources)?;
    Program::build(layout, includes)
}
