//! Patterns by example and outliers, in the browser.

use vt100::{Cell, Color};

use crate::browser_picture::publish;
use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

const OUTLIER: Color = Color::Rgb(0xf5, 0x9a, 0x6b);

fn on(colour: Color) -> impl Fn(&Cell) -> bool {
    move |cell| cell.bgcolor() == colour
}

fn select<'a>(terminal: &'a mut Terminal, text: &str) -> &'a mut Terminal {
    let (row, column) = terminal.find(text);
    terminal.drag((row, column), (row, column + text.len() as u16 - 1))
}

fn browse(name: &str, text: &str, arguments: &[&str]) -> (Terminal, Folder) {
    let folder = Folder::with(&[]);
    let path = folder.write(name, text);
    let terminal = Terminal::browse(&[&[path.to_str().unwrap()], arguments].concat());
    (terminal, folder)
}

/// The pattern line, without its label.
fn pattern(screen: &vt100::Screen) -> String {
    let mut rows = screen.rows(0, 80);
    let line = rows.find_map(|row| Some(row.strip_prefix(" / ")?.trim().to_owned()));
    line.unwrap_or_default()
}

/// Waits until the offer that is pointed at stands on the pattern line.
fn shown_offer(terminal: &mut Terminal) -> String {
    terminal.until("the chosen offer as the pattern", |screen| {
        let mut rows = screen.rows(0, 80);
        rows.any(|row| {
            row.starts_with(" ▸") && row.trim_end().ends_with(&format!("  {}", pattern(screen)))
        })
    });
    pattern(terminal.screen())
}

#[test]
fn each_offer_shows_live_and_escape_restores_the_earlier_pattern() {
    let mut terminal = Terminal::browse(&["samples/fares.txt", "-e", "\"Roundtrip\""]);
    select(terminal.sees("2 matches"), "DENVER").press("M");
    let first = shown_offer(&mut terminal);
    terminal.press("J");
    terminal.until("another offer", |screen| pattern(screen) != first);
    assert_ne!(shown_offer(&mut terminal), first);
    terminal.press("\tk");
    terminal.until("the first offer", |screen| pattern(screen) == first);
    terminal.press(ESC).loses("Offers").sees("/ \"Roundtrip\"");
    terminal.sees("2 matches");
}

#[test]
fn it_says_when_no_pattern_fits() {
    let (mut terminal, _folder) = browse("a.txt", &"ab\n".repeat(200), &[]);
    terminal.press("M").sees("select an example first");
    terminal.press(":31\rvlM:32\rvlx:47\rvlM:48\rvlM:49\rvlx:90\rvlM:91\rvlx");
    terminal
        .sees("no pattern fits 4 examples, 3 wrong")
        .sees("u undo");
    terminal.press("\r").sees("u takes the last mark back");
    terminal.press("uuuuuu").sees("Offers for 1 example ");
}

#[test]
fn an_outlier_is_marked_counted_and_explained() {
    let mut terminal = Terminal::browse_at(110, 18, &["samples/addresses.txt", "--theme", "dark"]);
    terminal.press("p//\\d{5}/").sees("5 matches");
    terminal.press("\r").sees("1 outlier (z)").sees("◆ 6");
    terminal.sees_cell("48000", on(OUTLIER));
    terminal
        .press("z")
        .sees("2/5 matches · outlier: the only one");
    terminal.sees("6:1").sees("? help");
    assert!(publish("outliers", terminal.screen()).contains("◆"));
    terminal.press("n").sees("3/5 matches · 1 outlier (z)");
    terminal.press("Z").sees("2/5 matches");
}

#[test]
fn none_is_shown_when_none_stands_out() {
    let (mut terminal, _folder) = browse("a.txt", &"pay $12 now\n".repeat(15), &[]);
    terminal.press("z").sees("type a pattern first");
    terminal.press("/Number\rz").sees("no match stands out");
    assert!(!terminal.screen().contents().contains('◆'));
}

#[test]
fn a_huge_set_is_judged_only_on_request() {
    let text = format!("pay 12 now\n{}", "pay $12 now\n".repeat(20_000));
    let (mut terminal, _folder) = browse("a.txt", &text, &["-e", "Number"]);
    terminal.sees("20001 matches").catches_up();
    assert!(!terminal.screen().contents().contains("outlier"));
    terminal.press("z").sees("1/20001 matches · outlier");
}
