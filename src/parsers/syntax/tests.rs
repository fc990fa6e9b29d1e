//! The selector notation and the manifests as a whole. Java's own names are in `parsers::tests`.

use super::parse::Parsed;
use super::selector::{Paths, Scene, Selector, Table};
use super::walk::{Fields, Next, walk};
use super::*;
use crate::cancel::Cancel;
use crate::document::Document;
use crate::parsers::Catalogue;
use crate::pattern::{Name, Names};

const SAMPLE: &str = "class A { int f(int x) { return g(/* c */ x, 1 + 2, a.b.c); } void h(); }";

#[track_caller]
fn check(selector: &str, paths: &str, expected: &[&str]) {
    let (grammar, cancel) = (&grammar("java").unwrap(), Cancel::default());
    let scene = Scene {
        grammar,
        text: SAMPLE,
    };
    let table = Table::new(
        vec![Selector::read(selector, grammar).unwrap().into()],
        grammar,
    );
    let paths = Paths::read(paths, grammar).unwrap();
    let tree = Parsed::new(grammar, SAMPLE, &cancel).unwrap().tree;
    let mut found = Vec::new();
    walk(&tree, Fields::Tracked, &cancel, |place| {
        if table.matching(place, scene).next().is_some() {
            paths.follow(place, scene, &mut |end| {
                found.push(&SAMPLE[end.region().range()])
            });
        }
        Next::Enter
    })
    .unwrap();
    assert_eq!(found, expected, "{selector}");
}

#[test]
fn selectors_test_parents_ancestors_and_fields() {
    check("argument_list > *", "_", &["x", "1 + 2", "a.b.c"]);
    check("argument_list > ',' | ')'", "_", &[",", ",", ")"]);
    check(
        "return_statement identifier",
        "_",
        &["g", "x", "a", "b", "c"],
    );
    check("class_body formal_parameters > * > name:*", "_", &["x"]);
    check("operator:_, type:void_type", "_", &["+", "void"]);
}

#[test]
fn conditions_test_children_text_and_position() {
    check("method_declaration[body:*] > name:*", "_", &["f"]);
    check("method_declaration[!body:*] > name:*", "_", &["h"]);
    check(
        "method_declaration[* > * > name:* ~ /x/] > name:*",
        "_",
        &["f"],
    );
    check(r"identifier[~ /^[A-Z\/]/]", "_", &["A"]);
    check("argument_list > *[first]", "_", &["x"]);
    check("argument_list > *[last]", "_", &["a.b.c"]);
    check(
        "argument_list > *[not identifier, *[last]]",
        "_",
        &["1 + 2"],
    );
    check("identifier[is object:*, field:*]", "_", &["a", "b", "c"]);
}

#[test]
fn paths_lead_down_and_can_repeat() {
    check("binary_expression", "* > *", &["1", "2"]);
    check("argument_list", "* > field_access > object:*", &["a.b"]);
    check("argument_list", "* > field_access > object:*...", &["a"]);
    check("method_declaration", "*[body:*] > name:*, block", &["f"]);
}

#[test]
fn faults_in_a_selector_are_named() {
    let grammar = grammar("java").unwrap();
    for (selector, message) in [
        ("blok", "the grammar has no kind `blok`"),
        ("ERR", "the grammar has no kind `ERR`"),
        ("nam:*", "the grammar has no field `nam`"),
        ("block >", "expected a kind"),
        ("block[first", "expected `]`"),
        ("block[* *]", "expected `>` in a path"),
        ("block[~ x]", "expected a /regex/"),
        ("block]", "expected `,` or the end"),
    ] {
        assert_eq!(
            Selector::read(selector, &grammar).err().unwrap().message,
            message
        );
    }
}

#[test]
fn every_part_of_every_manifest_loads() {
    let (catalogue, cancel) = (Catalogue::built_in(), Cancel::default());
    for format in formats() {
        format.claims_text("");
        let document = Arc::new(Document::from_text("sample", "x"));
        let structure = catalogue.open(Arc::clone(&document), Some(format.clone()));
        structure.colours(document.whole(), &cancel).unwrap();
        for offer in format.parser().offer() {
            let name = Name::within(offer.namespace, offer.name);
            assert!(structure.knows(&name), "{name} is offered but unknown");
            if let Some(details) = structure.lookup(&name, &cancel).unwrap().details {
                details.field("name");
            }
        }
    }
}

#[test]
fn a_stopped_parse_does_not_leak_into_the_next() {
    let (grammar, stopped) = (grammar("java").unwrap(), Cancel::default());
    stopped.cancel();
    assert!(Parsed::new(&grammar, &SAMPLE.repeat(500), &stopped).is_err());
    let parsed = Parsed::new(&grammar, SAMPLE, &Cancel::default()).unwrap();
    assert_eq!(parsed.tree.root_node().byte_range(), 0..SAMPLE.len());
    assert_eq!(parsed.note(), None);
}

#[test]
fn runs_and_neighbours_look_sideways() {
    check("argument_list > *[after ',']", "_", &["1 + 2", "a.b.c"]);
    check("argument_list > *[after '(']", "_", &["x"]);
    check("argument_list > * + ',' + field_access", "_", &["1 + 2"]);
    check("no_such_kind? | void_type?", "_", &["void"]);
}

#[test]
fn every_selector_of_every_manifest_is_sound() {
    let mut faults = Vec::new();
    for &(format, text) in MANIFESTS {
        let (grammar, body) = (grammar(format).unwrap(), manifest::Body::read(format, text));
        let names = body.names.iter().map(|rule| &rule.select);
        let selectors = names.chain(body.colours.iter().map(|rule| &rule.select));
        let selectors = selectors.map(|each| Selector::read(each, &grammar).err());
        let paths = body
            .fields
            .values()
            .map(|each| Paths::read(each, &grammar).err());
        let errors = selectors.chain(paths).flatten();
        faults.extend(errors.map(|error| format!("{format}: {error}")));
        let skimmed = manifest::names(format, text);
        for rule in &body.names {
            assert!(skimmed.contains(&&*rule.name), "{format}: {}", rule.name);
            assert!(!rule.help.is_empty(), "{format}: {}", rule.name);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
