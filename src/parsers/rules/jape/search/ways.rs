//! Chooses the paths to fire among those that a search found, and reads what they bind.

use std::cmp::Reverse;

use super::{Edge, Node, STEPS_PER_EDGE, Search};
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::jape::phase::Control;
use crate::parsers::rules::store::AnnotationId;

/// A path from the first node.
pub struct Way {
    /// None for the empty path.
    edge: Option<usize>,
    before: usize,
}

/// A match: an index into the ways.
pub type Match = usize;

impl Search<'_, '_> {
    /// There must be an accepting node.
    pub(super) fn chosen_ways(&mut self) -> Result<Vec<Match>, RunError> {
        self.ways.clear();
        self.ways.push(Way {
            edge: None,
            before: 0,
        });
        match self.phase.control {
            Control::Brill | Control::All => self.every_way(),
            Control::First | Control::Once => Ok(vec![self.first_way(self.accepting[0])]),
            Control::Appelt => self.best_ways(),
        }
    }

    pub fn rule_of(&self, found: Match) -> usize {
        self.last_node(found).rule
    }

    /// The first item after the match.
    pub fn item_after(&self, found: Match) -> usize {
        self.last_node(found).next_item
    }

    /// What each label of the match's rule is bound to, in the order of ids.
    pub fn bound(&self, found: Match) -> Vec<Vec<AnnotationId>> {
        let mut bound = vec![Vec::new(); self.phase.rules[self.rule_of(found)].labels.len()];
        for edge in self.edges_of(found) {
            for &label in &self.phase.automaton.transitions[edge.transition as usize].labels {
                bound[label].extend_from_slice(&self.taken[edge.taken.clone()]);
            }
        }
        for ids in &mut bound {
            ids.sort_unstable();
            ids.dedup();
        }
        bound
    }

    /// How many elements the match took.
    pub fn length_of(&self, found: Match) -> usize {
        self.edges_of(found).count()
    }

    /// From the last to the first.
    fn edges_of(&self, found: Match) -> impl Iterator<Item = &Edge> {
        let ways =
            std::iter::successors(Some(&self.ways[found]), |way| Some(&self.ways[way.before]));
        ways.map_while(|way| Some(&self.edges[way.edge?]))
    }

    fn last_node(&self, found: Match) -> &Node {
        &self.nodes[self.ways[found].edge.map_or(0, |edge| self.edges[edge].to)]
    }

    /// The longest, then the highest in priority, then the earliest in the file.
    fn best_ways(&mut self) -> Result<Vec<Match>, RunError> {
        let rank = |&node: &usize| {
            let Node { end, rule, .. } = self.nodes[node];
            (Reverse(end), Reverse(self.phase.rules[rule].priority), rule)
        };
        let best = self.accepting.iter().map(rank).min();
        self.accepting.retain(|node| Some(rank(node)) == best);
        if !self.phase.fires_every_way() {
            return Ok(vec![self.first_way(self.accepting[0])]);
        }
        // GATE leaves out those that end and bind just as the first does.
        let mut ways = self.every_way()?;
        let outcome = |way| {
            (
                self.edges_of(way).next().map(|edge| edge.transition),
                self.bound(way),
            )
        };
        let (first, first_outcome) = (ways[0], outcome(ways[0]));
        ways.retain(|&way| way == first || outcome(way) != first_outcome);
        Ok(ways)
    }

    fn first_way(&mut self, mut node: usize) -> Match {
        let found = self.ways.len();
        while node != 0 {
            let edge = self.nodes[node].arrival;
            node = self.edges[edge].from;
            let before = if node == 0 { 0 } else { self.ways.len() + 1 };
            self.ways.push(Way {
                edge: Some(edge),
                before,
            });
        }
        found
    }

    /// Every path to an accepting node, the shortest first.
    fn every_way(&mut self) -> Result<Vec<Match>, RunError> {
        let mut accepts = vec![false; self.nodes.len()];
        for &node in &self.accepting {
            accepts[node] = true;
        }
        let mut is_useful = accepts.clone();
        let mut backwards = Vec::from_iter(&self.edges);
        backwards.sort_unstable_by_key(|edge| Reverse(self.nodes[edge.from].end));
        for edge in backwards {
            is_useful[edge.from] |= is_useful[edge.to];
        }
        let (mut found, mut before) = (Vec::new(), 0);
        while before < self.ways.len() {
            for edge in self.last_node(before).departures.clone() {
                let node = self.edges[edge].to;
                if is_useful[node] {
                    found.extend(accepts[node].then_some(self.ways.len()));
                    self.ways.push(Way {
                        edge: Some(edge),
                        before,
                    });
                    self.spend(STEPS_PER_EDGE, self.nodes[node].rule)?;
                }
            }
            if self.ways.len() > self.most_ways() {
                return Err(self.too_many_ways(self.rule_of(self.ways.len() - 1)));
            }
            before += 1;
        }
        Ok(found)
    }
}
