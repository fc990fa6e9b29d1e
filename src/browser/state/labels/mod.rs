//! Labelling. Every change goes through [`record`], which shows it only once the store has it.

pub mod details;
pub mod elsewhere;
pub mod index;
pub mod legend;
pub mod listing;
pub mod marking;
pub mod review;

use std::path::PathBuf;
use std::sync::Arc;

use super::prompt::{self, Question};
use super::{App, names, saving, search, undo};
use crate::document::Document;
use crate::labels::{Change, Labels, Receipt, Store, StoreError, with_labels};

static WHERE: Question = Question {
    guide: "piped text has no file for its labels to go beside",
    ..Question::path("save labels to", save_to)
};

const TEXT_CHANGED: &str = "the text changed meanwhile; try again";

/// What follows once a change is in the store.
type Sequel = Box<dyn FnOnce(&mut App)>;

#[derive(Default)]
pub struct Labelling {
    pub labels: Arc<Labels>,
    pub index: index::Index,
    pub legend: legend::Legend,
    /// Why the store could not be read.
    pub failure: Option<String>,
    pub review: Option<review::Review>,
    /// The labels of the version that is about to be shown, if they moved with its edits.
    pub moved: Option<Arc<Labels>>,
    /// The version that the store was last read or written for, and its labels.
    stored: Option<(Arc<Document>, Arc<Labels>)>,
    /// What the labels were last loaded for.
    document: Option<Arc<Document>>,
    /// Where label files are kept, if not beside their documents.
    folder: Option<PathBuf>,
    /// Where the user said to keep the labels of piped input.
    piped: Option<Store>,
    /// The change that waits for them to say so.
    homeless: Option<(Vec<Change>, String, Sequel)>,
    /// What the open prompt is about.
    subject: marking::Subject,
    elsewhere: elsewhere::Elsewhere,
}

impl Labelling {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            ..Self::default()
        }
    }
}

fn store(app: &App) -> Option<Store> {
    Store::locate(app.document(), app.labelling.folder.as_deref())
        .or_else(|| app.labelling.piped.clone())
}

/// Reads the labels of a document that has just taken another's place.
pub fn load(app: &mut App) {
    let (labelling, document) = (&mut app.labelling, app.structure.shared_document());
    // Piped text that has only grown leaves every offset as it was.
    let has_grown = (labelling.document.replace(document.clone())).is_some_and(|old| {
        old.name() == document.name() && document.text().starts_with(old.text())
    });
    if !has_grown {
        (labelling.review, labelling.homeless) = (None, None);
        labelling.subject.regions.clear();
    }
    if let Some(labels) = labelling.moved.take() {
        return show(app, labels);
    }
    let loaded = store(app).map(|store| store.load(app.document()));
    let (labels, failure) = match loaded.transpose() {
        Ok(labels) => (labels.unwrap_or_default(), None),
        Err(error) => (Labels::default(), Some(briefly(&error))),
    };
    adopt(app, labels);
    app.labelling.failure = failure;
}

/// The cause before the path, which may be longer than the status line.
fn briefly(error: &StoreError) -> String {
    let whole = error.to_string();
    match whole.split_once(": ") {
        Some((path, cause)) => format!("{cause} ({path})"),
        None => whole,
    }
}

/// Has the store catch up with labels that moved with edits. If it can't, says why.
pub fn keep_moved(app: &mut App) {
    let Some(((earlier, loaded), store)) = app.labelling.stored.as_ref().zip(store(app)) else {
        return;
    };
    let (document, labels) = (app.structure.shared_document(), &app.labelling.labels);
    if labels.is_empty() || Arc::ptr_eq(earlier, document) {
        return;
    }
    match store.follow((earlier, loaded), document, Labels::clone(labels)) {
        Ok(labels) => adopt(app, labels),
        Err(error) => app.complain(briefly(&error)),
    }
}

/// Shows the labels that the store has for this version.
fn adopt(app: &mut App, labels: Labels) {
    let labels = Arc::new(labels);
    app.labelling.stored = Some((app.structure.shared_document().clone(), labels.clone()));
    app.labelling.failure = None;
    show(app, labels);
}

fn show(app: &mut App, labels: Arc<Labels>) {
    let labelling = &mut app.labelling;
    labelling.index = index::Index::new(&labels);
    labelling.legend.count(&labels);
    labelling.labels = labels.clone();
    app.structure = Arc::new(with_labels(&app.structure, labels.clone()));
    elsewhere::learn(app, labels.names().into_iter().map(str::to_owned));
}

/// Has the store make `changes`, and shows the outcome. If it can't, says why and gives nothing.
pub fn apply(app: &mut App, changes: Vec<Change>) -> Option<Receipt> {
    keep_moved(app);
    match store(app)?.apply(app.document(), changes) {
        Ok((labels, receipt)) => {
            adopt(app, labels);
            if let Some(project) = &app.project {
                project.forget_open_file();
            }
            names::relist(app);
            search::evaluate(app);
            Some(receipt)
        }
        Err(error) => {
            app.complain(format!("nothing changed: {}", briefly(&error)));
            None
        }
    }
}

/// Makes a change that can be undone. `deed` says what it does, as in "labelled 3 matches Fare".
pub fn record(
    app: &mut App,
    changes: Vec<Change>,
    deed: String,
    sequel: impl FnOnce(&mut App) + 'static,
) {
    if store(app).is_none() {
        app.labelling.homeless = Some((changes, deed, Box::new(sequel)));
        ask_where(app, "");
    } else if let Some(receipt) = apply(app, changes) {
        undo::commit_labels(app, receipt, deed);
        sequel(app);
    }
}

fn ask_where(app: &mut App, path: &str) {
    prompt::ask(app, &WHERE, path, |app| {
        app.labelling.homeless = None;
        app.tell("nothing was labelled");
    });
}

/// A store that is already there is added to, and any other file is refused by the store.
fn save_to(app: &mut App, typed: &str) {
    let Some((changes, deed, sequel)) = app.labelling.homeless.take() else {
        return app.complain(TEXT_CHANGED);
    };
    if typed.trim().is_empty() {
        app.complain("type a name for the file, such as notes.labels.json");
    } else {
        app.labelling.piped = Some(Store::at(saving::typed_path(typed.trim())));
        if let Some(receipt) = apply(app, changes.clone()) {
            undo::commit_labels(app, receipt, deed);
            return sequel(app);
        }
    }
    app.labelling.piped = None;
    app.labelling.homeless = Some((changes, deed, sequel));
    ask_where(app, typed);
}
