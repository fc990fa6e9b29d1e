//! Scores the entities against the cases of Recognizers-Text. Every fifth case of each file is
//! held out: it is scored apart, and its misses are never shown.

use std::path::Path;
use std::sync::LazyLock;

use serde_json::Value as Json;

use super::{Reference, reader, sources};
use crate::cancel::Cancel;
use crate::parsers::entity::grammar::Grammar;
use crate::pattern::Features;
use crate::region::Region;

static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::read(&[], &sources()).unwrap_or_else(|error| panic!("{error}")));

const ENTITIES: [&str; 17] = [
    "Number",
    "Ordinal",
    "Percentage",
    "NumberRange",
    "Currency",
    "Dimension",
    "Temperature",
    "Age",
    "PhoneNumber",
    "Email",
    "URL",
    "IpAddress",
    "GUID",
    "Hashtag",
    "Mention",
    "Boolean",
    "DateTime",
];

/// The matches of an entity at the moment `now`.
pub fn recognise(entity: &str, text: &str, now: &str) -> Vec<(Region, Features)> {
    let reference = Reference {
        now: now.parse().unwrap(),
        is_day_first: false,
    };
    let (Some(piece), Some(read)) = (GRAMMAR.piece(entity), reader(entity)) else {
        return Vec::new();
    };
    GRAMMAR
        .scan(piece, text, &Cancel::default(), |found| {
            Some(read(found, &reference)?.features())
        })
        .unwrap()
}

#[derive(Clone, Copy, Default)]
struct Score {
    cases: usize,
    spans: usize,
    values: usize,
}

impl Score {
    fn add(&mut self, (spans, values): (bool, bool)) {
        self.cases += 1;
        self.spans += usize::from(spans);
        self.values += usize::from(values);
    }
}

impl std::fmt::Display for Score {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            out,
            "{} cases, spans {}, values {}",
            self.cases, self.spans, self.values
        )
    }
}

fn has_span(input: &str, expected: &Json, (region, features): &(Region, Features)) -> bool {
    let characters = |offset: u32| input[..offset as usize].chars().count() as u64;
    let is_at = |key, offset| expected[key].as_u64().is_none_or(|wanted| wanted == offset);
    input[region.range()].to_lowercase() == expected["Text"].as_str().unwrap().trim().to_lowercase()
        && is_at("Start", characters(region.start))
        && is_at("End", characters(region.end) - 1)
        && features.get("type") == expected.get("TypeName").or(expected.get("Typename"))
}

fn has_value(expected: &Json, features: &Features) -> bool {
    let mut resolution = expected["Resolution"].as_object().into_iter().flatten();
    resolution.all(|(key, value)| {
        features.get(if key == "type" { "subtype" } else { key }) == Some(value)
    })
}

/// Whether the spans are right and whether the values are too, and what was found.
fn judge(entity: &str, case: &Json) -> ((bool, bool), String) {
    let input = case["Input"].as_str().unwrap();
    let now = case["Context"]["ReferenceDateTime"].as_str();
    let found = recognise(entity, input, &now.unwrap_or("2016-11-07T00:00:00")[..19]);
    let expected = case["Results"].as_array().unwrap();
    let pairs = || expected.iter().zip(&found);
    let spans =
        expected.len() == found.len() && pairs().all(|(wanted, got)| has_span(input, wanted, got));
    let values = spans && pairs().all(|(wanted, got)| has_value(wanted, &got.1));
    let shown = found.into_iter().map(|(region, features)| {
        format!("{:?} {}", &input[region.range()], Json::Object(features))
    });
    ((spans, values), Vec::from_iter(shown).join(", "))
}

/// With `--nocapture` this prints the scores. `MISSES=DateTime` lists that entity's misses too.
#[test]
fn the_public_cases_are_recognised() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/recognizers");
    if !data.is_dir() {
        return eprintln!("skipped: ../shared/data is absent");
    }
    let listed = std::env::var("MISSES").unwrap_or_default();
    let (mut tuning, mut held_out) = (Score::default(), Score::default());
    for entity in ENTITIES {
        let lines = std::fs::read_to_string(data.join(format!("{entity}.jsonl"))).unwrap();
        let mut own = Score::default();
        for (line, number) in lines.lines().zip(1..) {
            let (verdict, found) = judge(entity, &serde_json::from_str(line).unwrap());
            if number % 5 == 0 {
                held_out.add(verdict);
                continue;
            }
            tuning.add(verdict);
            own.add(verdict);
            if !verdict.1 && listed.split(',').any(|each| each == entity) {
                println!(
                    "{} {line}\n  found {found}",
                    if verdict.0 { "VALUE" } else { "SPAN" }
                );
            }
        }
        println!("{entity}: {own}");
    }
    println!("tuning: {tuning}\nheld out: {held_out}");
    let (cases, spans) = (tuning.cases + held_out.cases, tuning.spans + held_out.spans);
    assert!(spans * 100 >= cases * 95);
    assert!((tuning.values + held_out.values) * 100 >= cases * 90);
}
