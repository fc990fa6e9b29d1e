//! `lazuli extract` on tables, with no fields given.

use crate::support::terminal::Terminal;
use crate::support::{Folder, lazuli};

fn csv(pattern: &str, page: &str) -> String {
    lazuli(["extract", pattern, "--csv", "--as=html"])
        .stdin(page)
        .output()
}

#[test]
fn cells_keep_their_columns_across_spans_and_gaps() {
    let page = "<table><tr><th>a<th colspan=2>b<th>c\
                <tr><td rowspan=2>1<td>2, 3<td rowspan=0>4<td>5<tr><td><td>6<tr><td>7</table>";
    assert_eq!(
        csv("Table", page),
        "a,b,,c\n1,\"2, 3\",4,5\n1,,4,6\n7,,4,\n"
    );
    assert_eq!(csv("Row", page), csv("Table", page));
    assert_eq!(csv("Row contains '6'", page), "a,b,,c\n1,,4,6\n");
    let objects = lazuli(["extract", "last Row", "--json", "--as=html"]).stdin(page);
    assert_eq!(
        objects.output(),
        "{\"a\":\"7\",\"b\":null,\"3\":\"4\",\"c\":null}\n"
    );
}

#[test]
fn an_inner_table_stays_in_its_cell_and_a_missing_header_is_numbered() {
    let page = "<table><tr><td>a<td>b<tr><td><table><tr><td>c</table><td>d</table>";
    assert_eq!(csv("outermost Table", page), "a,b\nc,d\n");
    assert_eq!(csv("Row contains 'd'", page), "1,2\nc,d\n");
    assert_eq!(csv("Cell contains 'd'", page), "text\nd\n");
}

#[test]
fn a_span_cannot_make_a_table_huge() {
    let page = "<table><tr><td colspan=99999999999 rowspan=99999999999>a<td>b</table>";
    assert_eq!(csv("Table", page), format!("a{}b\n", ",".repeat(256)));
}

#[test]
fn tables_of_several_files_share_a_header() {
    let table = |row| format!("| a | b |\n|---|---|\n| {row} |\n");
    let folder = Folder::with(&[
        ("0.md", "none"),
        ("1.md", &table("1 | 2")),
        ("2.md", &table("3 | 4")),
    ]);
    let output = lazuli(["extract", "Table", "--csv"])
        .in_folder(&folder)
        .output();
    assert_eq!(output, "path,a,b\n1.md,1,2\n2.md,3,4\n");
}

#[test]
fn the_browser_makes_the_same_table() {
    let mut terminal = Terminal::browse(&["samples/stock.html", "-e", "Table"]);
    terminal.sees("1 match").press("x\r").sees("3 rows");
    terminal.sees("A      Chalk, blue");
}

#[test]
fn rows_of_two_tables_get_a_note_and_amounts_get_no_guard() {
    let page =
        "<table><tr><td>a<td>b</table><table><tr><td>-<td>-$3.00<tr><td>-$3+A1<td>--</table>";
    let outcome = lazuli(["extract", "Row", "--csv", "--as=html"])
        .stdin(page)
        .run();
    assert_eq!(outcome.stdout, "a,b\n-,-$3.00\n'-$3+A1,'--\n");
    assert!(
        outcome.stderr.contains("from 2 tables"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn other_matches_get_one_column_and_their_file_is_not_parsed() {
    let extract = lazuli(["extract", "'b'", "--as=java"]).stdin("class { b");
    assert_eq!(extract.output(), "text\nb\n");
    let mut terminal = Terminal::browse(&["samples/fares.txt", "-e", "'ALBANY'"]);
    terminal.sees("1 match").press("x\r");
    terminal.sees_in_order(&["1 row", " text", "ALBANY"]);
}
