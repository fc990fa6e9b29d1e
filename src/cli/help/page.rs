//! The manual page, in roff.

use roff::{Roff, bold, roman};

use super::STATUSES;
use super::reference::Section;

const DESCRIPTION: &str = "\
Parsers give names to stretches of text: Line, Word and Sentence everywhere; Function, Call and \
Comment in code; Link, Row and Cell in a web page; Date, Currency and Email in prose. A pattern \
relates names to each other, to literals and to regexes. Without a command, lazuli opens a browser \
in which the matches follow each keystroke.";

const PATTERNS: [(&str, &str); 14] = [
    (
        "\"text\", /regex/, Name, <tag>",
        "A literal, a regex, a named set, and an element of a page",
    ),
    (
        "A in B, A contains B",
        "The members of A that lie in a B, or hold one. `not` goes before any relation",
    ),
    ("A before B, A after B", "Anywhere on that side"),
    (
        "A just before B, A just after B",
        "With only white space between",
    ),
    (
        "A starts with B, A ends with B, A equals B",
        "With an end, or both, in common",
    ),
    (
        "A contains B, in C",
        "A comma starts another clause about A",
    ),
    ("A | B, A but not B", "Union and difference"),
    ("A then B", "The two in a row, as one region"),
    (
        "from A to B, balanced from A to B",
        "From one mark through another",
    ),
    (
        "first A in B, 2nd A in B, last A in B",
        "By place in each B",
    ),
    ("A < 100, A >= 2024-03-01", "By value"),
    (
        "A.name, A[name == \"x\"]",
        "A field of each member, and a test of one",
    ),
    (
        "A trim B, outermost A, innermost A",
        "Without B at its ends; by nesting",
    ),
    ("Name = A; B", "A definition, and a pattern that may use it"),
];

const ENVIRONMENT: [(&str, &str); 5] = [
    (
        "LAZULI_CONFIG_DIR",
        "The folder of settings.toml, themes and parsers [default: ~/.config/lazuli]",
    ),
    (
        "LAZULI_DATA_DIR",
        "Where the labels of URLs and of read-only folders are kept",
    ),
    ("VISUAL, EDITOR", "The editor that the browser opens"),
    ("NO_COLOR, COLORTERM, TERM", "How many colours to use"),
    (
        "http_proxy, https_proxy, all_proxy, no_proxy",
        "Proxies for URLs",
    ),
];

pub fn roff(sections: &[Section]) -> String {
    let mut page = Roff::new();
    let version = concat!("lazuli ", env!("CARGO_PKG_VERSION"));
    page.control("TH", ["LAZULI", "1", "\"\"", version]);
    // No hyphenation, and a ragged right margin.
    page.control("nh", []).control("ad", ["l"]);
    page.control("SH", ["NAME"]);
    page.text([roman("lazuli - browse and search text by its structure")]);
    let (browser, commands) = sections.split_at(1);
    page.control("SH", ["SYNOPSIS"]);
    verbatim(&mut page, &browser[0].usage);
    page.control("SH", ["DESCRIPTION"])
        .text([roman(DESCRIPTION)]);
    body(&mut page, &browser[0]);
    list(page.control("SH", ["PATTERNS"]), &PATTERNS);
    page.control("SH", ["COMMANDS"]);
    for section in commands {
        page.control("SS", [section.title.as_str()]);
        if !section.usage.is_empty() {
            page.text([roman(&section.about)]);
            verbatim(&mut page, &section.usage);
        }
        body(&mut page, section);
    }
    list(page.control("SH", ["ENVIRONMENT"]), &ENVIRONMENT);
    page.control("SH", ["EXIT STATUS"]);
    page.text([roman(format!("{STATUSES}."))]).render()
}

fn body(page: &mut Roff, section: &Section) {
    list(page, &section.entries);
    if !section.examples.is_empty() {
        verbatim(page, &section.examples);
    }
}

fn list(page: &mut Roff, entries: &[(impl AsRef<str>, impl AsRef<str>)]) {
    for (name, meaning) in entries {
        page.control("TP", []).text([bold(name.as_ref())]);
        page.text([roman(meaning.as_ref())]);
    }
}

fn verbatim(page: &mut Roff, lines: &[impl AsRef<str>]) {
    page.control("PP", []).control("nf", []);
    for line in lines {
        page.text([roman(line.as_ref())]);
    }
    page.control("fi", []);
}
