//! How far back from its end a match can start. Without this, each test of a left context would
//! read the whole text before it.

use super::node::{First, Kind, Node};
use super::syntax::UNBOUNDED;

enum Stretch {
    AtMost(usize),
    /// Any number of characters that start with these bytes.
    RunOf(First),
}

/// The stretches of a match, the last first.
pub struct Reach(Vec<Stretch>);

impl Reach {
    pub fn of(parts: &[Node]) -> Self {
        let (mut stretches, mut left) = (Vec::new(), Vec::from_iter(parts));
        while let Some(node) = left.pop() {
            match &*node.kind {
                _ if node.most < UNBOUNDED => stretches.push(Stretch::AtMost(node.most)),
                Kind::Sequence(parts) => left.extend(parts),
                Kind::Labelled(_, body) | Kind::Copy(_, body) => left.push(body),
                _ => stretches.push(Stretch::RunOf(node.alphabet)),
            }
        }
        Self(stretches)
    }

    /// A place before which no match that ends at `end` starts, and how many bytes it took to tell.
    pub fn earliest_start(&self, text: &str, end: usize) -> (usize, usize) {
        if self
            .0
            .iter()
            .any(|each| matches!(each, Stretch::RunOf(bytes) if bytes.is_open))
        {
            return (0, 0);
        }
        let start = self.0.iter().fold(end, |at, stretch| match stretch {
            Stretch::AtMost(count) => {
                let passed = text[..at].char_indices().rev().take(*count);
                passed.last().map_or(at, |first| first.0)
            }
            Stretch::RunOf(alphabet) => {
                let bytes = &text.as_bytes()[..at];
                let is_outside =
                    |at: &usize| text.is_char_boundary(*at) && !alphabet.has(bytes[*at]);
                let outside = (0..at).rfind(is_outside);
                outside.map_or(0, |at| text.ceil_char_boundary(at + 1))
            }
        });
        (start, end - start)
    }
}
