//! The text of every file's matches, to be copied, saved or printed. Each file is searched anew,
//! since the list's search may not have ended, and its places may be those of an older text.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::App;
use super::scan::Library;
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{Context, Pattern};
use crate::region::Region;
use crate::tools::filter;
use crate::tools::sort::{Keys, Order};

/// What some regions of a document are taken to say.
pub type Reader = fn(&Structure, &[Region]) -> Vec<String>;

pub struct Gathering {
    library: Library,
    is_listing: bool,
    pattern: Pattern,
    order: Option<Order>,
}

impl Gathering {
    /// None if the matches on the screen are those of one document.
    pub fn of(app: &App) -> Option<Self> {
        let project = app.project.as_ref()?;
        Some(Self {
            library: project.library(&app.structure),
            is_listing: project.is_listing,
            pattern: (app.search.pattern.clone()).filter(|_| app.search.spotlight.is_none())?,
            order: app.arrangement.sorted.then(|| app.arrangement.order()),
        })
    }

    /// In the order of the list, and like it without the files that cannot be searched.
    pub fn run(mut self, read: Reader, cancel: &Cancel) -> Result<Vec<String>, Cancelled> {
        if self.is_listing {
            self.finish_listing(cancel);
        }
        let by_file = Mutex::new(BTreeMap::new());
        self.library.each(0, cancel, |file| {
            if let Some(found) = self.search(file, read, cancel) {
                (by_file.lock().unwrap_or_else(PoisonError::into_inner)).insert(file, found);
            }
        });
        cancel.check()?;
        let (mut texts, mut keys) = (Vec::new(), Keys::default());
        let by_file = by_file.into_inner().unwrap_or_else(PoisonError::into_inner);
        for (own_texts, own_keys) in by_file.into_values() {
            texts.extend(own_texts);
            keys.append(own_keys);
        }
        let Some(order) = &self.order else {
            return Ok(texts);
        };
        let places = keys.in_order(&vec![0; texts.len()], order, cancel)?;
        Ok(Vec::from_iter(
            places
                .into_iter()
                .map(|place| std::mem::take(&mut texts[place])),
        ))
    }

    /// Does the same behind the screen, and then calls `sequel`.
    pub fn start(
        self,
        app: &mut App,
        read: Reader,
        sequel: impl FnOnce(&mut App, Vec<String>) + Send + 'static,
    ) {
        app.tell("gathering the matches of every file");
        if let Some(project) = &mut app.project {
            project.gathering.start(move |task| {
                let texts = self.run(read, &task.cancel)?;
                task.report(move |app| sequel(app, texts));
                Ok(())
            });
        }
    }

    fn finish_listing(&mut self, cancel: &Cancel) {
        let (files, mut passed) = (Arc::make_mut(&mut self.library.files), 0);
        let known = files.len();
        (self.library.shelf.plan.walk)(&mut |input| {
            passed += 1;
            if passed > known {
                files.push(Arc::new(input));
            }
            !cancel.is_cancelled()
        });
    }

    fn search(&self, file: usize, read: Reader, cancel: &Cancel) -> Option<(Vec<String>, Keys)> {
        let structure = self.library.structure(file, cancel).ok()??;
        let mut context = Context::new(&structure);
        context.cancel = cancel.clone();
        let matches = self.pattern.find(&context).ok()?;
        let pieces = Some(filter::pieces(matches.regions())).filter(|all| !all.is_empty())?;
        let keys = match &self.order {
            Some(order) => Keys::read(&context, &matches, &pieces, order).ok()?,
            None => Keys::default(),
        };
        Some((read(&structure, &pieces), keys))
    }
}
