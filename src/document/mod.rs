//! A document: decoded text, and where it came from.

pub mod number;

use crate::region::{Offset, Region};

/// Decoded text, without its byte-order mark, with line ends as they are in the file.
#[derive(Debug)]
pub struct Document {
    name: String,
    text: String,
}

impl Document {
    /// A document that was not read from anywhere. `name` is shown, and its extension picks a format.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, region: Region) -> &str {
        &self.text[region.range()]
    }

    /// The region of the whole text.
    pub fn whole(&self) -> Region {
        Region::new(0, self.text.len() as Offset)
    }
}
