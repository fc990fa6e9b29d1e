//! Splits a pattern into tokens. It never fails: a fault becomes a token, so that a half-typed
//! pattern can still be coloured, and the parser reports faults in reading order.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::words::{is_keyword, ordinal_count};

const SIGNS: [&str; 16] = [
    "<=", ">=", "==", "!=", "<", ">", "=", "~", "(", ")", "[", "]", ",", "|", ";", ".",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Word,
    Backquoted(String),
    Literal {
        text: String,
        flags: String,
    },
    Regex {
        text: String,
        flags: String,
    },
    Tag(String),
    Number,
    /// A date, a time of day, or both.
    Date,
    Sign(&'static str),
    Comment,
    Fault(String),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || is_combining_mark(character)
}

/// The tokens of `text`, the last being `End`.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let (mut lexer, mut has_ended) = (Lexer { text, at: 0 }, false);
    std::iter::from_fn(move || {
        if has_ended {
            return None;
        }
        lexer.take_while(|c| c.is_whitespace() || c == '\u{feff}');
        let start = lexer.at;
        let kind = lexer.token().unwrap_or_else(Kind::Fault);
        has_ended = kind == Kind::End;
        let span = start..lexer.at;
        Some(Token { kind, span })
    })
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    fn token(&mut self) -> Result<Kind, String> {
        if let Some(kind) = self.tag().or_else(|| self.figure()) {
            return Ok(kind);
        }
        if let Some(sign) = SIGNS.iter().find(|sign| self.rest().starts_with(**sign)) {
            self.at += sign.len();
            return Ok(Kind::Sign(sign));
        }
        match self.take() {
            None => Ok(Kind::End),
            Some('#') => {
                self.take_while(|c| c != '\n' && c != '\r');
                Ok(Kind::Comment)
            }
            Some('"') => self.literal(&['"']),
            Some('\'') => self.literal(&['\'']),
            Some('“' | '”' | '„') => self.literal(&['”', '“']),
            Some('‘' | '’' | '‚') => self.literal(&['’', '‘']),
            Some('/') => self.regex(),
            Some('`') => self.backquoted(),
            Some(character) if is_name_character(character) => {
                self.take_while(is_name_character);
                Ok(Kind::Word)
            }
            Some(other) => Err(format!(
                "`{other}` means nothing here; text to find goes in quotes"
            )),
        }
    }

    fn tag(&mut self) -> Option<Kind> {
        let rest = self
            .rest()
            .strip_prefix('<')
            .filter(|rest| rest.starts_with(char::is_alphabetic))?;
        let length = rest.find(|c| !is_name_character(c) && !"-:.".contains(c))?;
        rest[length..].starts_with('>').then(|| {
            self.at += length + 2;
            Kind::Tag(rest[..length].to_owned())
        })
    }

    /// A number or a date, unless it is only the beginning of a word such as `2nd`.
    fn figure(&mut self) -> Option<Kind> {
        let rest = self.rest();
        let fits = |shape: &&&str| {
            rest.len() >= shape.len()
                && shape
                    .bytes()
                    .zip(rest.bytes())
                    .all(|(s, r)| s == r || s == b'0' && r.is_ascii_digit())
        };
        if let Some(shape) = [
            "0000-00-00T00:00:00",
            "0000-00-00T00:00",
            "0000-00-00",
            "00:00:00",
            "00:00",
            "0:00:00",
            "0:00",
        ]
        .iter()
        .find(fits)
        {
            self.at += shape.len();
            return Some(Kind::Date);
        }
        let after_digits = |text: &'a str| text.trim_start_matches(|c: char| c.is_ascii_digit());
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let mut after =
            Some(after_digits(unsigned)).filter(|after| after.len() < unsigned.len())?;
        if let Some(fraction) = after
            .strip_prefix('.')
            .filter(|text| after_digits(text) != *text)
        {
            after = after_digits(fraction);
        }
        (!after.starts_with(is_name_character)).then(|| {
            self.at += rest.len() - after.len();
            Kind::Number
        })
    }

    fn literal(&mut self, closers: &[char]) -> Result<Kind, String> {
        let unclosed = || format!("this literal has no closing {}", closers[0]);
        let mut text = String::new();
        loop {
            match self.take().ok_or_else(unclosed)? {
                character if closers.contains(&character) => break,
                '\\' => match self.take().ok_or_else(unclosed)? {
                    'n' => text.push('\n'),
                    't' => text.push('\t'),
                    'r' => text.push('\r'),
                    'u' if self.rest().starts_with('{') => text.push(self.code_point()?),
                    other => text.push(other),
                },
                // A line break typed in a file is one break, however the file was saved.
                '\r' if self.rest().starts_with('\n') => {}
                '\r' => text.push('\n'),
                other => text.push(other),
            }
        }
        Ok(Kind::Literal {
            text,
            flags: self.flags(),
        })
    }

    fn code_point(&mut self) -> Result<char, String> {
        self.take();
        let digits = self.take_while(|c| c.is_ascii_hexdigit());
        let character = u32::from_str_radix(digits, 16)
            .ok()
            .and_then(char::from_u32);
        character
            .filter(|_| self.take() == Some('}'))
            .ok_or_else(|| {
                r"`\u{…}` needs the hexadecimal number of a character, as in `\u{e9}`".into()
            })
    }

    fn regex(&mut self) -> Result<Kind, String> {
        let rest = self.rest();
        let (mut escaped, mut in_class) = (false, false);
        let mut first_slash = None;
        let end = rest.char_indices().find(|&(at, character)| {
            match character {
                _ if escaped => escaped = false,
                '\\' => escaped = true,
                '[' => in_class = true,
                ']' => in_class = false,
                '/' if in_class => first_slash = first_slash.or(Some(at)),
                '/' => return true,
                _ => {}
            }
            false
        });
        // After an unclosed `[`, the regex's own error says more than a missing slash would.
        let Some(length) = end.map(|(at, _)| at).or(first_slash.filter(|_| in_class)) else {
            self.at = self.text.len();
            return Err("this regex has no closing /".into());
        };
        self.at += length + 1;
        Ok(Kind::Regex {
            text: rest[..length].to_owned(),
            flags: self.flags(),
        })
    }

    fn flags(&mut self) -> String {
        let word = self.take_while(is_name_character);
        if is_keyword(word) {
            self.at -= word.len();
            return String::new();
        }
        word.to_owned()
    }

    /// Two backquotes inside stand for one.
    fn backquoted(&mut self) -> Result<Kind, String> {
        let mut name = String::new();
        loop {
            name.push_str(self.take_while(|c| c != '`'));
            self.take().ok_or("this name has no closing `")?;
            if !self.rest().starts_with('`') {
                return Ok(Kind::Backquoted(name));
            }
            name.extend(self.take());
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Keyword,
    Name,
    Literal,
    Regex,
    Number,
    Punctuation,
    Comment,
}

/// The parts of a pattern, for colouring it as it is typed.
pub fn classify(text: &str) -> impl Iterator<Item = (Range<usize>, TokenClass)> {
    tokens(text).filter_map(|Token { kind, span }| {
        let spelling = &text[span.clone()];
        let class = match kind {
            Kind::Word if is_keyword(spelling) || ordinal_count(spelling).is_some() => {
                TokenClass::Keyword
            }
            Kind::Word | Kind::Backquoted(_) | Kind::Tag(_) => TokenClass::Name,
            Kind::Literal { .. } => TokenClass::Literal,
            Kind::Regex { .. } => TokenClass::Regex,
            Kind::Number | Kind::Date => TokenClass::Number,
            Kind::Sign(_) => TokenClass::Punctuation,
            Kind::Comment => TokenClass::Comment,
            Kind::Fault(_) => match spelling.chars().next()? {
                '/' => TokenClass::Regex,
                '`' => TokenClass::Name,
                '"' | '\'' | '“' | '”' | '„' | '‘' | '’' | '‚' => TokenClass::Literal,
                _ => TokenClass::Punctuation,
            },
            Kind::End => return None,
        };
        Some((span, class))
    })
}
