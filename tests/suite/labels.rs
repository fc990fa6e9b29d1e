//! `lazuli label`, its store, and labels as names.

use std::fs;

use crate::support::{Folder, lazuli};

const TEXT: &str = "é😀 Ann met Bob in Paris.\r\nBob left.\r\n";
const STORE: &str = "a.txt.labels.json";
const VERSION_1: &str = include_str!("../fixtures/version-1.labels.json");

fn run(folder: &Folder, arguments: &[&str]) -> String {
    lazuli(arguments).in_folder(folder).output()
}

fn stored(folder: &Folder) -> String {
    fs::read_to_string(folder.as_ref().join(STORE)).unwrap()
}

#[test]
fn a_store_of_version_1_is_read_and_keeps_unknown_keys() {
    let store = VERSION_1.replace("\"name\"", "\"by\":7,\"name\"");
    let folder = Folder::with(&[("a.txt", &format!("New\n{TEXT}")), (STORE, &store)]);
    let listed = run(&folder, &["label", "list", "a.txt"]);
    assert_eq!(listed, "a.txt:2:12:Who:Bob  kind=\"man\"  # sure\n");
    run(&folder, &["label", "add", "X", "a.txt", "--at", "0..3"]);
    assert!(stored(&folder).contains("\"by\":7"));
    folder.write("a.txt", "Bob left.\r\n");
    assert!(run(&folder, &["label", "list", "a.txt"]).contains("stale:Who:Bob"));
}

#[test]
fn labels_are_names_and_amend_definitions_and_parsers() {
    let folder = Folder::with(&[("a.txt", TEXT), ("b.txt", "Bob"), (STORE, VERSION_1)]);
    let run = |arguments: &[&str]| run(&folder, arguments);
    assert_eq!(run(&["find", "Who"]), "a.txt:1:12:Bob\n");
    assert!(
        lazuli(["find", "Whom"])
            .in_folder(&folder)
            .error()
            .contains("Who")
    );
    assert_eq!(
        run(&["filter", "Who = 'absent'; Word in Who", "a.txt"]),
        "Bob\n"
    );
    run(&["label", "remove", "Line", "a.txt", "-e", "' left'"]);
    assert!(run(&["filter", "Line", "a.txt"]).ends_with("\nBob\n.\n"));
    let score = run(&["label", "score", "Who", "Who = 'Ann'", "a.txt"]);
    assert!(score.ends_with("F1         0.000\n"), "{score}");
    let score = run(&["label", "score", "Who", "'Bob'", "a.txt"]);
    assert!(score.ends_with("F1         0.667\n"), "{score}");
}

#[test]
fn a_corrupt_or_newer_store_is_reported_and_kept() {
    for store in ["", "{\"version\": 1, \"labels\": [", "{\"version\": 2}"] {
        let folder = Folder::with(&[("a.txt", TEXT), (STORE, store)]);
        let add = ["label", "add", "X", "a.txt", "--at", "0..1"];
        for arguments in [&add[..], &["find", "Word", "a.txt"]] {
            let outcome = lazuli(arguments).in_folder(&folder).run();
            assert!(outcome.status == 2 && outcome.stderr.contains(STORE));
        }
        assert_eq!(stored(&folder), store);
    }
}

fn writer(folder: &Folder, at: usize) -> std::process::Child {
    let span = format!("{at}..{}", at + 1);
    (lazuli(["label", "add", "X", "a.txt", "--at", &span]).in_folder(folder)).spawn()
}

#[test]
fn forty_writers_lose_nothing() {
    let folder = Folder::with(&[("a.txt", &TEXT.repeat(2))]);
    for mut child in Vec::from_iter((0..40).map(|at| writer(&folder, at))) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(run(&folder, &["find", "-c", "X", "a.txt"]), "40\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn killed_writers_lose_nothing_that_was_acknowledged() {
    let folder = Folder::with(&[("a.txt", &TEXT.repeat(2))]);
    let mut acknowledged = Vec::new();
    for round in 0..10 {
        // The first to finish finds the others at every stage of their work.
        let writers = (round * 5..round * 5 + 5).map(|at| (at, writer(&folder, at)));
        for (at, mut child) in Vec::from_iter(writers) {
            if at % 5 > 0 {
                child.kill().unwrap();
            }
            acknowledged.extend(child.wait().unwrap().success().then_some(at));
        }
    }
    assert!(writer(&folder, 60).wait().unwrap().success());
    let labels = lazuli(["label", "list", "a.txt", "--json"])
        .in_folder(&folder)
        .objects();
    assert!(acknowledged.len() >= 10);
    assert!((acknowledged.iter()).all(|&at| labels.iter().any(|label| label["start"] == at)));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}
