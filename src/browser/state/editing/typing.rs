//! Changing the text at every cursor: typing, deleting, and each cursor's clipboard.

use super::cursors::{Cursor, Motion};
use super::pointing::when_settled;
use super::restore;
use crate::browser::keymap;
use crate::browser::state::{App, sharing, undo};
use crate::document::{Content, Edit, Moves};
use crate::region::Region;

/// What a key did. Keys that do the same, one after another, are one step to undo.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Deed {
    Typed,
    Deleted,
    Cut,
    Pasted,
}

/// Replaces a region at each cursor. `change` is given the cursor's index, the cursor and the text.
fn replace(app: &mut App, deed: Deed, change: impl Fn(usize, Cursor, &str) -> (Region, String)) {
    let Some(editing) = &app.editing else { return };
    let document = app.document();
    let active = (editing.cursors.all().iter().enumerate()).filter(|(_, it)| !it.is_idle);
    let mut wanted =
        Vec::from_iter(active.map(|(index, &it)| (index, change(index, it, document.text()))));
    wanted.sort_by_key(|(_, (region, _))| (region.start, region.end));
    // For each cursor, the index of its edit. Cursors that have run together share one.
    let mut owned = vec![None; editing.cursors.all().len()];
    let mut edits: Vec<Edit> = Vec::new();
    for (index, (region, text)) in wanted {
        match edits.last_mut() {
            Some(last) if region.start < last.region.end || region == last.region => {
                last.region.end = last.region.end.max(region.end);
            }
            _ => edits.push(Edit {
                region,
                content: Content::Text(text),
            }),
        }
        owned[index] = Some(edits.len() - 1);
    }
    let nothing = Content::Text(String::new());
    if (edits.iter()).all(|edit| edit.region.is_empty() && edit.content == nothing) {
        return;
    }
    let revision = match document.edited(&edits) {
        Ok(revision) => revision,
        Err(error) => return app.complain(error.to_string()),
    };
    let mut cursors = editing.cursors.clone();
    cursors.change(|all| follow(all, &owned, &revision.moves));
    let verb = match deed {
        Deed::Typed => "typed",
        Deed::Deleted => "deleted",
        Deed::Cut => "cut",
        Deed::Pasted => "pasted",
    };
    let stroke = undo::Stroke {
        deed: format!("{verb} at {}", editing.count()),
        runs_on: matches!(deed, Deed::Typed | Deed::Deleted),
        cursors: [editing.cursors.clone(), cursors.clone()],
    };
    undo::commit_stroke(app, revision, stroke);
    restore(app, cursors);
}

/// Puts each cursor after its new text, which joins its record if it touches that.
fn follow(all: &mut [Cursor], owned: &[Option<usize>], moves: &Moves) {
    let mut taken = 0;
    for (cursor, edit) in all.iter_mut().zip(owned) {
        let (old, mut record) = (cursor.record, moves.region(cursor.record));
        let own = edit.map(|index| moves.all()[index]);
        if let Some(own) = own.filter(|it| it.old.start <= old.end && old.start <= it.old.end) {
            record = Region::new(record.start.min(own.new.start), record.end.max(own.new.end));
        }
        cursor.record = Region::new(record.start.max(taken), record.end.max(taken));
        taken = cursor.record.end;
        cursor.head = own.map_or(cursor.record.start, |own| own.new.end);
        cursor.anchor = cursor.head;
    }
}

pub fn insert(app: &mut App, text: &str) {
    let text = text.to_owned();
    when_settled(app, move |app| {
        replace(app, Deed::Typed, |_, it, _| (it.selected(), text.clone()));
    });
}

/// Deletes each selection, or where there is none, as far as `motion` goes.
pub fn delete(app: &mut App, motion: Motion) {
    when_settled(app, move |app| {
        replace(app, Deed::Deleted, |_, mut cursor, text| {
            if cursor.anchor == cursor.head {
                cursor.head = motion.target(text, cursor.head, cursor.record);
            }
            (cursor.selected(), String::new())
        });
    });
}

/// Fills the clipboard, and the terminal's too. False if nothing is selected.
fn take(app: &mut App) -> bool {
    let document = app.structure.shared_document();
    let Some(editing) = &mut app.editing else {
        return false;
    };
    let selections = editing.cursors.all().iter().map(|it| match it.is_idle {
        true => String::new(),
        false => document.slice(it.selected()).to_owned(),
    });
    let texts = Vec::from_iter(selections);
    if texts.iter().all(String::is_empty) {
        let key = keymap::key("end-editing");
        app.tell(format!("nothing is selected; {key} ends the editing"));
        return false;
    }
    let joined = texts.join("\n");
    editing.clipboard = texts;
    sharing::send(app, joined, "what is selected");
    true
}

pub fn copy(app: &mut App) {
    when_settled(app, |app| {
        take(app);
    });
}

pub fn cut(app: &mut App) {
    when_settled(app, |app| {
        if take(app) {
            replace(app, Deed::Cut, |_, it, _| (it.selected(), String::new()));
        }
    });
}

pub fn paste(app: &mut App) {
    let clipboard = app.editing.iter().flat_map(|it| it.clipboard.clone());
    match Vec::from_iter(clipboard) {
        texts if texts.is_empty() => app.tell("nothing has been cut or copied"),
        texts => hand_out(app, texts),
    }
}

/// Pastes from the terminal: a line at each cursor if there are as many, or else all of it at each.
pub fn paste_text(app: &mut App, text: &str) {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let count = app.editing.as_ref().map_or(0, |it| it.cursors.all().len());
    if count > 1 && text.lines().count() == count {
        hand_out(app, text.lines().map(str::to_owned).collect());
    } else {
        hand_out(app, vec![text]);
    }
}

/// Gives each cursor its own text; if they are not as many, each gets them all.
fn hand_out(app: &mut App, mut texts: Vec<String>) {
    if app.editing.as_ref().map(|it| it.cursors.all().len()) != Some(texts.len()) {
        texts = vec![texts.join("\n")];
    }
    when_settled(app, move |app| {
        replace(app, Deed::Pasted, |index, cursor, _| {
            (cursor.selected(), texts[index % texts.len()].clone())
        });
    });
}
