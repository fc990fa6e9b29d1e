//! Where edits took the text, so that whatever points into one version can point into the next.

use crate::region::{Offset, Region};

/// A stretch that was replaced, and what stands in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub old: Region,
    pub new: Region,
}

impl Move {
    fn growth(self) -> i64 {
        i64::from(self.new.len()) - i64::from(self.old.len())
    }

    /// Where an offset at or past the end of the stretch goes.
    fn carries(self, offset: Offset) -> Offset {
        self.new.end + (offset - self.old.end)
    }
}

/// Sorted and disjoint. All other text is the same in both versions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Moves(Vec<Move>);

impl Moves {
    /// From each replaced region, in order, and the length of what replaces it.
    pub fn of(replaced: impl IntoIterator<Item = (Region, usize)>) -> Self {
        let mut moves: Vec<Move> = Vec::new();
        for (old, length) in replaced {
            let start = (moves.last()).map_or(old.start, |last| last.carries(old.start));
            let new = Region::new(start, start + length as Offset);
            moves.push(Move { old, new });
        }
        Self(moves)
    }

    pub fn all(&self) -> &[Move] {
        &self.0
    }

    pub fn reversed(&self) -> Self {
        let reverse = |&Move { old, new }: &Move| Move { old: new, new: old };
        Self(self.0.iter().map(reverse).collect())
    }

    /// Where `offset` goes if it stays ahead of any new text there.
    pub fn early(&self, offset: Offset) -> Offset {
        match self.0[..self.0.partition_point(|each| each.old.start < offset)].last() {
            None => offset,
            Some(last) if offset < last.old.end => last.new.start,
            Some(last) => last.carries(offset),
        }
    }

    /// Where `offset` goes if it keeps to the text that follows it.
    pub fn late(&self, offset: Offset) -> Offset {
        match self.0[..self.0.partition_point(|each| each.old.start <= offset)].last() {
            None => offset,
            Some(last) if offset >= last.old.end => last.carries(offset),
            Some(last) if offset == last.old.start => last.new.start,
            Some(last) => last.new.end,
        }
    }

    /// A region takes in what is put inside it or in its place, but not what is put beside it.
    pub fn region(&self, region: Region) -> Region {
        let end = self.early(region.end);
        Region::new(self.late(region.start).min(end), end)
    }

    /// These moves and then `next`, as one. Stretches that meet are joined.
    pub fn then(&self, next: &Self) -> Self {
        // Each as it lies in the version between, with its growth before and after that version.
        let firsts = self.0.iter().map(|each| (each.new, each.growth(), 0));
        let seconds = next.0.iter().map(|each| (each.old, 0, each.growth()));
        let mut stretches = Vec::from_iter(firsts.chain(seconds));
        stretches.sort_by_key(|stretch| stretch.0.start);
        stretches.dedup_by(|later, joined| {
            let meets = later.0.start <= joined.0.end;
            if meets {
                joined.0.end = joined.0.end.max(later.0.end);
                (joined.1, joined.2) = (joined.1 + later.1, joined.2 + later.2);
            }
            meets
        });
        let shifted = |offset: Offset, by: i64| (i64::from(offset) + by) as Offset;
        let (mut back, mut on) = (0, 0);
        let joined = stretches.into_iter().map(|(between, before, after)| {
            let starts = (shifted(between.start, back), shifted(between.start, on));
            (back, on) = (back - before, on + after);
            Move {
                old: Region::new(starts.0, shifted(between.end, back)),
                new: Region::new(starts.1, shifted(between.end, on)),
            }
        });
        Self(joined.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_takes_in_what_is_inside_it_and_not_what_is_beside_it() {
        let after = |start, end, length| {
            let moved = Moves::of([(Region::new(start, end), length)]).region(Region::new(4, 8));
            (moved.start, moved.end)
        };
        assert_eq!(after(4, 4, 2), (6, 10));
        assert_eq!(after(8, 8, 2), (4, 8));
        assert_eq!(after(5, 5, 2), (4, 10));
        assert_eq!(after(4, 8, 1), (4, 5));
        assert_eq!(after(2, 6, 0), (2, 4));
        assert_eq!(after(6, 9, 5), (4, 6));
        assert_eq!(after(3, 9, 1), (3, 3));
    }
}
