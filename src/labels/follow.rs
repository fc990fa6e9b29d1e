//! Labels that move with edits made in Lazuli. The edits are known, so nothing need be sought, and
//! a label outlives a change to its own text.

use super::{Labels, Mark, file};
use crate::document::Moves;

/// About what a mark takes in memory, with its anchor.
pub(super) const MARK_BYTES: usize = 400;

impl Labels {
    pub fn is_empty(&self) -> bool {
        self.marks.is_empty() && self.stale.is_empty()
    }

    /// About how many bytes of memory these take.
    pub fn weight(&self) -> usize {
        (self.marks.len() + self.stale.len()) * MARK_BYTES
    }

    /// The labels of `text`, once that is edited. One whose text is all deleted goes stale.
    pub fn moved(&self, text: &str, moves: &Moves) -> Self {
        let mut moved = Self {
            marks: Default::default(),
            stale: self.stale.clone(),
            carried: self.carried.clone(),
            unknown: self.unknown.clone(),
        };
        let mut gone = Self::default();
        for (&(old, _, kind), mark) in &self.marks {
            let new = moves.region(old);
            if new.is_empty() && !old.is_empty() {
                gone.insert(kind, mark.clone());
                continue;
            }
            let mut mark = Mark {
                label: mark.label.clone(),
                anchor: None,
                unknown: mark.unknown.clone(),
            };
            mark.label.region = new;
            moved.insert(kind, mark);
        }
        if !gone.is_empty() {
            gone.anchor(text);
            moved.stale.extend(file::records(gone.marks.iter(), text));
        }
        moved
    }
}
