//! Runs whole programs from files, as users do.

mod annotators;
mod dialect;
mod errors;
mod modules;
mod patterns;
mod predicates;
mod programs;
mod transformers;

use std::fs;

use super::Program;
use crate::cancel::Cancel;
use crate::document::files::Files;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::Store;

/// Files by name. The first is the one that is run, and `lib` is the search path.
type Folder<'a> = [(&'a str, &'a str)];

/// An error is `file:line:column: message; hint`.
fn run_on(folder: &Folder, store: &mut Store, facts: &[(&str, &str)]) -> Result<Program, String> {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in folder {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let facts = Vec::from_iter(facts.iter().map(|each| (each.0.into(), each.1.into())));
    let mut files = Files::new(vec![root.path().join("lib")]);
    let loaded = Program::load(&root.path().join(folder[0].0), &mut files);
    let ran = loaded.map_err(RunError::from).and_then(|program| {
        program
            .run(store, &facts, &Cancel::default())
            .map(|()| program)
    });
    ran.map_err(|error| {
        let RunError::Failed(error) = error else {
            panic!("cancelled")
        };
        let ((line, column), name) = (error.line_and_column(), error.source.name.as_ref());
        let text = format!("{}:{line}:{column}: {}", name.unwrap(), error.summary());
        text.replace(&format!("{}/", root.path().display()), "")
    })
}

fn run(folder: &Folder, text: &str, facts: &[(&str, &str)]) -> Store {
    let mut store = Store::new(text);
    if let Err(error) = run_on(folder, &mut store, facts) {
        panic!("{error}\n{}", folder[0].1);
    }
    store
}

/// Each fact as `label[covered text] feature=value`, without a value that is the covered text or
/// a weight of 1.
fn described(store: &Store) -> Vec<String> {
    let describe = |id| {
        let annotation = store.get(id);
        let covered = &store.text()[annotation.region.range()];
        let mut features = Vec::from_iter(store.features_as_json(id));
        features.retain(|(key, value)| {
            !(key == "value" && value == covered || key == "weight" && value == 1.0)
        });
        features.sort_by(|one, other| one.0.cmp(&other.0));
        let features = features.iter().map(|(key, value)| match value.as_str() {
            Some(text) => format!(" {key}={text}"),
            None => format!(" {key}={value}"),
        });
        format!(
            "{}[{covered}]{}",
            store.type_name(annotation.kind),
            String::from_iter(features)
        )
    };
    store.all().map(describe).collect()
}

fn facts_in(folder: &Folder, text: &str) -> Vec<String> {
    described(&run(folder, text, &[]))
}

fn facts(rules: &str, text: &str) -> Vec<String> {
    facts_in(&[("main.rl3", rules)], text)
}

fn annotator(pattern: &str) -> String {
    format!("annotation\n  x=$$\nsearch text\n  {pattern}\n")
}

const LISTS: [(&str, &str); 2] = [
    (
        "city.lst",
        "York\r\nNew York\r\nNew York City\r\n\r\nZürich\r\n",
    ),
    ("firm.lst", "Acme Inc\nA.B.C.\n"),
];

/// The matches of a pattern, joined by `|`.
fn found_with(definitions: &str, pattern: &str, text: &str) -> String {
    let rules = format!("{definitions}\n{}", annotator(pattern));
    let given = [
        ("name", "Ann"),
        ("name", "Bo Li"),
        ("domain_basename", "harborbooks"),
    ];
    let store = run(&[("main.rl3", &rules), LISTS[0], LISTS[1]], text, &given);
    let all = store
        .all()
        .filter(|&id| &**store.type_name(store.get(id).kind) == "x");
    Vec::from_iter(all.map(|id| &text[store.get(id).region.range()])).join("|")
}

/// Each row is a pattern, a text, and the matches.
fn check_matches(definitions: &str, rows: &[(&str, &str, &str)]) {
    for (pattern, text, expected) in rows {
        assert_eq!(
            found_with(definitions, pattern, text),
            *expected,
            "{pattern} in {text:?}"
        );
    }
}

fn error_in(folder: &Folder, text: &str) -> String {
    run_on(folder, &mut Store::new(text), &[])
        .err()
        .expect("an error")
}

fn error(rules: &str, text: &str) -> String {
    error_in(&[("main.rl3", rules)], text)
}
