//! The annotations of one type, by where they start.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::AnnotationId;
use crate::region::{Offset, Region};

type Entry = (Offset, AnnotationId);

/// Most annotations arrive in text order and are appended to an array. The others go to a tree,
/// so that no order of arrival is quadratic.
#[derive(Default)]
pub struct Index {
    in_order: Vec<Entry>,
    late: BTreeSet<Entry>,
    /// No annotation was ever longer.
    pub longest: Offset,
    pub revision: u64,
}

impl Index {
    pub fn add(&mut self, region: Region, id: AnnotationId) {
        let entry = (region.start, id);
        self.revision += 1;
        self.longest = self.longest.max(region.len());
        match self.in_order.last() {
            Some(last) if *last > entry => drop(self.late.insert(entry)),
            _ => self.in_order.push(entry),
        }
    }

    /// By start, and then by id.
    pub fn starting_in(
        &self,
        starts: RangeInclusive<Offset>,
    ) -> impl Iterator<Item = AnnotationId> {
        let (first, last) = starts.into_inner();
        let early = &self.in_order[self.in_order.partition_point(|entry| entry.0 < first)..];
        let (mut early, mut late) = (
            early.iter().peekable(),
            self.late.range((first, 0)..).peekable(),
        );
        let merged = std::iter::from_fn(move || match (early.peek(), late.peek()) {
            (Some(one), Some(other)) if other < one => late.next(),
            _ => early.next().or_else(|| late.next()),
        });
        merged
            .take_while(move |entry| entry.0 <= last)
            .map(|entry| entry.1)
    }
}
