//! Generated sessions, valid and faulty, which must print the same on both ROMs.
//!
//! They steer clear of the differences in docs/basic.md, and they always end: jumps go
//! forward, and loops count in J and K, letters that no typing slip can produce.

use crate::{at_prompt, basic, common, type_in};
use proptest::{collection::vec, prelude::*, sample::Index, test_runner::TestRunner};
use std::{cell::RefCell, collections::BTreeSet};

/// With its number, a line must stay under 72 characters.
const LONGEST_TEXT: usize = 64;

fn joined(parts: impl Into<Vec<BoxedStrategy<String>>>) -> BoxedStrategy<String> {
    parts.into().prop_map(|parts| parts.concat()).boxed()
}

fn text(pattern: &'static str) -> BoxedStrategy<String> {
    pattern.boxed()
}

fn expression() -> BoxedStrategy<String> {
    let atom = prop_oneof![
        4 => " ?[0-9]{1,2}",
        2 => "[12]?[0-9]{3,4}",
        4 => " ?[A-C] ",
        1 => "#[0-9A-F]{1,5} |#8000 |TOP|PAGE|32767|32768",
    ];
    let factor = atom.prop_recursive(2, 6, 2, |factor| {
        let sum = || sum(factor.clone());
        prop_oneof![
            joined([text("\\("), sum(), text("\\)")]),
            joined([text("\\("), sum(), text("<|>|=|<=|>=|< ?>"), sum(), text("\\)")]),
            joined([text("MOD ?\\("), sum(), text(","), sum(), text("\\)")]),
            joined([text("NOT"), factor.clone()]),
        ]
    });
    sum(factor.boxed())
}

fn sum(factor: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let rest = vec(joined([text("[-+*/]|AND|OR"), factor.clone()]), 0..3);
    joined([text("||-|\\+"), factor, rest.prop_map(|rest| rest.concat()).boxed()])
}

/// One time in eight, a character is dropped, added or replaced.
fn with_slips(text: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let slip = (any::<Index>(), 0..2_usize, "[ ,;:\"()+*<>=#?A1a_\x08-]?");
    let slipped = (text, prop::option::weighted(0.125, slip)).prop_map(|(mut text, slip)| {
        if let Some((at, dropped, added)) = slip {
            let at = at.index(text.len());
            text.replace_range(at..at + dropped, &added);
        }
        text
    });
    slipped.boxed()
}

/// Statements that go on to the next line, if anywhere.
fn simple_line() -> BoxedStrategy<String> {
    let plain = prop_oneof![
        3 => joined([text("PR|PRINT |PRINT \"A:B\","), expression(), text("||;|,A,B")]),
        3 => joined([text("(LET )?[A-C] ?="), expression()]),
        1 => text("INPUT A|INPUT B ?, ?C|REM A:PRINT 1"),
    ];
    // A slip in an address could store anywhere.
    let memory = prop_oneof![
        text("\\$6000=\"[A-C ]{0,5}\"|\\$6080=\\$6000|INPUT \\$6000|PRINT \\$6000,\\$6080,@5999"),
        joined([text("@5999="), expression()]),
    ];
    let condition = joined([text("IF "), expression(), text(" | THEN ")]);
    let statement = prop_oneof![
        5 => with_slips(plain.clone().boxed()),
        2 => with_slips(joined([condition, plain.boxed()])),
        1 => memory,
    ];
    let line = vec(statement, 1..3).prop_map(|statements| statements.join(":"));
    line.prop_filter("too long", |line| line.len() <= LONGEST_TEXT).boxed()
}

/// A few lines. `{+}` stands for the number of the line after next.
fn block() -> impl Strategy<Value = Vec<String>> {
    let around = |first, last| [text(first), simple_line(), text(last)].prop_map(Vec::from);
    let stray = "RETURN|UNTIL 1|NEXT V|GOTO 5|LIST|DO 1|FOR V=1 TO 1:NEXT W|GO 5";
    prop_oneof![
        8 => vec(simple_line(), 1),
        2 => around("FOR J=-?[0-3] TO -?[0-3]( STEP -?[12])?", "PRINT J;: ?NEXT ?J"),
        2 => around("K=0:DO", "K=K\\+1:UNTIL K>[0-2]"),
        2 => around("(IF A>B )?GO ?TO \\{\\+\\}", "GO ?SUB 9000"),
        3 => vec(text(stray), 1),
    ]
}

fn session() -> impl Strategy<Value = String> {
    let answer = joined([expression(), text("|,1|,B\\*2|,1,2 X|\x03|\x15")]);
    let answer = answer.prop_filter("too long", |answer| answer.len() <= LONGEST_TEXT);
    let command = text("LIST [0-9]{2}|[1-9]0|[1-9]5 REM|CLEAR|RETURN|GOSUB 9000|NEXT J|END|PR\"A");
    let later = prop_oneof![3 => answer, 2 => simple_line(), 1 => command];
    (vec(block(), 2..5), simple_line(), vec(later, 6)).prop_map(|(blocks, subroutine, later)| {
        let lines = blocks.concat().into_iter().zip((10..).step_by(10)).map(|(line, number)| {
            format!("{number} {}\n", line.replace("{+}", &(number + 20).to_string()))
        });
        let program: String = lines.collect();
        format!(
            "$6000=\"\"\n$6080=\"\"\n@5999=0\n8000 END\n9000 {subroutine}\n9010 RETURN\n\
             {program}RUN\n{}\n\x03PRINT A,B,C,TOP\n",
            later.join("\n")
        )
    })
}

#[test]
#[ignore = "needs National's ROM"]
fn generated_sessions_print_the_same_on_both_roms() {
    let prompts = [at_prompt(&basic()), at_prompt(&common::national_rom())];
    let (benches, messages) = (RefCell::new(prompts.clone()), RefCell::new(BTreeSet::new()));
    let compare = |keys: String| {
        let mut benches = benches.borrow_mut();
        let [ours, national] = [0, 1].map(|rom| {
            benches[rom].restore(&prompts[rom]);
            type_in(&mut benches[rom], &keys)
        });
        let errors = ours.lines().filter_map(|line| Some(line.split_once(" ERROR")?.0.to_owned()));
        messages.borrow_mut().extend(errors);
        prop_assert_eq!(ours, national);
        Ok(())
    };
    TestRunner::new(common::seeded(50)).run(&session(), compare).unwrap();
    for message in "CHAR DIV0 END\" FOR NEXT NOGO RTRN SNTX STMT UNTL VALU".split(' ') {
        assert!(messages.borrow().contains(message), "no session gave a {message} error");
    }
}
