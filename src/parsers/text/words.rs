//! Words, and the kinds of word that letter case tells apart.

use super::characters::{is_digit, is_mark};
use super::runs::for_each_run;
use crate::region::{Offset, Region};

pub fn words(text: &str) -> Vec<Region> {
    let mut words: Vec<Region> = Vec::new();
    let ascii = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_');
    let wide = |wide| is_letter_or_mark(wide) || is_digit(wide);
    for_each_run(text, ascii, wide, |run| match words.last_mut() {
        Some(last) if is_joined(text, *last, run) => last.end = run.end,
        _ => words.extend(without_leading_marks(text, run)),
    });
    words
}

pub fn letters(text: &str) -> Vec<Region> {
    let mut runs = Vec::new();
    let ascii = |byte: u8| byte.is_ascii_alphabetic();
    for_each_run(text, ascii, is_letter_or_mark, |run| {
        runs.extend(without_leading_marks(text, run));
    });
    runs
}

pub fn capitalized(text: &str) -> Vec<Region> {
    words_where(text, |word| word.starts_with(char::is_uppercase))
}

pub fn uppercase(text: &str) -> Vec<Region> {
    words_where(text, |word| {
        !word.contains(char::is_lowercase) && word.contains(char::is_uppercase)
    })
}

pub fn lowercase(text: &str) -> Vec<Region> {
    words_where(text, |word| {
        !word.contains(char::is_uppercase) && word.contains(char::is_lowercase)
    })
}

fn words_where(text: &str, keep: impl Fn(&str) -> bool) -> Vec<Region> {
    let mut words = words(text);
    words.retain(|word| keep(&text[word.range()]));
    words
}

fn is_letter_or_mark(character: char) -> bool {
    character.is_alphabetic() || is_mark(character)
}

/// Whether one apostrophe lies between the two, with a letter after it.
#[inline]
fn is_joined(text: &str, word: Region, run: Region) -> bool {
    // The first byte settles nearly every case. That of `’` is 0xE2.
    matches!(text.as_bytes()[word.end as usize], b'\'' | 0xE2)
        && matches!(&text[word.end as usize..run.start as usize], "'" | "’")
        && text[run.range()].starts_with(char::is_alphabetic)
}

/// A mark belongs to the character before it, so that of an emoji starts no word.
#[inline]
fn without_leading_marks(text: &str, run: Region) -> Option<Region> {
    if text.as_bytes()[run.start as usize].is_ascii() {
        return Some(run);
    }
    let rest = text[run.range()].trim_start_matches(is_mark);
    (!rest.is_empty()).then(|| Region::new(run.end - rest.len() as Offset, run.end))
}
