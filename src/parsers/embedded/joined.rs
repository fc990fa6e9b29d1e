//! The sets that several snippets have for one name, as one set with their fields and features.

use std::sync::Arc;

use crate::pattern::{Details, Features, FieldTable, NamedSet, Value};
use crate::region::Region;

pub fn joined(sets: Vec<NamedSet>) -> NamedSet {
    let (mut regions, mut owners, mut details) = (Vec::new(), Vec::new(), Vec::new());
    for set in sets {
        regions.extend(set.regions.iter().copied());
        if let Some(own) = set.details {
            owners.extend(set.regions.iter().map(|&member| (member, details.len())));
            details.push(own);
        }
    }
    owners.sort();
    NamedSet {
        regions: regions.into(),
        details: Some(Arc::new(Joined { details, owners })),
    }
}

struct Joined {
    details: Vec<Arc<dyn Details>>,
    /// Each member, and the index of its details.
    owners: Vec<(Region, usize)>,
}

impl Joined {
    fn owner(&self, member: Region) -> Option<&dyn Details> {
        let index = self.owners.binary_search_by_key(&member, |each| each.0);
        Some(&*self.details[self.owners[index.ok()?].1])
    }
}

impl Details for Joined {
    fn field(&self, key: &str) -> FieldTable {
        let mut rows = Vec::new();
        for details in &self.details {
            rows.extend_from_slice(&details.field(key));
        }
        rows.sort();
        Arc::new(rows)
    }

    fn features(&self, member: Region) -> Features {
        let features = self.owner(member).map(|owner| owner.features(member));
        features.unwrap_or_default()
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        self.owner(member)?.feature(member, key)
    }

    fn value(&self, member: Region) -> Option<Value> {
        self.owner(member)?.value(member)
    }

    fn summary(&self, member: Region) -> Option<String> {
        self.owner(member)?.summary(member)
    }

    fn keys(&self) -> Option<Vec<String>> {
        let mut keys = std::collections::BTreeSet::new();
        for details in &self.details {
            keys.extend(details.keys()?);
        }
        Some(keys.into_iter().collect())
    }
}
