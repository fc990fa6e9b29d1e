//! The line at the bottom, on which the user answers a [`Question`]: a pattern, a sort key, an
//! action or a path. Editing, history and completion are the same for all.

use std::collections::HashMap;

use super::App;
use super::completion::{Candidate, Menu};
use super::editor::Editor;
use crate::browser::actions::Scope;
use crate::diagnostic::Diagnostic;

pub struct Question {
    /// Shown before the answer. Questions with one label share a history.
    pub label: &'static str,
    /// What to type, for the status bar.
    pub guide: &'static str,
    pub scopes: &'static [Scope],
    pub is_pattern: bool,
    /// Whether the completions are listed without being asked for.
    pub lists_choices: bool,
    pub candidates: fn(&App, &Editor) -> Vec<Candidate>,
    /// Follows each keystroke, and says what is wrong with the answer so far.
    pub changed: fn(&mut App, &str) -> Result<(), Diagnostic>,
    pub accepted: fn(&mut App, &str),
}

impl Question {
    /// Asks for the name of a file.
    pub const fn path(label: &'static str, accepted: fn(&mut App, &str)) -> Self {
        Self {
            label,
            guide: "",
            scopes: &[Scope::Prompt],
            is_pattern: false,
            lists_choices: false,
            candidates: |_, _| Vec::new(),
            changed: |_, _| Ok(()),
            accepted,
        }
    }
}

pub struct Prompt {
    pub question: &'static Question,
    pub editor: Editor,
    pub mistake: Option<Diagnostic>,
    pub menu: Option<Menu>,
    /// The rest of the likeliest completion, shown faintly after the cursor.
    pub suggestion: String,
    /// How far back in the history the answer is from, and what was typed before going there.
    recalled: Option<(usize, String)>,
    restore: Box<dyn FnOnce(&mut App)>,
}

#[derive(Default)]
pub struct History(HashMap<&'static str, Vec<String>>);

impl History {
    fn add(&mut self, question: &Question, answer: &str) {
        if !answer.trim().is_empty() {
            let entries = self.0.entry(question.label).or_default();
            entries.retain(|entry| entry != answer);
            entries.push(answer.to_owned());
        }
    }
}

/// Opens the prompt with `answer` on it. `restore` undoes the effects of typing, on Esc.
pub fn ask(
    app: &mut App,
    question: &'static Question,
    answer: &str,
    restore: impl FnOnce(&mut App) + 'static,
) {
    app.prompt = Some(Prompt {
        question,
        editor: Editor::new(answer),
        mistake: None,
        menu: None,
        suggestion: String::new(),
        recalled: None,
        restore: Box::new(restore),
    });
    edit(app, |_| {});
}

/// Changes the answer, and lets everything follow.
fn edit(app: &mut App, change: impl FnOnce(&mut Prompt)) {
    let Some(mut prompt) = app.prompt.take() else {
        return;
    };
    prompt.menu = None;
    change(&mut prompt);
    let (question, editor) = (prompt.question, &prompt.editor);
    prompt.mistake = (question.changed)(app, &editor.text).err();
    prompt.suggestion.clear();
    if prompt.menu.is_none() {
        let menu = Menu::new(editor, (question.candidates)(app, editor));
        if question.lists_choices {
            prompt.menu = menu;
        } else if let Some(menu) = menu {
            prompt.suggestion = menu.suggestion().to_owned();
        }
    }
    app.prompt = Some(prompt);
}

/// Looks again at an answer that was at fault, now that more names are known.
pub fn recheck(app: &mut App) {
    if app.prompt.as_ref().is_some_and(|it| it.mistake.is_some()) {
        app.notice = None;
        edit(app, |_| {});
    }
}

pub fn insert(app: &mut App, text: &str) {
    let text = text
        .trim_end_matches(['\r', '\n'])
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    edit(app, |Prompt { editor, .. }| {
        editor.replace(editor.cursor..editor.cursor, &text)
    });
}

pub fn delete(app: &mut App, to: fn(&Editor) -> usize) {
    edit(app, |Prompt { editor, .. }| {
        let (from, to) = (editor.cursor, to(editor));
        editor.replace(from.min(to)..from.max(to), "");
    });
}

/// Moves the cursor. Going right from the end takes the suggestion.
pub fn go(app: &mut App, to: fn(&Editor) -> usize) {
    let Some(prompt) = &mut app.prompt else {
        return;
    };
    let (suggestion, to) = (std::mem::take(&mut prompt.suggestion), to(&prompt.editor));
    prompt.menu.take_if(|_| !prompt.question.lists_choices);
    prompt.editor.cursor = to;
    if to == prompt.editor.end() && !suggestion.is_empty() {
        insert(app, &suggestion);
    }
}

pub fn complete(app: &mut App, step: isize) {
    let Some(prompt) = &app.prompt else {
        return;
    };
    let fresh = || {
        Menu::new(
            &prompt.editor,
            (prompt.question.candidates)(app, &prompt.editor),
        )
    };
    if let Some(mut menu) = prompt.menu.clone().or_else(fresh) {
        edit(app, |prompt| {
            prompt.editor = menu.step(step);
            prompt.menu = (menu.candidates.len() > 1).then_some(menu);
        });
    }
}

/// Moves through the open menu, or else through the history.
pub fn recall(app: &mut App, step: isize) {
    let Some(prompt) = &mut app.prompt else {
        return;
    };
    if prompt.menu.is_some() {
        return complete(app, step);
    }
    let (back, draft) = prompt
        .recalled
        .take()
        .unwrap_or((0, prompt.editor.text.clone()));
    let entries = app
        .history
        .0
        .get(prompt.question.label)
        .into_iter()
        .flatten();
    let earlier = entries.rev().filter(|entry| **entry != draft);
    let answers: Vec<&String> = std::iter::once(&draft).chain(earlier).collect();
    let back = back.saturating_add_signed(-step).min(answers.len() - 1);
    let editor = Editor::new(answers[back]);
    edit(app, |prompt| {
        prompt.editor = editor;
        prompt.recalled = (back > 0).then_some((back, draft));
    });
}

pub fn accept(app: &mut App) {
    if let Some(prompt) = app.prompt.take_if(|prompt| prompt.mistake.is_none()) {
        app.history.add(prompt.question, &prompt.editor.text);
        (prompt.question.accepted)(app, &prompt.editor.text);
    } else if let Some(mistake) = app
        .prompt
        .as_ref()
        .and_then(|prompt| prompt.mistake.as_ref())
    {
        app.complain(mistake.summary());
    }
}

/// Closes the menu that Tab opened, or else the prompt.
pub fn cancel(app: &mut App) {
    let closes_menu =
        |prompt: &mut Prompt| prompt.menu.take().is_some() && !prompt.question.lists_choices;
    if let Some(prompt) = app.prompt.take_if(|prompt| !closes_menu(prompt)) {
        (prompt.restore)(app);
    }
}
