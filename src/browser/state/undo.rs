//! The one undo stack. Whatever the user can change is part of a [`Version`]; a feature that
//! changes it calls [`commit`], and needs no undo of its own.

use std::sync::Arc;

use super::{App, colours, lines, names, pane, search, selection};
use crate::browser::layout::{Page, Place};
use crate::document::Document;

/// The user's work at one moment, and where they were looking.
pub struct Version {
    pub document: Arc<Document>,
    pub place: Place,
}

/// The version on the far side of a change, and what that change did.
struct Step {
    version: Version,
    deed: String,
}

#[derive(Default)]
pub struct Stack {
    done: Vec<Step>,
    undone: Vec<Step>,
}

/// Moves on to `version`. `deed` says what was done, as in "replaced 3 matches".
pub fn commit(app: &mut App, version: Version, deed: String) {
    let version = swap(app, version);
    app.tell(format!("{deed}; u undoes it"));
    app.undo.undone.clear();
    app.undo.done.push(Step { version, deed });
}

pub fn undo(app: &mut App) {
    let Some(Step { version, deed }) = app.undo.done.pop() else {
        return app.tell("nothing to undo");
    };
    let version = swap(app, version);
    app.tell(format!("undone: {deed}"));
    app.undo.undone.push(Step { version, deed });
}

pub fn redo(app: &mut App) {
    let Some(Step { version, deed }) = app.undo.undone.pop() else {
        return app.tell("nothing to redo");
    };
    let version = swap(app, version);
    app.tell(format!("redone: {deed}"));
    app.undo.done.push(Step { version, deed });
}

/// Shows `version`, drops all that was computed from the old one, and gives that one back.
fn swap(app: &mut App, Version { document, place }: Version) -> Version {
    let old = Version {
        document: app.structure.shared_document().clone(),
        place: app.view.place(),
    };
    selection::clear(app);
    app.structure = Arc::new(app.structure.reopened(document.clone()));
    app.whole = Arc::new(Page::whole(document.clone()));
    app.view.show_at(app.whole.clone(), place);
    app.rows.clear();
    app.notes.clear();
    app.colours = colours::Colours::new(&app.messages);
    app.lines = lines::Lines::new(document, &app.messages);
    names::relist(app);
    pane::forget(app);
    search::start_over(app);
    old
}
