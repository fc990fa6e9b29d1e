//! Showing a place in one record, for the other cursors to find its like in theirs.

use std::sync::mpsc::Sender;

use ratatui::layout::Position;

use super::cursors::Cursor;
use super::place;
use crate::browser::state::waiting;
use crate::browser::state::{App, search};
use crate::browser::tasks::{Lane, Message};
use crate::region::{Offset, Region};
use crate::tools::places::{self, Example, Places};

pub struct Pointing {
    /// Whether the keys move one cursor, which the others follow, rather than all alike.
    pub is_on: bool,
    pub description: String,
    /// Whether the other cursors have yet to follow.
    pub is_pending: bool,
    /// The first selection, then its corrections.
    examples: Vec<Example>,
    /// The character on which the mouse button went down.
    pressed: Region,
    lane: Lane,
}

impl Pointing {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            is_on: false,
            description: String::new(),
            is_pending: false,
            examples: Vec::new(),
            pressed: Region::default(),
            lane: Lane::new("places", messages),
        }
    }

    pub fn end(&mut self) {
        (self.is_on, self.is_pending) = (false, false);
        self.description.clear();
        self.examples.clear();
        self.lane.stop();
    }
}

/// Runs `action` once every cursor is in its place, so that fast typing does what slow would.
pub fn when_settled(app: &mut App, action: impl FnOnce(&mut App) + 'static) {
    if app
        .editing
        .as_ref()
        .is_some_and(|it| it.pointing.is_pending)
    {
        waiting::when_ready(app, action);
    } else {
        action(app);
    }
}

pub fn begin(app: &mut App) {
    if let Some(editing) = &mut app.editing {
        editing.pointing.is_on = editing.cursors.all().len() > 1;
    }
}

pub fn toggle(app: &mut App) {
    when_settled(app, |app| match &mut app.editing {
        Some(editing) if editing.pointing.is_on => editing.pointing.end(),
        _ => begin(app),
    });
}

/// Selects in the leading cursor's record, and has the others follow.
pub fn show(app: &mut App, anchor: Offset, head: Offset) {
    let Some(editing) = &app.editing else { return };
    let (lead, record) = (editing.lead, editing.lead().record);
    if editing.cursors.all().len() == 1 {
        return place(app, |all, _| (all[0].anchor, all[0].head) = (anchor, head));
    }
    let [anchor, head] = [anchor, head].map(|end| end.clamp(record.start, record.end));
    let shown = Cursor {
        record,
        anchor,
        head,
        is_idle: false,
    };
    place(app, |all, _| all[lead] = shown);
    let Some(editing) = &mut app.editing else {
        return;
    };
    let pointing = &mut editing.pointing;
    // In the record where it began, a selection is a new one. In any other it is a correction.
    if pointing
        .examples
        .first()
        .is_some_and(|first| first.0 == lead)
    {
        pointing.examples.clear();
    }
    pointing.examples.retain(|example| example.0 != lead);
    pointing.examples.push((lead, shown.selected()));
    (pointing.is_on, pointing.is_pending) = (true, true);
    let records = Vec::from_iter(editing.cursors.all().iter().map(|cursor| cursor.record));
    let (structure, options) = (app.structure.clone(), app.options.clone());
    let examples = pointing.examples.clone();
    pointing.lane.start(move |task| {
        let context = search::context(&structure, None, task);
        let places = places::generalise(&structure, &context, &options, &records, &examples)?;
        task.report(move |app| arrive(app, places, head < anchor));
        Ok(())
    });
}

fn arrive(app: &mut App, places: Places, is_backward: bool) {
    let Some(editing) = &mut app.editing else {
        return;
    };
    editing.pointing.is_pending = false;
    editing.pointing.description = match places.exceptions {
        0 => places.description,
        count => format!("{count} set by hand; else {}", places.description),
    };
    editing.cursors.change(|all| {
        for (cursor, region) in all.iter_mut().zip(places.regions) {
            let start = Region::empty_at(cursor.record.start);
            *cursor = Cursor::on(cursor.record, region.unwrap_or(start));
            cursor.is_idle = region.is_none();
            if is_backward {
                (cursor.anchor, cursor.head) = (cursor.head, cursor.anchor);
            }
        }
    });
}

/// The character at a cell; past the end of a row, the empty region there.
fn character_under(app: &App, at: Position) -> Option<Region> {
    let (view, text) = (&app.view, app.areas.text);
    let column = usize::from(at.x.saturating_sub(text.x));
    let spot = view.spot_at_cell(column, at.y as isize - text.y as isize)?;
    let (character, mut after) = (view.character_at(spot), spot);
    after.offset = character.end;
    let is_past =
        (view.column_of(spot) + 1..=view.left() + column).contains(&view.column_of(after));
    Some(match is_past {
        true => Region::empty_at(character.end),
        false => character,
    })
}

pub fn click(app: &mut App, at: Position) {
    if let Some(character) = character_under(app, at)
        && let Some(editing) = &mut app.editing
    {
        editing.lead = editing.cursors.index_at(character.start);
        editing.pointing.pressed = character;
        show(app, character.start, character.start);
    }
}

/// Selects from the character that was clicked through the one at `at`.
pub fn drag(app: &mut App, at: Position) {
    if let Some(reached) = character_under(app, at)
        && let Some(editing) = &app.editing
    {
        let pressed = editing.pointing.pressed;
        if reached.start < pressed.start {
            show(app, pressed.end, reached.start);
        } else {
            show(app, pressed.start, reached.end);
        }
    }
}
