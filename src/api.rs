//! The public API: thin wrappers, so that everything behind them stays free to change.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::printable;
use crate::document::{self, Encoding, ReadOptions};
use crate::parsers::{Catalogue, Structure};
use crate::pattern::{self, Context};
use crate::region::Locator;

/// A text and its structure. It is parsed when a pattern first needs that, and only once.
pub struct Document(Structure);

impl Document {
    /// Reads a file, in whatever encoding it was saved. Its name and content choose the format.
    ///
    /// # Errors
    /// If the file can't be read, is binary, or is larger than 2 GiB.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let loaded = document::Document::open(path, &ReadOptions::default());
        Self::new(&path.to_string_lossy(), loaded)
    }

    /// Takes text from memory, as if it were a file called `name`.
    ///
    /// # Errors
    /// If the text is larger than 2 GiB.
    pub fn from_text(name: &str, text: &str) -> Result<Self, Error> {
        let options = ReadOptions {
            binary_as_text: true,
            encoding: Some(Encoding::Utf8),
            ..ReadOptions::default()
        };
        let loaded = document::Document::read(name, text.as_bytes(), &options);
        Self::new(name, loaded)
    }

    /// The decoded text, without a byte-order mark.
    pub fn text(&self) -> &str {
        self.0.shared_document().text()
    }

    fn new(
        name: &str,
        loaded: Result<document::Document, document::LoadError>,
    ) -> Result<Self, Error> {
        let document = loaded.map_err(|error| Error(format!("{}: {error}", printable(name))))?;
        Ok(Self(Catalogue::built_in().open(Arc::new(document), None)))
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.0.shared_document().name();
        out.debug_tuple("Document").field(&name).finish()
    }
}

/// A compiled pattern. One serves any number of documents and threads.
#[derive(Clone)]
pub struct Pattern(pattern::Pattern);

impl Pattern {
    /// Compiles a pattern, which may begin with definitions.
    ///
    /// # Errors
    /// If the syntax is wrong.
    pub fn new(text: &str) -> Result<Self, Error> {
        let compiled = pattern::Pattern::compile(text, &pattern::Options::default());
        compiled.map(Self).map_err(Error::from_cause)
    }

    /// Lists the matches by their starts, the longer first. They may nest and overlap.
    ///
    /// # Errors
    /// If the pattern uses an unknown name, or passes a limit on this document.
    pub fn find<'a>(&self, document: &'a Document) -> Result<Vec<Match<'a>>, Error> {
        let matches = (self.0.find(&Context::new(&document.0))).map_err(Error::from_cause)?;
        let text = document.text();
        let (source, wording) = (document.0.shared_document(), matches.wording());
        let mut locator = Locator::new(text);
        let found = matches.regions().iter().map(|region| Match {
            text: match wording.displayed() {
                Some(_) => wording.text(source, *region).to_owned().into(),
                None => text[region.range()].into(),
            },
            bytes: region.range(),
            position: locator.locate(region.start),
        });
        Ok(found.collect())
    }

    /// How many matches [`Pattern::find`] would list.
    ///
    /// # Errors
    /// As for `find`.
    pub fn count(&self, document: &Document) -> Result<usize, Error> {
        let matches = (self.0.find(&Context::new(&document.0))).map_err(Error::from_cause)?;
        Ok(matches.regions().len())
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Pattern").field(&self.0.text()).finish()
    }
}

/// One region that a pattern matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match<'a> {
    text: Cow<'a, str>,
    bytes: Range<usize>,
    position: crate::region::Position,
}

impl Match<'_> {
    /// The matched text. In a web page, that is what the match displays.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the match lies in [`Document::text`], in bytes.
    pub fn byte_range(&self) -> Range<usize> {
        self.bytes.clone()
    }

    /// The line that the match starts on, from 1.
    pub fn line(&self) -> usize {
        self.position.line
    }

    /// The column that the match starts at, in characters, from 1.
    pub fn column(&self) -> usize {
        self.position.column
    }
}

/// What went wrong. `Display` gives the cause and the place, safe to print on a terminal.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn from_cause(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }
}
