//! A project's files, and those of them that are kept in memory.
//!
//! Every pattern reads every file in the same order, so dropping the least recently used would
//! drop each just before it is wanted. Instead, the files that came first stay.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use crate::cancel::Cancel;
use crate::labels::{Store, with_labels};
use crate::parsers::{Kept, Structure};

/// What reading a file gave: none if it is not text, or else why it failed.
pub type Reading<T> = Result<Option<T>, String>;
type Load = Box<dyn Fn(&Cancel) -> Reading<Structure> + Send + Sync>;
/// Lists the inputs in order, for as long as its argument says to go on.
pub type Walk = Box<dyn Fn(&mut dyn FnMut(Input) -> bool) + Send + Sync>;

/// One of a project's documents.
pub struct Input {
    pub name: String,
    /// None for what is read only once: a URL, or standard input.
    pub path: Option<PathBuf>,
    pub labels: Option<Store>,
    pub load: Load,
}

/// Many documents to browse together.
pub struct Plan {
    pub walk: Walk,
    pub threads: usize,
    /// How many bytes may be kept from one pattern to the next.
    pub memory: usize,
}

/// Tells one version of a file from the next.
type FileStamp = (u64, Option<SystemTime>);

fn stamp_of(path: &Path) -> Option<FileStamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()))
}

#[derive(Clone, Copy, PartialEq)]
pub struct Stamp {
    text: Option<FileStamp>,
    pub labels: Option<FileStamp>,
}

impl Input {
    pub(super) fn stamp(&self) -> Stamp {
        Stamp {
            text: self.path.as_deref().and_then(stamp_of),
            labels: (self.labels.iter().flat_map(Store::sources)).find_map(stamp_of),
        }
    }

    /// The same document, with its labels as they are now.
    fn relabelled(&self, structure: &Structure) -> Structure {
        let document = structure.shared_document();
        match (self.labels.as_ref().map(|store| store.load(document))).transpose() {
            Ok(labels) => with_labels(structure, Arc::new(labels.unwrap_or_default())),
            Err(error) => {
                with_labels(structure, Arc::default()).with_unread_labels(&error.to_string())
            }
        }
    }
}

#[derive(Default)]
struct Slot {
    content: Option<(Stamp, Option<Kept>)>,
    weight: usize,
}

pub struct Shelf {
    pub plan: Plan,
    slots: Mutex<HashMap<String, Arc<Mutex<Slot>>>>,
    used: AtomicUsize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shelf {
    pub fn new(plan: Plan) -> Self {
        Self {
            plan,
            slots: Mutex::default(),
            used: AtomicUsize::new(0),
        }
    }

    fn slot(&self, input: &Input) -> Arc<Mutex<Slot>> {
        lock(&self.slots)
            .entry(input.name.clone())
            .or_default()
            .clone()
    }

    /// The file as it is now.
    pub fn read(&self, input: &Input, cancel: &Cancel) -> Reading<Kept> {
        let (slot, stamp) = (self.slot(input), input.stamp());
        let mut slot = lock(&slot);
        if let Some((then, kept)) = &mut slot.content
            && then.text == stamp.text
        {
            if let Some(kept) = kept.as_mut().filter(|_| then.labels != stamp.labels) {
                kept.relabel(|structure| input.relabelled(structure));
            }
            *then = stamp;
            return Ok(kept.clone());
        }
        let kept = (input.load)(cancel).map(|structure| structure.map(Kept::new));
        slot.content = kept.clone().ok().map(|kept| (stamp, kept));
        self.weigh(input, &mut slot);
        kept
    }

    /// Counts what has been found in a file since it was read, and says whether it is still kept.
    pub fn reweigh(&self, input: &Input) -> bool {
        let slot = self.slot(input);
        let mut slot = lock(&slot);
        self.weigh(input, &mut slot);
        slot.content.is_some()
    }

    /// Whether a file is kept, or might be if it were read.
    pub fn may_keep(&self, input: &Input) -> bool {
        let room = self
            .plan
            .memory
            .saturating_sub(self.used.load(Ordering::Relaxed));
        let fits = |(length, _)| Kept::least_weight(length as usize) < room;
        lock(&self.slot(input)).content.is_some() || input.stamp().text.is_some_and(fits)
    }

    /// Lets go of a file that is no longer in the project.
    pub fn forget(&self, input: &Input) {
        let slot = self.slot(input);
        let mut slot = lock(&slot);
        slot.content = None;
        self.weigh(input, &mut slot);
    }

    fn weigh(&self, input: &Input, slot: &mut Slot) {
        let kept = slot.content.as_ref().and_then(|(_, kept)| kept.as_ref());
        let weight = kept.map_or(0, Kept::weight);
        let grow = |used: usize| {
            let wanted = used - slot.weight + weight;
            (wanted <= self.plan.memory || weight <= slot.weight || input.path.is_none())
                .then_some(wanted)
        };
        if self
            .used
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, grow)
            .is_ok()
        {
            slot.weight = weight;
        } else {
            self.used
                .fetch_sub(std::mem::take(slot).weight, Ordering::Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Document;
    use crate::parsers::Catalogue;

    #[test]
    fn a_project_over_its_budget_keeps_the_same_files_scan_after_scan() {
        let loads = Arc::new(AtomicUsize::new(0));
        let input = |number| {
            let loads = loads.clone();
            let load = move |_: &Cancel| {
                loads.fetch_add(1, Ordering::Relaxed);
                let document = Document::from_text("A.java", " ".repeat(100_000));
                Ok(Some(Catalogue::built_in().open(Arc::new(document), None)))
            };
            Input {
                name: format!("{number}"),
                path: Some("absent".into()),
                labels: None,
                load: Box::new(load),
            }
        };
        let inputs = Vec::from_iter((0..10).map(input));
        let shelf = Shelf::new(Plan {
            walk: Box::new(|_| {}),
            threads: 1,
            memory: 2_500_000,
        });
        for expected in [10, 4, 4] {
            for input in &inputs {
                shelf.read(input, &Cancel::default()).unwrap();
            }
            assert_eq!(loads.swap(0, Ordering::Relaxed), expected);
        }
    }
}
