//! Splits a line into its labels, its operation and its operands.

use super::{
    keyword::{Directive, Flow, Keyword},
    lexer::{Kind, Phrase},
    macros::{Macro, Macros},
};
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Operation {
    None,
    Keyword(Keyword),
    Macro(Rc<Macro>),
    Unknown,
}

pub(super) struct Statement<'a> {
    pub labels: Vec<Phrase<'a>>,
    pub operation: Operation,
    /// The operation as written.
    pub word: Phrase<'a>,
    pub operands: Phrase<'a>,
}

impl<'a> Statement<'a> {
    pub fn parse(mut rest: Phrase<'a>, macros: &Macros) -> Self {
        let mut labels = Vec::new();
        while rest.first().is_one(Kind::Name) && rest.skip(1).starts_with(":") {
            labels.push(rest.first());
            rest = rest.skip(2);
        }
        if [".", "*", "$"].contains(&rest.first().text()) && rest.skip(1).starts_with("=") {
            let operation = Operation::Keyword(Keyword::Directive(Directive::Origin));
            return Self { labels, operation, word: rest.slice(0..2), operands: rest.skip(2) };
        }
        if labels.is_empty() && opens_with_bare_label(rest, macros) {
            labels.push(rest.first());
            rest = rest.skip(1);
        }
        let word = rest.first();
        Self { labels, operation: operation(word.text(), macros), word, operands: rest.skip(1) }
    }

    pub fn flow(&self) -> Option<Flow> {
        match self.operation {
            Operation::Keyword(Keyword::Flow(flow)) => Some(flow),
            _ => None,
        }
    }

    /// The name being defined and the other operands, from `NAME OP REST` or `OP NAME, REST`.
    pub fn take_name(&mut self) -> (Phrase<'a>, Phrase<'a>) {
        if let Some(name) = self.labels.pop() {
            return (name, self.operands);
        }
        let rest = self.operands.skip(1);
        let separated = rest.starts_with(",") || rest.starts_with("=");
        (self.operands.first(), rest.skip(separated.into()))
    }
}

fn operation(word: &str, macros: &Macros) -> Operation {
    let keyword = match word {
        "" => return Operation::None,
        "=" => Some(Keyword::Directive(Directive::Equate)),
        ":=" => Some(Keyword::Directive(Directive::Set)),
        _ => Keyword::find(word),
    };
    let called = macros.find(word).map(Operation::Macro);
    called.or(keyword.map(Operation::Keyword)).unwrap_or(Operation::Unknown)
}

/// A label without its colon must be followed by an operation, or a misspelt mnemonic would
/// pass for one.
fn opens_with_bare_label(line: Phrase, macros: &Macros) -> bool {
    let [first, second, ..] = line.tokens else { return false };
    let is_free = || match operation(first.text, macros) {
        Operation::Unknown => true,
        // These ignore their operands, so as directives they would swallow `LIST LDI 5`.
        Operation::Keyword(Keyword::Flow(Flow::End) | Keyword::Directive(Directive::Cosmetic)) => {
            !first.is(".TITLE")
        }
        _ => false,
    };
    first.kind == Kind::Name
        && match operation(second.text, macros) {
            Operation::None | Operation::Unknown => false,
            _ if second.kind == Kind::Punctuation => true,
            Operation::Keyword(Keyword::Directive(Directive::Equate)) => {
                is_free() || line.tokens.len() > 2
            }
            Operation::Keyword(Keyword::Flow(Flow::Macro)) => true,
            Operation::Keyword(Keyword::Directive(Directive::Set)) => is_free(),
            // `JPM END` is a misspelt jump, not a label on the last line.
            Operation::Keyword(Keyword::Flow(_) | Keyword::Directive(Directive::Cosmetic))
                if !second.text.starts_with('.') =>
            {
                false
            }
            _ => first.start == 0 && is_free(),
        }
}
