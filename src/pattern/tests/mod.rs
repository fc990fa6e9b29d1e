//! Tests of the language as a whole, on plain text.

mod cases;
mod cost;
mod diagnostics;
mod generator;
mod model;
mod properties;
mod semantics;

use std::sync::Arc;

use super::{Context, Error, Matches, Options, Pattern};
use crate::document::Document;
use crate::parsers::{Catalogue, Structure};

fn open(name: &str, text: &str) -> Structure {
    Catalogue::built_in().open(Arc::new(Document::from_text(name, text)), None)
}

fn run(pattern: &str, structure: &Structure) -> Result<Matches, Error> {
    Pattern::compile(pattern, &Options::default())?.find(&Context::new(structure))
}

/// The listing, in character offsets.
fn offsets(pattern: &str, text: &str) -> Result<Vec<(usize, usize)>, Error> {
    let matches = run(pattern, &open("test.txt", text))?;
    let count = |offset: u32| text[..offset as usize].chars().count();
    Ok(matches
        .regions()
        .iter()
        .map(|region| (count(region.start), count(region.end)))
        .collect())
}

fn found_in<'t>(name: &str, pattern: &str, text: &'t str) -> Vec<&'t str> {
    let matches = run(pattern, &open(name, text)).unwrap_or_else(|error| panic!("{error}"));
    matches
        .regions()
        .iter()
        .map(|region| &text[region.range()])
        .collect()
}

fn found<'t>(pattern: &str, text: &'t str) -> Vec<&'t str> {
    found_in("test.txt", pattern, text)
}
