//! Patterns by example and outliers, in the browser.

use vt100::{Cell, Color};

use crate::browser_picture::publish;
use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

const EXAMPLE: Color = Color::Rgb(0x7f, 0xdc, 0x96);
const WRONG: Color = Color::Rgb(0xb3, 0x30, 0x3c);
const OUTLIER: Color = Color::Rgb(0xf5, 0x9a, 0x6b);

fn on(colour: Color) -> impl Fn(&Cell) -> bool {
    move |cell| cell.bgcolor() == colour
}

fn is_lit(cell: &Cell) -> bool {
    ![Color::Default, EXAMPLE, WRONG].contains(&cell.bgcolor())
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
fn examples_and_a_wrong_match_lead_to_a_pattern_that_can_be_edited() {
    let mut terminal = Terminal::browse(&["samples/fares.txt", "--theme", "dark"]);
    terminal.press("p").loses("Names");
    select(&mut terminal, "$129").sees("M more like it");
    terminal.press("M").sees("Offers for 1 example");
    terminal.sees_cell("$129", on(EXAMPLE)).sees("✓ 6");
    terminal.sees("x wrong").sees("M missed").sees("Enter keep");
    select(&mut terminal, "$1,049").sees("M add example");
    terminal.press("M").sees("for 2 examples");
    select(&mut terminal, "$59").press("x");
    terminal.sees("for 2 examples, 1 wrong").sees("✗ 3");
    terminal.sees_cell("$59", on(WRONG)).sees(" 6 matches");
    terminal.sees_cell("$74", is_lit);
    let offer = shown_offer(&mut terminal);
    terminal.sees("Enter keep");
    assert!(publish("by-example", terminal.screen()).contains(">Offers<"));

    terminal.press("\r").sees("kept").loses("Offers").loses("✓");
    assert_eq!(pattern(terminal.screen()), offer);
    terminal
        .press("/\x01(\x05) contains \"9\"\r")
        .sees(" 4 matches");
}

#[test]
fn keys_typed_ahead_mark_the_match_that_slow_keys_would() {
    let (mut terminal, _folder) = browse("a.txt", "10 x\n20 x\n30 y\n40 x\n", &[]);
    terminal.press("vlMnnx").sees("for 1 example, 1 wrong");
    terminal
        .sees_cell("30 y", on(WRONG))
        .sees_cell("10 x", on(EXAMPLE));
    terminal
        .press("x")
        .sees("no longer marked wrong")
        .loses("✗");
    terminal.sees(" 4 matches").press("x").sees("1 wrong");
    terminal.press("u").loses("1 wrong").sees(" 4 matches");
    terminal.press("u").loses("Offers").sees("0 matches");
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
fn examples_work_on_a_rendered_page_and_survive_a_look_at_its_source() {
    let page = "<h1>Stock</h1><table><tr><td>pears<td><b>red</b> crate<tr><td>figs<td>blue bag\
                <tr><td>plums<td>green box</table>";
    let (mut terminal, _folder) = browse("a.html", page, &[]);
    select(&mut terminal, "red crate")
        .press("M")
        .sees("for 1 example");
    select(&mut terminal, "blue bag")
        .press("M")
        .sees("for 2 examples");
    terminal
        .sees_cell("crate", on(EXAMPLE))
        .sees_cell("green box", is_lit);
    terminal
        .press("t")
        .sees("<table>")
        .sees_cell("blue bag", on(EXAMPLE));
    terminal
        .press("t")
        .loses("<table>")
        .press("\r")
        .sees("kept");
    terminal.sees("3 matches");
    assert!(pattern(terminal.screen()).contains("Cell"));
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
