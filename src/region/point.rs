//! One region: a point in region space.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

/// A byte offset into a document's decoded text. 32 bits halve the size of every set.
pub type Offset = u32;

/// A stretch of text, `start <= end`. Regions order as a listing does: by start, the longer first.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Region {
    pub start: Offset,
    pub end: Offset,
}

impl Region {
    #[inline]
    pub const fn new(start: Offset, end: Offset) -> Self {
        Self { start, end }
    }

    #[inline]
    pub const fn empty_at(offset: Offset) -> Self {
        Self::new(offset, offset)
    }

    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub const fn len(self) -> Offset {
        self.end - self.start
    }

    #[inline]
    pub const fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether `other` lies inside this region, by exact offsets.
    #[inline]
    pub const fn covers(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// Whether each starts before the other ends. Touching does not count.
    #[inline]
    pub const fn crosses(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    /// The same region in a text of `length` bytes read backwards.
    #[inline]
    pub const fn mirrored(self, length: Offset) -> Self {
        Self::new(length - self.end, length - self.start)
    }

    #[inline]
    const fn sort_key(self) -> u64 {
        (self.start as u64) << 32 | !self.end as u64
    }
}

impl From<Range<usize>> for Region {
    /// Documents are at most 2 GiB, so their offsets always fit.
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start as Offset, range.end as Offset)
    }
}

impl Ord for Region {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Region {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Region {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}..{}", self.start, self.end)
    }
}
