//! Many selectors, indexed by the kind of node that they can pick, so that most nodes cost one
//! look at an empty list.

use std::sync::Arc;

use super::{Kind, Scene, Selector, Step, ends_at, siblings};
use crate::parsers::syntax::grammar::Grammar;
use crate::parsers::syntax::walk::{Fields, Frame, Place};

pub struct Table {
    selectors: Vec<Arc<Selector>>,
    /// By kind, with `ERROR` last: the indices of a selector and of one of its chains.
    candidates: Vec<Vec<(usize, usize)>>,
}

impl Table {
    pub fn new(selectors: Vec<Arc<Selector>>, grammar: &Grammar) -> Self {
        let error_row = grammar.kind_count();
        let mut candidates = vec![Vec::new(); error_row + 1];
        for (index, selector) in selectors.iter().enumerate() {
            for (chain, steps) in selector.0.iter().enumerate() {
                let kinds = &steps[steps.len() - 1].kinds;
                for row in kinds.iter().flat_map(|kind| rows(kind, grammar)) {
                    let row = &mut candidates[row.min(error_row)];
                    if row.last() != Some(&(index, chain)) {
                        row.push((index, chain));
                    }
                }
            }
        }
        Self {
            selectors,
            candidates,
        }
    }

    /// What a walk must do for these selectors to work.
    pub fn fields(&self) -> Fields {
        let mut steps = self
            .selectors
            .iter()
            .flat_map(|each| each.0.iter().flatten());
        if steps.any(may_need_field) {
            Fields::Tracked
        } else {
            Fields::Ignored
        }
    }

    /// The indices of the selectors that pick a node, in order. One may come more than once.
    pub fn matching(&self, place: Place, scene: Scene) -> impl Iterator<Item = usize> {
        self.last_steps(place, scene).map(|(index, _)| index)
    }

    /// The same, each with the last sibling that its match takes in, if it takes any.
    pub fn picks<'tree>(
        &self,
        place: Place<'_, 'tree>,
        scene: Scene,
    ) -> impl Iterator<Item = (usize, Option<Frame<'tree>>)> {
        self.last_steps(place, scene).map(move |(index, step)| {
            let last = (!step.run.is_empty()).then(|| siblings::run_end(&step.run, place, scene));
            (index, last.flatten())
        })
    }

    fn last_steps(&self, place: Place, scene: Scene) -> impl Iterator<Item = (usize, &Step)> {
        let row = usize::from(place.here().kind).min(self.candidates.len() - 1);
        self.candidates[row]
            .iter()
            .filter_map(move |&(index, chain)| {
                let steps = &self.selectors[index].0[chain];
                ends_at(steps, place, scene).then(|| (index, &steps[steps.len() - 1]))
            })
    }
}

fn rows(kind: &Kind, grammar: &Grammar) -> Vec<usize> {
    match *kind {
        Kind::Any | Kind::Named => (0..grammar.kind_count()).collect(),
        Kind::Exactly(id) => vec![id.into()],
        Kind::Supertype(id) => {
            let members = grammar.supertypes().members(id);
            members.iter().map(|&member| member.into()).collect()
        }
    }
}

fn may_need_field(step: &Step) -> bool {
    step.field.is_some()
        || !step.conditions.is_empty()
        || step
            .kinds
            .iter()
            .any(|kind| matches!(kind, Kind::Supertype(_)))
}
