//! The text of a match. In the rendered view that is not simply its stretch of the source.

use std::sync::Arc;

use crate::document::{Displayed, Document};
use crate::region::{Region, RegionSet};

#[derive(Clone, Default)]
pub struct Wording {
    pub(super) displayed: Option<Arc<Displayed>>,
    /// The sets whose members were found in the source, such as comments and attributes.
    pub(super) undisplayed: Vec<RegionSet>,
}

impl Wording {
    /// What a region says: its displayed text, or its source if it is never displayed.
    pub fn text<'a>(&'a self, document: &'a Document, region: Region) -> &'a str {
        match &self.displayed {
            None => document.slice(region),
            Some(displayed) if self.undisplayed.iter().any(|set| set.has(region)) => {
                displayed.source_text_of(region)
            }
            Some(displayed) => displayed.text_of(region),
        }
    }

    /// The same, but a region that displays nothing, such as an image, shows its source.
    pub fn text_for_people<'a>(&'a self, document: &'a Document, region: Region) -> &'a str {
        Some(self.text(document, region))
            .filter(|text| !text.is_empty())
            .unwrap_or(document.slice(region))
    }

    /// Whether a region is part of what the rendered view displays, and shows something there.
    pub fn is_displayed(&self, region: Region) -> bool {
        let shows =
            |displayed: &Displayed| region.is_empty() || !displayed.shown(region).is_empty();
        self.displayed().is_some_and(shows) && !self.undisplayed.iter().any(|set| set.has(region))
    }

    /// What the document displays, in the rendered view.
    pub fn displayed(&self) -> Option<&Displayed> {
        self.displayed.as_deref()
    }
}
