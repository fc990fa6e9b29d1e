//! RELAX NG's patterns in their simple form. Equal ones are one, so an id can key a memo.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::name::NameClass;

/// Counted in patterns and the members of their choices. Only ambiguity comes near it.
pub const LARGEST_TABLE: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u32);

pub const NOT_ALLOWED: Id = Id(0);
pub const EMPTY: Id = Id(1);
pub const TEXT: Id = Id(2);

/// One `element` of the schema. Several may have one name.
pub type Definition = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    NotAllowed,
    Empty,
    Text,
    /// Sorted, distinct, and none a choice.
    Choice(Arc<[Id]>),
    Group(Id, Id),
    Interleave(Id, Id),
    OneOrMore(Id),
    List(Id),
    /// One of the schema's tests of text, and the exceptions to it.
    Data(usize, Id),
    Attribute(Arc<NameClass>, Id),
    Element(Definition),
}

impl Pattern {
    pub fn parts(&self) -> Vec<Id> {
        match *self {
            Self::Choice(ref members) => members.to_vec(),
            Self::Group(one, other) | Self::Interleave(one, other) => vec![one, other],
            Self::OneOrMore(only)
            | Self::List(only)
            | Self::Data(_, only)
            | Self::Attribute(_, only) => vec![only],
            _ => Vec::new(),
        }
    }
}

pub struct Patterns {
    /// Each with whether it matches nothing at all.
    all: Vec<(Pattern, bool)>,
    ids: FxHashMap<Pattern, Id>,
    size: usize,
}

impl Default for Patterns {
    fn default() -> Self {
        let mut patterns = Self {
            all: Vec::new(),
            ids: FxHashMap::default(),
            size: 0,
        };
        for fixed in [Pattern::NotAllowed, Pattern::Empty, Pattern::Text] {
            patterns.add(fixed);
        }
        patterns
    }
}

impl Patterns {
    pub fn get(&self, id: Id) -> Pattern {
        self.all[id.0 as usize].0.clone()
    }

    pub fn is_nullable(&self, id: Id) -> bool {
        self.all[id.0 as usize].1
    }

    /// From then on new patterns allow nothing, and no verdict holds.
    pub fn is_full(&self) -> bool {
        self.size > LARGEST_TABLE
    }

    /// Simplifies as the specification does, on which its restrictions depend.
    pub fn make(&mut self, pattern: Pattern) -> Id {
        use Pattern::{Attribute, Group, Interleave, List, OneOrMore};
        match pattern {
            Group(one, other) | Interleave(one, other) if one.min(other) == NOT_ALLOWED => {
                NOT_ALLOWED
            }
            OneOrMore(NOT_ALLOWED) | List(NOT_ALLOWED) | Attribute(_, NOT_ALLOWED) => NOT_ALLOWED,
            Group(EMPTY, rest)
            | Group(rest, EMPTY)
            | Interleave(EMPTY, rest)
            | Interleave(rest, EMPTY) => rest,
            OneOrMore(EMPTY) => EMPTY,
            _ => self.add(pattern),
        }
    }

    pub fn choice(&mut self, options: impl IntoIterator<Item = Id>) -> Id {
        let mut members = Vec::new();
        for option in options {
            match &self.all[option.0 as usize].0 {
                Pattern::NotAllowed => {}
                Pattern::Choice(inner) => members.extend_from_slice(inner),
                _ => members.push(option),
            }
        }
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [] => NOT_ALLOWED,
            [only] => only,
            _ => self.add(Pattern::Choice(members.into())),
        }
    }

    /// What may follow one round of `repeated`, which is a `OneOrMore`, with `rest` left of it.
    pub fn then_again(&mut self, rest: Id, repeated: Id) -> Id {
        let again = self.choice([repeated, EMPTY]);
        self.make(Pattern::Group(rest, again))
    }

    fn add(&mut self, pattern: Pattern) -> Id {
        if let Some(&known) = self.ids.get(&pattern) {
            return known;
        }
        if self.is_full() {
            return NOT_ALLOWED;
        }
        let parts = pattern.parts();
        let is_nullable = match pattern {
            Pattern::Empty | Pattern::Text => true,
            Pattern::Choice(_) => parts.iter().any(|&part| self.is_nullable(part)),
            Pattern::Group(..) | Pattern::Interleave(..) | Pattern::OneOrMore(_) => {
                parts.iter().all(|&part| self.is_nullable(part))
            }
            _ => false,
        };
        let id = Id(self.all.len() as u32);
        self.size += 1 + parts.len();
        self.all.push((pattern.clone(), is_nullable));
        self.ids.insert(pattern, id);
        id
    }
}
