//! Rules, their conditions and their weights.

use super::{LISTS, described, facts, run};

const TEXT: &str = "New York has 12 parks and 345 cafés";

const PRELUDE: &str = r"
annotation
    amount=$$ [n=n, unit=unit]
search text
    {n={number}} {unit={word}}
predicate has_digits(fact)
    search fact \d
predicate mentions (fact, what)
    search fact \<{what}\>
predicate is_long
    size text > 30
";

/// Each row is the lines of an `if` block, and whether they hold.
fn check(rows: &[(&str, bool)]) {
    for (conditions, expected) in rows {
        let rules = format!(
            "{PRELUDE}rule\n ok=\"yes\"\nif\n {}",
            conditions.replace('\n', "\n ")
        );
        let given = [("first", "new"), ("second", "york"), ("brand", "A B C")];
        let store = run(&[("main.rl3", &rules), LISTS[0], LISTS[1]], TEXT, &given);
        assert_eq!(store.find_type("ok").is_some(), *expected, "{conditions}");
    }
}

#[test]
fn match_takes_all_of_a_fact_and_search_a_part() {
    check(&[
        ("match text New.*", true),
        ("match text New", false),
        ("match first n|new", true),
        ("search text has 12", true),
        ("search text has 13", false),
        ("search absent .*", false),
    ]);
}

#[test]
fn paths_lead_to_sub_facts() {
    check(&[
        ("match amount.n 345", true),
        ("match amount.n parks", false),
        ("match amount.* parks", true),
        ("match *.unit cafés", true),
        ("match * york", true),
    ]);
}

#[test]
fn dawg_joins_facts() {
    check(&[
        ("dawg (second) in city", true),
        ("dawg (second) in city [nc]", true),
        ("dawg (second) in city [cs]", false),
        ("dawg (first) in city", false),
        ("dawg (first, second) in city", true),
        ("dawg (brand) in firm", false),
        ("dawg (brand) in firm [nb, cs]", true),
        ("dawg (brand) in firm nb,cs", true),
    ]);
}

#[test]
fn counts_and_sizes_are_compared() {
    check(&[
        ("count {number} in text = 2", true),
        ("count {number} in text < 2", false),
        ("count {number} in text <= 2", true),
        ("count {number} in text > 2", false),
        (r"count \d in amount.n >= 5", true),
        ("count x in absent = 0", true),
        ("size text = 35", true),
        ("size first > 3", false),
    ]);
}

#[test]
fn any_and_each_go_through_occurrences_or_facts() {
    check(&[
        ("any n in text on {number}\n size n = 3", true),
        (
            "any n in text on {number}\n size n = 3\n match n 1.*",
            false,
        ),
        ("each n in text on {number}\n size n = 3", false),
        ("each n in text on {number}\n size n >= 2", true),
        ("any a in amount\n match a.n 12\n match a.unit parks", true),
        ("any a in amount\n match a.n 12\n match a.unit cafés", false),
        ("each a in absent\n false", true),
        ("any a in absent\n true", false),
    ]);
}

#[test]
fn conditions_combine() {
    check(&[
        ("true\nfalse", false),
        ("not false", true),
        ("not search text York", false),
        ("disjunction\n false\n conjunction\n  true\n  true", true),
        ("disjunction\n false\n conjunction\n  true\n  false", false),
        ("not disjunction\n false\n false\ntrue", true),
    ]);
}

#[test]
fn users_predicates_take_facts_and_patterns() {
    check(&[
        ("is_long", true),
        ("has_digits(text)", true),
        ("has_digits first", false),
        ("not has_digits (first)", true),
        ("mentions(text, parks|zoos)", true),
        ("mentions text park", false),
        ("any w in text on {word}\n has_digits(w)", false),
    ]);
}

#[test]
fn print_holds_and_is_kept_for_standard_error() {
    let rules = "annotation\n n=$$\nsearch text\n {number}\nif\n print $$";
    let store = run(&[("main.rl3", rules)], "1 22", &[]);
    assert_eq!(store.printed(), "1\n22\n");
    assert_eq!(described(&store), ["n[1]", "n[22]"]);
}

#[test]
fn a_rules_fact_covers_the_document() {
    let rules = "rule\n\tassert kind \"A\" 0.5\n\tkind = \"B\" [weight=2, why=\"so\"]\nif\n\ttrue";
    assert_eq!(
        facts(rules, "ab"),
        [
            "kind[ab] value=A weight=0.5",
            "kind[ab] value=B weight=2.0 why=so"
        ]
    );
}

#[test]
fn a_value_may_be_a_variable_or_an_earlier_fact() {
    let rules = "
rule
    assert long w 1.0
if
    any w in text on {word}
        size w > 2
rule
    copy=long";
    assert_eq!(
        facts(rules, "a bcd"),
        ["long[a bcd] value=bcd", "copy[a bcd] value=bcd"]
    );
}

#[test]
fn weights_are_worked_out() {
    for (expression, expected) in [
        ("1.5", 1.5),
        ("{count text {number}}", 2.0),
        (r"{count text \d{2}}", 2.0),
        ("{coverage text {number}}", 5.0),
        ("{size text}", 10.0),
        ("{size text {number}}", 3.0),
        ("{coverage text {number}} / {size text}", 0.5),
        ("{count text {number}}%8", 0.25),
        ("{size text} % 4", 1.0),
        ("{size text} / 4 / 5", 0.5),
        ("1 / {size absent}", 0.0),
    ] {
        for action in [
            "assert a \"b\" W",
            "a=\"b\" [weight=W]",
            "a=\"b\" [weight=\"W\"]",
        ] {
            let rules = format!("rule\n {}\nif\n true", action.replace('W', expression));
            let store = run(&[("main.rl3", &rules)], "é 12 345 x", &[]);
            assert_eq!(store.features_as_json(0)["weight"], expected, "{rules}");
        }
    }
}
