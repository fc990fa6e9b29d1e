//! Writing the parts of a pattern. Text from the document must come back as the same text, and
//! must be safe to print.

use crate::diagnostic::printable;

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn is_symbol(character: char) -> bool {
    !is_word(character) && !character.is_whitespace()
}

/// The words and the single symbols of a text, each with its offset.
pub fn pieces(text: &str) -> Vec<(usize, &str)> {
    let mut pieces = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let length = if is_word(first) {
            rest.find(|each| !is_word(each)).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        if !first.is_whitespace() {
            pieces.push((at, &rest[..length]));
        }
        at += length;
    }
    pieces
}

/// Literals and regexes escape these alike.
fn escaped(character: char, special: &str) -> String {
    let plain = character.to_string();
    match character {
        '\n' => r"\n".into(),
        '\t' => r"\t".into(),
        '\r' => r"\r".into(),
        _ if special.contains(character) => format!("\\{character}"),
        ' ' => plain,
        _ if character.is_whitespace() || character.is_control() || printable(&plain) != plain => {
            character.escape_unicode().to_string()
        }
        _ => plain,
    }
}

pub fn literal(text: &str) -> String {
    let (quote, special) = if text.contains('"') && !text.contains('\'') {
        ('\'', "\\‘’")
    } else {
        ('"', "\\\"“”")
    };
    let inside = String::from_iter(text.chars().map(|each| escaped(each, special)));
    format!("{quote}{inside}{quote}")
}

/// Numbers are more often data than landmarks.
pub fn literal_cost(text: &str) -> f32 {
    let cost = |(_, piece): &(usize, &str)| {
        if piece.starts_with(char::is_numeric) {
            3.2
        } else {
            0.35
        }
    };
    // `@param` reads better than `param`.
    let has_sigil = text
        .strip_prefix(['@', '#', '$', '\\'])
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    1.4 + pieces(text).iter().map(cost).sum::<f32>() - if has_sigil { 0.4 } else { 0.0 }
}

pub fn in_regex(character: char) -> String {
    escaped(character, r"\/.+*?()|[]{}^$")
}

/// Characters for the end of a bracketed class.
pub fn in_class(characters: impl IntoIterator<Item = char>) -> String {
    let mut characters = Vec::from_iter(characters);
    characters.sort_by_key(|&each| (each == '-', each));
    characters.dedup();
    characters
        .into_iter()
        .map(|each| escaped(each, r"\/[]^"))
        .collect()
}
