//! A document: decoded text, and where it came from.

mod charset;
mod detect;
mod displayed;
mod edit;
mod encoding;
mod fetch;
pub mod files;
mod large;
mod load;
mod moves;
pub mod number;
mod stream;
pub mod stretches;
mod stripes;
mod version;
mod view;
mod write;
pub mod xml;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ropey::Rope;

use crate::region::{Offset, Region};
use fetch::Origin;
use load::Storage;

pub use displayed::{Displayed, Markup, MarkupKind, Rendering};
pub use edit::{Content, Edit};
pub use encoding::Encoding;
pub use fetch::{FetchError, FetchLimits, parse_url, shown_url};
pub use large::LargeFile;
pub use load::{LoadError, ReadOptions, read_source};
pub(crate) use moves::{Move, Moves};
pub use stream::Stream;
pub(crate) use version::{Patch, Revision};
pub use view::View;
pub use write::{WriteError, follow_links, write_atomically, write_under_lock};

/// Decoded text, without its byte-order mark, with line ends as they are in the file.
#[derive(Debug)]
pub struct Document {
    name: String,
    text: String,
    path: Option<PathBuf>,
    origin: Option<Origin>,
    storage: Storage,
    rope: OnceLock<Rope>,
}

impl Document {
    /// A document that was not read from anywhere. `name` is shown, and its extension picks a format.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            path: None,
            origin: None,
            storage: Storage::default(),
            rope: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file that the text was read from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn encoding_name(&self) -> &str {
        self.storage.name()
    }

    /// Whether a byte-order mark stood before the text.
    pub fn has_mark(&self) -> bool {
        self.storage.is_marked
    }

    /// What decoding found worth telling the user.
    pub fn note(&self) -> Option<String> {
        self.storage.note(&self.text)
    }

    /// The text indexed by line and character. Built on first use: a search never needs it.
    pub fn rope(&self) -> &Rope {
        self.rope.get_or_init(|| Rope::from_str(&self.text))
    }

    /// Whether [`Self::rope`] has nothing left to build.
    pub(crate) fn has_rope(&self) -> bool {
        self.rope.get().is_some()
    }

    pub fn slice(&self, region: Region) -> &str {
        &self.text[region.range()]
    }

    /// The region of the whole text.
    pub fn whole(&self) -> Region {
        Region::new(0, self.text.len() as Offset)
    }
}

/// An error's words, without the system's number for it.
pub fn cause(error: &std::io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
