//! Which members of a closed set relate to an operand?
//! Against a closed operand most relations are one merge of two sorted arrays; the others, and all
//! open operands, go through the R-tree. No pair is ever built.

use super::Blank::Background;
use super::{Budget, Cursor, Halt, Offset, Rect, RectSet, Region, RegionSet, Relation, Space};

/// An operand, arranged for one relation. It can test any number of sets.
pub struct Probe {
    index: Index,
    /// Whether the index is of the text read backwards.
    mirrored: bool,
}

enum Index {
    /// Outermost operands.
    In(RegionSet),
    Overlaps(RegionSet),
    /// Innermost operands, unpadded.
    Contains(RegionSet),
    /// Disjoint, inclusive ranges of starts.
    Starts(Vec<Region>),
    Ends(Vec<Region>),
    /// The start of each core, with the least end from there to the end of its run of background.
    StartsWith(Vec<Region>),
    /// The start of each operand, with the greatest end since the start of its run of background.
    AtStartOf(Vec<Region>),
    /// Cores.
    Equals(RegionSet),
    /// The next three hold operands that never nest, so that those which matter lie side by side.
    StrictlyIn(RegionSet),
    /// Each operand unpadded, and as it is.
    StrictlyContains(Vec<(Region, Region)>),
    OverlapsEdge {
        operands: RegionSet,
        at_start: bool,
    },
    Tree(RectSet),
}

impl From<RectSet> for Probe {
    fn from(members: RectSet) -> Self {
        Self {
            index: Index::Tree(members),
            mirrored: false,
        }
    }
}

impl Probe {
    pub fn new(
        relation: Relation,
        operands: &RegionSet,
        space: Space,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let length = space.length();
        let mirrored = matches!(relation, Relation::EndsWith | Relation::AtEndOf);
        let space = if mirrored { space.mirrored() } else { space };
        let each = operands
            .iter()
            .map(|&y| if mirrored { y.mirrored(length) } else { y });
        let index = match relation {
            Relation::In => Index::In(operands.outermost()),
            Relation::Overlaps => Index::Overlaps(operands.outermost()),
            Relation::Contains => Index::Contains(
                each.map(|y| space.unpadded(y))
                    .collect::<RegionSet>()
                    .innermost(),
            ),
            Relation::Before => Index::Ends(Vec::from_iter(
                operands.last().map(|y| Region::new(0, y.start)),
            )),
            Relation::After => {
                let first_end = each.map(|y| y.end).min();
                Index::Starts(Vec::from_iter(
                    first_end.map(|end| Region::new(end, length)),
                ))
            }
            Relation::JustBefore => {
                Index::Ends(joined(each.map(|y| {
                    Region::new(space.run_start(Background, y.start), y.start)
                })))
            }
            Relation::JustAfter => Index::Starts(joined(
                each.map(|y| Region::new(y.end, space.run_end(Background, y.end))),
            )),
            Relation::StartsWith | Relation::EndsWith => {
                Index::StartsWith(least_ends(each.map(|y| space.core(y)).collect(), space))
            }
            Relation::AtStartOf | Relation::AtEndOf => {
                Index::AtStartOf(greatest_ends(each.collect(), space))
            }
            Relation::Equals => Index::Equals(each.map(|y| space.core(y)).collect()),
            Relation::StrictlyIn if operands.is_flat() => Index::StrictlyIn(operands.clone()),
            Relation::StrictlyContains if let Some(pairs) = flat_when_unpadded(operands, space) => {
                Index::StrictlyContains(pairs)
            }
            Relation::OverlapsStart | Relation::OverlapsEnd if operands.is_flat() => {
                Index::OverlapsEdge {
                    operands: operands.clone(),
                    at_start: relation == Relation::OverlapsStart,
                }
            }
            _ => Index::Tree(relation.apply(each.map(Rect::from), space, budget)?),
        };
        Ok(Self { index, mirrored })
    }

    /// The candidates that pass the test, or with `wanted` false, those that fail it.
    pub fn select(&self, candidates: &RegionSet, wanted: bool, space: Space) -> RegionSet {
        let mut cursor = Cursor::default();
        let length = space.length();
        let space = if self.mirrored {
            space.mirrored()
        } else {
            space
        };
        let oriented = |x: Region| if self.mirrored { x.mirrored(length) } else { x };
        match &self.index {
            Index::In(outer) => candidates.filtered(|x| {
                let mut is_covered = |x: Region| {
                    let after = cursor.seek(outer, |y| y.start <= x.start);
                    after > 0 && x.end <= outer[after - 1].end
                };
                (is_covered(x) || is_covered(space.unpadded(x))) == wanted
            }),
            Index::Contains(inner) => candidates.filtered(|x| {
                let first = inner.get(cursor.seek(inner, |y| y.start < x.start));
                first.is_some_and(|y| y.end <= x.end) == wanted
            }),
            Index::Overlaps(outer) => candidates.filtered(|x| {
                let first = outer.get(cursor.seek(outer, |y| y.end < x.start));
                first.is_some_and(|y| y.start <= x.end) == wanted
            }),
            Index::Starts(ranges) => {
                candidates.filtered(|x| is_within(ranges, x.start, &mut cursor) == wanted)
            }
            Index::Ends(ranges) => {
                candidates.filtered(|x| is_within(ranges, x.end, &mut cursor) == wanted)
            }
            Index::StartsWith(cores) => candidates.filtered(|x| {
                let x = oriented(x);
                let first = cores.get(cursor.seek(cores, |core| core.start < x.start));
                first.is_some_and(|core| {
                    core.end <= x.end && is_adjacent(x.start, core.start, space)
                }) == wanted
            }),
            Index::AtStartOf(operands) => candidates.filtered(|x| {
                let core = space.core(oriented(x));
                let last = operands[..cursor.seek(operands, |y| y.start <= core.start)].last();
                last.is_some_and(|y| core.end <= y.end && is_adjacent(y.start, core.start, space))
                    == wanted
            }),
            Index::Equals(cores) => candidates.filtered(|x| {
                let core = space.core(x);
                (cores.get(cursor.seek(cores, |y| *y < core)) == Some(&core)) == wanted
            }),
            Index::StrictlyIn(operands) => candidates.filtered(|x| {
                let inner = space.unpadded(x);
                let earlier = operands[..cursor.seek(operands, |y| y.start <= inner.start)]
                    .iter()
                    .rev();
                let mut around = earlier.take_while(|y| inner.end <= y.end);
                around.any(|&y| !x.covers(space.unpadded(y))) == wanted
            }),
            Index::StrictlyContains(pairs) => candidates.filtered(|x| {
                let later = pairs[cursor.seek(pairs, |pair| pair.0.start < x.start)..].iter();
                let mut inside = later.take_while(|pair| pair.0.end <= x.end);
                inside.any(|pair| !pair.1.covers(space.unpadded(x))) == wanted
            }),
            Index::OverlapsEdge {
                operands,
                at_start: true,
            } => candidates.filtered(|x| {
                let last = operands[..cursor.seek(operands, |y| y.start <= x.end)].last();
                last.is_some_and(|y| x.start <= y.start && x.end <= y.end) == wanted
            }),
            Index::OverlapsEdge { operands, .. } => candidates.filtered(|x| {
                let first = operands.get(cursor.seek(operands, |y| y.end < x.start));
                first.is_some_and(|y| y.start <= x.start && y.end <= x.end) == wanted
            }),
            Index::Tree(members) => candidates.filtered(|x| members.holds(x) == wanted),
        }
    }
}

#[inline]
fn is_adjacent(earlier: Offset, later: Offset, space: Space) -> bool {
    earlier == later || later <= space.run_end(Background, earlier)
}

#[inline]
fn is_within(ranges: &[Region], offset: Offset, cursor: &mut Cursor) -> bool {
    let first = ranges.get(cursor.seek(ranges, |range| range.end < offset));
    first.is_some_and(|range| range.start <= offset)
}

fn flat_when_unpadded(operands: &RegionSet, space: Space) -> Option<Vec<(Region, Region)>> {
    let pairs = Vec::from_iter(operands.iter().map(|&y| (space.unpadded(y), y)));
    pairs
        .is_sorted_by(|a, b| a.0.start <= b.0.start && a.0.end <= b.0.end)
        .then_some(pairs)
}

fn joined(ranges: impl Iterator<Item = Region>) -> Vec<Region> {
    let mut ranges = Vec::from_iter(ranges);
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

fn least_ends(mut cores: Vec<Region>, space: Space) -> Vec<Region> {
    cores.sort_by_key(|core| core.start);
    for index in (1..cores.len()).rev() {
        let (earlier, later) = (cores[index - 1], cores[index]);
        if later.end < earlier.end && is_adjacent(earlier.start, later.start, space) {
            cores[index - 1].end = later.end;
        }
    }
    cores
}

fn greatest_ends(mut operands: Vec<Region>, space: Space) -> Vec<Region> {
    operands.sort_by_key(|y| y.start);
    for index in 1..operands.len() {
        let (earlier, later) = (operands[index - 1], operands[index]);
        if later.end < earlier.end && is_adjacent(earlier.start, later.start, space) {
            operands[index].end = earlier.end;
        }
    }
    operands
}
