//! Runs one pattern over many files, on every core, and reports in the order of the files.

use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::files::{Input, Reading, Shelf};
use super::results::Hits;
use crate::browser::tasks::{STACK_BYTES, Task};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{self, Context, Pattern};
use crate::tools::sort::{Keys, Order};

const REPORT_INTERVAL: Duration = Duration::from_millis(30);
/// How long the user must have left the pattern alone before files are parsed in advance.
const IDLE: Duration = Duration::from_millis(200);

/// The project's documents, as work on another thread sees them.
#[derive(Clone)]
pub struct Library {
    pub shelf: Arc<Shelf>,
    pub files: Arc<Vec<Arc<Input>>>,
    pub label_names: Arc<BTreeSet<String>>,
    /// The open file stands for the one on disk, since it may have been edited.
    pub open: Option<(usize, Arc<Structure>)>,
}

impl Library {
    pub fn structure(&self, file: usize, cancel: &Cancel) -> Reading<Structure> {
        match &self.open {
            Some((open, structure)) if *open == file => Ok(Some((**structure).clone())),
            _ => Ok(self
                .shelf
                .read(&self.files[file], cancel)?
                .map(|kept| kept.structure().among_labels(self.label_names.clone()))),
        }
    }

    /// Calls `work` with the number of each file from `first` on.
    pub fn each(&self, first: usize, cancel: &Cancel, work: impl Fn(usize) + Sync) {
        let next = AtomicUsize::new(first);
        let take_turns = || {
            let files = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            files
                .take_while(|&file| file < self.files.len() && !cancel.is_cancelled())
                .for_each(&work);
        };
        thread::scope(|scope| {
            for _ in 1..self.shelf.plan.threads {
                // If no thread can be had, this one does its share.
                let _ = thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn_scoped(scope, take_turns);
            }
            take_turns();
        });
    }

    /// Parses the files that there is room to keep, so that the next pattern need not.
    pub fn warm(&self, cancel: &Cancel) {
        self.each(0, cancel, |file| {
            let input = &self.files[file];
            if self.shelf.may_keep(input)
                && let Ok(Some(kept)) = self.shelf.read(input, cancel)
                && self.shelf.reweigh(input)
                && kept.structure().survey(true, cancel).is_ok()
            {
                self.shelf.reweigh(input);
            }
        });
    }
}

pub fn warm_when_idle(library: &Library, task: &Task) -> Result<(), Cancelled> {
    let started = Instant::now();
    while started.elapsed() < IDLE {
        task.cancel.check()?;
        thread::sleep(Duration::from_millis(2));
    }
    library.warm(&task.cancel);
    Ok(())
}

pub struct Scan {
    pub library: Library,
    pub first: usize,
    pub pattern: Pattern,
    /// The order whose keys are wanted too.
    pub order: Option<Order>,
}

struct Queue {
    next: usize,
    early: BTreeMap<usize, Reading<Hits>>,
    ready: Vec<Reading<Hits>>,
    last_report: Instant,
}

impl Scan {
    pub fn run(&self, task: &Task) -> Result<(), Cancelled> {
        let queue = Mutex::new(Queue {
            next: self.first,
            early: BTreeMap::new(),
            ready: Vec::new(),
            last_report: Instant::now(),
        });
        self.library.each(self.first, &task.cancel, |file| {
            let outcome = self.search(file, &task.cancel);
            let queue = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            queue.early.insert(file, outcome);
            while let Some(outcome) = queue.early.remove(&queue.next) {
                queue.ready.push(outcome);
                queue.next += 1;
            }
            if queue.next == self.library.files.len()
                || queue.last_report.elapsed() > REPORT_INTERVAL
            {
                let ready = std::mem::take(&mut queue.ready);
                task.report(|app| super::add_outcomes(app, ready));
                queue.last_report = Instant::now();
            }
        });
        task.cancel.check()
    }

    fn search(&self, file: usize, cancel: &Cancel) -> Reading<Hits> {
        let Some(structure) = self.library.structure(file, cancel)? else {
            return Ok(None);
        };
        let mut context = Context::new(&structure);
        context.cancel = cancel.clone();
        let find = || {
            let matches = self.pattern.find(&context)?;
            let mut hits = Hits::new(file, matches.regions().clone(), matches.wording().clone());
            if let Some(order) = self.order.as_ref().filter(|_| !hits.pieces.is_empty()) {
                hits.keys = Arc::new(Keys::read(&context, &matches, &hits.pieces, order)?);
            }
            let (shelf, input) = (&self.library.shelf, &self.library.files[file]);
            if shelf.reweigh(input) {
                structure.survey(false, cancel)?;
                shelf.reweigh(input);
            }
            Ok(hits)
        };
        match find() {
            Ok(hits) => Ok((!hits.matches.is_empty()).then_some(hits)),
            Err(pattern::Error::Cancelled) => Ok(None),
            Err(pattern::Error::Invalid(failure)) => Err(failure.summary()),
        }
    }
}
