//! The catalogue and the structure, as a pattern sees them.

mod data;
mod documents;
mod edits;
mod java;
mod languages;
mod reference;

use std::sync::Arc;

use super::{Catalogue, Structure};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::pattern::{Name, NamedSet, Names};

fn open(name: &str, text: &str) -> Structure {
    Catalogue::built_in().open(Arc::new(Document::from_text(name, text)), None)
}

fn set(structure: &Structure, word: &str) -> NamedSet {
    let name = Name::bare(word);
    assert!(structure.knows(&name), "nobody has {word}");
    structure.lookup(&name, &Cancel::default()).unwrap()
}

fn texts<'a>(structure: &'a Structure, word: &str) -> Vec<&'a str> {
    let regions = set(structure, word).regions;
    regions
        .iter()
        .map(|&region| structure.document().slice(region))
        .collect()
}

#[test]
fn the_name_of_a_document_picks_its_format_and_then_its_content_does() {
    let java = "/* Notice. */\n// More.\npackage a.b;\nclass A {}";
    for (name, text, format) in [
        ("src/A.JAVA", "", "java"),
        ("notes.txt", java, "text"),
        ("-", java, "java"),
        ("A.java.orig", "import java.util.*;", "java"),
        ("-", "import os; print(1)", "text"),
        ("-", "The package arrived;", "text"),
    ] {
        assert_eq!(open(name, text).format().name(), format, "{name}: {text}");
    }
}

#[test]
fn an_unknown_format_offers_the_choices() {
    let catalogue = Catalogue::built_in();
    assert_eq!(catalogue.format("Java").unwrap().name(), "java");
    assert_eq!(catalogue.format("txt").unwrap().name(), "text");
    let message = catalogue.format("jaav").unwrap_err().to_string();
    assert!(
        message.starts_with("unknown format `jaav` (the formats are text, "),
        "{message}"
    );
    assert!(message.ends_with("did you mean `java`?"), "{message}");
}

#[test]
fn a_name_of_another_format_is_known_and_empty() {
    let structure = open("a.txt", "class A { void f() {} }");
    assert!(texts(&structure, "Method").is_empty());
    assert!(structure.knows(&Name::within("Java", "method_declaration")));
    assert!(!structure.knows(&Name::within("Text", "Method")));
    assert!(!structure.knows(&Name::bare("Methd")));
    assert!(structure.namespaces().contains(&"Java".to_owned()));
    assert!(structure.words(None).contains(&"Method".to_owned()));
    assert!(!structure.words(Some("Java")).contains(&"Line".to_owned()));
    assert!(
        structure
            .offer()
            .iter()
            .all(|offer| offer.namespace == "Text")
    );
}

#[test]
fn nothing_is_parsed_until_a_name_needs_it() {
    let structure = open("A.java", "class A { int x = 1 }");
    structure.prepare(&[Name::bare("Field"), Name::bare("Line")]);
    assert_eq!(texts(&structure, "Number"), ["1"]);
    assert!(structure.notes().is_empty());
    assert_eq!(texts(&structure, "Field"), ["int x = 1"]);
    assert_eq!(structure.notes(), ["1 syntax error, at line 1"]);
}

#[test]
fn a_cancelled_lookup_leaves_nothing_behind() {
    let structure = open("A.java", "class A { void f() {} }");
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(
        structure.lookup(&Name::bare("Method"), &cancel).err(),
        Some(Cancelled)
    );
    assert_eq!(texts(&structure, "Method"), ["void f() {}"]);
}
