//! The user's own names: made by typing `Name = pattern`, and saved as a `.tc` file.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::names::{self, Entry, MINE};
use super::prompt::{self, Question};
use super::{App, search};
use crate::browser::actions::Scope;
use crate::document::write_atomically;

static SAVE_AS: Question = Question {
    label: "save names to",
    scopes: &[Scope::Prompt],
    is_pattern: false,
    lists_choices: false,
    candidates: |_, _| Vec::new(),
    changed: |_, _| Ok(()),
    accepted: save_to,
};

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
        app.tell(format!("defined {defined}; S saves your names"));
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
        return app.tell("you have no names yet; press / and type Name = pattern");
    }
    let stem = app.document().path().and_then(Path::file_stem);
    let stem = stem.map_or("names".into(), |stem| stem.to_string_lossy());
    let path = format!("{stem}.tc");
    prompt::ask(app, &SAVE_AS, &path, |_| {});
}

/// Saves to a new file. One that exists is replaced only if `!` follows its name.
fn save_to(app: &mut App, typed: &str) {
    let typed = typed.trim();
    let name = typed.strip_suffix('!').unwrap_or(typed);
    let path = match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(name),
    };
    let source = app.options.definitions.to_source();
    let written = if name != typed && path.is_file() {
        write_atomically(&path, source.as_bytes())
    } else {
        File::create_new(&path).and_then(|mut file| file.write_all(source.as_bytes()))
    };
    match written {
        Ok(()) => app.tell(format!("saved to {name}; load it with -f")),
        Err(error) => {
            prompt::ask(app, &SAVE_AS, typed, |_| {});
            app.complain(match error.kind() {
                io::ErrorKind::AlreadyExists if path.is_file() => {
                    format!("{name} exists; add ! to replace it")
                }
                _ => format!("cannot save {name}: {error}"),
            });
        }
    }
}
