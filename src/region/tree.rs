//! An open set: a union of rectangles in a packed R-tree.
//! The rectangles that relations make lie along a diagonal or an edge of region space, so plain
//! lexicographic order packs them well, and the tree is bulk-loaded into flat arrays.

use std::sync::{Arc, OnceLock};

use super::{Rect, Region, RegionSet, Space};

const FANOUT: usize = 8;

/// A rectangle (level 0) or the bounding box of a subtree.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub level: usize,
    index: usize,
    pub bounds: Rect,
}

#[derive(Default)]
struct Packed {
    leaves: Vec<Rect>,
    /// Bounding boxes, the lowest level first. Built on first use: many sets are only listed.
    branches: OnceLock<Vec<Vec<Rect>>>,
}

/// The rectangles may overlap. Cloning is free.
#[derive(Clone, Default)]
pub struct RectSet(Arc<Packed>);

impl RectSet {
    pub fn rects(&self) -> &[Rect] {
        &self.0.leaves
    }

    pub fn holds(&self, region: Region) -> bool {
        self.root()
            .is_some_and(|root| self.holds_below(root, region))
    }

    fn holds_below(&self, node: Node, region: Region) -> bool {
        node.bounds.holds(region)
            && (node.level == 0
                || self
                    .children(node)
                    .any(|child| self.holds_below(child, region)))
    }

    /// What people see of an open set: its outermost members, each cut to its core.
    pub fn listing(&self, space: Space) -> RegionSet {
        let corners: RegionSet = self.rects().iter().map(|rect| rect.outermost()).collect();
        corners
            .outermost()
            .iter()
            .map(|&region| space.core(region))
            .collect()
    }

    pub(super) fn root(&self) -> Option<Node> {
        let level = self.branches().len();
        self.level(level).first().map(|&bounds| Node {
            level,
            index: 0,
            bounds,
        })
    }

    pub(super) fn children(&self, parent: Node) -> impl Iterator<Item = Node> {
        let (level, first) = (parent.level - 1, parent.index * FANOUT);
        let boxes = self.level(level)[first..].iter().take(FANOUT);
        boxes.zip(first..).map(move |(&bounds, index)| Node {
            level,
            index,
            bounds,
        })
    }

    pub(super) fn leaves_below(&self, node: Node) -> &[Rect] {
        let width = FANOUT.pow(node.level as u32);
        let rest = &self.rects()[node.index * width..];
        &rest[..width.min(rest.len())]
    }

    /// The part of `target` that one rectangle below `nodes` holds, trying the largest overlap first.
    /// Taking big bites keeps the pieces few when the rectangles overlap each other heavily.
    pub(super) fn large_overlap(
        &self,
        nodes: impl Iterator<Item = Node>,
        target: Rect,
        scratch: &mut Vec<(u64, Node)>,
    ) -> Option<Rect> {
        let push = |scratch: &mut Vec<(u64, Node)>, node: Node| {
            scratch.extend(
                node.bounds
                    .intersection(target)
                    .map(|part| (part.area(), node)),
            );
        };
        scratch.clear();
        nodes.for_each(|node| push(scratch, node));
        scratch.sort_unstable_by_key(|entry| entry.0);
        while let Some((_, node)) = scratch.pop() {
            if node.level == 0 {
                return node.bounds.intersection(target);
            }
            let first = scratch.len();
            self.children(node).for_each(|child| push(scratch, child));
            scratch[first..].sort_unstable_by_key(|entry| entry.0);
        }
        None
    }

    fn level(&self, level: usize) -> &[Rect] {
        level
            .checked_sub(1)
            .map_or(self.rects(), |branch| &self.branches()[branch])
    }

    fn branches(&self) -> &[Vec<Rect>] {
        self.0.branches.get_or_init(|| {
            let mut levels: Vec<Vec<Rect>> = Vec::new();
            loop {
                let below = levels.last().map_or(self.rects(), Vec::as_slice);
                if below.len() <= 1 {
                    return levels;
                }
                let hull = |group: &[Rect]| group.iter().copied().fold(group[0], Rect::hull);
                levels.push(below.chunks(FANOUT).map(hull).collect());
            }
        })
    }
}

impl From<Vec<Rect>> for RectSet {
    /// The rectangles must be tight.
    fn from(mut leaves: Vec<Rect>) -> Self {
        leaves.sort();
        leaves.dedup();
        Self(Arc::new(Packed {
            leaves,
            branches: OnceLock::new(),
        }))
    }
}

impl From<&RegionSet> for RectSet {
    fn from(regions: &RegionSet) -> Self {
        Vec::from_iter(regions.iter().map(|&region| Rect::from(region))).into()
    }
}
