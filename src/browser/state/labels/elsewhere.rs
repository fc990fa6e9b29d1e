//! The names of the labels in a project's other files. A pattern may use them in any file.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::browser::state::{App, prompt};
use crate::browser::tasks::Lane;
use crate::labels::Store;

#[derive(Default)]
pub struct Elsewhere {
    names: Arc<BTreeSet<String>>,
    /// Some once the project's stores have been asked.
    lane: Option<Lane>,
}

/// Makes `names`, and all that were met before, known in the open document and the project.
pub fn learn(app: &mut App, names: impl IntoIterator<Item = String>) {
    let known = &mut app.labelling.elsewhere.names;
    Arc::make_mut(known).extend(names);
    app.structure = Arc::new((*app.structure).clone().among_labels(known.clone()));
    if let Some(project) = &mut app.project {
        project.label_names = known.clone();
    }
}

pub fn settle(app: &mut App) {
    let is_due = app.labelling.elsewhere.lane.is_none();
    let Some(project) = app.project.as_ref().filter(|it| is_due && !it.is_listing) else {
        return;
    };
    let (files, folder) = (project.files.clone(), app.labelling.folder.clone());
    let mut lane = Lane::new("labels", &app.messages);
    lane.start(move |task| {
        let mut names = BTreeSet::new();
        for path in files.iter().filter_map(|input| input.path.as_ref()) {
            task.cancel.check()?;
            // A store that can't be read is reported when its file is opened.
            let store = Store::of_file(path, folder.as_deref());
            names.extend(store.names().unwrap_or_default());
        }
        if !names.is_empty() {
            task.report(|app| {
                learn(app, names);
                prompt::recheck(app);
            });
        }
        Ok(())
    });
    app.labelling.elsewhere.lane = Some(lane);
}
