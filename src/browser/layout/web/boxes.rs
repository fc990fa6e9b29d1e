//! What a page is made of once its tags have been understood, before it has a width.

use std::borrow::Cow;

use crate::browser::layout::glyphs;
use crate::region::Region;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub bold: bool,
    pub italic: bool,
    pub underlined: bool,
    pub struck: bool,
    pub code: bool,
    pub heading: bool,
    /// Drawn, but no part of the page's text: a bullet, a rule, an image.
    pub faint: bool,
    /// An index into the page's links.
    pub link: Option<u32>,
}

#[derive(Clone)]
pub struct Span<'a> {
    pub text: Cow<'a, str>,
    pub width: usize,
    /// Empty for what has no source of its own.
    pub source: Region,
    /// Whether the text is its source, byte for byte. If not, each character stands for all of it.
    pub is_verbatim: bool,
    pub look: Look,
}

impl<'a> Span<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>, source: Region, look: Look) -> Self {
        let text = text.into();
        Self {
            width: width_of(&text),
            is_verbatim: !look.faint && text.len() == source.len() as usize,
            text,
            source,
            look,
        }
    }

    pub fn ornament(text: impl Into<Cow<'a, str>>) -> Self {
        let look = Look {
            faint: true,
            ..Look::default()
        };
        Self::new(text, Region::default(), look)
    }

    pub fn part(&self, bytes: Region) -> Self {
        let text = match &self.text {
            Cow::Borrowed(text) => Cow::Borrowed(&text[bytes.range()]),
            Cow::Owned(text) => Cow::Owned(text[bytes.range()].to_owned()),
        };
        Self {
            width: width_of(&text),
            text,
            source: self.source_of(bytes),
            ..*self
        }
    }

    pub fn source_of(&self, bytes: Region) -> Region {
        let start = self.source.start;
        if self.is_verbatim {
            Region::new(start + bytes.start, start + bytes.end)
        } else {
            self.source
        }
    }
}

fn width_of(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let placed = glyphs(text, (0..text.len()).into(), 0);
    placed.map(|glyph| glyph.width).sum()
}

pub enum Inline<'a> {
    /// Text that stays on one row with the text that it touches.
    Word(Span<'a>),
    /// Where a row may end. A span with no text only allows that.
    Space(Span<'a>),
    Break,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Left,
    Centre,
    Right,
}

pub enum Block<'a> {
    Flow(Vec<Inline<'a>>, Align),
    /// A blank row, unless there is one already.
    Gap,
    Rule(Region),
    /// A stroke as long as the row above.
    Underline(&'static str),
    Indent {
        /// What stands before the first row and before the others; they are equally wide.
        margins: [String; 2],
        blocks: Vec<Block<'a>>,
    },
    Table(Table<'a>),
}

#[derive(Default)]
pub struct Table<'a> {
    pub rows: Vec<Vec<Cell<'a>>>,
    pub has_border: bool,
}

pub struct Cell<'a> {
    pub blocks: Vec<Block<'a>>,
    pub need: Need,
    pub columns: usize,
    pub rows: usize,
    pub is_heading: bool,
}

/// The widths at which no word is cut, and at which no row wraps.
#[derive(Clone, Copy, Default)]
pub struct Need {
    pub least: usize,
    pub most: usize,
}

impl Need {
    pub fn of(blocks: &[Block]) -> Self {
        let needs = blocks.iter().map(|block| match block {
            Block::Flow(inlines, _) => Self::of_flow(inlines),
            Block::Indent { margins, blocks } => {
                let (inner, margin) = (Self::of(blocks), width_of(&margins[0]));
                Self {
                    least: inner.least + margin,
                    most: inner.most + margin,
                }
            }
            Block::Table(table) => super::table::need(table),
            Block::Gap | Block::Rule(_) | Block::Underline(_) => Self::default(),
        });
        needs.fold(Self::default(), |all, one| Self {
            least: all.least.max(one.least),
            most: all.most.max(one.most),
        })
    }

    fn of_flow(inlines: &[Inline]) -> Self {
        let (mut need, mut word, mut row) = (Self::default(), 0, 0);
        for inline in inlines {
            match inline {
                Inline::Word(span) => {
                    (word, row) = (word + span.width, row + span.width);
                    need.least = need.least.max(word);
                    need.most = need.most.max(row);
                }
                Inline::Space(span) => (word, row) = (0, row + span.width),
                Inline::Break => (word, row) = (0, 0),
            }
        }
        need
    }
}
