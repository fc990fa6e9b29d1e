//! JSON lines, and the match object that scripts depend on.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::diagnostic::control_picture;
use crate::document::Document;
use crate::pattern::{Features, Matches, Wording};
use crate::region::{Locator, Region};

#[derive(Serialize)]
pub struct MatchObject<'a> {
    path: &'a str,
    start: usize,
    end: usize,
    pub line: usize,
    pub column: usize,
    end_line: usize,
    end_column: usize,
    text: &'a str,
    #[serde(skip_serializing_if = "Features::is_empty")]
    pub features: Features,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<f64>,
}

impl<'a> MatchObject<'a> {
    /// Regions are cheapest in listing order, with one `locator` for all.
    pub fn new(
        document: &'a Document,
        locator: &mut Locator,
        wording: &'a Wording,
        region: Region,
    ) -> Self {
        let start = locator.locate(region.start);
        // Starts only rise. Ends do not, so each is reached from its own start.
        let end = locator.clone().locate(region.end);
        Self {
            path: document.name(),
            start: start.character,
            end: end.character,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            text: wording.text(document, region),
            features: Features::new(),
            score: None,
        }
    }

    /// The same, with the features and the score that the pattern gave.
    pub fn of_match(
        document: &'a Document,
        locator: &mut Locator,
        matches: &'a Matches,
        region: Region,
    ) -> Self {
        Self {
            features: matches.features(region),
            score: matches.score(region),
            ..Self::new(document, locator, matches.wording(), region)
        }
    }
}

pub fn objects(out: &mut impl Write, document: &Document, matches: &Matches) -> io::Result<()> {
    let mut locator = Locator::new(document.text());
    for &region in matches.regions().iter() {
        let object = MatchObject::of_match(document, &mut locator, matches, region);
        json_line(out, &object)?;
    }
    Ok(())
}

pub fn json_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, TerminalSafe))?;
    out.write_all(b"\n")
}

/// Also escapes the control characters that JSON allows to stand bare.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W>(&mut self, out: &mut W, fragment: &str) -> io::Result<()>
    where
        W: Write + ?Sized,
    {
        let bytes = fragment.as_bytes();
        let mut written = 0;
        if bytes.iter().fold(0, |greatest, &byte| byte.max(greatest)) > b'~' {
            for (at, character) in fragment.char_indices() {
                if control_picture(character).is_some() {
                    out.write_all(&bytes[written..at])?;
                    write!(out, "\\u{:04x}", u32::from(character))?;
                    written = at + character.len_utf8();
                }
            }
        }
        out.write_all(&bytes[written..])
    }
}
