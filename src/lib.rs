//! A logic simulator of Digi-Key's 1978 Nibbler computer.

#[path = "../models/mod.rs"]
pub mod models;

pub mod asm;
pub mod bench;
#[doc(hidden)]
pub mod cli;
mod fault;
mod files;
pub mod netlist;
pub mod sim;
mod view;
mod wave;

pub use files::{InputError, Source};
