//! What is allowed for and what is found, one kind at a time.

use crate::{SIXTEEN, START, broken, capture, run_to};
use nibbler::{
    Source,
    board::{Board, Rom},
    compare::{Analyser, Comparison, DifferenceKind, Floats, Verdict, compare, fits},
    models::{Frequency, Time},
};
use std::sync::Arc;

const DECODER: &str = "AD10-P2 AD11-P2 AD12-P1 SEL0-N1 SEL1-N1 SEL3-N1 SEL4-N1 SEL5-N1";
const ADDRESSES: &str = "AD00-P2 AD01-P2 AD02-P2 AD03-P2 AD04-P2 AD05-P2 AD06-P2 AD07-P2";

fn from_reset(real: &Board, nets: &str) -> Comparison {
    compare(&capture(real, "", nets, START), &Board::stock()).unwrap()
}

#[test]
fn each_kind_of_fault_is_found_on_its_net() {
    let (board, clock) =
        (Board::stock(), "CLOCK-P2 NADS-N2 NRDS-N2 DB0-P1 DB1-P1 DB2-P1 DB3-P1 CONT-P1");
    let cases = [
        ("stuck:DIN3-P1=1", SIXTEEN, "DB3-P1", DifferenceKind::Level),
        ("bridge:AD01-P1,AD02-P1", SIXTEEN, "AD01-P1", DifferenceKind::Level),
        ("dead:D3", SIXTEEN, "DB2-P1", DifferenceKind::Level),
        ("stuck:AD11-P2=1", SIXTEEN, "DB", DifferenceKind::Level),
        ("stuck:NADS-N1=1", SIXTEEN, "NADS-N1", DifferenceKind::Timing),
        ("slow:B8=200ns", SIXTEEN, "DB", DifferenceKind::Late),
        ("stuck:SEL4-N1=1", DECODER, "SEL4-N1", DifferenceKind::Level),
        ("slow:A5=200ns", DECODER, "SEL", DifferenceKind::Late),
        ("stuck:AD03-P2=1", ADDRESSES, "AD03-P2", DifferenceKind::Level),
        ("stuck:CLOCK-P2=0", clock, "CLOCK-P2", DifferenceKind::Still),
        ("stuck:CONT-P1=0", clock, "CONT-P1", DifferenceKind::Level),
    ];
    for (fault, nets, net, kind) in cases {
        let capture = capture(&broken(&board, fault), "", nets, START);
        let comparison = compare(&capture, &board).unwrap();
        let difference =
            comparison.difference.as_ref().unwrap_or_else(|| panic!("{fault}: {comparison:?}"));
        assert!(board.netlist.net_name(difference.net).starts_with(net), "{fault}: {difference:?}");
        assert_eq!(difference.kind, kind, "{fault}: {difference:?}");
        assert_ne!(fits(&capture, &broken(&board, fault)).unwrap(), Verdict::Differs, "{fault}");
    }
    for nets in [SIXTEEN, DECODER, ADDRESSES, clock] {
        assert_eq!(from_reset(&board, nets).verdict, Verdict::Agrees, "{nets}");
    }
}

#[test]
fn a_loop_that_a_stuck_line_leads_into_is_no_clean_bill() {
    let (board, nets) = (Board::stock(), "NADS-N2 AD00-P2 AD01-P2 AD02-P2 AD08-P2 DB0-P1 DB7-P1");
    let later = Time::ms(500)..Time::ms(502);
    let capture = capture(&broken(&board, "stuck:AD08-P1=1"), "", nets, later);
    let Comparison { verdict, notes, .. } = compare(&capture, &board).unwrap();
    assert_eq!(verdict, Verdict::Agrees);
    assert!(notes.iter().any(|note| note.starts_with("AD08-P2 never moved")), "{notes:?}");
}

fn running(source: &str) -> Board {
    let program =
        nibbler::asm::assemble(&Source::new("test.asm", format!("{source}\n .=X'FFF\n .BYTE 0\n")));
    let mut board = Board::stock();
    board.fit(&Rom::new(program.unwrap().bytes())).unwrap();
    board
}

/// Reads a cell that it has not written, then stores 55 there and reads it back, for ever.
const RAM_LOOP: &str =
    " NOP\n LDI X'10\n XPAH P1\n LD 0(P1)\nLOOP: LDI X'55\n ST 0(P1)\n LD 0(P1)\n JMP LOOP";

#[test]
fn ram_may_hold_anything_until_it_is_written() {
    let board = running(RAM_LOOP);
    let mut real = board.clone();
    real.settings.seed = 7;
    assert_eq!(
        compare(&capture(&real, "", SIXTEEN, START), &board).unwrap().verdict,
        Verdict::Agrees
    );

    let real = broken(&real, "cell:D2[0]=1");
    let difference =
        compare(&capture(&real, "", SIXTEEN, START), &board).unwrap().difference.unwrap();
    let cycle = difference.cycle.unwrap();
    assert_eq!(board.netlist.net_name(difference.net), "DB1-P1");
    assert_eq!(
        (cycle.number, cycle.kind, cycle.address, cycle.data),
        (Some(14), Some("read"), Some(0x1000), Some(0x55))
    );
    assert_eq!(
        (cycle.instruction.as_deref(), cycle.instruction_address),
        (Some("LD 0(P1)"), Some(10))
    );
}

#[test]
fn one_wrong_rom_byte_is_found_without_a_reset() {
    let board = running(RAM_LOOP);
    let real = running(&RAM_LOOP.replace("X'55", "X'57"));
    let nets = format!("{SIXTEEN} AD05-P1 AD06-P1 AD07-P1 AD08-P1 AD09-P1 AD10-P1 AD11-P1");
    let comparison =
        compare(&capture(&real, "", &nets, Time::ms(120)..Time::ms(121)), &board).unwrap();
    let cycle = comparison.difference.unwrap().cycle.unwrap();
    assert_eq!((cycle.address, cycle.data), (Some(7), Some(0x55)));
}

#[test]
fn typed_keys_are_allowed_for_whether_or_not_they_are_captured() {
    let board = Board::stock();
    for nets in ["NADS-N2 FLG0-P1 IOIN-P1 SENB-P1", "NRDS-N2 DB5-P1 AD00-P2 AD01-P2"] {
        let capture = capture(&board, "A=7\n", nets, Time::ZERO..Time::ms(1100));
        let Comparison { verdict, coverage, .. } = compare(&capture, &board).unwrap();
        assert!(verdict == Verdict::Agrees && coverage.from_reset, "{nets}");
        assert!(
            coverage.cycles_followed * 10 > coverage.cycles_seen.unwrap() * 9,
            "{nets}: {coverage:?}"
        );
    }
    // The key reaches the net, but not the CPU.
    let deaf =
        capture(&broken(&board, "open:A3-18"), "A", "NADS-N2 SENB-P1", Time::ZERO..Time::ms(600));
    assert_eq!(compare(&deaf, &board).unwrap().verdict, Verdict::Differs);
}

#[test]
fn a_reset_in_mid_capture_starts_the_program_again() {
    let board = Board::stock();
    for nets in [
        "NRST-N1 NADS-N1 AD00-P2",
        "RESET-N1 NRDS-N2 AD00-P2",
        "NRST-N1 AD00-P2 AD01-P2 AD02-P2 AD03-P2",
    ] {
        let nets: Vec<_> = nets.split(' ').map(|name| board.netlist.net(name).unwrap()).collect();
        let mut bench = board.bench().unwrap();
        let mut analyser = Analyser::attach(bench.sim_mut(), &nets, 8_000_000, Floats::High);
        run_to(&mut bench, Time::us(101_003), &mut analyser);
        bench.sim_mut().reset();
        run_to(&mut bench, Time::ms(203), &mut analyser);
        let comparison = compare(&analyser.finish(Time::ms(203)), &board).unwrap();
        assert!(
            comparison.verdict == Verdict::Agrees && comparison.coverage.instructions > 200,
            "{comparison:?}"
        );
    }
}

#[test]
fn cards_are_part_of_the_board() {
    for card in ["wait-states", "ram-28k", "valve"] {
        let mut board = Board::stock();
        Arc::make_mut(&mut board.netlist).plug(card).unwrap();
        let board = Board::new(board.netlist);
        let verdict =
            |real: &Board| compare(&capture(real, "", SIXTEEN, START), &board).unwrap().verdict;
        assert_eq!(
            [verdict(&board), verdict(&broken(&board, "dead:B5"))],
            [Verdict::Agrees, Verdict::Differs],
            "{card}"
        );
    }
}

#[test]
fn a_crystal_may_be_a_little_out_but_not_another() {
    let with_clock = |hz| {
        let mut real = Board::stock();
        real.settings.clock = Some(Frequency::hz(hz));
        from_reset(&real, SIXTEEN)
    };
    assert_eq!(with_clock(3_950_000).coverage.clock, Some(Frequency::hz(3_950_000)));
    let other = with_clock(3_579_545);
    assert_eq!(other.difference.unwrap().kind, DifferenceKind::Timing);
    assert!(other.notes.iter().any(|note| note.contains("about 3.6 MHz")), "{:?}", other.notes);
}

#[test]
fn a_capture_that_shows_nothing_is_no_pass() {
    let board = Board::stock();
    let cases = [
        (SIXTEEN, Time::ms(1)..Time::ms(50), "nothing moves"),
        ("NRST-N1 NADS-N1 CLOCK-P2", Time::ZERO..Time::ms(1), "in reset throughout"),
        ("SIN-P1 FLG2-P1 SOUT-P1 CONT-P1 NHOLD-N1 SEL6-N1 AD15-P1 XIN", START, "say too little"),
    ];
    for (nets, span, words) in cases {
        let comparison = compare(&capture(&board, "", nets, span), &board).unwrap();
        assert!(comparison.doubt.as_ref().is_some_and(|it| it.contains(words)), "{comparison:?}");
        assert_eq!(comparison.verdict, Verdict::Inconclusive);
    }
}
