//! The `:` line, which runs any action by name, or goes to a line by number.

use super::completion::Candidate;
use super::editor::Editor;
use super::prompt::{self, Question};
use super::{App, movement};
use crate::browser::actions::{self, Action, Scope};
use crate::diagnostic::did_you_mean;

/// The actions that make sense once the line has closed.
const SCOPES: &[Scope] = &[Scope::Document, Scope::Everywhere, Scope::Names];

static COMMAND: Question = Question {
    label: ":",
    guide: "",
    scopes: &[Scope::Prompt],
    is_pattern: false,
    lists_choices: true,
    candidates,
    changed: |_, _| Ok(()),
    accepted: run,
};

pub fn open(app: &mut App) {
    prompt::ask(app, &COMMAND, "", |_| {});
}

/// The actions that `typed` could mean, the likeliest first.
fn matching(typed: &str) -> Vec<&'static Action> {
    let typed = typed.trim().to_lowercase();
    let mut found: Vec<_> = actions::within(SCOPES)
        .filter(|action| {
            action.name.contains(&typed) || action.help.to_lowercase().contains(&typed)
        })
        .collect();
    found.sort_by_key(|Action { name, .. }| {
        (
            *name != typed,
            !name.starts_with(&typed),
            !name.contains(&typed),
        )
    });
    found
}

fn candidates(_: &App, editor: &Editor) -> Vec<Candidate> {
    let describe = |action: &Action| Candidate {
        start: 0,
        text: action.name.to_owned(),
        help: match action.keys().next() {
            Some(key) => format!("{} ({key})", action.help),
            None => action.help.to_owned(),
        },
    };
    matching(editor.head()).into_iter().map(describe).collect()
}

fn run(app: &mut App, typed: &str) {
    let typed = typed.trim();
    if typed.is_empty() {
        return;
    }
    if let Ok(line) = typed.parse() {
        movement::to_line(app, line);
    } else if let Some(action) = matching(typed).first() {
        (action.run)(app);
    } else {
        let hint = did_you_mean(typed, actions::within(SCOPES).map(|action| action.name));
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        app.complain(format!("no action is called `{typed}`{hint}"));
    }
}
