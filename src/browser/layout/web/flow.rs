//! Sets blocks at a width: words into rows, and rows under their margins.

use super::boxes::{Align, Block, Inline, Look, Span};
use super::table;
use crate::browser::layout::glyphs;
use crate::cancel::{Cancel, Cancelled};
use crate::region::{Offset, Region};

/// Margins stop growing where they would leave less than this.
const LEAST_WIDTH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measure {
    pub width: usize,
    /// Whether all must fit the width. If not, long words, `pre` and wide tables run past it.
    pub must_fit: bool,
}

impl Measure {
    pub(super) fn at(self, width: usize) -> Self {
        Self { width, ..self }
    }
}

#[derive(Default)]
pub struct Line<'a> {
    pub spans: Vec<Span<'a>>,
    pub width: usize,
}

impl<'a> Line<'a> {
    pub fn of(span: Span<'a>) -> Self {
        Self {
            width: span.width,
            spans: vec![span],
        }
    }

    fn push(&mut self, span: Span<'a>) {
        self.width += span.width;
        self.spans.push(span);
    }

    /// Adds `other`, starting at `column` if that is still free.
    pub fn place(&mut self, column: usize, mut other: Self) {
        if column > self.width && !other.spans.is_empty() {
            self.push(Span::ornament(" ".repeat(column - self.width)));
        }
        self.width += other.width;
        self.spans.append(&mut other.spans);
    }
}

/// The rows of `blocks`, with no blank one at either end.
pub fn set<'a>(
    blocks: &[Block<'a>],
    measure: Measure,
    cancel: &Cancel,
) -> Result<Vec<Line<'a>>, Cancelled> {
    let mut lines = Vec::new();
    for block in blocks {
        cancel.check()?;
        match block {
            Block::Flow(inlines, align) => {
                let rows = fill(inlines, measure).into_iter();
                lines.extend(rows.map(|row| aligned(row, *align, measure.width)));
            }
            Block::Gap => leave_gap(&mut lines),
            Block::Rule(source) => {
                let look = Look {
                    faint: true,
                    ..Look::default()
                };
                let stroke = Span::new("─".repeat(measure.width), *source, look);
                lines.push(Line::of(stroke));
            }
            Block::Underline(stroke) => lines.extend(underline(&lines, stroke)),
            Block::Indent { margins, blocks } => {
                let margin = Span::ornament(&*margins[0]).width;
                let inner = measure.width.saturating_sub(margin);
                if inner < LEAST_WIDTH.min(measure.width / 2) {
                    lines.append(&mut set(blocks, measure, cancel)?);
                    continue;
                }
                for (index, row) in set(blocks, measure.at(inner), cancel)?
                    .into_iter()
                    .enumerate()
                {
                    let mut line = match margins[index.min(1)].trim_end() {
                        "" => Line::default(),
                        mark => Line::of(Span::ornament(mark.to_owned())),
                    };
                    line.place(margin, row);
                    lines.push(line);
                }
            }
            Block::Table(table) => lines.append(&mut table::set(table, measure, cancel)?),
        }
    }
    while lines.pop_if(|line| line.width == 0).is_some() {}
    lines.drain(..lines.iter().take_while(|line| line.width == 0).count());
    Ok(lines)
}

pub fn leave_gap(lines: &mut Vec<Line>) {
    if lines.last().is_some_and(|line| line.width > 0) {
        lines.push(Line::default());
    }
}

fn underline<'a>(lines: &[Line], stroke: &str) -> Option<Line<'a>> {
    let above = || lines.iter().rev().take_while(|line| line.width > 0);
    let indent = |line: &Line| {
        let blanks = line
            .spans
            .iter()
            .take_while(|span| span.text.trim().is_empty());
        blanks.map(|span| span.width).sum::<usize>()
    };
    let (start, end) = (
        above().map(indent).min()?,
        above().map(|line| line.width).max()?,
    );
    let mut line = Line::default();
    line.place(start, Line::of(Span::ornament(stroke.repeat(end - start))));
    Some(line)
}

fn aligned(row: Line, align: Align, width: usize) -> Line {
    let spare = width.saturating_sub(row.width);
    let column = match align {
        Align::Left => return row,
        Align::Centre => spare / 2,
        Align::Right => spare,
    };
    let mut line = Line::default();
    line.place(column, row);
    line
}

fn fill<'a>(inlines: &[Inline<'a>], measure: Measure) -> Vec<Line<'a>> {
    let (mut lines, mut line, mut space) = (Vec::new(), Line::default(), None::<&Span>);
    let are_joined = |a: &Inline, b: &Inline| matches!((a, b), (Inline::Word(_), Inline::Word(_)));
    for unit in inlines.chunk_by(are_joined) {
        match &unit[0] {
            Inline::Break => {
                lines.push(std::mem::take(&mut line));
                space = None;
            }
            Inline::Space(span) => space = space.filter(|kept| kept.width > 0).or(Some(span)),
            Inline::Word(_) => {
                let parts = unit.iter().filter_map(|inline| match inline {
                    Inline::Word(span) => Some(span),
                    _ => None,
                });
                let width: usize = parts.clone().map(|span| span.width).sum();
                match space.take().filter(|_| line.width > 0) {
                    Some(space) if line.width + space.width + width > measure.width => {
                        lines.push(std::mem::take(&mut line));
                    }
                    Some(space) if space.width > 0 => line.push(space.clone()),
                    _ => {}
                }
                for span in parts {
                    if measure.must_fit && line.width + span.width > measure.width {
                        cut(span, measure.width, &mut line, &mut lines);
                    } else {
                        line.push(span.clone());
                    }
                }
            }
        }
    }
    lines.extend((line.width > 0).then_some(line));
    lines
}

/// Spreads a span that is too long over as many rows as it takes.
fn cut<'a>(span: &Span<'a>, width: usize, line: &mut Line<'a>, lines: &mut Vec<Line<'a>>) {
    let (mut from, mut taken) = (0, line.width);
    for glyph in glyphs(&span.text, (0..span.text.len()).into(), 0) {
        if taken > 0 && taken + glyph.width > width {
            line.push(span.part(Region::new(from, glyph.region.start)));
            lines.push(std::mem::take(line));
            (from, taken) = (glyph.region.start, 0);
        }
        taken += glyph.width;
    }
    line.push(span.part(Region::new(from, span.text.len() as Offset)));
}
