//! The values of facts. They are views of shared text, and know their place in the document even
//! after transformers have rewritten it.

use std::ops::Range;
use std::rc::Rc;

use crate::parsers::rules::store::Text;
use crate::region::{Offset, Region};

/// A stretch of a transformer's output, and the stretch of its input that it stands for.
#[derive(Clone)]
pub struct Segment {
    pub new: Range<usize>,
    pub old: Range<usize>,
    /// Whether the two correspond byte by byte.
    pub is_copy: bool,
}

/// The segments that make up one transformer's output, in order. None is empty.
type Rewrite = Rc<[Segment]>;

#[derive(Clone)]
enum Origin {
    /// The document, after these rewrites.
    Document(Vec<Rewrite>),
    /// Text from elsewhere, all of which stands at this place.
    Fixed(Region),
}

struct Buffer {
    text: Text,
    origin: Origin,
}

#[derive(Clone)]
pub struct Piece {
    buffer: Rc<Buffer>,
    range: Range<usize>,
}

impl Piece {
    pub fn document(text: Text) -> Self {
        Self::whole(text, Origin::Document(Vec::new()))
    }

    pub fn standing_at(region: Region, text: Text) -> Self {
        Self::whole(text, Origin::Fixed(region))
    }

    fn whole(text: Text, origin: Origin) -> Self {
        let range = 0..text.len();
        let buffer = Rc::new(Buffer { text, origin });
        Self { buffer, range }
    }

    /// What a transformer made of this, which is all of an input fact.
    pub fn rewritten(&self, text: &str, segments: Vec<Segment>) -> Self {
        let mut origin = self.buffer.origin.clone();
        if let Origin::Document(rewrites) = &mut origin {
            rewrites.push(segments.into());
        }
        Self::whole(text.into(), origin)
    }

    pub fn text(&self) -> &str {
        &self.buffer.text[self.range.clone()]
    }

    /// The text, which is copied only if it is a part of its buffer.
    pub fn shared_text(&self) -> Text {
        match self.range.len() == self.buffer.text.len() {
            true => self.buffer.text.clone(),
            false => self.text().into(),
        }
    }

    pub fn slice(&self, part: Range<usize>) -> Self {
        Self {
            buffer: self.buffer.clone(),
            range: self.range.start + part.start..self.range.start + part.end,
        }
    }

    /// Where it lies in its buffer.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub fn shares_buffer(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.buffer, &other.buffer)
    }

    pub fn is_from_document(&self) -> bool {
        matches!(self.buffer.origin, Origin::Document(_))
    }

    /// Where it lies in the original document.
    pub fn region(&self) -> Region {
        match &self.buffer.origin {
            Origin::Fixed(region) => *region,
            Origin::Document(rewrites) => {
                let earlier = rewrites.iter().rev();
                let range = earlier.fold(self.range(), |range, each| before(each, range));
                Region::new(range.start as Offset, range.end as Offset)
            }
        }
    }

    /// Where a region of the original document lies in this one's buffer.
    pub fn locate(&self, region: Region) -> Option<Range<usize>> {
        let Origin::Document(rewrites) = &self.buffer.origin else {
            return None;
        };
        let mut later = rewrites.iter();
        later.try_fold(region.range(), |range, each| after(each, range))
    }
}

/// The input that a range of the output stands for.
fn before(segments: &[Segment], range: Range<usize>) -> Range<usize> {
    let rest = &segments[segments.partition_point(|each| each.new.end <= range.start)..];
    let parts = rest.iter().take_while(|each| each.new.start < range.end);
    let parts = parts.map(|each| match each.is_copy {
        true => shared_part(&range, &each.new, each.old.start),
        false => each.old.clone(),
    });
    parts.reduce(cover).unwrap_or_else(|| {
        let end = segments.last().map_or(0, |last| last.old.end);
        let point = rest.first().map_or(end, |next| next.old.start);
        point..point
    })
}

/// The output that a range of the input became; none if it was deleted.
fn after(segments: &[Segment], range: Range<usize>) -> Option<Range<usize>> {
    let rest = &segments[segments.partition_point(|each| each.old.end <= range.start)..];
    let parts = rest.iter().take_while(|each| each.old.start < range.end);
    let parts = parts.filter(|each| each.old.end > range.start);
    let parts = parts.map(|each| match each.is_copy {
        true => shared_part(&range, &each.old, each.new.start),
        false => each.new.clone(),
    });
    parts.reduce(cover)
}

/// The part of `range` that lies in `within`, if that were moved to `start`.
fn shared_part(range: &Range<usize>, within: &Range<usize>, start: usize) -> Range<usize> {
    let moved = |offset: usize| start + offset.clamp(within.start, within.end) - within.start;
    moved(range.start)..moved(range.end)
}

fn cover(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    one.start.min(other.start)..one.end.max(other.end)
}
