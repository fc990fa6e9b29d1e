//! The browser among a user's other tools: editors, files that change, pipes and the clipboard.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::Write;

use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

const CTRL_E: &str = "\x05";
/// Prints an editor that replaces the text by its arguments, less their folders.
const RECORDER: &str = r#"printf '%s\n' '#!/bin/sh' 'echo "$*" | sed "s,/.*/,/," > stock.txt'"#;
const STOCK: &str = "pears 30\nfigs 4\nplums 200\n";

fn stock(script: &str) -> (Folder, Terminal) {
    let folder = Folder::with(&[("stock.txt", STOCK)]);
    let mut terminal = Terminal::script_in(&folder, script);
    terminal.sees("plums 200");
    (folder, terminal)
}

fn numbers() -> (Folder, Terminal) {
    let (folder, mut terminal) = stock("$LAZULI stock.txt -e Number");
    terminal.sees("3 matches");
    (folder, terminal)
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.as_ref().join(name)).unwrap()
}

#[test]
fn the_editor_gets_the_line_of_the_match_and_the_keyboard() {
    let editor = r#"echo "editing $1 ${2##*/}"; read word; echo "$word 7" >> "$2""#;
    let folder = Folder::with(&[("my stock.txt", STOCK), ("edit.sh", editor)]);
    // Neither standard stream is the terminal.
    let script = "true | EDITOR='sh edit.sh' $LAZULI 'my stock.txt' -e Number --pick > out";
    let mut terminal = Terminal::script_in(&folder, script);
    terminal.sees("3 matches").press("nn").sees("2/3 matches");
    terminal.press(CTRL_E).sees("editing +2 my stock.txt");
    assert!(!terminal.screen().alternate_screen());
    terminal.press("limes\r").sees("4 matches").sees("limes 7");
    assert_eq!(terminal.press("q").ends(), 0);
    assert_eq!(read(&folder, "out"), "30\n4\n200\n7\n");
}

#[test]
fn an_editor_is_told_the_place_in_its_own_way_and_a_selection_does_not_hide_its_work() {
    for (editor, told) in [
        ("code --wait", "--wait --goto /stock.txt:2:6"),
        ("hx", "/stock.txt:2:6"),
        ("nano", "+2,6 /stock.txt"),
    ] {
        let program = editor.split(' ').next().unwrap();
        let (folder, mut terminal) = stock(&format!(
            "{RECORDER} > {program}; chmod +x {program}; \
             EDITOR='./{editor}' $LAZULI stock.txt -e Number"
        ));
        terminal.sees("3 matches").press("nnv").sees("selecting");
        terminal.press(CTRL_E).sees(told);
        assert_eq!(read(&folder, "stock.txt").trim_end(), told);
    }
}

#[test]
fn an_editor_that_cannot_help_is_explained() {
    for (script, message) in [
        ("EDITOR=./absent $LAZULI stock.txt", "cannot run ./absent"),
        ("VISUAL=false EDITOR=true $LAZULI stock.txt", "false failed"),
        ("cat stock.txt | $LAZULI", "an editor needs a file"),
    ] {
        let (_folder, mut terminal) = stock(script);
        terminal.press(CTRL_E).sees(message).sees("plums 200");
    }
}

#[test]
fn a_file_that_changes_is_reloaded_at_the_same_text() {
    let lines: String = (1..=200)
        .map(|number| format!("entry {number}.\n"))
        .collect();
    let folder = Folder::with(&[("list.txt", &lines)]);
    let mut terminal = Terminal::script_in(&folder, "$LAZULI list.txt -e '\"entry\"'");
    terminal.sees("200 matches").press(":120\r").sees("120:1");
    // As editors save: a new file takes the old one's name.
    let new = folder.write("new", format!("{}{lines}", "entry 0.\n".repeat(50)));
    fs::rename(new, folder.as_ref().join("list.txt")).unwrap();
    terminal
        .sees("250 matches")
        .sees("170:1")
        .sees("entry 120.");
    folder.write("list.txt", "entry é\n");
    terminal.sees("entry é").sees("1 match");
}

#[test]
fn a_filtered_view_follows_its_file() {
    let (folder, mut terminal) = numbers();
    terminal.press("f").loses("plums");
    folder.write("stock.txt", format!("{STOCK}limes 777\n"));
    terminal.sees("777").sees("4 matches").loses("limes");
    folder.write("stock.txt", "dates 888\n");
    terminal.sees("888").loses("777").loses("dates");
}

#[test]
fn a_reload_waits_for_unsaved_changes_and_selections() {
    for (begin, sign, end) in [("D\r", "unsaved", "u"), ("vl", "selecting", ESC)] {
        let (folder, mut terminal) = numbers();
        match begin.strip_suffix('\r') {
            Some(tool) => terminal.press(tool).sees("to omit").press("\r"),
            None => terminal.press(begin),
        };
        terminal.sees(sign);
        folder.write("stock.txt", "limes 7\n");
        terminal.sees("changed on disk").sees("plums");
        terminal.press(end).sees("limes 7").loses("changed on disk");
    }
}

#[test]
fn piped_input_shows_before_it_ends_and_its_end_is_followed() {
    let folder = Folder::with(&[]);
    let script = "mkfifo pipe; cat pipe | $LAZULI -e Number";
    let mut terminal = Terminal::script_in(&folder, script);
    terminal.sees("reading");
    let mut pipe = File::create(folder.as_ref().join("pipe")).unwrap();
    // The first write ends in the middle of a character.
    pipe.write_all(b"pears 30\nfigs 4\ncaf\xc3").unwrap();
    terminal.sees("figs 4").sees("2 matches");
    pipe.write_all(b"\xa9 5\n").unwrap();
    terminal
        .sees("café 5")
        .sees("3 matches")
        .press("G")
        .sees("3:");
    writeln!(pipe, "{}the last", "more 1\n".repeat(100)).unwrap();
    terminal
        .sees("the last")
        .sees("103 matches")
        .sees("reading");
    drop(pipe);
    assert_eq!(terminal.loses("reading").press("q").ends(), 0);
}

#[test]
fn a_named_pipe_shows_before_it_ends() {
    let folder = Folder::with(&[]);
    let script = "mkfifo pipe; echo made; $LAZULI pipe -e Number";
    let mut terminal = Terminal::script_in(&folder, script);
    terminal.sees("made");
    let mut pipe = File::create(folder.as_ref().join("pipe")).unwrap();
    pipe.write_all(STOCK.as_bytes()).unwrap();
    terminal.sees("3 matches").sees("reading");
    pipe.write_all(b"limes 7\n").unwrap();
    drop(pipe);
    terminal.sees("4 matches").loses("reading");
}

#[test]
fn the_match_the_selection_and_all_matches_are_copied() {
    let (_folder, mut terminal) = numbers();
    terminal.press("nny").copies("4").sees("copied the match");
    terminal.press("Y").copies("30\n4\n200");
    terminal
        .press("s\r#")
        .sees_in_order(&["sorted 0→9", " 4", "30"]);
    terminal.press("Y").copies("4\n30\n200");
    terminal
        .press(ESC)
        .sees("pears")
        .press("g0v\x1b[1;5C")
        .sees("selecting");
    terminal.press("y").copies("pears");
}

#[test]
fn the_sorted_view_is_saved_and_replaces_no_file_unasked() {
    let (folder, mut terminal) = numbers();
    terminal.press("s\r#r").sees("sorted 9→0");
    terminal.press("V\r").sees("saved 3 matches");
    assert_eq!(read(&folder, "stock.matches.txt"), "200\n30\n4\n");
    terminal.press("V\x15stock.txt\r").sees("stock.txt exists");
    assert_eq!(read(&folder, "stock.txt"), STOCK);
}

#[test]
fn picking_prints_what_was_chosen_and_says_so_by_its_status() {
    for (keys, printed, status) in [
        ("q", "30\n4\n200\n", 0),
        ("nn\r", "4\n", 0),
        ("n n \r", "30\n200\n", 0),
        ("n N  q", "4\n", 0),
        ("s\r#q", "4\n30\n200\n", 0),
        ("c\"kiwi\"\rq", "", 1),
        ("n \x03", "", 130),
    ] {
        let (folder, mut terminal) = stock("cat stock.txt | $LAZULI --pick -e Number > out");
        let ended = terminal.sees("3 matches").press(keys).ends();
        assert_eq!(
            (ended, &*read(&folder, "out")),
            (status, printed),
            "{keys:?}"
        );
    }
}

#[test]
fn marks_are_picked_from_several_files() {
    let folder = Folder::with(&[("in/a.txt", "pears 30\n"), ("in/b.txt", "figs 4\n")]);
    let mut terminal = Terminal::script_in(&folder, "$LAZULI in --pick -e Number > out");
    terminal.sees("2 matches").press("n").sees("1/2").press(" ");
    terminal.sees("2/2").press(" ").sees("2 marked");
    assert_eq!(terminal.press("q").ends(), 0);
    assert_eq!(read(&folder, "out"), "30\n4\n");
}

#[test]
fn patterns_that_suit_the_document_are_offered_until_there_is_one() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java"]);
    terminal.sees("1 Method").press("1").loses("to type, or");
    terminal.sees("n next");
    Terminal::browse(&["samples/toolkits.html"]).sees("1 Link");
    let folder = Folder::with(&[("words.txt", "no digits here\n")]);
    let mut terminal = Terminal::script_in(&folder, "$LAZULI words.txt");
    terminal.sees("to type, or  1 Sentence");
}

#[test]
fn a_deleted_file_stays_with_a_notice_and_is_followed_when_it_returns() {
    let (folder, mut terminal) = stock("$LAZULI stock.txt");
    fs::remove_file(folder.as_ref().join("stock.txt")).unwrap();
    terminal.sees("was deleted").sees("plums 200");
    folder.write("stock.txt", "dates 888\n");
    terminal.sees("dates 888").loses("was deleted");
}

#[test]
fn hints_about_labels_name_the_keys_in_force() {
    let settings = "version = 1\n[keys]\nlabel = \"F7\"\npattern = \"F8\"";
    let folder = Folder::with(&[("stock.txt", STOCK), ("settings.toml", settings)]);
    let mut terminal = Terminal::script_in(&folder, "$LAZULI stock.txt");
    terminal.sees("plums").press("9").sees("F7 makes one");
    terminal
        .press("a")
        .sees("press F8 and type a pattern first");
}
