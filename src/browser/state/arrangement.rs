//! Filter and sort. Both only choose the pieces of the page, so they follow the pattern for free.

use std::sync::Arc;

use super::prompt::{self, Question};
use super::search::{self, Follow};
use super::{App, completion, display, sheets};
use crate::browser::actions::Scope;
use crate::browser::keymap;
use crate::browser::layout::Page;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::pattern::{self, Context, Matches};
use crate::region::RegionSet;
use crate::tools::key::Key;
use crate::tools::{filter, sort};

static SORT_KEY: Question = Question {
    label: "sort by",
    guide: "",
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
    pub key: Option<Key>,
    pub key_text: String,
    pub numeric: bool,
    pub reverse: bool,
    pub unique: bool,
}

impl Arrangement {
    pub fn order(&self) -> sort::Order {
        sort::Order {
            keys: self.key.iter().cloned().collect(),
            numeric: self.numeric,
            reverse: self.reverse,
            unique: self.unique,
            ..sort::Order::default()
        }
    }

    /// The page for `matches`; none if the whole document is shown.
    pub fn page(
        &self,
        document: &Arc<Document>,
        context: &Context,
        matches: &Matches,
        spotlight: Option<&RegionSet>,
    ) -> Result<Option<Page>, pattern::Error> {
        if !self.filtered && !self.sorted {
            return Ok(None);
        }
        let pieces = match spotlight {
            None if self.sorted => sort::sorted(context, matches, &self.order())?,
            shown => filter::pieces(shown.unwrap_or(matches.regions())),
        };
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
        return app.tell(format!(
            "press {} and type a pattern for what to sort",
            keymap::key("pattern")
        ));
    }
    let (before, place) = (app.arrangement.clone(), app.view.place());
    let key = before.key_text.clone();
    prompt::ask(app, &SORT_KEY, &key, move |app| {
        app.arrangement = before;
        app.search.follow = Some(Follow::Place(place));
        search::evaluate(app);
    });
}

fn set_key(app: &mut App, text: &str) -> Result<(), Diagnostic> {
    app.arrangement.key = sheets::key(text, &app.options, &*app.structure)?;
    app.arrangement.key_text = text.to_owned();
    sort_afresh(app);
    Ok(())
}

/// Reads the key again, after a change to the options. One that no longer makes sense goes.
pub fn recompile(app: &mut App) {
    let order = &mut app.arrangement;
    order.key = sheets::key(&order.key_text, &app.options, &*app.structure).unwrap_or_default();
    if order.key.is_none() {
        order.key_text.clear();
    }
}

pub fn toggle_numeric(app: &mut App) {
    app.arrangement.numeric = !(app.arrangement.sorted && app.arrangement.numeric);
    sort_afresh(app);
}

pub fn toggle_reverse(app: &mut App) {
    app.arrangement.reverse = !(app.arrangement.sorted && app.arrangement.reverse);
    sort_afresh(app);
}

pub fn toggle_unique(app: &mut App) {
    app.arrangement.unique = !(app.arrangement.sorted && app.arrangement.unique);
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
        display::show(app, None);
        search::evaluate(app);
    }
}
