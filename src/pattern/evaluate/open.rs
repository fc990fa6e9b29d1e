//! The operators that give open sets, as trees of rectangles.

use super::{Evaluator, Outcome};
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::Op;
use crate::pattern::with_room;
use crate::region::{Anchor, Rect, RectSet, Relation, delimited};

/// A clause, with whether members are in it or out of it.
type Condition = (NodeId, bool);

impl Evaluator<'_> {
    /// Every member of a node's set.
    pub(super) fn open(&mut self, id: NodeId) -> Outcome<RectSet> {
        with_room(|| {
            let node = &self.plan[id];
            match node.op {
                _ if node.closed => Ok(RectSet::from(&self.listing(id)?)),
                Op::Relation {
                    relation,
                    delimiter,
                } => self.related(id, relation, delimiter),
                Op::All { .. } => {
                    let clauses = self.cheapest_order(id);
                    let seed = self.open(clauses[0].0)?;
                    clauses[1..].iter().try_fold(seed, |kept, &(arg, wanted)| {
                        self.restrict(&kept, arg, wanted, id)
                    })
                }
                Op::Any => node.args.iter().try_fold(RectSet::default(), |all, &arg| {
                    let part = self.open(arg)?;
                    self.in_space(id, |_, budget| all.union(&part, budget))
                }),
                Op::Then => {
                    let (first, second) = (self.open(node.args[0])?, self.open(node.args[1])?);
                    self.in_space(id, |space, budget| first.then(&second, space, budget))
                }
                _ => self.open(node.args[0]),
            }
        })
    }

    fn related(&mut self, id: NodeId, relation: Relation, delimiter: bool) -> Outcome<RectSet> {
        let operand = self.plan[id].args[0];
        if !(delimiter || relation.takes_listing() || self.plan[operand].closed) {
            let operands = self.open(operand)?;
            return self.in_space(id, |space, budget| {
                relation.apply(operands.rects().iter().copied(), space, budget)
            });
        }
        let operands = self.listing(operand)?;
        self.in_space(id, |space, budget| {
            if delimiter {
                return delimited(relation, &operands, space, budget);
            }
            let needed = if matches!(relation, Relation::In | Relation::Overlaps) {
                operands.outermost()
            } else {
                operands
            };
            relation.apply(needed.iter().map(|&y| Rect::from(y)), space, budget)
        })
    }

    /// The members of `subject` that are in a node's set, or with `wanted` false, those that are not.
    /// Clauses cut the subject one by one, so their own intersection is never built.
    pub(super) fn restrict(
        &mut self,
        subject: &RectSet,
        id: NodeId,
        wanted: bool,
        blamed: NodeId,
    ) -> Outcome<RectSet> {
        let node = &self.plan[id];
        let (clauses, passing) = match node.op {
            _ if subject.rects().is_empty() => return Ok(RectSet::default()),
            Op::Ignoring if !node.closed => {
                return with_room(|| self.restrict(subject, node.args[0], wanted, blamed));
            }
            Op::All { .. } if !node.closed => (self.cheapest_order(id), true),
            Op::Any if !node.closed => (node.conditions().collect(), false),
            _ => {
                let blade = self.open(id)?;
                let cut = if wanted {
                    RectSet::intersection
                } else {
                    RectSet::difference
                };
                return self.in_space(blamed, |space, budget| cut(subject, &blade, space, budget));
            }
        };
        let (mut kept, mut dropped) = (subject.clone(), RectSet::default());
        for (index, &(arg, positive)) in clauses.iter().enumerate() {
            if wanted != passing {
                let part = with_room(|| self.restrict(&kept, arg, positive != passing, blamed))?;
                dropped = self.in_space(blamed, |_, budget| dropped.union(&part, budget))?;
                if index + 1 == clauses.len() {
                    return Ok(dropped);
                }
            }
            kept = with_room(|| self.restrict(&kept, arg, positive == passing, blamed))?;
        }
        Ok(kept)
    }

    /// The clauses of an intersection, the narrowest first. Those that pin the other end come last,
    /// when the rest have cut the strips short and few pairs are left.
    fn cheapest_order(&self, id: NodeId) -> Vec<Condition> {
        let mut clauses = Vec::new();
        let mut pending = vec![(id, true)];
        while let Some((id, wanted)) = pending.pop() {
            let node = &self.plan[id];
            match node.op {
                Op::All { .. } if wanted => pending.extend(node.conditions()),
                Op::Ignoring => pending.push((node.args[0], wanted)),
                _ => clauses.push((id, wanted)),
            }
        }
        clauses.sort_by_key(|&(id, wanted)| {
            let op = &self.plan[id].op;
            let is_delimited = matches!(
                op,
                Op::Relation {
                    delimiter: true,
                    ..
                }
            );
            let is_bounded = matches!(
                op,
                Op::Relation {
                    relation: Relation::In | Relation::StrictlyIn,
                    ..
                }
            );
            (
                !wanted,
                self.plan.anchor(id) == Anchor::Neither,
                !is_delimited,
                !is_bounded,
            )
        });
        let pinned = self.plan.anchor(clauses[0].0);
        clauses[1..]
            .sort_by_key(|&(id, _)| ![pinned, Anchor::Neither].contains(&self.plan.anchor(id)));
        clauses
    }
}
