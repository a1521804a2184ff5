//! The stock board as a whole: it boots, passes its LED test, and obeys its netlist.

use crate::common::{
    PATIENCE, bench, bench_on, national_rom, national_rom_path, nibbler, paper, power_up, rewired,
    transcripts, with_rom,
};
use nibbler::{
    bench::{Led, LedTest, Rom},
    models::{Level, Time},
    netlist::Netlist,
    sim::{RamFill, Settings, Sim},
};

const MEMORY_TEST: &str = "10 FOR I=5000 TO 5200:@I=I*7:NEXT I\n20 FOR I=5000 TO 5200:S=S+@I*I:NEXT I:PRINT S\nRUN\nLIST\n";

#[test]
fn the_board_boots_and_answers() {
    let ran = nibbler(&[], "PRINT 2+3*4\n");
    assert_eq!(
        (ran.status, ran.stdout.replace('\r', "").as_str()),
        (0, "\n>PRINT 2+3*4\n 14 \n\n>")
    );
}

#[test]
#[ignore = "needs National's ROM in NIBBLER_TEST_ROM, and the transcripts beside it"]
fn nationals_rom_prints_the_reference_transcripts() {
    for (name, keys, expected) in transcripts() {
        let ran = nibbler(&["run", "--rom", national_rom_path().to_str().unwrap()], keys);
        assert_eq!((ran.status, ran.stdout.replace('\r', "")), (0, expected), "{name}");
    }
}

fn led_test(rom: &Rom) -> LedTest {
    LedTest::run(&mut power_up(with_rom(Netlist::stock(), rom)), &mut ()).unwrap()
}

#[test]
#[ignore = "needs National's ROM in NIBBLER_TEST_ROM"]
fn nationals_rom_flashes_the_led_at_11_61_hz() {
    let test = led_test(&national_rom());
    let measured = format!(
        "{:.2} {:.1} {:.1}",
        test.rate_hz().unwrap(),
        test.high.unwrap(),
        test.period.unwrap()
    );
    assert_eq!((test.passed, measured.as_str()), (true, "11.61 13.6 ms 86.1 ms"));
}

#[test]
fn the_led_test_fails_with_a_blank_rom() {
    let test = led_test(&Rom::new([]));
    assert_eq!((test.passed, test.led, test.period), (false, Led::Steady, None));
}

#[test]
fn selftest_exits_with_its_verdict() {
    let good = nibbler(&["selftest", "--json"], "");
    let result: serde_json::Value = serde_json::from_str(&good.stdout).unwrap();
    assert_eq!((good.status, &result["led"]), (0, &"flashing".into()));
    assert!((result["rate_hz"].as_f64().unwrap() / 11.61 - 1.0).abs() < 0.02);
    let bad = nibbler(&["selftest", "--jumper", "C=out"], "");
    assert!(bad.status == 1 && bad.stdout.contains("FAIL"), "{bad:?}");
}

fn assert_the_netlist_is_in_charge(rom: &Rom) {
    let mut swapped_rom = bench_on(rewired(&[("C5-5", "AD01-P2"), ("C5-6", "AD00-P2")]), rom);
    let outcome = swapped_rom.converse("", Time::secs(3));
    assert!(!outcome.as_ref().is_ok_and(|paper| paper.contains('>')), "{outcome:?}");

    let mut swapped_ram = bench_on(rewired(&[("D3-8", "AD07-P2"), ("D3-16", "AD00-P2")]), rom);
    assert_eq!(swapped_ram.converse(MEMORY_TEST, PATIENCE).unwrap(), paper(rom, MEMORY_TEST));
}

#[test]
fn swapped_address_wires_stop_a_rom_but_not_a_ram() {
    assert_the_netlist_is_in_charge(&Rom::bundled());
}

#[test]
#[ignore = "needs National's ROM in NIBBLER_TEST_ROM"]
fn likewise_with_nationals_rom() {
    assert_the_netlist_is_in_charge(&national_rom());
}

fn idle_board(fill: RamFill, seed: u64) -> Sim {
    let mut settings = Settings::default();
    (settings.ram_fill, settings.seed) = (fill, seed);
    let mut sim =
        Sim::new(with_rom(Netlist::stock(), &Rom::new([0x08, 0x90, 0xFE])), &settings).unwrap();
    sim.run_for(Time::ms(101));
    sim
}

#[test]
fn the_memory_map_comes_out_of_the_wiring() {
    let sim = idle_board(RamFill::Byte(0xA6), 0);
    let read = sim.peek([0x0001, 0x2001, 0xE002, 0x1000, 0x17FF, 0x7400, 0x1800, 0x1FFF]);
    assert_eq!(read, [0x90, 0x90, 0xFE, 0xA6, 0xA6, 0xA6, 0xFF, 0xFF].map(Some));
}

#[test]
fn the_seed_alone_decides_what_ram_powers_up_with() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| idle_board(RamFill::Random, seed).peek(0x1000..0x1100));
    assert_eq!(first, again);
    assert_ne!(first, other);
    assert!(first.iter().collect::<std::collections::HashSet<_>>().len() > 128);
}

#[test]
fn the_reset_capacitor_holds_for_100_ms_after_power_up_or_a_switch() {
    let mut bench = bench(&Rom::bundled());
    let sim = bench.sim_mut();
    let reset = sim.netlist().net("EC-49").unwrap();
    for _ in 0..2 {
        sim.run_for(Time::ms(100) - Time::ns(1));
        assert_eq!((sim.level(reset), sim.peek([1])), (Level::Low, vec![None]));
        sim.run_for(Time::ns(1));
        assert_eq!(sim.level(reset), Level::High);
        sim.tie(reset, Level::Low);
        sim.run_for(Time::ms(300));
        sim.tie(reset, Level::Floating);
    }
}
