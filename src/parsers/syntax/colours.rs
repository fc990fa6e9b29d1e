//! Syntax colours for a window of the text, from a walk of only the nodes that reach into it.

use std::sync::Arc;

use super::grammar::Grammar;
use super::selector::{Selector, Table};
use super::source::Syntax;
use super::walk::{Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::colour::{Brush, Colour};
use crate::region::Region;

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
        let mut brush = Brush::new(window);
        walk(
            &syntax.parsed(cancel)?.tree,
            self.table.fields(),
            cancel,
            |place| {
                let region = place.here().region();
                if region.start >= window.end {
                    return Next::Stop;
                }
                if region.end <= window.start {
                    return Next::Skip;
                }
                if let Some(rule) = self.table.matching(place, scene).next() {
                    brush.paint(region, self.colours[rule]);
                }
                Next::EnterFrom(window.start)
            },
        )?;
        Ok(brush.finish())
    }
}
