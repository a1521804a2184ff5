//! KiCad's s-expressions. They are not Lisp's: `#PWR01`, `+5V` and `1.0.2` are plain words.

use crate::{InputError, Source};

const MAX_DEPTH: usize = 32;

/// `(head word... (list)...)`.
#[derive(Default)]
pub(super) struct List {
    /// The head comes first.
    words: Vec<String>,
    lists: Vec<List>,
    /// Where its bracket opens, in bytes.
    offset: usize,
}

impl List {
    pub fn is(&self, head: &str) -> bool {
        self.words.first().is_some_and(|word| word.eq_ignore_ascii_case(head))
    }

    /// The word after the head, or nothing.
    pub fn word(&self) -> &str {
        self.words.get(1).map_or("", |word| word.trim())
    }

    pub fn all(&self, head: &'static str) -> impl Iterator<Item = &List> {
        self.lists.iter().filter(move |list| list.is(head))
    }

    /// The `inner` lists in each `outer` one.
    pub fn within(&self, outer: &'static str, inner: &'static str) -> impl Iterator<Item = &List> {
        self.all(outer).flat_map(move |list| list.all(inner))
    }

    /// The word in `(head word)`, or nothing.
    pub fn get(&self, head: &'static str) -> &str {
        self.all(head).next().map_or("", List::word)
    }

    pub fn locate(&self, source: &Source, error: InputError) -> InputError {
        locate(source, self.offset, error)
    }
}

fn locate(source: &Source, offset: usize, error: InputError) -> InputError {
    let before = &source.text()[..offset];
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = source.text()[start..].lines().next().unwrap_or_default();
    let column = offset - start;
    error.in_file(source.name()).on_line(before.matches('\n').count() + 1, line, column..column + 1)
}

/// The one list that the source holds.
pub(super) fn parse(source: &Source) -> Result<List, InputError> {
    let error = |offset, message: &str| locate(source, offset, InputError::new(message));
    let mut characters = source.text().char_indices().peekable();
    let mut open: Vec<List> = Vec::new();
    while let Some((offset, first)) = characters.next() {
        let mut word = String::new();
        match first {
            _ if first.is_whitespace() => continue,
            '(' if open.len() == MAX_DEPTH => {
                return Err(error(offset, &format!("nested past the limit of {MAX_DEPTH} lists")));
            }
            '(' => {
                open.push(List { offset, ..List::default() });
                continue;
            }
            ')' => {
                let closed = open.pop().unwrap_or_default();
                if let Some(outer) = open.last_mut() {
                    outer.lists.push(closed);
                    continue;
                }
                return match characters.find(|(_, it)| !it.is_whitespace()) {
                    Some(_) => {
                        Err(error(offset, "this bracket ends the netlist, but more follows"))
                    }
                    None => Ok(closed),
                };
            }
            '"' => loop {
                match characters.next().map(|(_, it)| it) {
                    Some('"') => break,
                    Some('\\') => word.extend(characters.next().map(|(_, it)| it)),
                    Some(other) => word.push(other),
                    None => return Err(error(offset, "this quote is never closed")),
                }
            },
            _ => {
                word.push(first);
                let in_word = |&(_, it): &(usize, char)| !it.is_whitespace() && !"()".contains(it);
                word.extend(std::iter::from_fn(|| characters.next_if(in_word)).map(|(_, it)| it));
            }
        }
        if let Some(list) = open.last_mut() {
            list.words.push(word);
        }
    }
    let offset = open.last().map_or(0, |list| list.offset);
    Err(error(offset, "this bracket is never closed: is the file cut short?"))
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
