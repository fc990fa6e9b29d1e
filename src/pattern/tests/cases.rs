//! The worked cases of the language's definition.

use super::offsets;

#[derive(serde::Deserialize)]
struct Case {
    pattern: String,
    text: String,
    regions: Vec<(usize, usize)>,
}

#[test]
fn every_worked_case_gives_its_listing() {
    let lines = include_str!("../../../tests/cases/language.jsonl").lines();
    let cases: Vec<Case> = lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), 585);
    let mut failures = Vec::new();
    for Case {
        pattern,
        text,
        regions,
    } in cases
    {
        let got = offsets(&pattern, &text).map_err(|error| error.to_string());
        if got.as_ref() != Ok(&regions) {
            failures.push(format!(
                "{pattern}\n  on {text:?}\n  want {regions:?}\n  got {got:?}"
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
