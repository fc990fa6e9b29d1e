//! `--pick`: choosing the matches that are printed when the browser ends.

use super::{App, links, saving, search, selection, sharing};
use crate::browser::Ending;
use crate::region::Region;

#[derive(Default)]
pub struct Picking {
    /// In the order of marking. Each keeps its text, so it outlives its pattern and its document.
    marks: Vec<Mark>,
    /// Whether the user left by asking for the current match alone.
    wants_current: bool,
    is_abandoned: bool,
}

struct Mark {
    document: String,
    region: Region,
    text: String,
}

impl Picking {
    pub fn count(&self) -> usize {
        self.marks.len()
    }
}

/// The marked regions of the present document.
pub fn marked(app: &App) -> impl Iterator<Item = Region> {
    let marks = app.picking.iter().flat_map(|picking| &picking.marks);
    marks
        .filter(|mark| mark.document == app.document().name())
        .map(|mark| mark.region)
}

/// Marks the selection or the current match, or takes its mark off, and moves on.
pub fn mark(app: &mut App) {
    let Some(region) = app.selection.region.or(app.search.current_match()) else {
        return search::next(app);
    };
    let text = sharing::texts(app, &[region]).concat();
    let document = app.document().name().to_owned();
    if let Some(Picking { marks, .. }) = &mut app.picking {
        match (marks.iter()).position(|mark| mark.region == region && mark.document == document) {
            Some(index) => drop(marks.remove(index)),
            None => marks.push(Mark {
                document,
                region,
                text,
            }),
        }
    }
    match app.selection.region {
        Some(_) => selection::clear(app),
        None => search::next(app),
    }
}

pub fn pick(app: &mut App) {
    if app.search.current.is_none() && links::at_caret(app).is_some() {
        return links::follow(app);
    }
    saving::quit(app);
    if let Some(picking) = &mut app.picking {
        picking.wants_current = true;
    }
}

/// Ctrl-C, which picks nothing.
pub fn interrupt(app: &mut App) {
    saving::quit(app);
    if let Some(picking) = &mut app.picking {
        picking.is_abandoned = true;
    }
}

/// The user was asked about quitting, and stays.
pub fn stay(app: &mut App) {
    app.saving.is_asking = false;
    if let Some(picking) = &mut app.picking {
        (picking.wants_current, picking.is_abandoned) = (false, false);
    }
}

pub fn ending(app: &mut App, was_signalled: bool) -> Result<Ending, String> {
    let Some(picking) = app.picking.take() else {
        return Ok(Ending::Closed);
    };
    if picking.is_abandoned || was_signalled {
        return Ok(Ending::Abandoned);
    }
    if !picking.marks.is_empty() {
        let texts = picking.marks.into_iter().map(|mark| mark.text);
        return Ok(Ending::Picked(texts.collect()));
    }
    let current = app.search.current_match().filter(|_| picking.wants_current);
    Ok(Ending::Picked(match app.selection.region.or(current) {
        Some(region) => sharing::texts(app, &[region]),
        None => sharing::all_texts(app)?,
    }))
}
