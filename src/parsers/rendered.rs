//! A parser of prose, run on what a page displays. Its regions are given in the page's source.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::mapped::mapped;
use super::source::{Parser, Source};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Displayed;
use crate::pattern::NamedSet;

/// These take in the inline tags at their ends, so that a line contains the link that ends it.
const WITH_INLINE_TAGS: [&str; 3] = ["Line", "Sentence", "Paragraph"];

pub struct Rendered {
    displayed: Arc<Displayed>,
    source: Box<dyn Source>,
    sets: Mutex<HashMap<String, NamedSet>>,
}

impl Rendered {
    pub fn new(parser: Arc<dyn Parser>, displayed: Arc<Displayed>) -> Self {
        Self {
            source: parser.open(displayed.document().clone()),
            displayed,
            sets: Mutex::default(),
        }
    }

    pub fn source(&self) -> &dyn Source {
        &*self.source
    }

    pub fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let sets = || self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = sets().get(word) {
            return Ok(known.clone());
        }
        let (displayed, with_tags) = (self.displayed.clone(), WITH_INLINE_TAGS.contains(&word));
        let set = mapped(self.source.lookup(word, cancel)?, move |shown| {
            if with_tags {
                displayed.with_inline_tags(shown)
            } else {
                displayed.view().to_source(shown)
            }
        });
        sets().insert(word.to_owned(), set.clone());
        Ok(set)
    }
}
