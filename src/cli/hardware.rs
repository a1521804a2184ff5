//! The options that say which hardware is on the bench.

use super::eprom::{Program, is_image};
use crate::{
    Source,
    bench::Rom,
    netlist::{Component, Mapping, Netlist, card_source, jumper_setting},
};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct HardwareArgs {
    /// The board, in our format or KiCad's [default: the stock Nibbler]
    #[arg(long, value_name = "FILE")]
    netlist: Option<PathBuf>,

    /// Plug in a card: ram-2k, ram-28k, rom-page2, valve, wait-states, or a file (repeatable)
    #[arg(long = "card", value_name = "NAME|FILE")]
    cards: Vec<PathBuf>,

    /// Fit or remove a jumper, whatever the cards ask for: C=out (repeatable)
    #[arg(long = "jumper", value_name = "NAME=in|out", value_parser = jumper_setting)]
    jumpers: Vec<(String, bool)>,

    /// A BASIC program, or a .bin or .hex image, for the EPROM on a card
    #[arg(long, value_name = "FILE")]
    eprom: Option<PathBuf>,

    /// Say what a KiCad part is, by reference or value: 74HCT04=74LS04, Q1=ignore (repeatable)
    #[arg(long = "map", value_name = "PART=TYPE")]
    mappings: Vec<Mapping>,
}

impl HardwareArgs {
    /// The board with its cards and jumpers. The board's own ROMs are blank.
    pub(crate) fn load(&self) -> Result<Netlist> {
        let mut netlist = match &self.netlist {
            Some(path) => Netlist::parse_mapped(&Source::read(path)?, &self.mappings)?,
            None => Netlist::stock(),
        };
        for card in &self.cards {
            let source = card_source(card)?;
            netlist.plug_parsed(&source, &Netlist::parse_mapped(&source, &self.mappings)?)?;
        }
        if let Some(path) = &self.eprom {
            fit_eprom(path, &mut netlist)?;
        }
        for (name, fitted) in &self.jumpers {
            netlist.set_jumper(name, *fitted)?;
        }
        Ok(netlist)
    }

    /// The files that [`load`](Self::load) reads, which no output may replace.
    pub(crate) fn input_files(&self) -> Vec<&Path> {
        let named = self.netlist.iter().chain(&self.cards).chain(&self.eprom);
        named.map(PathBuf::as_path).filter(|path| path.exists()).collect()
    }
}

fn fit_eprom(path: &Path, netlist: &mut Netlist) -> Result<()> {
    let is_rom =
        |chip: &Component| chip.part().and_then(|part| part.storage).is_some_and(|it| !it.writable);
    let roms = netlist.components().filter(|(_, chip)| chip.card.is_some() && is_rom(chip));
    let roms = roms.map(|(_, chip)| chip.name.clone());
    let chip = match &roms.collect::<Vec<_>>()[..] {
        [chip] => chip.clone(),
        [] => bail!("--eprom needs a card with an EPROM; add --card rom-page2"),
        [first, ..] => bail!("the cards have several EPROMs; load each as in --rom {first}=FILE"),
    };
    let rom = match is_image(path) {
        true => Rom::read(path)?,
        false => Rom::new(Program::read(path)?.into_bytes()),
    };
    Ok(rom.fit_chip(netlist, &chip).map_err(|error| error.in_file(path.display()))?)
}
