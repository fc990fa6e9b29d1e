//! The one trait through which a pattern asks for named sets, whoever supplies them.

use std::fmt;
use std::sync::Arc;

use super::{Amendment, RecentSearches, Value};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Displayed, Document};
use crate::region::{Region, RegionSet};

/// A name as a pattern spells it: `Method`, or `Java.Method`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    pub namespace: Option<String>,
    pub word: String,
}

impl Name {
    pub fn bare(word: impl Into<String>) -> Self {
        Self {
            namespace: None,
            word: word.into(),
        }
    }

    pub fn within(namespace: impl Into<String>, word: impl Into<String>) -> Self {
        Self {
            namespace: Some(namespace.into()),
            word: word.into(),
        }
    }

    /// The elements that `<tag>` stands for. No word of a pattern is spelled like this.
    pub fn tag(tag: &str) -> Self {
        Self::bare(format!("<{tag}>"))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.namespace {
            Some(namespace) => write!(out, "{namespace}.{}", self.word),
            None => out.write_str(&self.word),
        }
    }
}

/// Facts about one member of a set, in the order that they are shown.
pub type Features = serde_json::Map<String, serde_json::Value>;

/// A feature's value as people read it: a string without its quotes.
pub fn feature_text(value: &serde_json::Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// Pairs of a member and a region of one of its fields, sorted.
pub type FieldTable = Arc<Vec<(Region, Region)>>;

pub(super) fn fields_of(
    table: &[(Region, Region)],
    member: Region,
) -> impl Iterator<Item = Region> {
    let rows = &table[table.partition_point(|row| row.0 < member)..];
    rows.iter()
        .take_while(move |row| row.0 == member)
        .map(|row| row.1)
}

/// What a source knows about the members of one of its sets, beyond where they are.
pub trait Details: Send + Sync {
    /// The regions of the field `key` for every member that has it.
    fn field(&self, _key: &str) -> FieldTable {
        FieldTable::default()
    }

    /// The features of one member.
    fn features(&self, _member: Region) -> Features {
        Features::new()
    }

    /// One feature, where that is cheaper than all. A test reads it in place of a field's text.
    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        self.features(member).remove(key)
    }

    /// What a member stands for, if it is an entity that can be compared.
    fn value(&self, _member: Region) -> Option<Value> {
        None
    }

    /// What a member stands for, in a few words.
    fn summary(&self, _member: Region) -> Option<String> {
        None
    }

    /// Every field and feature that a member could have, to tell a slip from an absence.
    /// None if any key is possible.
    fn keys(&self) -> Option<Vec<String>> {
        None
    }
}

/// What a name stands for in one document.
#[derive(Clone, Default)]
pub struct NamedSet {
    pub regions: RegionSet,
    pub details: Option<Arc<dyn Details>>,
}

impl From<RegionSet> for NamedSet {
    fn from(regions: RegionSet) -> Self {
        Self {
            regions,
            details: None,
        }
    }
}

/// The named sets of one document. Only the methods that take a `Cancel` may be slow.
pub trait Names: Sync {
    fn document(&self) -> &Document;

    /// Every namespace, of this document's format or another.
    fn namespaces(&self) -> Vec<String>;

    /// Whether anybody has this name, spelled exactly so, even if it is empty in this document.
    fn knows(&self, name: &Name) -> bool;

    /// Whether this document lacks the name, though another format may have it.
    fn is_foreign(&self, name: &Name) -> bool {
        !self.knows(name)
    }

    /// Every word that `knows` accepts in a namespace, or without one.
    fn words(&self, namespace: Option<&str>) -> Vec<String>;

    /// Says which names a pattern may ask for, so that one pass can compute them together.
    /// Nothing is computed yet: the pattern may turn out not to need them.
    fn prepare(&self, _names: &[Name]) {}

    /// The set for a name that `knows` accepts. A source that fails gives an empty set and
    /// leaves a note for the user.
    fn lookup(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled>;

    /// The same in the source view, whichever view is in force.
    fn lookup_in_source(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled>;

    /// Whether the text alone shows that a name has no members here, or none with a field that is
    /// exactly `field_text`. False is always safe.
    fn is_absent(&self, name: &Name, field_text: Option<&str>) -> bool;

    /// Members of a name in the source view, among them all that touch one of `windows`; if those
    /// can be had for less than the whole set.
    fn lookup_near(&self, name: &Name, windows: &RegionSet) -> Option<RegionSet>;

    fn recent_searches(&self) -> &RecentSearches;

    /// What labels do to a definition of this name. Lookups are amended already.
    fn amendment(&self, _word: &str) -> Option<&Amendment> {
        None
    }

    /// Whether patterns see the displayed text, and not the source.
    fn is_rendered(&self) -> bool;

    /// What the document displays; none in the source view.
    fn displayed(&self, cancel: &Cancel) -> Result<Option<Arc<Displayed>>, Cancelled>;

    /// Whether a name's regions, or those of one of its fields, never show in the rendered view.
    fn is_never_displayed(&self, name: &Name, field: Option<&str>) -> bool;
}
