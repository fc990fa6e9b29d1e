//! What can be done to a document's labels, and how each deed is taken back.

use std::collections::{BTreeMap, HashSet};

use serde_json::Value;

use super::file::{self, Record};
use super::{Key, Kind, Label, Labels, Mark};
use crate::pattern::{Features, remainders};
use crate::region::{Region, RegionSet};

#[derive(Clone, Debug)]
pub enum Change {
    /// A label that is there already gains the features, note and carried data given here.
    Add(Vec<Label>),
    /// Deletes what is inside the regions, trims what overlaps and splits what surrounds them.
    Unlabel { name: String, regions: Vec<Region> },
    /// Takes out exactly these members.
    Reject { name: String, regions: Vec<Region> },
    /// Replaces a label's features and note, making the label if need be.
    Annotate {
        name: String,
        region: Region,
        features: Features,
        note: Option<String>,
    },
    /// Replaces what a format keeps with the whole document. Null removes it.
    Carry { format: String, value: Value },
    /// Forgets the stale labels of a name.
    DropStale { name: String },
    /// The receipt for this redoes the change.
    Revert(Receipt),
}

/// What a change took out and put in. It holds even after the text is edited.
#[derive(Clone, Debug, Default)]
pub struct Receipt {
    removed: Vec<(Kind, Record)>,
    added: Vec<(Kind, Record)>,
    /// The earlier values.
    carried: Vec<(String, Value)>,
}

impl Receipt {
    /// Whether nothing changed.
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty() && self.carried.is_empty()
    }

    /// About how many bytes of memory this takes.
    pub fn weight(&self) -> usize {
        (self.removed.len() + self.added.len()) * super::follow::MARK_BYTES
    }

    pub(super) fn between(old: &Labels, new: &Labels, text: &str) -> Self {
        let only_in = |these: &Labels, those: &Labels| {
            let differs = |(key, mark): &(&Key, &Mark)| {
                (those.marks.get(key)).is_none_or(|other| other.label != mark.label)
            };
            let mut records = file::records(these.marks.iter().filter(differs), text);
            let others: HashSet<_> = those.stale.iter().map(identity).collect();
            let stale = these.stale.iter();
            records.extend((stale.filter(|each| !others.contains(&identity(each)))).cloned());
            records
        };
        let formats = old.carried.keys().chain(new.carried.keys());
        let carried = formats
            .filter(|&format| old.carried.get(format) != new.carried.get(format))
            .map(|format| {
                let earlier = old.carried.get(format).cloned();
                (format.clone(), earlier.unwrap_or_default())
            });
        Self {
            removed: only_in(old, new),
            added: only_in(new, old),
            carried: carried.collect(),
        }
    }
}

/// What tells one stale record from another. Offsets do not: they move with every edit.
fn identity((kind, record): &(Kind, Record)) -> (u8, usize, [String; 4]) {
    let Record {
        name, text, anchor, ..
    } = record;
    let words = [name, text, &anchor.before, &anchor.after];
    (*kind as u8, anchor.twin.0, words.map(String::clone))
}

impl Change {
    /// The first region that is not a stretch of `text`.
    pub(super) fn misfit(&self, text: &str) -> Option<Region> {
        let misfits = |region: &Region| text.get(region.range()).is_none();
        match self {
            Self::Add(labels) => labels.iter().map(|label| label.region).find(misfits),
            Self::Unlabel { regions, .. } | Self::Reject { regions, .. } => {
                regions.iter().copied().find(misfits)
            }
            Self::Annotate { region, .. } => Some(*region).filter(misfits),
            Self::Carry { .. } | Self::DropStale { .. } | Self::Revert(_) => None,
        }
    }
}

impl Labels {
    pub(super) fn change(&mut self, change: Change, text: &str) {
        match change {
            Change::Add(labels) => {
                for new in labels {
                    let label = self.label(new.name, new.region);
                    label.features.extend(new.features);
                    label.carried.extend(new.carried);
                    label.note = new.note.or(label.note.take());
                }
            }
            Change::Unlabel { name, regions } => self.unlabel(&name, &regions.into()),
            Change::Reject { name, regions } => {
                for region in regions {
                    self.marks.remove(&(region, name.clone(), Kind::Label));
                    self.mark(Kind::Rejection, name.clone(), region);
                }
            }
            Change::Annotate {
                name,
                region,
                features,
                note,
            } => {
                let label = self.label(name, region);
                (label.features, label.note) = (features, note);
            }
            Change::Carry { format, value } => self.carry(format, value),
            Change::DropStale { name } => self.stale.retain(|each| each.1.name != name),
            Change::Revert(receipt) => self.revert(receipt, text),
        }
    }

    fn mark(&mut self, kind: Kind, name: String, region: Region) -> &mut Mark {
        let entry = self.marks.entry((region, name.clone(), kind));
        entry.or_insert_with(|| Mark {
            label: Label::new(name, region),
            anchor: None,
            unknown: file::Unknown::new(),
        })
    }

    fn label(&mut self, name: String, region: Region) -> &mut Label {
        self.marks.remove(&(region, name.clone(), Kind::Rejection));
        &mut self.mark(Kind::Label, name, region).label
    }

    fn unlabel(&mut self, name: &str, regions: &RegionSet) {
        let blades = regions.merged();
        let is_hit = |(region, own, kind): &Key, _: &mut Mark| {
            *kind == Kind::Label
                && own == name
                && (regions.has(*region) || remainders(*region, &blades) != [*region])
        };
        let hit: BTreeMap<Key, Mark> = self.marks.extract_if(.., is_hit).collect();
        for mark in hit
            .into_values()
            .filter(|mark| !mark.label.region.is_empty())
        {
            for (index, piece) in remainders(mark.label.region, &blades)
                .into_iter()
                .enumerate()
            {
                let mut rest = mark.clone();
                (rest.label.region, rest.anchor) = (piece, None);
                if index > 0 {
                    // Carried data holds identifiers, which only one piece can keep.
                    rest.label.carried.clear();
                }
                let key = (piece, name.to_owned(), Kind::Label);
                self.marks.entry(key).or_insert(rest);
            }
        }
        // Any pattern may yet define this name, so the cut is kept even if nothing does now.
        for &region in regions.iter() {
            let kind = if region.is_empty() {
                Kind::Rejection
            } else {
                Kind::Cut
            };
            self.mark(kind, name.to_owned(), region);
        }
    }

    fn carry(&mut self, format: String, value: Value) {
        match value {
            Value::Null => self.carried.shift_remove(&format),
            value => self.carried.insert(format, value),
        };
    }

    fn revert(&mut self, receipt: Receipt, text: &str) {
        let mut unwanted = Self::default();
        unwanted.place(receipt.added, text, false);
        self.marks
            .retain(|key, _| !unwanted.marks.contains_key(key));
        let gone: HashSet<_> = unwanted.stale.iter().map(identity).collect();
        self.stale.retain(|each| !gone.contains(&identity(each)));
        self.place(receipt.removed, text, false);
        for (format, value) in receipt.carried {
            self.carry(format, value);
        }
    }
}
