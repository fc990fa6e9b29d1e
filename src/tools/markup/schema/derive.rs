//! Derivatives: what is left of a pattern after an attribute, a child or some text.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Schema;
use crate::stack::with_room;
use crate::tools::markup::datatypes::{Context, is_blank, words};
use crate::tools::markup::name::Name;
use crate::tools::markup::patterns::{Definition, EMPTY, Id, NOT_ALLOWED, Pattern, TEXT};

/// A derivative depends only on which of a pattern's leaves match, so it is kept under those.
#[derive(Default)]
pub struct Memos {
    pub by_name: FxHashMap<Name, Arc<[Definition]>>,
    attributes: FxHashMap<Id, Arc<[Id]>>,
    firsts: FxHashMap<Id, Arc<[Id]>>,
    /// Each set of matching leaves, by its number.
    events: FxHashMap<Vec<Id>, usize>,
    derivatives: FxHashMap<(Id, usize), Id>,
    /// By the state, and what stands in for its attributes.
    without_attributes: FxHashMap<(Id, Id), Id>,
}

struct Event<'a> {
    number: usize,
    /// Sorted.
    leaves: &'a [Id],
    /// Attributes come in any order.
    is_attribute: bool,
}

impl Schema {
    /// The elements, text and values that can come next, sorted.
    pub fn firsts(&mut self, state: Id) -> Arc<[Id]> {
        self.leaves(state, false)
    }

    /// The attributes that can still come, sorted.
    pub fn attributes(&mut self, state: Id) -> Arc<[Id]> {
        self.leaves(state, true)
    }

    fn leaves(&mut self, state: Id, of_attributes: bool) -> Arc<[Id]> {
        if let Some(known) = self.memos.leaves(of_attributes).get(&state) {
            return known.clone();
        }
        let (mut waiting, mut leaves) = (vec![state], Vec::new());
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = waiting.pop() {
            match self.patterns.get(id) {
                _ if !seen.insert(id) => {}
                Pattern::Group(first, _) if !of_attributes && !self.patterns.is_nullable(first) => {
                    waiting.push(first)
                }
                Pattern::Attribute(..) => leaves.extend(of_attributes.then_some(id)),
                Pattern::Text | Pattern::Element(_) | Pattern::Data(..) | Pattern::List(_) => {
                    leaves.extend((!of_attributes).then_some(id));
                }
                other => waiting.extend(other.parts()),
            }
        }
        leaves.sort_unstable();
        let memo = self.memos.leaves(of_attributes);
        memo.entry(state).or_insert(leaves.into()).clone()
    }

    /// After something that exactly `leaves` match.
    pub fn after(&mut self, state: Id, leaves: &[Id]) -> Id {
        let Some(&first) = leaves.first() else {
            return NOT_ALLOWED;
        };
        let events = &mut self.memos.events;
        let number = events.get(leaves).copied().unwrap_or_else(|| {
            events.insert(leaves.to_vec(), events.len());
            events.len() - 1
        });
        let is_attribute = matches!(self.patterns.get(first), Pattern::Attribute(..));
        self.derive(
            state,
            &Event {
                number,
                leaves,
                is_attribute,
            },
        )
    }

    fn derive(&mut self, state: Id, event: &Event) -> Id {
        let pattern = self.patterns.get(state);
        match pattern {
            Pattern::Choice(_)
            | Pattern::Group(..)
            | Pattern::Interleave(..)
            | Pattern::OneOrMore(_) => {}
            _ if event.leaves.binary_search(&state).is_err() => return NOT_ALLOWED,
            Pattern::Text => return TEXT,
            _ => return EMPTY,
        }
        if let Some(&known) = self.memos.derivatives.get(&(state, event.number)) {
            return known;
        }
        let parts = match pattern {
            Pattern::Group(first, _)
                if !event.is_attribute && !self.patterns.is_nullable(first) =>
            {
                vec![first]
            }
            _ => pattern.parts(),
        };
        let derived = with_room(|| Vec::from_iter(parts.iter().map(|&it| self.derive(it, event))));
        let (patterns, second) = (
            &mut self.patterns,
            derived.get(1).copied().unwrap_or(NOT_ALLOWED),
        );
        let options = match pattern {
            Pattern::Group(one, other) => vec![
                patterns.make(Pattern::Group(derived[0], other)),
                patterns.make(Pattern::Group(
                    if event.is_attribute { one } else { EMPTY },
                    second,
                )),
            ],
            Pattern::Interleave(one, other) => vec![
                patterns.make(Pattern::Interleave(derived[0], other)),
                patterns.make(Pattern::Interleave(one, second)),
            ],
            Pattern::OneOrMore(_) => vec![patterns.then_again(derived[0], state)],
            _ => derived,
        };
        let result = patterns.choice(options);
        self.memos.derivatives.insert((state, event.number), result);
        result
    }

    pub fn after_attribute(
        &mut self,
        state: Id,
        name: &Name,
        value: &str,
        context: &dyn Context,
    ) -> Id {
        let mut leaves = self.attributes(state).to_vec();
        leaves.retain(|&leaf| match self.patterns.get(leaf) {
            Pattern::Attribute(names, wanted) => {
                names.contains(name) && self.is_whole(wanted, value, context)
            }
            _ => false,
        });
        self.after(state, &leaves)
    }

    pub fn after_start_tag(&mut self, state: Id) -> Id {
        self.replace_attributes(state, NOT_ALLOWED)
    }

    /// As if the attributes that are missing had been there.
    pub fn after_faulty_start_tag(&mut self, state: Id) -> Id {
        self.replace_attributes(state, EMPTY)
    }

    fn replace_attributes(&mut self, state: Id, stand_in: Id) -> Id {
        if let Some(&known) = self.memos.without_attributes.get(&(state, stand_in)) {
            return known;
        }
        let pattern = self.patterns.get(state);
        let mut inner = |part| with_room(|| self.replace_attributes(part, stand_in));
        let result = match pattern {
            Pattern::Attribute(..) => stand_in,
            Pattern::Choice(members) => {
                let members = Vec::from_iter(members.iter().copied().map(inner));
                self.patterns.choice(members)
            }
            _ => {
                let rebuilt = match pattern {
                    Pattern::Group(one, other) => Pattern::Group(inner(one), inner(other)),
                    Pattern::Interleave(one, other) => {
                        Pattern::Interleave(inner(one), inner(other))
                    }
                    Pattern::OneOrMore(round) => Pattern::OneOrMore(inner(round)),
                    _ => return state,
                };
                self.patterns.make(rebuilt)
            }
        };
        self.memos
            .without_attributes
            .insert((state, stand_in), result);
        result
    }

    /// After an element that is valid by each of `definitions`, which are sorted.
    pub fn after_element(&mut self, state: Id, definitions: &[Definition]) -> Id {
        let mut leaves = Vec::from_iter(definitions.iter().map(|&it| self.leaf_of(it)));
        leaves.sort_unstable();
        self.after(state, &leaves)
    }

    pub fn after_text(&mut self, state: Id, text: &str, context: &dyn Context) -> Id {
        let mut leaves = self.firsts(state).to_vec();
        leaves.retain(|&leaf| self.leaf_takes(leaf, text, context));
        self.after(state, &leaves)
    }

    pub fn leaf_takes(&mut self, leaf: Id, text: &str, context: &dyn Context) -> bool {
        let rest = match self.patterns.get(leaf) {
            Pattern::Text => return true,
            Pattern::List(items) => {
                words(text).fold(items, |state, word| self.after_text(state, word, context))
            }
            Pattern::Data(test, except) => {
                let test = &self.text_tests[test];
                let is_wanted = |value| test.only.as_ref().is_none_or(|only| only.0 == value);
                if !test.datatype.value(text, context).is_some_and(is_wanted) {
                    return false;
                }
                let excepted = with_room(|| self.after_text(except, text, context));
                return !self.patterns.is_nullable(excepted);
            }
            _ => return false,
        };
        self.patterns.is_nullable(rest)
    }

    /// Whether `text` can be all that an attribute or an element holds.
    pub fn is_whole(&mut self, state: Id, text: &str, context: &dyn Context) -> bool {
        if is_blank(text) && self.patterns.is_nullable(state) {
            return true;
        }
        let rest = self.after_text(state, text, context);
        self.patterns.is_nullable(rest)
    }
}

impl Memos {
    fn leaves(&mut self, of_attributes: bool) -> &mut FxHashMap<Id, Arc<[Id]>> {
        if of_attributes {
            &mut self.attributes
        } else {
            &mut self.firsts
        }
    }
}
