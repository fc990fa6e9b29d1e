//! What a person has added to a named set by hand, and taken out of it.

use std::collections::HashMap;
use std::sync::Arc;

use super::names::fields_of;
use super::{Details, Features, FieldTable, NamedSet, Value};
use crate::region::{Region, RegionSet};

#[derive(Clone, Default)]
pub struct Amendment {
    added: NamedSet,
    /// Disjoint stretches that no member of the amended set may reach into.
    cuts: RegionSet,
    rejected: RegionSet,
}

impl Amendment {
    pub fn new(added: NamedSet, cuts: &RegionSet, rejected: RegionSet) -> Self {
        Self {
            added,
            cuts: cuts.merged(),
            rejected,
        }
    }

    pub fn added(&self) -> &NamedSet {
        &self.added
    }

    /// Cuts and rejections apply to `base` alone: what was added after them stands.
    pub fn apply(&self, base: NamedSet) -> NamedSet {
        if base.regions.is_empty() {
            return self.added.clone();
        }
        let (mut kept, mut wholes) = (Vec::new(), HashMap::new());
        for &member in base.regions.difference(&self.rejected).iter() {
            for piece in remainders(member, &self.cuts) {
                kept.push(piece);
                if piece != member && !base.regions.has(piece) {
                    wholes.insert(piece, member);
                }
            }
        }
        let kept = RegionSet::from(kept).difference(&self.rejected);
        NamedSet {
            regions: kept.union(&self.added.regions),
            details: Some(Arc::new(Amended {
                added: self.added.clone(),
                base,
                wholes,
            })),
        }
    }
}

/// What is left of `member` outside `cuts`, which are sorted and disjoint.
pub fn remainders(member: Region, cuts: &[Region]) -> Vec<Region> {
    let reaching = &cuts[cuts.partition_point(|cut| cut.end <= member.start)..];
    let (mut pieces, mut start) = (Vec::new(), member.start);
    let mut is_cut = false;
    for cut in reaching.iter().take_while(|cut| cut.start < member.end) {
        if start < cut.start {
            pieces.push(Region::new(start, cut.start));
        }
        (start, is_cut) = (cut.end, true);
    }
    if !is_cut || start < member.end {
        pieces.push(Region::new(start, member.end));
    }
    pieces
}

struct Amended {
    added: NamedSet,
    base: NamedSet,
    /// The member of `base` that each trimmed piece is from.
    wholes: HashMap<Region, Region>,
}

impl Amended {
    /// A trimmed piece no longer says what the whole did, so it has no value.
    fn details_of_whole(&self, member: Region) -> Option<&dyn Details> {
        let details = self.base.details.as_deref();
        details.filter(|_| self.base.regions.has(member))
    }
}

impl Details for Amended {
    fn value(&self, member: Region) -> Option<Value> {
        self.details_of_whole(member)?.value(member)
    }

    fn summary(&self, member: Region) -> Option<String> {
        self.details_of_whole(member)?.summary(member)
    }

    fn field(&self, key: &str) -> FieldTable {
        let details = self.base.details.as_ref();
        let table = details.map(|each| each.field(key)).unwrap_or_default();
        if self.wholes.is_empty() {
            return table;
        }
        let mut rows = table.to_vec();
        for (&piece, &whole) in &self.wholes {
            let inside = fields_of(&table, whole).filter(|&field| piece.covers(field));
            rows.extend(inside.map(|field| (piece, field)));
        }
        rows.sort_unstable();
        Arc::new(rows)
    }

    fn features(&self, member: Region) -> Features {
        let whole = *self.wholes.get(&member).unwrap_or(&member);
        let of = |set: &NamedSet, member| {
            let details = set.details.as_ref().filter(|_| set.regions.has(member));
            details
                .map(|each| each.features(member))
                .unwrap_or_default()
        };
        let mut features = of(&self.base, whole);
        features.extend(of(&self.added, member));
        features
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        let whole = *self.wholes.get(&member).unwrap_or(&member);
        let of = |set: &NamedSet, member| {
            let details = set.details.as_ref().filter(|_| set.regions.has(member));
            details?.feature(member, key)
        };
        of(&self.added, member).or_else(|| of(&self.base, whole))
    }
}
