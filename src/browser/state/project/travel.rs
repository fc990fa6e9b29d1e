//! Going to a project's files, and stepping from the matches of one to those of the next.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::{App, Project, list};
use crate::browser::layout::Place;
use crate::browser::state::search;
use crate::browser::state::visits::{self, Visit, Way};
use crate::browser::tasks::{Lane, Message};
use crate::region::Region;

/// Where to go in a file, once its matches are known.
#[derive(Clone, Copy)]
pub enum Landing {
    Top,
    FirstMatch,
    LastMatch,
    At(Region),
}

pub struct Travel {
    is_loading: bool,
    landing: Option<Landing>,
    /// A step out of the file, forward or not, that waits for the search to find another.
    crossing: Option<bool>,
    /// The steps that were asked for meanwhile.
    steps: VecDeque<bool>,
    /// The next file to try, until the project has shown one.
    opening: Option<usize>,
    lane: Lane,
}

impl Travel {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            is_loading: false,
            landing: None,
            crossing: None,
            steps: VecDeque::new(),
            opening: Some(0),
            lane: Lane::new("files", messages),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.is_loading || self.landing.is_some() || self.crossing.is_some()
    }

    pub fn forget_steps(&mut self) {
        self.crossing = None;
        self.steps.clear();
    }
}

pub fn go(app: &mut App, file: usize, landing: Landing, way: Way) {
    let Some(project) = &mut app.project else {
        return;
    };
    project.travel.lane.stop();
    project.travel.is_loading = project.open != Some(file);
    project.travel.landing = (!project.travel.is_loading).then_some(landing);
    if !project.travel.is_loading {
        return;
    }
    let library = project.library(&app.structure);
    project.travel.lane.start(move |task| {
        let reading = library.structure(file, &task.cancel);
        let name = library.files[file].name.clone();
        task.report(move |app| {
            let may_leave = visits::may_leave(app);
            let Some(Project { travel, .. }) = &mut app.project else {
                return;
            };
            travel.is_loading = false;
            match reading {
                Ok(Some(structure)) if may_leave => {
                    let is_first = travel.opening.take().is_some();
                    travel.landing = Some(landing);
                    let visit = Visit::to(Arc::new(structure), Place::at_top(0));
                    visits::open(app, visit, if is_first { Way::Instead } else { way });
                }
                Ok(Some(_)) => travel.forget_steps(),
                Ok(None) if way == Way::Instead => {}
                Ok(None) => app.complain(format!("{name} is not text")),
                Err(problem) => app.complain(format!("{problem} ({name})")),
            }
        });
        Ok(())
    });
}

/// Takes over a step to the next or previous match, if it is the list's or has to wait.
pub fn takes_step(app: &mut App, forward: bool) -> bool {
    match &mut app.project {
        Some(project) if project.is_spanning => list::step_to_match(project, forward),
        Some(project) if project.travel.is_busy() => project.travel.steps.push_back(forward),
        _ => return false,
    }
    true
}

/// Steps out of the open file, unless it is the only one with matches.
pub fn cross(app: &mut App, forward: bool) -> bool {
    let Some(project) = app
        .project
        .as_mut()
        .filter(|project| project.pattern.is_some())
    else {
        return false;
    };
    let has_others = project
        .results
        .hits
        .iter()
        .any(|hits| Some(hits.file) != project.open);
    project.travel.crossing = (has_others || project.is_searching()).then_some(forward);
    project.travel.crossing.is_some()
}

pub fn skip_file(app: &mut App, forward: bool) {
    if super::expect(app).is_some() && !cross(app, forward) {
        app.tell("no other file has matches");
    }
}

pub fn settle(app: &mut App) {
    open_first(app);
    while !search::is_behind(app)
        && let Some(Project { travel, .. }) = &mut app.project
        && !travel.is_loading
    {
        if let Some(landing) = travel.landing.take() {
            land(app, landing);
        } else if let Some(forward) = travel.crossing {
            if !finish_crossing(app, forward) {
                return;
            }
        } else if let Some(forward) = travel.steps.pop_front() {
            search::step(app, forward);
        } else {
            return;
        }
    }
}

/// Shows the first file with a match, or else the first that can be read.
fn open_first(app: &mut App) {
    let Some(project) = app
        .project
        .as_mut()
        .filter(|project| !project.travel.is_busy())
    else {
        return;
    };
    let Some(next) = project.travel.opening else {
        return;
    };
    let matching = project.results.hits.iter().find(|hits| hits.file >= next);
    let (file, landing) = match matching {
        Some(hits) => (hits.file, Landing::Top),
        None if project.is_searching() || next >= project.files.len() => return,
        None => (next, Landing::Top),
    };
    project.travel.opening = Some(file + 1);
    go(app, file, landing, Way::Instead);
}

fn land(app: &mut App, landing: Landing) {
    let steps = app
        .search
        .found
        .as_ref()
        .map_or(&[][..], search::Found::steps);
    let region = match landing {
        Landing::Top => return search::reveal(app),
        Landing::FirstMatch => steps.first().copied(),
        Landing::LastMatch => steps.last().copied(),
        Landing::At(region) => app.document().text().get(region.range()).map(|_| region),
    };
    if let Some(region) = region {
        search::go_to(app, region);
    }
}

/// False if the search has not yet come far enough.
fn finish_crossing(app: &mut App, forward: bool) -> bool {
    let Some(project) = &mut app.project else {
        return false;
    };
    let mut files = project.results.hits.iter().map(|hits| hits.file);
    let (open, searched) = (project.open, project.results.searched);
    let (onward, round, landing) = if forward {
        (
            files.clone().find(|&file| Some(file) > open),
            files.next(),
            Landing::FirstMatch,
        )
    } else {
        let earlier = files
            .clone()
            .rfind(|&file| Some(file) < open && open <= Some(searched));
        (earlier, files.next_back(), Landing::LastMatch)
    };
    if onward.is_none() && project.is_searching() {
        return false;
    }
    project.travel.crossing = None;
    if let Some(file) = onward.or(round) {
        go(app, file, landing, Way::Instead);
        if onward.is_none() {
            app.tell(if forward {
                "back at the first"
            } else {
                "round to the last"
            });
        }
    }
    true
}
