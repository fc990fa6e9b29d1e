//! Parsers that need no rebuild: a manifest, with definitions, a tree-sitter query or a program.
//! They come from the user's configuration folder, and a few are compiled in.

mod manifest;
mod program;
mod query;
mod system;
mod words;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use self::manifest::Home;
use super::Format;
use crate::diagnostic::{Diagnostic, Source, printable};
use crate::document::read_source;

/// A parser whose names are added to those of a document's format.
#[derive(Clone)]
pub struct Addition {
    pub format: Format,
    /// The format that its documents are read as. None: whichever they seem to be in.
    pub base: Option<Format>,
}

/// The formats that ship as a manifest and definitions.
pub fn built_in() -> Vec<Format> {
    macro_rules! shipped {
        ($($name:literal),*) => {
            [$((
                $name,
                include_str!(concat!("../../../parsers/", $name, "/", $name, ".toml")),
                include_str!(concat!("../../../parsers/", $name, "/", $name, ".tc")),
            )),*]
        };
    }
    let formats = shipped!("mail", "diff", "access", "syslog").map(|(name, text, definitions)| {
        let source = Source::file(format!("{name}.toml"), text);
        let read = manifest::read(name, &source, &Home::BuiltIn(definitions), &[]);
        read.expect("a test loads every built-in manifest").format
    });
    formats.into()
}

/// The parsers in a folder, by name, and a message for each that could not be loaded.
pub fn load(folder: &Path, formats: &[Format]) -> (Vec<Addition>, Vec<String>) {
    let paths = match files_in(folder, "toml") {
        Ok(paths) => paths,
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        Err(error) => return (Vec::new(), vec![unreadable(folder, &error)]),
    };
    let (mut additions, mut problems) = (Vec::new(), Vec::new());
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let source = read_source(&path).map_err(|error| unreadable(&path, &error));
        let read = source.and_then(|source| {
            manifest::read(&name, &source, &Home::Folder(folder), formats)
                .map_err(|error| error.to_string())
        });
        match read {
            Ok(addition) => additions.push(addition),
            Err(cause) => {
                problems.push(format!(
                    "the parser `{}` is left out: {cause}",
                    printable(&name)
                ));
            }
        }
    }
    (additions, problems)
}

/// The files of pieces in a folder, by name. Adds a message for each that could not be read.
pub fn pieces_in(folder: &Path, problems: &mut Vec<String>) -> Vec<Arc<Source>> {
    // `load` reports a folder that can't be listed.
    let paths = files_in(folder, "pieces").unwrap_or_default();
    let read = |path: &PathBuf| {
        let source = read_source(path).map_err(|error| problems.push(unreadable(path, &error)));
        source.ok()
    };
    paths.iter().filter_map(read).collect()
}

fn unreadable(path: &Path, cause: &dyn std::fmt::Display) -> String {
    printable(&format!("{}: {cause}", path.display())).into_owned()
}

/// Hidden files are editors' locks and backups.
fn files_in(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let path = entry.path();
        if !is_hidden && path.extension().is_some_and(|each| each == extension) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// A fault in a parser's file on one line, as a note must be.
pub(super) fn one_line(error: &Diagnostic) -> String {
    let (line, column) = error.line_and_column();
    let file = error.source.name.as_deref().unwrap_or_default();
    format!("{}:{line}:{column}: {}", printable(file), error.summary())
}
