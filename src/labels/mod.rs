//! Regions that people name by hand: kept in a file of their own, found again when the text
//! changes, and offered to patterns as names.

mod anchor;
mod change;
pub mod exchange;
mod file;
mod follow;
mod place;
mod store;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub use self::change::{Change, Receipt};
pub use self::file::Record;
pub use self::place::is_label_file;
pub use self::store::{Store, StoreError};
use crate::parsers::{Labelled, Structure, set_of};
use crate::pattern::{Amendment, Features};
use crate::region::Region;

/// What an exchange format says and Lazuli does not model, under the format's name.
pub type Carried = serde_json::Map<String, serde_json::Value>;

/// One member of the set called `name`. A name and a region make one label at most.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub name: String,
    pub region: Region,
    pub features: Features,
    pub note: Option<String>,
    pub carried: Carried,
}

impl Label {
    pub fn new(name: impl Into<String>, region: Region) -> Self {
        Self {
            name: name.into(),
            region,
            ..Self::default()
        }
    }
}

/// What a mark does to the set of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Adds a member.
    Label,
    /// Takes a stretch of text out of what a parser or a pattern finds.
    Cut,
    /// Takes exactly one member out of that.
    Rejection,
}

type Key = (Region, String, Kind);

/// A label, cut or rejection whose text is in the document.
#[derive(Clone, Debug, PartialEq)]
struct Mark {
    label: Label,
    /// None until it is worked out for the present text.
    anchor: Option<anchor::Anchor>,
    unknown: file::Unknown,
}

/// One document's labels, placed in its text as it is now.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    marks: BTreeMap<Key, Mark>,
    stale: Vec<(Kind, Record)>,
    carried: Carried,
    unknown: file::Unknown,
}

impl Labels {
    /// The labels whose text is there, in listing order.
    pub fn iter(&self) -> impl Iterator<Item = &Label> {
        self.of_kind(Kind::Label)
    }

    /// Every name that has a label, a cut or a rejection, even a stale one; sorted.
    pub fn names(&self) -> Vec<&str> {
        let placed = self.marks.keys().map(|key| key.1.as_str());
        let stale = self.stale.iter().map(|each| each.1.name.as_str());
        Vec::from_iter(placed.chain(stale).collect::<BTreeSet<_>>())
    }

    /// The labels whose text is gone, as they were last seen.
    pub fn stale(&self) -> impl Iterator<Item = &Record> {
        let labels = self.stale.iter().filter(|each| each.0 == Kind::Label);
        labels.map(|each| &each.1)
    }

    /// Whether exactly this member was ruled out of the set `name`.
    pub fn rejects(&self, name: &str, region: Region) -> bool {
        let key = (region, name.to_owned(), Kind::Rejection);
        self.marks.contains_key(&key)
    }

    /// What exchange formats left with the whole document.
    pub fn carried(&self) -> &Carried {
        &self.carried
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Label> {
        let marks = self.marks.iter().filter(move |each| each.0.2 == kind);
        marks.map(|each| &each.1.label)
    }

    fn insert(&mut self, kind: Kind, mark: Mark) {
        let key = (mark.label.region, mark.label.name.clone(), kind);
        self.marks.insert(key, mark);
    }

    fn amendments(&self) -> BTreeMap<String, Amendment> {
        type Parts = (Vec<Labelled>, Vec<Region>, Vec<Region>);
        let names = self.names().into_iter();
        let mut parts: BTreeMap<&str, Parts> = names.map(|name| (name, Parts::default())).collect();
        for ((region, name, kind), Mark { label, .. }) in &self.marks {
            let (added, cuts, rejected) = parts.entry(name).or_default();
            match kind {
                Kind::Label => added.push(listed(label)),
                Kind::Cut => cuts.push(*region),
                Kind::Rejection => rejected.push(*region),
            }
        }
        let amendment = |(name, (added, cuts, rejected)): (&str, Parts)| {
            let amendment = Amendment::new(set_of(added), &cuts.into(), rejected.into());
            (name.to_owned(), amendment)
        };
        parts.into_iter().map(amendment).collect()
    }
}

/// To a pattern, a note is the feature `note`.
fn listed(label: &Label) -> Labelled {
    let mut features = label.features.clone();
    if let Some(note) = &label.note {
        features.entry("note").or_insert(note.as_str().into());
    }
    Labelled {
        label: String::new(),
        region: label.region,
        features,
        fields: Vec::new(),
    }
}

/// The same document, sharing its parses, with these labels in place of any that it had. They are
/// names, and amend the sets of the same name.
pub fn with_labels(structure: &Structure, labels: Arc<Labels>) -> Structure {
    structure.amended(labels.amendments())
}
