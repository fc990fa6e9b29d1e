//! What GATE 8.4.1 gave for small grammars.

use serde_json::Value as Json;

use super::load;
use crate::cancel::Cancel;
use crate::parsers::rules::store::Store;
use crate::region::{Offset, Region};

const CASES: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/cases/jape.jsonl"
));

fn run_case(case: &Json) -> Result<(), String> {
    let files = case["files"].as_object().unwrap().iter();
    let grammar = load(files.map(|(name, text)| (name.as_str(), text.as_str().unwrap())))?;
    let text = case["text"].as_str().unwrap();
    let offsets = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));
    let region = |each: &Json| {
        let offset = |key: &str| offsets[each[key].as_u64().unwrap() as usize] as Offset;
        Region::new(offset("start"), offset("end"))
    };
    let describe = |label: &str, region: Region, mut features: Json| {
        features.sort_all_objects();
        format!("{label} {:?} {features}", region.range())
    };
    let mut store = Store::new(text);
    for each in case["input"].as_array().unwrap() {
        let features = each["features"].as_object().unwrap().clone();
        store.add_input(each["label"].as_str().unwrap(), region(each), features);
    }
    grammar
        .run(&mut store, &Cancel::default())
        .map_err(|error| error.to_string())?;
    let mut found = Vec::from_iter(store.all().map(|id| {
        let each = store.get(id);
        describe(
            store.type_name(each.kind),
            each.region,
            store.features_as_json(id).into(),
        )
    }));
    let expected = case["expected"].as_array().unwrap().iter();
    let mut expected = Vec::from_iter(expected.map(|each| {
        describe(
            each["label"].as_str().unwrap(),
            region(each),
            each["features"].clone(),
        )
    }));
    found.sort();
    expected.sort();
    (found == expected)
        .then_some(())
        .ok_or_else(|| format!("found {found:?}\nexpected {expected:?}"))
}

#[test]
fn every_case_gives_what_gate_gave() {
    let cases = Vec::from_iter(
        CASES
            .lines()
            .map(|line| serde_json::from_str::<Json>(line).unwrap()),
    );
    assert_eq!(cases.len(), 63);
    let failures = cases
        .iter()
        .filter_map(|case| Some(format!("{}: {}", case["name"], run_case(case).err()?)));
    let failures = Vec::from_iter(failures);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
