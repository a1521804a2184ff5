//! Gives every statement its address and size.

use super::{
    ADDRESS_SPACE, ERASED, PAGE_SIZE,
    expr::Expr,
    keyword::{Datum, Directive},
    lexer::{Kind, Phrase, unquote},
    line::{Line, Result, Span},
    operand::Operand,
    symbols::{SymbolId, Symbols},
};
use crate::models::ins8060::opcode::{Instruction, has_operand};
use std::{ops::RangeInclusive, rc::Rc};

pub(super) const FAR_CALL_SIZE: usize = 7;

/// A line as it was read, which is also a row of the listing.
pub(super) struct Row {
    pub line: Rc<Line>,
    /// Set if the line has a label, moves the address or holds bytes.
    pub address: Option<usize>,
    pub content: Option<Box<Content>>,
}

/// What is left to do for a line once every symbol is defined.
pub(super) enum Content {
    Instruction(&'static Instruction, Operand),
    FarCall { pointer: Expr, target: Expr },
    Data(Datum, Vec<Expr>),
    Fill { count: usize, value: Expr },
    Equate(SymbolId, Span),
    Assert { condition: Expr, message: String },
}

#[derive(Default)]
pub(super) struct Layout {
    pub symbols: Symbols,
    pub rows: Vec<Row>,
    here: usize,
    /// Whether the last bytes were an instruction, with no origin given since.
    in_code: bool,
    /// For each address, the row that filled it.
    owners: Vec<Option<usize>>,
}

impl Layout {
    pub fn start_row(&mut self, line: &Rc<Line>) {
        self.rows.push(Row { line: line.clone(), address: None, content: None });
    }

    fn mark_address(&mut self) {
        if let Some(row) = self.rows.last_mut() {
            row.address = Some(self.here);
        }
    }

    fn defer(&mut self, content: Content) {
        if let Some(row) = self.rows.last_mut() {
            row.content = Some(Box::new(content));
        }
    }

    fn parse(&mut self, phrase: Phrase) -> Result<Expr> {
        Expr::parse(phrase, &mut self.symbols, self.here)
    }

    /// A value that the layout itself depends on, and so cannot look forward.
    pub fn value_now(
        &mut self,
        phrase: Phrase,
        range: RangeInclusive<i32>,
        what: &str,
    ) -> Result<i32> {
        let expr = self.parse(phrase)?;
        self.symbols.evaluate_in(&expr, range, what)
    }

    pub fn count(&mut self, phrase: Phrase) -> Result<usize> {
        Ok(self.value_now(phrase, 0..=ADDRESS_SPACE as i32, "a count")? as usize)
    }

    pub fn label(&mut self, name: &Span) -> Result<()> {
        self.mark_address();
        self.symbols.define_label(name, self.here)
    }

    pub fn assign(&mut self, name: Phrase, value: Phrase, variable: bool) -> Result<()> {
        let (name, value) = (name.expect_name()?, self.parse(value)?);
        let id = self.symbols.assign(&name, value, variable)?;
        self.defer(Content::Equate(id, name));
        Ok(())
    }

    pub fn instruction(
        &mut self,
        instruction: &'static Instruction,
        word: Span,
        operands: Phrase,
    ) -> Result<()> {
        let operand = Operand::parse(instruction, operands, &mut self.symbols, self.here)?;
        let size = 1 + usize::from(has_operand(instruction.base));
        self.code(&word, size, Content::Instruction(instruction, operand))
    }

    pub fn far_call(&mut self, word: Span, operands: Phrase) -> Result<()> {
        let [pointer, target] = operands.list()[..] else {
            return Err(word.error("`JS` takes a pointer and an address, as in `JS P3, PRINT`"));
        };
        let call = Content::FarCall { pointer: self.parse(pointer)?, target: self.parse(target)? };
        self.code(&word, FAR_CALL_SIZE, call)
    }

    fn code(&mut self, word: &Span, size: usize, content: Content) -> Result<()> {
        let (start, follows_code) = (self.here, self.in_code);
        self.place(word, size, content)?;
        self.in_code = true;
        let boundary = start.next_multiple_of(PAGE_SIZE);
        if boundary < start + size && (boundary > start || follows_code) {
            let help = format!(
                "the program counter wraps from {:04X} to {:04X}; start the next page with `.=` \
                 and reach it with JS or XPPC",
                boundary - 1,
                boundary - PAGE_SIZE
            );
            let message = format!("code crosses the 4K page boundary at {boundary:04X}");
            return Err(word.error_with_help(message, &help));
        }
        Ok(())
    }

    fn advance(&mut self, word: &Span, size: usize) -> Result<()> {
        self.mark_address();
        if self.here + size > ADDRESS_SPACE {
            return Err(word.error("this runs past FFFF, the end of memory"));
        }
        self.here += size;
        self.in_code &= size == 0;
        Ok(())
    }

    fn place(&mut self, word: &Span, size: usize, content: Content) -> Result<()> {
        let start = self.here;
        self.advance(word, size)?;
        self.owners.resize(ADDRESS_SPACE, None);
        for address in start..self.here {
            if let Some(owner) = self.owners[address].replace(self.rows.len() - 1) {
                let place = self.rows[owner].line.place();
                return Err(word.error(format!("{address:04X} is already filled by {place}")));
            }
        }
        self.defer(content);
        Ok(())
    }

    pub fn directive(&mut self, directive: Directive, word: Span, operands: Phrase) -> Result<()> {
        let (first, second) = operands.split_at_comma();
        match directive {
            Directive::Origin => {
                self.here = self.value_now(operands, 0..=0xFFFF, "an address")? as usize;
                self.in_code = false;
                self.mark_address();
            }
            Directive::Data(datum) => self.data(datum, &word, operands)?,
            Directive::Fill | Directive::Reserve | Directive::Align => {
                let mut count = self.count(first)?;
                if directive == Directive::Align {
                    self.in_code &= !count.is_multiple_of(PAGE_SIZE);
                    let next = self.here.checked_next_multiple_of(count);
                    count =
                        next.ok_or_else(|| first.span().error("cannot align to 0"))? - self.here;
                }
                let value = match second {
                    Some(value) => self.parse(value)?,
                    None if directive == Directive::Fill => {
                        Expr::constant(ERASED.into(), word.clone())
                    }
                    None => return self.advance(&word, count),
                };
                self.place(&word, count, Content::Fill { count, value })?;
            }
            Directive::Local => {
                operands.expect_nothing()?;
                self.symbols.start_region();
            }
            Directive::Assert => {
                let message = format!("assertion failed: {}", message(second.unwrap_or(first)));
                let condition = self.parse(first)?;
                self.defer(Content::Assert { condition, message });
            }
            Directive::Error if operands.is_empty() => return Err(word.error("reached `.ERROR`")),
            Directive::Error => return Err(word.error(message(operands))),
            Directive::Equate | Directive::Set | Directive::Cosmetic => {}
        }
        Ok(())
    }

    fn data(&mut self, datum: Datum, word: &Span, operands: Phrase) -> Result<()> {
        if operands.is_empty() {
            return Err(operands.span().error("expected a value"));
        }
        let mut values = Vec::new();
        for item in operands.list() {
            if datum == Datum::Byte && item.is_one(Kind::Quoted) {
                let bytes = unquote(&item.span())?;
                values.extend(bytes.iter().map(|&byte| Expr::constant(byte.into(), item.span())));
            } else {
                values.push(self.parse(item)?);
            }
        }
        let width = if datum == Datum::Byte { 1 } else { 2 };
        self.place(word, values.len() * width, Content::Data(datum, values))
    }
}

fn message(phrase: Phrase<'_>) -> &str {
    let text = phrase.text();
    if phrase.is_one(Kind::Quoted) { &text[1..text.len() - 1] } else { text }
}
