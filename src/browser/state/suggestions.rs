//! Patterns to start with, offered while there is none. Only those with matches are.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Weak};

use super::{App, search};
use crate::browser::tasks::{Lane, Message};
use crate::document::Document;
use crate::parsers::Structure;
use crate::pattern::Pattern;

const OFFERED: usize = 4;
/// Of a longer document only the start is tried, so that opening it parses little.
const TRIED_BYTES: usize = 256 << 10;

pub struct Suggestions {
    patterns: Vec<&'static str>,
    /// What they were found for.
    structure: Weak<Structure>,
    lane: Lane,
}

impl Suggestions {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            patterns: Vec::new(),
            structure: Weak::new(),
            lane: Lane::new("suggestions", messages),
        }
    }
}

/// What is on offer now. With a selection or labels, the number keys have other work.
pub fn offered(app: &App) -> &[&'static str] {
    let has_labels = app.labelling.legend.name_for(1).is_some();
    if app.search.pattern.is_some() || app.selection.region.is_some() || has_labels {
        return &[];
    }
    &app.suggestions.patterns
}

pub fn take(app: &mut App, index: usize) {
    if let Some(&pattern) = offered(app).get(index) {
        search::enter(app, pattern);
    }
}

pub fn settle(app: &mut App) {
    let present = Arc::downgrade(&app.structure);
    if app.search.pattern.is_some() || app.suggestions.structure.ptr_eq(&present) {
        return;
    }
    app.suggestions.structure = present;
    let (mut structure, options) = (app.structure.clone(), app.options.clone());
    app.suggestions.lane.start(move |task| {
        let document = structure.shared_document().clone();
        if document.text().len() > TRIED_BYTES {
            let start = &document.text()[..document.text().floor_char_boundary(TRIED_BYTES)];
            let start = Document::from_text(document.name(), start);
            structure = Arc::new(structure.reopened(Arc::new(start)));
        }
        let context = search::context(&structure, None, task);
        let has_matches = |text: &&str| {
            let pattern = Pattern::compile(text, &options).ok();
            let pattern = pattern.filter(|pattern| pattern.check(&*structure).is_ok());
            let found = pattern.and_then(|pattern| pattern.find(&context).ok());
            found.is_some_and(|found| !found.regions().is_empty())
        };
        let suited = structure.suggestions().into_iter().filter(has_matches);
        let patterns = suited.take(OFFERED).collect();
        task.report(|app| app.suggestions.patterns = patterns);
        Ok(())
    });
}
