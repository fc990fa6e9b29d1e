//! Reads a large file on every core. Most of that time goes to fresh memory, not to the disk.
//! A memory map would be quicker still, but ends the process if the file shrinks meanwhile.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;

use rayon::prelude::*;

const STRIPE: usize = 4 << 20;

/// These bytes of a file, whose position is left after them. None if plain reading serves better.
pub(super) fn read(mut file: &File, range: Range<u64>) -> Option<Vec<u8>> {
    let length = usize::try_from(range.end.checked_sub(range.start)?).ok()?;
    if length < 2 * STRIPE || cfg!(not(unix)) {
        return None;
    }
    // Fresh zeroed memory is not touched until a stripe is read into it.
    let mut bytes = bytemuck::try_zeroed_vec::<u8>(length).ok()?;
    let stripes = bytes.par_chunks_mut(STRIPE).enumerate();
    stripes
        .try_for_each(|(index, stripe)| {
            read_at(file, stripe, range.start + (index * STRIPE) as u64)
        })
        .ok()?;
    file.seek(SeekFrom::Start(range.end)).ok()?;
    Some(bytes)
}

#[cfg(unix)]
fn read_at(file: &File, stripe: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, stripe, offset)
}

#[cfg(not(unix))]
fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::STRIPE;
    use crate::document::{Document, ReadOptions};

    #[test]
    fn a_large_file_is_read_whole_and_in_order() {
        let text: String = (0..STRIPE / 4 + 7)
            .map(|line| format!("{line:07}\n"))
            .collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("\u{feff}{text}")).unwrap();
        assert!(
            Document::open(file.path(), &ReadOptions::default())
                .unwrap()
                .text()
                == text
        );
    }
}
