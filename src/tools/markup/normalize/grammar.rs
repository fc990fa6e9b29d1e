//! What is worked out once for a schema: which elements can be inserted, the cheapest way to
//! finish a pattern with empty ones, and what can come next in a pattern at what cost.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Cost, ELEMENT, IMPOSSIBLE};
use crate::stack::with_room;
use crate::tools::markup::datatypes::Context;
use crate::tools::markup::name::{Name, habit};
use crate::tools::markup::patterns::{EMPTY, Id, NOT_ALLOWED, Pattern, TEXT};
use crate::tools::markup::schema::Schema;

/// The empty elements that one gap may need, since required ones can multiply.
const LARGEST_FILLING: Cost = 100_000 * ELEMENT;

/// An element that needs no attribute, under one of its names.
pub struct Insertable {
    pub name: Name,
    pub content: Id,
    pub cost: Cost,
}

/// A leaf that can come next, once `skipped` is filled with empty elements.
#[derive(Clone, Copy)]
pub struct Step {
    pub leaf: Id,
    pub skipped: Id,
    pub next: Id,
}

pub struct Grammar<'s> {
    pub schema: &'s mut Schema,
    pub insertables: Vec<Insertable>,
    /// By an element's leaf, the cheapest first.
    by_leaf: FxHashMap<Id, Vec<usize>>,
    /// The values and lists that can be an element's content.
    pub data_leaves: Vec<Id>,
    /// Of each leaf that can be left empty.
    empty_costs: FxHashMap<Id, Cost>,
    filling_costs: FxHashMap<Id, Cost>,
    steps: FxHashMap<Id, Rc<[Step]>>,
    descendants: FxHashMap<Id, Rc<FxHashSet<Id>>>,
}

impl<'s> Grammar<'s> {
    pub fn new(schema: &'s mut Schema, context: &dyn Context) -> Self {
        let mut grammar = Self {
            schema,
            insertables: Vec::new(),
            by_leaf: FxHashMap::default(),
            data_leaves: Vec::new(),
            empty_costs: FxHashMap::from_iter([(EMPTY, 0), (TEXT, 0)]),
            filling_costs: FxHashMap::default(),
            steps: FxHashMap::default(),
            descendants: FxHashMap::default(),
        };
        grammar.list_insertables();
        for leaf in grammar.data_leaves.clone() {
            if grammar.schema.leaf_takes(leaf, "", context) {
                grammar.empty_costs.insert(leaf, 0);
            }
        }
        grammar.settle_empty_costs();
        grammar
    }

    fn list_insertables(&mut self) {
        let (count, schema) = (self.schema.elements.len(), &mut *self.schema);
        for definition in 0..count {
            let whole = schema.elements[definition].content;
            let any_content = schema.after_faulty_start_tag(whole);
            for &leaf in schema.firsts(any_content).iter() {
                let is_data = matches!(
                    schema.patterns.get(leaf),
                    Pattern::Data(..) | Pattern::List(_)
                );
                self.data_leaves.extend(is_data.then_some(leaf));
            }
            let (content, leaf) = (schema.after_start_tag(whole), schema.leaf_of(definition));
            let mut names = Vec::from_iter(schema.elements[definition].names.names());
            names.sort_by_key(|name| habit(&name.local));
            for name in names.into_iter().filter(|_| content != NOT_ALLOWED) {
                let cost = ELEMENT + (habit(&name.local) * count + definition) as Cost;
                self.by_leaf
                    .entry(leaf)
                    .or_default()
                    .push(self.insertables.len());
                self.insertables.push(Insertable {
                    name: name.clone(),
                    content,
                    cost,
                });
            }
        }
        self.data_leaves.sort_unstable();
        self.data_leaves.dedup();
    }

    /// An empty element may need others inside, so the costs fall round by round.
    fn settle_empty_costs(&mut self) {
        let mut elements = Vec::from_iter(self.by_leaf.iter().map(|(leaf, all)| (*leaf, all[0])));
        elements.sort_unstable();
        loop {
            let mut has_fallen = false;
            for &(leaf, index) in elements.iter().rev() {
                let Insertable { content, cost, .. } = self.insertables[index];
                let cost = cost + self.filling_cost(content);
                if cost < self.filling_cost(leaf).min(LARGEST_FILLING) {
                    self.empty_costs.insert(leaf, cost);
                    has_fallen = true;
                }
            }
            if !has_fallen {
                return;
            }
            self.filling_costs.clear();
        }
    }

    pub fn insertables_of(&self, leaf: Id) -> &[usize] {
        self.by_leaf.get(&leaf).map_or(&[], Vec::as_slice)
    }

    pub fn filling_cost(&mut self, state: Id) -> Cost {
        if self.schema.patterns.is_nullable(state) {
            return 0;
        }
        if let Some(&known) = self
            .empty_costs
            .get(&state)
            .or(self.filling_costs.get(&state))
        {
            return known;
        }
        let pattern = self.schema.patterns.get(state);
        let costs = pattern
            .parts()
            .into_iter()
            .map(|part| with_room(|| self.filling_cost(part)));
        let cost = match pattern {
            Pattern::Choice(_) => costs.min().unwrap_or(IMPOSSIBLE),
            Pattern::Group(..) | Pattern::Interleave(..) | Pattern::OneOrMore(_) => costs.sum(),
            _ => IMPOSSIBLE,
        };
        let cost = if cost > LARGEST_FILLING {
            IMPOSSIBLE
        } else {
            cost
        };
        self.filling_costs.insert(state, cost);
        cost
    }

    /// The insertables that fill `state` at its `filling_cost`.
    pub fn filling(&mut self, state: Id) -> Vec<usize> {
        let (mut waiting, mut filling) = (vec![state], Vec::new());
        while let Some(id) = waiting.pop() {
            match self.schema.patterns.get(id) {
                _ if self.filling_cost(id) == 0 => {}
                Pattern::Element(_) => filling.extend(self.insertables_of(id).first()),
                Pattern::Choice(members) => {
                    waiting.extend(
                        members
                            .iter()
                            .min_by_key(|&&member| self.filling_cost(member)),
                    );
                }
                other => waiting.extend(other.parts().into_iter().rev()),
            }
        }
        filling
    }

    pub fn steps(&mut self, state: Id) -> Rc<[Step]> {
        if let Some(known) = self.steps.get(&state) {
            return known.clone();
        }
        let mut steps = with_room(|| self.unmerged_steps(state));
        steps.sort_unstable_by_key(|step| (step.leaf, step.skipped));
        let alike =
            steps.chunk_by(|one, other| (one.leaf, one.skipped) == (other.leaf, other.skipped));
        let merge = |alike: &[Step]| Step {
            next: self
                .schema
                .patterns
                .choice(alike.iter().map(|step| step.next)),
            ..alike[0]
        };
        let steps: Rc<[Step]> = alike.map(merge).collect();
        self.steps.insert(state, steps.clone());
        steps
    }

    fn unmerged_steps(&mut self, state: Id) -> Vec<Step> {
        let only = |next| {
            vec![Step {
                leaf: state,
                skipped: EMPTY,
                next,
            }]
        };
        match self.schema.patterns.get(state) {
            Pattern::NotAllowed | Pattern::Empty | Pattern::Attribute(..) => Vec::new(),
            Pattern::Text => only(TEXT),
            Pattern::Element(_) | Pattern::Data(..) | Pattern::List(_) => only(EMPTY),
            Pattern::Choice(members) => members
                .iter()
                .flat_map(|&it| self.steps(it).to_vec())
                .collect(),
            Pattern::OneOrMore(round) => {
                let again = self.schema.patterns.choice([state, EMPTY]);
                self.steps_within(round, |next| Pattern::Group(next, again))
            }
            // What the other side requires can as well be filled later.
            Pattern::Interleave(one, other) => [
                self.steps_within(one, |next| Pattern::Interleave(next, other)),
                self.steps_within(other, |next| Pattern::Interleave(one, next)),
            ]
            .concat(),
            Pattern::Group(first, rest) => {
                let mut steps = self.steps_within(first, |next| Pattern::Group(next, rest));
                let first = match self.filling_cost(first) {
                    IMPOSSIBLE => return steps,
                    0 => EMPTY,
                    _ => first,
                };
                for &step in self.steps(rest).iter() {
                    let skipped = self
                        .schema
                        .patterns
                        .make(Pattern::Group(first, step.skipped));
                    steps.push(Step { skipped, ..step });
                }
                steps
            }
        }
    }

    fn steps_within(&mut self, part: Id, around: impl Fn(Id) -> Pattern) -> Vec<Step> {
        let mut steps = self.steps(part).to_vec();
        for step in &mut steps {
            step.next = self.schema.patterns.make(around(step.next));
        }
        steps
    }

    /// The leaves of `content`, and of every element that can be inserted below it.
    pub fn descendants(&mut self, content: Id) -> Rc<FxHashSet<Id>> {
        if let Some(known) = self.descendants.get(&content) {
            return known.clone();
        }
        let (mut waiting, mut seen) = (vec![content], FxHashSet::default());
        while let Some(id) = waiting.pop() {
            if seen.insert(id) {
                waiting.extend(self.schema.patterns.get(id).parts());
                waiting.extend(
                    self.insertables_of(id)
                        .first()
                        .map(|&it| self.insertables[it].content),
                );
            }
        }
        self.descendants
            .entry(content)
            .or_insert(Rc::new(seen))
            .clone()
    }
}
