//! The named sets that are worth trying: the document's names, and the fields, tags and tests of
//! what lies around the examples.

use super::spelling::{is_word, literal};
use super::study::{Study, Term, distinct, holder};
use crate::cancel::Cancelled;
use crate::parsers::{ENTITIES, Offer};
use crate::pattern::{Details, Name, Names, feature_text, quote_name};
use crate::region::{Blank, Region, RegionSet};

const TEXT: &str = "Text";
const NEVER_USEFUL: [&str; 3] = ["SyntaxError", "Linebreak", "Abbreviation"];
/// These are everywhere, so they say nothing of what lies beside them.
const UBIQUITOUS: [&str; 15] = [
    "Word",
    "LowercaseWord",
    "CapitalizedWord",
    "Token",
    "Letters",
    "Digits",
    "Punctuation",
    "Whitespace",
    "Spaces",
    "Line",
    "Sentence",
    "Element",
    "Expression",
    "Identifier",
    "Paragraph",
];
/// What a document may be a series of, besides lines and paragraphs.
const RECORDS: [&str; 8] = [
    "Row", "Entry", "Message", "Item", "Object", "Section", "Rule", "Hunk",
];
/// How many of the things around a region have their fields or tags read.
const NEAREST: usize = 5;
/// In a longer document, scanning for an entity would keep the user waiting.
const MOST_ENTITY_BYTES: usize = 256 << 10;

pub struct Vocabulary {
    /// Cheapest first, no two with the same members.
    pub terms: Vec<Term>,
    pub lines: Term,
    pub paragraphs: Term,
    pub tokens: Term,
}

/// A member of a named set that lies around the first example.
struct Owner<'a> {
    offer: &'a Offer,
    term: Term,
    member: Region,
    details: std::sync::Arc<dyn Details>,
}

impl Vocabulary {
    pub fn new(study: &Study) -> Result<Self, Cancelled> {
        let (structure, definitions) = (study.structure, &study.options.definitions);
        let mut terms = Vec::from_iter(
            (definitions.iter()).map(|(name, _)| study.term(quote_name(name).into(), 1.5)),
        );
        let mut taken = Vec::from_iter(definitions.iter().map(|(name, _)| name));
        let mut offers = structure.offer();
        if structure.document().text().len() <= MOST_ENTITY_BYTES {
            offers.extend(structure.entities_at(study.first(), study.cancel)?);
        }
        let useful = Vec::from_iter(offers.iter().filter(|offer| {
            let name = Name::within(&offer.namespace, &offer.name);
            let is_hidden = structure.is_rendered() && structure.is_never_displayed(&name, None);
            // A page's kinds of node would take a second parse.
            !(is_hidden
                || offer.raw && structure.can_render()
                || NEVER_USEFUL.contains(&&*offer.name))
        }));
        structure.prepare(&Vec::from_iter(
            useful
                .iter()
                .map(|offer| Name::within(&offer.namespace, &offer.name)),
        ));
        let (mut owners, mut plain) = (Vec::new(), [None, None, None]);
        for offer in useful {
            let word = quote_name(&offer.name);
            let (name, text, extra) = if taken.contains(&&*offer.name) {
                let text = format!("{}.{word}", quote_name(&offer.namespace));
                (Name::within(&offer.namespace, &offer.name), text, 0.6)
            } else {
                (Name::bare(&offer.name), word.into_owned(), 0.0)
            };
            taken.push(&offer.name);
            let named = structure.lookup(&name, study.cancel)?;
            let term = Term::simple(text, named.regions, cost_of(offer) + extra);
            let slot = ["Line", "Paragraph", "Token"]
                .iter()
                .position(|each| *each == offer.name);
            if let Some(slot) = slot.filter(|_| offer.namespace == TEXT) {
                plain[slot] = Some(term.clone());
            }
            if let Some(details) = named.details.filter(|_| !offer.raw)
                && let Some(member) = holder(&term.set, study.first())
            {
                owners.push(Owner {
                    offer,
                    term: term.clone(),
                    member,
                    details,
                });
            }
            terms.push(term);
        }
        owners.sort_by_key(|owner| owner.member.len());
        for (rank, owner) in owners.iter().enumerate() {
            study.cancel.check()?;
            let has_grammar =
                (offers.iter()).any(|each| each.raw && each.namespace == owner.offer.namespace);
            if owner.offer.name == "Element" {
                terms.extend(tags(study, owner));
            }
            if rank < NEAREST {
                terms.extend(fields(study, owner, has_grammar));
            }
        }
        let [lines, paragraphs, tokens] =
            plain.map(|term| term.unwrap_or(Term::simple("nothing", RegionSet::default(), 0.0)));
        Ok(Self {
            terms: distinct(terms),
            lines,
            paragraphs,
            tokens,
        })
    }

    /// The terms that say something of their neighbours.
    pub fn landmarks(&self) -> impl Iterator<Item = &Term> {
        self.terms
            .iter()
            .filter(|term| !UBIQUITOUS.contains(&word_of(term)))
    }

    /// The guesses at what the document is a series of: each has a member around every example.
    pub fn records(&self, study: &Study) -> Vec<Term> {
        let named = self
            .terms
            .iter()
            .filter(|term| RECORDS.contains(&word_of(term)));
        let guesses = [&self.lines, &self.paragraphs].into_iter().chain(named);
        let fitting =
            guesses.filter(|term| term.set.len() > 1 && study.holders(&term.set).is_some());
        fitting.cloned().collect()
    }
}

fn word_of(term: &Term) -> &str {
    term.text.strip_prefix("Text.").unwrap_or(&term.text)
}

fn cost_of(offer: &Offer) -> f32 {
    match (&*offer.name, offer.namespace == TEXT) {
        _ if offer.raw => 3.6,
        _ if offer.namespace == ENTITIES => 2.5,
        ("Line" | "Number", _) => 2.0,
        ("Token", true) => 2.2,
        ("Word" | "Paragraph" | "Quotation" | "Parentheses" | "Brackets" | "Braces", true) => 2.4,
        ("CapitalizedWord" | "UppercaseWord" | "Digits", true) => 3.0,
        ("Sentence", true) => 5.0,
        (_, true) => 4.0,
        ("Element" | "Attribute" | "Tag" | "Expression" | "Statement", _) => 3.2,
        ("Identifier" | "Value", _) => 2.4,
        _ => 1.8,
    }
}

/// The fields that hold an example, and the members that share the owner's name.
fn fields(study: &Study, owner: &Owner, has_grammar: bool) -> Vec<Term> {
    let source = study.structure.document().text();
    let mut keys = Vec::new();
    if has_grammar {
        // Each field of a grammar takes a walk of the tree, so only the likely ones are read.
        keys.extend(
            likely_fields(&owner.offer.name)
                .iter()
                .map(|&key| key.to_owned()),
        );
    } else {
        keys.extend(owner.details.keys().unwrap_or_default());
    }
    if ["Object", "Element", "Link", "Image"].contains(&&*owner.offer.name) {
        let lead = source[owner.member.start as usize..study.first().start as usize]
            .rsplit_once([':', '=']);
        let lead = lead.map(|(lead, _)| lead.trim_end_matches(['"', '\'', ' ']));
        let key = lead.and_then(|lead| lead.rsplit(|each| !is_word(each) && each != '-').next());
        keys.extend(key.filter(|key| !key.is_empty()).map(str::to_owned));
    }
    let (subject, mut terms) = (&owner.term, Vec::new());
    for key in keys {
        let name = Name::within(&owner.offer.namespace, &owner.offer.name);
        if study.structure.is_rendered() && study.structure.is_never_displayed(&name, Some(&key)) {
            continue;
        }
        let table = owner.details.field(&key);
        let Some(&(_, own)) = table.iter().find(|row| row.0 == owner.member) else {
            continue;
        };
        let text = &source[own.range()];
        if own.covers(study.first()) || table.iter().any(|row| row.1 == study.first()) {
            let rows = table.iter().filter(|row| subject.set.has(row.0));
            let set = rows.map(|row| row.1).collect();
            terms.push(Term::simple(
                format!("{}.{}", subject.text, quote_name(&key)),
                set,
                subject.cost + 0.3,
            ));
        } else if ["name", "key"].contains(&&*key) && text.len() <= 40 {
            let test = format!("{}[{key} == {}]", subject.text, literal(text));
            terms.push(study.term(test, subject.cost + 1.5));
        }
    }
    terms
}

fn likely_fields(name: &str) -> &'static [&'static str] {
    match name {
        "Function" | "Method" | "Constructor" => {
            &["name", "parameters", "type", "return_type", "body"]
        }
        "Field" | "Variable" | "Parameter" => &["name", "type", "value"],
        "Call" => &["name", "arguments", "object"],
        "Class" | "Interface" | "Annotation" | "Macro" | "Prototype" | "Table" => &["name"],
        "If" | "Loop" => &["condition"],
        "Pair" => &["key", "value"],
        "Attribute" | "Declaration" => &["name", "value"],
        _ => &[],
    }
}

/// The tags and classes of the elements around and beside the examples.
fn tags(study: &Study, elements: &Owner) -> Vec<Term> {
    let (space, source) = (study.space, study.structure.document().text());
    let mut terms = Vec::new();
    for &region in [study.first()].iter().chain(study.foils()) {
        let start = space.run_start(Blank::Background, region.start);
        let end = space.run_end(Blank::Background, region.end);
        let all = || elements.term.set.iter();
        let around = all()
            .rev()
            .filter(|each| each.covers(region))
            .take(NEAREST + 2);
        let before =
            all().filter(|each| each.start < start && (start..=region.start).contains(&each.end));
        let after = all().filter(|each| each.end > end && (region.end..=end).contains(&each.start));
        for &element in around.chain(before.take(2)).chain(after.take(2)) {
            let feature = |key| {
                let value = elements.details.feature(element, key);
                value.map(|value| feature_text(&value)).or_else(|| {
                    let table = elements.details.field(key);
                    let row = table.iter().find(|row| row.0 == element)?;
                    Some(source[row.1.range()].to_owned())
                })
            };
            let Some(tag) = feature("tag").filter(|tag| tag != "html" && tag != "body") else {
                continue;
            };
            terms.push(study.term(format!("<{tag}>"), 2.1));
            if let Some(class) = feature("class").filter(|class| class.len() <= 60) {
                terms.push(study.term(format!("<{tag}>[class == {}]", literal(&class)), 2.7));
            }
        }
    }
    terms
}
