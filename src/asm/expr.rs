//! Expressions, kept in postfix order until their symbols are known.

use super::{
    lexer::{Kind, Phrase, unquote},
    line::{Result, Span},
    number::parse_number,
    symbols::{SymbolId, Symbols},
};

const MAX_NESTING: usize = 64;

type Unary = fn(i32) -> Option<i32>;
type Binary = fn(i32, i32) -> Option<i32>;

#[derive(Clone)]
enum Step {
    Number(i32),
    Symbol(SymbolId, Span),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone)]
pub(super) struct Expr {
    steps: Vec<Step>,
    pub span: Span,
}

impl Expr {
    /// Parses the whole of `phrase`, in a statement whose address is `here`.
    pub fn parse(phrase: Phrase, symbols: &mut Symbols, here: usize) -> Result<Self> {
        let mut parser = Parser { rest: phrase, symbols, here, steps: Vec::new() };
        parser.expression(0, 0)?;
        parser.rest.expect_nothing()?;
        Ok(Self { steps: parser.steps, span: phrase.span() })
    }

    pub fn constant(value: i32, span: Span) -> Self {
        Self { steps: vec![Step::Number(value)], span }
    }

    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Span)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Symbol(id, span) => Some((*id, span)),
            _ => None,
        })
    }

    pub fn evaluate(
        &self,
        mut value_of: impl FnMut(SymbolId, &Span) -> Result<i32>,
    ) -> Result<i32> {
        let mut stack = Vec::new();
        let undefined = || self.span.error("the arithmetic overflows or divides by zero");
        for step in &self.steps {
            let value = match step {
                Step::Number(value) => Some(*value),
                Step::Symbol(id, span) => Some(value_of(*id, span)?),
                Step::Unary(apply) => stack.pop().and_then(apply),
                Step::Binary(apply) => {
                    stack.pop().zip(stack.pop()).and_then(|(right, left)| apply(left, right))
                }
            };
            stack.push(value.ok_or_else(undefined)?);
        }
        stack.pop().ok_or_else(undefined)
    }
}

/// An operator's strength and meaning.
fn binary_operator(text: &str) -> Option<(u8, Binary)> {
    Some(match text {
        "||" => (1, |a, b| Some((a != 0 || b != 0).into())),
        "&&" => (2, |a, b| Some((a != 0 && b != 0).into())),
        "=" | "==" => (3, |a, b| Some((a == b).into())),
        "<>" | "!=" => (3, |a, b| Some((a != b).into())),
        "<" => (3, |a, b| Some((a < b).into())),
        ">" => (3, |a, b| Some((a > b).into())),
        "<=" => (3, |a, b| Some((a <= b).into())),
        ">=" => (3, |a, b| Some((a >= b).into())),
        "|" | "!" => (4, |a, b| Some(a | b)),
        "^" => (5, |a, b| Some(a ^ b)),
        "&" => (6, |a, b| Some(a & b)),
        "<<" => (7, |a, b| a.checked_mul(2i32.checked_pow(b.try_into().ok()?)?)),
        ">>" => (7, |a, b| a.checked_shr(b.try_into().ok()?)),
        "+" => (8, i32::checked_add),
        "-" => (8, i32::checked_sub),
        "*" => (9, i32::checked_mul),
        "/" => (9, i32::checked_div),
        "%" => (9, i32::checked_rem),
        _ => return None,
    })
}

fn unary_operator(text: &str) -> Option<Unary> {
    Some(match text {
        "+" => Some,
        "-" => i32::checked_neg,
        "~" => |a| Some(!a),
        "!" => |a| Some((a == 0).into()),
        _ => return None,
    })
}

fn function(name: &str) -> Option<Unary> {
    Some(match name.to_ascii_uppercase().as_str() {
        "H" | "HI" | "HIGH" => |a| Some(a >> 8 & 0xFF),
        "L" | "LO" | "LOW" => |a| Some(a & 0xFF),
        _ => return None,
    })
}

struct Parser<'a> {
    rest: Phrase<'a>,
    symbols: &'a mut Symbols,
    here: usize,
    steps: Vec<Step>,
}

impl<'a> Parser<'a> {
    fn take(&mut self) -> Phrase<'a> {
        let first = self.rest.first();
        self.rest = self.rest.skip(1);
        first
    }

    /// Reads values joined by operators stronger than `floor`.
    fn expression(&mut self, floor: u8, depth: usize) -> Result<()> {
        self.value(depth)?;
        while let Some((strength, apply)) =
            binary_operator(self.rest.first().text()).filter(|&(strength, _)| strength > floor)
        {
            self.take();
            self.expression(strength, depth)?;
            self.steps.push(Step::Binary(apply));
        }
        Ok(())
    }

    fn value(&mut self, depth: usize) -> Result<()> {
        let taken = self.take();
        let span = taken.span();
        let Some(token) = taken.tokens.first() else { return Err(span.error("expected a value")) };
        if depth > MAX_NESTING {
            return Err(span.error(format!("an expression may nest at most {MAX_NESTING} deep")));
        }
        let call = function(token.text).filter(|_| self.rest.starts_with("("));
        if let Some(apply) = call.or(unary_operator(token.text)) {
            self.value(depth + 1)?;
            self.steps.push(Step::Unary(apply));
            return Ok(());
        }
        let number = |text: &str| parse_number(text).map_err(|cause| span.error(cause));
        let step = match (token.kind, token.text) {
            (_, "(") => {
                self.expression(0, depth + 1)?;
                let closed = self.take().starts_with(")");
                return if closed { Ok(()) } else { Err(span.error("this `(` is not closed")) };
            }
            (_, "." | "$" | "*") => Step::Number(self.here as i32),
            (_, "%") if self.rest.first().is_one(Kind::Number) => {
                Step::Number(number(&format!("%{}", self.take().text()))?)
            }
            (Kind::Number, text) => Step::Number(number(text)?),
            (Kind::Name, name) => Step::Symbol(self.symbols.mention(name), span),
            (Kind::Quoted, _) => Step::Number(match unquote(&span)?[..] {
                [only] => only.into(),
                [high, low] => u16::from_be_bytes([high, low]).into(),
                _ => return Err(span.error("a string used as a value has one or two characters")),
            }),
            (Kind::UnclosedQuote, _) => return Err(span.error("this string is not closed")),
            (Kind::Punctuation, text) => {
                return Err(span.error(format!("expected a value, not `{}`", text.escape_debug())));
            }
        };
        self.steps.push(step);
        Ok(())
    }
}
