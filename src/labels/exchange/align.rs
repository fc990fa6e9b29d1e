//! Puts the labels of a format that has its own text onto a file with the same words. White space
//! may differ: line ends get converted, CoNLL keeps none, and GATE writes a space for what XML
//! can't hold.

use super::gate_xml::fits_xml;
use super::{Fault, Report, Sheet};
use crate::region::{Offset, Region};

/// A text without its white space, and where each of its bytes came from.
struct Ink {
    text: String,
    sources: Vec<Offset>,
}

impl Ink {
    fn new(source: &str) -> Self {
        let (mut text, mut sources) = (String::new(), Vec::new());
        for (at, character) in source.char_indices() {
            if !character.is_whitespace() && character != '\u{feff}' && fits_xml(character) {
                text.push(character);
                sources.extend((at..at + character.len_utf8()).map(|at| at as Offset));
            }
        }
        Self { text, sources }
    }

    fn before(&self, offset: Offset) -> usize {
        self.sources.partition_point(|&at| at < offset)
    }
}

/// One sheet for `text`: from the sheets that are the whole of it, or else from all, each found
/// after the one before.
pub fn align(sheets: Vec<Sheet>, text: &str, report: &mut Report) -> Result<Sheet, Fault> {
    let target = Ink::new(text);
    let mut inked: Vec<_> = (sheets.into_iter())
        .map(|sheet| (Ink::new(&sheet.text), sheet))
        .collect();
    let total = inked.len();
    let whole = inked.iter().any(|(ink, _)| ink.text == target.text);
    inked.retain(|(ink, _)| !whole || ink.text == target.text);
    report.count("documents with another text, left out", total - inked.len());
    let alone = inked.len() == 1;
    let (mut aligned, mut cursor) = (Sheet::default(), 0);
    for (ink, sheet) in inked {
        let Some(base) = target.text[cursor..].find(&ink.text).map(|at| cursor + at) else {
            let message = "its text is not in the file; --out DIR imports the text too";
            return Err(Fault::new(sheet.line, message));
        };
        cursor = if whole { 0 } else { base + ink.text.len() };
        let same = sheet.text == text;
        for mut span in sheet.spans {
            let (start, end) = (ink.before(span.region.start), ink.before(span.region.end));
            if !same && start == end {
                report.count("labels of white space alone, left out", 1);
                continue;
            } else if !same {
                let last = target.sources[base + end - 1];
                span.region = Region::new(target.sources[base + start], last + 1);
            }
            if !alone {
                span.carried.clear();
            }
            aligned.spans.push(span);
        }
        if alone {
            (aligned.carried, aligned.unmodelled) = (sheet.carried, sheet.unmodelled);
        } else {
            let what = "relations and other items of joined documents, left out";
            report.count(what, sheet.unmodelled);
        }
    }
    Ok(aligned)
}
