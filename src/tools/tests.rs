//! The tools on small texts.

use std::sync::Arc;

use super::change::Change;
use super::extract::{Delimited, Field};
use super::key::Key;
use super::sort::Order;
use super::stats::Stats;
use super::template::Template;
use super::*;
use crate::cancel::Cancel;
use crate::document::Document;
use crate::parsers::Catalogue;
use crate::pattern::{Context, Error, Matches, Pattern};

fn compile(text: &str) -> Pattern {
    Pattern::compile(text, &Default::default()).unwrap()
}

fn key(text: &str) -> Key {
    Key::parse(text, &Default::default()).unwrap()
}

fn with_matches<T>(
    text: &str,
    pattern: &str,
    tool: impl FnOnce(&Context, &Matches) -> Result<T, Error>,
) -> T {
    let document = Arc::new(Document::from_text("text", text));
    let structure = Catalogue::built_in().open(document, None);
    let context = Context::new(&structure);
    tool(&context, &compile(pattern).find(&context).unwrap()).unwrap()
}

fn edited(
    text: &str,
    pattern: &str,
    tool: impl FnOnce(&Context, &Matches) -> Result<Change, Error>,
) -> String {
    Document::from_text("text", text).edited_text(&with_matches(text, pattern, tool).edits)
}

fn replacing(template: &str) -> impl Fn(&Context, &Matches) -> Result<Change, Error> {
    let template = Template::parse(template, &Default::default()).unwrap();
    move |context, matches| replace::replace(context, matches, &template)
}

/// Keys, and the letters of the flags `-n`, `-r` and `-u`.
fn order(keys: &[&str], flags: &str) -> Order {
    Order {
        keys: keys.iter().copied().map(key).collect(),
        numeric: flags.contains('n'),
        reverse: flags.contains('r'),
        unique: flags.contains('u'),
        ..Order::default()
    }
}

/// Sorts the parts of `items`, which `|` separates.
fn sorted(items: &str, keys: &[&str], flags: &str) -> String {
    let order = order(keys, flags);
    let sorted = with_matches(items, "/[^|]+/", |c, m| sort::sorted(c, m, &order));
    Vec::from_iter(sorted.iter().map(|item| &items[item.range()])).join("|")
}

#[test]
fn words_go_as_in_a_dictionary() {
    assert_eq!(
        sorted("Zebra|  fig|éclair|Apple|eel|apple", &[], ""),
        "apple|Apple|éclair|eel|  fig|Zebra"
    );
}

#[test]
fn numbers_go_by_value() {
    assert_eq!(
        sorted("100%|free|$1,049|9%|-2.5|80%", &[], "n"),
        "-2.5|9%|80%|100%|$1,049|free"
    );
}

#[test]
fn reversing_keeps_ties_in_place_and_the_keyless_last() {
    assert_eq!(
        sorted("x|a 1|b 2|y|c 1", &["Number"], "nr"),
        "b 2|a 1|c 1|x|y"
    );
}

#[test]
fn later_keys_break_ties() {
    assert_eq!(
        sorted("b X|c A|a X", &["/[A-Z]/", "/[a-z]/"], ""),
        "c A|a X|b X"
    );
}

#[test]
fn unique_keeps_the_first_of_a_key_and_each_different_keyless_match() {
    assert_eq!(sorted("y|b 1.0|x|a 1|y|c 0", &[], "nu"), "c 0|b 1.0|y|x");
}

#[test]
fn a_long_sort_is_stable() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut items: Vec<String> = (0..33_000)
        .map(|place| format!("{} {place}", random.digit(10)))
        .collect();
    let sorted = sorted(&items.join("|"), &[], "n");
    items.sort_by_key(|item| item.as_bytes()[0]);
    assert!(sorted == items.join("|"));
}

#[test]
fn rearranging_stays_within_the_innermost_scope() {
    let order = Order {
        within: Some(compile(r#"balanced from "(" to ")""#)),
        ..order(&[], "")
    };
    let text = edited("z (d (y x) c) a", "Word", |c, m| {
        sort::rearrange(c, m, &order)
    });
    assert_eq!(text, "z (c (x y) d) a");
}

#[test]
fn rearranging_without_duplicates_drops_the_places_left_over() {
    let order = order(&[], "u");
    let text = edited("b\na\nb\n-\n", "Word", |c, m| sort::rearrange(c, m, &order));
    assert_eq!(text, "a\nb\n-\n");
}

#[test]
fn omit_takes_the_lines_that_it_empties_and_no_others() {
    for (text, pattern, left) in [
        ("a\n  x x \n\nb x\n", r#""x""#, "a\n\nb \n"),
        ("a\r\nx\r\nb\r\nx", r#""x""#, "a\r\nb\r\n"),
        ("a\rx\rb", r#""x""#, "a\rb"),
        ("x\n\nb\n", r#""x\n""#, "\nb\n"),
        ("a\n (\n) \nb", r#"from "(" to ")""#, "a\nb"),
        ("a\n\n \nb\n", "BlankLine", "a\nb\n"),
    ] {
        assert_eq!(edited(text, pattern, omit::omit), left, "{text:?}");
    }
}

#[test]
fn templates_fill_in_keys_and_braces() {
    for (template, text) in [
        ("{last Word}, {first Word}", "Lee, Ann\nRay, Bob"),
        ("{{{@index}}}{@tab}{@line}{@path}", "{1}\t1text\n{2}\t2text"),
        (r#"{/n{2}/ | "}"}<{}>"#, "nn<Ann Lee>\n<Bob Ray>"),
        (r"\n", "\\n\n\\n"),
    ] {
        assert_eq!(
            edited("Ann Lee\nBob Ray", "Line", replacing(template)),
            text
        );
    }
}

#[test]
fn a_faulty_template_is_pointed_at() {
    for (template, span) in [("ab {Word", 3..4), ("a}", 1..2), ("é {@pth}", 4..8)] {
        let error = Template::parse(template, &Default::default()).unwrap_err();
        assert_eq!((error.span, error.source.text.as_str()), (span, template));
    }
}

#[test]
fn overlapping_matches_give_way_to_the_earliest() {
    let change = with_matches("aaaaa", r#""aa""#, replacing("b"));
    assert_eq!((change.taken, change.passed_over), (2, 2));
    assert_eq!(edited("aaaaa", r#""aa""#, replacing("b")), "bba");
}

#[test]
fn cells_are_quoted_and_formulas_guarded() {
    let row = ["=1+1", " @x", "-5", "+1.5", "-1+2", "a,\"b\"", "\"=c\"\td"];
    let row = row.map(|cell| Some(cell.to_owned())).to_vec();
    let line = |tabs, raw| Delimited { tabs, raw }.row(&row);
    let quoted = "\"a,\"\"b\"\"\",\"\"\"=c\"\"\td\"\n";
    assert_eq!(
        line(false, false),
        format!("'=1+1,' @x,-5,+1.5,'-1+2,{quoted}")
    );
    assert_eq!(line(false, true), format!("=1+1, @x,-5,+1.5,-1+2,{quoted}"));
    assert!(line(true, false).ends_with("\t'-1+2\ta,\"b\"\t\"\"\"=c\"\" d\"\n"));
}

#[test]
fn a_field_without_a_name_is_named_for_its_key() {
    for (text, name) in [
        ("n=Number", "n"),
        (".name", "name"),
        ("Number >= 5", "Number >= 5"),
    ] {
        assert_eq!(Field::parse(text, &Default::default()).unwrap().name, name);
    }
}

#[test]
fn stats_group_and_sum_without_noise() {
    let by = key("/[ab]/");
    let text = "x\nb 7\na 0.1\na 0.2\na 0.2\na none";
    let groups = with_matches(text, "Line", |c, m| Stats::of(c, m, Some(&by))).summaries();
    let counts = groups
        .iter()
        .map(|g| (g.key.as_deref(), g.count, g.distinct));
    assert_eq!(
        Vec::from_iter(counts),
        [(Some("a"), 4, 3), (Some("b"), 1, 1), (None, 1, 1)]
    );
    assert_eq!(groups[0].figures[..3], [0.5, 0.1, 0.2].map(Some));
    assert_eq!(groups[1].figures[4..], [Some(7.0), None]);
}

#[test]
fn explain_blames_the_part_that_is_empty() {
    let pattern = compile(r#"Line, contains "a", contains "z""#);
    let steps = with_matches("a b", "Line", |context, _| pattern.explain(context));
    assert_eq!(steps[explain::ran_out(&steps).unwrap()].label, r#""z""#);
}

/// What `patch` would make of `old`.
fn patched(old: &str, lines: &[diff::Line]) -> String {
    let old = Vec::from_iter(old.split_inclusive('\n'));
    let (mut new, mut at) = (String::new(), 0);
    for (index, line) in lines.iter().enumerate() {
        let text = std::str::from_utf8(&line.bytes).unwrap();
        let is_last = lines
            .get(index + 1)
            .is_some_and(|next| next.bytes[0] == b'\\');
        let body = &text[1..text.len() - usize::from(is_last)];
        if let Some(spans) = text.strip_prefix("@@ -") {
            let start: usize = spans.split([',', ' ']).next().unwrap().parse().unwrap();
            new.extend(old[at..start.saturating_sub(1)].iter().copied());
            at = start.saturating_sub(1);
        }
        if text.starts_with([' ', '-']) {
            assert_eq!(old[at], body);
            at += 1;
        }
        if text.starts_with([' ', '+']) {
            new += body;
        }
    }
    new + &old[at..].concat()
}

#[test]
fn a_diff_turns_the_old_text_into_the_new() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let parts = ["a", "b\n", "c\n", "d\r\n", "\n", " ", "e\n"];
        let text: String = (0..random.usize(..40))
            .map(|_| parts[random.usize(..7)])
            .collect();
        let pattern = ["/a/", "/b\\n/", "/a[^d]*/", "end of Document"][random.usize(..4)];
        let change = match ["", "x", "{}\n{}", "\n", "omit"][random.usize(..5)] {
            "omit" => with_matches(&text, pattern, omit::omit),
            template => with_matches(&text, pattern, replacing(template)),
        };
        let document = Document::from_text("text", &text);
        let lines = diff::readable(&document, &change.edits, &Cancel::default()).unwrap();
        assert_eq!(patched(&text, &lines), document.edited_text(&change.edits));
    }
}
