//! Annotators and the facts that they assert.

use super::{annotator, described, facts, run};

#[test]
fn a_fact_covers_the_match_or_the_capture_that_is_its_value() {
    let rules = r#"
annotation
    pair=$$
    key=k
    intent="setting" [weight="0.1", X=v]
search text
    {k={word}}=(?P<v>\d+)"#;
    assert_eq!(
        facts(rules, "é ab=1"),
        [
            "pair[ab=1]",
            "key[ab]",
            "intent[ab=1] X=1 value=setting weight=0.1"
        ]
    );
}

#[test]
fn captures_of_called_patterns_are_visible() {
    let rules = "
pattern ITEM
    {item={word}}
annotation
    list=$$ [item=item, end=end]
search text
    {ITEM}(,{ITEM})*{end=!}?";
    assert_eq!(
        facts(rules, "a,b c!"),
        [r#"list[a,b] item=["a","b"]"#, "list[c!] end=! item=c"]
    );
}

#[test]
fn actions_and_conditions_see_the_contexts() {
    let rules = r"
annotation
    n=$$ [before=$<, after=$>]
search text
    \d
if
    match $< .*b
    search $> \Ac";
    assert_eq!(facts(rules, "a1b2c3"), ["n[2] after=c3 before=a1b"]);
}

#[test]
fn testing_the_left_context_does_not_read_all_of_it() {
    let rules = r"
annotation
    n=$$
search text
    {number}
if
    not search $< (?i:page)\s+\Z
    not match $< .*\<line\s*
    not match $> %.*";
    let text = "See page 1, line 2, 3% and 4. ".repeat(8_000);
    assert_eq!(facts(rules, &text), vec!["n[4]"; 8_000]);
}

#[test]
fn an_annotator_may_search_earlier_facts_but_never_its_own() {
    let rules = r"
annotation
    quote=inside
search text
    <{inside=[^>]*}>
annotation
    quote=$$
search quote
    \d";
    assert_eq!(facts(rules, "1 <a2>"), ["quote[a2]", "quote[2]"]);
}

#[test]
fn a_match_in_an_input_fact_covers_the_document() {
    let rules = "annotation\n scheme=$$\nsearch url\n \\A{word}";
    let store = run(&[("main.rl3", rules)], "page", &[("url", "ftp://x")]);
    assert_eq!(described(&store), ["scheme[page] value=ftp"]);
}

#[test]
fn a_fact_knows_its_rule() {
    let store = run(
        &[("main.rl3", "# note\nannotation\n a=$$\nsearch text\n a")],
        "a",
        &[],
    );
    let rule = store.get(0).rule.as_ref().unwrap();
    assert_eq!((&*rule.name, rule.span.start), ("annotation a", 7));
}

#[test]
fn a_value_that_nothing_supplies_is_a_warning() {
    let store = run(
        &[("main.rl3", "annotation\n a=greeting\nsearch text\n a")],
        "a",
        &[],
    );
    assert!(described(&store).is_empty());
    assert_eq!(
        store.warnings()[0].message,
        "no capture, variable or fact is called `greeting`"
    );
}

#[test]
fn an_if_block_may_be_indented_or_commented_out() {
    for (rules, expected) in [
        (annotator("a|b\nif\n  # not match $$ a"), "x[a] x[b]"),
        (annotator("a|b\n  if\n    not match $$ a"), "x[b]"),
        (
            annotator("{P}") + "pattern P\n a|b\n if\n  match $$ a",
            "x[a]",
        ),
        ("rule\n x=text\n if\n  false".to_owned(), ""),
        (annotator("b|\n  if\n    fy"), "x[b] x[iffy]"),
    ] {
        assert_eq!(facts(&rules, "a b iffy").join(" "), expected, "{rules}");
    }
}

#[test]
fn files_may_have_a_bom_and_crlf() {
    let rules = "\u{feff}pattern P\r\n\ta|\r\n\tb\r\n\r\nannotation\r\n\tx=$$\r\nsearch text\r\n\t{P}\r\nif\r\n\tnot match $$ a\r\n";
    assert_eq!(facts(rules, "ab"), ["x[b]"]);
}
