//! The text that a node sees: the source, or in the rendered view, what is displayed.

use std::rc::Rc;
use std::sync::Arc;

use super::{Evaluator, Outcome};
use crate::document::{Displayed, View};
use crate::pattern::Wording;
use crate::pattern::plan::NodeId;
use crate::pattern::search::{Haystack, Search};
use crate::pattern::syntax::Op;
use crate::region::{Background, Blank, Offset, Region, RegionSet, Space};

impl Evaluator<'_> {
    fn displayed_for(&self, id: NodeId) -> Outcome<Option<Arc<Displayed>>> {
        if self.plan[id].reads_source {
            return Ok(None);
        }
        Ok(self.context.names.displayed(&self.context.cancel)?)
    }

    /// The background at a node that is under no `ignoring`.
    pub(super) fn view_background(&mut self, id: NodeId) -> Outcome<Rc<Background>> {
        let Some(displayed) = self.displayed_for(id)? else {
            return Ok(self.whitespace.clone());
        };
        Ok(self
            .undisplayed
            .get_or_insert_with(|| {
                Rc::new(Background::covered_by(move || {
                    displayed.background().clone()
                }))
            })
            .clone())
    }

    /// How to read the members of a node that has been evaluated.
    pub(super) fn wording(&self, id: NodeId) -> Outcome<Wording> {
        let Some(displayed) = self.context.names.displayed(&self.context.cancel)? else {
            return Ok(Wording::default());
        };
        // An element says what it displays even when its chain was read in the source.
        let is_source_text = |id: NodeId| {
            let node = &self.plan[id];
            let is_element = self.memos[id]
                .named
                .as_ref()
                .is_some_and(|set| set.details.is_some());
            let is_made_here = matches!(
                node.op,
                Op::Search(_) | Op::Set(_) | Op::Then | Op::Trim | Op::FromTo { .. }
            );
            let has_own_text =
                !node.closed && self.memos[id].listing.is_some() || is_made_here && !is_element;
            node.is_never_displayed || node.reads_source && has_own_text
        };
        let subjects = self
            .plan
            .subjects(id)
            .into_iter()
            .filter(|&id| is_source_text(id));
        let undisplayed = subjects
            .filter_map(|id| self.memos[id].listing.clone())
            .collect();
        Ok(Wording {
            displayed: Some(displayed),
            undisplayed,
        })
    }

    pub(super) fn search(&mut self, id: NodeId, search: &Search) -> Outcome<RegionSet> {
        let Some(displayed) = self.displayed_for(id)? else {
            return self.recalled(search, true, |this| this.search_source(id, search));
        };
        let found = self.recalled(search, false, |this| {
            this.search_view(id, search, Some(displayed.view()))
        })?;
        if found.is_empty() && search.is_literal() && !self.search_source(id, search)?.is_empty() {
            let node = &self.plan[id];
            let warning = node.diagnostic(format!(
                "{} is not displayed, but it is in the source",
                node.text()
            ));
            self.warnings
                .push(warning.with_hint("search the source with --source, or `t` in the browser"));
        }
        Ok(found)
    }

    /// The result of the same search in an earlier pattern, or else of `run`.
    fn recalled(
        &mut self,
        search: &Search,
        in_source: bool,
        run: impl FnOnce(&mut Self) -> Outcome<RegionSet>,
    ) -> Outcome<RegionSet> {
        let recent = self.context.names.recent_searches();
        let Some(key) = search.key(self.plan.ignore_case, in_source) else {
            return run(self);
        };
        if let Some(known) = recent.get(&key) {
            return Ok(known);
        }
        run(self).inspect(|found| recent.keep(key, found.clone()))
    }

    fn search_source(&mut self, id: NodeId, search: &Search) -> Outcome<RegionSet> {
        let (text, unix_text) = (self.text, self.unix_text.clone());
        let has_returns = || memchr::memchr(b'\r', text.as_bytes()).is_some();
        let unix_text =
            || unix_text.get_or_init(|| has_returns().then(|| View::with_unix_line_breaks(text)));
        self.search_view(
            id,
            search,
            search
                .wants_unix_line_breaks()
                .then(unix_text)
                .and_then(Option::as_ref),
        )
    }

    fn search_view(
        &mut self,
        id: NodeId,
        search: &Search,
        view: Option<&View>,
    ) -> Outcome<RegionSet> {
        let background = if search.uses_background() {
            self.background(id)?
        } else {
            self.whitespace.clone()
        };
        let space = Space::new(self.text, &background);
        let run_around = |at: Offset| {
            let source = view.map_or(at, |view| view.to_source(Region::empty_at(at)).start);
            let run = Region::new(
                space.run_start(Blank::Background, source),
                space.run_end(Blank::Background, source),
            );
            view.map_or(run, |view| {
                Region::new(
                    view.shown(Region::new(0, run.start)).end,
                    view.position_of(run.end),
                )
            })
        };
        let text = view.map_or(self.text, View::text);
        let haystack = Haystack {
            text,
            background: &run_around,
            cancel: &self.context.cancel,
        };
        let found = search.find(&haystack, self.plan.ignore_case);
        self.context.cancel.check()?;
        let mut found = found.map_err(|fault| self.plan[id].diagnostic(fault.message))?;
        if let Some(view) = view {
            found
                .iter_mut()
                .for_each(|region| *region = view.to_source(*region));
        }
        Ok(found.into())
    }
}
