//! The relations, each as a map from one rectangle of operands to the few rectangles of regions
//! that relate to some of them. This is the general form; `probe` has the fast paths.

use super::Blank::{Background, Padding};
use super::{Blank, Budget, Halt, Offset, Rect, RectSet, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Before,
    After,
    In,
    Contains,
    StrictlyIn,
    StrictlyContains,
    Overlaps,
    OverlapsStart,
    OverlapsEnd,
    JustBefore,
    JustAfter,
    StartsWith,
    EndsWith,
    AtStartOf,
    AtEndOf,
    Equals,
}

/// Which ends of a region a relation pins near its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    Both,
    Neither,
}

impl Relation {
    /// Whether the operand is taken as a listing, so that it is always made of single regions.
    pub fn takes_listing(self) -> bool {
        matches!(
            self,
            Self::StrictlyIn | Self::StrictlyContains | Self::Equals
        )
    }

    pub fn anchor(self) -> Anchor {
        match self {
            Self::JustAfter | Self::StartsWith | Self::AtStartOf | Self::OverlapsEnd => {
                Anchor::Start
            }
            Self::JustBefore | Self::EndsWith | Self::AtEndOf | Self::OverlapsStart => Anchor::End,
            Self::Equals => Anchor::Both,
            _ => Anchor::Neither,
        }
    }

    /// Every region that relates to some member of `operands`.
    pub fn apply(
        self,
        operands: impl Iterator<Item = Rect>,
        space: Space,
        budget: &Budget,
    ) -> Result<RectSet, Halt> {
        let mut rects = Vec::new();
        let mut add = |operand: Rect| {
            self.rects(operand, space, &mut rects);
            budget.allow(rects.len() / 3)
        };
        // Only the furthest operand matters to these two.
        match self {
            Self::Before => operands.max_by_key(|y| y.last_start).map_or(Ok(()), add),
            Self::After => operands.min_by_key(|y| y.first_end).map_or(Ok(()), add),
            _ => { operands }.try_for_each(&mut add),
        }?;
        Ok(rects.into())
    }

    /// Adds the tight rectangles of the regions that relate to some member of `y`.
    pub fn rects(self, y: Rect, space: Space, out: &mut Vec<Rect>) {
        let length = space.length();
        let mut emit = |rect: Rect| out.extend(rect.tightened());
        match self {
            Self::Before => emit(Rect::new(0..=length, 0..=y.last_start)),
            Self::In => inside(y, Padding, length, space, emit),
            Self::Contains => contains(y, space, emit),
            Self::Overlaps => emit(Rect::new(0..=y.last_end, y.first_start..=length)),
            Self::OverlapsEnd => emit(Rect::new(y.first_start..=y.last_end, y.first_end..=length)),
            Self::JustAfter => {
                emit(Rect::new(
                    y.first_end..=space.run_end(Background, y.last_end),
                    0..=length,
                ));
            }
            Self::StartsWith => starts_with(y, space, emit),
            Self::AtStartOf => {
                inside(
                    y,
                    Background,
                    space.run_end(Background, y.last_start),
                    space,
                    emit,
                );
            }
            Self::Equals => emit(equals(y, space)),
            Self::StrictlyIn => Self::In.but_not(Self::Contains, y, space, out),
            Self::StrictlyContains => Self::Contains.but_not(Self::In, y, space, out),
            Self::After => Self::Before.backwards(y, space, out),
            Self::OverlapsStart => Self::OverlapsEnd.backwards(y, space, out),
            Self::JustBefore => Self::JustAfter.backwards(y, space, out),
            Self::EndsWith => Self::StartsWith.backwards(y, space, out),
            Self::AtEndOf => Self::AtStartOf.backwards(y, space, out),
        }
    }

    fn backwards(self, y: Rect, space: Space, out: &mut Vec<Rect>) {
        let first = out.len();
        self.rects(y.mirrored(space.length()), space.mirrored(), out);
        out[first..]
            .iter_mut()
            .for_each(|rect| *rect = rect.mirrored(space.length()));
    }

    fn but_not(self, reverse: Self, y: Rect, space: Space, out: &mut Vec<Rect>) {
        let (mut kept, mut holes) = (Vec::new(), Vec::new());
        self.rects(y, space, &mut kept);
        reverse.rects(y, space, &mut holes);
        for hole in holes {
            for rect in std::mem::take(&mut kept) {
                rect.without(hole, space, |rest| kept.push(rest));
            }
        }
        out.append(&mut kept);
    }
}

/// The regions that start by `last_start` and, less their blanks, lie inside a member of `y`.
fn inside(y: Rect, blank: Blank, last_start: Offset, space: Space, mut emit: impl FnMut(Rect)) {
    let outer = y.outermost();
    emit(Rect::new(outer.start..=last_start, 0..=outer.end));
    let (from, to) = (
        space.run_start(blank, outer.start),
        space.run_end(blank, outer.end),
    );
    if (from, to) == (outer.start, outer.end) {
        return;
    }
    // An all-blank region is never trimmed, so only one with some text may reach outside.
    let first_end = space.next(space.run_end(blank, outer.start));
    let last_text = space.previous(space.run_start(blank, outer.end));
    if let (Some(first_end), Some(last_text)) = (first_end, last_text) {
        emit(Rect::new(from..=last_start.min(last_text), first_end..=to));
    }
}

fn contains(y: Rect, space: Space, mut emit: impl FnMut(Rect)) {
    let mut around = |start: Offset, end: Offset| emit(Rect::new(0..=start, end..=space.length()));
    let text_start = space.run_end(Padding, y.last_start);
    let text_end = space.run_start(Padding, y.first_end);
    if text_start < y.first_end {
        return around(text_start, text_end);
    }
    // The innermost members are all padding, and count whole. One that reaches the next
    // character on either side is cut down to that character.
    around(y.last_start, y.first_end);
    if let Some(start) = space
        .previous(text_end)
        .filter(|&start| start >= y.first_start)
    {
        around(start, text_end);
    }
    if let Some(end) = space.next(text_start).filter(|&end| end <= y.last_end) {
        around(text_start, end);
    }
}

fn starts_with(y: Rect, space: Space, mut emit: impl FnMut(Rect)) {
    let length = space.length();
    let text_end = space.run_start(Background, y.first_end);
    // Members with text before the first end.
    if let Some(last_text) = space.previous(text_end).filter(|&at| at >= y.first_start) {
        let first_start = space.run_start(Background, y.first_start);
        let last_start = space.run_end(Background, y.last_start.min(last_text));
        emit(Rect::new(first_start..=last_start, text_end..=length));
    }
    if y.last_start < text_end {
        return;
    }
    // Members that are all background, and so their own core.
    let first_start = space.run_start(Background, y.first_start.max(text_end));
    emit(Rect::new(first_start..=y.last_start, y.first_end..=length));
    // Members that reach the text after the last start.
    let text_start = space.run_end(Background, y.last_start);
    if let Some(end) = space.next(text_start).filter(|&end| end <= y.last_end) {
        emit(Rect::new(y.last_start..=text_start, end..=length));
    }
}

fn equals(y: Rect, space: Space) -> Rect {
    let region = y.outermost();
    if space.run_end(Background, region.start) >= region.end {
        return y;
    }
    let core = space.core(region);
    Rect::new(
        space.run_start(Background, core.start)..=core.start,
        core.end..=space.run_end(Background, core.end),
    )
}
