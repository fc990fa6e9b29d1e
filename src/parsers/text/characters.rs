//! The Unicode classes that the standard library lacks, from the regex engine's tables.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, HirKind};
pub use unicode_normalization::char::is_combining_mark as is_mark;

static DIGITS: LazyLock<ClassUnicode> = LazyLock::new(|| class(r"\p{Nd}"));
static PUNCTUATION: LazyLock<ClassUnicode> = LazyLock::new(|| class(r"\p{P}"));

/// A decimal digit of any script, but no fraction or superscript.
pub fn is_digit(character: char) -> bool {
    character.is_numeric() && has(&DIGITS, character)
}

pub fn is_punctuation(character: char) -> bool {
    has(&PUNCTUATION, character)
}

fn class(source: &str) -> ClassUnicode {
    match regex_syntax::parse(source).map(|parsed| parsed.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("{source} is a Unicode class"),
    }
}

fn has(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let at = ranges.partition_point(|range| range.end() < character);
    ranges
        .get(at)
        .is_some_and(|range| range.start() <= character)
}
