//! Reads escapes, and sets in square brackets.

use super::super::class::{Anchor, FAMILIES, Family, Set, fold};
use super::super::syntax::Expression;
use super::{Reader, Reading};
use crate::diagnostic::did_you_mean;

/// Letters that differ only by accents, for `[[=a=]]`.
const EQUIVALENTS: [&str; 21] = [
    "aàáâãäåāăą",
    "cçćĉċč",
    "dďđ",
    "eèéêëēĕėęě",
    "gĝğġģ",
    "hĥħ",
    "iìíîïĩīĭį",
    "jĵ",
    "kķ",
    "lĺļľŀł",
    "nñńņň",
    "oòóôõöøōŏő",
    "rŕŗř",
    "sśŝşšș",
    "tţťŧț",
    "uùúûüũūŭůűų",
    "wŵ",
    "yýÿŷ",
    "zźżž",
    "её",
    "ий",
];

/// POSIX's names of characters, for `[[.hyphen.]]`.
const CHARACTER_NAMES: [(&str, char); 48] = [
    ("NUL", '\0'),
    ("alert", '\x07'),
    ("backspace", '\x08'),
    ("tab", '\t'),
    ("newline", '\n'),
    ("vertical-tab", '\x0b'),
    ("form-feed", '\x0c'),
    ("carriage-return", '\r'),
    ("space", ' '),
    ("exclamation-mark", '!'),
    ("quotation-mark", '"'),
    ("number-sign", '#'),
    ("dollar-sign", '$'),
    ("percent-sign", '%'),
    ("ampersand", '&'),
    ("apostrophe", '\''),
    ("left-parenthesis", '('),
    ("right-parenthesis", ')'),
    ("asterisk", '*'),
    ("plus-sign", '+'),
    ("comma", ','),
    ("hyphen", '-'),
    ("hyphen-minus", '-'),
    ("period", '.'),
    ("full-stop", '.'),
    ("slash", '/'),
    ("colon", ':'),
    ("semicolon", ';'),
    ("less-than-sign", '<'),
    ("equals-sign", '='),
    ("greater-than-sign", '>'),
    ("question-mark", '?'),
    ("commercial-at", '@'),
    ("left-square-bracket", '['),
    ("backslash", '\\'),
    ("right-square-bracket", ']'),
    ("circumflex", '^'),
    ("underscore", '_'),
    ("low-line", '_'),
    ("grave-accent", '`'),
    ("left-curly-bracket", '{'),
    ("left-brace", '{'),
    ("vertical-line", '|'),
    ("right-curly-bracket", '}'),
    ("right-brace", '}'),
    ("tilde", '~'),
    ("ESC", '\x1b'),
    ("DEL", '\x7f'),
];

/// No name of a class or a character is longer.
const LONGEST_NAME: usize = 32;

enum Member {
    Character(char),
    Family(Family, bool),
    AnyOf(Vec<char>),
    /// A collating element of two letters, such as `ch`.
    Digraph(String),
}

impl Reader<'_> {
    pub(super) fn escape(&mut self, start: usize) -> Reading {
        const ANCHORS: [(&str, Anchor); 7] = [
            ("A", Anchor::TextStart),
            ("Z", Anchor::TextEnd),
            ("z", Anchor::TextEnd),
            ("<", Anchor::WordStart),
            (">", Anchor::WordEnd),
            ("b", Anchor::Boundary),
            ("B", Anchor::NoBoundary),
        ];
        if let Some((_, anchor)) = ANCHORS.into_iter().find(|(mark, _)| self.eat(mark)) {
            Ok(Expression::Anchor(anchor))
        } else if let Some((family, is_wanted)) = self.escaped_family() {
            Ok(self.set(Set::of(family, is_wanted)))
        } else if self.eat("k<") {
            self.named_back_reference(">")
        } else if self.eat("Q") {
            let quoted: String =
                std::iter::from_fn(|| if self.eat("\\E") { None } else { self.take() }).collect();
            Ok(self.text(quoted))
        } else if matches!(self.peek(), Some('1'..='9')) {
            Ok(self.back_reference(start))
        } else {
            let character = self.escaped_character(start)?;
            Ok(self.text(character))
        }
    }

    fn back_reference(&mut self, start: usize) -> Expression {
        let mut number = self.digits(10, 1).0 as usize;
        while let Some(digit) = self.peek().and_then(|c| c.to_digit(10))
            && number * 10 + digit as usize <= self.group_count
        {
            number = number * 10 + digit as usize;
            self.at += 1;
        }
        if self
            .back_reference
            .as_ref()
            .is_none_or(|highest| highest.0 < number)
        {
            self.back_reference = Some((number, self.span_from(start)));
        }
        Expression::BackReference {
            number,
            is_icase: self.flags.is_icase,
        }
    }

    fn escaped_family(&mut self) -> Option<(Family, bool)> {
        let letter = self.peek()?;
        let family = match letter.to_ascii_lowercase() {
            'd' => Family::Digit,
            's' => Family::Space,
            'w' => Family::Alnum,
            _ => return None,
        };
        self.at += 1;
        Some((family, letter.is_lowercase()))
    }

    /// The value of up to `most` digits, and how many there were.
    fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let (mut value, mut count) = (0, 0);
        while count < most
            && let Some(digit) = self.peek().and_then(|c| c.to_digit(radix))
        {
            (value, count) = (value * radix + digit, count + 1);
            self.at += 1;
        }
        (value, count)
    }

    fn hexadecimal(&mut self, least: usize, most: usize) -> Option<u32> {
        let (value, count) = self.digits(16, most);
        (count >= least).then_some(value)
    }

    fn escaped_character(&mut self, start: usize) -> Reading<char> {
        let letter = self
            .take()
            .ok_or_else(|| self.error(start, "the pattern ends in a lone `\\`"))?;
        let code = match letter {
            'a' => Some(0x07),
            'b' => Some(0x08),
            't' => Some(0x09),
            'n' => Some(0x0a),
            'v' => Some(0x0b),
            'f' => Some(0x0c),
            'r' => Some(0x0d),
            'e' => Some(0x1b),
            'c' => self
                .take()
                .filter(char::is_ascii_alphabetic)
                .map(|c| c as u32 % 32),
            '0' => Some(self.digits(8, 3).0),
            'x' if self.eat("{") => self.hexadecimal(1, 6).filter(|_| self.eat("}")),
            'x' => self.hexadecimal(1, 2),
            'u' => match self.hexadecimal(4, 4) {
                Some(high @ 0xd800..0xdc00) if self.eat("\\u") => self
                    .hexadecimal(4, 4)
                    .filter(|low| (0xdc00..0xe000).contains(low))
                    .map(|low| 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)),
                code => code,
            },
            other => return Ok(other),
        };
        code.and_then(char::from_u32).ok_or_else(|| {
            self.error(start, "this escape names no character")
                .with_hint("write it like `\\xE9`, `\\u00E9`, `\\x{1F600}` or `\\cM`")
        })
    }

    pub(super) fn brackets(&mut self, start: usize) -> Reading {
        let mut set = Set {
            is_negated: self.eat("^"),
            ..Set::default()
        };
        let mut options = Vec::new();
        let first = self.at;
        while self.at == first || !self.eat("]") {
            let member_start = self.at;
            match self.member(start)? {
                Member::Character(low) => match self.range_end(start)?.unwrap_or(low) {
                    high if high < low => {
                        return Err(self.error(member_start, "this range runs backwards"));
                    }
                    high => set.ranges.push((low, high)),
                },
                Member::Family(family, is_wanted) => set.families.push((family, is_wanted)),
                Member::AnyOf(characters) => {
                    set.ranges.extend(characters.into_iter().map(|c| (c, c)))
                }
                Member::Digraph(_) if set.is_negated => {
                    return Err(
                        self.error(member_start, "a negated set holds only single characters")
                    );
                }
                Member::Digraph(letters) => options.push(self.text(letters)),
            }
        }
        if options.is_empty() {
            return Ok(self.set(set));
        }
        options.push(self.set(set));
        Ok(Expression::Choice(options))
    }

    fn range_end(&mut self, start: usize) -> Reading<Option<char>> {
        let hyphen = self.at;
        if self.eat("-")
            && self.peek() != Some(']')
            && let Member::Character(high) = self.member(start)?
        {
            return Ok(Some(high));
        }
        self.at = hyphen;
        Ok(None)
    }

    fn member(&mut self, set_start: usize) -> Reading<Member> {
        let start = self.at;
        Ok(match self.take().ok_or_else(|| self.unclosed(set_start))? {
            '\\' => match self.escaped_family() {
                Some((family, is_wanted)) => Member::Family(family, is_wanted),
                None => Member::Character(self.escaped_character(start)?),
            },
            '[' => match self.bracketed_name() {
                Some((':', name)) => self.family(start, &name)?,
                Some((mark, name)) => match self.collating_element(start, name)? {
                    Member::Character(c) if mark == '=' => Member::AnyOf(equivalents(c)),
                    element => element,
                },
                None => Member::Character('['),
            },
            other => Member::Character(other),
        })
    }

    /// Reads the rest of `[:name:]`, `[=name=]` or `[.name.]`.
    fn bracketed_name(&mut self) -> Option<(char, String)> {
        let mark = self.peek().filter(|c| matches!(c, ':' | '=' | '.'))?;
        let ahead = self.symbols[self.at + 1..].iter().take(LONGEST_NAME);
        let ahead: String = ahead.map(|symbol| symbol.character).collect();
        let (name, _) = ahead.split_once(&format!("{mark}]"))?;
        if name.is_empty() || name.len() > 1 && name.contains(']') {
            return None;
        }
        self.at += name.chars().count() + 3;
        Some((mark, name.to_owned()))
    }

    fn family(&self, start: usize, written: &str) -> Reading<Member> {
        let name = written.strip_prefix('^').unwrap_or(written);
        match FAMILIES
            .iter()
            .find(|each| each.0.eq_ignore_ascii_case(name))
        {
            Some(&(_, family)) => Ok(Member::Family(family, name == written)),
            None => {
                let mut error = self.error(start, format!("there is no class `{name}`"));
                error.hint = did_you_mean(name, FAMILIES.map(|each| each.0));
                Err(error)
            }
        }
    }

    fn collating_element(&self, start: usize, name: String) -> Reading<Member> {
        let named = CHARACTER_NAMES.iter().find(|each| each.0 == name);
        match (named, Vec::from_iter(name.chars()).as_slice()) {
            (Some((_, c)), _) | (None, [c]) => Ok(Member::Character(*c)),
            (None, [_, _]) => Ok(Member::Digraph(name)),
            _ => Err(self.error(start, format!("no character is named `{name}`"))),
        }
    }
}

/// The letter in either case and with any accent.
fn equivalents(letter: char) -> Vec<char> {
    let letter = fold(letter);
    let mut letters = match EQUIVALENTS.iter().find(|row| row.contains(letter)) {
        Some(row) => Vec::from_iter(row.chars()),
        None => vec![letter],
    };
    let capitals = letters
        .iter()
        .map(|c| c.to_uppercase())
        .filter(|upper| upper.len() == 1);
    letters.extend(Vec::from_iter(capitals.flatten()));
    letters
}
