//! Clauses that may narrow a subject: what is true of every example, and the denial of what is
//! true of a counter-example and of no example.

use std::collections::HashSet;

use super::marks::{EDGES, heads, one_of_two, shared, tails};
use super::spelling::{is_symbol, pieces};
use super::study::{Study, Term, holder};
use super::vocabulary::Vocabulary;
use crate::cancel::Cancelled;
use crate::pattern::relation_words;
use crate::region::{Region, RegionSet, Relation};

/// How many words of a line or a record are tried.
const MOST_WORDS: usize = 10;
/// A denial can explain away any one counter-example, so it is a last resort.
const DENIAL_COST: f32 = 1.8;

pub struct Clause {
    pub relation: Relation,
    pub operand: Term,
    pub is_denied: bool,
    pub cost: f32,
}

impl Clause {
    fn new(relation: Relation, operand: Term, extra: f32) -> Self {
        Self {
            relation,
            cost: operand.cost + extra,
            operand,
            is_denied: false,
        }
    }

    fn denied(self, extra: f32) -> Self {
        Self {
            is_denied: true,
            cost: self.cost + extra,
            ..self
        }
    }

    pub fn text(&self) -> String {
        let not = if self.is_denied { "not " } else { "" };
        format!(
            "{not}{} {}",
            relation_words(self.relation),
            self.operand.text
        )
    }
}

/// Cheapest first. Some may turn out not to hold of every example.
pub fn all(study: &Study, vocabulary: &Vocabulary) -> Result<Vec<Clause>, Cancelled> {
    let mut clauses = around(study, vocabulary, &study.wanted);
    clauses.extend(lines_with_either(study, vocabulary));
    clauses.extend(outside_comments(study, vocabulary));
    for &foil in study.foils() {
        study.cancel.check()?;
        let denials = around(study, vocabulary, &RegionSet::single(foil)).into_iter();
        clauses.extend(denials.map(|clause| clause.denied(DENIAL_COST)));
    }
    clauses.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut texts = HashSet::new();
    clauses.retain(|clause| !clause.operand.set.is_empty() && texts.insert(clause.text()));
    Ok(clauses)
}

fn around(study: &Study, vocabulary: &Vocabulary, regions: &RegionSet) -> Vec<Clause> {
    let mut clauses = Vec::new();
    for (edge, extra) in EDGES.into_iter().zip([0.0, 0.5, 0.8, 1.3]) {
        let marks = shared(study, vocabulary, regions, edge);
        clauses.extend(marks.into_iter().map(|mark| Clause::new(edge, mark, extra)));
    }
    clauses.extend(containers(study, vocabulary, regions));
    let text = study.text(regions[0]);
    if pieces(text).len() > 1 {
        let words = common_words(study, regions.iter().map(|&each| study.text(each)));
        let extra = if text.contains(char::is_whitespace) {
            1.0
        } else {
            1.6
        };
        clauses.extend(
            words
                .into_iter()
                .map(|word| Clause::new(Relation::Contains, word, extra)),
        );
    }
    let scopes = records(study, vocabulary, regions).into_iter();
    clauses.extend(scopes.map(|scope| Clause::new(Relation::In, scope, 0.0)));
    clauses
}

/// `in Comment`, `at start of Line`, `in 2nd Cell in Row`.
fn containers(study: &Study, vocabulary: &Vocabulary, regions: &RegionSet) -> Vec<Clause> {
    let (space, records) = (study.space, vocabulary.records(study));
    let mut clauses = Vec::new();
    for term in &vocabulary.terms {
        let holders: Option<Vec<_>> = regions
            .iter()
            .map(|&each| holder(&term.set, each))
            .collect();
        let Some(holders) = holders else {
            continue;
        };
        let is_line = term.text == vocabulary.lines.text;
        let is_telling = vocabulary.landmarks().any(|each| each.text == term.text);
        let is_counted = is_line || ["Token", "Cell", "Item", "Argument"].contains(&&*term.text);
        if is_telling {
            clauses.push(Clause::new(Relation::In, term.clone(), 0.0));
        }
        if is_telling || records.iter().any(|each| each.text == term.text) {
            let (outer, inner) = (space.core(holders[0]), space.core(regions[0]));
            let extra = if is_line { -0.8 } else { 0.2 };
            if outer.start == inner.start {
                clauses.push(Clause::new(Relation::AtStartOf, term.clone(), extra));
            }
            if outer.end == inner.end {
                clauses.push(Clause::new(Relation::AtEndOf, term.clone(), extra + 0.2));
            }
        }
        for record in records.iter().filter(|_| is_counted) {
            let places = study.counted(term, &holders, record, 0.3).into_iter();
            clauses.extend(places.map(|place| Clause::new(Relation::In, place, 0.0)));
        }
    }
    clauses
}

/// The records that are like those around the regions: `Line starts with "Date"`.
fn records(study: &Study, vocabulary: &Vocabulary, regions: &RegionSet) -> Vec<Term> {
    let mut terms = Vec::new();
    for record in vocabulary.records(study) {
        let holders: Option<Vec<_>> = regions
            .iter()
            .map(|&each| holder(&record.set, each))
            .collect();
        let Some(holders) = holders.filter(|holders| holders[0].len() < 4000) else {
            continue;
        };
        let is_line = record.text == vocabulary.lines.text;
        let extra = if is_line { 0.0 } else { 1.2 };
        let mut add = |relation, operand: &Term, cost: f32| {
            terms.push(study.chain(&record, relation, operand, cost + extra));
        };
        let text = study.text(holders[0]);
        for head in heads(text, 2) {
            add(Relation::StartsWith, &study.words(head), 0.9);
        }
        for word in common_words(study, holders.iter().map(|&each| study.text(each))) {
            add(Relation::Contains, &word, 1.4);
        }
        if is_line {
            let setting = study.setting(holders[0]);
            let nearby = [
                (Relation::EndsWith, tails(text, 1), 1.8),
                (Relation::JustBefore, heads(setting.below, 1), 2.4),
            ];
            for (relation, texts, cost) in nearby {
                texts
                    .into_iter()
                    .for_each(|text| add(relation, &study.words(text), cost));
            }
            let above = setting.above.trim_end().rsplit(['\n', '\r']).next();
            for head in heads(above.unwrap_or_default(), 1) {
                let above = study.chain(&record, Relation::StartsWith, &study.words(head), 0.0);
                add(Relation::JustAfter, &above, 2.4);
            }
        }
    }
    terms
}

/// Some words and symbols that all the texts have.
fn common_words<'a>(study: &Study, mut texts: impl Iterator<Item = &'a str>) -> Vec<Term> {
    let first = texts.next().unwrap_or_default();
    let others = Vec::from_iter(texts);
    let mut met = HashSet::new();
    let mut words = Vec::from_iter(pieces(first).into_iter().map(|(_, piece)| piece));
    words.retain(|word| {
        word.len() <= 30 && met.insert(*word) && others.iter().all(|other| other.contains(word))
    });
    // Words before symbols, and numbers last.
    words.sort_by_key(|word| {
        (
            word.starts_with(char::is_numeric),
            word.starts_with(is_symbol),
        )
    });
    words
        .into_iter()
        .take(MOST_WORDS)
        .map(|word| study.words(word))
        .collect()
}

/// `in Line contains ("ERROR" | "FATAL")`, where the lines have one of two words in one place.
fn lines_with_either(study: &Study, vocabulary: &Vocabulary) -> Vec<Clause> {
    let lines: Vec<Region> = study.holders(&vocabulary.lines.set).unwrap_or_default();
    let is_wordy = |word: &&str| word.len() <= 30 && !word.contains(char::is_numeric);
    let choices = (0..6).filter_map(|index| {
        let word = |&line: &Region| {
            study
                .text(line)
                .split_whitespace()
                .nth(index)
                .filter(is_wordy)
        };
        one_of_two(study, lines.iter().map(word).collect::<Option<_>>()?)
    });
    let lines =
        choices.map(|words| study.chain(&vocabulary.lines, Relation::Contains, &words, 1.0));
    lines
        .map(|lines| Clause::new(Relation::In, lines, 0.0))
        .collect()
}

/// Comments and headers are seldom wanted, and it should not take a counter-example to say so.
fn outside_comments(study: &Study, vocabulary: &Vocabulary) -> Vec<Clause> {
    let named = vocabulary
        .terms
        .iter()
        .filter(|term| ["Comment", "Header"].contains(&&*term.text));
    let hashed = study.chain(
        &vocabulary.lines,
        Relation::StartsWith,
        &study.literal("#"),
        0.0,
    );
    let comments = named.cloned().chain([hashed]);
    comments
        .map(|comment| Clause::new(Relation::In, comment, 0.0).denied(-0.6))
        .collect()
}
