//! The selection, which patterns know as `Selection`: made by keys, by mouse, or by growing and
//! shrinking through the named regions around it.

use std::cmp::Reverse;
use std::sync::mpsc::Sender;

use ratatui::layout::Position;

use super::{App, Focus, names, search, snapping};
use crate::browser::keymap;
use crate::browser::layout::Spot;
use crate::browser::tasks::{Lane, Message};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{Name, Names};
use crate::region::Region;

pub struct Selection {
    pub region: Option<Region>,
    /// The character at the fixed end, while the other end follows the caret.
    anchor: Option<Region>,
    /// Whether the ends stay where they are put, rather than snap to words.
    pub is_exact: bool,
    /// What the keys or the mouse chose, before it snapped.
    drawn: Option<Region>,
    ladder: Option<Ladder>,
    lane: Lane,
}

/// The regions that `+` and `-` go through, each inside the next, with their names.
struct Ladder {
    /// Empty while they are being found. The steps taken meanwhile add up in `rung`.
    rungs: Vec<(Region, String)>,
    rung: isize,
}

impl Selection {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            region: None,
            anchor: None,
            is_exact: false,
            drawn: None,
            ladder: None,
            lane: Lane::new("selection", messages),
        }
    }

    pub fn is_extending(&self) -> bool {
        self.anchor.is_some()
    }

    /// Whether `+` or `-` is still finding its region.
    pub fn is_climbing(&self) -> bool {
        (self.ladder.as_ref()).is_some_and(|ladder| ladder.rungs.is_empty())
    }
}

fn show(app: &mut App, region: Option<Region>) {
    if std::mem::replace(&mut app.selection.region, region) == region {
        return;
    }
    let mentions = |text: &str| text.contains("Selection");
    let in_definitions = app
        .options
        .definitions
        .iter()
        .any(|(_, text)| mentions(text));
    if in_definitions {
        names::relist(app);
    }
    if in_definitions || mentions(app.search.text()) || mentions(&app.arrangement.key_text) {
        search::evaluate(app);
    }
}

pub fn set(app: &mut App, region: Option<Region>) {
    app.selection.drawn = None;
    app.selection.ladder = None;
    app.selection.lane.stop();
    show(app, region);
}

pub fn clear(app: &mut App) {
    stop_extending(app);
    set(app, None);
}

pub fn stop_extending(app: &mut App) {
    app.selection.anchor = None;
}

pub fn toggle(app: &mut App) {
    if app.selection.anchor.take().is_none() {
        app.selection.anchor = Some(app.view.source_at_caret());
        follow_caret(app);
    }
}

pub fn follow_caret(app: &mut App) {
    if let Some(anchor) = app.selection.anchor {
        let head = app.view.source_at_caret();
        let (start, end) = (anchor.start.min(head.start), anchor.end.max(head.end));
        draw(app, Region::new(start, end));
    }
}

fn draw(app: &mut App, drawn: Region) {
    let snapped = (!app.selection.is_exact).then(|| snapping::words_of(app, drawn));
    set(app, snapped.flatten().or(Some(drawn)));
    app.selection.drawn = Some(drawn);
}

pub fn toggle_snapping(app: &mut App) {
    app.selection.is_exact ^= true;
    if let Some(drawn) = app.selection.drawn {
        draw(app, drawn);
    }
    app.tell(if app.selection.is_exact {
        "selecting exact characters"
    } else {
        "selecting whole words"
    });
}

pub fn take_match(app: &mut App) {
    stop_extending(app);
    match app.search.current_match() {
        Some(current) => set(app, Some(current)),
        None => app.tell(format!(
            "press {} to go to a match first",
            keymap::key("next-match")
        )),
    }
}

fn spot_under(app: &App, at: Position) -> Option<Spot> {
    let text = app.areas.text;
    app.view.spot_at_cell(
        at.x.saturating_sub(text.x).into(),
        at.y as isize - text.y as isize,
    )
}

pub fn click(app: &mut App, at: Position) {
    app.focus = Focus::Document;
    if let Some(spot) = spot_under(app, at) {
        app.view.move_to(spot);
        clear(app);
    }
}

/// Whether the character at the caret is drawn at `at`, and not merely the nearest to it.
pub fn is_caret_at(app: &App, at: Position) -> bool {
    let (view, text) = (&app.view, app.areas.text);
    let column = view.left() + usize::from(at.x.saturating_sub(text.x));
    text.contains(at)
        && view.row_of(view.caret()) == Some(usize::from(at.y - text.y))
        && column
            .checked_sub(view.column_of(view.caret()))
            .is_some_and(|past| past < 2)
}

/// Selects from the click to `at`.
pub fn drag(app: &mut App, at: Position) {
    if let Some(spot) = spot_under(app, at) {
        if app.selection.anchor.is_none() {
            toggle(app);
        }
        app.view.move_to(spot);
        follow_caret(app);
    }
}

/// Grows or shrinks the selection by `steps` regions.
pub fn climb(app: &mut App, steps: isize) {
    stop_extending(app);
    app.selection.drawn = None;
    if let Some(ladder) = &mut app.selection.ladder {
        ladder.rung += steps;
        return stand(app);
    }
    let seed = app
        .selection
        .region
        .unwrap_or_else(|| app.view.source_at_caret());
    let structure = app.structure.clone();
    let matches = app.search.found.as_ref().map(|found| found.matches.clone());
    app.selection.ladder = Some(Ladder {
        rungs: Vec::new(),
        rung: steps,
    });
    app.selection.lane.start(move |task| {
        let mut around = named_regions_at(&structure, seed, &task.cancel)?;
        let matches = matches.unwrap_or_default();
        around.extend(at_start_of(&matches, seed).map(|region| (region, "a match".to_owned())));
        let (rungs, start) = nest(around, seed);
        task.report(move |app| {
            if let Some(ladder) = &mut app.selection.ladder {
                ladder.rungs = rungs;
                ladder.rung += start as isize;
                stand(app);
            }
        });
        Ok(())
    });
}

/// Selects the ladder's rung.
fn stand(app: &mut App) {
    if let Some(ladder) = app
        .selection
        .ladder
        .as_mut()
        .filter(|ladder| !ladder.rungs.is_empty())
    {
        ladder.rung = ladder.rung.clamp(0, ladder.rungs.len() as isize - 1);
        let (region, name) = ladder.rungs[ladder.rung as usize].clone();
        show(app, Some(region));
        app.tell(format!("selected {name}"));
    }
}

fn at_start_of(regions: &[Region], seed: Region) -> impl Iterator<Item = Region> {
    let begun = &regions[..regions.partition_point(|region| region.start <= seed.start)];
    begun
        .iter()
        .copied()
        .filter(move |region| region.end > seed.start)
}

/// The regions that hold the start of `seed`, of every name that suits the document.
fn named_regions_at(
    structure: &Structure,
    seed: Region,
    cancel: &Cancel,
) -> Result<Vec<(Region, String)>, Cancelled> {
    let mut offers = structure.offer();
    // Lines and paragraphs cut across the regions of a grammar, so they serve only without one.
    let has_grammar = offers.iter().any(|offer| offer.raw) || structure.can_render();
    offers.retain(|offer| match offer.namespace.as_str() {
        "Text" if has_grammar => offer.name == "Word",
        "Text" => matches!(
            offer.name.as_str(),
            "Word" | "Number" | "Line" | "Paragraph"
        ),
        _ => !offer.raw,
    });
    let names: Vec<Name> = offers
        .into_iter()
        .map(|offer| Name::within(offer.namespace, offer.name))
        .collect();
    structure.prepare(&names);
    let mut found = vec![(structure.document().whole(), "Document".to_owned())];
    for name in names {
        let set = structure.lookup(&name, cancel)?.regions;
        found.extend(at_start_of(&set, seed).map(|region| (region, name.word.clone())));
    }
    Ok(found)
}

/// Those of `regions` that nest with `seed` and each other, smallest first, and the seed's place.
fn nest(mut regions: Vec<(Region, String)>, seed: Region) -> (Vec<(Region, String)>, usize) {
    regions.push((seed, "what you began with".to_owned()));
    regions.retain(|(region, _)| region.covers(seed) || seed.covers(*region));
    regions.sort_by_key(|(region, _)| (region.len(), Reverse(region.start)));
    regions.dedup_by(|(outer, _), (inner, _)| outer == inner || !outer.covers(*inner));
    let start = regions.partition_point(|(region, _)| region.len() < seed.len());
    (regions, start)
}
