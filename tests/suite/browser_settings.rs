//! Themes, terminals with few colours, and the settings file.
#![cfg(unix)]

use vt100::{Cell, Color, Screen};

use crate::support::terminal::Terminal;
use crate::support::{Folder, lazuli};

const VERSION_1: &str = "LAZULI_CONFIG_DIR=\"$PWD/tests/fixtures/settings-v1\"";
const SHELF: &str = "$LAZULI samples/Shelf.java -e '\"Shelf\" just after \"class \"'";
const MATCH: &str = "Shelf {";

fn shelf(before: &str, after: &str) -> Terminal {
    let mut terminal = Terminal::script(&format!("{before} {SHELF} {after}"));
    terminal.sees("1 match");
    terminal
}

fn colours(screen: &Screen) -> Vec<Color> {
    let (rows, columns) = screen.size();
    (0..rows.get())
        .flat_map(|row| (0..columns.get()).filter_map(move |column| screen.cell(row, column)))
        .flat_map(|cell| [cell.fgcolor(), cell.bgcolor()])
        .collect()
}

fn is_lit(cell: &Cell) -> bool {
    cell.bgcolor() != Color::Default || cell.inverse() || cell.underline()
}

#[test]
fn each_theme_has_its_own_highlight() {
    for (before, after, paper) in [
        ("", "--theme dark", Color::Rgb(0x1c, 0x3d, 0x6e)),
        ("", "--theme light", Color::Rgb(0xcf, 0xe2, 0xff)),
        ("COLORFGBG='0;15'", "", Color::Rgb(0xcf, 0xe2, 0xff)),
        ("COLORTERM=", "--theme light", Color::Idx(153)),
        ("", "--theme high-contrast", Color::Idx(123)),
    ] {
        shelf(before, after).sees_cell(MATCH, |cell| cell.bgcolor() == paper);
    }
}

#[test]
fn matches_show_without_any_colour() {
    for (before, after) in [
        ("NO_COLOR=1", ""),
        ("NO_COLOR=1", "--theme high-contrast"),
        ("", "--theme monochrome"),
    ] {
        let mut terminal = shelf(before, after);
        let used = colours(terminal.sees_cell(MATCH, is_lit).screen());
        assert!(used.iter().all(|colour| *colour == Color::Default));
    }
}

#[test]
fn sixteen_colours_are_enough() {
    let basic = "COLORTERM= TERM=xterm";
    for (before, after) in [
        ("", "--theme terminal"),
        (basic, ""),
        (basic, "--theme light"),
    ] {
        let mut terminal = shelf(before, after);
        let used = colours(terminal.sees_cell(MATCH, is_lit).screen());
        assert!(used.iter().any(|colour| *colour != Color::Default));
        assert!((used.iter()).all(|colour| matches!(colour, Color::Default | Color::Idx(..16))));
        assert!(before != basic || !terminal.has_sent("8;5;"));
    }
}

#[test]
fn a_theme_of_version_1_is_read() {
    let mut terminal = shelf(&format!("COLORTERM= {VERSION_1}"), "");
    terminal.sees_cell(MATCH, |cell| cell.bgcolor() == Color::Rgb(0x80, 0, 0x80));
    terminal.sees_cell("public class", |cell| {
        (cell.fgcolor(), cell.bgcolor()) == (Color::Rgb(0xaa, 0, 0x55), Color::Rgb(255, 0xf8, 255))
    });
    terminal.sees_cell("/**", |cell| cell.fgcolor() == Color::Idx(28));
    shelf(VERSION_1, "--theme high-contrast")
        .sees_cell(MATCH, |cell| cell.bgcolor() == Color::Idx(123));
}

#[test]
fn keys_of_version_1_work_and_messages_name_them() {
    let mut terminal = Terminal::script(&format!("{VERSION_1} $LAZULI samples/Shelf.java"));
    terminal.sees("press F2 to type").press("j");
    terminal.sees("press F2 and type a pattern first");
    terminal.press("\x07\"import\"\r").sees("j next");
    terminal.press("j").sees(" 1/").press("\x0e").sees(" 2/");
    terminal.press("f").catches_up().sees("public class");
    terminal
        .press("D")
        .sees("2 matches to omit")
        .sees("apply")
        .press("\r")
        .sees("U undoes it");
    terminal.press("U").loses("unsaved");
    terminal.press(":filter\r").sees("filtered");
}

#[test]
fn a_mistake_in_the_settings_or_a_theme_names_its_line() {
    let (settings, theme) = ("settings.toml", "themes/own.toml");
    for (file, text, line, message) in [
        (
            settings,
            "theme = \"drak\"",
            2,
            "no theme is called \"drak\"",
        ),
        (settings, "\ncolors = \"16\"", 3, "colours"),
        (settings, "colours = \"17\"", 2, "256"),
        (settings, "[keys\n", 2, "]"),
        (settings, "[keys]\nnext-mach = \"n\"", 3, "next-match"),
        (
            settings,
            "[keys]\nquit = \"Hyper-Q\"",
            3,
            "no key is called `Hyper-Q`",
        ),
        (
            settings,
            "[keys]\nquit = \"x\"\nsort = \"x\"",
            4,
            "already given to `quit`",
        ),
        (
            settings,
            "[keys]\naccept = \"a\"",
            3,
            "could no longer be typed",
        ),
        (theme, "inherits = \"own\"", 2, "inherit from itself"),
        (theme, "inherits = \"absent\"", 2, "no theme is called"),
        (theme, "[interface]\nacent = \"red\"", 3, "accent"),
        (
            theme,
            "[syntax]\nstring = \"bold rde\"",
            3,
            "cannot read `rde`",
        ),
    ] {
        let folder = Folder::with(&[(settings, "version = 1\ntheme = \"own\"\n")]);
        folder.write(file, format!("version = 1\n{text}\n"));
        let error = lazuli(["samples/fares.txt"]).configured_by(&folder).error();
        let place = format!("{file}:{line}:");
        assert!(error.contains(&place) && error.contains(message), "{error}");
    }
}

#[test]
fn settings_of_a_later_version_are_refused() {
    let folder = Folder::with(&[("settings.toml", "version = 2\nnovelty = true\n")]);
    let error = lazuli(["samples/fares.txt"]).configured_by(&folder).error();
    assert!(error.contains("reads version 1, not 2"), "{error}");
}
