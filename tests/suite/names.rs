//! `lazuli names`.

use crate::support::{Folder, lazuli};

/// The count of `name`, if it is listed.
fn count(arguments: &[&str], name: &str) -> Option<u64> {
    let rows = lazuli(["names", "--json"].iter().chain(arguments)).objects();
    let row = rows.iter().find(|row| row["name"] == name)?;
    row["count"].as_u64()
}

#[test]
fn without_an_input_lists_every_name_with_its_help() {
    let table = lazuli(["names"]).output();
    for name in ["Text.Line ", "Java.Method ", "Document "] {
        let row = table.lines().find(|row| row.starts_with(name)).unwrap();
        assert!(row.split_whitespace().count() > 2, "{row}");
    }
    assert!(!lazuli(["names", "--as", "text"]).output().contains("Java."));
}

#[test]
fn counts_the_names_of_an_input() {
    assert_eq!(count(&["samples/Shelf.java"], "Method"), Some(4));
    assert_eq!(count(&["samples/fares.txt"], "Method"), None);
    let with_definitions = ["-f", "samples/fares.tc", "samples/fares.txt"];
    assert_eq!(count(&with_definitions, "Flight"), Some(6));
}

#[test]
fn node_kinds_are_listed_on_request() {
    let kind = "method_declaration";
    assert_eq!(count(&["samples/Shelf.java"], kind), None);
    assert_eq!(count(&["--all", "samples/Shelf.java"], kind), Some(4));
}

#[test]
fn sums_over_a_folder() {
    let folder = Folder::with(&[("a.txt", "1 2"), ("b.java", "class A { int b = 3; }")]);
    let path = folder.as_ref().to_str().unwrap();
    assert_eq!(count(&[path], "Digits"), Some(3));
    assert_eq!(count(&[path], "Class"), Some(1));
}

#[test]
fn every_suggested_pattern_uses_only_names_of_its_format() {
    let mut tried = 0;
    for parser in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/parsers")).unwrap() {
        let folder = parser.unwrap().path();
        let format = folder.file_name().unwrap().to_str().unwrap();
        let list = std::fs::read_to_string(folder.join("suggestions.txt")).unwrap_or_default();
        for pattern in list.lines() {
            let outcome = lazuli(["find", "--as", format, pattern]).stdin("x\n").run();
            assert!(outcome.status < 2, "{format}: {pattern}: {outcome:?}");
            tried += 1;
        }
    }
    assert!(tried > 100, "only {tried} suggestions were found");
}
