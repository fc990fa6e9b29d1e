//! A page is a list of pieces of a document, each starting on a new row. The plain view has one
//! piece; a filtered or sorted view has one for each match. A rendered page is one piece, of a text
//! of its own.

use std::sync::Arc;

use memchr::{memchr2, memrchr2};

use super::glyphs;
use super::rendered::Rendered;
use crate::document::Document;
use crate::region::{Offset, Region};

/// A very long line is cut at multiples of this many bytes, so that the rows around any offset
/// can be found without going back to where the line starts.
const STRETCH: usize = 8 << 10;

/// A place on a page. Spots order as they are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub piece: usize,
    pub offset: Offset,
}

/// One row of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub piece: usize,
    /// Without the line break.
    pub text: Region,
    /// Where the next row starts: past the line break, if there is one.
    pub end: Offset,
    /// The blank cells before the text, which line a wrapped row up under its first.
    pub indent: usize,
}

impl Row {
    pub fn start(&self) -> Spot {
        self.spot(self.text.start)
    }

    pub fn spot(&self, offset: Offset) -> Spot {
        Spot {
            piece: self.piece,
            offset,
        }
    }
}

pub struct Page {
    document: Arc<Document>,
    /// Disjoint, in the order shown.
    pieces: Vec<Region>,
    /// Indexes of the pieces, in the order of the source.
    by_start: Vec<u32>,
    pub(super) rendered: Option<Rendered>,
    /// Whether an empty row follows a final line break.
    has_open_end: bool,
}

impl Page {
    pub fn whole(document: Arc<Document>) -> Self {
        let pieces = vec![document.whole()];
        Self::of_pieces(document, pieces)
    }

    /// The whole document, with room for a cursor after its last line break.
    pub fn editable(document: Arc<Document>) -> Self {
        Self {
            has_open_end: document.text().ends_with(['\n', '\r']),
            ..Self::whole(document)
        }
    }

    pub fn of_pieces(document: Arc<Document>, mut pieces: Vec<Region>) -> Self {
        let mut by_start: Vec<u32> = (0..pieces.len() as u32).collect();
        by_start.sort_by_key(|&index| pieces[index as usize]);
        let mut taken = 0;
        for &index in &by_start {
            let piece = &mut pieces[index as usize];
            *piece = with_indentation(document.text(), *piece, taken);
            taken = piece.end;
        }
        Self {
            document,
            pieces,
            by_start,
            rendered: None,
            has_open_end: false,
        }
    }

    pub fn text(&self) -> &str {
        self.document.text()
    }

    pub fn pieces(&self) -> &[Region] {
        &self.pieces
    }

    /// Where an offset of the source is shown; if it is hidden, the nearest thing after it, or else
    /// before it.
    pub fn spot(&self, offset: Offset) -> Spot {
        if let Some(map) = self.rendering() {
            let offset = self
                .text()
                .floor_char_boundary(map.position_of(offset) as usize)
                as Offset;
            return Spot { piece: 0, offset };
        }
        let region = |index: u32| self.pieces[index as usize];
        let after = self.by_start.partition_point(|&index| {
            let piece = region(index);
            piece.start < offset && piece.end <= offset
        });
        match self.by_start.get(after).or(self.by_start.last()) {
            Some(&index) => Spot {
                piece: index as usize,
                offset: offset.clamp(region(index).start, region(index).end),
            },
            None => Spot { piece: 0, offset },
        }
    }

    /// The spot that lies `fraction` of the way down the page.
    pub fn spot_at(&self, fraction: f64) -> Spot {
        let along = fraction.clamp(0.0, 1.0) * self.pieces.len() as f64;
        let piece = (along as usize).min(self.pieces.len().saturating_sub(1));
        let region = self.pieces.get(piece).copied().unwrap_or_default();
        let inside = ((along - piece as f64) * f64::from(region.len())) as usize;
        let offset = self
            .text()
            .floor_char_boundary(region.start as usize + inside) as Offset;
        Spot { piece, offset }
    }

    /// How far down the page `spot` lies, from 0 to 1.
    pub fn fraction(&self, spot: Spot) -> f64 {
        self.pieces.get(spot.piece).map_or(0.0, |piece| {
            let inside = f64::from(spot.offset - piece.start) / f64::from(piece.len().max(1));
            (spot.piece as f64 + inside) / self.pieces.len() as f64
        })
    }

    /// The row that holds `spot` and those below it, wrapped at `width` if there is one.
    pub fn rows_from(&self, spot: Spot, width: Option<usize>) -> impl Iterator<Item = Row> {
        let first = self.line(spot);
        let skipped = first.map_or(0, |line| self.rows_up_to(line, spot, width).len() - 1);
        std::iter::successors(first, |line| self.line_after(line))
            .flat_map(move |line| self.wrap(line, width))
            .skip(skipped)
    }

    /// The row that holds `spot` and those above it, going up.
    pub fn rows_back_from(&self, spot: Spot, width: Option<usize>) -> impl Iterator<Item = Row> {
        std::iter::successors(self.line(spot), |line| self.line_before(line))
            .flat_map(move |line| self.rows_up_to(line, spot, width).into_iter().rev())
    }

    fn rows_up_to(&self, line: Row, spot: Spot, width: Option<usize>) -> Vec<Row> {
        let mut rows = self.wrap(line, width);
        rows.truncate(rows.partition_point(|row| row.start() <= spot).max(1));
        rows
    }

    /// The unwrapped row that holds `spot`: a line, or a stretch of a very long one.
    pub fn line(&self, spot: Spot) -> Option<Row> {
        let piece = self.pieces.get(spot.piece)?.range();
        if self.has_open_end && spot.offset as usize == piece.end {
            return Some(Row {
                piece: spot.piece,
                text: Region::empty_at(spot.offset),
                end: spot.offset,
                indent: 0,
            });
        }
        let (text, bytes) = (self.text(), self.text().as_bytes());
        let mut at = (spot.offset as usize)
            .min(piece.end.saturating_sub(1))
            .max(piece.start);
        if at > piece.start && bytes[at - 1..].starts_with(b"\r\n") {
            at -= 1;
        }
        // A cut counts only where a whole stretch of the line lies before it.
        let cut = |multiple: usize| text.floor_char_boundary(multiple * STRETCH);
        let multiple = at / STRETCH + usize::from(cut(at / STRETCH + 1) <= at && at < text.len());
        let floor = cut(multiple.saturating_sub(1))
            .saturating_sub(1)
            .max(piece.start);
        let line_start = memrchr2(b'\n', b'\r', &bytes[floor..at]).map_or(floor, |i| floor + i + 1);
        let counts = |multiple: usize| multiple > 0 && line_start <= cut(multiple - 1);
        let is_break = |at: usize| matches!(bytes.get(at), Some(b'\n' | b'\r'));
        let start = if counts(multiple) {
            cut(multiple)
        } else {
            line_start
        };
        let limit = cut(multiple + if counts(multiple + 1) { 1 } else { 2 }).min(piece.end);
        let stop = memchr2(b'\n', b'\r', &bytes[start..limit]).map_or(limit, |i| start + i);
        let end = match &bytes[stop..piece.end] {
            [b'\r', b'\n', ..] if stop < limit => stop + 2,
            _ if stop < limit && is_break(stop) => stop + 1,
            _ => stop,
        };
        Some(Row {
            piece: spot.piece,
            text: (start..stop).into(),
            end: end as Offset,
            indent: 0,
        })
    }

    fn line_after(&self, line: &Row) -> Option<Row> {
        let is_open = self.has_open_end && line.text.end < line.end;
        if is_open || line.end < self.pieces[line.piece].end {
            return self.line(line.spot(line.end));
        }
        let piece = line.piece + 1;
        let offset = self.pieces.get(piece)?.start;
        self.line(Spot { piece, offset })
    }

    fn line_before(&self, line: &Row) -> Option<Row> {
        if line.text.start > self.pieces[line.piece].start {
            return self.line(line.spot(line.text.start - 1));
        }
        let piece = line.piece.checked_sub(1)?;
        let offset = self.pieces[piece].end;
        self.line(Spot { piece, offset })
    }

    /// Breaks a line into rows, after a space where there is one.
    fn wrap(&self, line: Row, width: Option<usize>) -> Vec<Row> {
        let Some(width) = width else {
            return vec![line];
        };
        let margin = glyphs(self.text(), line.text, 0).find(|glyph| glyph.symbol != " ");
        let indent = margin.map_or(0, |glyph| glyph.column).min(width / 2);
        let mut rows = Vec::new();
        let mut rest = line;
        while let Some(end) = self.break_in(&rest, width) {
            let text = Region::new(rest.text.start, end);
            rows.push(Row { text, end, ..rest });
            rest.text.start = end;
            rest.indent = indent;
        }
        rows.push(rest);
        rows
    }

    fn break_in(&self, row: &Row, width: usize) -> Option<Offset> {
        let (mut after_space, mut seen_ink) = (None, false);
        for glyph in glyphs(self.text(), row.text, row.indent) {
            if glyph.column + glyph.width > width && glyph.region.start > row.text.start {
                return after_space.or(Some(glyph.region.start));
            }
            if glyph.symbol != " " {
                seen_ink = true;
            } else if seen_ink && glyph.column >= width / 3 {
                after_space = Some(glyph.region.end);
            }
        }
        None
    }
}

/// Gives a piece of several lines the indentation of its first, so that they still line up.
fn with_indentation(text: &str, piece: Region, taken: Offset) -> Region {
    let start = text[..piece.start as usize]
        .trim_end_matches([' ', '\t'])
        .len();
    let starts_line = start == 0 || text[..start].ends_with(['\n', '\r']);
    if starts_line
        && start >= taken as usize
        && text[piece.range()].trim_end().contains(['\n', '\r'])
    {
        Region::new(start as Offset, piece.end)
    } else {
        piece
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(text: &str) -> Page {
        Page::whole(Arc::new(Document::from_text("test", text)))
    }

    fn shown(page: &Page, width: Option<usize>) -> Vec<String> {
        page.rows_from(page.spot_at(0.0), width)
            .map(|row| " ".repeat(row.indent) + &page.text()[row.text.range()])
            .collect()
    }

    #[test]
    fn every_kind_of_line_end_ends_a_row() {
        assert_eq!(shown(&page("a\r\n\rb\nc\n"), None), ["a", "", "b", "c"]);
        assert_eq!(shown(&page(""), None), [""]);
    }

    #[test]
    fn wraps_at_spaces_under_the_indentation() {
        let rows = shown(&page("  one two three 日本語日本語"), Some(11));
        assert_eq!(rows, ["  one two ", "  three ", "  日本語日", "  本語"]);
    }

    #[test]
    fn pieces_of_several_lines_keep_their_indentation() {
        let document = Arc::new(Document::from_text("test", "  a {\n  }\n  b\n"));
        let page = Page::of_pieces(document, vec![Region::new(12, 13), Region::new(2, 9)]);
        assert_eq!(shown(&page, None), ["b", "  a {", "  }"]);
        assert_eq!(
            page.spot(10),
            Spot {
                piece: 0,
                offset: 12
            }
        );
    }

    #[test]
    fn rows_tile_the_text_alike_going_down_and_up() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..40 {
            let mut text = String::new();
            for _ in 0..6 {
                let unit = ["x", "é", "日", "ab ", "\t"][random.usize(..5)];
                let near_a_cut = (STRETCH * random.usize(1..4) - text.len() % STRETCH) / unit.len();
                text += &unit
                    .repeat([0, 5, near_a_cut, near_a_cut.saturating_sub(1)][random.usize(..4)]);
                text += ["\n", "\r\n", "\r", ""][random.usize(..4)];
            }
            let (page, width) = (page(&text), random.bool().then_some(70));
            let down: Vec<Row> = page.rows_from(page.spot_at(0.0), width).collect();
            let mut up: Vec<Row> = page.rows_back_from(page.spot_at(1.0), width).collect();
            up.reverse();
            assert!(down == up);
            assert!(
                down.windows(2)
                    .all(|pair| pair[0].end == pair[1].text.start)
            );
            assert!(
                down.iter()
                    .all(|row| row.text.len() as usize <= 2 * STRETCH + 4)
            );
            assert_eq!(down.last().unwrap().end as usize, text.len());
        }
    }
}
