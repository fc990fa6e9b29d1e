//! Editing at many cursors in the browser.

use std::fs;
use std::path::PathBuf;

use vt100::{Cell, Color};

use crate::browser_picture::publish;
use crate::support::Folder;
use crate::support::terminal::{ESC, LEFT, Terminal, UP};

const RIGHT: &str = "\x1b[C";
const DOWN: &str = "\x1b[B";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";
const WORD_RIGHT: &str = "\x1b[1;5C";
const SELECT_WORD_LEFT: &str = "\x1b[1;6D";
const SELECT_WORD_RIGHT: &str = "\x1b[1;6C";
const BACKSPACE: &str = "\x7f";
const COPY: &str = "\x03";
const SKIP: &str = "\x0b";
const CUT: &str = "\x18";
const PASTE: &str = "\x16";
const UNDO: &str = "\x1a";
const REDO: &str = "\x19";

/// The browser on a file of its own.
struct Desk {
    terminal: Terminal,
    path: PathBuf,
    _folder: Folder,
}

impl Desk {
    fn new(name: &str, bytes: impl AsRef<[u8]>, pattern: &str) -> Self {
        let folder = Folder::with(&[]);
        let path = folder.write(name, bytes);
        let mut arguments = vec![path.to_str().unwrap(), "--theme", "dark"];
        if !pattern.is_empty() {
            arguments.extend(["-e", pattern]);
        }
        Self {
            terminal: Terminal::browse(&arguments),
            path,
            _folder: folder,
        }
    }

    fn press(&mut self, keys: &[&str]) -> &mut Terminal {
        self.terminal.press(&keys.concat())
    }

    fn saves(&mut self, expected: impl AsRef<[u8]>) {
        self.terminal.sees("unsaved").press("\x13").loses("unsaved");
        let saved = fs::read(&self.path).unwrap();
        assert_eq!(
            saved.escape_ascii().to_string(),
            expected.as_ref().escape_ascii().to_string()
        );
    }
}

fn is_caret(cell: &Cell) -> bool {
    cell.bgcolor() == Color::Rgb(0xff, 0xc9, 0x4d)
}

fn is_selected(cell: &Cell) -> bool {
    cell.bgcolor() == Color::Rgb(0xb4, 0xcd, 0xf5)
}

#[test]
fn typing_replaces_every_match_and_a_run_of_it_is_one_step() {
    let mut desk = Desk::new("a.txt", "one cat;\ntwo cats\n", "\"cat\"");
    desk.press(&["e"])
        .sees("2 cursors")
        .sees_cell("cats", is_selected);
    desk.press(&["dog"]).sees("one dog;").sees("two dogs");
    desk.terminal.sees_cell(";", is_caret);
    desk.press(&[HOME, "hot "]).sees("two hot dogs");
    desk.press(&[UNDO])
        .sees("two dogs")
        .sees("undone: typed at 2 cursors");
    desk.press(&[UNDO]).sees("two cats").loses("unsaved");
    desk.press(&[REDO, "!"]).sees("two dog!s");
    desk.press(&[ESC])
        .sees("0 matches")
        .press("q")
        .sees("quit anyway");
    desk.press(&["nu"]).sees("two dogs");
    desk.saves("one dog;\ntwo dogs\n");
}

#[test]
fn each_cursor_has_its_own_clipboard() {
    let mut desk = Desk::new("a.txt", "Ada King\nAlan M Turing\n", "Line");
    desk.press(&[
        "e",
        END,
        SELECT_WORD_LEFT,
        CUT,
        BACKSPACE,
        HOME,
        PASTE,
        ", ",
    ]);
    desk.terminal.sees("Turing, Alan M").copies("King\nTuring");
    desk.press(&[END, "\x1b[200~ 1\r 2\x1b[201~"])
        .sees("Alan M 2");
    desk.saves("King, Ada 1\nTuring, Alan M 2\n");
}

#[test]
fn characters_are_graphemes_and_line_ends_are_the_files_own() {
    let mut desk = Desk::new("a.txt", "ae\u{301}\r\nb👩‍🔬\r\n", "Line");
    desk.press(&["e", END, BACKSPACE, "\rx\r", BACKSPACE, LEFT, "y"])
        .sees("yx");
    desk.saves("a\r\nyx\r\nb\r\nyx\r\n");
}

#[test]
fn the_encoding_is_kept_and_what_it_cannot_hold_is_refused() {
    let mut desk = Desk::new("a.txt", b"caf\xe9 1 cr\xe8me br\xfbl\xe9e 2\n", "Number");
    desk.press(&["e→"]).sees("cannot hold");
    desk.press(&["é"]).sees("café é");
    desk.saves(b"caf\xe9 \xe9 cr\xe8me br\xfbl\xe9e \xe9\n");
}

#[test]
fn cursors_that_run_together_type_once() {
    let mut desk = Desk::new("a.txt", "ab.\n", "/[ab]/");
    desk.press(&["e", RIGHT, BACKSPACE, BACKSPACE, "xyz"])
        .sees("xyz.");
    desk.saves("xyz.\n");
}

#[test]
fn without_matches_there_is_one_cursor_even_in_an_empty_file() {
    let mut desk = Desk::new("a.txt", "", "");
    desk.press(&["e", BACKSPACE, "one\rtwo", UP, END, "!", COPY]);
    desk.terminal.sees("1 cursor").sees("nothing is selected");
    desk.saves("one!\ntwo");
}

#[test]
fn a_cursor_can_stand_after_the_last_line_break() {
    let mut desk = Desk::new("a.txt", "one\r\n", "");
    desk.press(&["e", DOWN, "two\r"]).sees("2 two");
    (desk.terminal).until("the cursor on the third line", |screen| {
        screen.cursor_position() == (3, 3)
    });
    desk.saves("one\r\ntwo\r\n");
}

#[test]
fn a_selection_by_keys_is_generalised_and_corrected() {
    let mut desk = Desk::new(
        "a.txt",
        "Ada King\nAlan M Turing\nJ C R Licklider\n",
        "Line",
    );
    desk.press(&["I", WORD_RIGHT, RIGHT, SELECT_WORD_RIGHT])
        .sees("· last Word");
    desk.terminal.sees_cell("Turing", is_selected);
    desk.press(&[DOWN, HOME, WORD_RIGHT, RIGHT, SELECT_WORD_RIGHT])
        .sees("· 2nd Word");
    desk.terminal.sees_cell("C R", is_selected);
    desk.press(&["X"]).sees("J X R");
    desk.saves("Ada X\nAlan X Turing\nJ X R Licklider\n");
}

#[test]
fn typing_waits_for_the_other_cursors_and_skips_records_without_the_place() {
    let mut desk = Desk::new("a.txt", "tea 3 g\n--\nrye 45 g\nsoy 6 g\n", "Line");
    desk.press(&["I", WORD_RIGHT, RIGHT, SELECT_WORD_RIGHT, "N"]);
    desk.terminal.sees("soy N").sees("3 of 4 records");
    desk.press(&[SKIP, DOWN, DOWN, DOWN, SKIP, "!"])
        .sees("1 of 4 records");
    desk.saves("tea N g\n--\nrye N! g\nsoy N g\n");
}

#[test]
fn the_mouse_shows_a_place_and_a_correction_that_fits_nothing_stands_alone() {
    let text = "1 2 3 at $45 or 6 7\nonly $8\nfree of charge $0\n";
    let mut desk = Desk::new("a.txt", text, "Line");
    let (row, column) = desk.press(&["e"]).sees("3 cursors").find("45");
    desk.terminal
        .drag((row, column), (row, column + 1))
        .sees("· Number just after \"$\"");
    let (row, column) = desk.terminal.find("ee of");
    desk.terminal
        .drag((row, column), (row, column + 3))
        .sees("1 set by hand");
    desk.press(&["_"]).sees("only $_");
    desk.saves("1 2 3 at $_ or 6 7\nonly $_\nfr_f charge $0\n");
}

#[test]
fn a_rendered_page_is_edited_in_its_source() {
    let mut desk = Desk::new("a.html", "<p class=tea>tea &amp; <b>tea</b></p>", "\"tea\"");
    desk.press(&["e"]).sees("source").sees("2 cursors");
    desk.press(&["rye"]).sees("<b>rye</b>");
    desk.saves("<p class=tea>rye &amp; <b>rye</b></p>");
}

#[test]
fn labels_move_with_the_text_and_are_saved_with_it() {
    let mut desk = Desk::new("a.txt", "to Oslo\nto Rome\n", "last Word in Line");
    desk.terminal
        .sees("2 matches")
        .press("aCity\r")
        .sees("labelled 2");
    desk.press(&["e", BACKSPACE]).loses("Oslo");
    desk.press(&[UNDO, LEFT, RIGHT, "--", HOME, "old "])
        .sees("to old R--ome");
    desk.saves("to old O--slo\nto old R--ome\n");
    let mut again = Terminal::browse(&[desk.path.to_str().unwrap(), "-e", "City"]);
    again.sees("2 matches").press("Y").copies("O--slo\nR--ome");
}

#[test]
fn the_walk_in_the_manual_does_what_it_says() {
    let arguments = [
        "samples/addresses.txt",
        "--theme",
        "dark",
        "-e",
        "Paragraph",
    ];
    let mut terminal = Terminal::browse_at(96, 19, &arguments);
    terminal.press(&["I", END, SELECT_WORD_LEFT].concat());
    let (row, column) = terminal.sees_cell("1170", is_selected).find("55802");
    assert!(!is_selected(terminal.screen().cell(row, column).unwrap()));
    terminal.drag((row, column), (row, column + 9));
    terminal
        .sees("4 cursors · last Token")
        .sees_cell("31201", is_selected);
    terminal.until("a count for every name", |screen| {
        let mut names = screen.rows(73, 23).skip(1).take(16);
        names.all(|row| row.contains('▾') || row.trim_end().ends_with(|c: char| c.is_ascii_digit()))
    });
    publish("editing", terminal.screen());
    terminal.press(&[CUT, BACKSPACE, HOME, PASTE, " "].concat());
    terminal
        .sees("55802-1170 Lakeside")
        .sees("31201 Peachtree Prints");
}

#[test]
fn any_keys_can_all_be_undone() {
    let moves = [
        LEFT,
        RIGHT,
        UP,
        DOWN,
        HOME,
        END,
        WORD_RIGHT,
        SELECT_WORD_LEFT,
        SELECT_WORD_RIGHT,
    ];
    let deeds = [
        BACKSPACE, CUT, PASTE, UNDO, REDO, SKIP, "x", "é", "\r", "\x01", "\x14", "\x17",
    ];
    let keys = [&moves[..], &deeds].concat();
    let mut random = fastrand::Rng::with_seed(7);
    for pattern in ["Line", "Word", "/$/", "/./", "Linebreak", "nothing"].repeat(3) {
        let mut desk = Desk::new(
            "a.txt",
            "é\r\n\t日本語 e\u{301} two\r\n\r\n (4)\rlast\n",
            pattern,
        );
        desk.press(&["e"]).sees("editing");
        for _ in 0..60 {
            if random.u8(..8) == 0 {
                let [from, to] = [0; 2].map(|_| (random.u16(1..8), random.u16(..20)));
                desk.terminal.drag(from, to);
            }
            desk.press(&[keys[random.usize(..keys.len())]]);
        }
        desk.press(&[ESC, &"u".repeat(61)]).sees("nothing to undo");
        desk.terminal.loses("unsaved").sees("(4)");
    }
}
