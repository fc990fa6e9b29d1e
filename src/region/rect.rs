//! A rectangle in region space: every region whose start and end lie in two given ranges.
//! One rectangle stands for up to n² regions, which is what makes open sets affordable.

use std::ops::RangeInclusive;

use super::{Offset, Region, Space};

/// Bounds are inclusive and lie on character boundaries. Rectangles order lexicographically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rect {
    pub first_start: Offset,
    pub last_start: Offset,
    pub first_end: Offset,
    pub last_end: Offset,
}

impl Rect {
    #[inline]
    pub fn new(starts: RangeInclusive<Offset>, ends: RangeInclusive<Offset>) -> Self {
        Self {
            first_start: *starts.start(),
            last_start: *starts.end(),
            first_end: *ends.start(),
            last_end: *ends.end(),
        }
    }

    /// The tightest rectangle with the same regions, if it has any: no region ends before it starts.
    #[inline]
    pub fn tightened(self) -> Option<Self> {
        let tight = Self {
            last_start: self.last_start.min(self.last_end),
            first_end: self.first_end.max(self.first_start),
            ..self
        };
        (tight.first_start <= tight.last_start && tight.first_end <= tight.last_end)
            .then_some(tight)
    }

    /// The member that covers all the others.
    #[inline]
    pub fn outermost(self) -> Region {
        Region::new(self.first_start, self.last_end)
    }

    #[inline]
    pub fn holds(self, region: Region) -> bool {
        (self.first_start..=self.last_start).contains(&region.start)
            && (self.first_end..=self.last_end).contains(&region.end)
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Option<Self> {
        Self {
            first_start: self.first_start.max(other.first_start),
            last_start: self.last_start.min(other.last_start),
            first_end: self.first_end.max(other.first_end),
            last_end: self.last_end.min(other.last_end),
        }
        .tightened()
    }

    /// The smallest rectangle round both.
    pub fn hull(self, other: Self) -> Self {
        Self {
            first_start: self.first_start.min(other.first_start),
            last_start: self.last_start.max(other.last_start),
            first_end: self.first_end.min(other.first_end),
            last_end: self.last_end.max(other.last_end),
        }
    }

    /// Up to four disjoint rectangles that hold what is left without `other`.
    pub fn without(self, other: Self, space: Space, mut emit: impl FnMut(Self)) {
        let Some(hole) = self.intersection(other) else {
            return emit(self);
        };
        let column = Self {
            first_start: hole.first_start,
            last_start: hole.last_start,
            ..self
        };
        let pieces = [
            space
                .previous(hole.first_start)
                .map(|last_start| Self { last_start, ..self }),
            space.next(hole.last_start).map(|first_start| Self {
                first_start,
                ..self
            }),
            space
                .previous(hole.first_end)
                .map(|last_end| Self { last_end, ..column }),
            space.next(hole.last_end).map(|first_end| Self {
                first_end,
                ..column
            }),
        ];
        pieces
            .into_iter()
            .flatten()
            .filter_map(Self::tightened)
            .for_each(&mut emit);
    }

    #[inline]
    pub fn start_count(self) -> u64 {
        u64::from(self.last_start - self.first_start) + 1
    }

    #[inline]
    pub fn end_count(self) -> u64 {
        u64::from(self.last_end - self.first_end) + 1
    }

    #[inline]
    pub fn area(self) -> u64 {
        self.start_count() * self.end_count()
    }

    /// The same regions in a text of `length` bytes read backwards.
    #[inline]
    pub fn mirrored(self, length: Offset) -> Self {
        Self::new(
            length - self.last_end..=length - self.first_end,
            length - self.last_start..=length - self.first_start,
        )
    }
}

impl From<Region> for Rect {
    #[inline]
    fn from(region: Region) -> Self {
        Self::new(region.start..=region.start, region.end..=region.end)
    }
}
