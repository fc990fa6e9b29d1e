//! The parts of a document that are in other formats, such as the scripts in a page. Their names
//! are consulted together, and a part is parsed only for a name that its format has.

mod joined;
mod snippet;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use self::joined::joined;
use self::snippet::Snippet;
use super::mapped::mapped;
use super::memo::Memo;
use super::source::Source;
use super::structure::supplies;
use super::{Catalogue, Colour};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::pattern::{Name, NamedSet};
use crate::region::Region;

/// Text in another format.
#[derive(Clone)]
pub struct Part {
    /// A name or an extension, as `--as` takes it. An unknown one is passed over.
    pub format: String,
    /// In order. Joined, they make the text: the margin of a comment is left out.
    pub pieces: Vec<Region>,
}

/// The formats that a source's parts can be in.
pub enum Guests {
    Only(Vec<String>),
    Any,
}

pub struct Embedded {
    catalogue: Arc<Catalogue>,
    document: Arc<Document>,
    sources: Arc<[Box<dyn Source>]>,
    snippets: Memo<Vec<Snippet>>,
    sets: Mutex<HashMap<Name, NamedSet>>,
}

impl Embedded {
    pub fn new(
        catalogue: Arc<Catalogue>,
        document: Arc<Document>,
        sources: Arc<[Box<dyn Source>]>,
    ) -> Self {
        Self {
            catalogue,
            document,
            sources,
            snippets: Memo::default(),
            sets: Mutex::default(),
        }
    }

    /// Whether a part could have this name. Reads no document.
    pub fn has(&self, name: &Name) -> bool {
        self.sources.iter().any(|source| match source.guests() {
            Guests::Any => self.catalogue.parsers().any(|each| supplies(each, name)),
            Guests::Only(formats) => formats
                .iter()
                .filter_map(|format| self.catalogue.format(format).ok())
                .any(|format| supplies(&**format.parser(), name)),
        })
    }

    pub fn lookup(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let known = || self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(set) = known().get(name) {
            return Ok(set.clone());
        }
        if !self.has(name) {
            return Ok(NamedSet::default());
        }
        let mut sets = Vec::new();
        for snippet in self.snippets(cancel)? {
            if supplies(&**snippet.format.parser(), name) {
                let set = snippet.source().lookup(&name.word, cancel)?;
                if !set.regions.is_empty() {
                    let places = Arc::clone(&snippet.places);
                    sets.push(mapped(set, move |region| places.span(region)));
                }
            }
        }
        let set = joined(sets);
        known().insert(name.clone(), set.clone());
        Ok(set)
    }

    /// The host's colours, with those of the parts in `window` laid over them.
    pub fn paint_over(
        &self,
        host: Vec<(Region, Colour)>,
        window: Region,
        cancel: &Cancel,
    ) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let mut over = Vec::new();
        for snippet in self.snippets(cancel)? {
            if let Some(window) = snippet.places.within(window) {
                for (region, colour) in snippet.source().colours(window, cancel)? {
                    over.extend(snippet.places.pieces(region).map(|piece| (piece, colour)));
                }
            }
        }
        Ok(overlaid(host, over))
    }

    fn snippets(&self, cancel: &Cancel) -> Result<&Vec<Snippet>, Cancelled> {
        self.snippets.get_or_compute(cancel, || {
            let mut snippets = Vec::new();
            for source in self.sources.iter() {
                for part in source.parts(cancel)? {
                    if let Ok(format) = self.catalogue.format(&part.format) {
                        snippets.extend(Snippet::new(format, &part.pieces, &self.document));
                    }
                }
            }
            Ok(snippets)
        })
    }
}

/// Each list holds disjoint spans, and so does the sorted result.
fn overlaid(
    under: Vec<(Region, Colour)>,
    mut over: Vec<(Region, Colour)>,
) -> Vec<(Region, Colour)> {
    over.sort();
    let mut spans = Vec::new();
    for (region, colour) in under {
        let mut from = region.start;
        let ahead = &over[over.partition_point(|each| each.0.end <= from)..];
        for (cover, _) in ahead.iter().take_while(|each| each.0.start < region.end) {
            if from < cover.start {
                spans.push((Region::new(from, cover.start), colour));
            }
            from = cover.end;
        }
        if from < region.end {
            spans.push((Region::new(from, region.end), colour));
        }
    }
    spans.extend(over);
    spans.sort();
    spans
}
