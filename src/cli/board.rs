//! The options that every simulating command shares, and powering up with them.

use super::hardware::HardwareArgs;
use crate::{
    InputError, Source,
    bench::{Bench, Rom, board_roms, parse_setting},
    models::{Corner, Frequency, Level},
    netlist::{NetId, Netlist},
    sim::{Engine, Fault, RamFill, Settings, Sim},
};
use anyhow::{Context, Result, bail};
use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

#[derive(clap::Args, Clone, Debug)]
pub(crate) struct BoardArgs {
    #[command(flatten)]
    hardware: HardwareArgs,

    /// A 4K image, raw or Intel HEX, for C5 and C7; CHIP=FILE loads one chip (repeatable)
    /// [default: the bundled BASIC]
    #[arg(
        long = "rom",
        value_name = "[CHIP=]FILE",
        env = "NIBBLER_ROM",
        help_heading = "Hardware"
    )]
    roms: Vec<OsString>,

    /// Hold a net or pin at 0 or 1: EC-10=0 (repeatable)
    #[arg(long = "tie", value_name = "NET=0|1", help_heading = "Hardware")]
    ties: Vec<String>,

    /// Break something: stuck:SEL4-N1=1, open:B2-12, bridge:AD03-P2,AD04-P2, dead:D3,
    /// slow:C5=600ns or cell:E2[0x1F]=1; add @2s..3s to limit it in time (repeatable)
    #[arg(long = "fault", value_name = "SPEC", help_heading = "Hardware")]
    faults: Vec<String>,

    /// Drive a card's input, or any bus or net, from power-up: TEMP=130 (repeatable)
    #[arg(long = "set", value_name = "NAME=VALUE", help_heading = "Hardware")]
    inputs: Vec<String>,

    /// Drive inputs at set times, from lines like `2.5s TEMP=130`
    #[arg(long, value_name = "FILE", help_heading = "Hardware")]
    stimulus: Option<PathBuf>,

    /// What RAM holds at power-up: a byte in hex, or random
    #[arg(long, value_name = "HH|random", default_value = "random", value_parser = ram_fill, help_heading = "Hardware")]
    ram_fill: RamFill,

    /// The seed for random RAM contents
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Hardware")]
    seed: u64,

    /// The data sheets' maximum or typical delays
    #[arg(long, value_name = "max|typ", default_value = "max", help_heading = "Timing")]
    corner: Corner,

    /// The crystal [default: the netlist's, 4MHz]
    #[arg(long, value_name = "FREQUENCY", help_heading = "Timing")]
    clock: Option<Frequency>,

    /// The teletype's speed
    #[arg(long, value_name = "N", default_value_t = 110, help_heading = "Timing")]
    baud: u32,

    /// Simulate every edge, replaying nothing: the same results, slowly
    #[arg(long, help_heading = "Timing")]
    plain: bool,
}

/// The options, read and checked: a board that can be powered up any number of times.
#[derive(Clone, Debug)]
pub(crate) struct Board {
    /// With its cards plugged in and its ROMs fitted.
    pub netlist: Arc<Netlist>,
    pub settings: Settings,
    pub faults: Vec<Fault>,
    pub ties: Vec<(NetId, Level)>,
    pub baud: u32,
    pub inputs: Vec<(NetId, Level)>,
    pub stimulus: Option<Source>,
}

impl BoardArgs {
    pub(crate) fn load(&self) -> Result<Board> {
        let mut netlist = self.hardware.load()?;
        self.fit_roms(&mut netlist)?;
        let faults = self.faults.iter().map(|spec| Fault::parse(spec, &netlist));
        let ties = self
            .ties
            .iter()
            .map(|tie| parse_tie(tie, &netlist).with_context(|| format!("--tie {tie}")));
        let card_inputs = netlist.buses().iter().filter(|bus| bus.input).flat_map(|bus| &bus.nets);
        let mut inputs: Vec<_> = card_inputs.map(|&net| (net, Level::Low)).collect();
        for input in &self.inputs {
            inputs
                .extend(parse_setting(input, &netlist).with_context(|| format!("--set {input}"))?);
        }
        Ok(Board {
            settings: Settings {
                corner: self.corner,
                clock: self.clock,
                ram_fill: self.ram_fill,
                seed: self.seed,
                checks: true,
                engine: if self.plain { Engine::Plain } else { Engine::Replay },
            },
            faults: faults.collect::<Result<_, _>>()?,
            ties: ties.collect::<Result<_>>()?,
            baud: self.baud,
            inputs,
            stimulus: self.stimulus.as_ref().map(Source::read).transpose()?,
            netlist: Arc::new(netlist),
        })
    }

    /// The files that [`load`](Self::load) reads, which no output may replace.
    pub(crate) fn input_files(&self) -> Vec<&Path> {
        let roms = self.rom_options().map(|(_, path)| path);
        self.hardware
            .input_files()
            .into_iter()
            .chain(roms)
            .chain(self.stimulus.as_deref())
            .collect()
    }

    /// Each `--rom` as its chip, if it names one, and its file.
    fn rom_options(&self) -> impl Iterator<Item = (Option<&str>, &Path)> {
        self.roms.iter().filter(|option| !option.is_empty()).map(|option| {
            match option.to_str().and_then(|text| text.split_once('=')) {
                Some((chip, file)) if !Path::new(option).exists() => (Some(chip), Path::new(file)),
                _ => (None, Path::new(option)),
            }
        })
    }

    fn fit_roms(&self, netlist: &mut Netlist) -> Result<()> {
        let whole = self.rom_options().filter(|option| option.0.is_none());
        match whole.map(|option| option.1).collect::<Vec<_>>()[..] {
            [] if board_roms(netlist).is_empty() || !Rom::fitted(netlist).is_blank() => {}
            [] => Rom::bundled().fit(netlist)?,
            [file] => Rom::read(file)?.fit(netlist)?,
            _ => bail!(
                "more than one --rom is for the whole board; name the chips, as in --rom C5=FILE"
            ),
        }
        for (chip, file) in self.rom_options() {
            if let Some(chip) = chip {
                Rom::read(file)?.fit_chip(netlist, chip)?;
            }
        }
        Ok(())
    }
}

impl Board {
    /// The board with nothing on its edge connector but its cards and ties.
    pub(crate) fn power_up(&self) -> Result<Sim, InputError> {
        let mut sim = Sim::with_faults(self.netlist.clone(), &self.settings, self.faults.clone())?;
        self.ties.iter().for_each(|&(net, level)| sim.tie(net, level));
        sim.drive(self.inputs.iter().copied());
        Ok(sim)
    }

    /// The same with the teletype and the stimulus file.
    pub(crate) fn bench(&self) -> Result<Bench, InputError> {
        let mut bench = Bench::new(self.power_up()?, self.baud)?;
        if let Some(source) = &self.stimulus {
            bench.stimulus_mut().read(source, &self.netlist)?;
        }
        Ok(bench)
    }

    pub(crate) fn rom(&self) -> Rom {
        Rom::fitted(&self.netlist)
    }

    /// Names the ROM on standard error, if its checksum is known.
    pub(crate) fn announce_rom(&self) {
        if let Some(name) = self.rom().identify() {
            note!("ROM: {name}");
        }
    }
}

fn parse_tie(text: &str, netlist: &Netlist) -> Result<(NetId, Level)> {
    let (name, level) = text.split_once('=').context("write it like EC-10=0")?;
    Ok((netlist.net(name)?, level.parse()?))
}

fn ram_fill(text: &str) -> Result<RamFill> {
    let text = text.to_lowercase();
    if text == "random" {
        return Ok(RamFill::Random);
    }
    let byte = u8::from_str_radix(text.trim_start_matches("0x"), 16);
    byte.map(RamFill::Byte).ok().context("give a byte in hex, from 00 to FF, or `random`")
}
