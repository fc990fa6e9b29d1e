//! Errors and warnings that point at a place in something a user wrote.
//! Every language in the program reports through this one type, so they all look alike.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use unicode_width::UnicodeWidthStr;

use crate::region::{Locator, Offset, Position};

/// How many characters of a long line are quoted on each side of the place.
const QUOTED_CONTEXT: usize = 60;

/// Text that a user wrote: a pattern, a template or a file.
#[derive(Debug)]
pub struct Source {
    /// The file that the text came from; none if it was typed.
    pub name: Option<String>,
    pub text: String,
    /// The last place that was asked for, so that many messages in order cost one pass.
    located: Mutex<(Offset, Position)>,
}

impl Source {
    pub fn new(name: Option<String>, text: String) -> Arc<Self> {
        Arc::new(Self {
            name,
            text,
            located: Mutex::default(),
        })
    }

    pub fn typed(text: impl Into<String>) -> Arc<Self> {
        Self::new(None, text.into())
    }

    pub fn file(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Self::new(Some(name.into()), text.into())
    }

    fn locate(&self, offset: Offset) -> Position {
        let mut last = self.located.lock().unwrap_or_else(PoisonError::into_inner);
        *last = (
            offset,
            Locator::resume(&self.text, last.0, last.1).locate(offset),
        );
        last.1
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.text) == (&other.name, &other.text)
    }
}

impl Eq for Source {}

/// A message about a stretch of a [`Source`]. `Display` quotes the line and underlines the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    /// What to try instead.
    pub hint: Option<String>,
    pub source: Arc<Source>,
    /// Byte offsets into the source's text.
    pub span: Range<usize>,
}

impl Diagnostic {
    pub fn new(source: &Arc<Source>, span: Range<usize>, message: impl Into<String>) -> Self {
        let clamp = |offset: usize| source.text.floor_char_boundary(offset);
        let span = clamp(span.start)..clamp(span.end.max(span.start));
        Self {
            message: message.into(),
            hint: None,
            source: source.clone(),
            span,
        }
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// The line and column of the place, both from 1.
    pub fn line_and_column(&self) -> (usize, usize) {
        let Position { line, column, .. } = self.source.locate(self.span.start as Offset);
        (line, column)
    }

    /// The message and hint on one line, for a status bar.
    pub fn summary(&self) -> String {
        let summary = match &self.hint {
            Some(hint) => format!("{}; {hint}", self.message),
            None => self.message.clone(),
        };
        printable(&summary).into_owned()
    }

    /// The quoted line as the text before the place, the place, and the text after it.
    fn quotation(&self) -> [String; 3] {
        let text = &self.source.text;
        let Range { start, end } = self.span;
        // Enough for each part, however wide its characters, without reading all of a huge line.
        let reach = 4 * (QUOTED_CONTEXT + 2);
        let low = text.floor_char_boundary(start.saturating_sub(reach));
        let high = text.floor_char_boundary(end.saturating_add(reach));
        let line_end = text[start..high]
            .find(['\n', '\r'])
            .map_or(high, |at| start + at);
        let end = end.min(line_end);
        let before = text[low..start]
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or_default();
        let before = match before.char_indices().nth_back(QUOTED_CONTEXT) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let shorten = |part: &str| match part.char_indices().nth(QUOTED_CONTEXT) {
            Some((cut, _)) => format!("{}…", &part[..cut]),
            None => part.to_owned(),
        };
        [
            before,
            shorten(&text[start..end]),
            shorten(&text[end..line_end]),
        ]
        .map(|part| printable(&part.replace('\t', " ")).into_owned())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        match &self.source.name {
            Some(name) => write!(out, "{}:{line}:{column}: ", printable(name))?,
            None if line > 1 => write!(out, "line {line}, column {column}: ")?,
            None => write!(out, "column {column}: ")?,
        }
        let [before, place, after] = self.quotation();
        writeln!(out, "{}", printable(&self.message))?;
        writeln!(out, "  {before}{place}{after}")?;
        write!(
            out,
            "  {}{}",
            " ".repeat(before.width()),
            "^".repeat(place.width().max(1))
        )?;
        match &self.hint {
            Some(hint) => write!(out, "\n  hint: {}", printable(hint)),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// The visible stand-in for a character that a terminal would obey; none for any other.
pub fn control_picture(character: char) -> Option<char> {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32),
        '\x7f' => Some('␡'),
        // C1 controls, and the marks that reorder text on screen.
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => None,
    }
}

/// `text` with each control character made visible, so that it is safe on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().any(|c| control_picture(c).is_some()) {
        text.chars()
            .map(|c| control_picture(c).unwrap_or(c))
            .collect()
    } else {
        Cow::Borrowed(text)
    }
}

/// Up to three of `known` that `word` may be a slip for, the likeliest first.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let word = word.to_lowercase();
    let allowed = (word.chars().count() + 1) / 3;
    let mut scored: Vec<(usize, usize, &str)> = known
        .into_iter()
        .filter_map(|name| {
            let lower = name.to_lowercase();
            let distance = strsim::osa_distance(&word, &lower);
            let extends = word.len() > 2 && (lower.starts_with(&word) || lower.ends_with(&word));
            let distance = if extends {
                distance.min(2).min(allowed)
            } else {
                distance
            };
            (distance <= allowed).then_some((distance, name.len(), name))
        })
        .collect();
    scored.sort_unstable();
    scored.dedup();
    let best = scored.first().map_or(0, |first| first.0);
    scored
        .iter()
        .take_while(|each| each.0 <= best)
        .take(3)
        .map(|each| each.2)
        .collect()
}

/// "did you mean `a` or `b`?", if anything in `known` is near `word`.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let names: Vec<String> = nearest(word, known)
        .iter()
        .map(|name| format!("`{name}`"))
        .collect();
    (!names.is_empty()).then(|| format!("did you mean {}?", names.join(" or ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn underlines_the_place_in_cells() {
        let source = Source::file("a.tc", "A = 1;\r\nB = \"日本\" oops;");
        let start = source.text.find("oops").unwrap();
        let shown = Diagnostic::new(&source, start..start + 4, "bad")
            .with_hint("try")
            .to_string();
        assert_eq!(
            shown,
            "a.tc:2:10: bad\n  B = \"日本\" oops;\n             ^^^^\n  hint: try"
        );
    }

    #[test]
    fn never_passes_escapes_on() {
        let source = Source::typed("\x1b[31m");
        assert!(
            !Diagnostic::new(&source, 0..1, "bad \x1b")
                .to_string()
                .contains('\x1b')
        );
    }

    #[test]
    fn offers_only_near_names() {
        let known = ["Method", "Line", "Link", "BlankLine"];
        assert_eq!(nearest("Methd", known), ["Method"]);
        assert_eq!(nearest("Lin", known), ["Line", "Link"]);
        assert!(nearest("Zebra", known).is_empty());
        assert_eq!(nearest("Zip", ["If", "nil", "ZipCode"]), ["ZipCode"]);
        assert!(nearest("TODO", ["to", "Body", "Code"]).is_empty());
    }
}
