//! A program as it is after loading: names are resolved and patterns compiled.

use std::cmp::Ordering;
use std::sync::Arc;

use super::format::Format;
use super::regex::{Dictionary, Pattern};
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::store::{Rule, Text};

pub struct Transformer {
    pub place: Rule,
    pub labels: Vec<Text>,
    pub pattern: Pattern,
    pub format: Format,
}

/// An annotator; or a rule, which has no search.
pub struct Step {
    pub rule: Arc<Rule>,
    pub actions: Vec<Action>,
    pub search: Option<Search>,
    pub conditions: Vec<Condition>,
}

/// A pattern, and the facts to look for it in.
pub struct Search {
    pub path: Path,
    pub pattern: Pattern,
    /// Whether it has to match all of a fact.
    pub is_whole: bool,
}

/// Labels from a fact down to its sub-facts; `*` stands for any. There is at least one.
pub struct Path(pub Vec<Text>);

pub enum Operand {
    Literal(Text),
    Facts(Path),
}

pub struct Action {
    pub label: Text,
    pub value: Operand,
    pub weight: Weight,
    pub sub_facts: Vec<(Text, Operand)>,
    /// The names among its values that only an input fact could have, each with its warning.
    pub doubts: Vec<(Text, Diagnostic)>,
}

pub enum Weight {
    Constant(f64),
    Count(Search),
    Coverage(Search),
    LargestMatch(Search),
    Size(Path),
    /// Worked out from the left.
    Quotient(Box<Weight>, Vec<(Division, Weight)>),
}

#[derive(Clone, Copy)]
pub enum Division {
    Plain,
    AtMostOne,
}

pub enum Condition {
    Constant(bool),
    Print(Vec<Operand>),
    Finds(Search),
    Listed {
        parts: Vec<Operand>,
        dictionary: Arc<Dictionary>,
        ignores_case: bool,
        ignores_blanks: bool,
    },
    Count(Search, Comparison),
    Size(Path, Comparison),
    Loop(Loop),
    Not(Box<Condition>),
    Conjunction(Vec<Condition>),
    Disjunction(Vec<Condition>),
    Call {
        block: usize,
        arguments: Vec<(Text, Operand)>,
    },
}

/// `any` or `each`.
pub struct Loop {
    pub needs_all: bool,
    pub variable: Text,
    pub path: Path,
    pub pattern: Option<Pattern>,
    pub body: Vec<Condition>,
}

pub struct Comparison {
    pub accepted: &'static [Ordering],
    pub value: f64,
}

impl Comparison {
    pub fn accepts(&self, count: usize) -> bool {
        self.accepted
            .contains(&(count as f64).total_cmp(&self.value))
    }

    /// Counting further than this cannot change the verdict.
    pub fn enough(&self) -> usize {
        (self.value as usize).saturating_add(1)
    }
}
