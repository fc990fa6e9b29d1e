//! The words, literals and comments of a JAPE file. It is read on demand, since what a character
//! means depends on where it stands: Java, file names and patterns have different words.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::rules::jape::{Event, Place};
use crate::parsers::rules::java::text::parse_double;
use crate::parsers::rules::store::{Text, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Imports,
    Controller(Event),
    MultiPhase,
    Phases,
    Phase,
    Input,
    Options,
    Template,
    Macro,
    Rule,
    Priority,
}

pub const KEYWORDS: [(&str, Keyword); 13] = [
    ("Rule", Keyword::Rule),
    ("Priority", Keyword::Priority),
    ("Macro", Keyword::Macro),
    ("Template", Keyword::Template),
    ("Phase", Keyword::Phase),
    ("Input", Keyword::Input),
    ("Options", Keyword::Options),
    ("MultiPhase", Keyword::MultiPhase),
    ("Phases", Keyword::Phases),
    ("Imports", Keyword::Imports),
    ("ControllerStarted", Keyword::Controller(Event::Started)),
    ("ControllerFinished", Keyword::Controller(Event::Finished)),
    ("ControllerAborted", Keyword::Controller(Event::Aborted)),
];

/// It always rests at the start of a word or sign, past any blanks and comments.
#[derive(Clone)]
pub struct Scanner<'s> {
    source: &'s Arc<Source>,
    pub at: usize,
    /// Where the last word or sign ended.
    last_end: usize,
}

impl<'s> Scanner<'s> {
    pub fn new(source: &'s Arc<Source>) -> Self {
        let mut scanner = Self {
            source,
            at: 0,
            last_end: 0,
        };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'s str {
        &self.source.text[self.at..]
    }

    /// From `start` to the end of the last word or sign.
    pub fn place_from(&self, start: usize) -> Place {
        Place {
            source: self.source.clone(),
            span: start..self.last_end.max(start),
        }
    }

    fn advance(&mut self, length: usize) {
        self.last_end = self.at + length;
        let mut rest = &self.rest()[length..];
        loop {
            rest = rest.trim_start_matches(|each: char| each.is_whitespace() || each == '\u{feff}');
            let comment = match rest.as_bytes() {
                [b'/', b'/', ..] | [b';', b';', ..] => Some(line_length(rest)),
                [b'/', b'*', ..] => rest[2..].find("*/").map(|end| end + 4),
                [b'#', b'|', ..] => rest[2..].find("|#").map(|end| end + 4),
                _ => None,
            };
            let Some(length) = comment else { break };
            rest = &rest[length..];
        }
        self.at = self.source.text.len() - rest.len();
    }

    fn error(&self, start: usize, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, start..start + length, message)
    }

    /// The error for finding something other than `wanted` here.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return self.error(
                self.last_end,
                0,
                format!("expected {wanted}, but the file ends"),
            );
        };
        if rest.starts_with("/*") || rest.starts_with("#|") {
            return self.error(self.at, 2, "this comment is never closed");
        }
        let found = &rest[..self.peek_word().len().max(first.len_utf8())];
        let error = self.error(
            self.at,
            found.len(),
            format!("expected {wanted}, but found `{found:.40}`"),
        );
        match first {
            '\'' | '‘' | '’' | '“' | '”' => {
                error.with_hint("strings take straight double quotes")
            }
            _ => error,
        }
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        if is_there {
            self.advance(sign.len());
        }
        is_there
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        match self.eat(sign) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{sign}`"))),
        }
    }

    /// Empty if there is none.
    pub fn peek_word(&self) -> &'s str {
        let rest = self.rest();
        let ends = |&(at, each): &(usize, char)| match each {
            '-' => at == 0 || rest[at..].starts_with("-->"),
            _ => !each.is_alphanumeric() && each != '_',
        };
        &rest[..rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at)]
    }

    pub fn peek_keyword(&self) -> Option<Keyword> {
        let word = self.peek_word();
        self.rest()[word.len()..].strip_prefix(':')?;
        let known = KEYWORDS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word));
        known.map(|(_, keyword)| *keyword)
    }

    pub fn keyword(&mut self) -> Option<Keyword> {
        let keyword = self.peek_keyword()?;
        self.advance(self.peek_word().len() + 1);
        Some(keyword)
    }

    /// Whether a word that is no keyword, or a string, comes next.
    pub fn sees_name(&self) -> bool {
        self.sees("\"") || (!self.peek_word().is_empty() && self.peek_keyword().is_none())
    }

    /// A word or a string.
    pub fn name(&mut self, wanted: &str) -> Result<Text, Diagnostic> {
        if self.sees("\"") {
            return self.string();
        } else if !self.sees_name() {
            return Err(self.expected(wanted));
        }
        let word = self.peek_word();
        self.advance(word.len());
        Ok(word.into())
    }

    /// An entry in a list of phases.
    pub fn path(&mut self) -> Result<Text, Diagnostic> {
        if self.sees("\"") {
            return self.string();
        }
        let rest = self.rest();
        let ends = |&(at, each): &(usize, char)| {
            each.is_whitespace()
                || ["//", "/*", ";;", "#|", ","]
                    .iter()
                    .any(|sign| rest[at..].starts_with(sign))
        };
        let path = &rest[..rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at)];
        if path.is_empty() {
            return Err(self.expected("the file of a phase"));
        }
        self.advance(path.len());
        Ok(path.into())
    }

    /// A Long or a Double, if one comes next.
    pub fn number(&mut self) -> Result<Option<Value>, Diagnostic> {
        let rest = self.rest();
        let unsigned = rest.strip_prefix(['-', '+']).unwrap_or(rest);
        let digits = unsigned.strip_prefix('.').unwrap_or(unsigned);
        if !digits.starts_with(|each: char| each.is_ascii_digit()) {
            return Ok(None);
        }
        let ends = |&(at, each): &(usize, char)| match each {
            '-' | '+' => at > 0 && !rest[..at].ends_with(['e', 'E']),
            _ => !each.is_ascii_alphanumeric() && each != '.',
        };
        let text = &rest[..rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at)];
        let value = match text.contains(['.', 'e', 'E', 'd', 'D', 'f', 'F']) {
            true => parse_double(text).map(Value::Double),
            false => text.parse().ok().map(Value::Long),
        };
        if value.is_none() {
            let error = self.error(
                self.at,
                text.len(),
                "this is not a number that JAPE can hold",
            );
            return Err(error.with_hint("put it in double quotes to make it a string"));
        }
        self.advance(text.len());
        Ok(value)
    }

    fn string(&mut self) -> Result<Text, Diagnostic> {
        // In UTF-16, since two escapes can make one character.
        let (rest, mut units, mut at) = (self.rest(), Vec::new(), 1);
        loop {
            let Some(plain) = rest[at..].find(['"', '\\']) else {
                return Err(self.error(self.at, 1, "this string is never closed"));
            };
            units.extend(rest[at..at + plain].encode_utf16());
            at += plain;
            if rest[at..].starts_with('"') {
                self.advance(at + 1);
                return Ok(String::from_utf16_lossy(&units).into());
            }
            let (unit, length) = escape(&rest[at + 1..]).ok_or_else(|| {
                self.error(self.at + at, 2, "JAPE has no such escape")
                    .with_hint(r#"double the backslash for a regex, as in "\\d""#)
            })?;
            units.push(unit);
            at += 1 + length;
        }
    }

    /// What lies between a brace and its partner.
    pub fn java(&mut self) -> Result<Place, Diagnostic> {
        if !self.sees("{") {
            return Err(self.expected("`{`"));
        }
        let (rest, mut depth, mut at) = (self.rest(), 0, 0);
        while at < rest.len() {
            at += match rest.as_bytes()[at..] {
                [b'/', b'/', ..] => line_length(&rest[at..]),
                [b'/', b'*', ..] => rest[at + 2..].find("*/").map_or(rest.len(), |end| end + 4),
                [b'"' | b'\'', ..] => quoted_length(&rest.as_bytes()[at..]),
                [b'}', ..] if depth == 1 => {
                    let span = self.at + 1..self.at + at;
                    self.advance(at + 1);
                    return Ok(Place {
                        source: self.source.clone(),
                        span,
                    });
                }
                [brace @ (b'{' | b'}'), ..] => {
                    depth += if brace == b'{' { 1 } else { -1 };
                    1
                }
                _ => 1,
            };
        }
        Err(self.error(self.at, 1, "this brace is never closed"))
    }
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// The meaning and length of what follows a backslash.
fn escape(text: &str) -> Option<(u16, usize)> {
    let byte = match *text.as_bytes().first()? {
        b'u' => return Some((u16::from_str_radix(text.get(1..5)?, 16).ok()?, 5)),
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'b' => 8,
        b'f' => 12,
        same @ (b'"' | b'\'' | b'\\') => same,
        _ => return None,
    };
    Some((byte.into(), 1))
}

/// Of a Java string or character. One that is left open ends with its line, for Java to report.
fn quoted_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] && text[at] != b'\n' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}
