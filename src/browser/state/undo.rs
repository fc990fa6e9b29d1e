//! The one undo stack. Whatever the user can change is part of a [`Version`]; a feature that
//! changes it calls [`commit`], and needs no undo of its own.

use std::sync::Arc;

use super::{App, visits};
use crate::browser::layout::Place;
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

/// Shows `version`, and gives the old one back.
fn swap(app: &mut App, Version { document, place }: Version) -> Version {
    let (structure, left) = (Arc::new(app.structure.reopened(document)), app.view.place());
    let old = visits::present(app, structure, place);
    Version {
        document: old.shared_document().clone(),
        place: left,
    }
}
