//! One part of a document, copied out as a document of its own, and the way back.

use std::sync::{Arc, OnceLock};

use crate::document::Document;
use crate::parsers::Format;
use crate::parsers::source::Source;
use crate::region::{Offset, Region};

pub struct Snippet {
    pub format: Format,
    pub places: Arc<Places>,
    host: Arc<Document>,
    source: OnceLock<Box<dyn Source>>,
}

/// For each piece, its start in the snippet and its region in the host. Never empty.
pub struct Places(Vec<(Offset, Region)>);

impl Snippet {
    /// None if the pieces hold no text.
    pub fn new(format: Format, pieces: &[Region], host: &Arc<Document>) -> Option<Self> {
        let mut length = 0;
        let mut places = Vec::new();
        for &piece in pieces.iter().filter(|piece| !piece.is_empty()) {
            places.push((length, piece));
            length += piece.end - piece.start;
        }
        (length > 0).then(|| Self {
            format,
            places: Arc::new(Places(places)),
            host: Arc::clone(host),
            source: OnceLock::new(),
        })
    }

    pub fn source(&self) -> &dyn Source {
        &**self.source.get_or_init(|| {
            let pieces = self.places.0.iter();
            let text: String = pieces.map(|piece| self.host.slice(piece.1)).collect();
            let document = Document::from_text(self.host.name(), text);
            Arc::clone(self.format.parser()).open(Arc::new(document))
        })
    }
}

impl Places {
    /// From the place of a region's first character through that of its last.
    pub fn span(&self, region: Region) -> Region {
        let place = |count: usize, at: Offset| {
            let (start, piece) = self.0[count.saturating_sub(1)];
            piece.start + (at - start)
        };
        let start = place(
            self.0.partition_point(|each| each.0 <= region.start),
            region.start,
        );
        let end = place(
            self.0.partition_point(|each| each.0 < region.end),
            region.end,
        );
        Region::new(start, end.max(start))
    }

    /// The places of a region's characters, without what lies between the pieces.
    pub fn pieces(&self, region: Region) -> impl Iterator<Item = Region> {
        let span = self.span(region);
        let rest = &self.0[self.0.partition_point(|each| each.1.end <= span.start)..];
        rest.iter()
            .take_while(move |each| each.1.start < span.end)
            .map(move |each| Region::new(each.1.start.max(span.start), each.1.end.min(span.end)))
    }

    /// The stretch of the snippet that lies in a window of the host, if there is any.
    pub fn within(&self, window: Region) -> Option<Region> {
        let inner = |at: Offset| {
            let count = self.0.partition_point(|each| each.1.start <= at);
            let (start, piece) = self.0[count.saturating_sub(1)];
            start + (at.clamp(piece.start, piece.end) - piece.start)
        };
        Some(Region::new(inner(window.start), inner(window.end))).filter(|each| !each.is_empty())
    }
}
