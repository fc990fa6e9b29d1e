//! The browser's shortcuts to speed change nothing that it shows, and lose no key.
#![cfg(unix)]

use crate::support::Folder;
use crate::support::terminal::Terminal;

fn open(text: &str, arguments: &str) -> (Folder, Terminal) {
    let folder = Folder::with(&[("a.txt", text)]);
    let mut terminal = Terminal::script_in(&folder, &format!("$LAZULI a.txt {arguments}"));
    terminal.sees("first");
    (folder, terminal)
}

/// Ten megabytes, with a needle at each end.
fn haystack() -> String {
    let hay = format!("{}\n", "hay ".repeat(25)).repeat(100_000);
    format!("first needle\n{hay}last needle\n")
}

#[test]
fn keys_pressed_at_the_start_of_a_large_file_act_on_all_of_it() {
    let (_folder, mut terminal) = open(&haystack(), "");
    terminal.press("G").sees("last needle").sees("100002:");
}

#[test]
fn the_first_pattern_searches_all_of_a_large_file_which_is_then_watched() {
    let (folder, mut terminal) = open(&haystack(), "-e '\"needle\"'");
    terminal.sees("2 matches").loses("reading");
    folder.write("a.txt", "one needle\n");
    terminal.sees("one needle").sees("1 match");
}

#[test]
fn a_burst_of_keys_loses_none_and_shares_frames() {
    const KEYS: usize = 3000;
    let (_folder, mut terminal) = open(&format!("first\n{}", "next\n".repeat(2 * KEYS)), "");
    terminal
        .press(&"j".repeat(KEYS))
        .sees(&format!("{}:1", KEYS + 1));
    assert!(
        (2..KEYS / 2).contains(&terminal.frames()),
        "{}",
        terminal.frames()
    );
}

#[test]
fn a_space_after_the_pattern_does_not_search_again() {
    let (_folder, mut terminal) = open("first second third\n", "-e Word");
    terminal.sees("3 matches").press("nn").sees("2/3 matches");
    // A new search would forget the current match.
    terminal
        .press("/ \r:wrap\r")
        .sees("long lines")
        .sees("2/3 matches");
}
