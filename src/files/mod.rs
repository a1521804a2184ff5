//! Reading users' files, saying what is wrong with them, and writing whole ones.

mod error;
mod image;
mod number;
mod output;
mod overwrite;
mod source;

pub use error::InputError;
pub(crate) use error::did_you_mean;
pub(crate) use image::{Image, has_hex_extension, read_image};
pub(crate) use number::parse_number;
pub(crate) use output::{OutputFile, write_whole};
pub(crate) use overwrite::{is_same_file, refuse_overwriting};
pub use source::Source;
pub(crate) use source::{decode_text, read_bytes};
