//! Many documents at once. The rest of the browser knows only the open one: this watches its
//! pattern and its arrangement, and carries them to all the others.

mod excerpt;
mod files;
pub mod gather;
pub mod list;
pub mod picker;
mod results;
mod scan;
pub mod travel;
mod watch;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use self::files::{Reading, Shelf};
use self::results::{Hits, Results};
use self::scan::{Library, Scan};
use super::arrangement::Arrangement;
use super::{App, Focus, labels, names, prompt, search};
use crate::browser::layout::ListRoom;
use crate::browser::tasks::{Lane, Message};
use crate::parsers::Structure;
use crate::pattern::Pattern;
use crate::tools::sort::Keys;

pub use self::excerpt::Excerpt;
pub use self::files::{Input, Plan};

/// A sort's key, and whether it is numeric, reversed and unique.
type Sorting = (String, [bool; 3]);

pub struct Project {
    shelf: Arc<Shelf>,
    pub files: Arc<Vec<Arc<Input>>>,
    pub is_listing: bool,
    /// The file that the browser shows, if it is one of these.
    pub open: Option<usize>,
    /// The pattern and the sort that the results are for.
    pub pattern: Option<Pattern>,
    sorting: Option<Sorting>,
    pub results: Results,
    /// The names that have labels in any file.
    pub label_names: Arc<BTreeSet<String>>,
    /// Whether the list is a filtered or sorted view, in the place of the document.
    pub is_spanning: bool,
    pub list: list::List,
    travel: travel::Travel,
    started: Instant,
    /// How many files the search has been given.
    given: usize,
    /// Whether the work that follows a search has been started.
    is_wrapped_up: bool,
    lane: Lane,
    gathering: Lane,
    _watch: Lane,
}

impl Project {
    pub fn new(plan: Plan, messages: &Sender<Message>) -> Self {
        let shelf = Arc::new(Shelf::new(plan));
        let (mut watch, watched) = (Lane::new("walk", messages), shelf.clone());
        watch.start(move |task| watch::run(&watched, task));
        Self {
            shelf,
            files: Arc::default(),
            is_listing: true,
            open: None,
            pattern: None,
            sorting: None,
            results: Results::default(),
            label_names: Arc::default(),
            is_spanning: false,
            list: list::List::new(messages),
            travel: travel::Travel::new(messages),
            started: Instant::now(),
            given: 0,
            is_wrapped_up: false,
            lane: Lane::new("project", messages),
            gathering: Lane::new("gather", messages),
            _watch: watch,
        }
    }

    pub fn is_searching(&self) -> bool {
        self.pattern.is_some() && (self.is_listing || self.results.searched < self.files.len())
    }

    pub fn is_sorting(&self) -> bool {
        self.pattern.is_some() && self.sorting.is_some() && self.results.sorted.is_none()
    }

    pub fn is_travelling(&self) -> bool {
        self.travel.is_busy()
    }

    /// The open file's labels have changed, so what is kept of it is out of date.
    pub fn forget_open_file(&self) {
        let open = self.open.map(|file| &self.files[file]);
        if let Some(input) = open.filter(|input| input.path.is_some()) {
            self.shelf.forget(input);
        }
    }

    pub fn room(&self) -> ListRoom {
        match (self.is_spanning, self.list.is_hidden) {
            (true, _) => ListRoom::All,
            (false, true) => ListRoom::None,
            (false, false) => ListRoom::Some,
        }
    }

    fn library(&self, shown: &Arc<Structure>) -> Library {
        Library {
            shelf: self.shelf.clone(),
            files: self.files.clone(),
            label_names: self.label_names.clone(),
            open: self.open.map(|file| (file, shown.clone())),
        }
    }

    fn start_over(&mut self) {
        self.lane.stop();
        (self.results, self.started) = (Results::default(), Instant::now());
        (self.given, self.is_wrapped_up) = (0, false);
        self.list.outdate();
    }

    /// Gives the lane its next work, once it has done the last.
    fn advance(&mut self, shown: &Arc<Structure>, arrangement: &Arrangement) {
        if self.results.searched < self.given || self.is_wrapped_up {
            return;
        }
        let library = self.library(shown);
        let order = self.sorting.as_ref().map(|_| arrangement.order());
        if let Some(pattern) = self
            .pattern
            .clone()
            .filter(|_| self.given < self.files.len())
        {
            let scan = Scan {
                library,
                first: self.given,
                pattern,
                order,
            };
            self.given = self.files.len();
            return self.lane.start(move |task| scan.run(task));
        }
        if self.is_listing {
            return;
        }
        (self.is_wrapped_up, self.results.elapsed) = (true, self.started.elapsed());
        let all = self.results.hits.iter();
        let all =
            Vec::from_iter(all.map(|hits| (hits.file, hits.pieces.clone(), hits.keys.clone())));
        self.lane.start(move |task| {
            if let Some(order) = order {
                let (mut keys, mut pieces) = (Keys::default(), Vec::new());
                for (file, regions, own) in all {
                    keys.append(Keys::clone(&own));
                    pieces.extend(regions.iter().map(|&region| (file, region)));
                }
                let places = keys.in_order(&vec![0; pieces.len()], &order, &task.cancel)?;
                let sorted = places.into_iter().map(|place| pieces[place]).collect();
                task.report(|app| {
                    if let Some(project) = &mut app.project {
                        project.results.sorted = Some(sorted);
                    }
                });
            }
            scan::warm_when_idle(&library, task)
        });
    }
}

/// The project, for an action that needs one.
fn expect(app: &mut App) -> Option<&mut Project> {
    if app.project.is_none() {
        app.tell("this needs a folder or several files, as in `lazuli .`");
    }
    app.project.as_mut()
}

fn add_files(app: &mut App, more: Vec<Arc<Input>>, is_listing: bool) {
    if let Some(project) = &mut app.project {
        Arc::make_mut(&mut project.files).extend(more);
        project.is_listing = is_listing;
    }
}

fn replace_files(app: &mut App, files: Vec<Arc<Input>>) {
    if let Some(project) = &mut app.project {
        (project.files, project.open) = (Arc::new(files), None);
        project.start_over();
    }
}

/// Some names have a new meaning in every file.
pub fn search_again(app: &mut App) {
    if let Some(project) = &mut app.project {
        project.start_over();
    }
}

/// Takes in the label files that have changed: their names, by the name of their document.
fn reload_labels(app: &mut App, changed: HashMap<String, Vec<String>>) {
    let is_open = changed.contains_key(app.document().name());
    labels::elsewhere::learn(app, changed.into_values().flatten());
    prompt::recheck(app);
    if is_open {
        labels::load(app);
        names::relist(app);
        search::evaluate(app);
    }
}

fn add_outcomes(app: &mut App, outcomes: Vec<Reading<Hits>>) {
    let Some(Project { results, .. }) = &mut app.project else {
        return;
    };
    for outcome in outcomes {
        match outcome {
            Ok(hits) => results.hits.extend(hits),
            Err(problem) => results.failures.push((results.searched, problem)),
        }
        results.searched += 1;
    }
}

/// Notes which file is open, and notices a new pattern or order.
pub fn follow(app: &mut App) {
    let Some(project) = &mut app.project else {
        return;
    };
    let name = app.structure.shared_document().name();
    if project
        .open
        .is_none_or(|file| project.files[file].name != name)
    {
        project.open = project.files.iter().position(|input| input.name == name);
    }
    let (pattern, order) = (&app.search.pattern, &app.arrangement);
    let sorting = (order.sorted && pattern.is_some()).then(|| {
        (
            order.key_text.clone(),
            [order.numeric, order.reverse, order.unique],
        )
    });
    // The same text compiled again may mean something else, so it is the compilation that counts.
    let identity = |pattern: &Option<Pattern>| pattern.as_ref().map(|each| each.text().as_ptr());
    if identity(pattern) != identity(&project.pattern) || sorting != project.sorting {
        (project.pattern, project.sorting) = (pattern.clone(), sorting);
        (project.list.top, project.list.chosen) = (0, 0);
        project.travel.forget_steps();
        project.start_over();
    }
    let is_spanning = pattern.is_some() && (order.filtered || order.sorted);
    if is_spanning != project.is_spanning {
        project.is_spanning = is_spanning;
        project.list.top = 0;
        project.list.outdate();
        app.focus = Focus::Document;
    }
    if is_spanning && app.focus == Focus::Document {
        app.focus = Focus::List;
    }
    project.advance(&app.structure, &app.arrangement);
}

/// Takes the open file's new matches, after an edit, a label or a change of view.
pub fn take_matches(app: &mut App) {
    follow(app);
    if let (Some(project), Some(found)) = (&mut app.project, &app.search.found)
        && let Some(file) = project.open.filter(|&file| file < project.results.searched)
        && project.sorting.is_none()
    {
        let (matches, wording) = (found.answer.regions(), found.answer.wording());
        project
            .results
            .amend(Hits::new(file, matches.clone(), wording.clone()));
        project.list.outdate();
    }
}
