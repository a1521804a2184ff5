//! Decides which lines are assembled: includes, conditionals, macros and repeats.

use super::{
    Errors,
    keyword::{AMBIGUOUS, Directive, Flow, Keyword, Test},
    layout::Layout,
    lexer::{Kind, Phrase, tokenize},
    line::{Line, Result, Span},
    macros::{Arguments, Body, Macros},
    statement::{Operation, Statement},
};
use crate::{InputError, Source, files::did_you_mean};
use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

const MAX_DEPTH: usize = 64;
const MAX_LINE_BYTES: usize = 4096;
/// Limits on all that is read, with macros, repeats and includes written out.
const MAX_LINES: usize = 500_000;
const MAX_TEXT_BYTES: usize = 8 << 20;

/// Lays out `sources`, and names the files that they include.
pub(super) fn read(sources: &[&Source]) -> std::result::Result<(Layout, Vec<PathBuf>), Errors> {
    let mut reader = Reader {
        layout: Layout::default(),
        macros: Macros::default(),
        includes: Vec::new(),
        errors: Errors::none(),
        depth: 0,
        expansions: 0,
        lines_read: 0,
        bytes_read: 0,
        file_ended: false,
        abandoned: false,
    };
    for source in sources {
        if let Err(error) = reader.file(source) {
            reader.errors.add(error);
        }
    }
    reader.errors.or((reader.layout, reader.includes))
}

struct Reader {
    layout: Layout,
    macros: Macros,
    includes: Vec<PathBuf>,
    errors: Errors,
    depth: usize,
    expansions: usize,
    lines_read: usize,
    bytes_read: usize,
    file_ended: bool,
    /// Set by an error after which more reading would only add noise, or never end.
    abandoned: bool,
}

/// An `.IF` whose `.ENDIF` is still to come.
struct Conditional {
    opening: Span,
    branch: Branch,
    had_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    Sought,
    Past,
}

fn is_active(open: &[Conditional]) -> bool {
    open.last().is_none_or(|conditional| conditional.branch == Branch::Taken)
}

impl Reader {
    fn is_stopped(&self) -> bool {
        self.file_ended || self.abandoned || self.errors.is_full()
    }

    fn abandon(&mut self, error: InputError) -> InputError {
        self.abandoned = true;
        error
    }

    /// Counts a line against the limits.
    fn admit(&mut self, line: Line) -> Result<Rc<Line>> {
        self.lines_read += 1;
        self.bytes_read += line.text.len();
        let message = if line.text.contains('\0') {
            "this is not a text file: it holds a NUL byte".to_owned()
        } else if line.text.len() > MAX_LINE_BYTES {
            format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes")
        } else if self.lines_read > MAX_LINES || self.bytes_read > MAX_TEXT_BYTES {
            let mebibytes = MAX_TEXT_BYTES >> 20;
            format!("the source expands past the limit of {MAX_LINES} lines or {mebibytes} MiB")
        } else {
            return Ok(Rc::new(line));
        };
        let text = line.text.chars().take(60).collect();
        let start = Span { line: Rc::new(Line { text, ..line }), range: 0..0 };
        Err(self.abandon(start.error(message)))
    }

    fn file(&mut self, source: &Source) -> Result<()> {
        let file: Rc<str> = source.name().into();
        let admit = |(number, text): (usize, &str)| {
            self.admit(Line { file: file.clone(), number, text: text.to_owned(), call: None })
        };
        let lines = source.lines().map(admit).collect::<Result<Vec<_>>>()?;
        let outer = self.layout.symbols.region;
        self.layout.symbols.start_region();
        self.block(&lines);
        self.layout.symbols.region = outer;
        self.file_ended = false;
        Ok(())
    }

    /// Reads a file or an expansion, in which every `.IF` and `.MACRO` must be closed.
    fn block(&mut self, mut lines: &[Rc<Line>]) {
        let mut open = Vec::new();
        self.depth += 1;
        while let Some((line, rest)) = lines.split_first().filter(|_| !self.is_stopped()) {
            lines = rest;
            if let Err(error) = self.line(line, &mut lines, &mut open) {
                self.errors.add(error);
            }
        }
        self.depth -= 1;
        if let Some(unclosed) = open.last().filter(|_| !self.is_stopped()) {
            self.errors.add(unclosed.opening.error("this `.IF` has no `.ENDIF`"));
        }
    }

    fn line(
        &mut self,
        line: &Rc<Line>,
        following: &mut &[Rc<Line>],
        open: &mut Vec<Conditional>,
    ) -> Result<()> {
        let tokens = tokenize(&line.text);
        let mut statement = Statement::parse(Phrase::new(line, &tokens), &self.macros);
        let (word, operands) = (statement.word.span(), statement.operands);
        let active = is_active(open);
        self.layout.start_row(line);

        let defines = matches!(
            statement.operation,
            Operation::Keyword(
                Keyword::Flow(Flow::Macro) | Keyword::Directive(Directive::Equate | Directive::Set)
            )
        );
        let (name, value) = if defines { statement.take_name() } else { (operands, operands) };
        for label in statement.labels.iter().filter(|_| active) {
            if let Err(error) = self.layout.label(&label.span()) {
                self.errors.add(error);
            }
        }
        let keyword = match &statement.operation {
            Operation::Keyword(Keyword::Flow(
                flow @ (Flow::If(_) | Flow::ElseIf | Flow::Else | Flow::EndIf),
            )) => return self.conditional(*flow, word, operands, open),
            _ if !active => return Ok(()),
            Operation::None => return Ok(()),
            Operation::Unknown => return Err(self.unknown(&statement)),
            Operation::Macro(called) => {
                let call = line.call.as_ref().unwrap_or(line);
                return self.expand(&called.body, &called.bind(&statement)?, &word, Some(call));
            }
            Operation::Keyword(keyword) => *keyword,
        };
        match keyword {
            Keyword::Instruction(row) => self.layout.instruction(row, word, operands),
            Keyword::FarCall => self.layout.far_call(word, operands),
            Keyword::Directive(directive) if defines => {
                self.layout.assign(name, value, directive == Directive::Set)
            }
            Keyword::Directive(Directive::Local) if line.call.is_some() && !operands.is_empty() => {
                Ok(())
            }
            Keyword::Directive(directive) => self.layout.directive(directive, word, operands),
            Keyword::Flow(Flow::Macro) => {
                let body = self.take_body(following, &word, Flow::Macro)?;
                self.macros.define(name, value, body)
            }
            Keyword::Flow(Flow::Repeat) => {
                let body = Body::new(self.take_body(following, &word, Flow::Repeat)?, &self.macros);
                self.repeat(&body, &word, operands)
            }
            Keyword::Flow(Flow::Include) => self.include(operands),
            Keyword::Flow(Flow::End) => {
                self.file_ended = true;
                Ok(())
            }
            Keyword::Flow(Flow::Private) if line.call.is_some() => Ok(()),
            Keyword::Flow(Flow::EndRepeat) => Err(word.error("there is no `.REPT` to end")),
            Keyword::Flow(_) => Err(word.error(format!("`{}` is outside a macro", word.text()))),
        }
    }

    fn unknown(&self, statement: &Statement) -> InputError {
        let word = statement.word.span();
        let text = word.text();
        let help = if text.eq_ignore_ascii_case(AMBIGUOUS) {
            Some("to reserve bytes write `.RES`; for blank lines in a listing, drop it".to_owned())
        } else if statement.word.is_one(Kind::Name) {
            let near = did_you_mean(text, Keyword::spellings().chain(self.macros.names()));
            let as_label = statement.operands.is_empty()
                || Keyword::find(statement.operands.first().text()).is_some();
            match (near, as_label && statement.labels.is_empty()) {
                (Some(near), true) => Some(format!("{near} A label is written `{text}:`")),
                (None, true) => Some(format!("a label is written `{text}:`")),
                (near, false) => near,
            }
        } else {
            None
        };
        let message =
            format!("`{}` is not an instruction, directive or macro", text.escape_debug());
        word.error(message).with_help(help)
    }

    fn conditional(
        &mut self,
        flow: Flow,
        word: Span,
        operands: Phrase,
        open: &mut Vec<Conditional>,
    ) -> Result<()> {
        if let Flow::If(_) = flow {
            let branch = if is_active(open) { Branch::Sought } else { Branch::Past };
            open.push(Conditional { opening: word.clone(), branch, had_else: false });
        }
        let Some(current) = open.last_mut() else {
            return Err(word.error(format!("`{}` has no `.IF`", word.text())));
        };
        if flow == Flow::EndIf {
            open.pop();
            return operands.expect_nothing();
        }
        if std::mem::replace(&mut current.had_else, flow == Flow::Else) {
            return Err(word.error(format!("`{}` cannot follow `.ELSE`", word.text())));
        }
        if flow == Flow::Else {
            operands.expect_nothing()?;
        }
        // A condition that fails to evaluate leaves every branch skipped.
        if std::mem::replace(&mut current.branch, Branch::Past) == Branch::Sought {
            let holds = match flow {
                Flow::Else => true,
                Flow::If(test @ (Test::Defined | Test::Undefined)) => {
                    let name = operands.expect_name()?;
                    let id = self.layout.symbols.mention(name.text());
                    let defined = self.layout.symbols.is_defined(id)
                        || self.macros.find(name.text()).is_some();
                    defined == (test == Test::Defined)
                }
                _ => self.layout.value_now(operands, i32::MIN..=i32::MAX, "a condition")? != 0,
            };
            current.branch = if holds { Branch::Taken } else { Branch::Sought };
        }
        Ok(())
    }

    /// Takes from `following` the lines up to the end of the macro or repeat that `word` opens.
    fn take_body<'a>(
        &mut self,
        following: &mut &'a [Rc<Line>],
        word: &Span,
        opener: Flow,
    ) -> Result<&'a [Rc<Line>]> {
        let mut depth = 0;
        for (index, line) in following.iter().enumerate() {
            self.layout.start_row(line);
            let tokens = tokenize(&line.text);
            let statement = Statement::parse(Phrase::new(line, &tokens), &self.macros);
            match statement.flow() {
                Some(Flow::Macro | Flow::Repeat) => depth += 1,
                Some(Flow::EndMacro | Flow::EndRepeat) if depth > 0 => depth -= 1,
                Some(Flow::EndRepeat) if opener == Flow::Macro => {}
                Some(Flow::EndMacro | Flow::EndRepeat) => {
                    if let Some(label) = statement.labels.first() {
                        self.errors.add(label.span().error("put this label on a line of its own"));
                    }
                    let body = &following[..index];
                    *following = &following[index + 1..];
                    return Ok(body);
                }
                _ => {}
            }
        }
        let closer = if opener == Flow::Macro { ".ENDM" } else { ".ENDR" };
        Err(self.abandon(word.error(format!("this `{}` has no `{closer}`", word.text()))))
    }

    fn check_depth(&mut self, at: &Span) -> Result<()> {
        if self.depth <= MAX_DEPTH {
            return Ok(());
        }
        let message = format!("macros and includes nest deeper than the limit of {MAX_DEPTH}");
        Err(self.abandon(at.error_with_help(message, "does one call or include itself?")))
    }

    fn expand(
        &mut self,
        body: &Body,
        arguments: &Arguments,
        word: &Span,
        call: Option<&Rc<Line>>,
    ) -> Result<()> {
        self.check_depth(word)?;
        self.expansions += 1;
        let expand = |line: &Rc<Line>| {
            let text = body.substitute(&line.text, arguments, self.expansions);
            let (file, number) = (line.file.clone(), line.number);
            self.admit(Line { file, number, text, call: call.cloned() })
        };
        let lines = body.lines.iter().map(expand).collect::<Result<Vec<_>>>()?;
        self.block(&lines);
        Ok(())
    }

    fn repeat(&mut self, body: &Body, word: &Span, count: Phrase) -> Result<()> {
        for _ in 0..self.layout.count(count)? {
            if self.is_stopped() || body.lines.is_empty() {
                break;
            }
            self.expand(body, &Arguments::new(), word, word.line.call.as_ref())?;
        }
        Ok(())
    }

    fn include(&mut self, operand: Phrase) -> Result<()> {
        let span = operand.span();
        self.check_depth(&span)?;
        let text = span.text();
        let name = if operand.is_one(Kind::Quoted) { &text[1..text.len() - 1] } else { text };
        if name.is_empty() {
            return Err(span.error("expected a file name"));
        }
        let folder = Path::new(&*span.line.file).parent().unwrap_or(Path::new(""));
        let path = folder.join(name.replace('\\', "/"));
        let source = Source::read(&path)
            .map_err(|cause| self.abandon(span.error(format!("cannot include {cause}"))))?;
        self.includes.push(path);
        self.file(&source)
    }
}
