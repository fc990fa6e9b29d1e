//! Built-in patterns and users' own.

use super::{annotator, check_matches, described, facts, found_with, run_on};
use crate::parsers::rules::store::Store;
use crate::region::Region;

#[test]
fn numbers_words_and_tokens_never_give_back() {
    check_matches(
        "",
        &[
            ("{number}", "a12 3", "12|3"),
            ("{word}", "né2 Жук", "né|Жук"),
            ("{token}", "né2-Жук", "né2|Жук"),
            ("{number}1|{word}a|{token}b", "11 aa bb", ""),
        ],
    );
}

#[test]
fn dictionaries_try_the_longest_entry_first() {
    check_matches(
        "",
        &[
            (
                "{dawg city}",
                "New York City, ZÜRICH, york",
                "New York City|ZÜRICH|york",
            ),
            (r"{dawg city}\sCity", "New York City", "New York City"),
            ("{dawg cs city}", "york York", "York"),
            ("{dawg firm}", "Acme, Inc and ABC", ""),
            (
                "{dawg nb firm}",
                "Acme, Inc and ABC or a-b c",
                "Acme, Inc|ABC|a-b c",
            ),
            (r"(?<={dawg city}\s){number}", "Zürich 80 Bern 30", "80"),
        ],
    );
}

#[test]
fn references_read_captures_or_else_facts() {
    check_matches(
        "",
        &[
            ("{a={word}},{a={word}}:{ref last a}", "x,y:x x,y:y", "x,y:y"),
            (
                "{a={word}},{a={word}}:{ref first a}",
                "x,y:x x,y:y",
                "x,y:x",
            ),
            (
                "{a={word}},{a={word}}:{ref any a}",
                "x,y:x x,y:y x,y:z",
                "x,y:x|x,y:y",
            ),
            ("{a={word}}={ref nb last a}", "ab=a.b", "ab=a.b"),
            ("{ref last name}", "Ann, Bo Li", "Bo Li"),
            ("{ref any name}", "Ann, Bo Li", "Ann|Bo Li"),
            ("{ref last absent}", "Ann", ""),
        ],
    );
}

#[test]
fn selections_take_the_longest_or_the_shortest() {
    check_matches(
        "",
        &[
            ("{select longest a|abc|ab}", "abc ab", "abc|ab"),
            ("{select shortest abc|a|ab}", "abc", "a"),
            (
                "{select longest\n    (a|\n    {select shortest ab+}c?)\n  }",
                "abc abb",
                "abc|ab",
            ),
        ],
    );
    let rules = "annotation\n x=$$ [s=s, l=l]\nsearch text\n {select longest {s=a}|{l=ab}}";
    assert_eq!(facts(rules, "ab"), ["x[ab] l=ab"]);
}

#[test]
fn the_domains_name_matches_in_part() {
    let text = "Harbor Books, harbor-books, Books, Harp or";
    check_matches(
        "",
        &[("{doc_bname_fuzzy}", text, "Harbor Books|harbor-books|Books")],
    );
}

#[test]
fn annotations_are_earlier_facts_or_come_from_outside() {
    let earlier = "annotation\n n=$$\nsearch text\n {number}";
    assert_eq!(
        found_with(earlier, "{annotation n} kg", "12 kg, x kg"),
        "12 kg"
    );
    let mut store = Store::new("a Tue b");
    store.add_input("Day", Region::new(2, 5), Default::default());
    let program = run_on(
        &[("main.rl3", &annotator("{annotation Day} b"))],
        &mut store,
        &[],
    )
    .unwrap();
    assert_eq!(described(&store), ["Day[Tue]", "x[Tue b]"]);
    assert_eq!(program.tested_types(), ["Day"]);
    assert_eq!(program.made_types(), ["x"]);
}

#[test]
fn options_stack_and_only_icase_changes_results() {
    let definitions = "
pattern PLAIN [inline]
    b
pattern LOOSE [icase] [inline]
    a{PLAIN}
pattern BARE icase
    c
pattern Loosely(p) [inline] [icase]
    {p}";
    check_matches(
        definitions,
        &[
            ("{PLAIN}", "bB", "b"),
            ("{LOOSE}", "Ab AB", "Ab"),
            ("{BARE}", "C", "C"),
            ("{Loosely d}", "D", "D"),
        ],
    );
}

#[test]
fn arguments_are_patterns_and_nest() {
    let definitions = r"
pattern Pair(a,b)
    {a}-{b}
pattern List (item, gap)
    {item}({gap}{item}){0,5}
pattern Twice(a)
    {Pair {a} {a}}
pattern Nested(a)
    \[({Nested {a}}|{a})\]";
    check_matches(
        definitions,
        &[
            (r"{Pair \d+ x|y}", "12-y 1-z", "12-y"),
            (r"{Pair (a b) [ c]}", "a b-c", "a b-c"),
            (
                r"{List {Pair {word} {number}} ,\s}",
                "a-1, b-2, c",
                "a-1, b-2",
            ),
            (r"{Twice {Twice \d{2}}}", "11-22-33-44", "11-22-33-44"),
            ("{Pair a .{0}}", "a-b", "a-"),
            ("{Pair\n    a\n    b\n  }", "a-b", "a-b"),
            ("{Nested {number}}", "[[[1]]", "[[1]]"),
        ],
    );
}

#[test]
fn a_pattern_may_be_defined_after_its_use_and_again() {
    let rules = annotator("{A}") + "pattern A\n a\npattern A\n b";
    assert_eq!(facts(&rules, "ab"), ["x[b]"]);
}

#[test]
fn conditions_see_the_match_its_contexts_and_its_captures() {
    let definitions = r"
pattern SHORT
    \w+
if
    size $$ <= 2
pattern PRICE
    {number}
if
    search $< \$\s*\Z
    not match $> k.*
pattern RANGE
    {low={number}}-{number}
if
    not match low 0
pattern Except(wanted, unwanted)
    {wanted}
if
    not match $$ {unwanted}
    search $$ [[:upper:]]";
    check_matches(
        definitions,
        &[
            (r"\<{SHORT}", "abcd e", "ab|e"),
            ("{PRICE}", "$ 1, 2, $3k, $4", "1|4"),
            ("{RANGE}", "0-1 2-3", "2-3"),
            (r"\<{Except {word} The|An}", "The Ant and An Owl", "Ant|Owl"),
        ],
    );
}

#[test]
fn a_reference_finds_any_of_many_earlier_facts() {
    let earlier = "annotation\n id=n\nsearch text\n id {n={number}}";
    let text = String::from_iter((100..200).map(|n| format!("id {n} "))) + "(99) (150) (1500)";
    assert_eq!(found_with(earlier, r"\({ref any id}\)", &text), "(150)");
}
