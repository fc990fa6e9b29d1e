//! Editing in many places at once. The matches become records, each with a cursor; the pattern
//! rests until the editing ends, so that what is typed can't take a record away.

pub mod cursors;
pub mod pointing;
pub mod typing;

use self::cursors::{Cursor, Cursors, Motion};
use super::waiting;
use super::{App, Focus, display, pane, search, selection, undo};
use crate::pattern::Names;
use crate::region::{Region, RegionSet, line_around};

pub struct Editing {
    pub cursors: Cursors,
    /// The cursor that the view follows.
    lead: usize,
    /// Whether Shift was held with the last key.
    pub is_shifted: bool,
    /// What each cursor last cut or copied.
    clipboard: Vec<String>,
    pub pointing: pointing::Pointing,
}

impl Editing {
    fn lead(&self) -> Cursor {
        self.cursors.all()[self.lead]
    }

    /// How many cursors there are, in words.
    pub fn count(&self) -> String {
        let all = self.cursors.all();
        match (all.iter().filter(|it| !it.is_idle).count(), all.len()) {
            (1, 1) => "1 cursor".to_owned(),
            (active, records) if active == records => format!("{active} cursors"),
            (active, records) => format!("{active} of {records} records"),
        }
    }
}

/// Starts with every match selected.
pub fn begin(app: &mut App) {
    waiting::when_ready(app, |app| start(app, |record| record));
}

/// Starts at the head of every match, ready for a place to be shown in one.
pub fn begin_by_example(app: &mut App) {
    waiting::when_ready(app, |app| {
        start(app, |record| Region::empty_at(record.start));
        pointing::begin(app);
    });
}

fn start(app: &mut App, selected: fn(Region) -> Region) {
    if app.areas.document.is_empty() {
        return app.tell("open a file first");
    }
    let matches = app.search.found.iter().flat_map(|found| found.steps());
    let matches: RegionSet = matches.copied().collect();
    let mut records = matches.outermost().to_vec();
    records.dedup_by(|later, earlier| later.start < earlier.end);
    let caret = app.view.offset();
    let mut all = Vec::from_iter(records.iter().map(|&it| Cursor::on(it, selected(it))));
    if records.is_empty() {
        let place = app.selection.region.unwrap_or(Region::empty_at(caret));
        all.push(Cursor::on(place, place));
    }
    let lead = all.partition_point(|it| it.record.start < caret && it.record.end <= caret);
    app.editing = Some(Editing {
        lead: lead.min(all.len() - 1),
        cursors: Cursors::new(all, !records.is_empty()),
        is_shifted: false,
        clipboard: Vec::new(),
        pointing: pointing::Pointing::new(&app.messages),
    });
    pane::close(app);
    selection::clear(app);
    (app.focus, app.labelling.review) = (Focus::Document, None);
    (app.arrangement.filtered, app.arrangement.sorted) = (false, false);
    if app.structure.is_rendered() {
        display::toggle(app);
    }
    display::start_over(app, app.view.place());
    search::start_over(app);
    show_lead(app);
    if records.len() < matches.len() {
        let left_out = matches.len() - records.len();
        app.tell(format!("left out {left_out} that overlap other matches"));
    }
}

pub fn finish(app: &mut App) {
    if app.editing.take().is_some() {
        undo::end_run(app);
        display::start_over(app, app.view.place());
        search::evaluate(app);
    }
}

fn show_lead(app: &mut App) {
    if let Some(editing) = &app.editing {
        app.view.move_to(app.view.page().spot(editing.lead().head));
    }
}

/// Puts back the cursors of another version of the text.
pub fn restore(app: &mut App, cursors: Cursors) {
    if let Some(editing) = &mut app.editing {
        editing.lead = editing.lead.min(cursors.all().len() - 1);
        editing.cursors = cursors;
        editing.pointing.end();
    }
    show_lead(app);
}

/// Moves the cursors and leaves the text, which ends a run of typing.
fn place(app: &mut App, change: impl FnOnce(&mut [Cursor], &str)) {
    let text = app.structure.shared_document().text();
    if let Some(editing) = &mut app.editing {
        editing.cursors.change(|all| change(all, text));
    }
    undo::end_run(app);
    show_lead(app);
}

/// What Home and End go to the ends of.
fn bounds(text: &str, cursor: Cursor, has_records: bool) -> Region {
    if has_records && !cursor.record.is_empty() {
        cursor.record
    } else {
        line_around(text, cursor.head)
    }
}

pub fn go(app: &mut App, motion: Motion) {
    let Some(editing) = &app.editing else { return };
    let (extends, has_records) = (editing.is_shifted, editing.cursors.has_records);
    let moved = move |mut cursor: Cursor, text: &str| {
        let collapses = !extends && cursor.anchor != cursor.head;
        cursor.head = match motion {
            Motion::Left if collapses => cursor.selected().start,
            Motion::Right if collapses => cursor.selected().end,
            _ => motion.target(text, cursor.head, bounds(text, cursor, has_records)),
        };
        if !extends {
            cursor.anchor = cursor.head;
        }
        cursor
    };
    if editing.pointing.is_on {
        let Cursor { anchor, head, .. } = moved(editing.lead(), app.document().text());
        return pointing::show(app, anchor, head);
    }
    together(app, moved);
}

fn together(app: &mut App, moved: impl Fn(Cursor, &str) -> Cursor + 'static) {
    pointing::when_settled(app, move |app| {
        place(app, |all, text| {
            all.iter_mut().for_each(|it| *it = moved(*it, text));
        });
        if let Some(editing) = &mut app.editing {
            editing.pointing.end();
        }
    });
}

/// Selects every record, and wakes the cursors that were idle.
pub fn select_records(app: &mut App) {
    let has_records = app
        .editing
        .as_ref()
        .is_some_and(|it| it.cursors.has_records);
    together(app, move |cursor, text| {
        Cursor::on(cursor.record, bounds(text, cursor, has_records))
    });
}

/// Has the leading cursor sit out what is typed, or take part again.
pub fn skip(app: &mut App) {
    pointing::when_settled(app, |app| {
        if let Some(lead) = app.editing.as_ref().map(|it| it.lead) {
            place(app, |all, _| all[lead].is_idle ^= true);
        }
    });
}

/// Follows another cursor. A lone one moves by rows instead.
pub fn step(app: &mut App, by: isize) {
    pointing::when_settled(app, move |app| {
        let Some(editing) = &mut app.editing else {
            return;
        };
        let last = editing.cursors.all().len() - 1;
        if last > 0 {
            editing.lead = editing.lead.saturating_add_signed(by).min(last);
            return show_lead(app);
        }
        app.view.move_rows(by);
        let (head, extends) = (app.view.offset(), editing.is_shifted);
        editing.cursors.change(|all| {
            all[0].head = head;
            all[0].anchor = if extends { all[0].anchor } else { head };
        });
        undo::end_run(app);
    });
}

/// The status line's remark.
pub fn remark(app: &App) -> Option<String> {
    let pointing = &app
        .editing
        .as_ref()
        .filter(|_| app.prompt.is_none())?
        .pointing;
    match (pointing.is_on, pointing.description.as_str()) {
        (false, "") => None,
        (true, "") => Some("show a place in one record".to_owned()),
        (_, description) => Some(description.to_owned()),
    }
}
