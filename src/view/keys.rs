//! The keys that work in every pane. The help screen is made from this table.

use super::{prompt::Question, session::Direction};
use Action::*;
use Direction::{Backwards, Forwards};
use ratatui::crossterm::event::KeyCode::{self, BackTab, Char, End, F, Home, Tab};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stride {
    Instruction,
    Cycle,
    Edge,
    /// An edge of the selected pin, or of the analyser's selected signal.
    SelectedEdge,
    Breakpoint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    RunOrPause,
    Faster,
    Slower,
    Step(Stride, Direction),
    GoToStart,
    GoToPresent,
    Ask(Question),
    Type,
    Break,
    Reset,
    LedTest,
    NextPane(isize),
    FillScreen,
    Zoom { closer: bool },
    Analyse,
    Help,
    Quit,
}

pub(super) struct Binding {
    pub shown: &'static str,
    pub meaning: &'static str,
    keys: &'static [(KeyCode, Action)],
}

macro_rules! bindings {
    ($($shown:literal $meaning:literal { $($key:expr => $action:expr),* })*) => {
        &[$(Binding { shown: $shown, meaning: $meaning, keys: &[$(($key, $action)),*] }),*]
    };
}

pub(super) const GROUPS: [(&str, &[Binding]); 5] = [
    (
        "Run",
        bindings! {
            "Space" "run or pause (also F5)" { Char(' ') => RunOrPause, F(5) => RunOrPause }
            "+ -" "faster, slower" { Char('+') => Faster, Char('=') => Faster, Char('-') => Slower }
            "b" "set or remove a breakpoint" { Char('b') => Ask(Question::Breakpoint) }
            "g" "go to a time" { Char('g') => Ask(Question::Time) }
            "Home End" "the start, the present" { Home => GoToStart, End => GoToPresent }
        },
    ),
    (
        "Step; with Shift, step back",
        bindings! {
            "s S" "an instruction" {
                Char('s') => Step(Stride::Instruction, Forwards),
                Char('S') => Step(Stride::Instruction, Backwards)
            }
            "c C" "a bus cycle" {
                Char('c') => Step(Stride::Cycle, Forwards),
                Char('C') => Step(Stride::Cycle, Backwards)
            }
            "e E" "an edge of any net" {
                Char('e') => Step(Stride::Edge, Forwards),
                Char('E') => Step(Stride::Edge, Backwards)
            }
            "n N" "an edge of the chosen net" {
                Char('n') => Step(Stride::SelectedEdge, Forwards),
                Char('N') => Step(Stride::SelectedEdge, Backwards)
            }
            "j J" "jump to a breakpoint" {
                Char('j') => Step(Stride::Breakpoint, Forwards),
                Char('J') => Step(Stride::Breakpoint, Backwards)
            }
        },
    ),
    (
        "The board",
        bindings! {
            "t" "type; Esc stops typing" { Char('t') => Type }
            "k r" "press BREAK, reset" { Char('k') => Break, Char('r') => Reset }
            "f" "inject or repair a fault" { Char('f') => Ask(Question::Fault) }
            "i" "set an input or a net" { Char('i') => Ask(Question::Input) }
            "l" "start or end the LED test" { Char('l') => LedTest }
        },
    ),
    (
        "Look",
        bindings! {
            "Tab 1-7" "choose a pane" { Tab => NextPane(1), BackTab => NextPane(-1) }
            "z" "let it fill the screen" { Char('z') => FillScreen }
            "/" "find a chip, pin or net" { Char('/') => Ask(Question::Find) }
            "m" "show memory at an address" { Char('m') => Ask(Question::Address) }
            "? q" "this help, quit" { Char('?') => Help, F(1) => Help, Char('q') => Quit }
        },
    ),
    (
        "The analyser (pane 3)",
        bindings! {
            "a d" "add a signal, drop one" { Char('a') => Analyse }
            "[ ]" "zoom out, in" { Char('[') => Zoom { closer: false }, Char(']') => Zoom { closer: true } }
            "PgUp PgDn" "scroll" {}
            "← → , ." "cursor by column, by edge" {}
            "x Enter" "other cursor, go to cursor" {}
            "w" "save as VCD" { Char('w') => Ask(Question::Save) }
        },
    ),
];

pub(super) fn action_for(key: KeyCode) -> Option<Action> {
    let mut keys = GROUPS.iter().flat_map(|group| group.1).flat_map(|binding| binding.keys);
    keys.find(|known| known.0 == key).map(|known| known.1)
}
