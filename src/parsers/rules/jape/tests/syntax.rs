//! The ways to write a grammar, and to spread it over files.

use super::{described, load, made, run, run_files, words};

#[test]
fn reads_a_file_as_people_lay_it_out() {
    let grammar = "\u{feff}/*\n * £ prices, don't \"edit\"\n * $Id: x.jape 12 $\n */\n\nPhase:\tPrice_2\n\
        Input:  Token\tSpaceToken //Lookup\nOptions: control=appelt debug = false\n\n//////////\n\
        Macro: SPACE\n// a comment\n{SpaceToken}\n\x0c\n\
        Rule:\tPound\nPriority:-5\n// it's (unbalanced {\n(\n {Token.string==\"£\"}(SPACE)?\n\
        ( { Token . string  ==~\"\\\\d+\" } )\n + : digits\n)\n:all-->\n\
        :all.Money={kind=\"price\"rule=Pound,},\n :digits . Number = { }\n\
        Rule: Skip ({Token.string == a}):x\n-->\n{}\n// no line end";
    for line_end in ["\n", "\r\n", "\r"] {
        let text = grammar.replace('\n', line_end);
        let store = run_files(&[("main.jape", &text)], words("a £ 12")).unwrap();
        assert_eq!(
            described(&store),
            ["Money(£ 12){kind:price,rule:Pound}", "Number(12)"]
        );
    }
}

#[test]
fn every_comment_style_can_stand_between_any_two_words() {
    let parts = "Rule: R Priority: 1 ( { Token . string == a } ) + : m --> : m . X = { k = 1 }";
    for comment in [
        " // } \" \n",
        " ;; } \" \n",
        " /* } \" // */ ",
        " #| } \" */ |# ",
    ] {
        assert_eq!(
            made("appelt", &parts.replace(' ', comment), "a a"),
            ["X(a a){k:1}"]
        );
    }
}

#[test]
fn the_colon_is_part_of_a_keyword() {
    assert_eq!(
        made(
            "appelt",
            "rULE: rule ({Token}):input --> :input.Phase = {rule = macro}",
            "a"
        ),
        ["Phase(a){rule:macro}"]
    );
    assert!(run("appelt", "Rule : R {Token} --> {}", "a").is_err());
}

#[test]
fn a_literal_has_the_type_of_its_spelling() {
    let rules = r#"Rule: R ({Token}):m --> :m.X = {a = "1" b = 1 c = -1.0 d = true e = "true" f = _g-2 "h i" = "\n\r\t\b\f\"\'\\\u00e9"}"#;
    let store = run("appelt", rules, "x").unwrap();
    let expected = serde_json::json!({
        "a": "1", "b": 1, "c": -1.0, "d": true, "e": "true", "f": "_g-2", "h i": "\n\r\t\u{8}\u{c}\"'\\é"
    });
    assert_eq!(Some(&store.features_as_json(1)), expected.as_object());
}

#[test]
fn commas_between_constraints_are_optional() {
    let rules =
        "Rule: R ({Token.string != a Token.string != \"b\" !Token.string == c,}):m --> :m.X = {}";
    assert_eq!(made("appelt", rules, "a b c d"), ["X(d)"]);
}

#[test]
fn a_macro_means_what_it_did_where_it_is_used() {
    let rules = "Macro: M \"a\"\nMacro: OLD (M)\nRule: R (M):m --> :m.First = {}\n\
        Macro: M (M \"b\")\nRule: R (M):m --> :m.Second = {}\nRule: R (\"c\" OLD):m --> :m.Third = {}";
    assert_eq!(
        made("appelt", rules, "a a b c a b"),
        ["First(a)", "Second(a b)", "Third(c a)"]
    );
}

#[test]
fn a_macro_may_copy_from_a_label_that_a_rule_lacks() {
    let rules = "Macro: TAG :m.X = {n = :n@string}\nRule: A (\"a\" ({Token}):n):m --> TAG\nRule: B (\"b\"):m --> TAG";
    assert_eq!(made("appelt", rules, "a 1 b"), ["X(a 1){n:1}", "X(b)"]);
}

#[test]
fn a_label_gathers_its_parts_in_whichever_alternative_matched() {
    let rules = "Rule: R ((\"a\"):x \"-\" (\"b\"):x | \"c\" ((\"d\"):x)+) --> :x.X = {}";
    assert_eq!(made("appelt", rules, "a - b c d d"), ["X(a - b)", "X(d d)"]);
}

#[test]
fn a_list_of_phases_can_name_another_list() {
    let phase = |from: &str, to: &str| {
        format!("Phase: {to} Input: {from} Rule: R ({{{from}}}):m --> :m.{to} = {{}}")
    };
    let files = [
        (
            "main.jape",
            "Phases:\n  sub/list ;; the first two\n  #| none |# last-one\n",
        ),
        ("sub/list.jape", "MultiPhase: Inner Phases: one ..\\two"),
        ("sub/one.jape", &phase("Token", "A")),
        ("two.jape", &phase("A", "B")),
        ("last-one.jape", &phase("B", "C")),
    ];
    assert_eq!(
        described(&run_files(&files, words("x")).unwrap()),
        ["A(x)", "B(x)", "C(x)"]
    );
}

#[test]
fn imports_belong_to_one_file() {
    let phase = "Phase: P Input: Token Rule: R ({Token}):m --> :m { addAnn(outputAS, mAnnots, \"X\", featureMap()); }";
    let importing = format!("Imports: {{ import static gate.Utils.*; }}\n{phase}");
    let files = |list| {
        [
            ("main.jape", list),
            ("with.jape", importing.as_str()),
            ("without.jape", phase),
        ]
    };
    assert_eq!(
        described(&run_files(&files("Phases: with"), words("x")).unwrap()),
        ["X(x)"]
    );
    let error = load(files("Phases: with without")).err().unwrap();
    assert!(error.contains("without.jape:1:"), "{error}");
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
