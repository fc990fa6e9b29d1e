//! The tutor: it watches the browser, and goes on when a step has been done, by whatever keys.

mod lessons;

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::Rect;
use tempfile::TempDir;

use self::lessons::{Goal, LESSONS, Lesson};
use super::saving::{Failure, Saving};
use super::{App, Focus, Request, editing, examples, pane, search, visits};
use crate::browser::keymap;
use crate::browser::layout::{Place, prose};
use crate::document::Document;
use crate::pattern::{Context, Pattern};

pub struct Tutor {
    lesson: usize,
    /// How many of its steps are done.
    done: usize,
    /// Holds the lesson's copy of its sample, with whatever is saved beside that.
    _folder: TempDir,
}

impl Tutor {
    fn lesson(&self) -> &'static Lesson {
        &LESSONS[self.lesson]
    }

    pub fn title(&self) -> String {
        format!(
            "{}/{} {}",
            self.lesson + 1,
            LESSONS.len(),
            self.lesson().title
        )
    }

    /// The steps that are done, and all of them.
    pub fn progress(&self) -> (usize, usize) {
        (self.done, self.lesson().steps.len())
    }

    pub fn rows(&self, width: u16) -> Vec<Vec<prose::Run>> {
        self.rows_at(self.done, width)
    }

    fn rows_at(&self, step: usize, width: u16) -> Vec<Vec<prose::Run>> {
        let lesson = self.lesson();
        let text = lesson.steps.get(step).map_or(lesson.ending, |it| it.0);
        prose::rows(&with_keys(text), usize::from(width).saturating_sub(1))
    }

    /// Enough for any step of the lesson, so that the document does not jump.
    pub fn height(&self, screen: Rect) -> u16 {
        let steps = 0..=self.lesson().steps.len();
        let rows = steps.map(|step| self.rows_at(step, screen.width).len());
        (rows.max().unwrap_or_default() + 1).min(usize::from(screen.height) / 2) as u16
    }
}

/// `text` with the user's key for each `{action}`.
fn with_keys(text: &str) -> String {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ => format!("`{}`", keymap::key(part)),
    };
    text.split(['{', '}']).enumerate().map(part).collect()
}

fn copy_of_sample(lesson: &Lesson) -> Result<(TempDir, PathBuf), Failure> {
    let folder = tempfile::Builder::new().prefix("tutor-").tempdir()?;
    let (name, text) = lesson.sample;
    let path = folder.path().join(name);
    std::fs::write(&path, text)?;
    Ok((folder, path))
}

/// Starts a lesson on a fresh copy of its sample, and drops all that the last one left.
pub fn begin(app: &mut App, lesson: usize) {
    let opened = copy_of_sample(&LESSONS[lesson])
        .and_then(|(folder, path)| Ok((folder, Document::open(&path, &app.opener.reading)?)));
    let (_folder, document) = match opened {
        Ok(opened) => opened,
        Err(error) => {
            let problem = format!("cannot put the tutor's sample in a temporary folder: {error}");
            app.request = Some(Request::Fail(problem));
            return;
        }
    };
    editing::finish(app);
    examples::finish(app);
    pane::close(app);
    search::substitute(app, "");
    let structure = Arc::new((app.opener.structure)(document));
    app.saving = Saving::new(structure.shared_document());
    (app.undo, app.trail, app.answers, app.arrangement) = Default::default();
    (app.focus, app.labelling.review) = (Focus::Document, None);
    visits::present(app, structure, Place::default());
    app.tutor = Some(Tutor {
        lesson,
        done: 0,
        _folder,
    });
}

pub fn next(app: &mut App) {
    match app.tutor.as_ref().map(|it| it.lesson + 1) {
        Some(lesson) if lesson < LESSONS.len() => begin(app, lesson),
        _ => app.tell(format!(
            "that was the last lesson; {} quits",
            keymap::key("quit")
        )),
    }
}

pub fn previous(app: &mut App) {
    if let Some(tutor) = &app.tutor {
        begin(
            app,
            tutor.lesson.saturating_sub(usize::from(tutor.done == 0)),
        );
    }
}

pub fn settle(app: &mut App) {
    let step = (app.tutor.as_ref()).and_then(|it| it.lesson().steps.get(it.done));
    let is_done = step.is_some_and(|step| app.prompt.is_none() && is_reached(app, &step.1));
    if let Some(tutor) = app.tutor.as_mut().filter(|_| is_done) {
        tutor.done += 1;
    }
}

fn is_reached(app: &App, goal: &Goal) -> bool {
    match goal {
        Goal::Holds(test) => test(app),
        Goal::Finds(pattern) => {
            let found = app.search.found.as_ref().filter(|_| !app.search.running);
            found.is_some_and(|found| {
                let wanted = Pattern::compile(pattern, &app.options).ok();
                let wanted = wanted.and_then(|it| it.find(&Context::new(&*app.structure)).ok());
                wanted.is_some_and(|it| *it.regions() == found.matches)
            })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::browser::actions;

    #[test]
    fn lessons_name_real_keys_and_show_the_patterns_that_they_wait_for() {
        for lesson in LESSONS {
            for text in lesson.steps.iter().map(|it| it.0).chain([lesson.ending]) {
                for action in text.split(['{', '}']).skip(1).step_by(2) {
                    assert!(actions::key_of(action).is_some(), "{action}");
                }
            }
            for (text, goal) in lesson.steps {
                if let Goal::Finds(pattern) = goal {
                    assert!(text.contains(&format!("`{pattern}`")), "{pattern}");
                }
            }
        }
    }
}
