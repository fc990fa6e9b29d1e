//! What the braces of a left side ask of annotations. Tests that are written alike are kept once
//! for the whole grammar, so that their verdicts can be shared.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Place;
use super::comparison::{Accessor, Comparison};
use crate::parsers::rules::store::Text;

/// An index into [`Vocabulary::kinds`].
pub type KindId = u32;

/// An index into [`Vocabulary::predicates`].
pub type PredicateId = u32;

/// Stands for one of the strings that a slot is compared with.
pub type Code = u32;

/// The code of every value that the grammar does not mention.
pub const OTHER: Code = Code::MAX;

/// A small Bloom filter of types and strings. Annotations can fit an element only if their
/// signatures have all the bits of its signature.
pub type Signature = u64;

pub fn kind_signature(kind: KindId) -> Signature {
    1 << (kind % Signature::BITS)
}

pub fn code_signature(kind: KindId, slot: usize, code: Code) -> Signature {
    let hash = FxBuildHasher.hash_one((kind, slot, code));
    1 << (hash % 64) | 1 << (hash / 64 % 64)
}

/// One pair of braces: annotations that start together, and those that must not start there.
#[derive(Default)]
pub struct Element {
    pub required: Vec<Constraint>,
    pub forbidden: Vec<Constraint>,
}

impl Element {
    pub fn signature(&self) -> Signature {
        let mut signature = 0;
        for constraint in &self.required {
            signature |= kind_signature(constraint.kind);
            for each in constraint.spellings.iter().filter(|each| !each.is_negated) {
                signature |= code_signature(constraint.kind, each.slot, each.code);
            }
        }
        signature
    }
}

/// What one annotation must be.
#[derive(Debug)]
pub struct Constraint {
    pub kind: KindId,
    pub spellings: Vec<Spelling>,
    pub predicates: Vec<PredicateId>,
}

impl Constraint {
    pub fn new(kind: KindId) -> Self {
        Self {
            kind,
            spellings: Vec::new(),
            predicates: Vec::new(),
        }
    }

    pub fn absorb(&mut self, other: Self) {
        self.spellings.extend(other.spellings);
        self.predicates.extend(other.predicates);
    }
}

/// `==` or `!=` with a string. Most tests are these, and one look-up answers all of a slot's.
#[derive(Debug)]
pub struct Spelling {
    pub slot: usize,
    pub code: Code,
    pub is_negated: bool,
}

/// Any other test.
pub enum Predicate {
    Value {
        accessor: Accessor,
        comparison: Comparison,
        place: Place,
    },
    Context(Context),
}

#[derive(Debug)]
pub struct Context {
    pub relation: Relation,
    pub is_negated: bool,
    pub other: Constraint,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Contains,
    Within,
}

/// An annotation type that the grammar names.
pub struct Kind {
    pub name: Text,
    pub slots: Vec<Slot>,
}

/// A value of an annotation, and the strings that it is compared with.
pub struct Slot {
    pub accessor: Accessor,
    pub codes: FxHashMap<Text, Code>,
}

#[derive(Default)]
pub struct Vocabulary {
    pub kinds: Vec<Kind>,
    pub predicates: Vec<Predicate>,
    kind_ids: FxHashMap<Text, KindId>,
    predicate_ids: FxHashMap<String, PredicateId>,
    first_tests: FxHashMap<(KindId, Text), Place>,
}

impl Vocabulary {
    pub fn find_kind(&self, name: &str) -> Option<KindId> {
        self.kind_ids.get(name).copied()
    }

    pub fn kind_named(&mut self, name: &Text) -> KindId {
        *self.kind_ids.entry(name.clone()).or_insert_with(|| {
            self.kinds.push(Kind {
                name: name.clone(),
                slots: Vec::new(),
            });
            self.kinds.len() as KindId - 1
        })
    }

    pub fn spelling(
        &mut self,
        kind: KindId,
        accessor: Accessor,
        text: Text,
        is_negated: bool,
    ) -> Spelling {
        let slots = &mut self.kinds[kind as usize].slots;
        let known = slots.iter().position(|slot| slot.accessor == accessor);
        let slot = known.unwrap_or_else(|| {
            slots.push(Slot {
                accessor,
                codes: FxHashMap::default(),
            });
            slots.len() - 1
        });
        let codes = &mut slots[slot].codes;
        let unused = codes.len() as Code;
        Spelling {
            slot,
            code: *codes.entry(text).or_insert(unused),
            is_negated,
        }
    }

    pub fn find_predicate(&self, key: &str) -> Option<PredicateId> {
        self.predicate_ids.get(key).copied()
    }

    /// Predicates that mean the same must have the same `key`, and no others.
    pub fn predicate(&mut self, key: String, predicate: Predicate) -> PredicateId {
        *self.predicate_ids.entry(key).or_insert_with(|| {
            self.predicates.push(predicate);
            self.predicates.len() as PredicateId - 1
        })
    }

    pub fn note_test(&mut self, kind: KindId, feature: &Text, place: &Place) {
        self.first_tests
            .entry((kind, feature.clone()))
            .or_insert_with(|| place.clone());
    }

    pub fn first_test(&self, kind: &str, feature: &str) -> Option<&Place> {
        self.first_tests
            .get(&(self.find_kind(kind)?, feature.into()))
    }
}
