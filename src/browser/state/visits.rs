//! Going from one document to another, and back and forward again. Every way of getting to another
//! document ends in [`open`].

use std::mem;
use std::sync::Arc;

use super::saving::{self, Saving};
use super::{App, colours, display, labels, lines, links, names, pane, search, selection, undo};
use crate::browser::layout::Place;
use crate::parsers::Structure;
use crate::region::Offset;

/// The oldest are forgotten, since each holds a document and all that was found in it.
const KEPT_VISITS: usize = 50;

/// A document, with where it is saved and what can be undone in it.
struct Work {
    structure: Arc<Structure>,
    saving: Saving,
    undo: undo::Stack,
}

pub struct Visit {
    /// None for the document of the neighbouring visit, on the way to the present one.
    work: Option<Work>,
    place: Place,
}

impl Visit {
    pub fn to(structure: Arc<Structure>, place: Place) -> Self {
        let work = Some(Work {
            saving: Saving::new(structure.shared_document()),
            undo: undo::Stack::default(),
            structure,
        });
        Self { work, place }
    }

    /// To another place in the present document.
    pub fn within(place: Place) -> Self {
        Self { work: None, place }
    }
}

#[derive(Default)]
pub struct Trail {
    behind: Vec<Visit>,
    ahead: Vec<Visit>,
}

/// How a visit joins the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Onward,
    /// In the place of the present one.
    Instead,
    Back,
    Forward,
}

/// Shows another document, or another place. The pattern and the user's names stay.
pub fn open(app: &mut App, Visit { work, mut place }: Visit, way: Way) {
    if work.is_some() && !may_leave(app) {
        return;
    }
    links::stop(app);
    app.editing = None;
    let mut left = Visit::within(app.view.place());
    if way != Way::Instead {
        (app.arrangement.filtered, app.arrangement.sorted) = (false, false);
    }
    let text = work.as_ref().map_or(&app.structure, |work| &work.structure);
    let text = text.shared_document().text();
    place.offset = text.floor_char_boundary(place.offset as usize) as Offset;
    if let Some(work) = work {
        left.work = Some(Work {
            saving: mem::replace(&mut app.saving, work.saving),
            undo: mem::replace(&mut app.undo, work.undo),
            structure: present(app, work.structure, place),
        });
    } else {
        selection::clear(app);
        display::show(app, None);
        app.view.return_to(place);
        app.search.follow = Some(search::Follow::Place(place));
        search::evaluate(app);
    }
    let trail = &mut app.trail;
    match way {
        Way::Instead => {}
        Way::Back => trail.ahead.push(left),
        Way::Onward | Way::Forward => trail.behind.push(left),
    }
    if way == Way::Onward {
        trail.ahead.clear();
    }
    trail
        .behind
        .drain(..trail.behind.len().saturating_sub(KEPT_VISITS));
}

/// Shows `structure`, drops all that was computed from the old one, and gives that one back.
pub fn present(app: &mut App, structure: Arc<Structure>, place: Place) -> Arc<Structure> {
    selection::clear(app);
    let old = mem::replace(&mut app.structure, structure);
    labels::load(app);
    display::start_over(app, place);
    app.rows.clear();
    app.notes.clear();
    app.colours = colours::Colours::new(&app.messages);
    app.lines = lines::Lines::new(app.structure.shared_document().clone(), &app.messages);
    app.names.counts.clear();
    names::relist(app);
    pane::forget(app);
    search::start_over(app);
    old
}

/// Whether nothing would be left unsaved. If something would, says so.
pub fn may_leave(app: &mut App) -> bool {
    let is_edited = saving::is_edited(app);
    if is_edited {
        app.complain("save or undo your changes first");
    }
    !is_edited
}

pub fn retrace(app: &mut App, way: Way) {
    let is_edited = saving::is_edited(app);
    let (visits, end) = match way {
        Way::Back => (&mut app.trail.behind, "nothing to go back to"),
        _ => (&mut app.trail.ahead, "nothing to go forward to"),
    };
    match visits.pop_if(|visit| visit.work.is_none() || !is_edited) {
        Some(visit) => open(app, visit, way),
        None if visits.is_empty() => app.tell(end),
        None => drop(may_leave(app)),
    }
}
