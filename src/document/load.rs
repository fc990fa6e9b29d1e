//! Turns files and streams into documents, and refuses what is not text before reading much of it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::charset::{self, ContentType};
use super::{Document, Encoding, FetchError, FetchLimits, detect, stripes};
use crate::cancel::Cancelled;
use crate::diagnostic::Source;
use crate::region::{Locator, Offset};

/// The largest document, in bytes. Every offset then fits in 32 bits with room to spare.
pub(super) const SIZE_LIMIT: u64 = 2 << 30;

/// This many first bytes tell whether a file is binary.
const SNIFFED_BYTES: usize = 8 << 10;

/// How bytes become text.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Read a file that looks binary all the same.
    pub binary_as_text: bool,
    /// The encoding of whatever has no byte-order mark. None: it is detected.
    pub encoding: Option<Encoding>,
    /// The format that the user asked for. It tells whether `<meta>` may name the encoding.
    pub format: Option<String>,
    pub limits: FetchLimits,
}

/// Why an input gave no document. The caller knows which input it was, and says so.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{}", super::cause(.0))]
    Io(#[from] io::Error),
    #[error("binary data, not text (--text reads it all the same)")]
    Binary,
    #[error("larger than the limit of 2 GiB")]
    TooLarge { is_binary: bool },
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl LoadError {
    pub fn is_binary(&self) -> bool {
        matches!(self, Self::Binary | Self::TooLarge { is_binary: true })
    }
}

/// How many bytes are on their way. It is only a hint: pipes and growing files don't keep to it.
#[derive(Clone, Copy)]
pub(super) enum Expected<'a> {
    Size(u64),
    /// They come from this file, which can be read in several places at once.
    File(&'a File, u64),
}

/// How the text was stored.
#[derive(Debug, Default)]
pub(super) struct Storage {
    pub(super) encoding: Encoding,
    /// The bytes after the mark, unless they are the text's own.
    pub(super) bytes: Option<Vec<u8>>,
    pub(super) is_marked: bool,
    is_guessed: bool,
    /// Where the first bytes that mean nothing in the encoding stood.
    first_stray: Option<Offset>,
}

impl Storage {
    pub(super) fn mark(&self) -> &'static [u8] {
        if self.is_marked {
            self.encoding.mark()
        } else {
            b""
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self.encoding {
            Encoding::Utf8 if self.is_marked => "UTF-8 BOM",
            encoding => encoding.name(),
        }
    }

    pub(super) fn note(&self, text: &str) -> Option<String> {
        let name = self.encoding.name();
        if self.is_guessed {
            return Some(format!("read as {name}; if that is wrong, give --encoding"));
        }
        let line = Locator::new(text).locate(self.first_stray?).line;
        Some(format!(
            "bytes that are not {name} were read as \u{fffd}, the first at line {line}"
        ))
    }
}

/// Reads a file of definitions or rules, in whatever encoding it was saved.
pub fn read_source(path: &Path) -> Result<Arc<Source>, LoadError> {
    let file = Document::open(path, &ReadOptions::default())?;
    Ok(Source::file(file.name, file.text))
}

impl Document {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, LoadError> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let name = path.to_string_lossy();
        let mut document = Self::load(
            &name,
            &file,
            Expected::File(&file, size),
            &ContentType::default(),
            options,
        )?;
        document.path = Some(path.to_owned());
        Ok(document)
    }

    pub fn read(name: &str, reader: impl Read, options: &ReadOptions) -> Result<Self, LoadError> {
        Self::load(
            name,
            reader,
            Expected::Size(0),
            &ContentType::default(),
            options,
        )
    }

    pub(super) fn load(
        name: &str,
        reader: impl Read,
        expected: Expected,
        content: &ContentType,
        options: &ReadOptions,
    ) -> Result<Self, LoadError> {
        let (Expected::Size(expected_size) | Expected::File(_, expected_size)) = expected;
        let mut reader = reader.take(SIZE_LIMIT + 1);
        let mut bytes = Vec::with_capacity(SNIFFED_BYTES);
        ((&mut reader).take(SNIFFED_BYTES as u64)).read_to_end(&mut bytes)?;
        let marked = Encoding::marked_in(&bytes);
        // What can say the encoding, the most trusted first.
        let known = (marked.or(options.encoding).or(content.charset))
            .or_else(|| detect::unmarked_utf16(&bytes));
        let is_binary =
            !options.binary_as_text && detect::holds_nul(&bytes, known.unwrap_or_default());
        if expected_size > SIZE_LIMIT {
            return Err(LoadError::TooLarge { is_binary });
        } else if is_binary {
            return Err(LoadError::Binary);
        }
        // A short read was the end, and a terminal would wait for a second one.
        let has_more = bytes.len() == SNIFFED_BYTES;
        let mark_length = marked.map_or(0, |encoding| encoding.mark().len());
        bytes.drain(..mark_length);
        if has_more {
            if let Expected::File(file, size) = expected
                && let Some(whole) = stripes::read(file, mark_length as u64..size)
            {
                bytes = whole;
            }
            bytes
                .try_reserve_exact((expected_size as usize).saturating_sub(bytes.len()))
                .map_err(io::Error::from)?;
            reader.read_to_end(&mut bytes)?;
        }
        check_size((mark_length + bytes.len()) as u64)?;
        let kind = options.format.as_deref().or(content.media_type.as_deref());
        let known = known.or_else(|| charset::declared(&bytes, name, kind));
        let (text, mut storage) = decode(bytes, known, options)?;
        // UTF-8 may take more room than the file did.
        check_size(text.len() as u64)?;
        storage.is_marked = marked.is_some();
        Ok(Self {
            storage,
            ..Self::from_text(name, text)
        })
    }
}

fn decode(
    bytes: Vec<u8>,
    known: Option<Encoding>,
    options: &ReadOptions,
) -> Result<(String, Storage), LoadError> {
    if known.unwrap_or_default() == Encoding::Utf8
        && encoding_rs::Encoding::utf8_valid_up_to(&bytes) == bytes.len()
    {
        // SAFETY: every byte was just validated. `String::from_utf8` would do that again without
        // SIMD, which on Cyrillic text measures over ten times slower.
        let text = unsafe { String::from_utf8_unchecked(bytes) };
        return Ok((text, Storage::default()));
    }
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let encoding = match known {
        Some(encoding) => encoding,
        None if !detect::is_noise(head) => detect::guess(&bytes),
        None if options.binary_as_text => Encoding::Utf8,
        None => return Err(LoadError::Binary),
    };
    let (text, first_stray) = encoding.decode(&bytes);
    let storage = Storage {
        encoding,
        bytes: Some(bytes),
        is_marked: false,
        is_guessed: known.is_none() && encoding != Encoding::Utf8,
        first_stray: first_stray.map(|at| at as Offset),
    };
    Ok((text, storage))
}

fn check_size(size: u64) -> Result<(), LoadError> {
    if size > SIZE_LIMIT {
        return Err(LoadError::TooLarge { is_binary: false });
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
        let document = read(b"\xc3\xa9\ncaf\xe9").unwrap();
        assert_eq!(document.text(), "é\ncaf\u{fffd}");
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
            let text = "x".repeat(size);
            assert_eq!(read(text.as_bytes()).unwrap().text(), text);
        }
    }

    #[test]
    fn refuses_a_huge_file_by_its_size() {
        let result = Document::load(
            "huge",
            io::repeat(b'x'),
            Expected::Size(SIZE_LIMIT + 1),
            &ContentType::default(),
            &ReadOptions::default(),
        );
        assert!(matches!(result, Err(LoadError::TooLarge { .. })));
    }
}
