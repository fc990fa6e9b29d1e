//! The `Text` names, which every document has. Each is one hand-written pass over the text.

mod characters;
mod enclosed;
mod lines;
mod runs;
mod sentences;
#[cfg(test)]
mod tests;
mod words;

use std::ops::Range;
use std::sync::Arc;

use super::format::Signs;
use super::memo::Memo;
use super::source::{Parser, Source, Vocabulary};
use super::{Format, Offer};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Document, number, stretches};
use crate::pattern::NamedSet;
use crate::region::{Offset, Region, RegionSet, line_around};

/// Finds a name's regions, distinct and in listing order.
type Scanner = fn(&str) -> Vec<Region>;

/// Each name, its scanner and its line of help.
const NAMES: &[(&str, Scanner, &str)] = &[
    ("Line", lines::lines, "A line, without its line break"),
    (
        "BlankLine",
        lines::blank_lines,
        "A line that is empty or all white space",
    ),
    (
        "Linebreak",
        lines::linebreaks,
        "One line break: LF, CRLF or CR",
    ),
    (
        "Paragraph",
        lines::paragraphs,
        "The lines between blank lines",
    ),
    (
        "Sentence",
        sentences::sentences,
        "An English sentence, a heading or a list item, even over several lines",
    ),
    (
        "Abbreviation",
        sentences::abbreviations,
        "An abbreviation or an initial, with its full stop",
    ),
    (
        "Word",
        words::words,
        "Letters, digits and underscores, with any apostrophes inside",
    ),
    (
        "CapitalizedWord",
        words::capitalized,
        "A word that starts with a capital",
    ),
    (
        "UppercaseWord",
        words::uppercase,
        "A word with capitals and no small letters",
    ),
    (
        "LowercaseWord",
        words::lowercase,
        "A word with small letters and no capitals",
    ),
    (
        "Number",
        numbers,
        "A number, with its minus sign, thousands commas and decimals",
    ),
    ("Token", runs::tokens, "A run of anything but white space"),
    ("Letters", words::letters, "A run of letters"),
    ("Digits", runs::digits, "A run of digits"),
    (
        "Punctuation",
        runs::punctuation,
        "One punctuation mark or ASCII symbol",
    ),
    (
        "Whitespace",
        runs::whitespace,
        "A run of white space, line breaks included",
    ),
    ("Spaces", runs::spaces, "A run of spaces and tabs"),
    ("Parentheses", enclosed::parentheses, "From ( through its )"),
    ("Brackets", enclosed::brackets, "From [ through its ]"),
    ("Braces", enclosed::braces, "From { through its }"),
    (
        "Quotation",
        enclosed::quotations,
        "Quoted text with its quotation marks, within a paragraph",
    ),
];

/// The scanners that differ in a page's displayed text.
const DISPLAYED: &[(&str, Scanner)] = &[
    ("Paragraph", lines::blocks),
    ("Sentence", sentences::displayed_sentences),
];

/// The names that can be found in one line without the others.
const WITHIN_A_LINE: [&str; 12] = [
    "Line",
    "BlankLine",
    "Word",
    "CapitalizedWord",
    "UppercaseWord",
    "LowercaseWord",
    "Number",
    "Token",
    "Letters",
    "Digits",
    "Punctuation",
    "Spaces",
];

fn scan_part(scan: Scanner, text: &str, part: Range<usize>) -> Vec<Region> {
    let shift = part.start as Offset;
    let mut found = scan(&text[part]);
    found
        .iter_mut()
        .for_each(|region| *region = Region::new(region.start + shift, region.end + shift));
    found
}

/// The whole lines, breaks and all, that the windows touch. No line is searched for twice.
fn lines_touching(text: &str, windows: &RegionSet) -> Vec<Range<usize>> {
    let mut parts: Vec<Range<usize>> = Vec::new();
    for window in windows.iter() {
        let reach = parts.last().map_or(0, |last| last.end);
        if (window.end as usize) < reach || reach == text.len() {
            continue;
        }
        let start = if (window.start as usize) < reach {
            reach
        } else {
            line_around(text, window.start).start as usize
        };
        let end = line_around(text, window.end).end as usize;
        let line_break = if text[end..].starts_with("\r\n") {
            2
        } else {
            1
        };
        parts.push(start..text.len().min(end + line_break));
    }
    parts
}

fn numbers(text: &str) -> Vec<Region> {
    number::number_regions(text).collect()
}

fn index_of(word: &str) -> Option<usize> {
    NAMES.iter().position(|(name, ..)| *name == word)
}

/// The format of documents that have only these names.
pub fn format() -> Format {
    let signs = Signs {
        extensions: ["txt", "text", "log"].map(String::from).into(),
        ..Signs::default()
    };
    Format::new("text", signs, Arc::new(Text::default()))
}

#[derive(Clone, Copy, Default)]
struct Text {
    /// Scanners that take the place of the usual ones.
    variants: &'static [(&'static str, Scanner)],
}

impl Vocabulary for Text {
    fn namespace(&self) -> &str {
        "Text"
    }

    fn has(&self, word: &str) -> bool {
        index_of(word).is_some()
    }

    fn offer(&self) -> Vec<Offer> {
        let offers = NAMES.iter().map(|&(name, _, help)| Offer {
            namespace: self.namespace().to_owned(),
            name: name.to_owned(),
            help: help.to_owned(),
            raw: false,
        });
        offers.collect()
    }
}

impl Parser for Text {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        let sets = std::array::from_fn(|_| Memo::default());
        Box::new(TextSource {
            parser: *self,
            document,
            sets,
        })
    }
}

struct TextSource {
    parser: Text,
    document: Arc<Document>,
    sets: [Memo<RegionSet>; NAMES.len()],
}

impl Source for TextSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &self.parser
    }

    fn prose_parser(&self) -> Option<Arc<dyn Parser>> {
        Some(Arc::new(Text {
            variants: DISPLAYED,
        }))
    }

    fn lookup_near(&self, word: &str, windows: &RegionSet) -> Option<RegionSet> {
        let index = index_of(word)
            .filter(|&index| WITHIN_A_LINE.contains(&word) && self.sets[index].get().is_none())?;
        let text = self.document.text();
        let parts = lines_touching(text, windows).into_iter();
        Some(RegionSet::from_sorted(
            parts
                .flat_map(|part| scan_part(NAMES[index].1, text, part))
                .collect(),
        ))
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let Some(index) = index_of(word) else {
            return Ok(NamedSet::default());
        };
        let variant = self.parser.variants.iter().find(|(name, _)| *name == word);
        let scan = variant.map_or(NAMES[index].1, |variant| variant.1);
        let text = self.document.text();
        let compute = || {
            Ok(RegionSet::from_sorted(if WITHIN_A_LINE.contains(&word) {
                stretches::collect(text, |part| scan_part(scan, text, part))
            } else {
                scan(text)
            }))
        };
        Ok(self.sets[index]
            .get_or_compute(cancel, compute)?
            .clone()
            .into())
    }
}
