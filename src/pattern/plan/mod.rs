//! A pattern bound to one document's names: a flat array of nodes, with what is known about each
//! before any text is read. Only the definitions that the result needs are in it.

mod bind;
mod cycles;
mod reading;

use std::ops::{Index, Range};

pub use self::bind::BUILT_IN_NAMES;
use super::syntax::{Op, Role, Statement};
use crate::diagnostic::Diagnostic;
use crate::region::Anchor;

/// A node's arguments always come before it.
pub type NodeId = usize;

pub struct Node<'p> {
    pub op: Op,
    pub args: Vec<NodeId>,
    pub statement: &'p Statement,
    pub span: Range<usize>,
    /// Whether it is a set of single regions, and not of rectangles.
    pub closed: bool,
    /// The operand of the `ignoring` in force here.
    pub background: Option<NodeId>,
    /// The cycle of definitions whose value this node both needs and helps to make.
    pub cycle: Option<usize>,
    /// Whether it sees the source, and not the displayed text.
    pub reads_source: bool,
    pub is_never_displayed: bool,
}

impl Node<'_> {
    pub fn text(&self) -> &str {
        &self.statement.source.text[self.span.clone()]
    }

    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.statement.source, self.span.clone(), message)
    }

    /// Each argument with its role.
    pub fn clauses(&self) -> impl Iterator<Item = (NodeId, Role)> {
        self.args
            .iter()
            .enumerate()
            .map(|(index, &arg)| (arg, self.op.role(index)))
    }

    /// The clauses that decide what matches, each with whether a match is in it or out of it.
    pub fn conditions(&self) -> impl Iterator<Item = (NodeId, bool)> {
        self.clauses()
            .filter(|(_, role)| !role.is_soft())
            .map(|(arg, role)| (arg, role.is_positive()))
    }
}

pub struct Definition<'p> {
    pub name: &'p str,
    pub statement: &'p Statement,
    pub body: NodeId,
}

pub struct Plan<'p> {
    pub nodes: Vec<Node<'p>>,
    pub definitions: Vec<Definition<'p>>,
    /// The definitions in each cycle of recursion.
    pub cycles: Vec<Vec<usize>>,
    pub root: NodeId,
    pub ignore_case: bool,
}

impl<'p> Index<NodeId> for Plan<'p> {
    type Output = Node<'p>;

    fn index(&self, id: NodeId) -> &Node<'p> {
        &self.nodes[id]
    }
}

impl Plan<'_> {
    /// The nodes whose members `id` passes on unchanged, itself first. A match takes its fields,
    /// features and qualifiers from these.
    pub fn subjects(&self, id: NodeId) -> Vec<NodeId> {
        let mut seen = vec![false; self.nodes.len()];
        let (mut found, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut seen[id], true) {
                continue;
            }
            found.push(id);
            let node = &self[id];
            let first = pending.len();
            match &node.op {
                Op::Defined(definition) => pending.push(self.definitions[*definition].body),
                Op::All { .. } | Op::Any => {
                    pending.extend(node.conditions().filter(|each| each.1).map(|each| each.0))
                }
                Op::Ignoring | Op::Tests(_) | Op::Nth(..) | Op::Compare(_) | Op::Reshape(_) => {
                    pending.push(node.args[0]);
                }
                _ => {}
            }
            pending[first..].reverse();
        }
        found
    }

    /// Which ends of its members an open node pins down.
    pub fn anchor(&self, id: NodeId) -> Anchor {
        let node = &self[id];
        let mut anchors = node
            .conditions()
            .filter(|each| each.1)
            .map(|(arg, _)| self.anchor(arg));
        match &node.op {
            _ if node.closed => Anchor::Both,
            Op::Relation { relation, .. } => relation.anchor(),
            Op::Ignoring => self.anchor(node.args[0]),
            Op::All { .. } => anchors
                .find(|&anchor| anchor != Anchor::Neither)
                .unwrap_or(Anchor::Neither),
            Op::Any => {
                let shared = |a, b| {
                    if a == b || b == Anchor::Both {
                        a
                    } else if a == Anchor::Both {
                        b
                    } else {
                        Anchor::Neither
                    }
                };
                anchors.fold(Anchor::Both, shared)
            }
            _ if self[node.args[0]].closed => Anchor::Start,
            _ if self[node.args[1]].closed => Anchor::End,
            _ => Anchor::Neither,
        }
    }
}
