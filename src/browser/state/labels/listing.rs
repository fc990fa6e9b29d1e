//! The labels as a sheet for the tool pane, the stale ones first.

use std::collections::BTreeSet;

use super::details::written;
use crate::browser::layout::sheet::{Cell, Row, Sheet, Target};
use crate::browser::state::{App, Focus, Tool, pane};
use crate::document::{Displayed, Document};
use crate::labels::{Change, Labels};
use crate::pattern::Features;
use crate::plural::counted;
use crate::region::Locator;

const COLUMNS: &[(&str, bool)] = &[
    ("line", true),
    ("label", false),
    ("text", false),
    ("features", false),
    ("note", false),
];

pub fn open(app: &mut App) {
    pane::show(app, Some(Tool::Labels));
    app.focus = Focus::Tool;
}

pub fn forget_stale(app: &mut App) {
    let labelling = &app.labelling;
    let names = labelling.labels.stale().map(|it| it.name.clone());
    let names: BTreeSet<_> = names.collect();
    if names.is_empty() {
        return app.tell("no label is stale");
    }
    let deed = format!("forgot {}", counted(labelling.legend.stale, "stale label"));
    let changes = names.into_iter().map(|name| Change::DropStale { name });
    super::record(app, changes.collect(), deed, |_| {});
}

fn cells(line: Cell, name: &str, text: &str, features: &Features, note: Option<&str>) -> Vec<Cell> {
    vec![
        line,
        Cell::styled(name, "accent"),
        Cell::plain(text),
        Cell::plain(&written(features)),
        Cell::plain(note.unwrap_or_default()),
    ]
}

pub fn sheet(labels: &Labels, document: &Document, displayed: Option<&Displayed>) -> Sheet {
    let mut rows = Vec::new();
    for it in labels.stale() {
        let line = Cell::styled("stale", "ran-out");
        let cells = cells(line, &it.name, &it.text, &it.features, it.note.as_deref());
        rows.push(Row::new(cells, Target::Nothing));
    }
    let stale = rows.len();
    let mut locator = Locator::new(document.text());
    for it in labels.iter() {
        let line = Cell::styled(&locator.locate(it.region.start).line.to_string(), "quiet");
        let text = displayed.map_or(document.slice(it.region), |page| page.text_of(it.region));
        let cells = cells(line, &it.name, text, &it.features, it.note.as_deref());
        rows.push(Row::new(cells, Target::Place(it.region)));
    }
    let mut summary = counted(rows.len() - stale, "label");
    if stale > 0 {
        summary += &format!(", and {stale} whose text is gone");
    }
    Sheet::new(summary, COLUMNS, rows)
}
