//! The last few searches of one document. A keystroke changes one part of a pattern, and the
//! literals and regexes in the rest need not run again.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Search;
use crate::region::RegionSet;

const KEPT: usize = 8;

/// All that a search's result depends on, besides the document.
#[derive(PartialEq)]
pub struct SearchKey {
    text: String,
    flags: String,
    is_literal: bool,
    ignore_case: bool,
    in_source: bool,
}

impl Search {
    /// None if the result also depends on the background.
    pub fn key(&self, ignore_case: bool, in_source: bool) -> Option<SearchKey> {
        (!self.uses_background()).then(|| SearchKey {
            text: self.text.clone(),
            flags: self.flags.clone(),
            is_literal: self.is_literal,
            ignore_case,
            in_source,
        })
    }
}

#[derive(Default)]
pub struct RecentSearches(Mutex<VecDeque<(SearchKey, RegionSet)>>);

impl RecentSearches {
    pub(in crate::pattern) fn get(&self, key: &SearchKey) -> Option<RegionSet> {
        let mut entries = self.entries();
        let index = entries.iter().position(|entry| entry.0 == *key)?;
        entries.make_contiguous()[..=index].rotate_right(1);
        Some(entries[0].1.clone())
    }

    pub(in crate::pattern) fn keep(&self, key: SearchKey, found: RegionSet) {
        let mut entries = self.entries();
        entries.push_front((key, found));
        entries.truncate(KEPT);
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<(SearchKey, RegionSet)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
