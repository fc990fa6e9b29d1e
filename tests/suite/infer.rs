//! `lazuli infer`: the best offer, run by `lazuli find`, gives what the examples stood for.

use crate::support::{Folder, lazuli};

/// A document, in which `«…»` marks an example and `‹…›` a counter-example.
struct Marked {
    folder: Folder,
    name: &'static str,
    wanted: Vec<String>,
    unwanted: Vec<String>,
}

impl Marked {
    fn new(name: &'static str, marked: &str) -> Self {
        let (mut text, mut wanted, mut unwanted) = (Vec::new(), Vec::new(), Vec::new());
        let mut start = 0;
        for character in marked.chars() {
            match character {
                '«' | '‹' => start = text.len(),
                '»' => wanted.push(format!("{start}..{}", text.len())),
                '›' => unwanted.push(format!("{start}..{}", text.len())),
                _ => text.push(character),
            }
        }
        let folder = Folder::with(&[(name, &String::from_iter(text))]);
        Self {
            folder,
            name,
            wanted,
            unwanted,
        }
    }

    fn offers(&self) -> Vec<String> {
        let mut arguments = vec!["infer", self.name];
        arguments.extend(self.wanted.iter().flat_map(|span| ["--example", span]));
        arguments.extend(self.unwanted.iter().flat_map(|span| ["--not", span]));
        let output = lazuli(arguments).in_folder(&self.folder).output();
        output.lines().map(str::to_owned).collect()
    }

    /// The texts that the best offer matches. Every offer must fit, and match something new.
    fn best(&self) -> Vec<String> {
        let (mut texts, mut listings) = (Vec::new(), Vec::new());
        for offer in self.offers() {
            let found = lazuli(["find", "--json", "--", &offer, self.name])
                .in_folder(&self.folder)
                .objects();
            let spans = Vec::from_iter(
                found
                    .iter()
                    .map(|each| format!("{}..{}", each["start"], each["end"])),
            );
            assert!(
                self.wanted.iter().all(|span| spans.contains(span)),
                "{offer}"
            );
            assert!(
                !self.unwanted.iter().any(|span| spans.contains(span)),
                "{offer}"
            );
            assert!(!listings.contains(&spans), "{offer}");
            listings.push(spans);
            texts.push(Vec::from_iter(
                found
                    .iter()
                    .map(|each| each["text"].as_str().unwrap().to_owned()),
            ));
        }
        texts.swap_remove(0)
    }
}

#[test]
fn one_price_stands_for_the_others() {
    let fares = Marked::new(
        "a.txt",
        "Gate 4 to Zürich costs $«109» for 2\nSay $89 then\nOn 3 May 2024 it is $1,049 flat\n",
    );
    assert_eq!(fares.offers()[0], r#"Number just after "$""#);
    assert_eq!(fares.best(), ["109", "89", "1,049"]);
}

#[test]
fn the_rest_of_a_line_is_found_whatever_the_line_breaks() {
    let text = "Name: «Harbor Books, Ltd.»\nCity: Portland\n\nName: Canyon\nCity: Los Alamos\n\nName: A & B Prints\nCity: Macon\n";
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        assert_eq!(
            Marked::new("a.txt", &text).best(),
            ["Harbor Books, Ltd.", "Canyon", "A & B Prints"]
        );
    }
}

#[test]
fn a_field_is_found_past_empty_ones() {
    let text = "a:x:«first one»:/bin\nb::«second»:/usr\nc:y:the third:/opt\nd::fourth, too:/var\n";
    assert_eq!(
        Marked::new("a.txt", text).best(),
        ["first one", "second", "the third", "fourth, too"]
    );
}

#[test]
fn a_counter_example_narrows_the_offers() {
    let text = "10:01 ERROR «disk» full\n10:02 INFO ‹cache› warm\n10:03 ERROR «fan» stuck\n10:04 WARN clock slow\n10:05 ERROR link down\n";
    assert_eq!(Marked::new("a.txt", text).best(), ["disk", "fan", "link"]);
}

#[test]
fn a_record_runs_to_the_next() {
    let text = "«Item 1\n  red\n  big»\n«Item 2\n  blue»\nItem 3\n  green\n  small\n  round\n";
    let records = [
        "Item 1\n  red\n  big",
        "Item 2\n  blue",
        "Item 3\n  green\n  small\n  round",
    ];
    assert_eq!(Marked::new("a.txt", text).best(), records);
}

#[test]
fn columns_keys_and_declarations_are_named() {
    let table = Marked::new(
        "a.csv",
        "id,city,size\n1,«Macon»,4\n2,Los Alamos,5\n3,Duluth,6\n",
    );
    assert_eq!(table.offers()[0], "Row.city");
    let data = r#"[{"id": "a", "city": "«Macon»"}, {"city": "Los Alamos", "id": "b"}, {"city": "Duluth"}]"#;
    assert_eq!(
        Marked::new("a.json", data).best(),
        ["Macon", "Los Alamos", "Duluth"]
    );
    let code = "class A {\n  int size;\n  void «open»() { run(); }\n  int count(int x) { return f(x); }\n  A copy() { return this; }\n}\n";
    assert_eq!(
        Marked::new("A.java", code).best(),
        ["open", "count", "copy"]
    );
}

#[test]
fn a_page_is_read_as_it_is_displayed() {
    let page = "<table><tr><td>Elm<td>«R&amp;D lab»<td>x y<tr><td>Red oak<td><b>Shop</b><td>z<tr><td>Fir<td>Back room<td>w</table>";
    assert_eq!(
        Marked::new("a.html", page).best(),
        ["R&D lab", "Shop", "Back room"]
    );
    let links = r#"<p><a href="«a.pdf»">one</a> <a class="x" href="/b/c.html">two</a> <img src="d.png"> <a href="e">three</a>"#;
    assert_eq!(
        Marked::new("a.html", links).best(),
        ["a.pdf", "/b/c.html", "e"]
    );
}

#[test]
fn text_that_needs_escapes_stays_text() {
    let marked = Marked::new(
        "a.txt",
        "x 5 \u{1b}«1»\\ 7\n8 9 y \u{1b}22\\\n\u{1b}3\\ \"4\"\n",
    );
    assert_eq!(marked.best(), ["1", "22", "3"]);
    assert!(
        marked
            .offers()
            .iter()
            .all(|offer| !offer.contains(char::is_control))
    );
}

#[test]
fn it_says_when_nothing_fits() {
    let folder = Folder::with(&[("a.txt", "abcdefgh ijklmnop\nqrstuvwx yz\n")]);
    let outcome = lazuli(["infer", "a.txt", "--example", "1..3", "5..12", "21..22"])
        .in_folder(&folder)
        .run();
    assert_eq!((outcome.status, &*outcome.stdout), (1, ""));
    assert!(outcome.stderr.contains("no pattern fits"));
}

#[test]
fn bad_examples_are_refused() {
    for (arguments, message) in [
        (&["--example", "2..90"][..], "runs past the end"),
        (&["--example", "3..3"], "END must be greater"),
        (
            &["--example", "0..3", "--not", "0..3"],
            "both --example and --not",
        ),
        (&["--not", "0..3"], "--example"),
    ] {
        let error = lazuli([&["infer", "-"], arguments].concat())
            .stdin("one two\n")
            .error();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn any_stretch_gets_offers_that_fit_or_none() {
    let mut random = fastrand::Rng::with_seed(7);
    let parts = [
        "<b>", "</b>", "<td>", "é", "日本", "&amp;", " ", "\n", "\r\n", "\t", "12", "ab", "\"",
        "/", "\\", "]", "-", ":",
    ];
    for round in 0..24 {
        let text = String::from_iter((0..40).map(|_| parts[random.usize(..parts.len())]));
        let name = ["a.txt", "a.html", "a.csv"][round % 3];
        let folder = Folder::with(&[(name, &text)]);
        let start = random.usize(..30);
        let end = start + random.usize(1..10);
        let outcome = lazuli(["infer", name, "--example", &format!("{start}..{end}")])
            .in_folder(&folder)
            .run();
        assert_eq!(
            outcome.status,
            i32::from(outcome.stdout.is_empty()),
            "{text:?}: {}",
            outcome.stderr
        );
        if let Some(offer) = outcome.stdout.lines().next() {
            let found = lazuli(["find", "--json", "--", offer, name])
                .in_folder(&folder)
                .objects();
            assert!(
                found
                    .iter()
                    .any(|each| each["start"] == start && each["end"] == end),
                "{offer}"
            );
        }
    }
}
