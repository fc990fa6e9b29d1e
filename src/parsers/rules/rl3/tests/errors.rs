//! Mistakes and runaway programs.

use std::path::Path;

use super::{annotator, error, facts};
use crate::cancel::Cancel;
use crate::document::files::Files;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::rl3::Program;
use crate::parsers::rules::store::Store;

fn check(rules: &str, text: &str, expected: &str) {
    let error = error(rules, text);
    assert!(
        error.contains(expected),
        "{error}\ndoes not have\n{expected}"
    );
}

#[test]
fn mistakes_in_declarations_have_a_place() {
    for (rules, expected) in [
        (
            "\npatern A\n a",
            ":2:1: no declaration starts with `patern`; did you mean",
        ),
        ("pattern A", ":1:9: this pattern has no body"),
        (
            "pattern A [fast]\n a",
            ":1:12: expected `icase`, `inline` or `]`",
        ),
        (
            "annotation\n a=$$",
            ":1:1: this annotator needs `search text`",
        ),
        (
            "annotation\n a=$$\nsearch text, title\n a",
            ":3:12: an annotator searches one label",
        ),
        (
            "rule\n a=1\nif\nmatch text a",
            ":4:1: no declaration starts with `match`",
        ),
        ("rule\nif\n true", ":1:1: this asserts nothing"),
        ("rule\n a=\"b", ":2:4: this string has no closing quote"),
        ("rule\n a=$$", ":2:4: only an annotator has a match"),
        (
            "rule\n a=1 [weight={sum text}]",
            ":2:15: expected `count`, `coverage` or `size`",
        ),
        (
            "rule\n a=1\nif\n serch text a",
            ":4:2: there is no predicate `serch`; did you mean",
        ),
        ("rule\n a=1\nif\n size text ~ 1", ":4:12: expected `<`"),
        (
            "rule\n a=1\nif\n any x in text",
            ":4:2: `any` needs conditions",
        ),
        (
            "predicate p(a)\n true\nrule\n a=1\nif\n p",
            ":6:2: `p` takes (a), but is given 0",
        ),
        ("transform text a b to c", ":1:18: expected `to`"),
        (
            r"transform text a to \g<n>",
            ":1:21: the pattern captures no `n`",
        ),
    ] {
        check(rules, "", &format!("main.rl3{expected}"));
    }
}

#[test]
fn mistakes_in_patterns_have_a_place() {
    for (pattern, expected) in [
        ("é\n  é[a", "5:4: this `[` is never closed"),
        ("a)", "4:4: this `)` closes nothing"),
        ("*a", "4:3: there is nothing before this to repeat"),
        ("a{3,2}", "4:4: the lower count comes first"),
        ("[z-a]", "4:4: this range runs backwards"),
        ("[[:alfa:]]", "4:4: there is no class `alfa`"),
        (r"(a)\2", "4:6: the pattern has no group 2"),
        ("(?$n", "4:7: expected `=` or `)`"),
        ("(?P<>a)", "4:7: expected a name"),
        ("(?$n)", "4:3: there is no rule `n`"),
        ("a{wrod}", "4:4: there is no pattern `wrod`"),
        ("{word a}", "4:3: `word` takes 0 arguments, not 1"),
        ("{dawg absent}", "4:3: cannot read absent.lst"),
        ("{select best a}", "4:11: expected `longest` or `shortest`"),
    ] {
        check(&annotator(pattern), "", &format!("main.rl3:{expected}"));
    }
}

#[test]
fn running_out_of_steps_names_the_pattern() {
    let rules = "pattern SLOW\n (a+)+b\n".to_owned() + &annotator("x?{SLOW}");
    check(
        &rules,
        &"a".repeat(60),
        "main.rl3:2:2: the pattern `SLOW`, called from `x?{SLOW}`, ran out of steps",
    );
}

#[test]
fn endless_recursion_is_an_error() {
    check(
        &("pattern P\n {P}a\n".to_owned() + &annotator("{P}")),
        "a",
        "the pattern `P`",
    );
    check(
        &("pattern P(a)\n {P {a}b}\n".to_owned() + &annotator("{P a}")),
        "",
        "more than 1000 deep",
    );
    check(
        &("pattern P\n a\nif\n match $$ {P}\n".to_owned() + &annotator("{P}")),
        "a",
        "more than 32 deep",
    );
    check(
        "predicate p\n p\nrule\n a=1\nif\n p",
        "",
        "more than 200 deep",
    );
    check("predicate p(a)\n p({a}b)", "", "more than 64 deep");
}

#[test]
fn deep_nesting_is_an_error() {
    for opener in ["(", "{a=", "{P ", "(?="] {
        check(&annotator(&opener.repeat(10_000)), "", "more than 64 deep");
    }
    let blocks = (1..200).map(|depth| format!("{}conjunction\n", " ".repeat(depth)));
    check(
        &format!("rule\n a=1\nif\n{}", String::from_iter(blocks)),
        "",
        "more than 64 deep",
    );
    check(
        &format!("rule\n a=1 {}", "(".repeat(10_000)),
        "",
        "more than 64 deep",
    );
}

#[test]
fn what_doubles_at_each_level_is_an_error() {
    let levels =
        (1..40).map(|n| format!("pattern P{n}(a)\n {{P{0} {{a}}x}}{{P{0} {{a}}y}}\n", n - 1));
    let rules = format!("pattern P0(a)\n {{a}}\n{}", String::from_iter(levels));
    check(
        &(rules + &annotator("{P39 a}")),
        "",
        "more than 500000 parts",
    );
    let sixteen_times = format!("transform text .+ to {}\n", "$&".repeat(16));
    check(
        &sixteen_times.repeat(9),
        "ab",
        "`transform` makes more than",
    );
}

#[test]
fn a_long_match_needs_no_stack() {
    let text = "ab".repeat(100_000);
    assert_eq!(facts(&annotator("(a|b)+"), &text), [format!("x[{text}]")]);
}

#[test]
fn a_run_can_be_cancelled() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/inbox.rl3");
    let program = Program::load(&path, &mut Files::default()).unwrap();
    let cancel = Cancel::default();
    cancel.cancel();
    let result = program.run(&mut Store::new("a"), &[], &cancel);
    assert!(matches!(result, Err(RunError::Cancelled)));
}

#[test]
fn a_damaged_program_never_panics() {
    let whole = Vec::from_iter(super::programs::ENTITIES.chars());
    let signs = Vec::from_iter("{}()[]\\\"#$=,|*?<> \n\té".chars());
    let mut rng = fastrand::Rng::with_seed(3);
    let refused = (0..300).filter(|_| {
        let mut damaged = whole.clone();
        damaged[rng.usize(..whole.len())] = signs[rng.usize(..signs.len())];
        damaged.truncate(rng.usize(whole.len() / 2..whole.len() * 2));
        let rules = String::from_iter(damaged);
        let folder = super::programs::with_lists(&rules);
        let result = super::run_on(&folder, &mut Store::new("Dr. Zoë Hart, 3 May 2021"), &[]);
        result.is_err_and(|error| error.starts_with("main.rl3:"))
    });
    assert!(refused.count() > 50);
}

#[test]
fn a_runaway_rule_is_an_error() {
    let rules = "annotation\n a=$$\nsearch text\n a\nif\n not search $> b";
    check(
        rules,
        &"a".repeat(40_000),
        "main.rl3:1:1: `annotation a` ran out of its",
    );
}
