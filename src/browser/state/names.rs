//! The pane of names: the user's own, then each parser's, with counts that fill in as they are found.

use std::collections::{HashMap, HashSet};
use std::sync::mpsc::Sender;

use ratatui::layout::Position;

use super::{App, Focus, search};
use crate::browser::tasks::{Lane, Message};
use crate::parsers::{ENTITIES, Offer};
use crate::pattern::{Name, Names, Pattern, quote_name};

/// The heading of the user's own names.
pub const MINE: &str = "Mine";
/// On a narrower screen the pane shows only when it is asked for.
const ROOMY_WIDTH: u16 = 72;
/// Counting computes every name, so in a longer document it waits until the pane is entered.
const EAGER_BYTES: usize = 4 << 20;
/// The same for the entities, which each take a scan of their own.
const EAGER_ENTITY_BYTES: usize = 256 << 10;

#[derive(Clone)]
pub struct Entry {
    pub group: String,
    /// None for the heading of the group.
    pub name: Option<String>,
    /// The pattern that shows the name.
    pub pattern: String,
    /// For a name of the user's own, its definition.
    pub help: String,
}

pub struct Pane {
    pub offers: Vec<Offer>,
    pub entries: Vec<Entry>,
    pub folded: HashSet<String>,
    /// By pattern. None for a definition that cannot be evaluated.
    pub counts: HashMap<String, Option<usize>>,
    pub chosen: usize,
    /// The first entry in sight.
    pub top: usize,
    /// Whether the user asked to have the pane, or not to.
    wanted: Option<bool>,
    needs_counting: bool,
    /// Whether counting has yet to start, or has left out the entities.
    lacks_entities: bool,
    lane: Lane,
}

impl Pane {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            offers: Vec::new(),
            entries: Vec::new(),
            folded: HashSet::new(),
            counts: HashMap::new(),
            chosen: 0,
            top: 0,
            wanted: None,
            needs_counting: false,
            lacks_entities: false,
            lane: Lane::new("counts", messages),
        }
    }

    pub fn is_shown(&self, screen_width: u16) -> bool {
        self.wanted.unwrap_or(screen_width >= ROOMY_WIDTH)
    }

    pub fn chosen_entry(&self) -> Option<&Entry> {
        self.entries.get(self.chosen)
    }
}

/// Lists the names afresh, and has them counted again.
pub fn relist(app: &mut App) {
    let pane = &mut app.names;
    pane.offers = app.structure.offer_with_entities();
    let mine = app
        .options
        .definitions
        .iter()
        .map(|(name, text)| (MINE, name, text));
    let offered = pane.offers.iter().filter(|offer| !offer.raw);
    let offered = offered.map(|offer| {
        (
            offer.namespace.as_str(),
            offer.name.as_str(),
            offer.help.as_str(),
        )
    });
    let mut taken = HashSet::new();
    pane.entries.clear();
    for (group, name, help) in mine.chain(offered) {
        let entry = |name: Option<&str>, pattern: String, help: &str| Entry {
            group: group.to_owned(),
            name: name.map(str::to_owned),
            pattern,
            help: help.to_owned(),
        };
        if pane.entries.last().is_none_or(|last| last.group != group) {
            pane.entries.push(entry(None, String::new(), ""));
        }
        let pattern = if taken.insert(name) {
            quote_name(name).into_owned()
        } else {
            format!("{group}.{}", quote_name(name))
        };
        if !pane.folded.contains(group) {
            pane.entries.push(entry(Some(name), pattern, help));
        }
    }
    pane.lane.stop();
    (pane.needs_counting, pane.lacks_entities) = (true, true);
}

pub fn settle(app: &mut App) {
    let (pane, height) = (&mut app.names, usize::from(app.areas.names.height.max(1)));
    pane.chosen = pane.chosen.min(pane.entries.len().saturating_sub(1));
    pane.top = pane.top.min(pane.entries.len().saturating_sub(height));
    pane.top = pane
        .top
        .clamp((pane.chosen + 1).saturating_sub(height), pane.chosen);
    let is_cheap = app.document().text().len() <= EAGER_BYTES && !app.areas.names.is_empty();
    let is_entered = app.focus == Focus::Names;
    if app.names.needs_counting && is_cheap || app.names.lacks_entities && is_entered {
        count(
            app,
            is_entered || app.document().text().len() <= EAGER_ENTITY_BYTES,
        );
    }
}

fn count(app: &mut App, with_entities: bool) {
    (app.names.needs_counting, app.names.lacks_entities) = (false, !with_entities);
    let mut entries = app.names.entries.clone();
    entries.retain(|entry| entry.name.is_some() && (with_entities || entry.group != ENTITIES));
    let (structure, options) = (app.structure.clone(), app.options.clone());
    let selection = app.selection.region;
    app.names.lane.start(move |task| {
        let offered = entries.iter().filter(|entry| entry.group != MINE);
        let names =
            offered.filter_map(|entry| Some(Name::within(&entry.group, entry.name.as_ref()?)));
        structure.prepare(&names.collect::<Vec<_>>());
        // The same walk finds the field `name`, which a pattern will soon want.
        structure.survey(true, &task.cancel)?;
        let context = search::context(&structure, selection, task);
        for Entry { pattern, .. } in entries {
            task.cancel.check()?;
            let compiled = Pattern::compile(&pattern, &options).ok();
            let matches = compiled.and_then(|compiled| compiled.find(&context).ok());
            let count = matches.map(|matches| matches.regions().len());
            task.report(move |app| {
                app.names.counts.insert(pattern, count);
            });
        }
        Ok(())
    });
}

pub fn toggle_pane(app: &mut App) {
    app.names.wanted = Some(app.areas.names.is_empty());
    app.focus = Focus::Document;
}

pub fn step(app: &mut App, rows: isize) {
    app.names.chosen = app.names.chosen.saturating_add_signed(rows);
}

pub fn screens(app: &mut App, screens: isize) {
    step(app, screens * app.areas.names.height as isize);
}

pub fn choose(app: &mut App) {
    let Some(entry) = app.names.chosen_entry().cloned() else {
        return;
    };
    if entry.name.is_some() {
        return search::enter(app, &entry.pattern);
    }
    if !app.names.folded.remove(&entry.group) {
        app.names.folded.insert(entry.group);
    }
    relist(app);
}

pub fn click(app: &mut App, at: Position) {
    let index = app.names.top + usize::from(at.y - app.areas.names.y);
    if index < app.names.entries.len() {
        app.names.chosen = index;
        choose(app);
    }
}
