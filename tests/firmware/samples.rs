//! The programs in roms/samples.

use crate::{IMAGE, assembled, at_prompt, basic, common, read, reply, type_in};
use nibbler::{
    bench::{Bench, Rom},
    netlist::Netlist,
    sim::Fault,
};

fn load(mut bench: Bench, sample: &str) -> Bench {
    let paper = type_in(&mut bench, &read(&format!("roms/samples/{sample}.bas")));
    assert!(!paper.contains(" ERROR\n"), "{paper}");
    bench
}

fn play_lander(rom: &Rom) -> String {
    let landing = "0\n0\n0\n31\n0\n0\n5\n25\n30\n30\n";
    let free_fall = "0\n".repeat(8);
    type_in(&mut load(at_prompt(rom), "lander"), &format!("RUN\n{landing}Y\n{free_fall}N\n"))
}

#[test]
fn the_lander_can_land_and_can_crash() {
    let paper = play_lander(&basic());
    let (first, second) = paper.split_once("(Y OR N)? Y").unwrap();
    assert!(first.contains("FROM 0 TO 30") && first.contains("A SAFE LANDING."), "{first}");
    assert!(second.ends_with("A NEW CRATER.\nANOTHER GO (Y OR N)? N\n\n>"), "{second}");
}

#[test]
#[ignore = "needs National's ROM"]
fn the_lander_plays_alike_on_nationals_rom() {
    assert_eq!(play_lander(&common::national_rom()), play_lander(&basic()));
}

#[test]
fn the_memory_test_passes_good_ram_to_its_end() {
    let mut expanded = Netlist::stock();
    expanded.plug("ram-2k").unwrap();
    for (netlist, last) in [(Netlist::stock(), 0x17FF), (expanded, 0x1FFF)] {
        let paper = reply(&mut load(common::bench_on(netlist, &basic()), "memory-test"), "RUN");
        assert!(paper.ends_with(&format!("TO {last} \n 0 ERRORS")), "{paper}");
    }
}

#[test]
fn the_memory_test_names_a_bad_chip() {
    let mut bench = load(at_prompt(&basic()), "memory-test");
    for spec in ["cell:D8[0x3FF]=0", "cell:E2[0x3FF]=1"] {
        let fault = Fault::parse(spec, bench.sim().netlist()).unwrap();
        bench.sim_mut().inject(fault);
    }
    let paper = reply(&mut bench, "RUN");
    for finding in ["AT 5119 CHECK D8\n", "AT 6143 CHECK E2\n", " 2 ERRORS"] {
        assert!(paper.contains(finding), "{paper}");
    }
}

#[test]
fn the_checksum_program_holds_its_routine_and_sums_the_roms() {
    let routine = assembled("roms/samples/checksum.asm");
    let hex: String = routine.bytes().iter().map(|byte| format!("{byte:02X}")).collect();
    let program = read("roms/samples/checksum.bas");
    let held = program.lines().filter_map(|line| line.split_once("$T=\"")?.1.split('"').next());
    assert_eq!(held.collect::<String>(), hex);

    let paper = reply(&mut load(at_prompt(&basic()), "checksum"), "RUN").replace('-', " -");
    for (chip, bytes) in ["C5", "C7"].into_iter().zip(IMAGE.chunks(2048)) {
        let sum = bytes.iter().fold(0_i16, |sum, &byte| sum.wrapping_add(byte.into()));
        assert!(paper.contains(&format!("{chip} SUMS TO {sum} \n")), "{paper}");
    }
}
