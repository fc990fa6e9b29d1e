//! A table's records, its header, and the fields that the header names.

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::scan::{Dialect, Scanner};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::pattern::{Details, Features, FieldTable};
use crate::region::Region;

pub struct Record {
    pub region: Region,
    cells: Range<usize>,
}

pub struct Grid {
    document: Arc<Document>,
    delimiter: u8,
    pub cells: Vec<Region>,
    /// The header, if there is one, and then the rows.
    pub records: Vec<Record>,
    /// Empty if there is no header.
    columns: Vec<String>,
    pub notes: Vec<String>,
}

impl Grid {
    pub fn read(
        document: Arc<Document>,
        delimiters: &[u8],
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let text = document.text();
        let dialect = Dialect::detect(text, delimiters);
        let mut scanner = Scanner::new(text.as_bytes(), dialect.start, dialect.delimiter);
        let (mut cells, mut records, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        let line = |at: usize| text[..at].matches('\n').count() + 1;
        let mut first = 0;
        while let Some(region) = scanner.record(&mut cells) {
            cancel.check()?;
            if records.is_empty() && is_title(&cells, dialect.width) {
                cells.clear();
                continue;
            }
            records.push(Record {
                region,
                cells: first..cells.len(),
            });
            first = cells.len();
        }
        if let Some(at) = scanner.stray_quote {
            notes.push(format!("a quote at line {} is never closed", line(at)));
        }
        let mut grid = Self {
            document: Arc::clone(&document),
            delimiter: dialect.delimiter,
            cells,
            records,
            columns: Vec::new(),
            notes,
        };
        if let Some(top) = grid.records.first() {
            let names: Vec<String> = grid
                .cells_of(top)
                .iter()
                .map(|&cell| grid.text(cell))
                .collect();
            if is_data(&names) {
                let line = line(top.region.start as usize);
                grid.notes.push(format!(
                    "no header: line {line} holds numbers, so it is a row"
                ));
            } else {
                grid.columns = names;
            }
        }
        Ok(grid)
    }

    pub fn header_and_rows(&self) -> (&[Record], &[Record]) {
        self.records.split_at(usize::from(!self.columns.is_empty()))
    }

    pub fn cells_of(&self, record: &Record) -> &[Region] {
        &self.cells[record.cells.clone()]
    }

    /// A cell without its quotes.
    fn inside(&self, cell: Region) -> Region {
        match self.document.slice(cell).as_bytes() {
            [b'"', .., b'"'] => Region::new(cell.start + 1, cell.end - 1),
            _ => cell,
        }
    }

    fn text(&self, cell: Region) -> String {
        let inside = self.inside(cell);
        let text = self.document.slice(inside);
        if inside == cell {
            text.to_owned()
        } else {
            text.replace("\"\"", "\"")
        }
    }

    /// A cell's text, as tests and sorting read it.
    fn value(&self, cell: Region) -> Value {
        let text = self.text(cell);
        // Spreadsheets write semicolons where the comma is the decimal mark.
        if self.delimiter == b';' && has_decimal_comma(&text) {
            return text.replace('.', "").replace(',', ".").into();
        }
        // They also write large and small numbers with an exponent, which always has a sign.
        let has_exponent = ["E+", "E-", "e+", "e-"]
            .iter()
            .any(|mark| text.contains(mark));
        match has_exponent.then(|| text.replace(',', ".").parse::<f64>()) {
            Some(Ok(number)) if number.is_finite() => number.to_string().into(),
            _ => text.into(),
        }
    }

    /// By its exact name, or else in any letter case.
    fn column(&self, key: &str) -> Option<usize> {
        let names = || self.columns.iter().map(|name| name.trim());
        let exact = names().position(|name| name == key);
        exact.or_else(|| names().position(|name| name.eq_ignore_ascii_case(key)))
    }

    fn cells_around(&self, member: Region) -> &[Region] {
        let count = self
            .records
            .partition_point(|each| each.region.start <= member.start);
        self.records[..count]
            .last()
            .map_or(&[], |record| self.cells_of(record))
    }
}

/// Whether a record above the header is a title, or empty.
fn is_title(cells: &[Region], width: usize) -> bool {
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
    filled == 0 || filled == 1 && !cells[0].is_empty() && (width > 2 || cells.len() < width)
}

/// Whether a first record holds numbers. Years and dates head columns, but seldom the first.
fn is_data(cells: &[String]) -> bool {
    cells.iter().enumerate().any(|(index, cell)| {
        let is_number = cell.contains(|each: char| each.is_ascii_digit())
            && cell
                .chars()
                .all(|each| each.is_ascii_digit() || "+-.,:/".contains(each));
        let year = cell.get(..4).and_then(|start| start.parse::<u32>().ok());
        let is_date = matches!(year, Some(1800..2200)) || cell.contains('/');
        is_number && (index == 0 || !is_date)
    })
}

fn has_decimal_comma(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|each| each.is_ascii_digit());
    let parts = text.trim_start_matches('-').split_once(',');
    parts.is_some_and(|(whole, fraction)| whole.split('.').all(is_digits) && is_digits(fraction))
}

/// A field for each column.
pub struct RowDetails(pub Arc<Grid>);

impl Details for RowDetails {
    fn field(&self, key: &str) -> FieldTable {
        let grid = &self.0;
        let Some(column) = grid.column(key) else {
            return FieldTable::default();
        };
        let field = |record: &Record| {
            Some((
                record.region,
                grid.inside(*grid.cells_of(record).get(column)?),
            ))
        };
        Arc::new(grid.records.iter().filter_map(field).collect())
    }

    fn features(&self, member: Region) -> Features {
        let pairs = self.0.columns.iter().zip(self.0.cells_around(member));
        pairs
            .map(|(name, &cell)| (name.clone(), self.0.value(cell)))
            .collect()
    }

    fn feature(&self, member: Region, key: &str) -> Option<Value> {
        Some(
            self.0
                .value(*self.0.cells_around(member).get(self.0.column(key)?)?),
        )
    }

    fn keys(&self) -> Option<Vec<String>> {
        let names = self.0.columns.iter().map(|name| name.trim());
        Some(
            names
                .flat_map(|name| [name.to_owned(), name.to_ascii_lowercase()])
                .collect(),
        )
    }
}

/// A cell's `value`, and the name of its `column`.
pub struct CellDetails(pub Arc<Grid>);

impl Details for CellDetails {
    fn field(&self, key: &str) -> FieldTable {
        let cells = self.0.cells.iter().filter(|_| key == "value");
        Arc::new(cells.map(|&cell| (cell, self.0.inside(cell))).collect())
    }

    fn features(&self, member: Region) -> Features {
        let index = self.0.cells_around(member).binary_search(&member).ok();
        let name = index.and_then(|index| self.0.columns.get(index));
        let column = name.map(|name| ("column".to_owned(), name.as_str().into()));
        column
            .into_iter()
            .chain([("value".to_owned(), self.0.value(member))])
            .collect()
    }

    fn keys(&self) -> Option<Vec<String>> {
        Some(vec!["column".to_owned(), "value".to_owned()])
    }
}
