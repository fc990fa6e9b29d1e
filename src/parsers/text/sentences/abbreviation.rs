//! Whether the full stop after a word belongs to the word.

use super::english::{Entry, List, is_capitalized};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Abbreviation {
    /// It leads into what follows, as `Mr.` does.
    Leading,
    /// It may end its sentence, as `Inc.` may.
    Free,
}

/// The word that `stem` ends with: `U.S` of `(non-U.S`.
pub fn last_word(stem: &str) -> &str {
    let is_inner = |c: char| c.is_alphanumeric() || matches!(c, '.' | '°' | '_' | '\'' | '’' | '@');
    let word = &stem[stem.trim_end_matches(is_inner).len()..];
    let word = word.rsplit_once("..").map_or(word, |(_, last)| last);
    word.trim_start_matches(['\'', '’', '_'])
}

/// `word` stands before a full stop, and `next` is the token after that, or empty.
pub fn classify(word: &str, next: &str) -> Option<Abbreviation> {
    let entry = Entry::of(word);
    // In capitals it is more likely an acronym or a letter: `MS`, `Henry V`.
    let is_acronym = word.bytes().all(|byte| byte.is_ascii_uppercase());
    if (entry.is_in(List::Leading) && !is_acronym)
        || (entry.is_in(List::Numbered) && is_label(next))
    {
        return Some(Abbreviation::Leading);
    }
    let is_listed = entry.is_in(List::Leading) || entry.is_in(List::Abbreviations);
    (is_listed || is_initial(word) || is_dotted(word)).then_some(Abbreviation::Free)
}

pub fn is_initial(word: &str) -> bool {
    let mut letters = word.chars();
    let has_case = |letter: char| letter.is_uppercase() || letter.is_lowercase();
    letters.next().is_some_and(has_case) && letters.next().is_none()
}

/// `U.S`, `5p.m` and `Ph.D`, but neither `example.com` nor `main.c`.
fn is_dotted(word: &str) -> bool {
    let is_part = |part: &str| {
        is_initial(part)
            || (part.len() <= 3 && is_capitalized(part) && part.chars().all(char::is_alphabetic))
    };
    let word = word.trim_start_matches(|c: char| c.is_ascii_digit());
    word.contains('.') && word.split('.').all(is_part)
}

/// `5`, `#5`, `(3)`, `S1`, `B` or `IV`.
fn is_label(token: &str) -> bool {
    let label = token.trim_matches(|c: char| !c.is_alphanumeric());
    let is_letter = is_initial(label) && is_capitalized(label) && !matches!(token, "I" | "A");
    is_letter
        || label.chars().take(2).any(|c| c.is_ascii_digit())
        || (label.len() > 1 && label.chars().all(|c| "IVXivx".contains(c)))
}
