//! What `lazuli find` prints, and how it ends.

use crate::support::{Folder, lazuli};

fn find(arguments: &[&str], text: &str) -> String {
    lazuli(["find"].iter().chain(arguments))
        .stdin(text)
        .output()
}

/// Coloured lines, with a match as `[…]`, its neighbour as `<…]` and underlining as `_`.
fn marked(pattern: &str, text: &str) -> String {
    find(&["--heading", "--color=always", pattern], text)
        .replace("\x1b[1m\x1b[31m", "[")
        .replace("\x1b[1m\x1b[4m\x1b[31m", "[_")
        .replace("\x1b[1m\x1b[34m", "<")
        .replace("\x1b[35m<stdin>\x1b[0m\n", "")
        .replace("\x1b[0m:", ":")
        .replace("\x1b[32m", "")
        .replace("\x1b[0m", "]")
}

#[test]
fn prints_one_line_for_each_match() {
    assert_eq!(
        find(&["Parentheses"], "é (a\r\nb\nc\rd) (e)"),
        "<stdin>:1:3:(a b c d)\n<stdin>:4:4:(e)\n"
    );
}

#[test]
fn json_counts_characters_after_the_mark() {
    assert_eq!(
        find(&["--json", r"/Ann\s+b/"], "\u{feff}🙂 Ann\r\nb"),
        concat!(
            r#"{"path":"<stdin>","start":2,"end":8,"line":1,"column":3,"#,
            r#""end_line":2,"end_column":2,"text":"Ann\r\nb"}"#,
            "\n"
        )
    );
}

#[test]
fn counts_and_lists_files() {
    let folder = Folder::with(&[("a", "1 2"), ("b", "none"), ("c", "3")]);
    let run = |arguments: &[&str]| lazuli(arguments).in_folder(&folder).run();
    assert_eq!(run(&["find", "-c", "Number", "a"]).stdout, "2\n");
    assert_eq!(run(&["find", "-c", "Number"]).stdout, "a:2\nc:1\n");
    assert_eq!(run(&["find", "-l", "Number"]).stdout, "a\nc\n");
    let none = run(&["find", "-c", "Number", "b"]);
    assert_eq!((none.status, none.stdout.as_str()), (1, "0\n"));
    let quiet = run(&["find", "-q", "Number"]);
    assert_eq!((quiet.status, quiet.stdout.as_str()), (0, ""));
}

#[test]
fn context_joins_where_it_meets() {
    let text = "a\nb\n1\nc\nd\n2\ne\nf\ng\n3";
    assert_eq!(
        find(&["-C1", "Number"], text).replace("<stdin>", ""),
        "-2-b\n:3:1\n-4-c\n-5-d\n:6:2\n-7-e\n--\n-9-g\n:10:3\n"
    );
    assert_eq!(
        find(&["--heading", "-B9", "'1'"], text),
        "<stdin>\n1-a\n2-b\n3:1\n"
    );
    assert_eq!(
        find(&["--heading", "-A9", "'g'"], text),
        "<stdin>\n 9:g\n10-3\n"
    );
}

#[test]
fn headings_stand_above_whole_lines() {
    let folder = Folder::with(&[("a", "x (1\r\n\r\n2) y\r\nz\r\n"), ("b", ""), ("c", "()")]);
    let find = lazuli(["find", "--heading", "Parentheses"]).in_folder(&folder);
    assert_eq!(find.output(), "a\n1:x (1\n2:\n3:2) y\n\nc\n1:()\n");
}

#[test]
fn colours_tell_matches_apart() {
    assert_eq!(marked("/./", "abc"), "1:[a]<b][c]\n");
    assert_eq!(marked("Parentheses", "x (a(b)) y"), "1:x [(a][_(b)][)] y\n");
    assert_eq!(marked("end of Document", "a\n"), "2:[▏]\n");
    assert_eq!(marked("end of Document", "a"), "1:a[▏]\n");
}

#[test]
fn headings_shorten_a_long_line_around_its_matches() {
    let filler = "é".repeat(5000);
    let shown = find(&["--heading", "'x'"], &format!("{filler}x{filler}"));
    let shortened = format!("{0} … {0}", "é".repeat(160));
    assert_eq!(shown, format!("<stdin>\n1:{shortened}x{shortened}\n"));
}

#[test]
fn control_characters_are_shown_and_never_obeyed() {
    let text = "a\x1b[2J\u{9b}\tb";
    assert_eq!(marked("Line", text), "1:[a␛[2J\u{fffd}\tb]\n");
    assert!(find(&["--json", "Line"], text).contains(r#""a\u001b[2J\u009b\tb""#));
    assert_eq!(find(&["Line"], text), format!("<stdin>:1:1:{text}\n"));
}

#[test]
fn options_go_before_or_after_the_command() {
    for arguments in [["-i", "find", "'A'"], ["find", "'A'", "-i"]] {
        assert_eq!(lazuli(arguments).stdin("a").output(), "<stdin>:1:1:a\n");
    }
}

#[test]
fn a_bad_pattern_is_refused_once_at_its_place() {
    let message = lazuli(["find", "Line contains Methd", "samples"]).error();
    assert_eq!(message.matches("lazuli: ").count(), 1, "{message}");
    assert!(
        message.contains("column 15") && message.contains("`Method`"),
        "{message}"
    );
    assert!(
        lazuli(["find", "Line contains"])
            .error()
            .contains("expected")
    );
}

#[test]
fn a_bad_definitions_file_is_named() {
    let folder = Folder::with(&[("bad.tc", "A = Line;\nB = );")]);
    let error = |file| lazuli(["find", "-f", file, "A"]).in_folder(&folder).error();
    assert!(error("bad.tc").contains("bad.tc:2:5"));
    assert!(error("absent.tc").starts_with("lazuli: absent.tc: "));
}

#[test]
fn an_unknown_format_offers_the_choices() {
    assert!(
        lazuli(["find", "--as", "jav", "Line"])
            .error()
            .contains("java")
    );
}

#[test]
fn warnings_and_notes_leave_the_status_alone() {
    let misread = lazuli(["find", "Line contains 'a' | 'b'"]).stdin("a").run();
    assert_eq!(misread.status, 0);
    assert!(
        misread.stderr.starts_with("lazuli: warning: "),
        "{misread:?}"
    );

    let broken = lazuli(["find", "-c", "--as", "java", "Method"])
        .stdin("class A { void f() {} int = ; }")
        .run();
    assert_eq!((broken.status, broken.stdout.as_str()), (0, "1\n"));
    assert!(broken.stderr.contains("<stdin>: note: "), "{broken:?}");
    assert!(broken.stderr.contains("syntax error"), "{broken:?}");
}

#[test]
fn a_slip_in_a_field_is_told_once() {
    let class = "class A { void f() {} }";
    let folder = Folder::with(&[("A.java", class), ("B.java", class)]);
    let outcome = lazuli(["find", "Method.nmae"]).in_folder(&folder).run();
    assert_eq!(outcome.status, 1);
    assert_eq!(
        outcome.stderr.matches("warning: ").count(),
        1,
        "{outcome:?}"
    );
}

#[test]
fn json_has_a_score_for_qualified_patterns() {
    let find = lazuli(["find", "--json", "Line, usually contains Number"]);
    let objects = find.stdin("a 1\nb").objects();
    assert_eq!([&objects[0]["score"], &objects[1]["score"]], [1.0, 0.0]);
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_headings_and_colours_unasked() {
    use crate::support::terminal::Terminal;

    Terminal::script(r#"printf 'a\033[2J 42\n' | "$LAZULI" find '"42"'; read -r _"#)
        .sees_in_order(&["<stdin>", "1:a␛[2J 42"])
        .sees_cell("42", |cell| cell.fgcolor() == vt100::Color::Idx(1));
}
