//! The tutor, followed to the letter.

use crate::support::terminal::{ESC, Terminal};

const NEXT: &str = "\x0e";
const PREVIOUS: &str = "\x10";

/// Each is what the tutor says, and the keys that answer it.
const STEPS: &[(&str, &str)] = &[
    ("Welcome.", "/\"PITTSBURGH\"\r"),
    ("lit up", "n"),
    ("without quotes", "cNumber\r"),
    ("Relations narrow", "cLine contains 'BALTIMORE'\r"),
    ("have values", "cLine contains Currency < 80\r"),
    ("Other relations", NEXT),
    ("Code has names", "c\"exit\"\r"),
    (
        "One of the two",
        "cMethod contains Call[name == \"exit\"]\r",
    ),
    ("turns a relation", "cMethod not just after DocComment\r"),
    ("surprises you", "E"),
    ("closes the pane", NEXT),
    ("Find the flights", "cLine starts with \"$\"\r"),
    ("only the matches", "f"),
    ("to sort them", "sNumber\r"),
    ("a dictionary", "#"),
    ("cheapest is first", NEXT),
    ("as it is displayed", "cParagraph contains \"Windows\"\r"),
    ("see the source", "t"),
    ("again for the page", "t"),
    ("make a table", "xname=Bold, price=Currency\r"),
    ("would save the table", NEXT),
    ("You can point", "c\"/index.html\"\r"),
    ("2 matches", "nm"),
    ("for more like it", "M"),
    ("fit your example", "\r"),
    ("like any other", NEXT),
    ("To rename", "cIdentifier equals \"titles\"\r"),
    ("a cursor on every", "e"),
    ("5 cursors", "books"),
    ("books.size()", ESC),
    ("would save the file", "u"),
    ("by a template", NEXT),
    ("you can label", "c\"DENVER\"\r"),
    ("to go there", "nLWanted\r"),
    ("saved beside the file", "cLine contains Wanted\r"),
    ("That is all", NEXT),
    ("the last lesson", "q"),
];

#[test]
fn every_lesson_can_be_finished() {
    let mut terminal = Terminal::browse(&["tutor"]);
    for (words, keys) in STEPS {
        terminal.sees(words).press(keys);
    }
    assert_eq!(terminal.ends(), 0);
}

#[test]
fn a_wrong_pattern_does_not_count_and_a_lesson_starts_afresh() {
    let mut terminal = Terminal::browse_at(50, 24, &["tutor"]);
    terminal
        .press("/'BOSTON'\r")
        .sees("1 match")
        .catches_up()
        .sees("○○○○○");
    terminal.press("c/PITTS\\w+/\r").sees("●○○○○");
    terminal
        .press("ex")
        .sees("unsaved")
        .press(ESC)
        .loses("editing");
    terminal
        .press(PREVIOUS)
        .sees("○○○○○")
        .sees("0 matches")
        .loses("unsaved");
    terminal
        .press(NEXT)
        .sees("2/7 Code")
        .press(PREVIOUS)
        .sees("1/7 Patterns");
}

#[cfg(unix)]
#[test]
fn a_hang_up_leaves_no_sample_behind() {
    let folder = crate::support::Folder::with(&[]);
    let script = "mkdir temp; echo $$ > id; TMPDIR=temp exec \"$LAZULI\" tutor";
    let mut terminal = Terminal::script_in(&folder, script);
    let left = || {
        std::fs::read_dir(folder.as_ref().join("temp"))
            .unwrap()
            .count()
    };
    terminal.sees("Welcome.");
    assert_eq!(left(), 1);
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", "kill -HUP $(cat id)"])
        .current_dir(&folder);
    assert!(shell.status().unwrap().success());
    terminal.ends();
    assert_eq!(left(), 0);
}
