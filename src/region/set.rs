//! A closed set: a sorted array of regions, shared cheaply, combined by merging.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::{Cursor, Region};

/// Regions in listing order, without duplicates. They may nest and overlap. Cloning is free.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct RegionSet(Arc<Vec<Region>>);

impl RegionSet {
    /// Wraps regions that are already in listing order and distinct.
    pub fn from_sorted(regions: Vec<Region>) -> Self {
        debug_assert!(regions.is_sorted_by(|a, b| a < b));
        Self(Arc::new(regions))
    }

    pub fn single(region: Region) -> Self {
        Self::from_sorted(vec![region])
    }

    pub fn has(&self, region: Region) -> bool {
        self.binary_search(&region).is_ok()
    }

    pub fn filtered(&self, mut keep: impl FnMut(Region) -> bool) -> Self {
        Self::from_sorted(
            self.iter()
                .copied()
                .filter(|&region| keep(region))
                .collect(),
        )
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self }.clone();
        }
        let mut merged = Vec::with_capacity(self.len() + other.len());
        let (mut left, mut right) = (0, 0);
        while let (Some(&a), Some(&b)) = (self.get(left), other.get(right)) {
            merged.push(a.min(b));
            left += usize::from(a <= b);
            right += usize::from(b <= a);
        }
        merged.extend_from_slice(&self[left..]);
        merged.extend_from_slice(&other[right..]);
        Self::from_sorted(merged)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (few, many) = if self.len() <= other.len() {
            (self, other)
        } else {
            (other, self)
        };
        few.by_membership(many, true)
    }

    pub fn difference(&self, other: &Self) -> Self {
        if other.is_empty() {
            self.clone()
        } else {
            self.by_membership(other, false)
        }
    }

    fn by_membership(&self, other: &Self, wanted: bool) -> Self {
        let mut cursor = Cursor::default();
        self.filtered(|region| {
            let at = cursor.seek(other, |each| *each < region);
            (other.get(at) == Some(&region)) == wanted
        })
    }

    /// Whether no member covers another, so that ends rise with starts.
    pub fn is_flat(&self) -> bool {
        self.is_sorted_by(|a, b| a.end < b.end)
    }

    /// The members that no other covers.
    pub fn outermost(&self) -> Self {
        if self.is_flat() {
            return self.clone();
        }
        let mut reach = None;
        self.filtered(|region| {
            let further = reach < Some(region.end);
            reach = reach.max(Some(region.end));
            further
        })
    }

    /// The members that cover no other.
    pub fn innermost(&self) -> Self {
        if self.is_flat() {
            return self.clone();
        }
        let mut kept: Vec<Region> = Vec::new();
        for &region in self.iter() {
            while kept.pop_if(|last| last.end >= region.end).is_some() {}
            kept.push(region);
        }
        Self::from_sorted(kept)
    }

    /// The longest runs of characters that the members cover.
    pub fn merged(&self) -> Self {
        let mut runs: Vec<Region> = Vec::new();
        for &region in self.iter().filter(|region| !region.is_empty()) {
            match runs.last_mut() {
                Some(last) if region.start <= last.end => last.end = last.end.max(region.end),
                _ => runs.push(region),
            }
        }
        Self::from_sorted(runs)
    }
}

impl Deref for RegionSet {
    type Target = [Region];

    #[inline]
    fn deref(&self) -> &[Region] {
        &self.0
    }
}

impl From<Vec<Region>> for RegionSet {
    /// Sorts and removes duplicates; linear if the regions are nearly in order.
    fn from(mut regions: Vec<Region>) -> Self {
        regions.sort();
        regions.dedup();
        Self::from_sorted(regions)
    }
}

impl FromIterator<Region> for RegionSet {
    fn from_iter<I: IntoIterator<Item = Region>>(regions: I) -> Self {
        Vec::from_iter(regions).into()
    }
}

impl fmt::Debug for RegionSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
