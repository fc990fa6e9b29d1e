//! The user's own names: made by typing `Name = pattern`, and saved as a `.tc` file.

use super::names::{self, Entry, MINE};
use super::prompt::Question;
use super::{App, saving, search};
use crate::browser::keymap;

static SAVE_AS: Question = Question::path("save names to", save_to);

/// Keeps the definitions in the pattern that was just entered.
pub fn adopt(app: &mut App) {
    let Some(pattern) = &app.search.pattern else {
        return;
    };
    let defined = pattern.defined_names().join(", ");
    if !defined.is_empty() {
        app.options.definitions.adopt(pattern);
        app.names.folded.remove(MINE);
        names::relist(app);
        search::recompile(app);
        app.tell(format!(
            "defined {defined}; {} saves your names",
            keymap::key("save-definitions")
        ));
    }
}

/// The chosen name in the pane, if it is the user's own.
fn chosen(app: &mut App) -> Option<Entry> {
    let entry = app
        .names
        .chosen_entry()
        .filter(|entry| entry.group == MINE && entry.name.is_some())
        .cloned();
    if entry.is_none() {
        app.tell(format!("choose a name under {MINE} first"));
    }
    entry
}

pub fn edit(app: &mut App) {
    if let Some(entry) = chosen(app) {
        search::edit_from(app, &format!("{} = {}", entry.pattern, entry.help));
    }
}

pub fn forget(app: &mut App) {
    if let Some(name) = chosen(app).and_then(|entry| entry.name) {
        app.options.definitions.remove(&name);
        names::relist(app);
        search::recompile(app);
        app.tell(format!("forgot {name}"));
    }
}

pub fn save(app: &mut App) {
    if app.options.definitions.iter().next().is_none() {
        return app.tell(format!(
            "you have no names yet; press {} and type Name = pattern",
            keymap::key("pattern")
        ));
    }
    let path = saving::suggested_name(app, "names", "tc");
    saving::ask(app, &SAVE_AS, &path);
}

fn save_to(app: &mut App, typed: &str) {
    let source = app.options.definitions.to_source();
    let write = |path: &_| saving::write_bytes(path, source.as_bytes());
    if let Some(name) = saving::write_to(app, &SAVE_AS, typed, write) {
        app.saved_names = app.options.definitions.clone();
        app.tell(format!("saved to {name}; load it with -f"));
        saving::go_on(app);
    }
}

/// Whether the user has a definition that is in no file.
pub fn are_unsaved(app: &App) -> bool {
    let is_saved = |definition| app.saved_names.iter().any(|saved| saved == definition);
    !app.options.definitions.iter().all(is_saved)
}
