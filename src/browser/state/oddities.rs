//! The matches that stand out from the rest. They are looked for off the drawing thread, once a
//! pattern is kept and its matches are in.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Weak};

use super::{App, search};
use crate::browser::keymap;
use crate::browser::tasks::{Lane, Message};
use crate::pattern::Matches;
use crate::region::Region;
use crate::tools::outliers::{self, Outlier};

/// Beyond either of these, the work is too much to do unasked.
const MOST_MATCHES: usize = 20_000;
const MOST_BYTES: usize = 4 << 20;

pub struct Oddities {
    /// The matches that are judged.
    among: Weak<Matches>,
    /// The oddest first. None until they are known.
    found: Option<Vec<Outlier>>,
    is_running: bool,
    /// A step, forward or not, that was asked for before they were known.
    waiting_step: Option<bool>,
    lane: Lane,
}

impl Oddities {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            among: Weak::new(),
            found: None,
            is_running: false,
            waiting_step: None,
            lane: Lane::new("outliers", messages),
        }
    }

    pub fn all(&self) -> &[Outlier] {
        self.found.as_deref().unwrap_or_default()
    }

    /// Where `region` ranks, if it stands out.
    pub fn rank(&self, region: Region) -> Option<usize> {
        self.all().iter().position(|it| it.region == region)
    }
}

/// The pattern's matches, unless they are stale or something else is shown in their place.
fn matches_shown(app: &App) -> Option<Arc<Matches>> {
    let search = &app.search;
    let found = search.found.as_ref()?;
    (!search.running && search.spotlight.is_none()).then(|| found.answer.clone())
}

pub fn settle(app: &mut App) {
    let matches = matches_shown(app);
    let among = matches.as_ref().map_or_else(Weak::new, Arc::downgrade);
    let is_small = app.document().text().len() <= MOST_BYTES;
    let oddities = &mut app.oddities;
    if !oddities.among.ptr_eq(&among) {
        oddities.lane.stop();
        (oddities.among, oddities.found, oddities.is_running) = (among, None, false);
    }
    if app.prompt.is_some() {
        oddities.waiting_step = None;
    } else if let Some(matches) = matches
        && oddities.found.is_none()
        && !oddities.is_running
        && (oddities.waiting_step.is_some() || is_small && matches.regions().len() <= MOST_MATCHES)
    {
        oddities.is_running = true;
        let structure = app.structure.clone();
        oddities.lane.start(move |task| {
            let found = outliers::outliers(&structure, &matches, &task.cancel)?;
            task.report(|app| {
                (app.oddities.found, app.oddities.is_running) = (Some(found), false);
                if let Some(forward) = app.oddities.waiting_step.take() {
                    app.notice = None;
                    step(app, forward);
                }
            });
            Ok(())
        });
    }
}

/// Goes to the next outlier, the oddest first, or to the previous.
pub fn step(app: &mut App, forward: bool) {
    if app.search.found.is_none() && !search::is_behind(app) {
        let key = keymap::key("pattern");
        return app.tell(format!("press {key} and type a pattern first"));
    }
    search::spotlight(app, None);
    let Some(found) = (app.oddities.found.as_ref()).filter(|_| !app.examples.is_pending()) else {
        app.oddities.waiting_step = Some(forward);
        return app.tell("looking for outliers…");
    };
    if found.is_empty() {
        return app.tell("no match stands out");
    }
    let current = app.search.current_match();
    let index = match (current.and_then(|it| app.oddities.rank(it)), forward) {
        (Some(at), true) => at + 1,
        (None, true) => 0,
        (at, false) => at.unwrap_or(0) + found.len() - 1,
    };
    search::go_to(app, found[index % found.len()].region);
}

/// Why the current match stands out, if it does.
pub fn remark(app: &App) -> Option<String> {
    let rank = app.oddities.rank(app.search.current_match()?)?;
    let all = app.oddities.all();
    let reasons = all[rank].reasons.join("; ");
    Some(match all.len() {
        1 => format!("outlier: {reasons}"),
        count => format!("outlier {}/{count}: {reasons}", rank + 1),
    })
}
