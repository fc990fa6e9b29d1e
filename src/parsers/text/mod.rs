//! The `Text` names, which every document has. Each is one hand-written pass over the text.

mod characters;
mod enclosed;
mod lines;
mod runs;
mod sentences;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use super::format::Signs;
use super::memo::Memo;
use super::source::{Parser, Source, Vocabulary};
use super::{Format, Offer};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Document, number};
use crate::pattern::NamedSet;
use crate::region::{Region, RegionSet};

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

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let Some(index) = index_of(word) else {
            return Ok(NamedSet::default());
        };
        let variant = self.parser.variants.iter().find(|(name, _)| *name == word);
        let scan = variant.map_or(NAMES[index].1, |variant| variant.1);
        let compute = || Ok(RegionSet::from_sorted(scan(self.document.text())));
        Ok(self.sets[index]
            .get_or_compute(cancel, compute)?
            .clone()
            .into())
    }
}
