//! Filter and sort. Both only choose the pieces of the page, so they follow the pattern for free.

use std::sync::Arc;

use super::prompt::{self, Question};
use super::search::{self, Follow};
use super::{App, completion};
use crate::browser::actions::Scope;
use crate::browser::layout::Page;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::pattern::{self, Context, Pattern};
use crate::tools::{filter, sort};

static SORT_KEY: Question = Question {
    label: "sort by",
    scopes: &[Scope::SortPrompt, Scope::Prompt],
    is_pattern: true,
    lists_choices: false,
    candidates: completion::in_pattern,
    changed: set_key,
    accepted: |_, _| {},
};

#[derive(Clone, Default)]
pub struct Arrangement {
    pub filtered: bool,
    pub sorted: bool,
    /// What to sort by in each match; none for the whole match.
    pub key: Option<Pattern>,
    pub numeric: bool,
    pub reverse: bool,
}

impl Arrangement {
    pub fn key_text(&self) -> &str {
        self.key.as_ref().map_or("", Pattern::text)
    }

    /// The page for `matches`; none if the whole document is shown.
    pub fn page(
        &self,
        document: &Arc<Document>,
        context: &Context,
        matches: &pattern::Matches,
    ) -> Result<Option<Page>, pattern::Error> {
        if !self.filtered && !self.sorted {
            return Ok(None);
        }
        let mut pieces = filter::pieces(matches.regions());
        if self.sorted {
            let order = sort::Order {
                keys: self.key.iter().cloned().map(Into::into).collect(),
                numeric: self.numeric,
                reverse: self.reverse,
                ..Default::default()
            };
            pieces = sort::sorted(context, matches, &order)?;
        }
        Ok(Some(Page::of_pieces(document.clone(), pieces)))
    }
}

pub fn toggle_filter(app: &mut App) {
    let arrangement = &mut app.arrangement;
    arrangement.filtered = arrangement.sorted || !arrangement.filtered;
    arrangement.sorted = false;
    if app.search.pattern.is_none() && arrangement.filtered {
        search::edit(app);
    }
    search::evaluate(app);
}

pub fn edit_sort(app: &mut App) {
    if app.search.pattern.is_none() {
        return app.tell("press / and type a pattern for what to sort");
    }
    let (before, place) = (app.arrangement.clone(), app.view.place());
    let key = before.key_text().to_owned();
    prompt::ask(app, &SORT_KEY, &key, move |app| {
        app.arrangement = before;
        app.search.follow = Some(Follow::Place(place));
        search::evaluate(app);
    });
}

fn set_key(app: &mut App, text: &str) -> Result<(), Diagnostic> {
    app.arrangement.key = search::compile(app, text)?.0;
    sort_afresh(app);
    Ok(())
}

pub fn toggle_numeric(app: &mut App) {
    app.arrangement.numeric = !(app.arrangement.sorted && app.arrangement.numeric);
    sort_afresh(app);
}

pub fn toggle_reverse(app: &mut App) {
    app.arrangement.reverse = !(app.arrangement.sorted && app.arrangement.reverse);
    sort_afresh(app);
}

fn sort_afresh(app: &mut App) {
    app.arrangement.sorted = true;
    app.search.follow = Some(Follow::Top);
    search::evaluate(app);
}

/// Back to the whole document, at the caret.
pub fn leave(app: &mut App) {
    let arrangement = &mut app.arrangement;
    if arrangement.filtered || arrangement.sorted {
        (arrangement.filtered, arrangement.sorted) = (false, false);
        app.search.follow = None;
        app.view.show(app.whole.clone());
        search::evaluate(app);
    }
}
