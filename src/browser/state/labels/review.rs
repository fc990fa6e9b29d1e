//! Going through the matches one by one, to accept, reject or skip each. The list is fixed at the
//! start, since each verdict may change what the pattern matches.

use super::marking::{self, addition, name_question, with_name};
use super::record;
use crate::browser::state::prompt::Question;
use crate::browser::state::waiting::when_ready;
use crate::browser::state::{App, Focus, arrangement, search, selection};
use crate::labels::Change;
use crate::region::Region;

static NAME: Question = name_question("review as", |app, typed| with_name(app, typed, begin));

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Accepted,
    Rejected,
}

pub struct Review {
    name: String,
    queue: Vec<(Region, Option<Verdict>)>,
    at: usize,
}

impl Review {
    pub fn question(&self) -> String {
        let (number, total) = (self.at + 1, self.queue.len());
        format!("{number} of {total}: {}?", self.name)
    }

    fn tally(&self) -> String {
        let count = |verdict| self.queue.iter().filter(|it| it.1 == verdict).count();
        format!(
            "reviewed: {} accepted, {} rejected, {} skipped",
            count(Some(Verdict::Accepted)),
            count(Some(Verdict::Rejected)),
            count(None)
        )
    }
}

/// The match that is up for review.
pub fn current(app: &App) -> Option<Region> {
    let review = app.labelling.review.as_ref()?;
    Some(review.queue[review.at].0)
}

pub fn start(app: &mut App) {
    when_ready(app, |app| {
        if let Some(regions) = marking::all_matches(app) {
            marking::ask(app, &NAME, regions, None);
        }
    });
}

/// What has had its verdict is passed over, so that a review can be taken up again.
fn begin(app: &mut App, name: String, mut regions: Vec<Region>) {
    let labelling = &app.labelling;
    regions.retain(|region| {
        !labelling.index.has(&name, *region) && !labelling.labels.rejects(&name, *region)
    });
    if regions.is_empty() {
        return app.tell(format!("every match has been reviewed as {name}"));
    }
    selection::clear(app);
    // A project's filtered view takes the place of the document, which a review needs.
    if app.project.as_ref().is_some_and(|it| it.is_spanning) {
        arrangement::leave(app);
    }
    app.focus = Focus::Document;
    app.labelling.review = Some(Review {
        name,
        queue: regions.into_iter().map(|region| (region, None)).collect(),
        at: 0,
    });
    step(app, 0);
}

pub fn step(app: &mut App, by: isize) {
    let Some(review) = &mut app.labelling.review else {
        return;
    };
    let next = review.at.saturating_add_signed(by);
    let Some(&(region, _)) = review.queue.get(next) else {
        return finish(app);
    };
    review.at = next;
    selection::clear(app);
    search::go_to(app, region);
}

pub fn finish(app: &mut App) {
    if let Some(review) = app.labelling.review.take() {
        app.tell(review.tally());
    }
}

/// A selection stands in for the match, so that one with the wrong ends can be put right.
fn judge(app: &mut App, verdict: Verdict, other_name: Option<String>) {
    let (Some(review), Some(proposed)) = (&app.labelling.review, current(app)) else {
        return;
    };
    let name = other_name.unwrap_or_else(|| review.name.clone());
    let (change, verb, region) = match verdict {
        Verdict::Accepted => {
            let region = app.selection.region.unwrap_or(proposed);
            (addition(&name, &[region]), "accepted", region)
        }
        Verdict::Rejected => {
            let (name, regions) = (name.clone(), vec![proposed]);
            (Change::Reject { name, regions }, "rejected", proposed)
        }
    };
    let deed = format!("{verb} {} as {name}", marking::described(app, &[region]));
    record(app, vec![change], deed, move |app| {
        app.labelling.legend.note_use(&name);
        if let Some(review) = &mut app.labelling.review {
            review.queue[review.at].1 = Some(verdict);
        }
        app.notice = None;
        step(app, 1);
    });
}

pub fn accept(app: &mut App) {
    judge(app, Verdict::Accepted, None);
}

pub fn reject(app: &mut App) {
    judge(app, Verdict::Rejected, None);
}

/// A number key: in a review it accepts the match under that key's name.
pub fn press_number(app: &mut App, key: usize) {
    if app.labelling.review.is_none() {
        marking::repeat(app, key);
    } else if let Some(name) = marking::name_for(app, key) {
        judge(app, Verdict::Accepted, Some(name));
    }
}

/// After an undo or a redo, brings the verdict on `region` into line with the store.
pub fn revisit(app: &mut App, region: Region, is_undone: bool) {
    let labelling = &mut app.labelling;
    let Some(review) = &mut labelling.review else {
        return;
    };
    let Some(at) = review.queue.iter().position(|it| it.0 == region) else {
        return;
    };
    review.at = at;
    review.queue[at].1 = if is_undone {
        None
    } else if labelling.labels.rejects(&review.name, region) {
        Some(Verdict::Rejected)
    } else {
        Some(Verdict::Accepted)
    };
    step(app, isize::from(!is_undone));
}
