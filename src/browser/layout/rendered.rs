//! Between a page's text and the source. In the source view they are the same; a rendered page has
//! a text of its own, and these are the only ways across.

use std::sync::Arc;

use super::web::{self, Measure, Rendering};
use super::{Page, Spot};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::parsers::html::Dom;
use crate::region::{Offset, Region};

/// A stretch with more runs than this is known by its ends.
const FEW_RUNS: usize = 256;

pub(super) struct Rendered {
    pub map: Rendering,
    /// The pieces of the source that were rendered.
    plan: Arc<Page>,
    /// None while the page is only a stand-in.
    measure: Option<Measure>,
}

impl Page {
    pub fn rendered(
        plan: Arc<Self>,
        dom: &Dom,
        measure: Measure,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let pieces = (!plan.is_whole()).then(|| plan.pieces());
        let (text, map) = web::render((dom, plan.text()), pieces, measure, cancel)?;
        let measure = Some(measure);
        Ok(Self::of_text(text, Rendered { map, plan, measure }))
    }

    /// What shows until `plan` has been rendered.
    pub fn blank(plan: Arc<Self>) -> Self {
        let (map, measure) = (Rendering::default(), None);
        Self::of_text(String::new(), Rendered { map, plan, measure })
    }

    fn of_text(text: String, rendered: Rendered) -> Self {
        let mut page = Self::whole(Arc::new(Document::from_text("", text)));
        page.rendered = Some(rendered);
        page
    }

    pub fn is_blank(&self) -> bool {
        (self.rendered.as_ref()).is_some_and(|rendered| rendered.measure.is_none())
    }

    pub fn renders(&self, plan: &Arc<Self>, measure: Measure) -> bool {
        self.rendered.as_ref().is_some_and(|rendered| {
            Arc::ptr_eq(&rendered.plan, plan) && rendered.measure == Some(measure)
        })
    }

    pub fn rendering(&self) -> Option<&Rendering> {
        Some(&self.rendered.as_ref()?.map)
    }

    /// Whether it shows the whole document, neither filtered nor sorted.
    pub fn is_whole(&self) -> bool {
        match &self.rendered {
            Some(rendered) => rendered.plan.is_whole(),
            None => self.pieces() == [Region::from(0..self.text().len())],
        }
    }

    /// Where a source offset comes in reading order, which in a table is cell by cell.
    pub fn rank(&self, offset: Offset) -> Spot {
        (self.rendered.as_ref())
            .map_or(self, |rendered| &rendered.plan)
            .spot(offset)
    }

    /// The source of a character of the page.
    pub fn source_of(&self, shown: Region) -> Region {
        self.rendering().map_or(shown, |map| map.source_of(shown))
    }

    /// Whether the source of any of a stretch of the page passes a test.
    pub fn shows_any(&self, shown: Region, passes: impl Fn(Region) -> bool) -> bool {
        match self.rendering().map(|map| map.runs_in(shown)) {
            None => passes(shown),
            Some(runs @ [first, .., last]) if runs.len() > FEW_RUNS => passes(Region::new(
                first.source.start.min(last.source.start),
                first.source.end.max(last.source.end),
            )),
            Some(runs) => runs.iter().any(|run| passes(run.source_of(shown))),
        }
    }
}
