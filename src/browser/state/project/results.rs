//! One pattern's matches in all the files. Only their places are held: the text of those in sight
//! is read when it is wanted.

use std::sync::Arc;
use std::time::Duration;

use crate::pattern::Wording;
use crate::region::{Region, RegionSet};
use crate::tools::filter;
use crate::tools::sort::Keys;

/// The matches in one file.
pub struct Hits {
    pub file: usize,
    pub matches: RegionSet,
    /// What filter and sort show: the matches, with those that overlap joined.
    pub pieces: RegionSet,
    pub keys: Arc<Keys>,
    pub wording: Wording,
}

impl Hits {
    pub fn new(file: usize, matches: RegionSet, wording: Wording) -> Self {
        let pieces = RegionSet::from(filter::pieces(&matches));
        Self {
            file,
            pieces: if pieces == matches {
                matches.clone()
            } else {
                pieces
            },
            matches,
            keys: Arc::default(),
            wording,
        }
    }
}

#[derive(Default)]
pub struct Results {
    /// In the order of the files, and none empty.
    pub hits: Vec<Hits>,
    /// How many files have been searched.
    pub searched: usize,
    /// The files that could not be, and why.
    pub failures: Vec<(usize, String)>,
    /// Each piece with its file, once they have been sorted.
    pub sorted: Option<Vec<(usize, Region)>>,
    pub elapsed: Duration,
}

impl Results {
    pub fn total(&self) -> usize {
        self.before(usize::MAX)
    }

    /// How many matches the files before this one have.
    pub fn before(&self, file: usize) -> usize {
        let earlier = self.hits.iter().take_while(|hits| hits.file < file);
        earlier.map(|hits| hits.matches.len()).sum()
    }

    pub fn of(&self, file: usize) -> Option<&Hits> {
        let at = self.hits.binary_search_by_key(&file, |hits| hits.file);
        Some(&self.hits[at.ok()?])
    }

    /// Takes newer matches for a file that has been searched.
    pub fn amend(&mut self, newer: Hits) {
        let start = self.hits.partition_point(|hits| hits.file < newer.file);
        let end = self.hits.partition_point(|hits| hits.file <= newer.file);
        self.hits
            .splice(start..end, (!newer.matches.is_empty()).then_some(newer));
    }
}
