//! Turns files and streams into documents, and refuses what is not text before reading much of it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{Document, Locator};
use crate::region::Offset;

/// The largest document, in bytes. Every offset then fits in 32 bits with room to spare.
const SIZE_LIMIT: u64 = 2 << 30;

/// A NUL among this many first bytes makes a file binary.
const SNIFFED_BYTES: u64 = 8 << 10;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// How bytes become text.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Read a file that looks binary all the same.
    pub binary_as_text: bool,
}

/// Why an input gave no document. The caller knows which input it was, and says so.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("binary data, not text (--text reads it all the same)")]
    Binary,
    #[error("larger than the limit of 2 GiB")]
    TooLarge,
}

/// How the text was stored.
#[derive(Debug, Default)]
pub(super) struct Encoding {
    marked: bool,
    /// Where the first byte that is not UTF-8 stood.
    first_stray: Option<Offset>,
}

impl Encoding {
    pub(super) fn name(&self) -> &'static str {
        if self.marked { "UTF-8 BOM" } else { "UTF-8" }
    }

    pub(super) fn note(&self, text: &str) -> Option<String> {
        let line = Locator::new(text).locate(self.first_stray?).line;
        Some(format!(
            "bytes that are not UTF-8 were read as \u{fffd}, the first at line {line}"
        ))
    }
}

impl Document {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, LoadError> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let bytes = read_bytes(file, size, options)?;
        let mut document = Self::decode(&path.to_string_lossy(), bytes)?;
        document.path = Some(path.to_owned());
        Ok(document)
    }

    pub fn read(name: &str, reader: impl Read, options: &ReadOptions) -> Result<Self, LoadError> {
        Self::decode(name, read_bytes(reader, 0, options)?)
    }

    fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Self, LoadError> {
        let marked = bytes.starts_with(BYTE_ORDER_MARK);
        if marked {
            bytes.drain(..BYTE_ORDER_MARK.len());
        }
        let (text, first_stray) = match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => (
                String::from_utf8_lossy(error.as_bytes()).into_owned(),
                Some(error.utf8_error().valid_up_to() as Offset),
            ),
        };
        // A replacement character is longer than the byte that it stands for.
        check_size(text.len() as u64)?;
        let mut document = Self::from_text(name, text);
        document.encoding = Encoding {
            marked,
            first_stray,
        };
        Ok(document)
    }
}

/// Reads to the end. `expected_size` is only a hint: pipes and growing files don't keep to it.
fn read_bytes(
    reader: impl Read,
    expected_size: u64,
    options: &ReadOptions,
) -> Result<Vec<u8>, LoadError> {
    let mut reader = reader.take(SIZE_LIMIT + 1);
    let mut bytes = Vec::with_capacity(SNIFFED_BYTES as usize);
    (&mut reader).take(SNIFFED_BYTES).read_to_end(&mut bytes)?;
    if !options.binary_as_text && memchr::memchr(0, &bytes).is_some() {
        return Err(LoadError::Binary);
    }
    check_size(expected_size)?;
    // A short read was the end, and a terminal would wait for a second one.
    if bytes.len() as u64 == SNIFFED_BYTES {
        bytes
            .try_reserve_exact((expected_size as usize).saturating_sub(bytes.len()))
            .map_err(io::Error::from)?;
        reader.read_to_end(&mut bytes)?;
    }
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_size(size: u64) -> Result<(), LoadError> {
    if size > SIZE_LIMIT {
        return Err(LoadError::TooLarge);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Document, LoadError> {
        Document::read("test", bytes, &ReadOptions::default())
    }

    #[test]
    fn drops_the_mark_and_keeps_line_ends() {
        let document = read(b"\xef\xbb\xbfid\r\n").unwrap();
        assert_eq!(document.text(), "id\r\n");
        assert_eq!(document.encoding_name(), "UTF-8 BOM");
        assert_eq!(document.note(), None);
    }

    #[test]
    fn tells_of_stray_bytes() {
        let document = read(b"ok\ncaf\xe9").unwrap();
        assert_eq!(document.text(), "ok\ncaf\u{fffd}");
        assert!(document.note().unwrap().ends_with("line 2"));
    }

    #[test]
    fn refuses_endless_binary_data_at_once() {
        let result = Document::read("zeros", io::repeat(0), &ReadOptions::default());
        assert!(matches!(result, Err(LoadError::Binary)));
    }

    #[test]
    fn reads_past_the_sniffed_bytes() {
        for size in [SNIFFED_BYTES - 1, SNIFFED_BYTES, SNIFFED_BYTES + 1] {
            let text = "x".repeat(size as usize);
            assert_eq!(read(text.as_bytes()).unwrap().text(), text);
        }
    }

    #[test]
    fn refuses_a_huge_file_by_its_size() {
        let result = read_bytes(io::repeat(b'x'), SIZE_LIMIT + 1, &ReadOptions::default());
        assert!(matches!(result, Err(LoadError::TooLarge)));
    }
}
