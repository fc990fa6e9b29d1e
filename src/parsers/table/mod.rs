//! CSV and TSV: rows, cells, and a field for each header.

mod grid;
mod scan;

use std::sync::Arc;

use self::grid::{CellDetails, Grid, Record, RowDetails};
use super::format::Signs;
use super::memo::Memo;
use super::source::{Offer, Parser, Source, Vocabulary};
use super::{Colour, Format};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::document::number::numbers;
use crate::pattern::{Details, NamedSet};
use crate::region::Region;

const NAMES: [(&str, &str); 4] = [
    ("Header", "The record that names the columns"),
    (
        "Row",
        "A record below the header, with a field for each column",
    ),
    ("Cell", "One cell of a row or the header, with its quotes"),
    ("Number", "A number that lies within one cell"),
];

const COLUMN_COLOURS: [Colour; 5] = [
    Colour::Property,
    Colour::String,
    Colour::Number,
    Colour::Function,
    Colour::Type,
];

pub fn formats() -> [Format; 2] {
    let format = |namespace: &'static str, extensions: &[&str], delimiters| {
        let signs = Signs {
            extensions: extensions.iter().map(|&each| each.to_owned()).collect(),
            ..Signs::default()
        };
        let parser = Delimited {
            namespace,
            delimiters,
        };
        Format::new(extensions[0], signs, Arc::new(parser))
    };
    [
        format("CSV", &["csv", "psv"], &b",;\t|"[..]),
        format("TSV", &["tsv", "tab"], &b"\t"[..]),
    ]
}

struct Delimited {
    namespace: &'static str,
    delimiters: &'static [u8],
}

impl Vocabulary for Delimited {
    fn namespace(&self) -> &str {
        self.namespace
    }

    fn has(&self, word: &str) -> bool {
        NAMES.iter().any(|each| each.0 == word)
    }

    fn offer(&self) -> Vec<Offer> {
        Offer::all(self.namespace, &NAMES)
    }
}

impl Parser for Delimited {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        Box::new(TableSource {
            parser: self,
            document,
            grid: Memo::default(),
        })
    }
}

struct TableSource {
    parser: Arc<Delimited>,
    document: Arc<Document>,
    grid: Memo<Arc<Grid>>,
}

impl TableSource {
    fn grid(&self, cancel: &Cancel) -> Result<&Arc<Grid>, Cancelled> {
        self.grid.get_or_compute(cancel, || {
            Grid::read(Arc::clone(&self.document), self.parser.delimiters, cancel).map(Arc::new)
        })
    }

    fn numbers_in(&self, cell: Region) -> impl Iterator<Item = Region> {
        let base = cell.start;
        numbers(self.document.slice(cell))
            .map(move |(at, _)| Region::new(base + at.start, base + at.end))
    }
}

impl Source for TableSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.parser
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let grid = self.grid(cancel)?;
        let records = |records: &[Record]| NamedSet {
            regions: records.iter().map(|record| record.region).collect(),
            details: Some(Arc::new(RowDetails(Arc::clone(grid))) as Arc<dyn Details>),
        };
        let cells = grid.cells.iter().copied();
        Ok(match word {
            "Header" => records(grid.header_and_rows().0),
            "Row" => records(grid.header_and_rows().1),
            "Cell" => NamedSet {
                regions: cells.collect(),
                details: Some(Arc::new(CellDetails(Arc::clone(grid)))),
            },
            _ => NamedSet {
                regions: cells.flat_map(|cell| self.numbers_in(cell)).collect(),
                details: None,
            },
        })
    }

    fn cells(&self, cancel: &Cancel) -> Result<Option<&[Region]>, Cancelled> {
        Ok(Some(&self.grid(cancel)?.cells))
    }

    fn notes(&self) -> Vec<String> {
        self.grid
            .get()
            .map(|grid| grid.notes.clone())
            .unwrap_or_default()
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let grid = self.grid(cancel)?;
        let first = grid
            .records
            .partition_point(|each| each.region.end <= window.start);
        let shown = grid.records[first..]
            .iter()
            .take_while(|each| each.region.start < window.end);
        let cells = shown.flat_map(|each| {
            grid.cells_of(each)
                .iter()
                .zip(COLUMN_COLOURS.iter().cycle())
        });
        let spans = cells.filter_map(|(cell, &colour)| {
            let (start, end) = (cell.start.max(window.start), cell.end.min(window.end));
            (start < end).then(|| (Region::new(start, end), colour))
        });
        Ok(spans.collect())
    }
}
