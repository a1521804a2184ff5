//! Macros: their definitions, and the text that a call stands for.

use super::{
    keyword::{Directive, Flow, Keyword},
    lexer::{Kind, PRIVATE_MARK, Phrase, tokenize},
    line::{Line, Result, Span},
    statement::{Operation, Statement},
    symbols::is_local,
};
use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

const MAX_PARAMETERS: usize = 64;

#[derive(Default)]
pub(super) struct Macros(HashMap<String, Rc<Macro>>);

pub(super) struct Macro {
    name: Span,
    /// Each parameter's name, and its default.
    parameters: Vec<(String, Option<String>)>,
    pub body: Body,
}

/// The lines of a macro or a repeat.
pub(super) struct Body {
    pub lines: Vec<Rc<Line>>,
    /// The labels that each expansion has its own copy of.
    private: HashSet<String>,
}

pub(super) type Arguments<'a> = HashMap<&'a str, &'a str>;

impl Macros {
    pub fn find(&self, name: &str) -> Option<Rc<Macro>> {
        self.0.get(&name.to_ascii_uppercase()).cloned()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.0.keys().cloned().collect();
        names.sort();
        names
    }

    pub fn define(&mut self, name: Phrase, header: Phrase, lines: &[Rc<Line>]) -> Result<()> {
        let name = name.expect_name()?;
        let text = name.text();
        if let Some(Keyword::Instruction(_) | Keyword::Flow(_)) = Keyword::find(text) {
            return Err(name.error(format!("`{text}` is reserved, and cannot name a macro")));
        }
        if let Some(first) = self.find(text) {
            let place = first.name.line.place();
            return Err(name.error(format!("macro `{text}` is already defined at {place}")));
        }
        let mut parameters: Vec<(String, Option<String>)> = Vec::new();
        for parameter in header.list() {
            let (word, rest) = (parameter.first().expect_name()?, parameter.skip(1));
            let default = rest.starts_with("=").then(|| rest.skip(1).text().to_owned());
            if default.is_none() {
                rest.expect_nothing()?;
            }
            let key = word.text().to_ascii_uppercase();
            if parameters.iter().any(|(other, _)| *other == key) {
                return Err(word.error(format!("there are two parameters named `{key}`")));
            }
            if parameters.len() == MAX_PARAMETERS {
                return Err(
                    word.error(format!("a macro takes at most {MAX_PARAMETERS} parameters"))
                );
            }
            parameters.push((key, default));
        }
        let body = Body::new(lines, self);
        self.0.insert(text.to_ascii_uppercase(), Rc::new(Macro { name, parameters, body }));
        Ok(())
    }
}

impl Macro {
    pub fn bind<'a>(&'a self, call: &Statement<'a>) -> Result<Arguments<'a>> {
        let (name, given) = (self.name.text(), call.operands.list());
        if let Some(extra) = given.get(self.parameters.len()) {
            let most = self.parameters.len();
            return Err(extra.span().error(format!("too many arguments: `{name}` takes {most}")));
        }
        let bind = |(index, (parameter, default)): (usize, &'a (String, Option<String>))| {
            let written = given.get(index).filter(|text| !text.is_empty()).map(|text| text.text());
            let missing = || call.word.span().error(format!("`{name}` needs `{parameter}`"));
            Ok((parameter.as_str(), written.or(default.as_deref()).ok_or_else(missing)?))
        };
        self.parameters.iter().enumerate().map(bind).collect()
    }
}

impl Body {
    pub fn new(lines: &[Rc<Line>], macros: &Macros) -> Self {
        let mut private = HashSet::new();
        for line in lines {
            let tokens = tokenize(&line.text);
            let Statement { mut labels, operation, operands, .. } =
                Statement::parse(Phrase::new(line, &tokens), macros);
            // A variable carries its value from one expansion to the next.
            let sets = matches!(operation, Operation::Keyword(Keyword::Directive(Directive::Set)));
            labels.retain(|label| is_local(label.text()) && !sets);
            if let Operation::Keyword(
                Keyword::Flow(Flow::Private) | Keyword::Directive(Directive::Local),
            ) = operation
            {
                labels.extend(operands.list());
            }
            private.extend(labels.iter().map(|label| label.text().to_ascii_uppercase()));
        }
        Self { lines: lines.to_vec(), private }
    }

    /// One of the body's lines, as it reads in expansion number `serial`.
    pub fn substitute(&self, text: &str, arguments: &Arguments, serial: usize) -> String {
        let mut result = String::new();
        let mut copied = 0;
        for token in tokenize(text).iter().filter(|token| token.kind == Kind::Name) {
            let (key, before) = (token.text.to_ascii_uppercase(), &text[copied..token.start]);
            if let Some(argument) = arguments.get(key.as_str()) {
                result.extend([before.strip_suffix('\\').unwrap_or(before), argument]);
            } else if self.private.contains(&key) {
                result += &format!("{before}{}{PRIVATE_MARK}{serial}", token.text);
            } else {
                continue;
            }
            copied = token.range().end;
        }
        result + &text[copied..]
    }
}
