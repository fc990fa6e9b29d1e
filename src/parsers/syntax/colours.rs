//! Syntax colours for a window of the text, from a walk of only the nodes that reach into it.

use std::sync::Arc;

use super::grammar::Grammar;
use super::selector::{Selector, Table};
use super::source::Syntax;
use super::walk::{Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Colour;
use crate::region::{Offset, Region};

/// A language's colour rules. A node takes the first that picks it, over its ancestors' colours.
pub struct Palette {
    table: Table,
    colours: Vec<Colour>,
}

impl Palette {
    pub fn new(rules: impl Iterator<Item = (Arc<Selector>, Colour)>, grammar: &Grammar) -> Self {
        let (selectors, colours) = rules.unzip();
        let table = Table::new(selectors, grammar);
        Self { table, colours }
    }

    pub fn paint(
        &self,
        syntax: &Syntax,
        window: Region,
        cancel: &Cancel,
    ) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let scene = syntax.scene();
        let mut brush = Brush {
            at: window.start,
            open: Vec::new(),
            spans: Vec::new(),
        };
        walk(&syntax.parsed.tree, self.table.fields(), cancel, |place| {
            let region = place.here().region();
            if region.start >= window.end {
                return Next::Stop;
            }
            if region.end <= window.start {
                return Next::Skip;
            }
            if let Some(rule) = self.table.matching(place, scene).next() {
                brush.move_to(region.start);
                brush.open.push((region.end, self.colours[rule]));
            }
            Next::EnterFrom(window.start)
        })?;
        brush.move_to(window.end);
        Ok(brush.spans)
    }
}

/// Flattens nested colours into disjoint spans.
struct Brush {
    at: Offset,
    /// The end and colour of each coloured node around `at`, the innermost last.
    open: Vec<(Offset, Colour)>,
    spans: Vec<(Region, Colour)>,
}

impl Brush {
    fn move_to(&mut self, target: Offset) {
        while let Some(&(end, colour)) = self.open.last() {
            let stop = end.min(target);
            if self.at < stop {
                self.spans.push((Region::new(self.at, stop), colour));
                self.at = stop;
            }
            if end > target {
                break;
            }
            self.open.pop();
        }
        self.at = self.at.max(target);
    }
}
