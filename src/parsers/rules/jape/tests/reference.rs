//! Compares the search, with all its short cuts, to trying every path.

use std::ops::Range;

use fastrand::Rng;
use serde_json::json;

use super::{add, run_files};
use crate::parsers::rules::store::Store;

const TYPES: [&str; 2] = ["A", "B"];

struct Mark {
    kind: &'static str,
    value: char,
    span: Range<usize>,
}

/// A pattern's source, and its meaning.
struct Sample(String, Part);

enum Part {
    One {
        kind: &'static str,
        values: Range<char>,
        without: Option<&'static str>,
    },
    Sequence(Vec<Part>),
    Either(Vec<Part>),
    /// At least once, so that no path is empty.
    Repeated(Box<Part>, usize),
}

fn element(random: &mut Rng) -> Sample {
    let kind = TYPES[random.usize(..2)];
    let (test, values) = match random.u8(..4) {
        0 => ("", 'x'..'z'),
        1 => (".f == x", 'x'..'y'),
        2 => (".f != x", 'y'..'z'),
        _ => (".f =~ y", 'y'..'z'),
    };
    let without = TYPES
        .into_iter()
        .find(|each| *each != kind && random.u8(..5) == 0);
    let negation = without.map(|each| format!(", !{each}")).unwrap_or_default();
    Sample(
        format!("{{{kind}{test}{negation}}}"),
        Part::One {
            kind,
            values,
            without,
        },
    )
}

fn pattern(random: &mut Rng, depth: usize) -> Sample {
    if depth == 0 || random.u8(..5) == 0 {
        let Sample(source, part) = element(random);
        let (sign, most) = [("", 1), ("+", usize::MAX), ("[1,3]", 3)][random.usize(..3)];
        return Sample(
            format!("({source}){sign}"),
            Part::Repeated(Box::new(part), most),
        );
    }
    let (Sample(one, first), Sample(other, second)) =
        (pattern(random, depth - 1), pattern(random, depth - 1));
    match random.bool() {
        true => Sample(
            format!("({one} {other})"),
            Part::Sequence(vec![first, second]),
        ),
        false => Sample(
            format!("({one} | {other})"),
            Part::Either(vec![first, second]),
        ),
    }
}

fn next_start(marks: &[Mark], from: usize) -> Option<usize> {
    marks
        .iter()
        .map(|mark| mark.span.start)
        .filter(|&start| start >= from)
        .min()
}

/// Where each path ends, given where those before it did.
fn ends(part: &Part, marks: &[Mark], from: Vec<usize>) -> Vec<usize> {
    match part {
        Part::One {
            kind,
            values,
            without,
        } => {
            let mut found = Vec::new();
            for start in from.into_iter().filter_map(|from| next_start(marks, from)) {
                let here = marks.iter().filter(|mark| mark.span.start == start);
                if here.clone().all(|mark| Some(mark.kind) != *without) {
                    let fitting =
                        here.filter(|mark| mark.kind == *kind && values.contains(&mark.value));
                    found.extend(fitting.map(|mark| mark.span.end));
                }
            }
            found
        }
        Part::Sequence(parts) => parts
            .iter()
            .fold(from, |from, part| ends(part, marks, from)),
        Part::Either(parts) => parts
            .iter()
            .flat_map(|part| ends(part, marks, from.clone()))
            .collect(),
        Part::Repeated(part, most) => {
            let rounds = std::iter::successors(Some(from), |from| {
                (!from.is_empty()).then(|| ends(part, marks, from.clone()))
            });
            rounds.skip(1).take(*most).flatten().collect()
        }
    }
}

/// The start, end and rule of each firing.
fn expected(control: &str, rules: &[Sample], marks: &[Mark]) -> Vec<(usize, usize, usize)> {
    let (mut fired, mut from) = (Vec::new(), 0);
    while let Some(start) = next_start(marks, from) {
        let mut found = Vec::new();
        for (rule, Sample(_, part)) in rules.iter().enumerate() {
            found.extend(
                ends(part, marks, vec![start])
                    .into_iter()
                    .map(|end| (start, end, rule)),
            );
        }
        found.sort_by_key(|&(_, end, rule)| (std::cmp::Reverse(end), rule));
        from = found
            .first()
            .filter(|_| control != "all")
            .map_or(start + 1, |longest| longest.1);
        found.truncate(if control == "appelt" { 1 } else { usize::MAX });
        fired.extend(found);
    }
    fired.sort_unstable();
    fired
}

#[test]
fn random_grammars_fire_as_if_every_path_were_tried() {
    let (mut random, mut firings) = (Rng::with_seed(9), 0);
    for control in ["appelt", "brill", "all"].repeat(150) {
        let rules = [(); 3].map(|()| pattern(&mut random, 2));
        let marks = [(); 12].map(|()| {
            let start = random.usize(..12);
            Mark {
                kind: TYPES[random.usize(..2)],
                value: random.char('x'..='y'),
                span: start..start + random.usize(1..4),
            }
        });
        let mut grammar = format!("Phase: P Input: A B Options: control = {control}\n");
        for (rule, Sample(source, _)) in rules.iter().enumerate() {
            grammar += &format!("Rule: {rule} ({source}):m --> :m.Made = {{}}\n");
        }
        let mut store = Store::new(&" ".repeat(16));
        for mark in &marks {
            add(
                &mut store,
                mark.kind,
                mark.span.clone(),
                json!({ "f": mark.value }),
            );
        }
        let store = run_files(&[("main.jape", &grammar)], store).unwrap();
        let mut fired = Vec::from_iter(store.all().filter_map(|id| {
            let (span, rule) = (store.get(id).region.range(), store.get(id).rule.as_ref()?);
            Some((span.start, span.end, rule.name.parse().unwrap()))
        }));
        fired.sort_unstable();
        assert_eq!(fired, expected(control, &rules, &marks), "{grammar}");
        firings += fired.len();
    }
    assert!(firings > 1_000);
}
