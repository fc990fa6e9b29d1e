//! The tools in the browser: their pane, previews, undo and saving.

use std::fs;
use std::path::PathBuf;

use vt100::{Cell, Color};

use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

const OLD: Color = Color::Rgb(0x6e, 0x26, 0x30);
const NEW: Color = Color::Rgb(0x1f, 0x5a, 0x2c);
const REDO: &str = "\x12";
const SAVE: &str = "\x13";

fn fares(pattern: &str) -> Terminal {
    Terminal::browse(&["samples/fares.txt", "-f", "samples/fares.tc", "-e", pattern])
}

/// The browser on a file of its own.
fn editing(bytes: impl AsRef<[u8]>, pattern: &str) -> (Terminal, PathBuf, Folder) {
    let folder = Folder::with(&[]);
    let path = folder.write("list.txt", bytes);
    let terminal = Terminal::browse(&[path.to_str().unwrap(), "-e", pattern]);
    (terminal, path, folder)
}

#[test]
fn a_table_follows_the_pattern_and_leads_to_its_matches() {
    let mut terminal = fares("Flight");
    terminal.press("xfare=Fare, to=Destination\r");
    terminal.sees("6 rows").sees("1,049  HONOLULU, HI");
    terminal.press("jjj\r").sees("4/6 matches");
    terminal.press("/ contains \"PITT\"\r").sees("2 rows");
    terminal.loses("1,049  HONOLULU").sees("84  PITTSBURGH");
    terminal
        .press("\t")
        .sees("o save")
        .press(ESC)
        .loses("2 rows");
}

#[test]
fn a_table_is_saved_in_the_format_of_its_extension() {
    let (mut terminal, path, _folder) = editing("=a 1\nb, 2\n", "Line");
    terminal.press("xfirst=/^\\S+/ n=Number\r").sees("b,     2");
    let mut saved = |extension| {
        let path = path.with_extension(extension);
        terminal.press(&format!("o\x15{}\r", path.display()));
        terminal
            .sees("saved 2 rows")
            .sees(&format!("list.{extension}"));
        fs::read_to_string(path).unwrap().replace('\r', "")
    };
    assert_eq!(saved("csv"), "first,n\n'=a,1\n\"b,\",2\n");
    assert_eq!(saved("tsv"), "first\tn\n'=a\t1\nb,\t2\n");
    assert!(saved("json").starts_with(r#"{"first":"=a","#));
    terminal
        .press("o\x15table.doc\r")
        .sees(".csv, .tsv or .json");
}

#[test]
fn a_narrow_table_scrolls_sideways() {
    let mut terminal = fares("Flight");
    terminal
        .resize(30, 14)
        .press("xone=Line two=Line three=Destination\r");
    terminal.sees("6 rows").sees("two").loses("three");
    terminal.press("ll").sees("three").sees("‹");
}

#[test]
fn stats_sum_the_numbers_and_draw_a_bar_for_each_group() {
    let mut terminal = fares("Fare");
    terminal.press("%\r").sees("median").sees("1499");
    terminal
        .press("cFlight\r%Destination\r")
        .sees("5 groups")
        .sees("█");
    terminal.press("g").sees("chosen row").sees("2 matches");
    terminal.press(ESC).sees("6 matches");
}

#[test]
fn explain_marks_where_the_matches_ran_out_and_shows_each_step() {
    let mut terminal = fares("Flight contains \"PARIS\"");
    terminal.sees("E explain").press("E").sees("ran out here");
    terminal
        .press("gj")
        .sees("6 matches")
        .press(ESC)
        .sees("0 matches");
    terminal
        .press("E/\x17\"DENVER\"\r")
        .sees("1 match ")
        .loses("ran out here");
}

#[test]
fn replace_previews_then_acts_and_can_be_undone_and_redone() {
    let (mut terminal, path, _folder) = editing("a 17\nb 28\n", "Number");
    terminal.press("R<{}>").sees("b <28>");
    terminal.sees_cell("<17>", |cell| cell.bgcolor() == NEW);
    terminal
        .press(ESC)
        .loses("<28>")
        .press("u")
        .sees("nothing to undo");
    terminal.press("R[{}]\r").sees("b [28]").press("\r");
    terminal
        .sees("2 b [28]")
        .sees("unsaved")
        .sees("replaced 2 matches");
    terminal
        .press("u")
        .sees("2 b 28")
        .loses("unsaved")
        .sees(" 2 matches ·");
    terminal.press(REDO).sees("2 b [28]").sees("unsaved");
    assert_eq!(fs::read(&path).unwrap(), b"a 17\nb 28\n");
    terminal.press(SAVE).loses("unsaved");
    assert_eq!(fs::read(&path).unwrap(), b"a [17]\nb [28]\n");
    terminal
        .press("u")
        .sees("unsaved")
        .press(":w\r")
        .loses("unsaved");
    assert_eq!(fs::read(&path).unwrap(), b"a 17\nb 28\n");
}

#[test]
fn successive_edits_keep_every_other_byte() {
    let before = b"\xef\xbb\xbfc\xff 30\r\nx\r\na\xfe 10\r\nb 20\r\n";
    let (mut terminal, path, _folder) = editing(before, "\"x\"");
    terminal
        .press("D")
        .sees("1 match to omit")
        .press("\r")
        .sees("omitted 1 match");
    terminal
        .press("cLine\rsNumber\rA")
        .sees("3 matches to rearrange")
        .press("\r");
    terminal
        .sees("rearranged 3")
        .press("cNumber\rR{}%\r")
        .sees("30%")
        .press("\r");
    terminal.sees("replaced 3").press(SAVE).loses("unsaved");
    assert_eq!(
        fs::read(path).unwrap(),
        b"\xef\xbb\xbfa\xfe 10%\r\nb 20%\r\nc\xff 30%\r\n"
    );
}

#[test]
fn an_edit_keeps_the_place() {
    let text: String = (1..=300).map(|line| format!("née {line}\n")).collect();
    let (mut terminal, _, _folder) = editing(text, "\"née\"");
    terminal
        .sees("300 matches")
        .press(":200\rRborn as\r")
        .sees("300 matches to replace")
        .sees("born as 1 ");
    terminal
        .press("\r")
        .sees("200 born as 200")
        .press("u")
        .sees("200 née 200");
}

#[test]
fn a_file_that_changed_meanwhile_is_left_alone() {
    let (mut terminal, path, _folder) = editing("a 1\n", "Number");
    terminal.press("D").sees("to omit");
    terminal.until("the old text", |screen| {
        let mut cells = (0..24).flat_map(|row| (0..80).filter_map(move |at| screen.cell(row, at)));
        cells.any(|cell| cell.bgcolor() == OLD && cell.contents() == "1")
    });
    terminal.press("\r").sees("unsaved");
    fs::write(&path, "someone else's\n").unwrap();
    terminal
        .press(SAVE)
        .sees("has changed since")
        .sees("unsaved");
    assert_eq!(fs::read(path).unwrap(), b"someone else's\n");
}

#[test]
fn quitting_asks_about_unsaved_changes_and_names() {
    let (mut terminal, path, _folder) = editing("a 1\n", "Mine = Number");
    terminal
        .sees("1 match")
        .press("q")
        .sees("Unsaved names")
        .press("n")
        .loses("Unsaved");
    terminal
        .press("D")
        .sees("to omit")
        .press("\r")
        .sees("unsaved");
    terminal
        .press("\x03")
        .sees("Unsaved changes and names")
        .press("s")
        .sees("save names to");
    let names = path.with_extension("tc");
    assert_eq!(
        terminal.press(&format!("\x15{}\r", names.display())).ends(),
        0
    );
    assert_eq!(fs::read(path).unwrap(), b"a \n");
    assert!(fs::read_to_string(names).unwrap().contains("Mine = Number"));
}

#[test]
fn quitting_anyway_leaves_the_file_as_it_was() {
    let (mut terminal, path, _folder) = editing("a 1\n", "Number");
    terminal
        .press("D")
        .sees("to omit")
        .press("\rq")
        .sees("Unsaved changes.");
    assert_eq!(terminal.press("y").ends(), 0);
    assert_eq!(fs::read(path).unwrap(), b"a 1\n");
}

#[cfg(unix)]
#[test]
fn piped_input_asks_where_to_save() {
    let folder = Folder::with(&[]);
    let path = folder.write("kept.txt", "earlier");
    let mut terminal = Terminal::script("echo a 1 b | \"$LAZULI\" -e Number");
    terminal
        .sees("1 match")
        .press("R2\r")
        .sees("a 2 b")
        .press("\r")
        .sees("unsaved");
    terminal
        .press(SAVE)
        .sees("save to")
        .press(&format!("{}\r", path.display()));
    terminal
        .sees("add !")
        .press("!\r")
        .loses("unsaved")
        .sees("kept.txt");
    assert_eq!(fs::read(&path).unwrap(), b"a 2 b\n");
    terminal
        .press("u")
        .sees("unsaved")
        .press(SAVE)
        .loses("unsaved");
    assert_eq!(fs::read(path).unwrap(), b"a 1 b\n");
}

#[test]
fn a_doubtful_match_looks_different_and_says_why() {
    let (mut terminal, _, _folder) = editing("pear 1\nplum\n", "Line, usually contains Number");
    terminal.sees("1 doubtful").sees_cell("plum", Cell::italic);
    terminal.sees_cell("pear", |cell| !cell.italic());
    terminal
        .press("nn")
        .sees("breaks `usually contains Number`");
}

#[test]
fn a_warning_can_be_read_whole_on_a_narrow_screen() {
    let mut terminal = fares("Line.colour");
    terminal
        .sees("warning (! to read)")
        .resize(36, 20)
        .press("!");
    terminal.sees("Warnings").sees("`colour`");
}

#[test]
fn a_unique_sort_shows_each_key_once() {
    let mut terminal = fares("Flight");
    terminal.press("sDestination\r").sees("sorted").sees("$84");
    terminal
        .press("~")
        .sees("unique")
        .sees("5 matches")
        .loses("$84")
        .sees("$94");
}

#[test]
fn keys_that_arrive_with_a_resize_are_not_held_up() {
    let mut terminal = fares("Fare");
    for round in 0..12 {
        let count = format!("{}/6 matches", round % 6 + 1);
        terminal.resize(81 + round, 24).press("n").sees(&count);
    }
}
