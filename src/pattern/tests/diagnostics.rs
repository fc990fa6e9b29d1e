//! Errors and warnings: what they say, and where they point.

use super::{open, run};
use crate::diagnostic::Diagnostic;
use crate::pattern::{Error, Options, Pattern};

fn error(pattern: &str) -> Diagnostic {
    match run(pattern, &open("test.txt", &"a".repeat(60))) {
        Err(Error::Invalid(diagnostic)) => diagnostic,
        _ => panic!("{pattern} was accepted"),
    }
}

fn warnings(pattern: &str) -> Vec<String> {
    let pattern = Pattern::compile(pattern, &Options::default()).unwrap();
    pattern
        .check(&open("test.txt", ""))
        .unwrap()
        .iter()
        .map(Diagnostic::summary)
        .collect()
}

#[test]
fn errors_point_at_their_place() {
    for (pattern, place, words) in [
        (
            "Line contains",
            "",
            "expected a name, a \"literal\" or a /regex/ after `contains`",
        ),
        (
            "Line contians \"a\"",
            "contians",
            "did you mean `contains`?",
        ),
        ("Line just \"a\"", "\"a\"", "expected `before` or `after`"),
        ("Line contains \"a", "\"a", "no closing \""),
        ("(Line | Word", "(", "expected a `)`"),
        ("Lien", "Lien", "did you mean `Line`?"),
        ("Text.Wrod", "Text.Wrod", "did you mean `Word`?"),
        ("Line contains /a(b/", "(", "unclosed group"),
        ("\"\"", "\"\"", "cannot be empty"),
        ("\"a\"z", "\"a\"z", "no flag `z`"),
        ("Number > 1,000", "000", "no commas"),
        ("0th Word", "0th", "counting starts"),
        ("A = Line B = Word", "B", "with `;`"),
        ("from \"a\" \"b\"", "\"b\"", "expected `to`"),
        ("usually Line", "usually Line", "nothing says what to match"),
        (r"/(a*)*\1b/", r"/(a*)*\1b/", "step limit"),
        (
            "A = Word but not B; B = A",
            "Word but not B",
            "A → B → A passes through the right side",
        ),
        ("A = just after A", "just after A", "A → A is open"),
        ("A = Word | first A", "first A", "takes a listing"),
        ("A = Word ignoring A", "Word ignoring A", "background"),
    ] {
        let error = error(pattern);
        assert_eq!(&pattern[error.span.clone()], place, "{error}");
        assert!(error.summary().contains(words), "{error}");
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}Word{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(super::found(&nested(200), "a"), ["a"]);
    assert_eq!(
        super::found(&format!("{}Word", "Word in ".repeat(200)), "a"),
        ["a"]
    );
    for pattern in [
        nested(201),
        "in ".repeat(100_000),
        format!("Word{}", ".a".repeat(300)),
    ] {
        assert!(error(&pattern).message.contains("more than 200 deep"));
    }
}

#[test]
fn likely_misreadings_get_a_fix() {
    for (pattern, fix) in [
        (
            r#"Line contains "a" contains "b""#,
            r#"`Line contains "a", contains "b"`"#,
        ),
        (
            r#"Line contains "a" not contains "b""#,
            r#"`Line contains "a", not contains "b"`"#,
        ),
        (
            r#"Line contains "a" | "b""#,
            r#"`Line contains ("a" | "b")`"#,
        ),
        (
            r#"Line contains "a" and "b""#,
            r#"`Line contains "a", contains "b"`"#,
        ),
        (
            r#"Line contains "a" but not "b""#,
            r#"`Line contains "a", not contains "b"`"#,
        ),
        (r#"first Word just after ":""#, r#"`first Word after ":"`"#),
        ("Inside = in Line; Word, Inside", "`Word in Inside`"),
    ] {
        let warnings = warnings(pattern);
        assert!(
            matches!(&warnings[..], [only] if only.ends_with(fix) && only.contains("read as")),
            "{warnings:?}"
        );
    }
}

#[test]
fn sound_patterns_get_no_warning() {
    for pattern in [
        r#"Line contains Word contains "b""#,
        r#"Line contains ("a" contains "b")"#,
        r#"(Line contains "a") | "b""#,
        r#"Word, "X" | "Y""#,
        r#"Number just after "$" in Line"#,
        r#"first (Word just after ":")"#,
        r#"Rest = just after ":", in Line; Rest, contains "a""#,
    ] {
        assert_eq!(warnings(pattern), [""; 0], "{pattern}");
    }
}

#[test]
fn a_field_that_nobody_has_is_pointed_out() {
    let matches = run("Method.nmae", &open("A.java", "class A { void f() {} }")).unwrap();
    assert_eq!(
        matches.warnings()[0].summary(),
        "`Method` has no field or feature `nmae`; did you mean `name`?"
    );
}
