//! The tools, through the real binary.

use std::fs;

use serde_json::json;

use crate::support::{Folder, lazuli};

fn piped(arguments: &[&str], input: &str) -> String {
    lazuli(arguments).stdin(input).output()
}

fn in_two_files(arguments: &[&str]) -> String {
    let folder = Folder::with(&[("a.txt", "pear 10\nfig 2\n"), ("b.txt", "Apple 9\nfig 3\n")]);
    lazuli(arguments).in_folder(&folder).output()
}

#[test]
fn filter_prints_overlapping_matches_once() {
    assert_eq!(piped(&["filter", r#""aa""#], "aaa b aa"), "aaa\naa\n");
    assert_eq!(
        piped(&["filter", "Word", "--separator", r"\0"], "a b"),
        "a\0b\0"
    );
}

#[test]
fn with_no_match_the_document_still_prints_and_the_status_is_1() {
    let outcome = lazuli(["omit", "Number"]).stdin("a\r\nb").run();
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, "a\r\nb"));
}

#[test]
fn replace_says_what_it_passed_over() {
    let outcome = lazuli(["replace", r#""aa""#, "- {}"]).stdin("aaa\n").run();
    assert_eq!((outcome.status, outcome.stdout.as_str()), (0, "- aaa\n"));
    assert!(
        outcome.stderr.contains("passed over 1 match"),
        "{outcome:?}"
    );
}

#[test]
fn an_unknown_name_in_a_template_is_pointed_at() {
    let message = lazuli(["replace", "Line", "ab {Wrod}", "missing.txt"]).error();
    assert!(
        message.contains("column 5") && message.contains("  ab {Wrod}\n"),
        "{message}"
    );
}

#[test]
fn format_reads_fields() {
    let pattern = r#"Method contains "exit""#;
    let find = lazuli([
        "find",
        pattern,
        "--format",
        "{@line} {.name}",
        "samples/Shelf.java",
    ]);
    assert_eq!(find.output(), "31 fail\n");
}

#[test]
fn sort_extract_and_stats_span_their_inputs() {
    assert_eq!(
        in_two_files(&["sort", "first Word in Line", "-u"]),
        "Apple\nfig\npear\n"
    );
    assert_eq!(
        in_two_files(&["sort", "Line", "-nr"]),
        "pear 10\nApple 9\nfig 3\nfig 2\n"
    );
    assert_eq!(
        in_two_files(&["extract", "Line", "--field", "n=Number", "--csv"]),
        "path,n\na.txt,10\na.txt,2\nb.txt,9\nb.txt,3\n"
    );
    assert!(in_two_files(&["stats", "Number"]).starts_with("count\t4\ndistinct\t4\nsum\t24\n"));
    assert!(
        in_two_files(&["explain", "Line contains Number > 5"])
            .trim_start()
            .starts_with("2  ")
    );
}

#[test]
fn stats_gives_one_flat_object_for_each_group() {
    let stats = lazuli(["stats", "Line", "--by", "first Word", "--json"]);
    assert_eq!(
        stats.stdin("b 5\na 1\na 2\na 3\n").objects()[0],
        json!({"key": "a", "count": 3, "distinct": 3, "sum": 6, "min": 1, "max": 3,
               "mean": 2, "median": 2, "stddev": 1})
    );
}

#[test]
fn formulas_are_guarded_in_cells_and_headings_unless_raw() {
    let extract = ["extract", "Line", "--field", "+x=@text", "--csv", "--raw"];
    assert_eq!(piped(&extract[..5], "=A1\n-5\n"), "'+x\n'=A1\n-5\n");
    assert_eq!(piped(&extract, "=A1\n-5\n"), "+x\n=A1\n-5\n");
}

#[test]
fn a_missing_cell_is_null() {
    let extract = lazuli(["extract", "Line", "--field", "n=Number", "--json"]);
    assert_eq!(
        extract.stdin("a\n7").objects(),
        [json!({"n": null}), json!({"n": "7"})]
    );
}

#[test]
fn write_keeps_every_other_byte_and_changes_a_file_named_twice_once() {
    let folder = Folder::with(&[]);
    let path = folder.write("a.txt", b"\xef\xbb\xbf\xc3\xa9\xff 1\r\nb\r\n");
    let replace = lazuli([
        "replace",
        "Number",
        "{}{@newline}2",
        "--write",
        "a.txt",
        "./a.txt",
    ]);
    assert_eq!(replace.in_folder(&folder).run().status, 0);
    assert_eq!(
        fs::read(path).unwrap(),
        b"\xef\xbb\xbf\xc3\xa9\xff 1\r\n2\r\nb\r\n"
    );
}

#[test]
fn a_pipe_gets_the_document_in_its_own_encoding() {
    let folder = Folder::with(&[]);
    let path = folder.write("a.txt", b"\xff\xfeb\0\n\0a\0");
    let mut sort = lazuli(["sort", "Line", "--rearrange", path.to_str().unwrap()]);
    assert_eq!(
        sort.spawn().wait_with_output().unwrap().stdout,
        b"\xff\xfea\0\n\0b\0"
    );
}

#[test]
fn write_is_refused_where_it_has_no_meaning() {
    let message = lazuli(["omit", "Word", "--write"]).stdin("a").error();
    assert!(message.contains("standard input"), "{message}");
    assert!(
        lazuli(["sort", "Word", "--write"])
            .error()
            .contains("--rearrange")
    );
}

#[test]
fn a_diff_keeps_line_ends_and_marks_a_missing_final_break() {
    let folder = Folder::with(&[("a b.txt", "a\r\n1")]);
    let replace = lazuli(["replace", "Number", "2", "--diff", "./a b.txt"]);
    let remark = "\n\\ No newline at end of file\n";
    assert_eq!(
        replace.in_folder(&folder).output(),
        format!("--- a/a b.txt\t\n+++ b/a b.txt\t\n@@ -1,2 +1,2 @@\n a\r\n-1{remark}+2{remark}")
    );
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_safe_text_tables_bars_and_doubts() {
    crate::support::terminal::Terminal::script(
        r#"printf 'a\033[2J 1\n' | "$LAZULI" replace '"a"' b
           printf 'pear 5\nfig 10\n' | "$LAZULI" extract Line --field 'w=first Word' --field n=Number
           printf 'a a b' | "$LAZULI" stats Word --by @text
           printf '7 900' | "$LAZULI" find 'Number, usually Number < 100'
           read -r line"#,
    )
    .sees_in_order(&[
        "b␛[2J 1",
        "pear   5",
        "fig   10",
        "2  ████████████████",
        "? “900” breaks `usually Number < 100`",
    ]);
}
