//! A text derived from a document, with the way back to the source.
//! Searches run on a view, and their results are reported as regions of the source.

use std::ops::Range;

use crate::region::{Offset, Region};

/// A stretch of the view and the source that it stands for. If their lengths are equal they match
/// byte for byte; otherwise neither can be split.
#[derive(Clone, Copy, Debug)]
struct Segment {
    shown: Region,
    source: Region,
}

impl Segment {
    fn is_verbatim(self) -> bool {
        self.shown.len() == self.source.len()
    }
}

/// Segments follow each other in the source too; what lies between them is not shown.
#[derive(Debug, Default)]
pub struct View {
    text: String,
    segments: Vec<Segment>,
}

impl View {
    /// `source` with each CRLF and CR as LF.
    pub fn with_unix_line_breaks(source: &str) -> Self {
        let mut view = Self::default();
        let mut from = 0;
        for at in memchr::memchr_iter(b'\r', source.as_bytes()) {
            view.push(&source[from..at], Region::from(from..at));
            from = at
                + if source[at..].starts_with("\r\n") {
                    2
                } else {
                    1
                };
            view.push("\n", Region::from(at..from));
        }
        view.push(&source[from..], Region::from(from..source.len()));
        view
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Shows `text` for `source`.
    pub fn push(&mut self, text: &str, source: Region) {
        if text.is_empty() {
            return;
        }
        let start = self.text.len();
        self.text.push_str(text);
        let segment = Segment {
            shown: Region::from(start..self.text.len()),
            source,
        };
        match self.segments.last_mut() {
            Some(last)
                if last.is_verbatim()
                    && segment.is_verbatim()
                    && last.source.end == source.start =>
            {
                last.shown.end = segment.shown.end;
                last.source.end = source.end;
            }
            _ => self.segments.push(segment),
        }
    }

    /// Shows a part of another view of the same source.
    pub fn push_from(&mut self, other: &Self, shown: Range<usize>) {
        let first = (other.segments).partition_point(|each| each.shown.end as usize <= shown.start);
        for segment in other.segments[first..]
            .iter()
            .map(|each| each.shown.range())
        {
            let part = segment.start.max(shown.start)..segment.end.min(shown.end);
            if part.is_empty() {
                break;
            }
            self.push(&other.text[part.clone()], other.to_source(part.into()));
        }
    }

    /// From the source of the region's first character through that of its last.
    pub fn to_source(&self, shown: Region) -> Region {
        let start = self.source_start(shown.start);
        if shown.is_empty() {
            return Region::empty_at(start);
        }
        let last = self.segments[self
            .segments
            .partition_point(|each| each.shown.end < shown.end)];
        let unshown = if last.is_verbatim() {
            last.shown.end - shown.end
        } else {
            0
        };
        Region::new(start, last.source.end - unshown)
    }

    /// Where the first character at or after a position of the source is shown.
    pub fn position_of(&self, source: Offset) -> Offset {
        match self.segments.get(
            self.segments
                .partition_point(|each| each.source.end <= source),
        ) {
            Some(next) if next.is_verbatim() => {
                next.shown.start + source.saturating_sub(next.source.start)
            }
            Some(next) => next.shown.start,
            None => self.text.len() as Offset,
        }
    }

    /// The part of the view that a region of the source shows.
    pub fn shown(&self, source: Region) -> Region {
        let start = self.position_of(source.start);
        let before = &self.segments[..self
            .segments
            .partition_point(|each| each.source.start < source.end)];
        let end = before.last().map_or(0, |last| {
            let cut = if last.is_verbatim() {
                last.source.end.saturating_sub(source.end)
            } else {
                0
            };
            last.shown.end - cut
        });
        Region::new(start, end.max(start))
    }

    /// The source that can't be split and has `source` strictly inside it, or the empty region there.
    pub fn unit_around(&self, source: Offset) -> Region {
        match self.segments.get(
            self.segments
                .partition_point(|each| each.source.end <= source),
        ) {
            Some(unit) if !unit.is_verbatim() && unit.source.start < source => unit.source,
            _ => Region::empty_at(source),
        }
    }

    /// The source between the characters that are shown before and after a region. A separator
    /// that has no source of its own sets no bound.
    pub fn unshown_around(&self, shown: Region) -> Region {
        let bound =
            |character: Region| Some(self.to_source(character)).filter(|source| !source.is_empty());
        let before = shown
            .start
            .checked_sub(1)
            .and_then(|at| bound(Region::new(at, at + 1)));
        let after = (shown.end < self.text.len() as Offset)
            .then(|| bound(Region::new(shown.end, shown.end + 1)));
        Region::new(
            before.map_or(0, |source| source.end),
            after.flatten().map_or(Offset::MAX, |source| source.start),
        )
    }

    /// The sources of the runs of characters that pass a test, in order.
    pub fn sources_of(&self, wanted: impl Fn(char) -> bool + Copy) -> impl Iterator<Item = Region> {
        self.segments.iter().flat_map(move |&segment| {
            let text = &self.text[segment.shown.range()];
            text.split(move |c| !wanted(c))
                .filter(|run| !run.is_empty())
                .map(move |run| {
                    let start = segment.source.start as usize
                        + (run.as_ptr().addr() - text.as_ptr().addr());
                    if segment.is_verbatim() {
                        Region::from(start..start + run.len())
                    } else {
                        segment.source
                    }
                })
        })
    }

    fn source_start(&self, shown: Offset) -> Offset {
        match self.segments.get(
            self.segments
                .partition_point(|each| each.shown.end <= shown),
        ) {
            Some(next) if next.is_verbatim() => next.source.start + (shown - next.shown.start),
            Some(next) => next.source.start,
            None => self.segments.last().map_or(0, |last| last.source.end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_maps_back_whole() {
        let view = View::with_unix_line_breaks("ab\r\nc\rd\r\n");
        assert_eq!(view.text(), "ab\nc\nd\n");
        assert_eq!(view.to_source(Region::new(1, 3)), Region::new(1, 4));
        assert_eq!(view.to_source(Region::new(2, 2)), Region::new(2, 2));
        assert_eq!(view.to_source(Region::new(3, 6)), Region::new(4, 7));
        assert_eq!(view.to_source(Region::new(7, 7)), Region::new(9, 9));
        assert_eq!(view.position_of(6), 5);
    }
}
