//! The language's words: one table each for relations, prefixes and help.

use super::Reshape;
use crate::region::Relation;

/// Every spelling of every relation. A longer phrase comes before its prefix, and a relation's
/// usual spelling before its others.
pub const RELATIONS: &[(&str, Relation)] = &[
    ("before", Relation::Before),
    ("after", Relation::After),
    ("in", Relation::In),
    ("contains", Relation::Contains),
    ("containing", Relation::Contains),
    ("strictly in", Relation::StrictlyIn),
    ("strictly contains", Relation::StrictlyContains),
    ("strictly containing", Relation::StrictlyContains),
    ("overlaps start of", Relation::OverlapsStart),
    ("overlapping start of", Relation::OverlapsStart),
    ("overlaps end of", Relation::OverlapsEnd),
    ("overlapping end of", Relation::OverlapsEnd),
    ("overlaps", Relation::Overlaps),
    ("overlapping", Relation::Overlaps),
    ("just before", Relation::JustBefore),
    ("just after", Relation::JustAfter),
    ("starts with", Relation::StartsWith),
    ("starting with", Relation::StartsWith),
    ("ends with", Relation::EndsWith),
    ("ending with", Relation::EndsWith),
    ("at start of", Relation::AtStartOf),
    ("at end of", Relation::AtEndOf),
    ("equals", Relation::Equals),
    ("equal to", Relation::Equals),
];

pub const RESHAPES: &[(&str, Reshape)] = &[
    ("outermost", Reshape::Outermost),
    ("innermost", Reshape::Innermost),
    ("merged", Reshape::Merged),
    ("start of", Reshape::StartOf),
    ("end of", Reshape::EndOf),
];

pub const ORDINALS: [&str; 10] = [
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
];

/// The operators, each with a line of help.
pub const OPERATORS: &[(&str, &str)] = &[
    ("contains", "has one of these inside it"),
    ("in", "lies inside one of these"),
    (
        "just after",
        "follows one of these, with only background between",
    ),
    (
        "just before",
        "precedes one of these, with only background between",
    ),
    ("starts with", "begins with one of these"),
    ("ends with", "ends with one of these"),
    ("at start of", "is the first thing in one of these"),
    ("at end of", "is the last thing in one of these"),
    ("after", "lies anywhere after one of these"),
    ("before", "lies anywhere before one of these"),
    ("overlaps", "shares text with, or touches, one of these"),
    ("overlaps start of", "lies across the start of one of these"),
    ("overlaps end of", "lies across the end of one of these"),
    (
        "equals",
        "is one of these, apart from background at the ends",
    ),
    ("strictly in", "lies inside one of these that is larger"),
    (
        "strictly contains",
        "has one of these inside it that is smaller",
    ),
    (
        "delimiter",
        "after a relation: and runs into no other of these",
    ),
    ("not", "before a relation: does not"),
    ("and", "both; the same as a comma"),
    ("or", "either; the same as |"),
    ("but not", "the first, without the second"),
    ("then", "one followed by the other, as one region"),
    ("ignoring", "with these as the background"),
    (
        "first",
        "the first in, after or before each of something; also 2nd, 3rd…",
    ),
    ("last", "the last in each of something; also 2nd last…"),
    ("from", "from A to B: an A through the next B"),
    ("to", "ends `from A`"),
    ("balanced from", "balanced from A to B: pairs that nest"),
    ("trim", "less these and background at the ends"),
    ("outermost", "those inside no other"),
    ("innermost", "those with no other inside"),
    ("merged", "the longest runs that they cover"),
    ("start of", "the empty region where each starts"),
    ("end of", "the empty region where each ends"),
    ("always", "a clause that must hold"),
    (
        "usually",
        "a clause that should hold; the others are marked doubtful",
    ),
    (
        "rarely",
        "a clause that should not hold; the others are marked doubtful",
    ),
    ("never", "a clause that must not hold"),
];

pub fn keywords() -> impl Iterator<Item = &'static str> {
    let phrases = RELATIONS
        .iter()
        .map(|entry| entry.0)
        .chain(OPERATORS.iter().map(|entry| entry.0));
    phrases
        .flat_map(|phrase| phrase.split(' '))
        .chain(ORDINALS)
        .chain(["nothing"])
}

pub fn is_keyword(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase()) && keywords().any(|keyword| keyword == word)
}

/// The count that `second` or `21st` stands for. One too large to hold counts past any document.
pub fn ordinal_count(word: &str) -> Option<u32> {
    if let Some(index) = ORDINALS.iter().position(|&ordinal| ordinal == word) {
        return Some(index as u32 + 1);
    }
    let digits = ["st", "nd", "rd", "th"]
        .iter()
        .find_map(|suffix| word.strip_suffix(suffix))?;
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u32::MAX))
}
