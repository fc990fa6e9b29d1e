//! Intersection, difference and union of open sets, by walking two trees in tandem.
//!
//! The subject's tree is walked with a short frontier of the other tree's nodes. A subtree that
//! meets none of them is settled whole. A rectangle that does is cut into disjoint pieces, so the
//! cost follows the result, not the number of overlapping pairs.

use super::tree::Node;
use super::{Budget, Halt, Rect, RectSet, Space};

/// A frontier is refined only while it stays this short.
const FRONTIER: usize = 12;

/// A set is layered if, on average, more rectangles than this lie over each start and each end.
const LAYERS: u64 = 4;

impl RectSet {
    pub fn intersection(&self, other: &Self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        self.cut(other, true, space, budget)
    }

    pub fn difference(&self, other: &Self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        self.cut(other, false, space, budget)
    }

    /// Both are in order already, so packing them again is one merge.
    pub fn union(&self, other: &Self, budget: &Budget) -> Result<Self, Halt> {
        budget.allow(self.rects().len() + other.rects().len())?;
        Ok([self.rects(), other.rects()].concat().into())
    }

    fn cut(&self, other: &Self, inside: bool, space: Space, budget: &Budget) -> Result<Self, Halt> {
        let subject = self.flattened(space, budget)?;
        let mut cutter = Cutter::new(other, inside, space);
        let frontier = Vec::from_iter(other.root());
        budget.forecast(subject.rects(), |&rect, most| {
            cutter.yields_more(rect, most)
        })?;
        let mut pieces = Vec::new();
        if let Some(root) = subject.root() {
            cutter.walk(&subject, root, &frontier, budget, &mut pieces)?;
        }
        Ok(pieces.into())
    }

    /// The same set without heavy overlap, since each layer would be cut over again.
    fn flattened(&self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        let most = LAYERS * (u64::from(space.length()) + 1);
        let total =
            |count: fn(Rect) -> u64| self.rects().iter().map(|&rect| count(rect)).sum::<u64>();
        if total(Rect::start_count) <= most || total(Rect::end_count) <= most {
            return Ok(self.clone());
        }
        let mut pieces = Vec::new();
        Cutter::new(self, true, space).cut(space.everything(), budget, &mut pieces)?;
        // Strips that cross each other would fall into more pieces than they save.
        Ok(if pieces.len() > 4 * self.rects().len() {
            self.clone()
        } else {
            pieces.into()
        })
    }
}

/// Cuts rectangles along the edges of one set, and keeps what lies inside it, or else outside.
pub(super) struct Cutter<'a> {
    blade: &'a RectSet,
    keeps_inside: bool,
    space: Space<'a>,
    pending: Vec<Rect>,
    scratch: Vec<(u64, Node)>,
}

impl<'a> Cutter<'a> {
    pub fn new(blade: &'a RectSet, keeps_inside: bool, space: Space<'a>) -> Self {
        Self {
            blade,
            keeps_inside,
            space,
            pending: Vec::new(),
            scratch: Vec::new(),
        }
    }

    pub fn cut(&mut self, rect: Rect, budget: &Budget, kept: &mut Vec<Rect>) -> Result<(), Halt> {
        self.cut_below(rect, self.blade.root().as_slice(), kept, |count| {
            budget.allow(count)
        })
    }

    /// Whether `rect` falls into more than `most` kept pieces.
    pub fn yields_more(&mut self, rect: Rect, most: usize) -> bool {
        let allow = |count| {
            if count > most {
                Err(Halt::TooLarge)
            } else {
                Ok(())
            }
        };
        self.cut_below(rect, self.blade.root().as_slice(), &mut Vec::new(), allow)
            .is_err()
    }

    fn cut_below(
        &mut self,
        rect: Rect,
        frontier: &[Node],
        kept: &mut Vec<Rect>,
        allow: impl Fn(usize) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.pending.clear();
        self.pending.push(rect);
        while let Some(piece) = self.pending.pop() {
            match self
                .blade
                .large_overlap(frontier.iter().copied(), piece, &mut self.scratch)
            {
                Some(overlap) => {
                    kept.extend(self.keeps_inside.then_some(overlap));
                    piece.without(overlap, self.space, |rest| self.pending.push(rest));
                }
                None => kept.extend((!self.keeps_inside).then_some(piece)),
            }
            allow(kept.len())?;
        }
        Ok(())
    }

    fn walk(
        &mut self,
        subject: &RectSet,
        node: Node,
        frontier: &[Node],
        budget: &Budget,
        kept: &mut Vec<Rect>,
    ) -> Result<(), Halt> {
        if node.level == 0 {
            return self.cut_below(node.bounds, frontier, kept, |count| budget.allow(count));
        }
        let frontier = self.refined(frontier, node.bounds);
        if frontier.is_empty() {
            if !self.keeps_inside {
                kept.extend_from_slice(subject.leaves_below(node));
            }
            return Ok(());
        }
        subject
            .children(node)
            .try_for_each(|child| self.walk(subject, child, &frontier, budget, kept))
    }

    /// The nodes that meet `bounds`, as far down the blade's tree as a short list allows.
    fn refined(&self, frontier: &[Node], bounds: Rect) -> Vec<Node> {
        let meets = |node: &Node| node.bounds.intersection(bounds).is_some();
        let mut nodes: Vec<Node> = frontier.iter().copied().filter(meets).collect();
        // A frontier's nodes are all on one level.
        while nodes.first().is_some_and(|node| node.level > 0) {
            let children = nodes.iter().flat_map(|&node| self.blade.children(node));
            let children: Vec<Node> = children.filter(meets).take(FRONTIER + 1).collect();
            if children.len() > FRONTIER {
                break;
            }
            nodes = children;
        }
        nodes
    }
}
