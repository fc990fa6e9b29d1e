//! The roles that syntax colouring tells apart. A theme gives each its look.

use serde::Deserialize;

use crate::region::{Offset, Region};

/// What a stretch of source is, as far as colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
pub enum Colour {
    Keyword,
    String,
    Escape,
    Comment,
    Number,
    Constant,
    Type,
    Function,
    Property,
    Annotation,
    Operator,
    Punctuation,
    Tag,
    Heading,
    Emphasis,
    Strong,
    Link,
}

/// Flattens nested colours into disjoint spans.
pub struct Brush {
    end: Offset,
    at: Offset,
    /// The end and colour of each coloured node around `at`, the innermost last.
    open: Vec<(Offset, Colour)>,
    spans: Vec<(Region, Colour)>,
}

impl Brush {
    pub fn new(window: Region) -> Self {
        Self {
            at: window.start,
            end: window.end,
            open: Vec::new(),
            spans: Vec::new(),
        }
    }

    /// Regions come in the order of the text, the outer first.
    pub fn paint(&mut self, region: Region, colour: Colour) {
        self.move_to(region.start);
        self.open.push((region.end, colour));
    }

    pub fn finish(mut self) -> Vec<(Region, Colour)> {
        self.move_to(self.end);
        self.spans
    }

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
