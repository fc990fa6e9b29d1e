//! What the brute-force model leaves out: flags, line breaks, fields, qualifiers and keys.

use super::{found, found_in, open, run};
use crate::diagnostic::Source;
use crate::pattern::{Context, Definitions, Options, Pattern};

#[test]
fn every_line_break_counts_as_one() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("id end{end}{end}id b{end}");
        assert_eq!(found(r#""\n""#, &text), [end; 3]);
        assert_eq!(found(r#""\n\n""#, &text), [end.repeat(2)]);
        assert_eq!(found("/^id.*$/", &text), ["id end", "id b"]);
        assert_eq!(found(r"/(?<=\n)id [^\n]+/", &text), ["id b"]);
    }
    assert_eq!(found(r"/\r$?/", "a\r\nb").len(), 1);
}

#[test]
fn flags_combine() {
    assert_eq!(
        found(r#""école"i"#, "ÉCOLE e\u{301}cole ecole"),
        ["ÉCOLE", "e\u{301}cole"]
    );
    assert_eq!(found("\"e\u{301}\"", "é"), ["é"]);
    assert_eq!(found(r#""a b"bw"#, "a \n b ab a bc"), ["a \n b"]);
    assert_eq!(
        found(r#""a b"b ignoring "," | Spaces"#, "a, b a\nb"),
        ["a, b"]
    );
    assert_eq!(
        found(r#""run test"s"#, "running tests, Runs test, rerun test"),
        ["running tests"]
    );
    assert_eq!(
        found(r#""run test"sib"#, "Running\n tests"),
        ["Running\n tests"]
    );
    assert_eq!(found("“a” then ‘b’", "a b"), ["a b"]);
}

#[test]
fn backtracking_does_not_mind_a_long_document() {
    let text = format!("{}the the", "a b ".repeat(20_000));
    assert_eq!(found(r"/\b(\w+) \1\b/", &text), ["the the"]);
}

#[test]
fn comparisons_read_the_first_number_or_date() {
    assert_eq!(
        found("Line >= 1049", "$1,049 or 2\n7 or 2000\nnone"),
        ["$1,049 or 2"]
    );
    assert_eq!(
        found("Line <= 2024-03-01", "2024-03-01 10:00 a\n2024-03-02 b"),
        ["2024-03-01 10:00 a"]
    );
}

#[test]
fn fields_and_tests_follow_members_through_definitions() {
    let code = "class A { public void run() { exit(1); } int size() { return 1; } }";
    let java = |pattern| found_in("A.java", pattern, code);
    assert_eq!(java("Method.name"), ["run", "size"]);
    assert_eq!(
        java(r#"P = Java.Method starts with "public"; P.name"#),
        ["run"]
    );
    assert_eq!(
        java(r#"(Method contains Call[name == "exit"]).name"#),
        ["run"]
    );
    assert_eq!(
        java(r#"method[name ~ /^s/, body, name != "x"].name"#),
        ["size"]
    );
}

#[test]
fn qualifiers_score_and_remove_nothing() {
    let pattern = r#"Line, never contains "x", usually contains "a", rarely contains "b""#;
    let matches = run(pattern, &open("test.txt", "a\nab\nb\nx")).unwrap();
    let scores: Vec<_> = matches
        .regions()
        .iter()
        .map(|&each| matches.score(each))
        .collect();
    assert_eq!(scores, [Some(1.0), Some(0.5), Some(0.0)]);
    assert_eq!(
        Vec::from_iter(matches.doubts(matches.regions()[1])),
        [r#"rarely contains "b""#]
    );
}

#[test]
fn keys_are_read_inside_each_match() {
    let text = "(a: b (c: d) e) (f)";
    let structure = open("test.txt", text);
    let scopes = run("Parentheses", &structure).unwrap();
    let keys = |key: &str| {
        let key = Pattern::compile(key, &Options::default()).unwrap();
        let (firsts, _) = key
            .first_in_each(&Context::new(&structure), scopes.regions())
            .unwrap();
        Vec::from_iter(
            firsts
                .iter()
                .map(|first| first.map(|region| &text[region.range()])),
        )
    };
    assert_eq!(
        keys(r#"(before ":") trim "(""#),
        [Some("a: b (c"), Some("c"), None]
    );
    assert_eq!(keys("last Word"), [Some("e"), Some("d"), Some("f")]);
    assert_eq!(
        keys(r#"just after ":""#),
        [Some("b (c: d) e)"), Some("d)"), None]
    );
}

#[test]
fn definitions_survive_saving() {
    let mut definitions = Definitions::default();
    definitions
        .load(Source::file(
            "a.tc",
            "# note\r\n`my name` = Later; Later = \"a\"",
        ))
        .unwrap();
    definitions.adopt(&Pattern::compile("Later = \"b\" # why", &Options::default()).unwrap());
    assert_eq!(
        definitions.to_source(),
        "`my name` = Later;\nLater = \"b\";\n"
    );
    let pattern = Pattern::compile(
        "`my name`",
        &Options {
            definitions,
            ignore_case: true,
        },
    )
    .unwrap();
    assert_eq!(
        pattern
            .find(&Context::new(&open("test.txt", "a B")))
            .unwrap()
            .regions()[0]
            .start,
        2
    );
}

#[test]
fn an_explanation_shows_where_the_matches_ran_out() {
    let pattern = r#"Price = Number just after "$"; contains Price, Line, not contains "a""#;
    let pattern = Pattern::compile(pattern, &Options::default()).unwrap();
    let steps = pattern
        .explain(&Context::new(&open("test.txt", "a $1\nb 2\n")))
        .unwrap();
    let lines = steps.iter().map(|step| {
        format!(
            "{}{} {}",
            ".".repeat(step.depth),
            step.label,
            step.count.unwrap()
        )
    });
    assert_eq!(
        Vec::from_iter(lines).join("|"),
        r#"all of 0|.Line 2|.contains 1|..Price 1|...all of 1|....Number 2|....just after 1|....."$" 1|.not contains 0|.."a" 1"#
    );
}
