//! `lazuli markup`, and its preview in the browser.

use std::fs;

use vt100::Color;

use crate::support::terminal::Terminal;
use crate::support::{Folder, lazuli, saved_forms};

const MARKUP: [&str; 3] = ["markup", "--schema", "samples/outline.rnc"];

fn marked(options: &[&str], input: impl Into<Vec<u8>>) -> String {
    lazuli(MARKUP.iter().chain(options)).stdin(input).output()
}

/// The status and the message of a run that prints nothing.
fn refusal(options: &[&str], input: &str) -> (i32, String) {
    let outcome = lazuli(MARKUP.iter().chain(options)).stdin(input).run();
    assert_eq!(outcome.stdout, "");
    (outcome.status, outcome.stderr)
}

const TITLE_AND_PARAGRAPHS: [&str; 4] = ["--element", "title=first Line", "--start", "p=Paragraph"];

#[test]
fn plain_text_is_escaped_and_marked_up_however_it_is_saved() {
    for (form, bytes) in saved_forms("Café & <bar>\n\nIt opens at nine.\n\nIt is ]]> closed.\n") {
        let command = lazuli(MARKUP.iter().chain(&TITLE_AND_PARAGRAPHS));
        let output = command.stdin(bytes).run().stdout;
        assert_eq!(
            output.replace("\r\n", "\n").replace('\r', "\n"),
            "<document><title>Café &amp; &lt;bar&gt;</title>\n\n<p>It opens at nine.</p>\n\n\
             <p>It is ]]&gt; closed.</p></document>\n",
            "{form}"
        );
    }
}

#[test]
fn a_paragraph_that_begins_with_the_title_starts_after_it() {
    assert_eq!(
        marked(&TITLE_AND_PARAGRAPHS, "Title\nText\n"),
        "<document><title>Title</title>\n<p>Text</p></document>\n"
    );
}

#[test]
fn depths_nest_sections() {
    let options = [
        "--element=title=Line starts with /#+|T/",
        "--start=section:1=Line starts with '# '",
        "--start=section:2=Line starts with '## '",
        "--skip=/#+ /",
    ];
    assert_eq!(
        marked(&options, "T\na\n# A\nb\n## B\nc\n# C\nd\n").replace('\n', ""),
        "<document><title>T</title><p>a</p><section><title>A</title><p>b</p>\
         <section><title>B</title><p>c</p></section></section>\
         <section><title>C</title><p>d</p></section></document>"
    );
}

#[test]
fn labels_are_patterns() {
    let folder = Folder::with(&[]);
    let notes = folder.write("notes.txt", "one two three");
    let notes = notes.to_str().unwrap();
    assert_eq!(
        lazuli(["label", "add", "Head", notes, "-e", "first Word"])
            .run()
            .status,
        0
    );
    assert_eq!(
        lazuli(MARKUP.iter().chain(&["--element=title=Head", notes])).output(),
        "<document><title>one</title> <p>two three</p></document>\n"
    );
}

#[test]
fn crossing_regions_are_both_shown() {
    let (status, message) = refusal(&["--element=li='a b'", "--element=p='b c'"], "a b c");
    assert_eq!(status, 1);
    assert!(
        message.contains("1:1: this <li> crosses a <p>"),
        "{message}"
    );
    assert!(
        message.contains("1:3: that <p> starts inside it"),
        "{message}"
    );
}

#[test]
fn valid_input_keeps_its_bytes() {
    let folder = Folder::with(&[]);
    let valid = b"<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<document><title>\xe9</title><p/></document>";
    let path = folder.write("valid.xml", valid);
    let run = lazuli(MARKUP.iter().chain(&[path.to_str().unwrap()])).spawn();
    assert_eq!(run.wait_with_output().unwrap().stdout, valid);
    assert_eq!(
        marked(
            &[],
            &b"<?xml version='1.0' encoding='ISO-8859-1'?><p>\xe9</p>"[..]
        ),
        "<?xml version='1.0' encoding='UTF-8'?><document><title></title><p>é</p></document>"
    );
}

#[test]
fn the_status_says_whether_the_input_or_the_schema_is_at_fault() {
    assert_eq!(
        marked(&["--check"], "<document><title/><p/></document>"),
        ""
    );
    for (options, input, message) in [
        (
            &["--check"][..],
            "<document>\n<p/></document>",
            "2:1: <p> is not allowed here; expected <title>",
        ),
        (&["--check"], "<document>", "not well-formed"),
        (
            &[],
            "<document><b/></document>",
            "1:11: <b> does not fit here",
        ),
        (
            &["--start=p=Line"],
            "a\x1b[0m",
            "cannot hold the character U+001B",
        ),
    ] {
        let (status, said) = refusal(options, input);
        assert!(status == 1 && said.contains(message), "{status} {said}");
    }
    let (status, said) = refusal(&["--element=titel=Line"], "a");
    assert!(
        status == 2 && said.contains("did you mean `title`"),
        "{said}"
    );
    let faulty = lazuli([
        "markup",
        "--schema",
        "samples/notes.txt",
        "samples/notes.txt",
    ]);
    assert!(faulty.error().contains("samples/notes.txt:7:36:"));
}

#[test]
fn each_dropped_piece_is_reported() {
    let run = lazuli(MARKUP.iter().chain(&["--drop"]))
        .stdin("<p>a<br/>b\n<br/></p>")
        .run();
    assert_eq!((run.status, run.stderr.matches("dropped").count()), (0, 2));
    assert!(run.stderr.contains("<stdin>:2:1: "), "{}", run.stderr);
}

#[test]
fn the_browser_previews_the_tags_and_saves_what_the_command_prints() {
    let (folder, options) = (
        Folder::with(&[]),
        "--element title='first Line' --start p=Paragraph",
    );
    let mut terminal = Terminal::browse(&["samples/notes.txt"]);
    terminal
        .press("Bnothing\r")
        .sees("there is no file nothing");
    terminal.press(&format!("\x17samples/outline.rnc {options}\r"));
    terminal.sees("<document><title>Sourdough &amp; rye</title>");
    let is_added = |cell: &vt100::Cell| cell.bgcolor() == Color::Rgb(0x1f, 0x5a, 0x2c);
    terminal.sees_cell("<p>A loaf", is_added);
    terminal.sees_cell("&amp; rye", |cell| !is_added(cell));
    let path = folder.as_ref().join("out.xml");
    terminal
        .press(&format!("o\x15{}\r", path.display()))
        .sees("saved");
    let printed = marked(
        &TITLE_AND_PARAGRAPHS,
        fs::read("samples/notes.txt").unwrap(),
    );
    assert_eq!(fs::read_to_string(path).unwrap(), printed);
}

#[test]
fn xml_without_a_root_is_given_one() {
    assert_eq!(
        marked(&[], "<title>a</title>b<li>c</li>\n"),
        "<document><title>a</title><p>b</p><ol><li><p>c</p></li></ol></document>\n"
    );
    let (status, message) = refusal(&[], "<title>a</title>\n<b/>");
    assert_eq!(status, 1);
    assert!(message.contains(":2:1: <b> does not fit"), "{message}");
}

#[test]
fn a_list_of_one_item_is_the_outer_whichever_is_named_first() {
    for marks in [
        ["--element=li=Line", "--element=ul=Line"],
        ["--element=ul=Line", "--element=li=Line"],
    ] {
        assert_eq!(
            marked(&marks, "a"),
            "<document><title></title><ul><li><p>a</p></li></ul></document>\n"
        );
    }
}
