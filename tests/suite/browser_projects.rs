//! The browser on a folder, or on several inputs.

use crate::support::terminal::{ESC, Terminal};
use crate::support::{Folder, lazuli};

fn fares() -> Folder {
    Folder::with(&[
        ("a.txt", "alpha 30\nfirst filler\nalpha 5\n"),
        ("b.txt", "nothing here\n"),
        ("deep/zebra.txt", "last filler\nzulu 12\n"),
    ])
}

fn browse(folder: &Folder, columns: u16, more: &[&str]) -> Terminal {
    let arguments = [&[folder.as_ref().to_str().unwrap()], more].concat();
    Terminal::browse_at(columns, 24, &arguments)
}

#[test]
fn matches_are_listed_by_file_and_steps_cross_files() {
    for (columns, memory) in [(60, "1K"), (140, "1G")] {
        let folder = fares();
        let mut terminal = browse(&folder, columns, &["--memory", memory]);
        terminal
            .sees("3 files")
            .sees("first filler")
            .press("/Number\r");
        terminal.sees("3 matches in 2 files").sees("zulu 12");
        terminal
            .press("nnn")
            .sees("3/3 matches")
            .sees("last filler");
        terminal.press("n").sees("1/3 matches").sees("first filler");
        terminal.press("NN").sees("2/3 matches");
    }
}

#[test]
fn choosing_a_result_or_picking_a_file_opens_it() {
    let folder = fares();
    let mut terminal = browse(&folder, 120, &["-e", "Number"]);
    terminal.sees("3 matches in 2 files").sees("first filler");
    terminal
        .press("\tG\r")
        .sees("3/3 matches")
        .sees("last filler");
    terminal.press("\x10/b.txt\r").sees("nothing here");
    terminal.press("\x10dpzbr\r").sees("last filler");
}

#[test]
fn filter_and_sort_span_the_files() {
    let folder = fares();
    let mut terminal = browse(&folder, 80, &["-e", "Line contains Number"]);
    terminal.sees("first filler").press("f").loses("filler");
    terminal.sees_in_order(&["alpha 30", "alpha 5", "zulu 12"]);
    terminal
        .press("#")
        .sees_in_order(&["alpha 5", "zulu 12", "alpha 30"]);
    terminal
        .press("j\r")
        .sees("last filler")
        .sees("3/3 matches");
}

#[test]
fn files_that_change_come_or_go_are_searched_again() {
    let folder = fares();
    let mut terminal = browse(&folder, 120, &["-e", "Number"]);
    terminal.sees("3 matches in 2 files");
    folder.write("b.txt", "now 7\n");
    folder.write("c.txt", "new 8\n");
    terminal.sees("5 matches in 4 files").sees("now 7");
    std::fs::remove_file(folder.as_ref().join("c.txt")).unwrap();
    terminal.sees("4 matches in 3 files");
}

#[test]
fn unreadable_files_are_counted_and_listed() {
    let folder = fares();
    let mut terminal = browse(&folder, 120, &["absent.txt", "-e", "Number"]);
    terminal.sees("3 matches in 2 files · 1 unreadable");
    terminal.press(":unreadable\r").sees("absent.txt");
    terminal.press(ESC).loses("absent.txt");
}

#[test]
fn later_patterns_find_kept_names_and_rare_ones() {
    let code = "class A { void f() { try { g(); } catch (E e) { exit(1); } } }";
    let folder = Folder::with(&[("A.java", code), ("B.java", code), ("C.java", code)]);
    let mut terminal = browse(&folder, 120, &["-e", "Method"]);
    terminal.sees("3 matches in 3 files");
    terminal.press("cCall\r").sees("6 matches in 3 files");
    terminal
        .press("cCall[name == \"exit\"] in Catch\r")
        .sees("3 matches in 3 files");
    terminal.press("cblock\r").sees("9 matches in 3 files");
    terminal
        .press("cCall.arguments\r")
        .sees("6 matches in 3 files");
}

#[test]
fn the_open_file_is_reloaded_and_so_is_one_that_changed_while_away() {
    let folder = fares();
    let mut terminal = browse(&folder, 120, &["-e", "Number"]);
    terminal.sees("3 matches in 2 files").sees("first filler");
    folder.write("a.txt", "alpha 30\nnewer filler\n");
    terminal.sees("newer filler").sees("2 matches in 2 files");
    terminal.press("}").sees("last filler");
    folder.write("a.txt", "alpha 30 31\nnewest filler\n");
    terminal.sees("/3 matches").press("{").sees("newest filler");
}

#[test]
fn label_files_that_change_are_read_again() {
    let folder = Folder::with(&[("A.java", "class Oslo {}\n"), ("B.java", "class Lima {}\n")]);
    let label = |verb, file| {
        let arguments = ["label", verb, "City", file, "--at", "6..10"];
        lazuli(arguments).in_folder(&folder).run();
    };
    let mut terminal = browse(&folder, 120, &["-e", "Class"]);
    terminal.sees("2 matches in 2 files");
    label("add", "B.java");
    terminal
        .press("cCity")
        .sees("1 match in 1 file")
        .press("\r");
    label("add", "A.java");
    terminal.sees("2 matches in 2 files");
    label("remove", "B.java");
    terminal.sees("1 match in 1 file");
}

#[test]
fn copying_and_saving_take_every_file_in_the_order_shown() {
    let (folder, out) = (fares(), Folder::with(&[]));
    let mut terminal = browse(&folder, 120, &["-e", "Number"]);
    terminal.sees("first filler").press("Y");
    // "30\n5\n12" in base 64.
    assert!(
        terminal
            .sees("copied 3 matches")
            .catches_up()
            .has_sent("MzAKNQoxMg==")
    );
    let path = out.as_ref().join("view.txt");
    terminal.press(&format!("#V\x15{}\r", path.display()));
    terminal.sees("saved 3 matches");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "5\n12\n30\n");
}

#[cfg(unix)]
#[test]
fn picking_with_nothing_marked_prints_the_matches_of_every_file() {
    let (folder, out) = (fares(), Folder::with(&[]));
    let path = out.as_ref().join("picked.txt");
    let (from, to) = (folder.as_ref().display(), path.display());
    let mut terminal = Terminal::script(&format!("$LAZULI '{from}' --pick -e Number > '{to}'"));
    assert_eq!(terminal.sees("first filler").press("q").ends(), 0);
    assert_eq!(std::fs::read_to_string(path).unwrap(), "30\n5\n12\n");
}
