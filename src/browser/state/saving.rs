//! Saving files, and making sure that nothing unsaved is lost by quitting.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::prompt::{self, Question};
use super::{App, Request, definitions, labels, undo};
use crate::document::{Document, write_atomically};

static SAVE_AS: Question = Question::path("save to", save_document_as);

pub struct Saving {
    /// The version that was last read or written.
    pub document: Arc<Document>,
    /// Where it was read or written.
    pub path: Option<PathBuf>,
    /// Whether the user is being asked about quitting.
    pub is_asking: bool,
    /// Whether they answered that they would save first.
    quits_next: bool,
}

impl Saving {
    pub fn new(document: &Arc<Document>) -> Self {
        Self {
            document: document.clone(),
            path: document.path().map(Path::to_owned),
            is_asking: false,
            quits_next: false,
        }
    }

    /// The document's name, which saving it elsewhere changes.
    pub fn name(&self) -> Cow<'_, str> {
        self.path
            .as_deref()
            .map_or(self.document.name().into(), Path::to_string_lossy)
    }
}

pub fn is_edited(app: &App) -> bool {
    !Arc::ptr_eq(&app.saving.document, app.structure.shared_document())
}

pub fn save(app: &mut App) {
    let Some(path) = app.saving.path.clone() else {
        return save_as(app);
    };
    if !is_edited(app) {
        return app.tell("no changes to save");
    }
    match app.document().save_over(&app.saving.document, &path) {
        Ok(()) => saved(app, path),
        Err(error) => {
            app.saving.quits_next = false;
            app.complain(format!("{error}; try :write-as"));
        }
    }
}

pub fn save_as(app: &mut App) {
    ask(app, &SAVE_AS, "");
}

fn save_document_as(app: &mut App, typed: &str) {
    let document = app.structure.shared_document().clone();
    let write = |path: &Path| Ok(document.save_as(path).map(|()| path.to_owned())?);
    if let Some(path) = write_to(app, &SAVE_AS, typed, write) {
        saved(app, path);
    }
}

fn saved(app: &mut App, path: PathBuf) {
    app.tell(format!("saved {}", path.display()));
    app.saving.document = app.structure.shared_document().clone();
    // The labels stay with the file that was opened.
    if app.document().path().is_none_or(|own| own == path) {
        labels::keep_moved(app);
    }
    app.saving.path = Some(path);
    undo::end_run(app);
    go_on(app);
}

/// Asks where to save something.
pub fn ask(app: &mut App, question: &'static Question, path: &str) {
    prompt::ask(app, question, path, |app| app.saving.quits_next = false);
}

/// A name for a file that goes with the document.
pub fn suggested_name(app: &App, otherwise: &str, extension: &str) -> String {
    let stem = app.saving.path.as_deref().and_then(Path::file_stem);
    let stem = stem.map_or(otherwise.into(), |stem| stem.to_string_lossy());
    format!("{stem}.{extension}")
}

pub fn typed_path(name: &str) -> PathBuf {
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(name),
    }
}

pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Has `write` make the file that was typed, and asks again if that fails. A file that exists is
/// replaced only if `!` follows its name.
pub fn write_to<T>(
    app: &mut App,
    question: &'static Question,
    typed: &str,
    write: impl FnOnce(&Path) -> Result<T, Failure>,
) -> Option<T> {
    let typed = typed.trim();
    let name = typed.strip_suffix('!').unwrap_or(typed);
    let path = typed_path(name);
    let problem = if name.is_empty() {
        "type a name for the file".to_owned()
    } else if name == typed && path.is_file() {
        format!("{name} exists; add ! to replace it")
    } else {
        match write(&path) {
            Ok(written) => return Some(written),
            Err(error) => format!("cannot save {name}: {error}"),
        }
    };
    ask(app, question, typed);
    app.complain(problem);
    None
}

/// Writes a whole file, and gives its name.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<String, Failure> {
    write_atomically(path, bytes)?;
    Ok(path.display().to_string())
}

/// What quitting would lose.
pub fn unsaved(app: &App) -> Option<&'static str> {
    match (is_edited(app), definitions::are_unsaved(app)) {
        (true, true) => Some("changes and names"),
        (true, false) => Some("changes"),
        (false, true) => Some("names"),
        (false, false) => None,
    }
}

pub fn quit(app: &mut App) {
    if app.saving.is_asking || app.tutor.is_some() || unsaved(app).is_none() {
        app.request = Some(Request::Quit);
    } else {
        app.help = None;
        while app.prompt.is_some() {
            prompt::cancel(app);
        }
        app.saving.is_asking = true;
    }
}

pub fn save_and_quit(app: &mut App) {
    (app.saving.is_asking, app.saving.quits_next) = (false, true);
    go_on(app);
}

/// On the way out, saves the next thing that is unsaved, or else quits.
pub fn go_on(app: &mut App) {
    if !app.saving.quits_next {
        return;
    }
    if is_edited(app) {
        save(app);
    } else if definitions::are_unsaved(app) {
        definitions::save(app);
    } else {
        quit(app);
    }
}
