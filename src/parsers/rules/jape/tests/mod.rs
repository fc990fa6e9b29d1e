//! GATE's own results for small grammars, and what those cases leave out.

use serde_json::{Value as Json, json};

use super::Grammar;
use crate::cancel::Cancel;
use crate::parsers::rules::files::Files;
use crate::parsers::rules::store::Store;
use crate::region::{Offset, Region};

const CASES: &str = include_str!(concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/cases/jape.jsonl"
));

/// Loads main.jape.
fn load<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Grammar, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Grammar::load(&folder.path().join("main.jape"), &mut Files::default())
        .map_err(|error| error.to_string())
}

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

/// Runs one phase with a Token for each word.
fn run(control: &str, rules: &str, text: &str) -> Result<Store, String> {
    let grammar = format!("Phase: P\nInput: Token\nOptions: control = {control}\n{rules}");
    let (mut store, mut start) = (Store::new(text), 0);
    for word in text.split_whitespace() {
        let (end, features) = (start + word.len() as Offset, json!({ "string": word }));
        store.add_input(
            "Token",
            Region::new(start, end),
            features.as_object().unwrap().clone(),
        );
        start = end + 1;
    }
    let outcome = load([("main.jape", grammar.as_str())])?.run(&mut store, &Cancel::default());
    outcome.map(|()| store).map_err(|error| error.to_string())
}

/// What the rules made, in order.
fn made(control: &str, rules: &str, text: &str) -> Vec<String> {
    let store = run(control, rules, text).unwrap();
    let made = store.all().filter(|&id| store.get(id).rule.is_some());
    Vec::from_iter(made.map(|id| {
        let (each, features) = (store.get(id), Json::from(store.features_as_json(id)));
        let features = features.to_string().replace('"', "").replace("{}", "");
        format!(
            "{}({}){features}",
            store.type_name(each.kind),
            &text[each.region.range()]
        )
    }))
}

fn assert_fails(control: &str, rules: &str, text: &str, fragment: &str) {
    let error = run(control, rules, text).err().unwrap_or_default();
    assert!(error.contains(fragment), "{rules:.200}\ngave: {error}");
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
fn reads_loose_spellings() {
    let rules = "Macro: SEMI {Token.string == \";\"}\nMacro: NOTHING { /* none */ }\n\
        Rule: R \"a\" SEMI+ {Token@string == \"\\uD83D\\uDE00\"}:2-->:2.X={n=1e2 t=TRUE},NOTHING,";
    assert_eq!(
        made("appelt", rules, "a ; ; 😀 a ; b"),
        ["X(😀){n:100.0,t:true}"]
    );
}

#[test]
fn finds_the_end_of_java_past_braces_in_its_literals() {
    let rules = "Macro: M { String s = \"}\\\"\" + '}' + '\"'; // }\n /* } */ }\nRule: R ({Token}):m --> M, :m.X = {}";
    assert_eq!(made("appelt", rules, "a"), ["X(a)"]);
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

#[test]
fn ambiguity_that_fails_or_fires_once_takes_linear_work() {
    let text = "a ".repeat(20_000);
    for control in ["appelt", "first", "once", "brill", "all"] {
        assert!(
            made(
                control,
                "Rule: R (({Token} | \"a\")+ \"z\"):m --> :m.X = {}",
                &text
            )
            .is_empty()
        );
    }
    assert_eq!(
        made(
            "appelt",
            "Rule: R (({Token} | \"a\")+):m --> :m.X = {}",
            &text
        )
        .len(),
        1
    );
}

#[test]
fn a_runaway_names_its_rule() {
    let rules = "Rule: Calm {Token} --> {}\nRule: Wild ({Token} | \"a\")+ --> {}";
    assert_fails(
        "brill",
        rules,
        &"a ".repeat(60),
        "5:7: rule Wild of phase P matches in more than",
    );
    assert_fails(
        "all",
        "Rule: Long ({Token})+ --> {}",
        &"a ".repeat(2_000),
        "rule Long of phase P takes too many steps",
    );
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (rules, fragment) in [
        (
            "Rule: R ({Token}):word --> :wrd.X = {}",
            "4:29: the left side of rule R has no label `wrd`",
        ),
        (
            "Rule: R {A overlaps B} --> {}",
            "custom operator classes are not supported",
        ),
        (
            "Rule: R {A@size > 1} --> {}",
            "custom accessor classes are not supported",
        ),
        (
            "Rule: R {A.class == B, A.ontology == C} --> {}",
            "ontology matching is not supported",
        ),
        ("Rule: R {A.f = 1} --> {}", "expected an operator"),
        ("Rule: R {A.f == 'x'} --> {}", "double quotes"),
        (
            "Rule: R {A.f =~ \"\\d\"} --> {}",
            "4:18: JAPE has no such escape",
        ),
        ("Rule: R {A.f =~ \"(\"} --> {}", "4:17: "),
        ("Rule: R (NAME) --> {}", "no macro `NAME`"),
        (
            "Template: t = \"${a}\" Rule: R {A.f == [t b = 1]} --> {}",
            "no parameter `b`",
        ),
        ("Rule: R ({A})[3,2] --> {}", "allows no repetition"),
        (
            "Rule: R (({A})[9999])[9999] --> {}",
            "more than 1000000 parts",
        ),
        ("Rule: R ({A} --> {}", "expected `)`"),
        (
            "Rule: R {A} --> { if (true) {",
            "this brace is never closed",
        ),
        ("Rule: R {A} --> {} /* open", "this comment is never closed"),
        ("Rule: R {A} --> {} Rul: S", "did you mean `Rule:`"),
        ("Rule: R {A} -->", "the file ends"),
        ("Phases: main", "a file includes itself"),
        ("Phases: absent", "cannot read"),
    ] {
        assert_fails("appelt", rules, "", fragment);
    }
}

#[test]
fn nesting_is_limited() {
    let macros = "Macro: M {A}\n".to_owned() + &"Macro: M (M)+\n".repeat(200);
    let contexts = "Rule: R ".to_owned() + &"{A contains ".repeat(5_000);
    for rules in [format!("Rule: R {}", "(".repeat(5_000)), macros, contexts] {
        assert_fails("appelt", &rules, "", "nests more than");
    }
}

#[test]
fn no_cut_of_a_grammar_panics() {
    let grammar = "Template: t = \"é${a}\" Macro: M :m { /* é */ } Rule: R Priority: -1 \
        (({A.f ==~ [t a = 1.5], !B within {C@length > 2}})[1,2] | \"\\u00e9\"):m --> M, :m.X = {a = :m.A.f}";
    let loads = |cut: usize| run("all", &grammar[..cut], "a").is_ok();
    assert!(loads(grammar.len()));
    assert!(
        grammar
            .char_indices()
            .filter(|&(cut, _)| !loads(cut))
            .count()
            > 100
    );
}

#[test]
fn warns_of_what_gate_passes_over() {
    let store = run("apelt", "Rule: R {Token.string > 3} --> {}", "x y 4").unwrap();
    let warnings = Vec::from_iter(store.warnings().iter().map(|warning| warning.summary()));
    assert_eq!(
        warnings,
        [
            "there is no control style `apelt`, so it is ignored; did you mean `appelt`?",
            "this cannot compare the value \"x\", and counts as false",
        ]
    );
}

#[test]
fn lists_the_types_and_features_that_it_uses() {
    let text = "Phase: P Input: Token Split\nRule: R ({Token.category == NN, Token within Name}):m --> :m.Noun = {}";
    let grammar = load([("main.jape", text)]).unwrap();
    assert_eq!(grammar.tested_types(), ["Token", "Split", "Name"]);
    assert_eq!(grammar.made_types(), ["Noun"]);
    assert_eq!(
        grammar
            .tests_feature("Token", "category")
            .unwrap()
            .line_and_column(),
        (2, 11)
    );
    assert!(grammar.tests_feature("Token", "orth").is_none());
}
