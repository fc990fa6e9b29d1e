//! Other tools' offsets. Every format counts code points, but files are also made by programs
//! that count otherwise. Where the labelled text is quoted, that shows how they counted.

use super::{Fault, Span};
use crate::region::{Offset, Region};

/// What a file says about where one label is.
pub struct Claim {
    pub line: usize,
    /// Starts and ends: several for a discontinuous span.
    pub pieces: Vec<(u64, u64)>,
    pub quote: Option<String>,
}

type Width = fn(char) -> usize;

/// The byte offset of each position that a way of counting can name; none inside a character.
fn positions(text: &str, width: Width, crlf_is_one: bool, mark: bool) -> Vec<Option<Offset>> {
    let mut table = vec![None; if mark { width('\u{feff}') } else { 0 }];
    for (at, character) in text.char_indices() {
        if !(crlf_is_one && character == '\n' && text[..at].ends_with('\r')) {
            table.push(Some(at as Offset));
            table.extend((1..width(character)).map(|_| None));
        }
    }
    table.push(Some(text.len() as Offset));
    table
}

impl Claim {
    fn place(&self, text: &str, table: &[Option<Offset>]) -> Result<Vec<Region>, Fault> {
        let byte = |offset: u64| *table.get(usize::try_from(offset).ok()?)?;
        let mut regions = Vec::new();
        for &(start, end) in &self.pieces {
            let problem = match (byte(start), byte(end)) {
                _ if start > end => "ends before it starts",
                _ if start == end => "is empty",
                (Some(start), Some(end)) => {
                    regions.push(Region::new(start, end));
                    continue;
                }
                _ => "does not fit the text",
            };
            let message = format!("the span {start}..{end} {problem}");
            return Err(Fault::new(self.line, message));
        }
        let found = || regions.iter().map(|region| &text[region.range()]);
        // Tools write a line break in a quote as a space, or as a backslash and an n.
        let words = |text: &str| {
            let text = text.replace("\\n", " ");
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        let found = found().collect::<Vec<_>>().join(" ");
        let edges = |text: &str| text.starts_with(char::is_whitespace);
        match &self.quote {
            Some(quote)
                if words(quote) != words(&found)
                    || (edges(&found) && !edges(quote) && !quote.starts_with("\\n"))
                    || (found.ends_with([' ', '\r']) && found.len() > quote.len()) =>
            {
                let brief = |text: &str| text.chars().take(60).collect::<String>();
                let (quote, found) = (brief(quote), brief(&found));
                let message = format!("the span quotes {quote:?}, but the text has {found:?}");
                Err(Fault::new(self.line, message))
            }
            _ => Ok(regions),
        }
    }
}

/// The regions of each claim, by the first way of counting that fits them all. `marked` says that
/// a byte-order mark stood before `text`.
pub fn place(text: &str, marked: bool, claims: &[Claim]) -> Result<Vec<Vec<Region>>, Fault> {
    let widths: [Width; 3] = [|_| 1, char::len_utf16, char::len_utf8];
    let quoted = claims.iter().all(|claim| claim.quote.is_some());
    let ways = widths.into_iter().flat_map(|width| {
        [(false, false), (false, true), (true, false), (true, true)]
            .map(|(crlf_is_one, mark)| (width, crlf_is_one, mark))
    });
    let ways = ways.filter(|&(_, _, mark)| marked || !mark);
    let mut furthest: Option<(usize, Fault)> = None;
    for (width, crlf_is_one, mark) in ways.take(if quoted { usize::MAX } else { 1 }) {
        let table = positions(text, width, crlf_is_one, mark);
        let mut placed = Vec::new();
        let fault = claims.iter().find_map(|claim| {
            let regions = claim.place(text, &table);
            regions.map(|regions| placed.push(regions)).err()
        });
        match fault {
            None => return Ok(placed),
            Some(_) if furthest.as_ref().is_some_and(|best| best.0 >= placed.len()) => {}
            Some(fault) => furthest = Some((placed.len(), fault)),
        }
    }
    furthest.map_or(Ok(Vec::new()), |(_, fault)| Err(fault))
}

/// Gives each span the region of its claim, which has one piece.
pub fn place_spans(text: &str, found: Vec<(Span, Claim)>) -> Result<Vec<Span>, Fault> {
    let (mut spans, claims): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    for (span, regions) in spans.iter_mut().zip(place(text, false, &claims)?) {
        span.region = regions[0];
    }
    Ok(spans)
}

/// Turns byte offsets into code points.
pub struct CodePoints(Vec<Offset>);

impl CodePoints {
    pub fn new(text: &str) -> Self {
        Self(text.char_indices().map(|(at, _)| at as Offset).collect())
    }

    pub fn of(&self, region: Region) -> (usize, usize) {
        let count = |offset| self.0.partition_point(|&at| at < offset);
        (count(region.start), count(region.end))
    }
}
