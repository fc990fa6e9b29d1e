//! Rule files under the browser. Saving one runs them again, and the new result replaces the last
//! only if all went well.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;

use super::live::{INTERVAL, Stamp, stamp};
use super::search::Follow;
use super::{App, names, pane, project, prompt, search};
use crate::browser::keymap;
use crate::browser::tasks::{Lane, Message};
use crate::cancel::Cancelled;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::{Annotated, RunError};

/// The strip takes one row for each so many of the screen's body.
const ROWS_FOR_ONE: u16 = 6;
/// On a screen this wide, an annotation needs fewer rows.
const WIDE: u16 = 100;

pub struct Rules {
    /// The run on the open document, once something has needed it.
    pub annotated: Option<Arc<Annotated>>,
    /// Why the files as they are now are not in force.
    pub refusal: Option<Diagnostic>,
    pub is_rerunning: bool,
    /// Each file, as it was when it was last read.
    seen: HashMap<PathBuf, Option<Stamp>>,
    watcher: Lane,
    runner: Lane,
}

impl Rules {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            annotated: None,
            refusal: None,
            is_rerunning: false,
            seen: HashMap::new(),
            watcher: Lane::new("rule files", messages),
            runner: Lane::new("rules", messages),
        }
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        let failure = || self.annotated.as_ref()?.failure();
        self.refusal.as_ref().or_else(failure)
    }

    /// The error, the warnings and what was printed, in full.
    pub fn messages(&self) -> Vec<String> {
        let warnings = self.annotated.iter().flat_map(|run| run.warnings());
        let printed = self.annotated.iter().map(|run| run.printed());
        let printed = printed.filter(|text| !text.is_empty());
        (self.error().into_iter().chain(warnings))
            .map(Diagnostic::to_string)
            .chain(printed.map(|text| format!("The rules printed:\n{text}")))
            .collect()
    }

    /// The first warning, or else the last line that was printed.
    pub fn remark(&self) -> Option<(String, &'static str)> {
        let (run, key) = (self.annotated.as_ref()?, keymap::key("warnings"));
        if let Some(first) = run.warnings().first() {
            let text = format!("warning ({key} to read): {}", first.summary());
            return Some((text, "bar-warning"));
        }
        let last = run
            .printed()
            .lines()
            .rfind(|line| !line.trim().is_empty())?;
        Some((format!("printed ({key} to read): {last}"), "bar"))
    }
}

/// Watches the files that the rules have named, with any that they named before.
pub fn watch(app: &mut App) {
    let (Some(rules), Some(book)) = (&mut app.rules, app.structure.rulebook()) else {
        return;
    };
    for path in book.paths() {
        rules
            .seen
            .entry(path)
            .or_insert_with_key(|path| stamp(path));
    }
    let mut seen = rules.seen.clone();
    rules.watcher.start(move |task| {
        let mut last = seen.clone();
        loop {
            thread::sleep(INTERVAL);
            task.cancel.check()?;
            let now = HashMap::from_iter(seen.keys().map(|path| (path.clone(), stamp(path))));
            // A save in several steps has ended when two looks agree.
            if now != seen && now == last {
                seen = now.clone();
                let seen = now.clone();
                task.report(|app| rerun(app, seen));
            }
            last = now;
        }
    });
}

fn rerun(app: &mut App, seen: HashMap<PathBuf, Option<Stamp>>) {
    let structure = app.structure.clone();
    let (Some(rules), Some(book)) = (&mut app.rules, structure.rulebook().cloned()) else {
        return;
    };
    rules.seen.extend(seen);
    rules.is_rerunning = true;
    rules.runner.start(move |task| {
        match structure.try_rules(&book, &task.cancel) {
            Err(RunError::Cancelled) => return Err(Cancelled),
            Err(RunError::Failed(refusal)) => task.report(|app| finish(app, Some(*refusal))),
            Ok(runs) => task.report(move |app| {
                structure.adopt_rules(runs);
                finish(app, None);
                show_new_result(app);
            }),
        }
        Ok(())
    });
}

fn finish(app: &mut App, refusal: Option<Diagnostic>) {
    if let Some(rules) = &mut app.rules {
        (rules.refusal, rules.is_rerunning) = (refusal, false);
    }
    app.notice = None;
    watch(app);
    pane::refresh(app);
}

fn show_new_result(app: &mut App) {
    app.structure.learn_computed_types();
    names::relist(app);
    app.search.follow = Some(Follow::Place(app.view.place()));
    project::search_again(app);
    // The pattern stays even if one of its names has gone: the next save may bring that back.
    search::evaluate(app);
    prompt::recheck(app);
}

/// Notices a run that has ended.
pub fn settle(app: &mut App) {
    let (Some(rules), annotated) = (&mut app.rules, app.structure.annotated()) else {
        return;
    };
    if rules.annotated.as_ref().map(Arc::as_ptr) == annotated.as_ref().map(Arc::as_ptr) {
        return;
    }
    rules.annotated = annotated;
    if app.structure.learn_computed_types() {
        names::relist(app);
        prompt::recheck(app);
    }
    if matches!(app.pane.tool, Some(super::Tool::Warnings)) {
        pane::refresh(app);
    }
}

/// The rows of the strip. They do not depend on what it says, so that the text never jumps.
pub fn strip_height(app: &App) -> u16 {
    let wanted = if app.screen.width >= WIDE { 2 } else { 3 };
    let room = app.screen.height.saturating_sub(3) / ROWS_FOR_ONE;
    app.rules.as_ref().map_or(0, |_| room.min(wanted))
}
