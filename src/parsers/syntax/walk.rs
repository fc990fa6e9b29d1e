//! A walk over a syntax tree that keeps the ancestors at hand.
//!
//! Tree-sitter finds a node's parent by searching down from the root, and trees can be deeper
//! than the call stack, so the walk has a stack of its own.

use tree_sitter::{Node, Tree, TreeCursor};

use super::grammar::{FieldId, KindId};
use crate::cancel::{Cancel, Cancelled};
use crate::region::{Offset, Region};

/// A node, with the field that it fills in its parent.
#[derive(Clone, Copy)]
pub struct Frame<'tree> {
    pub node: Node<'tree>,
    pub kind: KindId,
    pub field: Option<FieldId>,
}

impl<'tree> Frame<'tree> {
    fn at(cursor: &TreeCursor<'tree>, fields: Fields) -> Self {
        let node = cursor.node();
        Self {
            node,
            kind: node.kind_id(),
            field: match fields {
                Fields::Tracked => cursor.field_id(),
                Fields::Ignored => None,
            },
        }
    }

    pub fn region(&self) -> Region {
        self.node.byte_range().into()
    }

    pub fn children(&self) -> impl Iterator<Item = Self> + use<'tree> {
        let mut cursor = self.node.walk();
        let mut more = cursor.goto_first_child();
        std::iter::from_fn(move || {
            let child = more.then(|| Self::at(&cursor, Fields::Tracked))?;
            more = cursor.goto_next_sibling();
            Some(child)
        })
    }
}

/// A node with all its ancestors, the root first. They are in two parts, so that a selector can
/// look below a node without copying the walk's stack.
#[derive(Clone, Copy)]
pub struct Place<'a, 'tree> {
    pub walked: &'a [Frame<'tree>],
    pub below: &'a [Frame<'tree>],
}

impl<'a, 'tree> Place<'a, 'tree> {
    pub fn here(self) -> &'a Frame<'tree> {
        let last = self.below.last().or(self.walked.last());
        last.expect("a place has a node")
    }

    pub fn parent(mut self) -> Option<Self> {
        self.below
            .split_off_last()
            .or_else(|| self.walked.split_off_last());
        (!self.walked.is_empty()).then_some(self)
    }
}

/// Whether a walk finds each node's field, which slows it.
#[derive(Clone, Copy)]
pub enum Fields {
    Tracked,
    Ignored,
}

/// Where the walk goes after a node.
pub enum Next {
    Enter,
    /// Enter, but feel free to pass over the children that end before this offset.
    EnterFrom(Offset),
    Skip,
    Stop,
}

/// Visits nodes in the order of the text, parents first.
pub fn walk<'tree>(
    tree: &'tree Tree,
    fields: Fields,
    cancel: &Cancel,
    mut visit: impl FnMut(Place<'_, 'tree>) -> Next,
) -> Result<(), Cancelled> {
    let mut cursor = tree.walk();
    let mut stack = Vec::new();
    loop {
        cancel.check()?;
        stack.push(Frame::at(&cursor, fields));
        let place = Place {
            walked: &stack,
            below: &[],
        };
        let entered = match visit(place) {
            Next::Enter => cursor.goto_first_child(),
            Next::EnterFrom(offset) => {
                cursor.goto_first_child_for_byte(offset as usize).is_some()
                    || cursor.goto_first_child()
            }
            Next::Skip => false,
            Next::Stop => return Ok(()),
        };
        if entered {
            continue;
        }
        stack.pop();
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return Ok(());
            }
            stack.pop();
        }
    }
}
