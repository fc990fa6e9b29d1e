//! The tool pane. It shows one tool's sheet, made afresh off the drawing thread whenever the
//! matches change. What each tool puts on its sheet is in `sheets`; what it asks for, in `tools`.

use std::sync::mpsc::Sender;

use ratatui::layout::{Position, Rect};

use super::sheets::{self, Product, Tool};
use super::{App, Focus, search};
use crate::browser::layout::sheet::{Row, Sheet, Target};
use crate::browser::tasks::{Lane, Message};
use crate::cancel::Cancelled;
use crate::pattern;

pub struct Pane {
    /// None while the pane is closed.
    pub tool: Option<Tool>,
    pub sheet: Sheet,
    /// What the sheet shows, in the form that is saved or applied. None while the sheet is stale.
    pub product: Option<Product>,
    pub chosen: usize,
    /// The first row in sight.
    pub top: usize,
    /// The first column in sight.
    pub left: usize,
    /// The width that the sheet was wrapped to.
    width: u16,
    lane: Lane,
}

impl Pane {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            tool: None,
            sheet: Sheet::default(),
            product: None,
            chosen: 0,
            top: 0,
            left: 0,
            width: 0,
            lane: Lane::new("tool", messages),
        }
    }

    fn rows_above_body(&self) -> usize {
        1 + usize::from(self.sheet.has_headings())
    }

    pub fn wanted_height(&self) -> usize {
        match self.tool {
            Some(_) => self.rows_above_body() + self.sheet.rows.len(),
            None => 0,
        }
    }

    /// The part of the pane's `area` that scrolls. The headings give way to a last row.
    pub fn body(&self, area: Rect) -> Rect {
        let spare = area
            .height
            .saturating_sub(self.sheet.rows.len().min(1) as u16);
        let above = (self.rows_above_body() as u16)
            .min(spare.max(1))
            .min(area.height);
        Rect::new(area.x, area.y + above, area.width, area.height - above)
    }

    pub fn is_preview(&self) -> bool {
        self.tool.as_ref().is_some_and(Tool::changes_the_document)
    }
}

/// Shows `tool` in place of any other; none closes the pane.
pub fn show(app: &mut App, tool: Option<Tool>) {
    let pane = &mut app.pane;
    if pane.tool.as_ref().map(Tool::title) != tool.as_ref().map(Tool::title) {
        (pane.chosen, pane.top, pane.left) = (0, 0, 0);
        pane.sheet = Sheet::saying("working…");
    }
    pane.tool = tool;
    if pane.tool.is_none() && app.focus == Focus::Tool {
        app.focus = Focus::Document;
    }
    search::spotlight(app, None);
    refresh(app);
}

pub fn close(app: &mut App) {
    show(app, None);
}

/// The matches are about to change, so what the pane shows must not be acted on.
pub fn outdate(app: &mut App) {
    app.pane.lane.stop();
    app.pane.product = None;
}

/// The document has changed, so the rows point nowhere.
pub fn forget(app: &mut App) {
    let rows = app.pane.sheet.rows.iter_mut();
    rows.for_each(|row| row.target = Target::Nothing);
}

pub fn refresh(app: &mut App) {
    outdate(app);
    let is_due = |tool: &Tool| !app.search.running && !matches!(tool, Tool::Offers);
    let Some(tool) = app.pane.tool.clone().filter(is_due) else {
        return;
    };
    app.pane.width = app.areas.body.width;
    let (structure, selection) = (app.structure.clone(), app.selection.region);
    let subject = sheets::Subject::new(app);
    app.pane.lane.start(move |task| {
        let context = search::context(&structure, selection, task);
        let (sheet, product) = match tool.run(&context, &subject) {
            Ok(made) => made,
            Err(pattern::Error::Cancelled) => return Err(Cancelled),
            Err(pattern::Error::Invalid(failure)) => {
                (Sheet::saying(failure.summary()), Product::Nothing)
            }
        };
        task.report(|app| {
            app.pane.chosen = sheet.salient.unwrap_or(app.pane.chosen);
            (app.pane.sheet, app.pane.product) = (sheet, Some(product));
        });
        Ok(())
    });
}

pub fn settle(app: &mut App) {
    let pane = &mut app.pane;
    let height = usize::from(pane.body(app.areas.tool).height.max(1));
    let rows = pane.sheet.rows.len();
    pane.chosen = pane.chosen.min(rows.saturating_sub(1));
    pane.left = pane.left.min(pane.sheet.columns.len().saturating_sub(1));
    pane.top = pane.top.min(rows.saturating_sub(height));
    pane.top = pane
        .top
        .clamp((pane.chosen + 1).saturating_sub(height), pane.chosen);
    if pane.tool.as_ref().is_some_and(Tool::wraps) && pane.width != app.areas.body.width {
        refresh(app);
    }
}

/// Moves through the rows, and the document follows.
pub fn step(app: &mut App, rows: isize) {
    let last = app.pane.sheet.rows.len().saturating_sub(1);
    app.pane.chosen = app.pane.chosen.saturating_add_signed(rows).min(last);
    follow(app);
}

pub fn screens(app: &mut App, screens: isize) {
    step(app, screens * app.pane.body(app.areas.tool).height as isize);
}

pub fn pan(app: &mut App, columns: isize) {
    app.pane.left = app.pane.left.saturating_add_signed(columns);
}

fn follow(app: &mut App) {
    let Some(Row { target, .. }) = app.pane.sheet.rows.get(app.pane.chosen) else {
        return;
    };
    match target.clone() {
        Target::Nothing => search::spotlight(app, None),
        Target::Place(region) => search::go_to(app, region),
        Target::Regions(regions) => search::spotlight(app, Some(regions)),
    }
}

/// Goes to what the chosen row stands for, and leaves the keys with the document.
pub fn choose(app: &mut App) {
    follow(app);
    app.focus = Focus::Document;
}

pub fn click(app: &mut App, at: Position) {
    app.focus = Focus::Tool;
    if let Some(row) = at.y.checked_sub(app.pane.body(app.areas.tool).y) {
        app.pane.chosen = app.pane.top;
        step(app, row as isize);
    }
}
