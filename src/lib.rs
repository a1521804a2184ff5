//! A logic simulator of Digi-Key's 1978 Nibbler computer.

#[path = "../models/mod.rs"]
pub mod models;

pub mod asm;
#[doc(hidden)]
pub mod cli;
mod files;
pub mod netlist;

pub use files::{InputError, Source};
