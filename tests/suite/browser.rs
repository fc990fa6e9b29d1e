//! Patterns in the browser: typing, stepping, naming, selecting, filtering and sorting.

use vt100::{Cell, Color};

use crate::support::Folder;
use crate::support::terminal::{ESC, LEFT, Terminal, UP};

const MATCH: Color = Color::Rgb(0x1c, 0x3d, 0x6e);
const NEXT_MATCH: Color = Color::Rgb(0x12, 0x50, 0x4d);
const NESTED: Color = Color::Rgb(0x4b, 0x33, 0x87);
const CURRENT: Color = Color::Rgb(0xff, 0xc9, 0x4d);
const SELECTED: Color = Color::Rgb(0xb4, 0xcd, 0xf5);

fn on(colour: Color) -> impl Fn(&Cell) -> bool {
    move |cell| cell.bgcolor() == colour
}

fn fares(pattern: &str) -> Terminal {
    Terminal::browse(&["samples/fares.txt", "-f", "samples/fares.tc", "-e", pattern])
}

#[test]
fn matches_follow_each_keystroke_and_outlast_a_half_typed_pattern() {
    let mut terminal = Terminal::browse(&["samples/fares.txt"]);
    terminal.press("/Number").sees("7 matches");
    terminal.sees_cell("59 from", on(MATCH));
    terminal.press(" in (").sees("expected").sees("7 matches");
    terminal.sees_cell("59 from", on(MATCH));
    terminal.press("Line contains \"PITT\")").sees("2 matches");
    terminal.sees_cell("59 from", on(Color::Default));
}

#[test]
fn escape_restores_the_last_pattern() {
    let mut terminal = fares("Fare");
    terminal
        .sees("6 matches")
        .press("/\x15Table")
        .sees("2 matches");
    terminal.press(ESC).sees("6 matches").sees("/ Fare ");
}

#[test]
fn a_slip_is_marked_and_cannot_be_entered() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java", "-e", "Methd"]);
    terminal
        .sees("`Method`")
        .sees_cell("Methd ", Cell::underline);
    terminal
        .press(LEFT)
        .press("o\r")
        .sees("4 matches")
        .sees("n next");
}

#[test]
fn stepping_marks_the_current_match_and_goes_round() {
    let mut terminal = fares("Fare");
    terminal
        .press("nn")
        .sees("2/6 matches")
        .sees_cell("94", on(CURRENT));
    terminal.sees_cell("129", on(MATCH));
    terminal
        .press("NN")
        .sees("6/6 matches")
        .sees_cell("74", on(CURRENT));
}

#[test]
fn a_match_out_of_sight_is_brought_into_it() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java"]);
    terminal
        .press("/\"System.exit\"")
        .sees_cell("System.exit(1)", on(MATCH));
    terminal.press(ESC).sees("import java.util.List");
}

#[test]
fn adjacent_nested_and_overlapping_matches_look_different() {
    let file = Folder::with(&[]);
    let path = file.write("a.txt", "AABB CCDDEE FFGGHH\n");
    let pattern = "/A+/ | /B+/ | /C+D+E+/ | /D+/ | /F+G+/ | /G+H+/";
    let mut terminal = Terminal::browse(&[path.to_str().unwrap(), "-e", pattern]);
    terminal
        .sees_cell("AA", on(MATCH))
        .sees_cell("BB", on(NEXT_MATCH));
    terminal
        .sees_cell("CC", on(MATCH))
        .sees_cell("DD", on(NESTED))
        .sees_cell("EE", on(MATCH));
    terminal
        .sees_cell("FF", on(NEXT_MATCH))
        .sees_cell("HH", on(MATCH));
    terminal.sees_cell("GG", |cell| {
        cell.underline() && ![MATCH, NEXT_MATCH, NESTED].contains(&cell.bgcolor())
    });
}

#[test]
fn names_and_operators_complete_and_history_recalls() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java"]);
    terminal.press("/Metho\t starts wi\t \"public\"\r");
    terminal
        .sees("/ Method starts with \"public\"")
        .sees("3 matches");
    terminal.press("cImport\r").sees("2 matches");
    terminal.press("/").press(UP).sees("3 matches");
}

#[test]
fn the_pane_counts_names_and_shows_the_chosen_one() {
    let mut terminal = fares("");
    terminal.sees_in_order(&[
        "▾ Mine",
        "Table             2",
        "Flight            6",
        "▾ Text",
    ]);
    terminal.press("\tj\r").sees("/ Table").sees("2 matches");
    terminal.press("k\r").sees("▸ Mine").loses("Flight");
}

#[test]
fn a_definition_is_listed_and_saved_without_overwriting() {
    let folder = Folder::with(&[("mine.tc", "Old = Word;\n")]);
    let path = folder.as_ref().join("mine.tc");
    let name = path.to_str().unwrap();
    let mut terminal = Terminal::browse_at(240, 24, &["samples/fares.txt"]);
    terminal
        .press("/Price = Number just after \"$\"\r")
        .sees("Price                   7");
    terminal
        .press("cLine contains Price contains \"PITT\"\r")
        .sees("0 matches");
    terminal
        .press(&format!("S\x15{name}\r"))
        .sees("add ! to replace it");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "Old = Word;\n");
    terminal.press("!\r").sees("saved to");
    Terminal::browse(&["samples/fares.txt", "-f", name, "-e", "Price"]).sees("7 matches");
}

#[test]
fn a_selection_made_by_keys_or_mouse_is_a_name_in_patterns() {
    let mut terminal = fares("");
    terminal
        .press("v\x1b[1;5C")
        .sees_cell("Subject", on(SELECTED));
    terminal.press("/Word in Selection\r").sees("1 match ");
    let (from, to) = (terminal.find("Book"), terminal.find(". Fares of"));
    terminal
        .drag(from, to)
        .sees("3 matches")
        .press("X")
        .sees_cell(". Fares of", on(SELECTED));
    terminal.press(ESC).sees("0 matches");
}

#[test]
fn the_selection_grows_and_shrinks_through_the_syntax() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java", "-e", "\"itles.add\""]);
    terminal
        .press("n")
        .sees("1/1 matches")
        .press("+")
        .sees_cell("titles.add", on(SELECTED));
    terminal.sees_cell("(title);", on(Color::Default));
    terminal
        .press("++++")
        .sees_cell("public int add", on(SELECTED));
    terminal
        .press("-")
        .sees_cell("public int add", on(Color::Default));
    terminal.sees_cell("return titles.size", on(SELECTED));
}

#[test]
fn the_filter_follows_the_pattern_and_is_left_at_the_same_place() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java", "-e", "Method"]);
    terminal
        .press("f")
        .sees("filtered")
        .loses("import java")
        .sees("private void fail");
    terminal
        .press("/ contains \"exit\"\r")
        .sees("1 match ")
        .loses("public int add");
    terminal
        .press(ESC)
        .loses("filtered")
        .sees_in_order(&["Not a doc comment", "void fail"]);
}

#[test]
fn sorting_takes_a_key_an_order_and_a_direction_and_stays_live() {
    let mut terminal = fares("Flight");
    terminal
        .press("sDestination")
        .sees_in_order(&["ALBANY", "DENVER", "HONOLULU", "RALEIGH"]);
    terminal.press("\x15Fare\x0e\r").sees("0→9 by Fare");
    terminal.sees_in_order(&["$69", "$74", "$84", "$94", "$129", "$1,049"]);
    terminal
        .press("r")
        .sees_in_order(&["$1,049", "$129", "$94", "$84", "$74", "$69"]);
    terminal
        .press("nn")
        .sees("2/6 matches")
        .sees_cell("$129", on(CURRENT));
    terminal
        .press("/ contains \"PITT\"\r")
        .loses("DENVER")
        .sees_in_order(&["$94", "$84"]);
    terminal.press(ESC).sees("Seats are limited");
}

#[test]
fn actions_run_by_name_and_are_listed_in_the_help() {
    let mut terminal = fares("Fare");
    terminal
        .press(":filt")
        .sees("Show only the matches")
        .press("\r")
        .sees("filtered");
    terminal.press(":fliter\r").sees("did you mean `filter`");
    terminal
        .press(ESC)
        .loses("filtered")
        .press(":11\r")
        .sees("11:1");
    terminal
        .press("?")
        .sees("Go to the next match")
        .press(&" ".repeat(20))
        .sees("Suspend to the shell");
    assert_eq!(terminal.press("qq").ends(), 0);
}
