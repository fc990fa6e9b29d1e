//! What has been read from a document's syntax tree, kept apart from the tree. It is a small
//! fraction of the tree's size, so a whole project's worth can stay in memory.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::pattern::FieldTable;
use crate::region::{Region, RegionSet};

/// What a set or a table costs even when it is empty: its key, its slot and its allocation.
const OVERHEAD_BYTES: usize = 128;

#[derive(Default)]
pub struct Findings(Mutex<Known>);

#[derive(Default)]
struct Known {
    sets: HashMap<String, RegionSet>,
    /// By word and by field.
    fields: HashMap<(String, String), FieldTable>,
    bytes: usize,
}

impl Findings {
    pub fn bytes(&self) -> usize {
        self.known().bytes
    }

    pub(super) fn set(&self, word: &str) -> Option<RegionSet> {
        self.known().sets.get(word).cloned()
    }

    pub(super) fn keep_set(&self, word: &str, mut regions: Vec<Region>) {
        regions.shrink_to_fit();
        let bytes = size_of_val(&regions[..]) + OVERHEAD_BYTES;
        let regions = RegionSet::from(regions);
        let mut known = self.known();
        if known.sets.insert(word.to_owned(), regions).is_none() {
            known.bytes += bytes;
        }
    }

    pub(super) fn field(&self, word: &str, key: &str) -> Option<FieldTable> {
        let key = (word.to_owned(), key.to_owned());
        self.known().fields.get(&key).cloned()
    }

    pub(super) fn keep_field(
        &self,
        word: &str,
        key: &str,
        mut pairs: Vec<(Region, Region)>,
    ) -> FieldTable {
        pairs.sort();
        pairs.dedup();
        pairs.shrink_to_fit();
        let bytes = size_of_val(&pairs[..]) + OVERHEAD_BYTES;
        let (key, table) = ((word.to_owned(), key.to_owned()), FieldTable::new(pairs));
        let mut known = self.known();
        if known.fields.insert(key, table.clone()).is_none() {
            known.bytes += bytes;
        }
        table
    }

    /// Never held during a walk, so that no thread waits for another's names.
    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
