//! A set found in a derived text, such as a page's displayed text or a script inside it, moved to
//! the places in the document that the text came from. Fields and features move with it.

use std::sync::Arc;

use crate::pattern::{Details, Features, FieldTable, NamedSet, Value};
use crate::region::Region;

pub fn mapped(set: NamedSet, place: impl Fn(Region) -> Region + Send + Sync + 'static) -> NamedSet {
    let regions = set.regions.iter().map(|&region| place(region)).collect();
    let details = set.details.map(|inner| {
        let mut members: Vec<_> = set
            .regions
            .iter()
            .map(|&region| (place(region), region))
            .collect();
        members.sort();
        Arc::new(Mapped {
            inner,
            members,
            place,
        }) as _
    });
    NamedSet { regions, details }
}

struct Mapped<F> {
    inner: Arc<dyn Details>,
    /// Each member, and what it was in the derived text.
    members: Vec<(Region, Region)>,
    place: F,
}

impl<F> Mapped<F> {
    fn original(&self, member: Region) -> Option<Region> {
        let index = self
            .members
            .binary_search_by_key(&member, |pair| pair.0)
            .ok()?;
        Some(self.members[index].1)
    }
}

impl<F: Fn(Region) -> Region + Send + Sync> Details for Mapped<F> {
    fn field(&self, key: &str) -> FieldTable {
        let rows = self.inner.field(key);
        let mut rows: Vec<_> = rows
            .iter()
            .map(|&(member, field)| ((self.place)(member), (self.place)(field)))
            .collect();
        rows.sort();
        Arc::new(rows)
    }

    fn features(&self, member: Region) -> Features {
        self.original(member)
            .map(|member| self.inner.features(member))
            .unwrap_or_default()
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        self.inner.feature(self.original(member)?, key)
    }

    fn value(&self, member: Region) -> Option<Value> {
        self.inner.value(self.original(member)?)
    }

    fn summary(&self, member: Region) -> Option<String> {
        self.inner.summary(self.original(member)?)
    }

    fn keys(&self) -> Option<Vec<String>> {
        self.inner.keys()
    }
}
