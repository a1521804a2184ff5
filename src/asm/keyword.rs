//! The words that can open a statement.

use crate::models::ins8060::opcode::{INSTRUCTIONS, Instruction};

/// Directives that decide which lines are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    If(Test),
    ElseIf,
    Else,
    EndIf,
    Macro,
    EndMacro,
    Private,
    Repeat,
    EndRepeat,
    Include,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    NonZero,
    Defined,
    Undefined,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Origin,
    Equate,
    Set,
    Data(Datum),
    Fill,
    Reserve,
    Align,
    Local,
    Assert,
    Error,
    /// Controls a printed listing's look; ours has no pages or titles.
    Cosmetic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Datum {
    Byte,
    WordLowFirst,
    WordHighFirst,
    /// What a pointer must hold for XPPC to arrive at an address, high byte first.
    Entry,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Instruction(&'static Instruction),
    FarCall,
    Directive(Directive),
    Flow(Flow),
}

const FLOWS: [(&[&str], Flow); 13] = [
    (&["IF"], Flow::If(Test::NonZero)),
    (&["IFDEF"], Flow::If(Test::Defined)),
    (&["IFNDEF"], Flow::If(Test::Undefined)),
    (&["ELSEIF", "ELIF"], Flow::ElseIf),
    (&["ELSE"], Flow::Else),
    (&["ENDIF"], Flow::EndIf),
    (&["MACRO"], Flow::Macro),
    (&["ENDM", "ENDMACRO"], Flow::EndMacro),
    (&["MLOC"], Flow::Private),
    (&["REPT", "REPEAT"], Flow::Repeat),
    (&["ENDR", "ENDREPEAT"], Flow::EndRepeat),
    (&["INCLUDE"], Flow::Include),
    (&["END"], Flow::End),
];

const DIRECTIVES: [(&[&str], Directive); 14] = [
    (&["ORG"], Directive::Origin),
    (&["EQU"], Directive::Equate),
    (&["SET"], Directive::Set),
    (&["BYTE", "DB", "DEFB", "ASCII"], Directive::Data(Datum::Byte)),
    (&["WORD", "DW", "DEFW"], Directive::Data(Datum::WordLowFirst)),
    (&["DBYTE"], Directive::Data(Datum::WordHighFirst)),
    (&["ADDR"], Directive::Data(Datum::Entry)),
    (&["FILL"], Directive::Fill),
    (&["RES", "DS", "DEFS"], Directive::Reserve),
    (&["ALIGN"], Directive::Align),
    (&["LOCAL"], Directive::Local),
    (&["ASSERT"], Directive::Assert),
    (&["ERROR"], Directive::Error),
    (&["TITLE", "PAGE", "LIST", "NOLIST", "CPU"], Directive::Cosmetic),
];

/// National's blank lines in a listing. Elsewhere `.SPACE` reserves bytes, so it gets no guess.
pub(super) const AMBIGUOUS: &str = ".SPACE";

impl Keyword {
    /// A directive's dot is optional, and case is ignored.
    pub fn find(word: &str) -> Option<Self> {
        fn named<T: Copy>(table: &[(&[&str], T)], word: &str) -> Option<T> {
            let word = word.strip_prefix('.').unwrap_or(word);
            let matches = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
            table.iter().find(|(names, _)| matches(names)).map(|row| row.1)
        }
        let rows: &'static [Instruction] = &INSTRUCTIONS;
        (rows.iter().find(|row| row.name.eq_ignore_ascii_case(word)).map(Self::Instruction))
            .or_else(|| word.eq_ignore_ascii_case("JS").then_some(Self::FarCall))
            .or_else(|| named(&FLOWS, word).map(Self::Flow))
            .or_else(|| named(&DIRECTIVES, word).map(Self::Directive))
    }

    pub fn spellings() -> impl Iterator<Item = String> {
        let dotted = FLOWS.iter().map(|row| row.0).chain(DIRECTIVES.iter().map(|row| row.0));
        let mnemonics = INSTRUCTIONS.iter().map(|row| row.name).chain(["JS"]);
        mnemonics.map(str::to_owned).chain(dotted.flatten().map(|name| format!(".{name}")))
    }
}
