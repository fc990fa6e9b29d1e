//! The text that stands for a match in the list.

use crate::document::Document;
use crate::pattern::Wording;
use crate::region::{Locator, Region};

/// A longer match is cut short in the list.
const MOST_LINES: usize = 12;
/// More than any window shows of a line.
const MOST_CHARACTERS: usize = 500;

pub struct Excerpt {
    pub line: usize,
    /// What shares a line with the match, on either side.
    pub before: String,
    pub after: String,
    /// Never empty.
    pub lines: Vec<String>,
}

impl Excerpt {
    /// None if the file has changed so that the region is no longer in it.
    pub fn new(
        document: &Document,
        locator: &mut Locator,
        wording: &Wording,
        region: Region,
    ) -> Option<Self> {
        let text = document.text();
        text.get(region.range())?;
        let is_in_line = |letter: &char| !matches!(letter, '\n' | '\r');
        let spaced = |letter| if letter == '\t' { ' ' } else { letter };
        let reach = if wording.displayed().is_some() {
            0
        } else {
            MOST_CHARACTERS
        };
        let before = text[..region.start as usize]
            .chars()
            .rev()
            .take(reach)
            .take_while(is_in_line);
        let before: String = Vec::from_iter(before.map(spaced))
            .into_iter()
            .rev()
            .collect();
        let own = wording.text_for_people(document, region);
        let reach = if own.contains('\n') { 0 } else { reach };
        let after = text[region.end as usize..]
            .chars()
            .take(reach)
            .take_while(is_in_line);
        let margin = before.len() - before.trim_start_matches(' ').len();
        let mut rest = own.lines();
        let shown = rest
            .by_ref()
            .take(MOST_LINES)
            .enumerate()
            .map(|(number, line)| {
                let indent = line.len() - line.trim_start_matches([' ', '\t']).len();
                let line = &line[if number == 0 { 0 } else { indent.min(margin) }..];
                String::from_iter(line.chars().take(MOST_CHARACTERS)).replace('\t', "    ")
            });
        let mut lines: Vec<String> = shown.collect();
        match rest.count() {
            _ if lines.is_empty() => lines.push(String::new()),
            0 => {}
            more => lines.push(format!("… and {more} more")),
        }
        Some(Self {
            line: locator.locate(region.start).line,
            before: before.trim_start().to_owned(),
            after: after.map(spaced).collect(),
            lines,
        })
    }
}
