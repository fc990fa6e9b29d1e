//! Which matches fire, and what their right sides make.

use serde_json::json;

use super::{add, described, made, phase, run_files, words};
use crate::parsers::rules::store::Store;

fn made_over(store: Store, grammar: &str) -> Vec<String> {
    described(&run_files(&[("main.jape", grammar)], store).unwrap())
}

/// The text "a b", with a Lookup for each of `features` over the "a".
fn with_lookups(features: &[serde_json::Value]) -> Store {
    let mut store = words("a b");
    for each in features {
        add(&mut store, "Lookup", 0..1, each.clone());
    }
    store
}

#[test]
fn a_range_takes_from_its_least_to_its_most() {
    let rules = "Rule: R (\"x\" (\"a\")[0,9] (\"b\")[2]):m --> :m.X = {}";
    assert_eq!(
        made("appelt", rules, "x b b b x a a b b x a b"),
        ["X(x b b)", "X(x a a b b)"]
    );
    assert_eq!(
        made("brill", "Rule: R (\"a\")[2,3]:m --> :m.X = {}", "a a a a"),
        ["X(a a)", "X(a a a)"]
    );
}

#[test]
fn a_rule_does_not_fire_on_nothing() {
    let rules = "Rule: R ((\"a\")*):m --> :m.X = {}";
    assert_eq!(made("appelt", rules, "b a a b"), ["X(a a)"]);
    assert_eq!(made("first", rules, "b a a b"), ["X(a)", "X(a)"]);
}

#[test]
fn first_and_once_ignore_priority() {
    let rules =
        "Rule: A ({Token}):m --> :m.Early = {}\nRule: B Priority: 9 ({Token}):m --> :m.Late = {}";
    assert_eq!(made("first", rules, "a b"), ["Early(a)", "Early(b)"]);
    assert_eq!(made("once", rules, "a b"), ["Early(a)"]);
    assert_eq!(made("appelt", rules, "a b"), ["Late(a)", "Late(b)"]);
}

#[test]
fn appelt_measures_text_and_not_annotations() {
    let mut store = words("a b c");
    add(&mut store, "Lookup", 0..5, json!({}));
    let grammar = "Phase: P Options: control = appelt\n\
        Rule: A Priority: 9 ({Token} {Token}):m --> :m.Two = {} Rule: B ({Lookup}):m --> :m.One = {}";
    assert_eq!(made_over(store, grammar), ["One(a b c)"]);
}

#[test]
fn appelt_binds_the_older_of_two_annotations_unless_it_fires_the_group() {
    let store = || with_lookups(&[json!({"n": 1}), json!({"n": 2})]);
    let rules =
        "Rule: A ({Lookup}):m --> :m.X = {n = :m.Lookup.n} Rule: B ({Lookup}):m --> :m.Y = {}";
    let grammar = |options| format!("Phase: P Options: control = appelt {options} {rules}");
    assert_eq!(made_over(store(), &grammar("")), ["X(a){n:1}"]);
    assert_eq!(
        made_over(store(), &grammar("matchGroup = true")),
        ["X(a){n:1}", "X(a){n:2}"]
    );
}

#[test]
fn the_tests_of_one_type_hold_for_one_annotation() {
    let grammar = "Phase: P Rule: R ({Lookup.p == 1, Lookup.q == 1}):m --> :m.X = {}";
    assert!(made_over(with_lookups(&[json!({"p": 1}), json!({"q": 1})]), grammar).is_empty());
    assert_eq!(
        made_over(with_lookups(&[json!({"p": 1, "q": 1})]), grammar),
        ["X(a)"]
    );
}

#[test]
fn negations_of_different_types_each_block() {
    let mut store = words("a b c");
    add(&mut store, "Town", 0..1, json!({}));
    add(&mut store, "Firm", 2..3, json!({}));
    assert_eq!(
        made_over(
            store,
            "Phase: P Rule: R ({Token, !Town, !Firm}):m --> :m.X = {}"
        ),
        ["X(c)"]
    );
}

#[test]
fn a_negated_test_differs_from_a_negative_operator() {
    let grammar = "Phase: P Rule: A ({Token, !Lookup.f == x}):m --> :m.Absent = {}\n\
        Rule: B ({Token, Lookup.f != x}):m --> :m.Other = {}";
    assert_eq!(
        made_over(with_lookups(&[json!({"f": "y"})]), grammar),
        ["Absent(a)", "Other(a)", "Absent(b)"]
    );
}

#[test]
fn a_copy_takes_the_first_annotation_that_has_the_feature() {
    let mut store = words("a b c");
    for (at, value) in [(0, json!(null)), (2, json!("second")), (4, json!("third"))] {
        add(&mut store, "V", at..at + 1, json!({ "f": value }));
    }
    let grammar =
        "Phase: P Input: V Options: control = appelt Rule: R ({V})+:m --> :m.X = {f = :m.V.f}";
    assert_eq!(made_over(store, grammar), ["X(a b c){f:second}"]);
}

#[test]
fn copying_all_passes_over_annotations_without_features() {
    let mut store = words("a b");
    add(&mut store, "V", 0..1, json!({}));
    add(&mut store, "V", 2..3, json!({"f": 1}));
    let grammar = "Phase: P Input: V Rule: R ({V} {V}):m --> :m.X = {:m.V}, :m.Y = {:m.Token}";
    assert_eq!(made_over(store, grammar), ["X(a b){f:1}", "Y(a b)"]);
}

#[test]
fn a_later_phase_sees_a_feature_that_java_changed() {
    let tag = phase(
        "all",
        "Rule: R ({Token.string == new} | {Token.string =~ \"^z\"}):m --> :m.X = {}",
    );
    let edit = phase(
        "once",
        "Rule: E ({Token}):m --> :m { mAnnots.iterator().next().getFeatures().put(\"string\", \"new\"); }",
    );
    assert_eq!(
        made_over(words("z a"), &[tag.as_str(), &edit, &tag].join("\n")),
        ["X(z)", "X(z)"]
    );
    assert_eq!(
        made_over(words("a a"), &[tag.as_str(), &edit, &tag].join("\n")),
        ["X(a)"]
    );
}

#[test]
fn java_can_end_the_phase() {
    let rules =
        "Rule: A (\"a\"):m --> :m.X = {}\nRule: End (\"z\"):m --> { ctx.endPhase(); }, :m.End = {}";
    assert_eq!(made("appelt", rules, "a z a"), ["X(a)", "End(z)"]);
}

#[test]
fn controller_blocks_run_before_and_after_the_phases() {
    let block = |event: &str| format!("Controller{event}: {{ System.out.print(\"{event} \"); }}\n");
    let rule = phase(
        "all",
        "Rule: R {Token} --> { System.out.print(\"rule \"); }",
    );
    let grammar = block("Finished") + &block("Aborted") + &block("Started") + &rule;
    let store = run_files(&[("main.jape", &grammar)], words("a")).unwrap();
    assert_eq!(store.printed(), "Started rule Finished ");
}

#[test]
fn copies_all_features_at_their_place_in_the_list() {
    let rules = "Rule: R ({Token}):a ({Token})?:b --> :a.X = {string = old, :a k = 1}, :a.Y = {:b.Token, string = new}";
    assert_eq!(
        made("appelt", rules, "p"),
        ["X(p){string:p,k:1}", "Y(p){string:new}"]
    );
}

#[test]
fn fires_once_for_each_way_but_not_for_each_nesting() {
    assert_eq!(
        made("brill", "Rule: R ({Token} | \"a\"):m --> :m.X = {}", "a b"),
        ["X(a)", "X(a)", "X(b)"]
    );
    assert_eq!(
        made("brill", "Rule: R ((({Token})+)*):m --> :m.X = {}", "a b"),
        ["X(a)", "X(a b)"]
    );
}

#[test]
fn a_tie_within_a_rule_goes_to_what_is_written_first() {
    let rules = "Rule: R ({Token}):a | ({Token}):b --> :a.A = {}, :b.B = {}";
    assert_eq!(made("appelt", rules, "x"), ["A(x)"]);
    assert_eq!(made("first", rules, "x"), ["A(x)"]);
}

#[test]
fn context_sees_what_the_phase_has_made() {
    let rules = "Rule: A (\"a\" {Token}):m --> :m.Pair = {}\nRule: B ({Token within Pair}):m --> :m.In = {}\n\
        Rule: C {Token} {Token within Pair} \"never\" --> {}";
    assert_eq!(made("all", rules, "a b c"), ["Pair(a b)", "In(b)"]);
}

#[test]
fn an_edit_revives_a_dead_end() {
    let rules = "Rule: Long (({Token})+ {Token.string =~ \"new\"}):m --> :m.X = {}\n\
        Rule: Edit \"a\" --> { for (Annotation each : inputAS.get(\"Token\", 6L, 7L)) each.getFeatures().put(\"string\", \"new\"); }";
    assert_eq!(made("appelt", rules, "a b c d"), ["X(b c d)"]);
}
