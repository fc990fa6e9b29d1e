//! Patterns that invite a quadratic plan. On these texts such a plan would pass the rectangle limit.

use super::{open, run};

fn count(pattern: &str, text: &str) -> usize {
    let matches = run(pattern, &open("test.txt", text));
    matches
        .unwrap_or_else(|error| panic!("{error}"))
        .regions()
        .len()
}

#[test]
fn clause_order_never_builds_the_pairs() {
    let text = "public a (b) 12 c return\n".repeat(3000);
    for (pattern, expected) in [
        ("Word before Word", 17_999),
        ("starts with Word, ends with Word, Line", 3000),
        ("starts with Word, ends with Word, in Line", 3000),
        ("ends with Word, contains \"a\", contains \"b\"", 1),
        (
            "contains \"a\", contains \"(\", but not contains \"return\"",
            3000,
        ),
        ("Word in (after \"public\", before \"return\")", 17_998),
        ("in Line, but not contains \"(\"", 6000),
        ("2nd Word after Number", 3000),
        ("Line, (Word then (contains \"(\"))", 3000),
        ("Line, ((contains \"(\") then Word)", 3000),
        ("before delimiter Number", 3000),
    ] {
        assert_eq!(count(pattern, &text), expected, "{pattern}");
    }
}

#[test]
fn deep_nesting_and_long_chains_are_linear() {
    let nested = format!("{}{}", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(
        count(r#"P = "(" then ")" | "(" then P then ")""#, &nested),
        20_000
    );
    assert_eq!(
        count(r#"P = balanced from "(" to ")"; last P in P"#, &nested),
        19_999
    );
    assert_eq!(
        count(
            r#"X = "go" | Word just after X"#,
            &format!("go{}", " a".repeat(20_000))
        ),
        20_001
    );
    assert_eq!(
        count("Parentheses < -2", &nested.replacen("()", "(a é -2.5)", 1)),
        20_000
    );
    assert_eq!(count(r#"last " " in " ""#, &" ".repeat(20_000)), 20_000);
    let chain: String = (0..3000)
        .map(|index| format!("A{index} = A{};", index + 1))
        .collect();
    assert_eq!(count(&format!("{chain} A3000 = Word; A0"), "a b"), 2);
}

#[test]
fn a_set_that_needs_the_pairs_is_refused_with_a_hint() {
    let structure = open("test.txt", &"word ".repeat(20_000));
    let error = run("starts with Word, ends with Word", &structure)
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.contains("limit of 1200000 rectangles") && error.contains("`delimiter`"),
        "{error}"
    );
}
