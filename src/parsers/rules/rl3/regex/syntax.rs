//! A pattern as it is written, before the names in it are looked up.

use std::ops::Range;
use std::sync::Arc;

use super::class::{Anchor, Set};
use crate::diagnostic::Source;

/// The upper count of `*` and `+`.
pub const UNBOUNDED: usize = usize::MAX;

pub struct Syntax {
    pub source: Arc<Source>,
    pub span: Range<usize>,
    pub root: Expression,
    /// What `(?$name=…)` defines.
    pub rules: Vec<(String, Expression)>,
    pub group_count: usize,
    pub has_back_reference: bool,
}

pub enum Expression {
    Text {
        text: String,
        is_icase: bool,
    },
    Set {
        set: Set,
        is_icase: bool,
    },
    Anchor(Anchor),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Box<Expression>, Count),
    Enclosed(Enclosure, Box<Expression>),
    Group(usize, Box<Expression>),
    Capture(String, Box<Expression>),
    BackReference {
        number: usize,
        is_icase: bool,
    },
    Reference(Reference),
    Annotation(String),
    Dictionary {
        name: String,
        comparison: Comparison,
        span: Range<usize>,
    },
    Call(Box<Call>),
    Rule {
        name: String,
        span: Range<usize>,
    },
    Recursion,
}

#[derive(Clone, Copy)]
pub struct Count {
    pub least: usize,
    pub most: usize,
    pub is_lazy: bool,
}

/// The constructs that never give back what they matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Enclosure {
    Atomic,
    Ahead { is_wanted: bool },
    Behind { is_wanted: bool },
    Select { prefers_longest: bool },
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub ignores_case: bool,
    pub ignores_blanks: bool,
}

#[derive(Clone)]
pub struct Reference {
    pub label: Arc<str>,
    pub strategy: Strategy,
    pub comparison: Comparison,
    /// Whether the facts stand in when nothing has been captured under the label.
    pub reads_facts: bool,
}

#[derive(Clone, Copy)]
pub enum Strategy {
    Any,
    First,
    Last,
}

pub struct Call {
    pub name: String,
    pub span: Range<usize>,
    pub is_icase: bool,
    pub arguments: Vec<Expression>,
    /// The arguments if line breaks part them as spaces do, where that makes a difference.
    pub arguments_by_line: Option<Vec<Expression>>,
}
