//! Cuts text into passages, which no entity leaves, and those into tokens.

use rustc_hash::FxHashMap;

use super::Symbol;
use crate::region::Offset;

/// Stands for every token that no piece spells out.
pub const UNKNOWN: Symbol = Symbol::MAX;

/// A line shorter than this was ended on purpose, and not by wrapping.
const SHORTEST_WRAPPED_LINE: usize = 40;

/// A passage longer than this ends at its next white space, to bound memory.
const LONGEST_PASSAGE: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Word,
    Digits,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub start: Offset,
    pub end: Offset,
    pub symbol: Symbol,
    pub kind: Kind,
    pub first_byte: u8,
    /// Whether white space or the start of the passage lies before it.
    pub is_spaced: bool,
}

/// Scripts that put no spaces around words: their characters must not hide a number.
fn stands_alone(character: char) -> bool {
    matches!(character, '\u{2e80}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{f900}'..='\u{faff}')
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (!character.is_ascii()
            && (character.is_alphabetic() || matches!(character, '\u{300}'..='\u{36f}'))
            && !stands_alone(character)
            && character != 'º')
}

/// The kind and length of the token that `text` starts with.
pub fn first_token(text: &str, first: char) -> (Kind, usize) {
    let run = |belongs: fn(char) -> bool| text.find(|each| !belongs(each)).unwrap_or(text.len());
    if first.is_ascii_digit() {
        (Kind::Digits, run(|each| each.is_ascii_digit()))
    } else if is_letter(first) {
        (Kind::Word, run(is_letter))
    } else {
        (Kind::Symbol, first.len_utf8())
    }
}

/// Writes the spelling under which a token is looked up: small letters, plain punctuation.
pub fn fold(token: &str, folded: &mut String) {
    folded.clear();
    match token {
        "’" | "‘" => folded.push('\''),
        "“" | "”" => folded.push('"'),
        "‐" | "‑" | "−" => folded.push('-'),
        _ if token.is_ascii() => {
            folded.push_str(token);
            folded.make_ascii_lowercase();
        }
        _ => folded.extend(token.chars().flat_map(char::to_lowercase)),
    }
}

/// Whether the line break at `at` only wraps prose, so that an entity may run on over it.
fn only_wraps(text: &str, line_start: usize, at: usize) -> bool {
    let rest = &text[at..];
    let next = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]);
    let next = next.trim_start_matches(' ');
    let line = text[line_start..at].trim_start_matches([' ', '\n']);
    line.len() >= SHORTEST_WRAPPED_LINE
        && !next.starts_with(['\n', '\r'])
        && !start_alike(line, next)
        && line
            .bytes()
            .rev()
            .take(SHORTEST_WRAPPED_LINE)
            .filter(|&byte| byte == b' ')
            .count()
            > 2
}

/// Whether both lines have digits at the same places near their start, as the records of a log do.
fn start_alike(one: &str, other: &str) -> bool {
    let pairs = one.bytes().zip(other.bytes()).take(20);
    let shared = pairs.filter(|(one, other)| one.is_ascii_digit() && other.is_ascii_digit());
    shared.count() >= 3
}

/// The length of the terminal's colour code that `text` starts with. Its `0m` is not a distance.
fn colour_code(text: &str) -> Option<usize> {
    let numbers = text.strip_prefix("\x1b[")?;
    let rest = numbers.trim_start_matches(|each| matches!(each, '0'..='9' | ';' | ':'));
    Some(text.len() - rest.strip_prefix(['m', 'K'])?.len())
}

/// Reads the passage that starts at `from`, and returns where the next one starts.
pub fn read_passage(
    text: &str,
    from: usize,
    symbols: &FxHashMap<Box<str>, Symbol>,
    tokens: &mut Vec<Token>,
) -> usize {
    tokens.clear();
    let (mut at, mut line_start, mut is_spaced) = (from, from, true);
    let mut folded = String::new();
    while let Some(first) = text[at..].chars().next() {
        if first.is_whitespace() {
            let ends_passage = match first {
                '\t' | '\x0c' => true,
                '\n' if at > 0 && text.as_bytes()[at - 1] == b'\r' => false,
                '\n' | '\r' => !only_wraps(text, std::mem::replace(&mut line_start, at + 1), at),
                _ => false,
            };
            at += first.len_utf8();
            if ends_passage || tokens.len() > LONGEST_PASSAGE {
                break;
            }
            is_spaced = true;
            continue;
        }
        if let Some(length) = colour_code(&text[at..]) {
            (at, is_spaced) = (at + length, true);
            continue;
        }
        let (kind, length) = first_token(&text[at..], first);
        fold(&text[at..at + length], &mut folded);
        tokens.push(Token {
            start: at as Offset,
            end: (at + length) as Offset,
            symbol: symbols.get(folded.as_str()).copied().unwrap_or(UNKNOWN),
            kind,
            first_byte: text.as_bytes()[at],
            is_spaced,
        });
        (at, is_spaced) = (at + length, false);
    }
    at
}
