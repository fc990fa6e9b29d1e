//! Successive versions of a document, edited in memory and saved later.

use std::io;
use std::path::Path;

use super::{Document, Edit, ReadOptions, WriteError, write_atomically};

impl Document {
    /// The document that the file would give after the edits. It keeps the bytes behind its text,
    /// so any number of edits can follow.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Result<Self, WriteError> {
        let options = ReadOptions {
            binary_as_text: true,
            encoding: Some(self.storage.encoding),
            ..ReadOptions::default()
        };
        let bytes = self.edited_bytes(edits)?;
        let edited = Self::read(&self.name, &bytes[..], &options).map_err(io::Error::other)?;
        Ok(Self {
            path: self.path.clone(),
            origin: self.origin.clone(),
            ..edited
        })
    }

    /// Writes this version to `path`, provided that the file still holds `earlier`.
    pub(crate) fn save_over(&self, earlier: &Self, path: &Path) -> Result<(), WriteError> {
        earlier.replace_at(path, &self.edited_bytes(&[])?)
    }

    pub(crate) fn save_as(&self, path: &Path) -> Result<(), WriteError> {
        Ok(write_atomically(path, &self.edited_bytes(&[])?)?)
    }
}
