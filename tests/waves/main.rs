//! Dumps, triggered capture, pictures, `manual` and `check`.

mod capture;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod dumps;
mod manual;

use common::folder::Folder;
use std::collections::BTreeMap;

/// A net's level at the start of a dump, then each change, in nanoseconds.
type Changes = Vec<(u64, char)>;

/// A VCD or FST file, as wellen reads it.
#[derive(Debug, PartialEq)]
struct Dump {
    nets: BTreeMap<String, Changes>,
    end: u64,
}

impl Dump {
    fn read(folder: &Folder, name: &str) -> Self {
        let mut wave = wellen::simple::read(folder.path(name)).unwrap();
        let hierarchy = wave.hierarchy();
        let vars = hierarchy
            .all_vars()
            .map(|var| &hierarchy[var])
            .map(|var| (var.name(hierarchy).to_owned(), var.signal_ref()));
        let vars: Vec<_> = vars.collect();
        wave.load_signals(&vars.iter().map(|var| var.1).collect::<Vec<_>>());
        let times = wave.time_table();
        let changes = |signal| {
            let all = wave.get_signal(signal).unwrap().iter_changes();
            let level = |value: String| value.to_uppercase().chars().next().unwrap();
            let mut changes = Changes::new();
            for (index, value) in all {
                // Of several levels at one instant, the last stands.
                changes.pop_if(|last| last.0 == times[index as usize]);
                changes.push((times[index as usize], level(value.to_bit_string().unwrap())));
            }
            changes.dedup_by_key(|change| change.1);
            changes
        };
        let nets = vars.iter().map(|(name, signal)| (name.clone(), changes(*signal))).collect();
        Self { nets, end: *times.last().unwrap() }
    }

    fn start(&self) -> u64 {
        self.nets.values().next().unwrap()[0].0
    }

    /// When `net` changed to `level`.
    fn edges(&self, net: &str, level: char) -> Vec<u64> {
        self.nets[net][1..].iter().filter(|change| change.1 == level).map(|it| it.0).collect()
    }
}

/// Stores 55 at 4000 and jumps back, every 29 us. Its first NADS is at 100.007 ms.
const STORE_LOOP: &str = "
        NOP
        LDI X'40
        XPAH P1
        LDI X'55
LOOP:   ST 0(P1)
        JMP LOOP
        .=X'FFF
        .BYTE 0
";

/// A folder with that loop in it, as `loop.bin`.
fn with_store_loop() -> Folder {
    let folder = Folder::new();
    folder.write("loop.asm", STORE_LOOP).run("asm loop.asm -o loop.bin", "").expect(0, &[]);
    folder
}
