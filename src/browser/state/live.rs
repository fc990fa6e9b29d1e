//! Keeping up with a document that changes: a file that something else writes, or piped input
//! that has not ended. Each version waits until the last has been shown, and then some, so that
//! keeping up takes a bounded share of the time however large the document grows.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, mem, thread};

use super::visits::{self, Visit, Way};
use super::{App, display, movement, saving};
use crate::browser::Opener;
use crate::browser::actions::Scope;
use crate::browser::layout::Page;
use crate::browser::tasks::{Lane, Message, Task};
use crate::cancel::Cancelled;
use crate::document::{Document, Stream};
use crate::parsers::Structure;
use crate::region::{Offset, line_around};

pub(super) const INTERVAL: Duration = Duration::from_millis(150);
/// The rest after a version, as a multiple of the time that it took.
const REST: u32 = 4;
/// A file that is missing at this many looks in a row is not just being saved.
const ABSENCES: u32 = 3;
/// The coarsest clock that a file system stamps files by.
const STAMP_GRAIN: Duration = Duration::from_secs(2);

pub struct Live {
    /// The file that is watched, and the version of it that the watcher knows.
    watched: Option<(PathBuf, Weak<Document>)>,
    /// The last version of the piped input that was shown.
    piped: Weak<Document>,
    pub is_reading: bool,
    waiting: Vec<Version>,
    showing: Option<Showing>,
    started: SystemTime,
    watcher: Lane,
    reader: Lane,
}

struct Version {
    structure: Structure,
    is_piped: bool,
    /// Whether it only adds to the end of the one before.
    has_grown: bool,
    /// Takes the time that showing it took.
    shown: Sender<Duration>,
}

/// A version whose matches are on their way.
struct Showing {
    since: Instant,
    shown: Sender<Duration>,
    /// Where the caret was, if that was the last line.
    at_end: Option<Offset>,
}

impl Live {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            watched: None,
            piped: Weak::new(),
            is_reading: false,
            waiting: Vec::new(),
            showing: None,
            started: SystemTime::now(),
            watcher: Lane::new("watch", messages),
            reader: Lane::new("pipe", messages),
        }
    }
}

/// Whether the file has changed, and the screen can't follow just now.
pub fn is_outdated(app: &App) -> bool {
    (app.live.waiting.iter()).any(|version| !version.is_piped && is_held(app, version))
}

/// Goes on reading the input that the present document is the start of.
pub fn read_on(app: &mut App, mut stream: Stream) {
    let (mut known, opener) = (app.structure.shared_document().clone(), app.opener.clone());
    (app.live.piped, app.live.is_reading) = (Arc::downgrade(&known), true);
    app.live.reader.start(move |task| {
        while !stream.is_over() {
            task.cancel.check()?;
            match stream.advance(INTERVAL, &opener.reading) {
                Ok(None) => {}
                Ok(Some(document)) => offer(task, &opener, &mut known, document, true)?,
                Err(error) => {
                    task.report(move |app| app.complain(format!("input stopped: {error}")))
                }
            }
        }
        task.report(|app| app.live.is_reading = false);
        Ok(())
    });
}

/// Tells one version of a file from the next.
pub(super) type Stamp = (SystemTime, u64);

pub(super) fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn watch(app: &mut App) {
    let (live, mut known) = (&mut app.live, app.saving.document.clone());
    let is_watched = |(path, version): &(PathBuf, Weak<Document>)| {
        Some(path) == app.saving.path.as_ref() && version.as_ptr() == Arc::as_ptr(&known)
    };
    if live.watched.as_ref().is_some_and(is_watched) {
        return;
    }
    live.watcher.stop();
    live.waiting.retain(|version| version.is_piped);
    live.watched = (app.saving.path.clone()).map(|path| (path, Arc::downgrade(&known)));
    let Some(path) = app.saving.path.clone() else {
        return;
    };
    let (opener, started) = (app.opener.clone(), live.started);
    // A file that was written lately may have changed since it was read.
    let mut seen = stamp(&path).filter(|(written, _)| *written + STAMP_GRAIN < started);
    live.watcher.start(move |task| {
        let mut absences = 0_u32;
        loop {
            thread::sleep(INTERVAL);
            task.cancel.check()?;
            // While it is gone, as in the middle of an editor's save, the last version stays.
            let now = stamp(&path);
            let is_gone = matches!(path.try_exists(), Ok(false));
            absences = if is_gone {
                absences.saturating_add(1)
            } else {
                0
            };
            if absences == ABSENCES {
                task.report(|app| {
                    app.complain("the file was deleted or moved; this is its last text")
                });
            }
            if mem::replace(&mut seen, now) == now || now.is_none() {
                continue;
            }
            match Document::open(&path, &opener.reading) {
                Ok(document) if document.text() == known.text() => {}
                Ok(document) => offer(task, &opener, &mut known, document, false)?,
                Err(error) => {
                    task.report(move |app| app.complain(format!("cannot reload: {error}")))
                }
            }
        }
    });
}

/// Hands a version to the browser, and returns when it is time for the next.
fn offer(
    task: &Task,
    opener: &Opener,
    known: &mut Arc<Document>,
    document: Document,
    is_piped: bool,
) -> Result<(), Cancelled> {
    let began = Instant::now();
    let has_grown = document.text().starts_with(known.text());
    let structure = (opener.structure)(document);
    *known = structure.shared_document().clone();
    let (shown, wait) = mpsc::channel();
    let version = Version {
        structure,
        is_piped,
        has_grown,
        shown,
    };
    // Reading and counting the names cost about this much, beside what is timed.
    let untimed = Duration::from_nanos(20 * known.text().len() as u64);
    let preparing = began.elapsed() + untimed;
    task.report(|app| app.live.waiting.push(version));
    let showing = wait.recv().map_err(|_| Cancelled)?;
    let due = Instant::now() + (preparing + showing) * REST;
    while Instant::now() < due {
        task.cancel.check()?;
        thread::sleep(INTERVAL.min(due - Instant::now()));
    }
    Ok(())
}

/// Whether showing a version would take away something that the user is working on.
fn is_held(app: &App, version: &Version) -> bool {
    let is_elsewhere =
        version.is_piped && app.live.piped.as_ptr() != Arc::as_ptr(app.structure.shared_document());
    let is_busy = match app.scopes()[0] {
        Scope::Document | Scope::Suggesting | Scope::Picking => false,
        Scope::Names | Scope::Tool | Scope::Help => false,
        // An open question remembers a place in the text.
        Scope::Prompt | Scope::SortPrompt => !version.has_grown,
        _ => true,
    };
    let is_selecting =
        app.selection.region.is_some() || app.pressed.is_some() || app.editing.is_some();
    is_elsewhere || is_busy || is_selecting || app.loading.is_some() || saving::is_edited(app)
}

pub fn settle(app: &mut App) {
    watch(app);
    if app.search.running || app.display.is_pending() {
        return;
    }
    if let Some(showing) = app.live.showing.take() {
        if showing.at_end == Some(app.view.offset()) {
            movement::bottom(app);
        }
        // Nobody listens once the file is no longer watched.
        let _ = showing.shown.send(showing.since.elapsed());
    }
    if let Some(index) = (app.live.waiting.iter()).position(|version| !is_held(app, version)) {
        let version = app.live.waiting.remove(index);
        show(app, version);
        app.settle();
    }
}

fn show(
    app: &mut App,
    Version {
        structure,
        is_piped,
        has_grown,
        shown,
    }: Version,
) {
    let since = Instant::now();
    let document = structure.shared_document().clone();
    let structure = match app.structure.can_render() {
        true => structure.in_view(app.view.page().rendering().is_some()),
        false => structure,
    };
    let mut place = app.view.place();
    let is_last = app
        .view
        .page()
        .rows_from(app.view.caret(), None)
        .nth(1)
        .is_none();
    let follows = has_grown && is_last && place.offset > 0;
    if !has_grown {
        place.offset = relocated(app.document().text(), document.text(), place.offset);
        app.tell("reloaded: the file changed");
    }
    // What was found in a text that has only grown still holds, so nothing need flicker.
    let kept = has_grown.then(|| {
        let pieces = (!app.display.is_whole()).then(|| app.display.pieces().to_vec());
        (
            app.search.found.take(),
            app.search.current,
            mem::take(&mut app.names.counts),
            pieces,
        )
    });
    visits::open(app, Visit::to(Arc::new(structure), place), Way::Instead);
    if let Some((found, current, counts, pieces)) = kept {
        (app.search.found, app.search.current, app.names.counts) = (found, current, counts);
        display::show(
            app,
            pieces.map(|pieces| Page::of_pieces(document.clone(), pieces)),
        );
    }
    if is_piped {
        app.live.piped = Arc::downgrade(&document);
    } else if let Some((_, known)) = &mut app.live.watched {
        *known = Arc::downgrade(&document);
    }
    let at_end = follows.then(|| app.view.offset());
    app.live.showing = Some(Showing {
        since,
        shown,
        at_end,
    });
}

/// Where the text at `offset` has gone: by what stayed before or after it, or else by its line.
fn relocated(old: &str, new: &str, offset: Offset) -> Offset {
    let at = offset as usize;
    let line = line_around(old, offset).range();
    let (before, after) = (&old[..line.end.max(at)], &old[at..]);
    if new.starts_with(before) {
        return offset;
    }
    if new.ends_with(after) {
        return (new.len() - after.len()) as Offset;
    }
    let (words, column) = (&old[line.clone()], at.saturating_sub(line.start));
    let copies = (!words.trim().is_empty()).then(|| new.match_indices(words));
    let nearest =
        (copies.into_iter().flatten()).min_by_key(|(start, _)| start.abs_diff(line.start));
    let start = nearest.map(|(start, _)| start + column).unwrap_or_else(|| {
        let number = old[..at].matches('\n').count();
        new.split_inclusive('\n').take(number).map(str::len).sum()
    });
    new.floor_char_boundary(start) as Offset
}
