//! The tree of an earlier version of a document, from which the next parse takes what it can.

use std::sync::Arc;

use tree_sitter::{InputEdit, Point, Tree};

use crate::cancel::{Cancel, Cancelled};
use crate::document::{Document, Move, Moves};

#[derive(Clone)]
pub struct Seed {
    tree: Tree,
    /// What the tree is of.
    document: Arc<Document>,
    /// From there to the version that is to be parsed.
    moves: Moves,
}

impl Seed {
    pub(super) fn new(tree: Tree, document: Arc<Document>) -> Self {
        Self {
            tree,
            document,
            moves: Moves::default(),
        }
    }

    /// The seed for one version later.
    pub fn after(mut self, moves: &Moves) -> Self {
        self.moves = self.moves.then(moves);
        self
    }

    /// The tree, told of the edits that led to `text`.
    pub(super) fn edited(mut self, text: &str, cancel: &Cancel) -> Result<Tree, Cancelled> {
        let (mut start, mut done) = (Point::default(), 0);
        // From the first on, so that each edit starts where it does in the new text.
        for Move { old, new } in self.moves.all() {
            cancel.check()?;
            start = past(start, &text[done..new.start as usize]);
            done = new.start as usize;
            self.tree.edit(&InputEdit {
                start_byte: done,
                old_end_byte: done + old.len() as usize,
                new_end_byte: new.end as usize,
                start_position: start,
                old_end_position: past(start, self.document.slice(*old)),
                new_end_position: past(start, &text[new.range()]),
            });
        }
        Ok(self.tree)
    }
}

fn past(point: Point, text: &str) -> Point {
    match text.rfind('\n') {
        None => Point::new(point.row, point.column + text.len()),
        Some(last) => {
            let rows = memchr::memchr_iter(b'\n', text.as_bytes()).count();
            Point::new(point.row + rows, text.len() - last - 1)
        }
    }
}
