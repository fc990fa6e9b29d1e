//! The list beside the document: the files, or the matches under their files. Filtered or sorted,
//! it takes the document's place.

use std::collections::HashMap;
use std::sync::mpsc::Sender;

use ratatui::layout::{Position, Rect};

use super::excerpt::Excerpt;
use super::travel::{self, Landing};
use super::{App, Project};
use crate::browser::state::visits::Way;
use crate::browser::state::{Focus, arrangement};
use crate::browser::tasks::{Lane, Message};
use crate::region::{Locator, Region, RegionSet};

/// A file's heading, or a match in it.
pub type Item = (usize, Option<Region>);

pub struct List {
    pub is_hidden: bool,
    pub top: usize,
    pub chosen: usize,
    /// The items in sight, each with its rows.
    pub shown: Vec<(Item, Rect)>,
    pub excerpts: HashMap<Item, Excerpt>,
    /// The items whose excerpts were last asked for.
    asked: Vec<Item>,
    /// The match in the document that the list last went to.
    followed: Option<Item>,
    lane: Lane,
}

impl List {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            is_hidden: false,
            top: 0,
            chosen: 0,
            shown: Vec::new(),
            excerpts: HashMap::new(),
            asked: Vec::new(),
            followed: None,
            lane: Lane::new("excerpts", messages),
        }
    }

    /// Forgets the text of the matches, which may have changed.
    pub fn outdate(&mut self) {
        self.asked.clear();
        self.followed = None;
    }
}

impl Project {
    fn groups(&self) -> impl Iterator<Item = (usize, &RegionSet)> {
        let all = self.results.hits.iter();
        all.map(|hits| {
            (
                hits.file,
                if self.is_spanning {
                    &hits.pieces
                } else {
                    &hits.matches
                },
            )
        })
    }

    pub fn item_count(&self) -> usize {
        match &self.results.sorted {
            _ if self.pattern.is_none() => self.files.len(),
            Some(sorted) => sorted.len(),
            None => self.groups().map(|(_, regions)| regions.len() + 1).sum(),
        }
    }

    fn item(&self, mut index: usize) -> Option<Item> {
        if self.pattern.is_none() {
            return (index < self.files.len()).then_some((index, None));
        }
        if let Some(sorted) = &self.results.sorted {
            return sorted
                .get(index)
                .map(|&(file, region)| (file, Some(region)));
        }
        for (file, regions) in self.groups() {
            if index <= regions.len() {
                return Some((file, index.checked_sub(1).map(|at| regions[at])));
            }
            index -= regions.len() + 1;
        }
        None
    }

    fn index_of(&self, (file, region): Item) -> Option<usize> {
        if self.pattern.is_none() {
            return Some(file);
        }
        let mut index = 0;
        for (each, regions) in self.groups().filter(|_| self.results.sorted.is_none()) {
            if each == file {
                let through = |region| regions.partition_point(|&each| each <= region);
                return Some(index + region.map_or(0, through));
            }
            index += regions.len() + 1;
        }
        None
    }

    pub fn chosen_item(&self) -> Option<Item> {
        self.item(self.list.chosen)
    }

    fn height(&self, item: Item) -> u16 {
        let excerpt = self.list.excerpts.get(&item).filter(|_| self.is_spanning);
        excerpt.map_or(1, |excerpt| excerpt.lines.len() as u16)
    }
}

/// Follows the document, keeps the chosen item in sight, and asks for the text that is lacking.
pub fn arrange(app: &mut App) {
    let (area, current) = (app.areas.project_list, app.search.current_match());
    let Some(project) = &mut app.project else {
        return;
    };
    let here = project.open.map(|file| (file, current));
    if here != project.list.followed
        && !project.is_spanning
        && !project.travel.is_busy()
        && let Some(index) = here.and_then(|here| project.index_of(here))
    {
        (project.list.chosen, project.list.followed) = (index, here);
    }
    let chosen = project
        .list
        .chosen
        .min(project.item_count().saturating_sub(1));
    let mut room = area.height;
    let fitting = (0..=chosen).rev().take_while(|&index| {
        let height = project.item(index).map_or(1, |item| project.height(item));
        room.checked_sub(height)
            .inspect(|&left| room = left)
            .is_some()
    });
    let top = project
        .list
        .top
        .clamp(fitting.last().unwrap_or(chosen), chosen);
    let (mut shown, mut y) = (Vec::new(), area.y);
    while y < area.bottom()
        && let Some(item) = project.item(top + shown.len())
    {
        let height = project.height(item).min(area.bottom() - y);
        shown.push((item, Rect { y, height, ..area }));
        y += height;
    }
    (project.list.top, project.list.chosen, project.list.shown) = (top, chosen, shown);
    if !project
        .list
        .shown
        .iter()
        .all(|(item, _)| item.1.is_none() || project.list.asked.contains(item))
    {
        fetch_excerpts(app);
    }
}

/// Reads what is in sight, and a screen on either side.
fn fetch_excerpts(app: &mut App) {
    let Some(project) = &mut app.project else {
        return;
    };
    let (top, screen) = (project.list.top, usize::from(app.areas.project_list.height));
    let near = top.saturating_sub(screen)..top + 2 * screen;
    let mut items = Vec::from_iter(near.filter_map(|index| project.item(index)));
    items.sort();
    let files = items.chunk_by(|a, b| a.0 == b.0).filter_map(|items| {
        let hits = project.results.of(items[0].0)?;
        Some((hits.file, hits.wording.clone(), items.to_vec()))
    });
    let (files, library) = (Vec::from_iter(files), project.library(&app.structure));
    project.list.asked = items;
    project.list.lane.start(move |task| {
        let mut excerpts = HashMap::new();
        for (file, wording, items) in files {
            task.cancel.check()?;
            if let Ok(Some(structure)) = library.structure(file, &task.cancel) {
                let document = structure.shared_document();
                let mut locator = Locator::new(document.text());
                excerpts.extend(items.into_iter().filter_map(|item| {
                    Some((
                        item,
                        Excerpt::new(document, &mut locator, &wording, item.1?)?,
                    ))
                }));
            }
        }
        task.report(|app| {
            if let Some(project) = &mut app.project {
                project.list.excerpts = excerpts;
            }
        });
        Ok(())
    });
}

pub fn toggle(app: &mut App) {
    if let Some(project) = super::expect(app) {
        project.list.is_hidden ^= true;
        app.focus = Focus::Document;
    }
}

pub fn step(app: &mut App, items: isize) {
    if let Some(project) = &mut app.project {
        let last = project.item_count().saturating_sub(1);
        project.list.chosen = project.list.chosen.saturating_add_signed(items).min(last);
    }
}

pub fn screens(app: &mut App, screens: isize) {
    let shown = app
        .project
        .as_ref()
        .map_or(0, |project| project.list.shown.len());
    step(app, screens * shown.max(1) as isize);
}

/// To the next or previous match, round the ends.
pub fn step_to_match(project: &mut Project, forward: bool) {
    let count = project.item_count();
    for _ in 0..count {
        project.list.chosen = (project.list.chosen + if forward { 1 } else { count - 1 }) % count;
        if project.chosen_item().is_some_and(|item| item.1.is_some()) {
            return;
        }
    }
}

pub fn choose(app: &mut App) {
    if let Some((file, region)) = app.project.as_ref().and_then(Project::chosen_item) {
        arrangement::leave(app);
        app.focus = Focus::Document;
        travel::go(
            app,
            file,
            region.map_or(Landing::FirstMatch, Landing::At),
            Way::Onward,
        );
    }
}

pub fn leave(app: &mut App) {
    arrangement::leave(app);
    app.focus = Focus::Document;
}

pub fn click(app: &mut App, at: Position) {
    if app.prompt.is_none()
        && let Some(Project { list, .. }) = &mut app.project
        && let Some(index) = list.shown.iter().position(|(_, rows)| rows.contains(at))
    {
        list.chosen = list.top + index;
        choose(app);
    }
}
