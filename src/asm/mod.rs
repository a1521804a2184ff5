//! The SC/MP assembler and disassembler.
