//! A pattern read inside each of many regions, as sort keys and templates need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Evaluator, Outcome};
use crate::pattern::Matches;
use crate::pattern::plan::{NodeId, Plan};
use crate::pattern::syntax::Op;
use crate::region::{Offset, Ordinal, Rect, RectSet, Region, RegionSet, Side};

const FIRST: Ordinal = Ordinal {
    count: 1,
    from_last: false,
};

impl Evaluator<'_> {
    /// The first match in each scope. An ordinal with no scope of its own counts inside it, and an
    /// open set is cut to it before it is listed.
    pub fn first_in_each(&mut self, scopes: &[Region]) -> Outcome<(Vec<Option<Region>>, Matches)> {
        let plan = self.plan;
        let root = plan.root;
        let is_local = local_nodes(plan);
        let is_shared = !is_local[root];
        let mut firsts = vec![None; scopes.len()];
        for layer in if is_shared {
            vec![Vec::from_iter(0..scopes.len())]
        } else {
            layers(scopes)
        } {
            let regions: Vec<Region> = layer.iter().map(|&index| scopes[index]).collect();
            (0..plan.nodes.len())
                .filter(|&id| is_local[id])
                .for_each(|id| self.forget(id));
            self.scopes = (!is_shared).then(|| regions.iter().copied().collect());
            let members = self.listing(root)?;
            let picks = self.in_space(root, |space, _| {
                Ok(FIRST.picks(&members, Side::In, &regions, space))
            })?;
            layer
                .into_iter()
                .zip(picks)
                .for_each(|(index, pick)| firsts[index] = pick);
        }
        let known = Matches {
            wording: self.wording(root)?,
            origins: self.origins(root),
            ..Matches::default()
        };
        Ok((firsts, known))
    }

    /// The regions that a node is read inside, if it is part of a key and not of a definition.
    pub(super) fn scopes_at(&self, id: NodeId) -> Option<RegionSet> {
        self.scopes
            .clone()
            .filter(|_| self.plan[id].statement.name.is_none())
    }

    /// The members of an open node that are to be listed.
    pub(super) fn open_in_scopes(&mut self, id: NodeId) -> Outcome<RectSet> {
        let Some(scopes) = self.scopes_at(id) else {
            return self.open(id);
        };
        let squares = scopes
            .iter()
            .map(|scope| Rect::new(scope.start..=scope.end, scope.start..=scope.end));
        self.restrict(&Vec::from_iter(squares).into(), id, true, id)
    }
}

/// For each node, whether its listing depends on the scopes.
fn local_nodes(plan: &Plan) -> Vec<bool> {
    let mut is_local = vec![false; plan.nodes.len()];
    for (id, node) in plan
        .nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| node.statement.name.is_none())
    {
        let listed = match node.op {
            Op::Relation {
                relation,
                delimiter,
            } if delimiter || relation.takes_listing() => &node.args[..],
            Op::Relation { .. } | Op::All { .. } | Op::Any | Op::Then => &[],
            Op::Ignoring => &node.args[1..],
            _ => &node.args[..],
        };
        listed
            .iter()
            .filter(|&&arg| !plan[arg].closed)
            .for_each(|&arg| is_local[arg] = true);
        is_local[id] = matches!(node.op, Op::Nth(_, None))
            || (id == plan.root && !node.closed)
            || node
                .args
                .iter()
                .chain(&node.background)
                .any(|&arg| is_local[arg]);
    }
    is_local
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
