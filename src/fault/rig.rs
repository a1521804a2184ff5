//! A sound board, from which any number of broken ones are powered up.

use crate::{
    InputError,
    bench::Bench,
    models::{Level, Time},
    netlist::{Kind, NetId, Netlist},
    sim::{Fault, RamFill, Settings, Sim},
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Rig {
    pub netlist: Arc<Netlist>,
    pub settings: Settings,
    pub ties: Vec<(NetId, Level)>,
    /// Driven from outside throughout.
    pub inputs: Vec<(NetId, Level)>,
    pub baud: u32,
}

impl Rig {
    pub fn power_up(&self, faults: &[Fault]) -> Result<Sim, InputError> {
        // Nobody reads the timing reports, and a wrecked board makes millions.
        let settings = Settings { checks: false, ..self.settings.clone() };
        let mut sim = Sim::with_faults(self.netlist.clone(), &settings, faults.to_vec())?;
        self.ties.iter().for_each(|&(net, level)| sim.tie(net, level));
        sim.drive(self.inputs.iter().copied());
        Ok(sim)
    }

    pub fn bench(&self, faults: &[Fault]) -> Result<Bench, InputError> {
        Bench::new(self.power_up(faults)?, self.baud)
    }

    /// The same board with other power-up contents in its RAM.
    pub fn with_ram(&self, ram_fill: RamFill, seed: u64) -> Self {
        Self { settings: Settings { ram_fill, seed, ..self.settings.clone() }, ..self.clone() }
    }

    /// The net that a capacitor holds low longest after power-up, and for how long.
    pub fn reset_hold(&self) -> Option<(NetId, Time)> {
        let holds = self.netlist.components().filter_map(|(_, component)| {
            let Kind::Capacitor { hold: Some(hold) } = component.kind else { return None };
            Some((*component.pins.values().find(|&&net| self.netlist.rail(net).is_none())?, hold))
        });
        holds.max_by_key(|hold| hold.1)
    }

    /// When the CPU is let out of reset.
    pub fn reset_ends(&self) -> Time {
        self.reset_hold().map_or(Time::ZERO, |hold| hold.1)
    }

    /// Tells apart any two jobs on different hardware, ROMs, options or faults.
    pub fn fingerprint(&self, faults: &[Fault]) -> String {
        let (mut board, mut roms) = (crc32fast::Hasher::new(), crc32fast::Hasher::new());
        let mut add = |text: String| board.update(text.as_bytes());
        let Self { netlist, settings, ties, inputs, baud } = self;
        for (_, component) in netlist.components() {
            add(format!("{} {:?}", component.name, component.pins));
            add(match &component.kind {
                Kind::Chip { part, delay, image } => {
                    roms.update(image.as_deref().unwrap_or_default());
                    format!("{} {delay:?} {:?}", part.name, image.as_deref().map(<[u8]>::len))
                }
                passive => format!("{passive:?}"),
            });
        }
        netlist.nets().for_each(|net| add(format!("{} ", netlist.net_name(net))));
        let Settings { corner, clock, ram_fill, seed, .. } = settings;
        add(format!("{:?} {ties:?} {inputs:?} {baud} {faults:?}", netlist.buses()));
        add(format!("{corner:?} {clock:?} {ram_fill:?} {seed} {}", env!("CARGO_PKG_VERSION")));
        format!("{:08x}-{:08x}", board.finalize(), roms.finalize())
    }
}
