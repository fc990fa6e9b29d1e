//! Keeps highlights from merging. One sweep, off the drawing thread, flattens the matches into
//! runs, each with a shade unlike its neighbours'. Drawing a cell is then one binary search,
//! however many matches cover it. Matches that lie side by side, as most do, are their own runs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem;

use crate::cancel::{Cancel, Cancelled};
use crate::region::{Offset, Region, RegionSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shade {
    /// Inside one match. Successive matches alternate between tones 0 and 1.
    Outer(u8),
    /// Inside a match within another. Tones 0 and 1 alternate at odd depths, 2 and 3 at even.
    Nested(u8),
    /// Shared by matches of which neither holds the other.
    Overlap(u8),
}

/// A run lasts until the next starts.
struct Run {
    start: Offset,
    /// The index of the last match to have opened.
    owner: u32,
    shade: Option<Shade>,
}

#[derive(Default)]
pub struct Shades {
    matches: RegionSet,
    /// None if the matches all hold text and share none.
    runs: Option<Vec<Run>>,
    /// The places of the matches that hold no text.
    points: Vec<Offset>,
}

#[derive(Clone, Copy)]
struct Open {
    index: u32,
    end: Offset,
    depth: usize,
    tone: u8,
}

/// The matches that are open at the sweep's position.
#[derive(Default)]
struct Sweep {
    /// In order of opening. Those that have closed are dropped once they come to the top.
    stack: Vec<Open>,
    ends: BinaryHeap<Reverse<Offset>>,
    /// The next tone at each depth.
    tones: Vec<u8>,
    runs: Vec<Run>,
}

impl Sweep {
    fn close_until(&mut self, offset: Offset) {
        while let Some(&Reverse(end)) = self.ends.peek().filter(|end| end.0 <= offset) {
            self.ends.pop();
            while self.stack.pop_if(|open| open.end <= end).is_some() {}
            self.start_run(end);
        }
    }

    fn open(&mut self, index: u32, region: Region) {
        let outer = self.stack.last();
        let depth = outer.map_or(0, |outer| {
            outer.depth + usize::from(region.end <= outer.end)
        });
        if depth == self.tones.len() {
            self.tones.push(0);
        }
        let tone = self.tones[depth];
        self.tones[depth] ^= 1;
        let end = region.end;
        self.stack.push(Open {
            index,
            end,
            depth,
            tone,
        });
        self.ends.push(Reverse(end));
        self.start_run(region.start);
    }

    fn start_run(&mut self, start: Offset) {
        let top = self.stack.last();
        let shade = top.map(|top| match top.depth {
            _ if self.ends.peek().is_some_and(|end| end.0 < top.end) => Shade::Overlap(top.tone),
            0 => Shade::Outer(top.tone),
            depth => Shade::Nested(top.tone + if depth % 2 == 0 { 2 } else { 0 }),
        });
        let owner = top.map_or(0, |top| top.index);
        self.runs.pop_if(|run| run.start == start);
        self.runs.push(Run {
            start,
            owner,
            shade,
        });
    }
}

impl Shades {
    pub fn new(matches: &RegionSet, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut reached = 0;
        let stands_alone = |region: &Region| {
            !region.is_empty() && mem::replace(&mut reached, region.end) <= region.start
        };
        if !matches.iter().all(stands_alone) {
            return Self::swept(matches, cancel);
        }
        Ok(Self {
            matches: matches.clone(),
            ..Self::default()
        })
    }

    fn swept(matches: &RegionSet, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut sweep = Sweep::default();
        sweep.runs.reserve(2 * matches.len());
        let mut points = Vec::new();
        for (index, &region) in (0..).zip(matches.iter()) {
            cancel.check()?;
            if region.is_empty() {
                points.push(region.start);
            } else {
                sweep.close_until(region.start);
                sweep.open(index, region);
            }
        }
        sweep.close_until(Offset::MAX);
        Ok(Self {
            matches: matches.clone(),
            runs: Some(sweep.runs),
            points,
        })
    }

    /// The first shade in `region`, and the innermost match that gives it.
    pub fn first_in(&self, region: Region) -> Option<(Shade, Region)> {
        let Some(runs) = &self.runs else {
            let index = self
                .matches
                .partition_point(|each| each.end <= region.start);
            let first = *self.matches.get(index)?;
            return (first.start < region.end).then_some((Shade::Outer((index % 2) as u8), first));
        };
        let after = runs.partition_point(|run| run.start <= region.start);
        (runs[after.saturating_sub(1)..].iter())
            .take_while(|run| run.start < region.end)
            .find_map(|run| Some((run.shade?, self.matches[run.owner as usize])))
    }

    /// Whether an empty match lies at the start of `region`, or inside it.
    pub fn has_point(&self, region: Region) -> bool {
        let next = self.points.partition_point(|&point| point < region.start);
        self.points
            .get(next)
            .is_some_and(|&point| point == region.start || point < region.end)
    }

    pub fn touch(&self, region: Region) -> bool {
        self.first_in(region).is_some() || self.has_point(region)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A letter for the shade of each of ten characters.
    fn picture(matches: &[(Offset, Offset)]) -> String {
        let matches = matches.iter().map(|&(start, end)| Region::new(start, end));
        let shades = Shades::new(&matches.collect(), &Cancel::default()).unwrap();
        (0..10)
            .map(|at| match shades.first_in(Region::new(at, at + 1)) {
                None => '.',
                Some((Shade::Outer(tone), _)) => char::from(b'a' + tone),
                Some((Shade::Nested(tone), _)) => char::from(b'0' + tone),
                Some((Shade::Overlap(tone), _)) => char::from(b'X' + tone),
            })
            .collect()
    }

    #[test]
    fn adjacent_nested_and_overlapping_matches_differ() {
        assert_eq!(picture(&[(0, 2), (2, 4), (4, 5), (7, 7)]), "aabba.....");
        assert_eq!(picture(&[(0, 9), (0, 2), (2, 7), (3, 5)]), "0012211aa.");
        assert_eq!(picture(&[(0, 4), (2, 7), (6, 9)]), "aaYYbbXaa.");
    }

    #[test]
    fn matches_side_by_side_need_no_sweep_and_look_the_same() {
        let (mut random, cancel) = (fastrand::Rng::with_seed(6), Cancel::default());
        let mut region = |longest| {
            let start = random.u32(..20);
            Region::new(start, start + random.u32(..=longest))
        };
        let mut spared = 0;
        for _ in 0..500 {
            let matches: RegionSet = (0..4).map(|_| region(4)).collect();
            let shades = Shades::new(&matches, &cancel).unwrap();
            let swept = Shades::swept(&matches, &cancel).unwrap();
            spared += usize::from(shades.runs.is_none());
            for cell in (0..30).map(|_| region(6)) {
                assert_eq!(shades.first_in(cell), swept.first_in(cell), "{cell:?}");
                assert_eq!(shades.has_point(cell), swept.has_point(cell));
            }
        }
        assert!(spared > 20, "{spared}");
    }
}
