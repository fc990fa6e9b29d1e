//! Successive versions of a document, edited in memory and saved later.

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::{Document, Edit, Move, Moves, ReadOptions, WriteError, write_atomically};

/// With fewer bytes than this for each edit, building a rope is quicker than editing one.
const BYTES_PER_ROPE_EDIT: usize = 256;

/// A version, and how the text of the one before it moved.
pub struct Revision {
    pub document: Arc<Document>,
    pub moves: Moves,
}

/// What turns one version into another, byte for byte. It holds only what differs.
pub struct Patch {
    moves: Moves,
    /// The stored bytes that go, and how many of `bytes` come in their place.
    splices: Vec<(Range<usize>, usize)>,
    bytes: Vec<u8>,
}

impl Patch {
    pub fn between(from: &Document, to: &Document, moves: Moves) -> Self {
        let (old, new) = (from.stored(), to.stored());
        let mut olds = from.stored_ranges(&moves, |each| each.old.range());
        let mut news = to.stored_ranges(&moves, |each| each.new.range());
        // An encoding with modes may change bytes far from an edit.
        if from.storage.encoding.has_modes() {
            olds = std::iter::once(0..old.len()).collect();
            news = std::iter::once(0..new.len()).collect();
        }
        let mut bytes = Vec::with_capacity(news.iter().map(Range::len).sum());
        for range in &news {
            bytes.extend_from_slice(&new[range.clone()]);
        }
        Self {
            moves,
            splices: olds.into_iter().zip(news.iter().map(Range::len)).collect(),
            bytes,
        }
    }

    /// The bytes of memory that this takes.
    pub fn weight(&self) -> usize {
        size_of_val(self.moves.all()) + size_of_val(&self.splices[..]) + self.bytes.len()
    }
}

impl Document {
    /// The document that the file would give after the edits. It keeps the bytes behind its text,
    /// so any number of edits can follow.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Result<Revision, WriteError> {
        self.succeeded_by(&self.edited_bytes(edits)?, self.moves(edits))
    }

    pub(crate) fn patched(&self, patch: &Patch) -> Result<Revision, WriteError> {
        let (old, mut new) = (self.stored(), &patch.bytes[..]);
        let mut bytes = Vec::with_capacity(old.len() + new.len());
        bytes.extend_from_slice(self.storage.mark());
        let mut done = 0;
        for (range, length) in &patch.splices {
            bytes.extend_from_slice(&old[done..range.start]);
            bytes.extend_from_slice(&new[..*length]);
            (done, new) = (range.end, &new[*length..]);
        }
        bytes.extend_from_slice(&old[done..]);
        self.succeeded_by(&bytes, patch.moves.clone())
    }

    fn succeeded_by(&self, bytes: &[u8], moves: Moves) -> Result<Revision, WriteError> {
        let options = ReadOptions {
            binary_as_text: true,
            encoding: Some(self.storage.encoding),
            ..ReadOptions::default()
        };
        let mut next = Self::read(&self.name, bytes, &options).map_err(io::Error::other)?;
        // U+FEFF at the very start would be taken for a byte-order mark.
        if next.has_mark() != self.has_mark() {
            let encoding = self.storage.encoding.name();
            return Err(WriteError::Garbled { line: 1, encoding });
        }
        (next.path, next.origin) = (self.path.clone(), self.origin.clone());
        let is_sparse = moves.all().len() <= self.text.len() / BYTES_PER_ROPE_EDIT + 1;
        if let Some(mut rope) = self.rope.get().filter(|_| is_sparse).cloned() {
            for Move { old, new } in moves.all().iter().rev() {
                let start = rope.byte_to_char(old.start as usize);
                rope.remove(start..start + self.slice(*old).chars().count());
                rope.insert(start, next.slice(*new));
            }
            next.rope = rope.into();
        }
        let document = Arc::new(next);
        Ok(Revision { document, moves })
    }

    /// The file's bytes, after its mark.
    fn stored(&self) -> &[u8] {
        (self.storage.bytes.as_deref()).unwrap_or(self.text.as_bytes())
    }

    /// Where one side of each move lies in the stored bytes.
    fn stored_ranges(&self, moves: &Moves, side: fn(&Move) -> Range<usize>) -> Vec<Range<usize>> {
        let ranges = moves.all().iter().map(side);
        let Some(bytes) = &self.storage.bytes else {
            return ranges.collect();
        };
        let cuts = Vec::from_iter(ranges.flat_map(|range| [range.start, range.end]));
        let cuts = self.storage.encoding.byte_offsets(bytes, &cuts);
        cuts.chunks(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Whether two versions would make the same file.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.stored() == other.stored()
    }

    /// Writes this version to `path`, provided that the file still holds `earlier`.
    pub(crate) fn save_over(&self, earlier: &Self, path: &Path) -> Result<(), WriteError> {
        earlier.replace_at(path, &self.edited_bytes(&[])?)
    }

    pub(crate) fn save_as(&self, path: &Path) -> Result<(), WriteError> {
        Ok(write_atomically(path, &self.edited_bytes(&[])?)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Content;

    #[test]
    fn a_patch_takes_back_a_run_of_edits_byte_for_byte() {
        let mut random = fastrand::Rng::with_seed(7);
        let files: [(&str, &[u8]); 5] = [
            ("utf8", "\u{feff}é one\r\ntwo 🙂\r\n".as_bytes()),
            ("utf8", b"a\xff b\xfe c\n"),
            ("utf16le", b"a\0 \0\0\xd8b\0\n\0"),
            ("sjis", b"\x87\x90 x \x81\xe0\n"),
            ("iso-2022-jp", b"\x1b$B$\"$$\x1b(B x\n"),
        ];
        for (label, bytes) in files.into_iter().cycle().take(200) {
            let options = ReadOptions {
                binary_as_text: true,
                encoding: label.parse().ok(),
                ..ReadOptions::default()
            };
            let first = Arc::new(Document::read("t", &bytes.repeat(60)[..], &options).unwrap());
            let (mut last, mut moves) = (first.clone(), Moves::default());
            for _ in 0..4 {
                let mut cuts = [0; 4].map(|_| last.text.floor_char_boundary(random.usize(3..40)));
                cuts.sort_unstable();
                let edits = [cuts[0]..cuts[1], cuts[2]..cuts[3]].map(|range| Edit {
                    region: range.into(),
                    content: Content::Text(random.choice(["", "x", "y\nz"]).unwrap().into()),
                });
                last.rope();
                let Ok(next) = last.edited(&edits) else { break };
                assert_eq!(next.document.rope(), next.document.text());
                (last, moves) = (next.document, moves.then(&next.moves));
            }
            let patch = Patch::between(&last, &first, moves.reversed());
            let back = last.patched(&patch).unwrap().document;
            assert_eq!(back.stored(), first.stored(), "{label}");
            assert_eq!(back.rope(), first.text());
            assert!(patch.weight() < 400 || label == "iso-2022-jp");
        }
    }
}
