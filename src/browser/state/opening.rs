//! A large file shows its start while it is read. Keys wait for the whole, so that each does what
//! it would have done had the file been there at once.

use std::sync::Arc;

use super::visits::{self, Visit, Way};
use super::waiting;
use super::{App, Request};
use crate::browser::tasks::Lane;
use crate::document::{Document, LargeFile};

/// Puts `file` in the place of the present document, and then calls `begin`.
pub fn read_whole(app: &mut App, file: LargeFile, begin: impl FnOnce(&mut App) + 'static) {
    app.lines.coming_bytes = file.size as usize;
    let (mut lane, opener) = (Lane::new("open", &app.messages), app.opener.clone());
    lane.start(move |task| {
        match Document::open(&file.path, &opener.reading) {
            Ok(document) => {
                let structure = Arc::new((opener.structure)(document));
                task.report(|app| {
                    app.opening = None;
                    visits::open(app, Visit::to(structure, app.view.place()), Way::Instead);
                });
            }
            Err(error) => {
                let problem = format!("{}: {error}", file.path.display());
                task.report(|app| app.request = Some(Request::Fail(problem)));
            }
        }
        Ok(())
    });
    app.opening = Some(lane);
    waiting::when_ready(app, begin);
}
