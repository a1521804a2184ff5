//! The options that say which hardware is on the bench.

use crate::netlist::{Netlist, jumper_setting};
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
}

impl HardwareArgs {
    /// The board with its cards and jumpers. The board's own ROMs are blank.
    pub(crate) fn load(&self) -> anyhow::Result<Netlist> {
        let mut netlist =
            self.netlist.as_ref().map_or_else(|| Ok(Netlist::stock()), Netlist::read)?;
        for card in &self.cards {
            netlist.plug(card)?;
        }
        for (name, fitted) in &self.jumpers {
            netlist.set_jumper(name, *fitted)?;
        }
        Ok(netlist)
    }

    /// The files that [`load`](Self::load) reads, which no output may replace.
    pub(crate) fn input_files(&self) -> Vec<&Path> {
        let named = self.netlist.iter().chain(&self.cards);
        named.map(PathBuf::as_path).filter(|path| path.exists()).collect()
    }
}
