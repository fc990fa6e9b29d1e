//! The names that labels lay over a document's own.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Offer;
use super::source::Vocabulary;
use crate::pattern::Amendment;

/// The namespace in which a name means its labels alone.
pub const LABELS: &str = "Labels";

#[derive(Clone, Default)]
pub(super) struct Overlay {
    pub amendments: Arc<BTreeMap<String, Amendment>>,
    /// The names of other inputs' labels, which are empty here.
    pub elsewhere: Arc<BTreeSet<String>>,
    /// Why the labels could not be read.
    pub failure: Option<Arc<str>>,
}

impl Vocabulary for Overlay {
    fn namespace(&self) -> &str {
        LABELS
    }

    fn has(&self, word: &str) -> bool {
        self.amendments.contains_key(word) || self.elsewhere.contains(word)
    }

    fn offer(&self) -> Vec<Offer> {
        let labelled = self.amendments.iter();
        let labelled = labelled.filter(|each| !each.1.added().regions.is_empty());
        let names = Vec::from_iter(labelled.map(|each| (each.0.as_str(), "labelled regions")));
        Offer::all(LABELS, &names)
    }

    fn words(&self) -> Vec<String> {
        let names = self.amendments.keys().chain(&*self.elsewhere);
        names.cloned().collect()
    }
}
