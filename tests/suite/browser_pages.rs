//! Web pages in the browser: the rendered view, links and history.

use vt100::{Cell, Color};

use crate::support::Folder;
use crate::support::server::{Reply, Server};
use crate::support::terminal::{ESC, Terminal};

const CURRENT: Color = Color::Rgb(0xff, 0xc9, 0x4d);
const SELECTED: Color = Color::Rgb(0xb4, 0xcd, 0xf5);
const RELOAD: &str = "\x1b[15~";

fn on(colour: Color) -> impl Fn(&Cell) -> bool {
    move |cell| cell.bgcolor() == colour
}

fn page(html: &str) -> (Terminal, Folder) {
    let folder = Folder::with(&[]);
    let path = folder.write("page.html", html);
    (Terminal::browse(&[path.to_str().unwrap()]), folder)
}

fn paragraphs(count: usize) -> String {
    (1..=count)
        .map(|n| format!("<p id=p{n}>Part <i>{n}</i>.</p>\n"))
        .collect()
}

#[test]
fn matches_show_in_both_views_and_are_found_anew() {
    let mut terminal = Terminal::browse(&["samples/toolkits.html", "-e", "\"R&D\""]);
    terminal.sees("Cedar, $95,").sees_cell("Cedar", Cell::bold);
    terminal
        .sees("1 match")
        .press("n")
        .sees_cell("&D", on(CURRENT));
    terminal.press("t").sees("R&amp;D").sees("0 matches");
    terminal.press("t").sees("Motif, R&D").sees("1 match");
}

#[test]
fn switching_views_keeps_the_place_and_the_selection() {
    let (mut terminal, _folder) = page(&paragraphs(4000));
    terminal.sees("Part 1.").press("/\"Part 3000\"\rn");
    terminal.sees("1/1 matches").press("mc\r");
    terminal.sees_cell("Part 3000", on(SELECTED));
    terminal.press("t").sees_cell("<i>3000", on(SELECTED));
    terminal.press("t").sees_cell("Part 3000", on(SELECTED));
    terminal.resize(40, 12).loses("Names").sees("Part 3000");
}

#[test]
fn dragging_selects_the_source_of_what_is_drawn() {
    let (mut terminal, _folder) = page("<ul><li>one <b>two</b> three</ul>");
    let (row, column) = terminal.find("two");
    terminal.drag((row, column), (row, column + 8));
    terminal.press("t").sees_cell("</b>", on(SELECTED));
    terminal.sees_cell("<b>", |cell| cell.bgcolor() != SELECTED);
}

#[test]
fn sorted_rows_are_a_table_and_filtered_items_a_list() {
    let (mut terminal, _folder) =
        page("<table border><tr><td>pear<td>30<tr><td>fig<td>4</table><ul><li>red<li>green</ul>");
    terminal.press("/Row\rsNumber\r#").loses("green");
    terminal.sees_in_order(&["fig  │ 4", "pear │ 30"]);
    terminal.press("fcItem contains \"ee\"\r").loses("pear");
    terminal.sees("• green").loses("• red");
}

#[test]
fn a_preview_reads_as_the_page_does() {
    let (mut terminal, _folder) = page("<p>a &lt; <b>b</b> c</p>");
    terminal.press("/\"b\"\rRx\r").sees("a < x c");
    terminal.press("\r").sees("unsaved").sees("a < x c");
    terminal.press("Oother.html\r").sees("save or undo");
}

#[test]
fn links_lead_on_and_history_keeps_the_place() {
    let server = Server::start(|path| match path {
        "/" => Reply::ok(
            "text/html",
            paragraphs(90) + "<a href='next#p50'>onward</a>",
        ),
        _ => Reply::ok(
            "text/html",
            paragraphs(99).replace("Part", "Piece") + "<a href=#p7>up</a>",
        ),
    });
    let mut terminal = Terminal::browse(&[&server.url("/")]);
    terminal.sees("Part 1.").press("]").sees("→ next#p50");
    terminal.press("\r").sees("Piece 50.").loses("Piece 49.");
    terminal.press("]\r").sees("Piece 7.");
    terminal.press("<").sees("Piece 99.");
    terminal.press("<").sees("Part 90.");
    terminal.press("<").sees("nothing to go back to");
    terminal.press(">").sees("Piece 99.");
    terminal.press(">").sees("Piece 7.");
    assert_eq!(server.requests().len(), 2);
    Terminal::browse(&[&server.url("/#p60")]).sees("Part 60.");
}

#[test]
fn a_click_follows_a_link_and_a_file_can_be_opened_and_reloaded() {
    let (mut terminal, folder) = page("see <a href=notes.txt>the notes</a>");
    folder.write("notes.txt", "first draft");
    let (row, column) = terminal.find("the notes");
    let at = format!("{};{}", column + 1, row + 1);
    terminal
        .press(&format!("\x1b[<0;{at}M\x1b[<0;{at}m"))
        .sees("first draft");
    folder.write("notes.txt", "second draft");
    terminal.press(RELOAD).sees("second draft");
    terminal
        .press("Osamples/toolkits.html\r")
        .sees("Cedar, $95,");
}

#[test]
fn a_fetch_that_fails_or_is_cancelled_leaves_the_page() {
    let folder = Folder::with(&[]);
    let local = url::Url::from_file_path(folder.write("own.txt", "private")).unwrap();
    let server = Server::start(move |path| match path {
        "/" => Reply::ok(
            "text/html",
            format!("<a href=gone>a</a> <a href=slow>b</a> <a href={local}>c</a>"),
        ),
        "/slow" => Reply::raw("HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\n12345").then_stall(),
        _ => Reply::new(404, &[], ""),
    });
    let mut terminal = Terminal::browse_at(120, 24, &[&server.url("/")]);
    terminal.sees("→ gone").press("\r").sees("404");
    terminal.press("]\r").sees("loading 50% of slow");
    terminal.press(ESC).sees("cancelled");
    terminal.press("]\r").sees("local file").sees("a b c");
}

#[test]
fn keys_still_work_when_the_names_leave_a_page_no_room() {
    let mut terminal = Terminal::browse_at(22, 16, &["samples/stock.html", "-e", "Row"]);
    terminal.sees("4 matches").press("\t").sees("Names");
    terminal.press("I\t").sees("Shelf").loses("Names");
}
