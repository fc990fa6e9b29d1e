//! What a search has found: Earley items, the inserted elements that they lie in, and the way back.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cost::Cost;
use super::guide::Mark;
use super::moves::{Deed, Move};
use crate::tools::markup::patterns::Id;

pub type ItemId = usize;
pub type FrameId = usize;

/// The frame of the input's own element.
pub const OUTERMOST: FrameId = 0;

/// The cheapest way to have `state` left in `frame` at some token.
#[derive(Clone, Copy)]
pub struct Item {
    pub state: Id,
    pub frame: FrameId,
    /// Of everything from the first token, by the cheapest way into the frame.
    pub cost: Cost,
    /// The tokens at which its last child, that child's last child, and the child before start.
    /// Of equal ways the least wins, so that elements stay open as long as they can.
    pub starts: [u32; 3],
    pub via: Via,
}

#[derive(Clone, Copy)]
pub enum Via {
    Start,
    /// From an item, by a move.
    Took(ItemId, usize),
    Passed(ItemId),
    Dropped(ItemId),
    /// By the end of this item's frame, into the waiter of that number.
    Ended(ItemId, usize),
}

/// An inserted element, shared by all that could have inserted its like before the same token.
pub struct Frame {
    pub start: u32,
    pub depth: usize,
    pub scope: Scope,
    pub mark: Option<Mark>,
    pub is_guided: bool,
    /// The cheapest first.
    pub waiters: Vec<Waiter>,
}

#[derive(Clone, Copy)]
pub struct Waiter {
    pub item: ItemId,
    pub by: usize,
    pub cost: Cost,
}

/// A set of marks of open elements, by its number.
pub type Scope = usize;

#[derive(Default)]
pub struct Scopes {
    marks: Vec<Rc<[Mark]>>,
    numbers: FxHashMap<Rc<[Mark]>, Scope>,
}

impl Scopes {
    pub fn marks(&self, scope: Scope) -> &[Mark] {
        scope.checked_sub(1).map_or(&[], |index| &self.marks[index])
    }

    pub fn with(&mut self, scope: Scope, mark: Option<&Mark>) -> Scope {
        let Some((mark, Err(place))) = mark.map(|it| (it, self.marks(scope).binary_search(it)))
        else {
            return scope;
        };
        let mut marks = self.marks(scope).to_vec();
        marks.insert(place, mark.clone());
        *self
            .numbers
            .entry(marks.into())
            .or_insert_with_key(|marks| {
                self.marks.push(marks.clone());
                self.marks.len()
            })
    }
}

/// One thing to write. `Take`, `Open`, `Pass` and `Drop` each use up a token.
#[derive(Clone, Copy)]
pub enum Act {
    /// Writes empty elements before the next token.
    Fill(Id),
    Start(usize),
    /// Fills this state, and ends the element.
    End(Id),
    /// As this leaf.
    Take(Id),
    Open,
    Pass,
    Drop,
}

#[derive(Default)]
pub struct Chart {
    pub items: Vec<Item>,
    pub frames: Vec<Frame>,
    pub scopes: Scopes,
}

impl Chart {
    /// Gives each frame from `first` on the depth of its deepest way, now that all are known.
    pub fn settle_depths(&mut self, first: FrameId) {
        for id in first..self.frames.len() {
            let outer = self.frames[id]
                .waiters
                .iter()
                .map(|it| self.items[it.item].frame);
            let depths = outer
                .filter(|&it| it < id)
                .map(|it| self.frames[it].depth + 1);
            self.frames[id].depth = depths.max().unwrap_or_default();
        }
    }

    /// The way to `last`, which is in the outermost frame, with the end of that.
    pub fn acts(&self, last: ItemId, moves: &[Move]) -> Vec<Act> {
        let (mut acts, mut at) = (vec![Act::End(self.items[last].state)], last);
        let mut waiters: Vec<Waiter> = Vec::new();
        loop {
            at = match self.items[at].via {
                Via::Took(before, by) => {
                    acts.extend([
                        Act::Take(moves[by].step.leaf),
                        Act::Fill(moves[by].step.skipped),
                    ]);
                    before
                }
                Via::Passed(before) => {
                    acts.push(Act::Pass);
                    before
                }
                Via::Dropped(before) => {
                    acts.push(Act::Drop);
                    before
                }
                Via::Ended(inner, waiter) => {
                    acts.push(Act::End(self.items[inner].state));
                    waiters.push(self.frames[self.items[inner].frame].waiters[waiter]);
                    inner
                }
                Via::Start => {
                    let Some(Waiter { item, by, .. }) = waiters.pop() else {
                        acts.reverse();
                        return acts;
                    };
                    acts.push(match moves[by].deed {
                        Deed::Insert(insertable) => Act::Start(insertable),
                        _ => Act::Open,
                    });
                    acts.push(Act::Fill(moves[by].step.skipped));
                    item
                }
            };
        }
    }
}
