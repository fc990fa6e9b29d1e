//! A pattern read inside each of many regions, as sort keys and templates need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Evaluator, Outcome};
use crate::pattern::Wording;
use crate::pattern::syntax::Op;
use crate::region::{Offset, Ordinal, Rect, Region, RegionSet, Side};

const FIRST: Ordinal = Ordinal {
    count: 1,
    from_last: false,
};

impl Evaluator<'_> {
    /// The first match in each scope. An ordinal with no scope of its own counts inside it, and an
    /// open set is cut to it before it is listed.
    pub fn first_in_each(&mut self, scopes: &[Region]) -> Outcome<(Vec<Option<Region>>, Wording)> {
        let plan = self.plan;
        let root = plan.root;
        let mut is_local = Vec::new();
        for node in &plan.nodes {
            let counts = matches!(node.op, Op::Nth(_, None)) && node.statement.name.is_none();
            is_local.push(
                counts
                    || node
                        .args
                        .iter()
                        .chain(&node.background)
                        .any(|&arg| is_local[arg]),
            );
        }
        let is_shared = plan[root].closed && !is_local[root];
        let mut firsts = vec![None; scopes.len()];
        for layer in if is_shared {
            vec![Vec::from_iter(0..scopes.len())]
        } else {
            layers(scopes)
        } {
            let regions: Vec<Region> = layer.iter().map(|&index| scopes[index]).collect();
            let members = if is_shared {
                self.listing(root)?
            } else {
                (0..plan.nodes.len())
                    .filter(|&id| is_local[id])
                    .for_each(|id| self.forget(id));
                self.listing_inside(regions.iter().copied().collect())?
            };
            let picks = self.in_space(root, |space, _| {
                Ok(FIRST.picks(&members, Side::In, &regions, space))
            })?;
            layer
                .into_iter()
                .zip(picks)
                .for_each(|(index, pick)| firsts[index] = pick);
        }
        Ok((firsts, self.wording(root)?))
    }

    fn listing_inside(&mut self, scopes: RegionSet) -> Outcome<RegionSet> {
        let root = self.plan.root;
        self.scopes = Some(scopes.clone());
        if self.plan[root].closed {
            return self.listing(root);
        }
        let squares = Vec::from_iter(
            scopes
                .iter()
                .map(|scope| Rect::new(scope.start..=scope.end, scope.start..=scope.end)),
        );
        let members = self.restrict(&squares.into(), root, true, root)?;
        self.in_space(root, |space, _| Ok(members.listing(space)))
    }
}

/// The indexes of `scopes` in as few groups as keep those that overlap apart.
fn layers(scopes: &[Region]) -> Vec<Vec<usize>> {
    let mut order = Vec::from_iter(0..scopes.len());
    order.sort_by_key(|&index| scopes[index]);
    let mut layers: Vec<Vec<usize>> = Vec::new();
    let mut ends: BinaryHeap<Reverse<(Offset, usize)>> = BinaryHeap::new();
    for index in order {
        let layer = match ends.peek() {
            Some(&Reverse((end, layer))) if end <= scopes[index].start => {
                ends.pop();
                layer
            }
            _ => {
                layers.push(Vec::new());
                layers.len() - 1
            }
        };
        layers[layer].push(index);
        ends.push(Reverse((scopes[index].end, layer)));
    }
    layers
}
