//! Labelling in the browser, checked on the screen and by reading the store with `label list`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use vt100::{Cell, Color};

use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

const FIRST: Color = Color::Rgb(0x8f, 0xe0, 0xa8);
const SECOND: Color = Color::Rgb(0xff, 0xa8, 0xc5);
const REDO: &str = "\x12";
const NEWS: &str = "the New York Times met King (Jr) today\nin Oslo and Lima\nor Rome and Bern\n";
const CITIES: &str = "/Oslo|Lima|Rome|Bern/";

struct Desk {
    path: PathBuf,
    folder: Folder,
}

impl Desk {
    fn with(name: &str, text: &str) -> Self {
        let folder = Folder::with(&[]);
        let path = folder.write(name, text);
        Self { path, folder }
    }

    fn news() -> Self {
        Self::with("news.txt", NEWS)
    }

    fn browse(&self, pattern: &str) -> Terminal {
        Terminal::browse_at(100, 24, &[self.path.to_str().unwrap(), "-e", pattern])
    }

    fn objects(&self) -> Vec<Value> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lazuli"));
        command.args(["label", "list", "--json"]).arg(&self.path);
        let output = String::from_utf8(command.output().unwrap().stdout).unwrap();
        let objects = output.lines().map(serde_json::from_str);
        objects.collect::<Result<_, _>>().unwrap()
    }

    /// Each label in the store, as `name:text`.
    fn stored(&self) -> String {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let pair = |it: &Value| format!("{}:{}", text(&it["label"]), text(&it["text"]));
        let pairs: Vec<_> = self.objects().iter().map(pair).collect();
        pairs.join(", ")
    }
}

fn select<'t>(terminal: &'t mut Terminal, text: &str) -> &'t mut Terminal {
    let (row, column) = terminal.find(text);
    terminal.drag((row, column), (row, column + text.len() as u16 - 1))
}

fn on(colour: Color) -> impl Fn(&Cell) -> bool {
    move |cell| cell.bgcolor() == colour && cell.underline()
}

#[test]
fn a_label_that_is_shown_outlives_a_kill() {
    let desk = Desk::news();
    let mut terminal = desk.browse("");
    select(&mut terminal, "ew Yo").press("LPlace\r");
    terminal.sees("1 Place  1").sees_cell("New York", on(FIRST));
    drop(terminal);
    assert_eq!(desk.stored(), "Place:New York");
    assert_eq!(fs::read_to_string(&desk.path).unwrap(), NEWS);
    let mut terminal = desk.browse("");
    terminal.sees_cell("New York", on(FIRST)).sees("• Place");
    terminal.press("/Line contains Pla\t\r").sees("1 match");
}

#[test]
fn a_selection_snaps_to_words_unless_told_otherwise() {
    let desk = Desk::news();
    let mut terminal = desk.browse("");
    select(&mut terminal, "(Jr)")
        .press("LTitle\r")
        .sees("Title  1");
    select(&mut terminal, "sl").press("X1").sees("Title  2");
    assert_eq!(desk.stored(), "Title:Jr, Title:sl");
}

#[test]
fn number_keys_typed_ahead_label_the_matches_that_they_were_meant_for() {
    let desk = Desk::news();
    let mut terminal = desk.browse("");
    terminal.press(&format!("/{CITIES}\rnLNorth\rnLSouth\rn2n1"));
    terminal.sees("1 North  2").sees("2 South  2");
    assert_eq!(
        desk.stored(),
        "North:Oslo, South:Lima, South:Rome, North:Bern"
    );
    terminal.sees_cell("Lima", |cell| cell.fgcolor() == SECOND && cell.underline());
    terminal.press("7").sees("no label has the key 7");
}

#[test]
fn unlabel_splits_a_label_and_amends_a_parsers_set() {
    let desk = Desk::news();
    let mut terminal = desk.browse("\"New York Times\"");
    terminal.press("nLPaper\r").sees("Paper  1");
    select(&mut terminal, "York").press("U\r").sees("Paper  2");
    terminal.press("cWord\r").sees("16 matches");
    select(&mut terminal, "today")
        .press("UWord\r")
        .sees("15 matches");
    terminal.press("u").sees("16 matches");
}

#[test]
fn labels_and_edits_share_one_history() {
    let desk = Desk::news();
    let mut terminal = desk.browse(CITIES);
    terminal.press("aCity\r").sees("labelled 4 matches City");
    terminal.press("c\"the New\"\r").sees("1 match");
    terminal
        .press("Ra\r")
        .sees("1 match to replace")
        .press("\r")
        .sees("unsaved");
    terminal.sees_cell("Oslo", on(FIRST)).sees("City  4");
    terminal.press("u").loses("unsaved").sees("City  4");
    terminal.press("u").sees("City  0");
    assert_eq!(desk.stored(), "");
    terminal.press(REDO).sees("City  4");
    assert_eq!(desk.objects().len(), 4);
}

#[test]
fn a_review_takes_verdicts_undoes_them_and_resumes() {
    let desk = Desk::news();
    let mut terminal = desk.browse(CITIES);
    terminal
        .press("CCity\r")
        .sees("1 of 4: City?")
        .sees("y accept");
    terminal
        .press("yy")
        .sees("3 of 4")
        .press("u")
        .sees("undone");
    terminal
        .press("nsy")
        .sees("2 accepted, 1 rejected, 1 skipped");
    assert_eq!(desk.stored(), "City:Oslo, City:Bern");
    terminal.press("C\r").sees("1 of 1: City?").press(ESC);
    terminal.sees("1 skipped");
}

#[test]
fn overlapping_and_long_labels_can_be_told_apart() {
    let desk = Desk::news();
    let mut terminal = desk.browse("");
    select(&mut terminal, "New York")
        .press("LPlace\r")
        .sees("Place  1");
    select(&mut terminal, "York Times")
        .press("LPaper\r")
        .sees("Paper  1");
    terminal.sees_cell("New", |cell| on(FIRST)(cell) && !cell.italic());
    terminal.sees_cell("York", |cell| on(SECOND)(cell) && cell.italic());
    terminal.sees_cell("Times", |cell| on(SECOND)(cell) && !cell.italic());
    terminal.sees("‹ Place, Paper").press("bb");
    terminal.sees("Place \"New York\" · Paper \"York Times\"");
    let (from, to) = (terminal.find("Lima"), terminal.find("Rome"));
    terminal
        .drag(from, to)
        .press("1")
        .sees("┊in Oslo")
        .sees("┊or Rome");
}

#[test]
fn features_and_notes_show_at_the_caret() {
    let desk = Desk::news();
    let mut terminal = desk.browse("\"Oslo\"");
    terminal.press("nLCity\r@rank\r").sees("KEY=VALUE");
    terminal.press("=2, kind=port\r;check this\rl");
    terminal
        .sees("rank=2")
        .sees("kind=port")
        .sees("— check this");
    assert_eq!(desk.objects()[0]["features"]["rank"], 2);
    terminal.press("cCity.rank > 1\r").sees("1 match");
    terminal.press("uu").sees("0 matches");
}

#[test]
fn stale_labels_are_counted_and_listed_and_return() {
    let desk = Desk::news();
    let mut terminal = desk.browse("\"King\"");
    terminal.press("aWho\r").sees("Who  1");
    terminal
        .press("D")
        .sees("1 match to omit")
        .press("\r")
        .sees("1 stale");
    terminal.press("*").sees("stale  Who    King");
    terminal.press("u").loses("stale").sees("Who  1");
}

#[test]
fn a_label_on_a_rendered_page_indexes_the_source() {
    let page = "<p>Go to <b>Caf&eacute;</b> Nord now</p>";
    let desk = Desk::with("page.html", page);
    let mut terminal = desk.browse("");
    let (from, to) = (terminal.find("af"), terminal.find("ord"));
    terminal
        .drag(from, to)
        .press("LPlace\r")
        .sees_cell("Nord", on(FIRST));
    let label = &desk.objects()[0];
    assert_eq!(label["start"], page.find("Caf").unwrap());
    assert_eq!(label["end"], page.find(" now").unwrap());
    terminal.press("t").sees_cell("&eacute;", on(FIRST));
}

#[test]
fn a_corrupt_store_is_reported_and_left_alone() {
    let desk = Desk::news();
    let store = desk.folder.write("news.txt.labels.json", "{ broken");
    let mut terminal = desk.browse(CITIES);
    terminal.sees("4 matches").sees("label");
    terminal
        .press("aCity\r")
        .sees("nothing changed")
        .loses("1 City");
    terminal.press("u").sees("nothing to undo");
    assert_eq!(fs::read_to_string(store).unwrap(), "{ broken");
}

#[cfg(unix)]
#[test]
fn piped_input_asks_once_where_to_save() {
    let desk = Desk::news();
    let mut terminal = Terminal::script("echo one two | \"$LAZULI\" -e Word");
    terminal
        .sees("2 matches")
        .press("nLCount\r")
        .sees("save labels to");
    terminal
        .press(&format!("{}\r", desk.path.display()))
        .sees("nothing changed");
    assert_eq!(fs::read_to_string(&desk.path).unwrap(), NEWS);
    terminal.press(".labels.json\r").sees("Count  1");
    terminal.press("n1").sees("Count  2");
    let store = fs::read_to_string(desk.path.with_extension("txt.labels.json"));
    assert!(store.unwrap().contains("two"));
}

#[test]
fn labels_are_names_throughout_a_project() {
    let folder = Folder::with(&[
        ("a.txt", "nothing here\n"),
        ("b.java", "class Oslo {}\n"),
        ("c.java", "class Lima {}\n"),
    ]);
    let path = folder.as_ref().to_str().unwrap();
    let mut terminal = Terminal::browse_at(120, 24, &[path, "-e", CITIES]);
    terminal.sees("2 matches").press("nLCity\rn1n");
    terminal.sees("1/2 matches").sees("City  1");
    terminal.press("cCity in Class\r").sees("2 matches");
    terminal.press("cCity contains \"Lima\"\r").sees("1 match");
    Terminal::browse_at(120, 24, &[path, "-e", "City"]).sees("2 matches");
    let mut terminal = Terminal::browse_at(120, 24, &[path]);
    terminal.sees("nothing here").press("/City\r");
    terminal.sees("2 matches");
}
