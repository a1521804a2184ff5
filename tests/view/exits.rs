//! Every way out gives the terminal back, and leaves whole files.

use crate::{common::nibbler, paused_view, terminal::*, view_of_echo};
use rustix::process::Signal;
use std::fs;

#[test]
fn keys_and_signals_restore_the_terminal() {
    for keys in ["q", "\x03", "t\x1d"] {
        assert_eq!(view_of_echo(SMALL, &[]).expect("running").press(keys).finish(), Some(0));
    }
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        assert_eq!(paused_view(SMALL, &[]).signal(signal).finish(), Some(0));
    }
}

#[test]
fn bad_options_are_refused_before_the_screen_is_taken() {
    for (options, complaint) in
        [(["--break", "soon"], "--break soon"), (["--show", "NADS"], "NADS")]
    {
        let mut view = view_of_echo(SMALL, &options);
        assert_eq!(view.finish(), Some(2));
        assert!(view.text().contains(complaint), "{}", view.text());
    }
    let piped = nibbler(&["view"], "");
    assert_eq!(piped.status, 2);
    assert!(piped.stderr.contains("needs a terminal"), "{}", piped.stderr);
}

#[test]
fn a_recording_is_the_same_however_much_was_rewound() {
    let recorded = |wander: fn(&mut Terminal)| {
        let mut view = paused_view(SMALL, &["--vcd", "run.vcd"]);
        wander(&mut view);
        view.press("g102ms\r").expect("paused at 102 ms").press("SSS").expect("◀");
        assert_eq!(view.press("q").finish(), Some(0));
        fs::read_to_string(view.path("run.vcd")).unwrap()
    };
    let straight = recorded(|_| {});
    assert!(straight.lines().count() > 10_000);
    let wandering = recorded(|view| {
        view.press("sscCCCEEe").press(HOME).expect("0.000 000 000 s");
        view.press("r").expect("the past has been recorded");
    });
    assert!(straight == wandering);
}
