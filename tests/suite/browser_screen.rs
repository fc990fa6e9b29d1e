//! The browser's screen and its care of the terminal.

use vt100::Color;

use crate::support::terminal::{ESC, Terminal};
use crate::support::{Folder, lazuli};

fn browse(text: &str) -> Terminal {
    let folder = Folder::with(&[]);
    Terminal::browse(&[folder.write("a.txt", text).to_str().unwrap()])
}

#[test]
fn java_has_line_numbers_and_the_colours_of_its_theme() {
    for (theme, keyword) in [
        ("default", Color::Rgb(0xa0, 0x5c, 0xdc)),
        ("dark", Color::Rgb(0xd3, 0xa6, 0xff)),
        ("light", Color::Rgb(0x7a, 0x2f, 0xc2)),
    ] {
        let mut terminal = Terminal::browse(&["samples/Shelf.java", "--theme", theme]);
        terminal.sees(" 5 public class Shelf").sees("java · UTF-8");
        terminal.sees_cell("public class", |cell| cell.fgcolor() == keyword);
        terminal.sees_cell("/** A shelf", vt100::Cell::italic);
    }
}

#[test]
fn tabs_and_wide_characters_take_their_cells() {
    // The marks are not letters, which the random name in the title might hold too.
    let mut terminal = browse("abcd@\r\na\t%\r\n日本&\r\ne\u{301}bcd*\r\n");
    let column = terminal.find("@").1;
    assert_eq!(
        ["%", "&", "*"].map(|text| terminal.find(text).1),
        [column; 3]
    );
}

#[test]
fn control_characters_are_shown_and_never_sent() {
    let mut terminal = browse("a\x1b]0;title\x07b\u{9b}31m\n");
    terminal.sees("a␛]0;title␇b").sees("31m");
    assert!(
        !terminal.has_sent("\x1b]") && !terminal.has_sent("\x07") && !terminal.has_sent("\u{9b}")
    );
}

#[test]
fn long_lines_wrap_or_scroll_sideways() {
    let mut terminal = browse(&format!("START {}FINISH\nnext\n", "word ".repeat(40)));
    terminal.sees_in_order(&["START", "FINISH", "2 next"]);
    terminal.press("W").loses("FINISH").sees("›");
    terminal.press("$").sees("FINISH").loses("START");
}

#[test]
fn the_scrollbar_marks_matches_that_are_out_of_sight() {
    let hay = "hay\n".repeat(500);
    let mut terminal = browse(&format!("needle\n{hay}needle\n{hay}"));
    terminal.press("/\"needle\"").sees("2 matches");
    terminal.until("marks at the top and halfway", |screen| {
        let marked = (0..24).filter(|&row| screen.cell(row, 55).unwrap().contents() == "▐");
        marked.eq([1, 11])
    });
}

#[test]
fn both_ends_of_a_line_of_megabytes_can_be_reached() {
    let mut terminal = browse(&format!("START {}FINISH", "日本 word ".repeat(400_000)));
    terminal
        .sees("START")
        .press("G")
        .sees("FINISH")
        .press("g")
        .sees("START");
}

#[test]
fn any_keys_at_any_size_leave_it_running() {
    let keys = [
        "j",
        "k",
        "h",
        "l",
        "w",
        "b",
        "\x1b[1;5C",
        "G",
        "g",
        "$",
        "0",
        "v",
        "+",
        "-",
        "n",
        "N",
        "m",
        "f\r",
        "r",
        "W",
        " ",
        "\t",
        "p",
        ESC,
        "?\r",
        ":\r",
        "s\r",
        "cWord\r",
        "c/$/\r",
        "cnothing\r",
        "cLinebreak\r",
        "cSelection\r",
        "cW\t\t\r",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for text in [
        "",
        "\n",
        "é\r\n\t日本語 e\u{301} two\r\n\r\n  three (4)\rlast",
    ] {
        let folder = Folder::with(&[]);
        let path = folder.write("a.txt", text);
        for (columns, rows) in [(3, 2), (3, 30), (90, 2), (14, 7), (30, 4), (80, 24)] {
            let mut terminal = Terminal::browse_at(columns, rows, &[path.to_str().unwrap()]);
            for _ in 0..40 {
                terminal
                    .press(keys[random.usize(..keys.len())])
                    .catches_up();
            }
            terminal.drag((random.u16(..rows), random.u16(..columns)), (0, 0));
            assert_eq!(
                terminal.press("\x03").ends(),
                0,
                "{text:?} at {columns} by {rows}"
            );
        }
    }
}

#[test]
fn it_comes_back_from_a_tiny_window() {
    let mut terminal = Terminal::browse(&["samples/Shelf.java", "-e", "Method"]);
    terminal
        .sees("4 matches")
        .resize(12, 3)
        .sees_in_order(&["import", "/ Method", "4 matches"]);
    terminal
        .resize(80, 24)
        .sees("A shelf of titles")
        .sees("Names");
}

#[test]
fn control_c_gives_the_terminal_back() {
    assert_eq!(browse("text").press("/Wo\x03").ends(), 0);
}

#[test]
fn it_says_why_it_cannot_open() {
    assert!(
        lazuli(["samples/fares.txt"])
            .error()
            .contains("needs a terminal")
    );
    assert!(
        lazuli(["samples/fares.txt", "--theme", "plaid"])
            .error()
            .contains("dark, light")
    );
}

#[cfg(unix)]
mod in_a_shell {
    use crate::support::terminal::{Terminal, is_sound};

    #[test]
    fn piped_input_is_shown_and_keys_come_from_the_terminal() {
        let mut terminal = Terminal::script("echo one two three | \"$LAZULI\"");
        terminal
            .sees("1 one two three")
            .press("/Word\r")
            .sees("3 matches");
        assert_eq!(terminal.press("q").ends(), 0);
    }

    #[test]
    fn control_z_hands_the_terminal_to_the_shell_until_fg() {
        let script = "set -m; \"$LAZULI\" samples/fares.txt; echo paused; read line; fg";
        let mut terminal = Terminal::script(script);
        terminal.sees("DENVER").press("\x1a").sees("paused");
        assert!(is_sound(terminal.screen()));
        // Only a terminal that is out of raw mode echoes, and takes Return for the end of a line.
        terminal
            .press("typed\r")
            .sees("DENVER")
            .press("/Number")
            .sees("7 matches");
        assert!(terminal.has_sent("typed"));
        assert_eq!(terminal.press("\x03").ends(), 0);
    }

    #[test]
    fn a_signal_to_end_gives_the_terminal_back() {
        let mut terminal = Terminal::script(r#"exec "$LAZULI" samples/fares.txt -e "/pid $$ /""#);
        let screen = terminal
            .sees("0 matches")
            .sees(" / /pid ")
            .screen()
            .contents();
        let id = screen
            .split("pid ")
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap();
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &format!("kill {id}")])
                .status()
                .unwrap()
                .success()
        );
        terminal.ends();
    }
}
