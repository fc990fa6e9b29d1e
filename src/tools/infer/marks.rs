//! What marks the ends of a region: the literals and named things just outside it and just inside.

use super::shapes::with_any_digits;
use super::spelling::{is_symbol, is_word, pieces};
use super::study::{Study, Term, distinct, holder};
use super::vocabulary::Vocabulary;
use crate::region::{Blank, Region, RegionSet, Relation};

/// The most words and symbols in a literal.
const LONGEST: usize = 4;
const MOST_BYTES: usize = 40;

/// The four relations that pin one end of a region to a mark.
pub const EDGES: [Relation; 4] = [
    Relation::JustAfter,
    Relation::JustBefore,
    Relation::StartsWith,
    Relation::EndsWith,
];

/// The beginnings of a text that stop after a word or a symbol, shortest first.
pub fn heads(text: &str, most: usize) -> Vec<&str> {
    let text = text.trim_start();
    let text = &text[..text.floor_char_boundary(2 * MOST_BYTES)];
    let text = text.split(['\n', '\r']).next().unwrap_or_default();
    let heads = pieces(text)
        .into_iter()
        .map(|(at, piece)| &text[..at + piece.len()]);
    heads
        .take(most)
        .filter(|head| head.len() <= MOST_BYTES)
        .collect()
}

/// The same, of its endings.
pub fn tails(text: &str, most: usize) -> Vec<&str> {
    let text = text.trim_end();
    let text = &text[text.ceil_char_boundary(text.len().saturating_sub(2 * MOST_BYTES))..];
    let text = text.rsplit(['\n', '\r']).next().unwrap_or_default();
    let tails = pieces(text).into_iter().rev().map(|(at, _)| &text[at..]);
    tails
        .take(most)
        .filter(|tail| tail.len() <= MOST_BYTES)
        .collect()
}

/// The marks to which all of `regions` stand in one of the [`EDGES`], cheapest first.
pub fn shared(
    study: &Study,
    vocabulary: &Vocabulary,
    regions: &RegionSet,
    edge: Relation,
) -> Vec<Term> {
    let region = regions[0];
    let mut marks = literals(study, vocabulary, region, edge);
    let beside = |term: &&Term| touching(study, &term.set, region, edge).is_some();
    marks.extend(
        vocabulary
            .landmarks()
            .filter(beside)
            .map(|term| term.clone().dearer(0.7)),
    );
    if matches!(edge, Relation::JustAfter | Relation::JustBefore) {
        marks.extend(counted(study, vocabulary, region, edge));
        marks.extend(either(study, regions, edge));
    }
    marks.retain(|mark| {
        regions
            .iter()
            .all(|&each| touching(study, &mark.set, each, edge).is_some())
    });
    distinct(marks)
}

/// The member of `marks` at one end of a region.
fn touching(study: &Study, marks: &RegionSet, region: Region, edge: Relation) -> Option<Region> {
    let (space, core) = (study.space, study.space.core(region));
    let outer_start = space.run_start(Blank::Background, region.start);
    let outer_end = space.run_end(Blank::Background, region.end);
    let starting = |from, to| {
        let later = marks[marks.partition_point(|mark| mark.start < from)..].iter();
        later.copied().take_while(move |mark| mark.start <= to)
    };
    let ending = |from, to| {
        let earlier = marks[..marks.partition_point(|mark| mark.start <= to)]
            .iter()
            .rev();
        // Only so many members can lie between a mark's start and its end, unless it is huge.
        earlier
            .copied()
            .take(64)
            .filter(move |mark| (from..=to).contains(&mark.end))
    };
    let is_part = |mark: &Region| region.covers(*mark) && space.core(*mark) != core;
    match edge {
        Relation::JustAfter => ending(outer_start, region.start).next(),
        Relation::JustBefore => starting(region.end, outer_end).next(),
        Relation::StartsWith => starting(region.start, core.start).find(is_part),
        _ => ending(core.end, region.end).find(is_part),
    }
}

/// The texts at one end of a region, shortest first, and whether they lie on another line.
fn texts<'a>(study: &Study<'a>, region: Region, edge: Relation) -> (Vec<&'a str>, bool) {
    let setting = study.setting(region);
    match edge {
        Relation::JustAfter if setting.before.trim().is_empty() => (tails(setting.above, 2), true),
        Relation::JustAfter => (tails(setting.before, LONGEST), false),
        Relation::JustBefore if setting.after.trim().is_empty() => (heads(setting.below, 2), true),
        Relation::JustBefore => (heads(setting.after, LONGEST - 1), false),
        Relation::StartsWith => (heads(setting.text, 2), false),
        _ => (tails(setting.text, 2), false),
    }
}

fn literals(study: &Study, vocabulary: &Vocabulary, region: Region, edge: Relation) -> Vec<Term> {
    let setting = study.setting(region);
    let (texts, is_on_another_line) = texts(study, region, edge);
    let mut marks = Vec::new();
    for &text in &texts {
        // A region may start or end inside a word, and then its mark does too.
        let whole = study.words(text);
        let fits = touching(study, &whole.set, region, edge).is_some();
        let mark = if fits { whole } else { study.literal(text) };
        let opens_line = match edge {
            Relation::JustAfter => setting.before.trim() == text,
            Relation::StartsWith => setting.before.trim().is_empty(),
            _ => false,
        };
        if opens_line {
            marks.push(study.chain(
                &mark,
                Relation::AtStartOf,
                &vocabulary.lines,
                mark.cost - 1.4,
            ));
        }
        if edge == Relation::JustBefore && setting.after.trim() == text {
            marks.push(study.chain(&mark, Relation::AtEndOf, &vocabulary.lines, mark.cost - 1.0));
        }
        marks.extend(
            with_any_digits(text)
                .map(|regex| study.term(regex, 3.0 + 0.3 * pieces(text).len() as f32)),
        );
        // In `Name: value` it is the name that tells what follows.
        let lead = setting
            .before
            .trim()
            .strip_suffix([':', '='])
            .unwrap_or_default();
        let is_label = !lead.is_empty()
            && lead
                .chars()
                .all(|each| each.is_alphabetic() || " -_".contains(each));
        let drops_label = edge == Relation::JustAfter && is_label && text.len() == 1;
        marks.push(mark.dearer(if drops_label { 1.0 } else { 0.0 }));
    }
    if edge == Relation::StartsWith
        && let Some(word) = texts.first().filter(|text| text.starts_with(is_word))
    {
        marks.extend(stem(study, word).map(|stem| study.literal(stem).dearer(0.5)));
    }
    let extra = if is_on_another_line { 1.2 } else { 0.0 };
    marks.into_iter().map(|mark| mark.dearer(extra)).collect()
}

/// The first part of a word: through an underscore, or what the examples share.
fn stem<'a>(study: &Study, word: &'a str) -> Option<&'a str> {
    let is_shared = |stem: &&str| {
        study
            .wanted
            .iter()
            .all(|&each| study.text(each).starts_with(stem))
    };
    let through_underscore = word
        .split_inclusive('_')
        .next()
        .filter(|stem| *stem != word);
    let mut stems = word.char_indices().rev().map(|(at, _)| &word[..at]);
    let shared = stems
        .find(is_shared)
        .filter(|stem| study.wanted.len() > 1 && !stem.is_empty());
    through_underscore.filter(is_shared).or(shared)
}

/// `2nd ":" in Line` and `3rd Token in Line`, which still hold where a field is empty or has spaces.
fn counted(study: &Study, vocabulary: &Vocabulary, region: Region, edge: Relation) -> Vec<Term> {
    let (texts, is_on_another_line) = texts(study, region, edge);
    if is_on_another_line || holder(&vocabulary.lines.set, region).is_none() {
        return Vec::new();
    }
    let symbol = texts.first().filter(|text| text.starts_with(is_symbol));
    let symbol = symbol.map(|text| study.literal(text));
    let mut marks = Vec::new();
    for members in symbol.iter().chain([&vocabulary.tokens]) {
        if let Some(mark) = touching(study, &members.set, region, edge) {
            marks.extend(study.counted(members, &[mark], &vocabulary.lines, 0.9));
        }
    }
    marks
}

/// Where the regions have one of two neighbours, both.
fn either(study: &Study, regions: &RegionSet, edge: Relation) -> Option<Term> {
    let nearest = regions.iter().map(|&each| {
        let (texts, is_on_another_line) = texts(study, each, edge);
        texts.first().copied().filter(|_| !is_on_another_line)
    });
    one_of_two(study, nearest.collect::<Option<_>>()?)
}

/// `("install" | "upgrade")`, if `texts` are just two.
pub fn one_of_two(study: &Study, mut texts: Vec<&str>) -> Option<Term> {
    texts.sort_unstable();
    texts.dedup();
    let [first, second] = <[&str; 2]>::try_from(texts)
        .ok()?
        .map(|text| study.words(text));
    let text = format!("({} | {})", first.text, second.text);
    Some(Term::simple(
        text,
        first.set.union(&second.set),
        first.cost + second.cost + 0.5,
    ))
}
