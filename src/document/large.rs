//! The start of a large file, which can be shown long before all of it is read.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::load::SIZE_LIMIT;
use super::stream::whole_characters;
use super::{Document, ReadOptions};

/// A smaller file is read within a frame or so.
const LARGE_BYTES: u64 = 8 << 20;
/// More than any screen holds.
const START_BYTES: u64 = 128 << 10;

pub struct LargeFile {
    pub path: PathBuf,
    pub size: u64,
}

impl LargeFile {
    /// None for a small file, and for one at fault: [`Document::open`] then says what is wrong.
    /// The start has no path, so it can never be saved over the file.
    pub fn start(path: &Path, options: &ReadOptions) -> Option<(Document, Self)> {
        let size = path.metadata().ok()?.len();
        if !(LARGE_BYTES..=SIZE_LIMIT).contains(&size) {
            return None;
        }
        let (file, mut bytes) = (File::open(path).ok()?, Vec::new());
        file.take(START_BYTES).read_to_end(&mut bytes).ok()?;
        // Wide encodings are cut between their units already.
        let is_wide = bytes.contains(&0);
        let bytes = if is_wide {
            &bytes
        } else {
            whole_characters(&bytes)
        };
        let start = Document::read(&path.to_string_lossy(), bytes, options).ok()?;
        let path = path.to_owned();
        Some((start, Self { path, size }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_large_text_has_a_start_and_it_ends_with_a_whole_character() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let start_of = |text: &str| {
            std::fs::write(&file, text).unwrap();
            LargeFile::start(file.path(), &ReadOptions::default()).map(|(start, _)| start)
        };
        let text = "語".repeat(LARGE_BYTES as usize / 3 + 1);
        let start = start_of(&text).unwrap();
        assert_eq!(start.text(), &text[..START_BYTES as usize / 3 * 3]);
        assert_eq!(start.path(), None);
        assert!(start_of(&text[3..]).is_none());
        assert!(start_of(&"\0".repeat(text.len())).is_none());
    }
}
