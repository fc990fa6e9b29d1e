//! The one undo stack. A feature that changes the text calls [`commit`], one that changes labels
//! calls [`commit_labels`], and neither needs an undo of its own.

use std::sync::Arc;

use super::labels::{self, review};
use super::{App, visits};
use crate::browser::keymap;
use crate::browser::layout::Place;
use crate::document::Document;
use crate::labels::{Change, Receipt};
use crate::region::Region;

/// The text at one moment, and where the user was looking.
pub struct Version {
    pub document: Arc<Document>,
    pub place: Place,
}

/// The way to the far side of a change.
enum Crossing {
    Text(Version),
    Labels {
        receipt: Receipt,
        place: Place,
        /// The match that was up for review.
        reviewed: Option<Region>,
    },
}

struct Step {
    crossing: Crossing,
    deed: String,
}

#[derive(Default)]
pub struct Stack {
    done: Vec<Step>,
    undone: Vec<Step>,
}

/// Moves on to `version`. `deed` says what was done, as in "replaced 3 matches".
pub fn commit(app: &mut App, version: Version, deed: String) {
    let crossing = Crossing::Text(swap(app, version));
    push(app, Step { crossing, deed });
}

/// Notes a change that the store of labels has made.
pub fn commit_labels(app: &mut App, receipt: Receipt, deed: String) {
    if receipt.is_empty() {
        return app.tell("that changes nothing");
    }
    let crossing = Crossing::Labels {
        receipt,
        place: app.view.place(),
        reviewed: review::current(app),
    };
    push(app, Step { crossing, deed });
}

fn push(app: &mut App, step: Step) {
    app.tell(format!("{}; {} undoes it", step.deed, keymap::key("undo")));
    app.undo.undone.clear();
    app.undo.done.push(step);
}

pub fn undo(app: &mut App) {
    let Some(mut step) = app.undo.done.pop() else {
        return app.tell("nothing to undo");
    };
    if cross(app, &mut step.crossing, true) {
        app.tell(format!("undone: {}", step.deed));
        app.undo.undone.push(step);
    } else {
        app.undo.done.push(step);
    }
}

pub fn redo(app: &mut App) {
    let Some(mut step) = app.undo.undone.pop() else {
        return app.tell("nothing to redo");
    };
    if cross(app, &mut step.crossing, false) {
        app.tell(format!("redone: {}", step.deed));
        app.undo.done.push(step);
    } else {
        app.undo.undone.push(step);
    }
}

/// Goes across, and leaves the way back in `crossing`. False if the store refused.
fn cross(app: &mut App, crossing: &mut Crossing, is_undoing: bool) -> bool {
    match crossing {
        Crossing::Text(version) => {
            let (document, place) = (version.document.clone(), version.place);
            *version = swap(app, Version { document, place });
        }
        Crossing::Labels {
            receipt,
            place,
            reviewed,
        } => {
            let Some(back) = labels::apply(app, vec![Change::Revert(receipt.clone())]) else {
                return false;
            };
            *receipt = back;
            app.view.return_to(*place);
            if let Some(region) = *reviewed {
                review::revisit(app, region, is_undoing);
            }
        }
    }
    true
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
