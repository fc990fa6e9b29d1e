//! What everything that knows about structure has in common: it has words, and finds their
//! regions in a document.

use std::sync::{Arc, OnceLock};

use super::embedded::{Guests, Part};
use super::html::Dom;
use super::syntax::{Findings, Seed};
use super::{Colour, Structure};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Displayed, Document};
use crate::pattern::NamedSet;
use crate::region::{Region, RegionSet};

/// A name that can be used in a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub namespace: String,
    pub name: String,
    /// One line that says what the name matches.
    pub help: String,
    /// Whether this is a tree-sitter node kind, rather than a word of the shared vocabulary.
    pub raw: bool,
}

impl Offer {
    /// An offer for each name and its help.
    pub(super) fn all(namespace: &str, names: &[(&str, &str)]) -> Vec<Self> {
        let offer = |&(name, help): &(&str, &str)| Self {
            namespace: namespace.to_owned(),
            name: name.to_owned(),
            help: help.to_owned(),
            raw: false,
        };
        names.iter().map(offer).collect()
    }
}

/// The words of one namespace. Asking about them reads no document.
pub trait Vocabulary: Send + Sync {
    fn namespace(&self) -> &str;

    fn has(&self, word: &str) -> bool;

    fn offer(&self) -> Vec<Offer>;

    /// The names on offer, where they are cheaper to list without their help.
    fn words(&self) -> Vec<String> {
        self.offer().into_iter().map(|offer| offer.name).collect()
    }
}

/// A vocabulary that can be found in any document.
pub trait Parser: Vocabulary {
    /// Must be cheap: the work is left to the first lookup.
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source>;
}

/// The named sets that one supplier finds in one document. It keeps what it has computed.
pub trait Source: Send + Sync {
    fn vocabulary(&self) -> &dyn Vocabulary;

    /// Announces a word that may be looked up soon, so that one pass can serve several.
    fn prepare(&self, _word: &str) {}

    /// The set for a word of the vocabulary.
    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled>;

    /// The same, for a source that builds on the document's other names.
    fn lookup_among(
        &self,
        word: &str,
        _others: &Structure,
        cancel: &Cancel,
    ) -> Result<NamedSet, Cancelled> {
        self.lookup(word, cancel)
    }

    /// Where this source keeps what can outlive it. Filled before any lookup, it spares a parse.
    fn findings(&self) -> Option<&OnceLock<Arc<Findings>>> {
        None
    }

    /// What a parse of the document's next version can start from. Never waits.
    fn seed(&self) -> Option<Seed> {
        None
    }

    /// Takes the seed of the same source in the version before.
    fn sow(&self, _seed: Seed) {}

    /// Adds the whole vocabulary to the findings, if the tree is at hand or may be made.
    fn survey(&self, _may_parse: bool, _cancel: &Cancel) -> Result<(), Cancelled> {
        Ok(())
    }

    /// Why a word that was looked up came back empty, if the source could not do its work.
    fn failure(&self) -> Option<String> {
        None
    }

    /// See [`Names::is_absent`](crate::pattern::Names::is_absent).
    fn is_absent(&self, _word: &str, _field_text: Option<&str>) -> bool {
        false
    }

    /// See [`Names::lookup_near`](crate::pattern::Names::lookup_near).
    fn lookup_near(&self, _word: &str, _windows: &RegionSet) -> Option<RegionSet> {
        None
    }

    /// Whether the document has a rendered view, which [`Source::displayed`] gives.
    fn renders(&self) -> bool {
        false
    }

    fn displayed(&self, _cancel: &Cancel) -> Result<Option<Arc<Displayed>>, Cancelled> {
        Ok(None)
    }

    /// The tree of a web page.
    fn dom(&self, _cancel: &Cancel) -> Result<Option<Arc<Dom>>, Cancelled> {
        Ok(None)
    }

    /// Whether a word's regions, or those of one of its fields, never show in the rendered view.
    fn is_never_displayed(&self, _word: &str, _field: Option<&str>) -> bool {
        false
    }

    /// The parser to run on the displayed text in the rendered view, if this source reads prose.
    fn prose_parser(&self) -> Option<Arc<dyn Parser>> {
        None
    }

    /// The cells of a table, in order. What lies between them is not prose.
    fn cells(&self, _cancel: &Cancel) -> Result<Option<&[Region]>, Cancelled> {
        Ok(None)
    }

    /// The formats that [`Source::parts`] can give. Reads no document.
    fn guests(&self) -> Guests {
        Guests::Only(Vec::new())
    }

    /// The stretches of the document that are in other formats.
    fn parts(&self, _cancel: &Cancel) -> Result<Vec<Part>, Cancelled> {
        Ok(Vec::new())
    }

    /// What the work so far found worth telling. Starts no work, and waits for none.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// Sorted, disjoint spans inside `window`.
    fn colours(
        &self,
        _window: Region,
        _cancel: &Cancel,
    ) -> Result<Vec<(Region, Colour)>, Cancelled> {
        Ok(Vec::new())
    }
}
