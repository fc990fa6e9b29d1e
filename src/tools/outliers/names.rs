//! The features that come from names: what a match equals, contains, lies in and touches.

use super::oddness::{Aspect, Oddness};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{Matches, Name, Names, quote_name};
use crate::region::{Background, Budget, Probe, Relation, Space};

/// In a larger document, finding every name would take far more time and memory than the pattern.
const MOST_BYTES: usize = 4 << 20;

/// Each with its words, its aspect and its weight.
const RELATIONS: [(Relation, &str, Aspect, f32); 7] = [
    (Relation::Equals, "equal to", Aspect::Content, 0.8),
    (Relation::Contains, "containing", Aspect::Content, 0.4),
    (Relation::In, "in", Aspect::Place, 0.8),
    (Relation::JustAfter, "just after", Aspect::Before, 0.4),
    (Relation::JustBefore, "just before", Aspect::After, 0.3),
    (Relation::AtStartOf, "at start of", Aspect::Before, 0.6),
    (Relation::AtEndOf, "at end of", Aspect::After, 0.6),
];

/// The text's own features say the same as these, in plainer words.
const TOO_FINE: [&str; 8] = [
    "Token",
    "Letters",
    "Digits",
    "Punctuation",
    "Whitespace",
    "Spaces",
    "Linebreak",
    "Abbreviation",
];

/// These tell what a match is made of, as its shape does, and nothing of its place.
const WORDLIKE: [&str; 5] = [
    "Word",
    "CapitalizedWord",
    "UppercaseWord",
    "LowercaseWord",
    "Number",
];

pub fn observe(
    structure: &Structure,
    matches: &Matches,
    oddness: &mut Oddness,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let (text, regions) = (structure.document().text(), matches.regions());
    if text.len() > MOST_BYTES {
        return Ok(());
    }
    let structure = structure.in_view(super::text::displayed(matches).is_some());
    let background = match structure.displayed(cancel)? {
        Some(displayed) => Background::covered_by(move || displayed.background().clone()),
        None => Background::whitespace(),
    };
    let space = Space::new(text, &background);
    let budget = Budget::for_text(text.len(), cancel.clone());
    let names = telling_names(&structure);
    structure.prepare(&names);
    for name in &names {
        let members = structure.lookup(name, cancel)?.regions;
        if members.is_empty() {
            continue;
        }
        let is_wordlike = WORDLIKE.contains(&&*name.word);
        let discount = if is_wordlike { 0.6 } else { 1.0 };
        for (relation, words, aspect, weight) in RELATIONS {
            if is_wordlike && !matches!(relation, Relation::Equals) {
                continue;
            }
            // These relations keep no more than they are given, so only cancelling halts them.
            let probe = Probe::new(relation, &members, space, &budget).map_err(|_| Cancelled)?;
            let related = probe.select(regions, true, space);
            let mut related = related.iter().peekable();
            let flags = regions
                .iter()
                .map(|each| related.next_if_eq(&each).is_some());
            let phrase = format!("{words} {}", quote_name(&name.word));
            oddness.flag(aspect, weight * discount, flags, &phrase)?;
        }
    }
    Ok(())
}

fn telling_names(structure: &Structure) -> Vec<Name> {
    let mut names = Vec::new();
    for offer in structure.offer() {
        let name = Name::bare(offer.name);
        if !offer.raw && !TOO_FINE.contains(&&*name.word) && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
