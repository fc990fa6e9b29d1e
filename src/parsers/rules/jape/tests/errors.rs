//! Faulty grammars, and those that would never end.

use super::{load, made, run};

fn assert_fails(control: &str, rules: &str, text: &str, fragment: &str) {
    let error = run(control, rules, text).err().unwrap_or_default();
    assert!(error.contains(fragment), "{rules:.200}\ngave: {error}");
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
fn nesting_is_limited() {
    let macros = "Macro: M {A}\n".to_owned() + &"Macro: M (M)+\n".repeat(200);
    let contexts = "Rule: R ".to_owned() + &"{A contains ".repeat(5_000);
    for rules in [format!("Rule: R {}", "(".repeat(5_000)), macros, contexts] {
        assert_fails("appelt", &rules, "", "nests more than");
    }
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
fn a_huge_range_stops_early() {
    let text = "a ".repeat(30_000);
    for rules in [
        "Rule: R ({Token})[1,30000] \"z\" --> {}",
        "Rule: R (({Token})?)[30000] \"z\" --> {}",
    ] {
        assert_fails("appelt", rules, &text, "4:7: rule R of phase P");
    }
    assert_fails(
        "appelt",
        "Rule: R ({A})[1,9223372036854775807] --> {}",
        "",
        "parts",
    );
}

#[test]
fn what_doubles_with_each_definition_is_refused() {
    for (first, next, fragment) in [
        (
            "Macro: M {A}\n",
            "Macro: M (M M)\n",
            "more than 1000000 parts",
        ),
        (
            "Macro: M :m.X = {}\n",
            "Macro: M M, M\n",
            "more than 1000 actions",
        ),
        (
            "Template: t = \"${a}${a}\"\n",
            "Template: t = [t a = [t]]\n",
            "this template grows past",
        ),
    ] {
        assert_fails(
            "appelt",
            &format!("{first}{}Rule: R M --> {{}}", next.repeat(60)),
            "",
            fragment,
        );
    }
}

#[test]
fn an_error_names_the_file_that_it_is_in() {
    let files = |inner| {
        [
            ("main.jape", "Phases: a"),
            ("a.jape", "Phases:\n b"),
            ("b.jape", inner),
        ]
    };
    for (inner, fragment) in [
        (
            "Phases:\n\n  a",
            "b.jape:3:3: a file includes itself: a.jape → b.jape → a.jape",
        ),
        (
            "Rule: R {A} --> {}",
            "b.jape:1:1: `Rule:` stands outside a phase",
        ),
        (
            "Phase: P Macro: M {A.f =~ \"\\d(\"}",
            "b.jape:1:28: JAPE has no such escape",
        ),
        ("// nothing", "main.jape:1:1: this grammar has no phase"),
    ] {
        let error = load(files(inner)).err().unwrap();
        assert!(error.contains(fragment), "{error}");
    }
}
