//! What the tool pane shows, whichever tool made it: rows of cells under headings.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::region::{Region, RegionSet};

/// No more of a cell's text is kept for show than any screen could hold.
const KEPT_BYTES: usize = 1 << 10;
/// Columns shrink to this width, and then run off the edge.
const LEAST_WIDTH: usize = 14;
const LONGEST_BAR: usize = 40;
pub const GAP: usize = 2;

#[derive(Default)]
pub struct Cell {
    pub text: String,
    /// The text's role in the theme.
    pub role: Option<&'static str>,
    /// The parts of the text that a tool has added.
    pub additions: Vec<Range<usize>>,
    /// What stands before and after the text, shown as far as there is room.
    pub context: Option<Box<[String; 2]>>,
    /// In place of text, a bar for a count beside the greatest.
    pub bar: Option<(usize, usize)>,
}

impl Cell {
    pub fn plain(text: &str) -> Self {
        let text = &text[..text.floor_char_boundary(KEPT_BYTES)];
        let mut lines = text.split('\n').map(|line| line.trim_end_matches('\r'));
        let mut text = lines.next().unwrap_or_default().to_owned();
        lines.for_each(|line| text.extend(["↵", line.trim_start()]));
        if text.contains('\t') {
            text = text.replace('\t', " ");
        }
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn styled(text: &str, role: &'static str) -> Self {
        Self {
            role: Some(role),
            ..Self::plain(text)
        }
    }

    pub fn bar(count: usize, greatest: usize) -> Self {
        Self {
            bar: Some((count, greatest)),
            ..Self::styled("", "chart")
        }
    }

    pub fn between(self, before: &str, after: &str) -> Self {
        Self {
            context: Some(Box::new([before, after].map(|text| Self::plain(text).text))),
            ..self
        }
    }

    fn width(&self) -> usize {
        if self.bar.is_some() {
            return LONGEST_BAR;
        }
        let context = self.context.iter().flat_map(|context| context.iter());
        context.chain([&self.text]).map(|text| text.width()).sum()
    }
}

/// What a row stands for in the document.
#[derive(Clone, Default)]
pub enum Target {
    #[default]
    Nothing,
    Place(Region),
    Regions(RegionSet),
}

#[derive(Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub target: Target,
}

impl Row {
    pub fn new(cells: Vec<Cell>, target: Target) -> Self {
        Self { cells, target }
    }
}

pub struct Column {
    pub heading: String,
    pub is_numeric: bool,
    /// Of the widest cell.
    width: usize,
}

#[derive(Default)]
pub struct Sheet {
    pub summary: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// The row that must be seen, however far down it is.
    pub salient: Option<usize>,
}

impl Sheet {
    /// `columns` gives each heading, and whether numbers stand under it.
    pub fn new(summary: String, columns: &[(&str, bool)], rows: Vec<Row>) -> Self {
        let column = |(index, &(heading, is_numeric)): (usize, &(&str, bool))| {
            let cells = rows.iter().filter_map(|row| row.cells.get(index));
            Column {
                heading: heading.to_owned(),
                is_numeric,
                width: cells.map(Cell::width).fold(heading.width(), usize::max),
            }
        };
        Self {
            summary,
            columns: columns.iter().enumerate().map(column).collect(),
            rows,
            salient: None,
        }
    }

    pub fn saying(summary: impl Into<String>) -> Self {
        Self::new(summary.into(), &[], Vec::new())
    }

    pub fn has_headings(&self) -> bool {
        self.columns.iter().any(|column| !column.heading.is_empty())
    }

    /// The widths of the columns from `first` on. The widest give way until all fit in `room`.
    pub fn widths(&self, first: usize, room: usize) -> Vec<usize> {
        let columns = self.columns.get(first..).unwrap_or_default();
        let capped = |cap: usize| columns.iter().map(move |column| column.width.min(cap));
        let fits = |&cap: &usize| capped(cap).map(|width| width + GAP).sum::<usize>() <= room + GAP;
        capped((LEAST_WIDTH..=room).rfind(fits).unwrap_or(LEAST_WIDTH)).collect()
    }
}

/// `text` in lines of at most `room` cells, broken between words where that can be done.
pub fn wrapped(text: &str, room: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        for word in paragraph.split_inclusive(' ') {
            if !line.is_empty() && line.width() + word.trim_end().width() > room {
                lines.push(std::mem::take(&mut line));
            }
            for character in word.chars() {
                if character != ' ' && line.width() >= room.max(1) {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(character);
            }
        }
        lines.push(line.trim_end().to_owned());
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_widest_columns_give_way_first() {
        let cells = [3, 20, 60].map(|width| Cell::plain(&"x".repeat(width)));
        let rows = vec![Row::new(cells.into(), Target::Nothing)];
        let sheet = Sheet::new(String::new(), &[("", false); 3], rows);
        assert_eq!(sheet.widths(0, 100), [3, 20, 60]);
        assert_eq!(sheet.widths(0, 57), [3, 20, 30]);
        assert_eq!(sheet.widths(0, 10), [3, 14, 14]);
        assert_eq!(sheet.widths(2, 40), [40]);
    }

    #[test]
    fn wrapping_loses_nothing() {
        assert_eq!(wrapped("a bc defghij\nk", 5), ["a bc ", "defgh", "ij", "k"]);
    }
}
