//! Reads the words of a line, and knows where each stands for the sake of errors.

use std::ops::Range;
use std::sync::Arc;

use super::model::{Operand, Path};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Mention;
use crate::parsers::rules::store::Text;

/// A stretch of a file that is still to be read. It neither starts nor ends with space.
#[derive(Clone)]
pub struct Cursor {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '$' | '@')
}

impl Cursor {
    pub fn new(source: &Arc<Source>, span: Range<usize>) -> Self {
        let text = &source.text[span.clone()];
        let start = span.end - text.trim_start().len();
        let mut end = start + text.trim().len();
        // An escaped space at the end belongs to a pattern or a format.
        let backslashes = text.trim().bytes().rev().take_while(|&byte| byte == b'\\');
        if backslashes.count() % 2 == 1 && source.text[end..].starts_with(' ') {
            end += 1;
        }
        let (source, span) = (source.clone(), start..end);
        Self { source, span }
    }

    pub fn part(&self, span: Range<usize>) -> Self {
        Self::new(&self.source, span)
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    pub fn mention(&self) -> Mention<'_> {
        (&self.source, self.span.clone())
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.source, self.span.clone(), message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let word = self.clone().take_while(|each| !each.is_whitespace());
        word.error(format!("expected {what}"))
    }

    /// Whether at most a comment is left.
    pub fn is_done(&self) -> bool {
        self.span.is_empty() || self.text().starts_with('#')
    }

    pub fn finish(&self) -> Result<(), Diagnostic> {
        match self.is_done() {
            true => Ok(()),
            false => Err(self.expected("the end of the line")),
        }
    }

    pub fn take(&mut self, length: usize) -> Self {
        let taken = self.part(self.span.start..self.span.start + length);
        self.span.start = self.span.end - self.text()[length..].trim_start().len();
        taken
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> Self {
        let length = self.text().find(|each| !belongs(each));
        self.take(length.unwrap_or(self.span.len()))
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.text().starts_with(sign);
        if is_there {
            self.take(sign.len());
        }
        is_there
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        match self.eat(sign) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{sign}`"))),
        }
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let after = self.text().strip_prefix(word);
        after.is_some_and(|after| !after.starts_with(is_in_name)) && self.eat(word)
    }

    pub fn expect_word(&mut self, word: &str) -> Result<(), Diagnostic> {
        match self.eat_word(word) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{word}`"))),
        }
    }

    pub fn name(&mut self, what: &str) -> Result<Self, Diagnostic> {
        match self.text().starts_with(is_in_name) {
            true => Ok(self.take_while(|each| is_in_name(each) || each == '.')),
            false => Err(self.expected(what)),
        }
    }

    pub fn label(&mut self) -> Result<Text, Diagnostic> {
        match self.quoted()? {
            Some(inside) if inside.is_empty() => Err(self.error("a label cannot be empty")),
            Some(inside) => Ok(inside.into()),
            None => Ok(self.name("a label")?.text().into()),
        }
    }

    /// `(a, b)`, if that comes next.
    pub fn parameters(&mut self) -> Result<Vec<String>, Diagnostic> {
        let mut names = Vec::new();
        if self.eat("(") {
            while !self.eat(")") {
                names.push(self.name("a parameter or `)`")?.text().to_owned());
                self.eat(",");
            }
        }
        Ok(names)
    }

    pub fn path(&mut self) -> Result<Path, Diagnostic> {
        if self.text().starts_with("$<") || self.text().starts_with("$>") {
            return Ok(Path(vec![self.take(2).text().into()]));
        }
        let before = self.clone();
        let path = self.take_while(|each| is_in_name(each) || matches!(each, '.' | '*'));
        match path.text().split('.').any(str::is_empty) {
            true => Err(before.expected("the name of a fact, such as `text` or `person.name`")),
            false => Ok(Path(path.text().split('.').map(Text::from).collect())),
        }
    }

    /// A string, a number as it is written, or a path.
    pub fn operand(&mut self) -> Result<Operand, Diagnostic> {
        if let Some(text) = self.quoted()? {
            return Ok(Operand::Literal(text.into()));
        }
        let mut ahead = self.clone();
        let word = ahead.take_while(|each| is_in_name(each) || each == '.');
        if word.clone().number().is_ok() && word.text().parse::<f64>().is_ok() {
            *self = ahead;
            return Ok(Operand::Literal(word.text().into()));
        }
        let unknown = self.expected("a value: text in quotes, `$$` or a name");
        self.path().map(Operand::Facts).map_err(|_| unknown)
    }

    pub fn number(&mut self) -> Result<f64, Diagnostic> {
        let before = self.clone();
        let digits = self.take_while(|each| each.is_ascii_digit() || "+-.eE".contains(each));
        let number = digits.text().parse::<f64>().ok();
        let number = number.filter(|number| number.is_finite());
        // Adding zero turns -0 into 0.
        number
            .map(|number| number + 0.0)
            .ok_or_else(|| before.expected("a number"))
    }

    /// The text that a string stands for, if one comes next.
    pub fn quoted(&mut self) -> Result<Option<String>, Diagnostic> {
        let mut characters = self.text().char_indices();
        let Some((_, quote @ ('"' | '\''))) = characters.next() else {
            return Ok(None);
        };
        let mut text = String::new();
        while let Some((at, character)) = characters.next() {
            match character {
                '\\' => match characters.next().map(|next| next.1) {
                    Some('n') => text.push('\n'),
                    Some('r') => text.push('\r'),
                    Some('t') => text.push('\t'),
                    Some(sign @ ('"' | '\'' | '\\')) => text.push(sign),
                    other => text.extend(['\\'].into_iter().chain(other)),
                },
                _ if character == quote => {
                    self.take(at + 1);
                    return Ok(Some(text));
                }
                _ => text.push(character),
            }
        }
        Err(self.error("this string has no closing quote"))
    }

    /// Takes a pattern up to the first of `ends` that is outside all its brackets.
    pub fn take_until(&mut self, ends: &[u8]) -> Self {
        let bytes = self.text().as_bytes();
        let (mut at, mut depth, mut is_in_set) = (0, 0usize, false);
        while let Some(byte) = bytes.get(at) {
            match byte {
                b'\\' => at += 1,
                b'[' if is_in_set && bytes.get(at + 1) == Some(&b':') => {
                    let name = bytes[at + 2..].iter();
                    at += name.take_while(|each| each.is_ascii_alphabetic()).count() + 3;
                }
                b'[' => is_in_set = true,
                b']' if is_in_set => is_in_set = false,
                _ if is_in_set => {}
                _ if depth == 0 && ends.contains(byte) => break,
                b'(' | b'{' => depth += 1,
                b')' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        self.take(at.min(bytes.len()))
    }
}
