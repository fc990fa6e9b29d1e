//! The list of inputs that `--files-from` names, for corpora too large for a command line.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::inputs::STANDARD_INPUT;
use super::outcome::Error;

/// No system allows a longer path, so the file is not a list.
const NAME_LIMIT: u64 = 128 << 10;

/// The names in `list`, which is standard input if it is `-`. Empty names are passed over.
pub fn read(list: &Path, nul_separated: bool) -> Result<Vec<PathBuf>, Error> {
    if list.as_os_str() == "-" {
        return names(io::stdin().lock(), nul_separated)
            .map_err(|error| Error::input(STANDARD_INPUT, error));
    }
    File::open(list)
        .and_then(|file| names(BufReader::new(file), nul_separated))
        .map_err(|error| Error::input(list.display(), error))
}

fn names(mut list: impl BufRead, nul_separated: bool) -> io::Result<Vec<PathBuf>> {
    let separator = if nul_separated { 0 } else { b'\n' };
    let (mut names, mut entry) = (Vec::new(), Vec::new());
    while (list.by_ref().take(NAME_LIMIT)).read_until(separator, &mut entry)? > 0 {
        let mut name = entry.strip_suffix(&[separator]).unwrap_or(&entry);
        if !nul_separated {
            name = name.strip_suffix(b"\r").unwrap_or(name);
            name = name.strip_prefix("\u{feff}".as_bytes()).unwrap_or(name);
        }
        if name.contains(&0) {
            return Err(io::Error::other(
                "this list holds a NUL; if that separates its names, add -0",
            ));
        }
        if name.len() as u64 == NAME_LIMIT {
            let number = names.len() + 1;
            return Err(io::Error::other(format!(
                "name {number} is over 128 KiB long; is this a list of files?"
            )));
        }
        if !name.is_empty() {
            names.push(path_from(name)?);
        }
        entry.clear();
    }
    Ok(names)
}

#[cfg(unix)]
fn path_from(name: &[u8]) -> io::Result<PathBuf> {
    use std::os::unix::ffi::OsStrExt;

    Ok(std::ffi::OsStr::from_bytes(name).into())
}

#[cfg(not(unix))]
fn path_from(name: &[u8]) -> io::Result<PathBuf> {
    Ok(str::from_utf8(name).map_err(io::Error::other)?.into())
}
