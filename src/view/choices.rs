//! The ready answers to each question, those that suit the selection first.

use super::{
    app::App,
    layout::Pane,
    panes::{Signal, chip, hex, net_label},
    prompt::{Choice, Question},
};
use crate::{
    models::ins8060::opcode::offset_in_page,
    netlist::{ComponentId, Kind, NetId, Netlist, PinId},
    sim::Sim,
};
use rustc_hash::FxHashSet;
use std::path::Path;

fn choice(text: impl Into<String>, note: impl Into<String>) -> Choice {
    Choice { text: text.into(), note: note.into() }
}

impl App {
    pub(super) fn choices(&self, question: Question) -> Vec<Choice> {
        let sim = self.session.sim();
        let netlist = sim.netlist();
        let mut choices = match question {
            Question::Find => parts(netlist).chain(signals(netlist)).chain(pins(netlist)).collect(),
            Question::Signal => {
                let cycles = choice(Signal::CYCLES, "the CPU's bus cycles, decoded");
                signals(netlist).chain([cycles]).collect()
            }
            Question::Breakpoint => self.breakpoint_choices(sim),
            Question::Fault => self.fault_choices(sim),
            Question::Input => input_choices(sim),
            Question::Address => {
                let pointers = ["PC", "P1", "P2", "P3"].into_iter().zip(sim.registers().pointers);
                pointers
                    .map(|(name, at)| choice(format!("{at:04X}"), format!("where {name} points")))
                    .collect()
            }
            Question::Time => Vec::new(),
            Question::Save => {
                let names = (1..10_000).map(|number| format!("view-{number}.vcd"));
                let is_free = |name: &String| {
                    !Path::new(name).exists() && !Path::new(name).with_extension("gtkw").exists()
                };
                let note = "with a .gtkw for GTKWave beside it";
                names.filter(is_free).take(1).map(|name| choice(name, note)).collect()
            }
        };
        let mut seen = FxHashSet::default();
        choices.retain(|choice| seen.insert(choice.text.to_lowercase()));
        choices
    }

    /// The selected net if there is one, then every net.
    fn nets_from_selected(&self, netlist: &Netlist) -> impl Iterator<Item = NetId> {
        let selected = match (self.focus, self.analyser.selected()) {
            (Pane::Analyser, Some(Signal::Net(net))) => Some(*net),
            _ => netlist.net_on(self.pin),
        };
        let all = selected.filter(|net| net.as_leg().is_none()).into_iter().chain(netlist.nets());
        all.filter(|&net| netlist.rail(net).is_none())
    }

    fn breakpoint_choices(&self, sim: &Sim) -> Vec<Choice> {
        let netlist = sim.netlist();
        let set = self.session.breakpoints().iter();
        let mut choices: Vec<_> =
            set.map(|it| choice(it.to_string(), "is set: remove it")).collect();
        let mut edges = self.nets_from_selected(netlist).flat_map(|net| {
            let kinds = [("rise", "goes high"), ("fall", "goes low"), ("edge", "changes")];
            let name = netlist.net_name(net);
            kinds.map(|(kind, does)| choice(format!("{kind}:{name}"), format!("when it {does}")))
        });
        if matches!(self.focus, Pane::Chip | Pane::Analyser) {
            choices.extend(edges.by_ref().take(3));
        }
        let next = offset_in_page(sim.registers().pointers[0], 1);
        choices.extend([
            choice("write", "on any write"),
            choice("write:", "on a write to an address or a range, or of one value"),
            choice("read:", "on a read, likewise"),
            choice("fetch:", format!("on running an address, as in fetch:0x{next:04X}")),
            choice("address:", "on any bus cycle at an address"),
            choice("report", "on any timing report or bus fight"),
        ]);
        choices.extend(edges);
        choices
    }

    fn fault_choices(&self, sim: &Sim) -> Vec<Choice> {
        let netlist = sim.netlist();
        let present = sim.faults().iter().map(|it| choice(it.spec(netlist), "is there: repair it"));
        let stuck = |net| {
            let name = net_label(netlist, net);
            [("0", "low"), ("1", "high")].map(|(level, word)| {
                choice(format!("stuck:{name}={level}"), format!("hold the net {word}"))
            })
        };
        let bridge =
            |net| choice(format!("bridge:{},", net_label(netlist, net)), "short it to another net");
        let open = |pin: PinId| {
            let fails = !matches!(netlist.component(pin.component).kind, Kind::Connector);
            let net = netlist.net_name(netlist.net_on(pin).filter(|_| fails)?);
            Some(choice(
                format!("open:{}", netlist.pin_name(pin)),
                format!("cut it off from {net}"),
            ))
        };
        let nets = || self.nets_from_selected(netlist);
        let of_net = nets().take(1).flat_map(|net| stuck(net).into_iter().chain([bridge(net)]));
        let (of_pin, of_chip) = (open(self.pin), chip_faults(netlist, self.pin.component));
        let mut choices: Vec<_> = match self.focus {
            Pane::Chip => present.chain(of_pin).chain(of_net).chain(of_chip).collect(),
            Pane::Analyser => present.chain(of_net).collect(),
            _ => present.chain(of_chip).chain(of_pin).chain(of_net).collect(),
        };
        choices.extend(netlist.components().flat_map(|(id, _)| chip_faults(netlist, id)));
        choices.extend(nets().flat_map(stuck).chain(nets().map(bridge)));
        choices.extend(all_pins(netlist).filter_map(open));
        choices
    }
}

fn chip_faults(netlist: &Netlist, id: ComponentId) -> Vec<Choice> {
    let (name, part) = (&netlist.component(id).name, netlist.component(id).part());
    let fails = !matches!(netlist.component(id).kind, Kind::Connector);
    let memory = part.and_then(|part| part.storage);
    let faults = [
        fails.then(|| choice(format!("dead:{name}"), "as if it were pulled out")),
        part.map(|_| choice(format!("slow:{name}="), "give it a longer delay, such as 600ns")),
        memory
            .map(|_| choice(format!("cell:{name}["), format!("stick a word: cell:{name}[0x1F]=1"))),
    ];
    faults.into_iter().flatten().collect()
}

fn input_choices(sim: &Sim) -> Vec<Choice> {
    let netlist = sim.netlist();
    let inputs = netlist.buses().iter().filter(|bus| bus.input).map(|bus| {
        let levels: Vec<_> = bus.nets.iter().map(|&net| sim.level(net)).collect();
        let digits = hex(&levels);
        let value = u32::from_str_radix(&digits, 16).map_or(digits, |value| value.to_string());
        choice(format!("{}=", bus.name), format!("a card's input, now {value}"))
    });
    let nets = netlist.nets().filter(|&net| netlist.rail(net).is_none());
    let (undriven, driven): (Vec<_>, Vec<_>) = nets.partition(|&net| !is_driven(netlist, net));
    let nets = undriven.into_iter().chain(driven).map(|net| {
        choice(format!("{}=", netlist.net_name(net)), format!("now {}", sim.level(net)))
    });
    inputs.chain(nets).collect()
}

fn is_driven(netlist: &Netlist, net: NetId) -> bool {
    netlist.components().any(|(_, chip)| {
        let pins = chip.part().into_iter().flat_map(|part| part.pins);
        pins.filter(|pin| pin.role.drives()).any(|pin| chip.pins.get(&pin.number) == Some(&net))
    })
}

fn parts(netlist: &Netlist) -> impl Iterator<Item = Choice> {
    netlist.components().map(|(_, part)| choice(&part.name, chip::describe(part)))
}

fn signals(netlist: &Netlist) -> impl Iterator<Item = Choice> {
    let buses = netlist.buses().iter();
    let buses = buses.map(|bus| choice(&bus.name, format!("a bus, {} wide", bus.nets.len())));
    buses.chain(netlist.nets().zip(netlist.pins_by_net()).map(|(net, pins)| {
        let pins: Vec<_> = pins.into_iter().map(|pin| netlist.pin_name(pin)).collect();
        choice(netlist.net_name(net), format!("net on {}", pins.join(" ")))
    }))
}

fn all_pins(netlist: &Netlist) -> impl Iterator<Item = PinId> {
    netlist.components().flat_map(|(id, part)| (1..=part.pin_count()).map(move |pin| id.pin(pin)))
}

fn pins(netlist: &Netlist) -> impl Iterator<Item = Choice> {
    all_pins(netlist).map(|pin| {
        let label = chip::pin_label(netlist.component(pin.component), pin.number);
        choice(netlist.pin_name(pin), format!("pin {label}"))
    })
}
