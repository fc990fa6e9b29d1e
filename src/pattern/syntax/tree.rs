//! The syntax tree. Every node is an operator with a list of arguments, so that walks are uniform.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::Source;
use crate::pattern::Name;
use crate::pattern::search::Search;
use crate::region::{Ordinal, Relation, Side};

#[derive(Debug)]
pub struct Statement {
    /// The name that it defines, if any.
    pub name: Option<String>,
    pub body: Expr,
    pub source: Arc<Source>,
}

impl Statement {
    pub fn text_of(&self, expr: &Expr) -> &str {
        &self.source.text[expr.span.clone()]
    }
}

#[derive(Debug)]
pub struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
    /// Takes in the parentheses, if there are any.
    pub span: Range<usize>,
    pub parenthesized: bool,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// A literal or a regex.
    Search(Arc<Search>),
    /// A name as written. Binding turns it into one of the next five.
    Name(String),
    Set(Name),
    /// An index into the plan's definitions.
    Defined(usize),
    Document,
    Selection,
    Background,
    Nothing,
    Tag(String),
    Field(String),
    Tests(Arc<[Test]>),
    Relation {
        relation: Relation,
        delimiter: bool,
    },
    /// Clauses, with a role for each. A chain is `A op B`, written without a comma.
    All {
        roles: Vec<Role>,
        chain: bool,
    },
    Any,
    Then,
    Ignoring,
    /// With a side, the second argument gives the scopes to count in.
    Nth(Ordinal, Option<Side>),
    Reshape(Reshape),
    Compare(Comparison),
    FromTo {
        balanced: bool,
    },
    Trim,
}

impl Op {
    pub fn role(&self, index: usize) -> Role {
        match self {
            Self::All { roles, .. } => roles[index],
            _ => Role::Required,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Required,
    Excluded,
    Usually,
    Rarely,
}

impl Role {
    pub fn negated(self) -> Self {
        match self {
            Self::Required => Self::Excluded,
            Self::Excluded => Self::Required,
            Self::Usually => Self::Rarely,
            Self::Rarely => Self::Usually,
        }
    }

    /// Whether the clause only scores matches, and removes none.
    pub fn is_soft(self) -> bool {
        matches!(self, Self::Usually | Self::Rarely)
    }

    /// Whether a match should be in the clause's set, or out of it.
    pub fn is_positive(self) -> bool {
        matches!(self, Self::Required | Self::Usually)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reshape {
    Outermost,
    Innermost,
    Merged,
    StartOf,
    EndOf,
}

/// One test in `Name[…]`.
#[derive(Debug)]
pub struct Test {
    pub key: String,
    pub key_span: Range<usize>,
    pub verdict: Verdict,
}

#[derive(Debug)]
pub enum Verdict {
    Exists,
    Compares(Comparison),
    Matches(Arc<Search>),
}

#[derive(Clone, Debug)]
pub struct Comparison {
    /// `<`, `<=`, `>`, `>=`, `==` or `!=`.
    pub sign: &'static str,
    pub value: Value,
}

impl Comparison {
    pub fn accepts(&self, ordering: Ordering) -> bool {
        match self.sign {
            "<" => ordering.is_lt(),
            "<=" => ordering.is_le(),
            ">" => ordering.is_gt(),
            ">=" => ordering.is_ge(),
            "==" => ordering.is_eq(),
            _ => ordering.is_ne(),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    Number(f64),
    /// `2024-03-01`, perhaps with `T09:30` or `T09:30:15`.
    Date(String),
    /// `09:30` or `09:30:15`.
    Time(String),
    Text {
        text: String,
        ignore_case: bool,
    },
}
