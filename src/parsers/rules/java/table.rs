//! The entries of a Java map or set.

use std::collections::BTreeMap;

use super::classes::Class;
use super::key::Key;
use super::value::Value;

#[derive(Debug, Default)]
pub struct Table {
    entries: BTreeMap<Key, Entry>,
    arrivals: usize,
    /// The most entries that it ever had, which sets the size of Java's hash table.
    peak: usize,
    /// A `TreeSet` with an `OffsetComparator`, to which annotations of one span are equal.
    pub is_by_offset: bool,
}

#[derive(Debug)]
struct Entry {
    arrival: usize,
    key: Value,
    value: Value,
}

impl Table {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: &Key) -> Option<Value> {
        self.entries.get(key).map(|entry| entry.value.clone())
    }

    /// Returns the value that the key had.
    pub fn put(&mut self, identity: Key, key: Value, value: Value) -> Option<Value> {
        if let Some(entry) = self.entries.get_mut(&identity) {
            return Some(std::mem::replace(&mut entry.value, value));
        }
        self.arrivals += 1;
        let entry = Entry {
            arrival: self.arrivals,
            key,
            value,
        };
        self.entries.insert(identity, entry);
        self.peak = self.peak.max(self.entries.len());
        None
    }

    pub fn remove(&mut self, key: &Key) -> Option<Value> {
        self.entries.remove(key).map(|entry| entry.value)
    }

    /// In the order that Java's `class` has them, since grammars print sets and take their first.
    pub fn pairs(&self, class: Class) -> Vec<(Value, Value)> {
        let mut entries = Vec::from_iter(&self.entries);
        match class {
            Class::TreeMap | Class::TreeSet => {}
            Class::HashMap | Class::HashSet => {
                let buckets = (self.peak * 4).div_ceil(3).next_power_of_two().max(16);
                entries.sort_by_cached_key(|(key, entry)| {
                    let hash = key.hash_code() as u32;
                    ((hash ^ (hash >> 16)) as usize % buckets, entry.arrival)
                });
            }
            _ => entries.sort_by_key(|(_, entry)| entry.arrival),
        }
        let pair = |(_, entry): (_, &Entry)| (entry.key.clone(), entry.value.clone());
        entries.into_iter().map(pair).collect()
    }
}
