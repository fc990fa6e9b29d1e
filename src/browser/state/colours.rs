//! Syntax colours, fetched off the drawing thread in blocks, for the part of the document in sight.

use std::collections::{BTreeSet, HashMap};
use std::sync::mpsc::Sender;

use super::App;
use crate::browser::tasks::{Lane, Message};
use crate::document::Moves;
use crate::parsers::Colour;
use crate::region::{Offset, Region};

const BLOCK_BYTES: usize = 8 << 10;
/// Fetched to either side of what is in sight, so that scrolling finds its colours ready.
const MARGIN_BYTES: usize = BLOCK_BYTES / 2;
/// Past this many blocks, those out of sight are forgotten.
const KEPT_BLOCKS: usize = 512;

pub struct Colours {
    blocks: HashMap<usize, Vec<(Region, Colour)>>,
    /// Sorted spans from the version before, shown where a block has yet to come.
    pub interim: Vec<(Region, Colour)>,
    lane: Lane,
    /// A fetch is left to finish, because the first may be parsing the whole document.
    fetching: bool,
}

impl Colours {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            blocks: HashMap::new(),
            interim: Vec::new(),
            lane: Lane::new("colours", messages),
            fetching: false,
        }
    }

    /// The spans at hand, where edits take them.
    pub fn moved(&self, moves: &Moves) -> Vec<(Region, Colour)> {
        let mut spans = Vec::from_iter(self.blocks.values().flatten().copied());
        if self.blocks.is_empty() {
            spans.clone_from(&self.interim);
        }
        spans.sort_unstable_by_key(|(span, _)| span.start);
        spans
            .iter_mut()
            .for_each(|(span, _)| *span = moves.region(*span));
        spans
    }

    pub fn at(&self, offset: Offset) -> Option<Colour> {
        let spans = self
            .blocks
            .get(&(offset as usize / BLOCK_BYTES))
            .unwrap_or(&self.interim);
        let (span, colour) = spans.get(spans.partition_point(|(span, _)| span.end <= offset))?;
        (span.start <= offset).then_some(*colour)
    }
}

pub fn fetch(app: &mut App) {
    if app.view.page().rendering().is_some() {
        return;
    }
    let last = app.document().text().len() / BLOCK_BYTES;
    let block = |offset: usize| (offset / BLOCK_BYTES).min(last);
    let mut wanted: BTreeSet<usize> = (app.rows.iter().map(|row| row.text.range()))
        .flat_map(|row| {
            block(row.start.saturating_sub(MARGIN_BYTES))..=block(row.end + MARGIN_BYTES)
        })
        .collect();
    let colours = &mut app.colours;
    if colours.blocks.len() > KEPT_BLOCKS {
        colours.blocks.retain(|block, _| wanted.contains(block));
    }
    wanted.retain(|block| !colours.blocks.contains_key(block));
    if colours.fetching || wanted.is_empty() {
        return;
    }
    colours.fetching = true;
    let structure = app.structure.clone();
    colours.lane.start(move |task| {
        let text = structure.shared_document().text();
        let edge = |block: usize| text.ceil_char_boundary(block * BLOCK_BYTES);
        let mut fetched = Vec::new();
        for block in wanted {
            let window = (edge(block)..edge(block + 1)).into();
            fetched.push((block, structure.colours(window, &task.cancel)?));
        }
        let notes = structure.notes();
        task.report(|app| {
            app.colours.blocks.extend(fetched);
            app.colours.fetching = false;
            app.notes = notes;
        });
        Ok(())
    });
}
