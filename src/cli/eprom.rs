//! `nibbler eprom`: a BASIC program as the image of an EPROM for page 2.

mod program;

pub(super) use program::Program;

use super::Verdict;
use crate::files::{has_hex_extension, refuse_overwriting, write_whole};
use anyhow::Result;
use ihex::Record;
use std::path::{Path, PathBuf};

const RAW_EXTENSIONS: [&str; 3] = ["bin", "rom", "img"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The program: numbered lines of BASIC
    program: PathBuf,

    /// The 4K image: Intel HEX if its name ends in .hex, and otherwise raw
    /// [default: the program's name, with .bin]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Report as JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn execute(args: Args) -> Result<Verdict> {
    let program = Program::read(&args.program)?;
    let out = args.out.unwrap_or_else(|| args.program.with_extension("bin"));
    refuse_overwriting(&out, &[&args.program])?;
    let (used, page) = (program.size(), program.into_page());
    let (size, name) = (page.len(), out.display().to_string());
    write_whole(&out, if has_hex_extension(&out) { intel_hex(&page)? } else { page })?;
    if args.json {
        say!(
            "{:#}",
            serde_json::json!({ "version": 1, "image": name, "used": used, "size": size })
        )?;
    } else {
        note!("{name}: {used} of {size} bytes used");
    }
    Ok(Verdict::Good)
}

/// Whether the file is named as an image is, and not as a program.
pub(super) fn is_image(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    has_hex_extension(path) || RAW_EXTENSIONS.iter().any(|raw| extension.eq_ignore_ascii_case(raw))
}

/// Addresses are the chip's own, from 0, as a programmer wants them.
fn intel_hex(page: &[u8]) -> Result<Vec<u8>> {
    let rows = (0..).step_by(16).zip(page.chunks(16));
    let data = rows.map(|(offset, row)| Record::Data { offset, value: row.to_vec() });
    let records: Vec<_> = data.chain([Record::EndOfFile]).collect();
    Ok(ihex::create_object_file_representation(&records)?.into_bytes())
}
