//! Splits delimited text into records and cells, keeping their places.

use crate::region::Region;

pub struct Scanner<'a> {
    bytes: &'a [u8],
    delimiter: u8,
    at: usize,
    /// Where a quote opens a cell and is never closed. It is then read as an ordinary character.
    pub stray_quote: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8], at: usize, delimiter: u8) -> Self {
        Self {
            bytes,
            delimiter,
            at,
            stray_quote: None,
        }
    }

    /// The next record that is not a blank line. Its cells are added to `cells`.
    pub fn record(&mut self, cells: &mut Vec<Region>) -> Option<Region> {
        let start = loop {
            let start = self.at;
            self.at = self.past_padding(start);
            match self.bytes.get(self.at)? {
                b'\n' | b'\r' => self.at += 1,
                _ => break start,
            }
        };
        loop {
            cells.push(self.cell());
            if self.bytes.get(self.at) != Some(&self.delimiter) {
                return Some((start..self.at).into());
            }
            self.at += 1;
        }
    }

    /// A cell with its quotes, and without its padding.
    fn cell(&mut self) -> Region {
        let start = self.past_padding(self.at);
        let mut from = start;
        if self.bytes.get(start) == Some(&b'"') {
            match self.past_closing_quote(start + 1) {
                Some(end) => from = end,
                None => self.stray_quote = self.stray_quote.or(Some(start)),
            }
        }
        let rest = &self.bytes[from..];
        self.at = from + memchr::memchr3(self.delimiter, b'\n', b'\r', rest).unwrap_or(rest.len());
        (start..start + self.bytes[start..self.at].trim_ascii_end().len()).into()
    }

    fn past_closing_quote(&self, mut at: usize) -> Option<usize> {
        let start = at;
        loop {
            at += memchr::memchr(b'"', &self.bytes[at..])? + 1;
            if self.bytes.get(at) != Some(&b'"') {
                break;
            }
            at += 1;
        }
        // A quote on a later line that does not end a cell belongs to some other cell.
        let next = self.bytes.get(self.past_padding(at));
        let ends_cell = next.is_none_or(|next| [self.delimiter, b'\n', b'\r'].contains(next));
        (ends_cell || !self.bytes[start..at].contains(&b'\n')).then_some(at)
    }

    fn past_padding(&self, at: usize) -> usize {
        let is_padding = |byte: &&u8| matches!(byte, b' ' | b'\t') && **byte != self.delimiter;
        at + self.bytes[at..].iter().take_while(is_padding).count()
    }
}

/// How many records show a table's shape.
const SAMPLE: usize = 50;

pub struct Dialect {
    pub delimiter: u8,
    /// Where the records start: after a `sep=` line, if there is one.
    pub start: usize,
    /// The commonest number of cells in a record.
    pub width: usize,
}

impl Dialect {
    /// The first of `candidates` that splits the most records alike.
    pub fn detect(text: &str, candidates: &[u8]) -> Self {
        let first_line = text.split(['\n', '\r']).next().unwrap_or_default();
        let (start, candidates) = match first_line.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated, ..] if stated.is_ascii() => {
                (first_line.len(), std::slice::from_ref(stated))
            }
            _ => (0, candidates),
        };
        let shapes = candidates.iter().rev().map(|&delimiter| {
            let (records, width) = commonest_width(Scanner::new(text.as_bytes(), start, delimiter));
            (records, width, delimiter)
        });
        let best = shapes.max_by_key(|&(records, width, _)| (records, width));
        let (_, width, delimiter) = best.expect("a format has a delimiter");
        Self {
            delimiter,
            start,
            width,
        }
    }
}

/// How many records have the commonest width above one, and that width.
fn commonest_width(mut scanner: Scanner) -> (usize, usize) {
    let widths = std::iter::from_fn(|| {
        let mut cells = Vec::new();
        scanner.record(&mut cells).map(|_| cells.len())
    });
    let mut widths: Vec<usize> = widths.take(SAMPLE).collect();
    let split = widths.iter().filter(|&&width| width > 1).count();
    // A header that nothing splits, over cells that some mark happens to split, is one column.
    if widths.first() == Some(&1) && split * 2 <= widths.len() {
        return (0, 1);
    }
    widths.retain(|&width| width > 1);
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b);
    let commonest = runs.map(|run| (run.len(), run[0])).max();
    commonest.map_or((0, 1), |(records, width)| (records + split, width))
}
