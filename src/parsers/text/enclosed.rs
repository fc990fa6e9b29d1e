//! Text between a pair of marks: brackets, which nest, and quotation marks.

use memchr::memchr2_iter;

use super::lines::paragraphs;
use crate::region::{Offset, Region};

/// Each opening quotation mark, and the marks that close it.
const QUOTES: [(char, &str); 11] = [
    ('"', "\""),
    ('\'', "'"),
    ('“', "”"),
    ('‘', "’"),
    ('„', "“”"),
    ('‚', "‘’"),
    ('«', "»"),
    ('»', "«"),
    ('‹', "›"),
    ('「', "」"),
    ('『', "』"),
];

pub fn parentheses(text: &str) -> Vec<Region> {
    balanced(text, b'(', b')')
}

pub fn brackets(text: &str) -> Vec<Region> {
    balanced(text, b'[', b']')
}

pub fn braces(text: &str) -> Vec<Region> {
    balanced(text, b'{', b'}')
}

/// A pair takes its place in the list when it opens, so that nothing needs sorting.
fn balanced(text: &str, open: u8, close: u8) -> Vec<Region> {
    let bytes = text.as_bytes();
    let mut pairs = Vec::new();
    let mut unclosed = Vec::new();
    for at in memchr2_iter(open, close, bytes) {
        if bytes[at] == open {
            unclosed.push(pairs.len());
            pairs.push(Region::empty_at(at as Offset));
        } else if let Some(index) = unclosed.pop() {
            pairs[index].end = at as Offset + 1;
        }
    }
    pairs.retain(|pair| !pair.is_empty());
    pairs
}

/// A stray mark spoils at most its own paragraph.
pub fn quotations(text: &str) -> Vec<Region> {
    let mut found = Vec::new();
    for paragraph in paragraphs(text) {
        quotations_in(
            &text[paragraph.range()],
            paragraph.start as usize,
            &mut found,
        );
    }
    found.sort_unstable();
    found
}

fn quotations_in(paragraph: &str, base: usize, found: &mut Vec<Region>) {
    // Where each kind of quotation is open. Kinds nest in each other, but not in themselves.
    let mut open = [None; QUOTES.len()];
    let may_be_mark = |each: char| matches!(each, '"' | '\'') || !each.is_ascii();
    for (at, mark) in paragraph.match_indices(may_be_mark) {
        let (before, after) = (&paragraph[..at], &paragraph[at + mark.len()..]);
        if is_escaped(before) {
            continue;
        }
        let closed = (0..QUOTES.len())
            .filter(|&kind| open[kind].is_some() && QUOTES[kind].1.contains(mark))
            .filter_map(|kind| open[kind])
            .max();
        if let Some(start) = closed.filter(|_| can_close(mark, after)) {
            found.push(Region::from(base + start..base + at + mark.len()));
            open = open.map(|other| other.filter(|&other| other < start));
        } else if let Some(kind) = QUOTES.iter().position(|quote| mark.starts_with(quote.0))
            && can_open(mark, before, after)
        {
            open[kind] = Some(at);
        }
    }
}

fn is_escaped(before: &str) -> bool {
    before
        .bytes()
        .rev()
        .take_while(|&byte| byte == b'\\')
        .count()
        % 2
        == 1
}

/// Not so for an apostrophe (`don't`), or the sign for inches (`5"`).
fn can_open(mark: &str, before: &str, after: &str) -> bool {
    match mark {
        "'" => !before.ends_with(char::is_alphanumeric),
        "\"" => !before.ends_with(char::is_numeric) || after.starts_with(char::is_alphanumeric),
        "»" => !after.starts_with(char::is_whitespace),
        _ => true,
    }
}

/// Not so for an apostrophe before a letter.
fn can_close(mark: &str, after: &str) -> bool {
    !(matches!(mark, "'" | "’") && after.starts_with(char::is_alphanumeric))
}
