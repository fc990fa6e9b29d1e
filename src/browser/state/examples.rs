//! Patterns by example. The user marks regions as wanted or not, and the tool pane lists the
//! patterns that fit, found off the drawing thread. The chosen offer stands in as the pattern, so
//! whatever works on matches works on it.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::waiting::when_ready;
use super::{App, Focus, Tool, lookalikes, pane, search, selection};
use crate::browser::keymap::key;
use crate::browser::layout::sheet::{Cell, Row, Sheet, Target};
use crate::browser::tasks::{Lane, Message};
use crate::parsers::Structure;
use crate::plural::counted;
use crate::region::Region;
use crate::tools::infer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    pub region: Region,
    pub is_wanted: bool,
}

pub struct Examples {
    lesson: Option<Lesson>,
    lane: Lane,
}

/// From the first example until an offer is kept or all are dropped.
struct Lesson {
    /// In the order given.
    marks: Vec<Mark>,
    /// Each pattern with its count, best first.
    offers: Vec<(String, usize)>,
    /// The offer that stands in as the pattern.
    shown: usize,
    is_pending: bool,
    /// What the offers were asked for: the document in one view, and whether case is ignored.
    asked: (Arc<Structure>, bool),
    /// The pattern to go back to.
    earlier: String,
}

impl Examples {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            lesson: None,
            lane: Lane::new("examples", messages),
        }
    }

    pub fn is_active(&self) -> bool {
        self.lesson.is_some()
    }

    pub fn is_pending(&self) -> bool {
        self.lesson.as_ref().is_some_and(|it| it.is_pending)
    }

    pub fn has_offers(&self) -> bool {
        self.lesson.as_ref().is_some_and(|it| !it.offers.is_empty())
    }

    pub fn marks(&self) -> &[Mark] {
        self.lesson.as_ref().map_or(&[], |it| &it.marks)
    }

    /// The smallest mark on `region`.
    pub fn mark_on(&self, region: Region) -> Option<Mark> {
        let on = self.marks().iter().filter(|it| it.region.crosses(region));
        on.min_by_key(|it| it.region.len()).copied()
    }
}

impl Lesson {
    fn tally(&self) -> String {
        let wanted = self.marks.iter().filter(|it| it.is_wanted).count();
        match self.marks.len() - wanted {
            0 => counted(wanted, "example"),
            wrong => format!("{}, {wrong} wrong", counted(wanted, "example")),
        }
    }

    fn sheet(&self) -> Sheet {
        let summary = match (self.is_pending, self.offers.is_empty()) {
            (true, _) => format!("working on {}…", self.tally()),
            (false, true) => format!("no pattern fits {}", self.tally()),
            (false, false) if self.offers.len() == 1 => format!("for {}", self.tally()),
            (false, false) => {
                let [next, previous] = ["next-offer", "previous-offer"].map(key);
                format!("for {} · {next} and {previous} choose", self.tally())
            }
        };
        let row = |(index, (pattern, count)): (usize, &(String, usize))| {
            let cells = vec![
                Cell::styled(if index == self.shown { "▸" } else { " " }, "accent"),
                Cell::styled(&count.to_string(), "quiet"),
                Cell::plain(pattern),
            ];
            Row::new(cells, Target::Nothing)
        };
        let rows = self.offers.iter().enumerate().map(row).collect();
        Sheet::new(summary, &[("", false), ("", true), ("", false)], rows)
    }
}

pub fn want(app: &mut App) {
    mark(app, true);
}

pub fn rule_out(app: &mut App) {
    mark(app, false);
}

fn mark(app: &mut App, is_wanted: bool) {
    let act = move |app: &mut App| match pointed_at(app) {
        Some(region) => toggle(app, Mark { region, is_wanted }),
        None if is_wanted => app.tell(format!(
            "select an example first: drag the mouse, or press {}",
            key("select")
        )),
        None => app.tell(format!(
            "press {} to go to the wrong match first",
            key("next-match")
        )),
    };
    // A selection is there already; a match may still be on its way.
    if app.selection.region.is_some() && !app.selection.is_climbing() {
        act(app);
    } else {
        when_ready(app, act);
    }
}

/// The selection, or else the match or the mark at the caret.
fn pointed_at(app: &App) -> Option<Region> {
    let caret = app.view.source_at_caret();
    let is_at_caret = |region: &Region| {
        region.crosses(caret) || app.view.page().spot(region.start) == app.view.caret()
    };
    let innermost = || Some(app.search.found.as_ref()?.shades.first_in(caret)?.1);
    (app.selection.region.filter(|region| !region.is_empty()))
        .or_else(|| app.search.current_match().filter(is_at_caret))
        .or_else(innermost)
        .or_else(|| Some(app.examples.mark_on(caret)?.region))
}

/// Adds `mark` in place of any other on its region, or takes it back if it is there.
fn toggle(app: &mut App, mark: Mark) {
    selection::clear(app);
    app.focus = Focus::Document;
    let lesson = app.examples.lesson.get_or_insert_with(|| Lesson {
        marks: Vec::new(),
        offers: Vec::new(),
        shown: 0,
        is_pending: true,
        asked: (app.structure.clone(), app.options.ignore_case),
        earlier: app.search.text().to_owned(),
    });
    let was_there = lesson.marks.contains(&mark);
    lesson.marks.retain(|other| other.region != mark.region);
    if was_there {
        app.tell(taken_back(mark));
    } else {
        lesson.marks.push(mark);
    }
    ask(app);
}

fn taken_back(mark: Mark) -> &'static str {
    if mark.is_wanted {
        "no longer an example"
    } else {
        "no longer marked wrong"
    }
}

pub fn take_back(app: &mut App) {
    if let Some(mark) = (app.examples.lesson.as_mut()).and_then(|it| it.marks.pop()) {
        app.tell(taken_back(mark));
        ask(app);
    }
}

/// Starts to find the offers for the marks as they now are.
fn ask(app: &mut App) {
    let Some(lesson) = &mut app.examples.lesson else {
        return;
    };
    let regions = |is_wanted| {
        let marks = lesson.marks.iter().filter(|it| it.is_wanted == is_wanted);
        marks.map(|it| it.region).collect()
    };
    let examples = infer::Examples {
        wanted: regions(true),
        unwanted: regions(false),
    };
    if examples.wanted.is_empty() {
        return abandon(app);
    }
    let (structure, options) = (app.structure.clone(), app.options.clone());
    (lesson.is_pending, lesson.asked) = (true, (structure.clone(), options.ignore_case));
    let sheet = lesson.sheet();
    pane::show(app, Some(Tool::Offers));
    app.pane.sheet = sheet;
    app.examples.lane.start(move |task| {
        let offers = lookalikes::offers(&structure, &options, &examples, &task.cancel)?;
        let offers = offers.into_iter().map(|it| (it.pattern, it.matches.len()));
        let offers = offers.collect();
        task.report(|app| {
            if let Some(lesson) = &mut app.examples.lesson {
                (lesson.offers, lesson.is_pending) = (offers, false);
                show(app, 0);
            }
        });
        Ok(())
    });
}

fn show(app: &mut App, index: usize) {
    if let Some(lesson) = &mut app.examples.lesson {
        lesson.shown = index;
        (app.pane.sheet, app.pane.chosen) = (lesson.sheet(), index);
        let pattern = lesson.offers.get(index).map(|offer| offer.0.clone());
        search::substitute(app, &pattern.unwrap_or_default());
    }
}

pub fn step(app: &mut App, offers: isize) {
    when_ready(app, move |app| pane::step(app, offers));
}

pub fn keep(app: &mut App) {
    when_ready(app, |app| {
        if !app.examples.has_offers() {
            let undo = key("take-back-example");
            return app.tell(format!("no pattern fits; {undo} takes the last mark back"));
        }
        let pattern = app.search.text().to_owned();
        search::enter(app, &pattern);
        app.tell(format!("kept; {} edits it", key("pattern")));
    });
}

pub fn edit(app: &mut App) {
    when_ready(app, search::edit);
}

pub fn back(app: &mut App) {
    if app.selection.region.is_some() {
        selection::clear(app);
    } else {
        abandon(app);
    }
}

/// Forgets the marks, and leaves the pattern as it is.
pub fn finish(app: &mut App) {
    app.examples.lesson = None;
    app.examples.lane.stop();
    if matches!(app.pane.tool, Some(Tool::Offers)) {
        pane::close(app);
    }
}

/// Forgets the marks, and puts the earlier pattern back.
fn abandon(app: &mut App) {
    if let Some(lesson) = app.examples.lesson.take() {
        finish(app);
        search::substitute(app, &lesson.earlier);
    }
}

/// Follows what the other features did: to the pane, to the view and to the document.
pub fn settle(app: &mut App) {
    let Some(lesson) = &app.examples.lesson else {
        return finish(app);
    };
    let (structure, ignores_case) = &lesson.asked;
    let is_same_text = Arc::ptr_eq(structure.shared_document(), app.structure.shared_document());
    match app.pane.tool {
        None => abandon(app),
        Some(Tool::Offers) if is_same_text => {
            if !Arc::ptr_eq(structure, &app.structure) || *ignores_case != app.options.ignore_case {
                ask(app);
            } else if app.pane.chosen != lesson.shown && app.pane.chosen < lesson.offers.len() {
                show(app, app.pane.chosen);
            }
        }
        Some(_) => finish(app),
    }
}
