//! The window onto a page: what is scrolled into sight, and where the caret is.

use std::sync::Arc;

use super::{Glyph, Page, Row, Spot, glyphs};
use crate::region::{Offset, Region};

/// A place in the source that outlives a page: the caret, and how far down the window it is.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub offset: Offset,
    row: usize,
}

impl Place {
    pub fn at_top(offset: Offset) -> Self {
        Self { offset, row: 0 }
    }
}

pub struct View {
    page: Arc<Page>,
    /// The last place that was asked for, and where it put the caret. Until the caret moves this is
    /// the place still, even if the page cannot show it.
    held: (Place, Spot),
    top: Spot,
    caret: Spot,
    /// The column that the caret returns to as it moves past short rows.
    goal: Option<usize>,
    /// The columns scrolled out of sight, when lines are not wrapped.
    left: usize,
    wrap: bool,
    width: usize,
    height: usize,
}

impl View {
    pub fn new(page: Arc<Page>) -> Self {
        Self {
            page,
            held: Default::default(),
            top: Spot::default(),
            caret: Spot::default(),
            goal: None,
            left: 0,
            wrap: true,
            width: 1,
            height: 1,
        }
    }

    pub fn page(&self) -> &Arc<Page> {
        &self.page
    }

    pub fn caret(&self) -> Spot {
        self.caret
    }

    pub fn left(&self) -> usize {
        self.left
    }

    pub fn wraps(&self) -> bool {
        self.wrap
    }

    fn below(&self, spot: Spot) -> impl Iterator<Item = Row> {
        self.page.rows_from(spot, self.wrap.then_some(self.width))
    }

    fn above(&self, spot: Spot) -> impl Iterator<Item = Row> {
        self.page
            .rows_back_from(spot, self.wrap.then_some(self.width))
    }

    /// The row `distance` below the one that holds `spot`, or as far as the page goes.
    fn row_from(&self, spot: Spot, distance: isize) -> Option<Row> {
        let count = distance.unsigned_abs() + 1;
        if distance < 0 {
            self.above(spot).take(count).last()
        } else {
            self.below(spot).take(count).last()
        }
    }

    /// The rows in sight.
    pub fn rows(&self) -> Vec<Row> {
        self.below(self.top).take(self.height).collect()
    }

    pub fn glyphs(&self, row: &Row) -> impl Iterator<Item = Glyph<'_>> + use<'_> {
        glyphs(self.page.text(), row.text, row.indent)
    }

    /// The row of the window that holds `spot`, if it is in sight.
    pub fn row_of(&self, spot: Spot) -> Option<usize> {
        let start = self.row_from(spot, 0)?.start();
        self.below(self.top)
            .take(self.height)
            .position(|row| row.start() == start)
    }

    /// The column of `spot` in its row.
    pub fn column_of(&self, spot: Spot) -> usize {
        self.row_from(spot, 0).map_or(0, |row| {
            let before = self
                .glyphs(&row)
                .take_while(|glyph| glyph.region.end <= spot.offset);
            before
                .last()
                .map_or(row.indent, |glyph| glyph.column + glyph.width)
        })
    }

    fn spot_in(&self, row: &Row, column: usize) -> Spot {
        let reached = self.glyphs(row).take_while(|glyph| glyph.column <= column);
        row.spot(
            reached
                .last()
                .map_or(row.text.start, |glyph| glyph.region.start),
        )
    }

    /// The spot at a cell of the window, or beyond its top or bottom.
    pub fn spot_at_cell(&self, column: usize, row: isize) -> Option<Spot> {
        Some(self.spot_in(&self.row_from(self.top, row)?, self.left + column))
    }

    /// The character at `spot`; empty at the end of a line.
    pub fn character_at(&self, spot: Spot) -> Region {
        let line = self.page.line(spot);
        line.and_then(|line| {
            self.glyphs(&line)
                .find(|glyph| glyph.region.end > spot.offset)
        })
        .map_or(Region::empty_at(spot.offset), |glyph| glyph.region)
    }

    /// The source of the character at the caret.
    pub fn source_at_caret(&self) -> Region {
        self.page.source_of(self.character_at(self.caret))
    }

    /// Where the caret is in the source.
    pub fn offset(&self) -> Offset {
        self.page
            .source_of(Region::empty_at(self.caret.offset))
            .start
    }

    pub fn place(&self) -> Place {
        let (held, spot) = self.held;
        if self.page.is_blank() {
            return held;
        }
        let is_held = self.page.rendering().is_some() && spot == self.caret;
        Place {
            offset: if is_held { held.offset } else { self.offset() },
            row: self.row_of(self.caret).unwrap_or(0),
        }
    }

    pub fn return_to(&mut self, place: Place) {
        self.caret = self.page.spot(place.offset);
        self.held = (place, self.caret);
        self.put_on_row(self.caret, place.row.min(self.height - 1));
        self.pan_to_caret();
    }

    /// Shows another page at the same place in the source.
    pub fn show(&mut self, page: Arc<Page>) {
        if !Arc::ptr_eq(&self.page, &page) {
            self.show_at(page, self.place());
        }
    }

    /// Shows a page, which may be of another document.
    pub fn show_at(&mut self, page: Arc<Page>, place: Place) {
        self.page = page;
        self.return_to(place);
    }

    pub fn resize(&mut self, width: usize, height: usize) {
        let size = (width.max(1), height.max(1));
        if size != (self.width, self.height) {
            let place = self.place();
            (self.width, self.height) = size;
            self.return_to(place);
        }
    }

    pub fn set_wrap(&mut self, wrap: bool) {
        let place = self.place();
        (self.wrap, self.left) = (wrap, 0);
        self.return_to(place);
    }

    /// Scrolls `spot` to a row of the window, but never leaves room to spare below the page.
    fn put_on_row(&mut self, spot: Spot, row: usize) {
        let last = self.row_from(spot, (self.height - 1 - row) as isize);
        let top = last.and_then(|last| self.row_from(last.start(), 1 - self.height as isize));
        self.top = top.map_or(spot, |top| top.start());
    }

    /// Scrolls `spot` to the top, and keeps the caret in sight.
    pub fn scroll_to(&mut self, spot: Spot) {
        self.put_on_row(spot, 0);
        if self.row_of(self.caret).is_none() {
            let edge = if self.caret < self.top {
                0
            } else {
                self.height - 1
            };
            self.enter_row(self.row_from(self.top, edge as isize));
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        if let Some(row) = self.row_from(self.top, rows) {
            self.scroll_to(row.start());
        }
    }

    /// Scrolls sideways, when lines are not wrapped.
    pub fn pan(&mut self, columns: isize) {
        if !self.wrap {
            self.left = self.left.saturating_add_signed(columns);
        }
    }

    fn enter_row(&mut self, row: Option<Row>) {
        let goal = self.goal.unwrap_or_else(|| self.column_of(self.caret));
        self.goal = Some(goal);
        self.caret = row.map_or(self.caret, |row| self.spot_in(&row, goal));
    }

    pub fn move_rows(&mut self, rows: isize) {
        self.enter_row(self.row_from(self.caret, rows));
        self.scroll_to_caret();
    }

    /// Moves the window and the caret together.
    pub fn turn(&mut self, rows: isize) {
        let target = self.row_from(self.caret, rows);
        self.scroll(rows);
        self.enter_row(target);
        self.scroll_to_caret();
    }

    /// Moves the caret, and scrolls no further than it must.
    pub fn move_to(&mut self, spot: Spot) {
        (self.caret, self.goal) = (spot, None);
        self.scroll_to_caret();
    }

    pub fn move_to_row_start(&mut self) {
        if let Some(row) = self.row_from(self.caret, 0) {
            self.move_to(row.start());
        }
    }

    /// Moves the caret to the start of `region`, and shows as much of the region as fits.
    pub fn jump_to(&mut self, region: Region) {
        let start = self.page.spot(region.start);
        let last = region.end.saturating_sub(1);
        let last = (self.page.rendering()).map_or(last, |_| self.page.spot(last).offset);
        let end = Spot {
            offset: last.max(start.offset),
            ..start
        };
        if self.row_of(start).is_none() || self.row_of(end).is_none() {
            let rows = self.below(start).take(self.height);
            let needed = rows.take_while(|row| row.start() <= end).count();
            self.put_on_row(start, (self.height - needed.max(1)) / 3);
        }
        self.move_to(start);
    }

    fn scroll_to_caret(&mut self) {
        if self.row_of(self.caret).is_none() {
            let row = if self.caret < self.top {
                0
            } else {
                self.height - 1
            };
            self.put_on_row(self.caret, row);
        }
        self.pan_to_caret();
    }

    fn pan_to_caret(&mut self) {
        let column = self.column_of(self.caret);
        if self.wrap || column < self.width / 2 {
            self.left = 0;
        } else if !(self.left..self.left + self.width - 1).contains(&column) {
            self.left = column - self.width / 2;
        }
    }
}
