//! The cursors, each with its record, and the ways in which one can move.

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use crate::browser::state::editor::is_word;
use crate::region::{Offset, Region, RegionSet};

#[derive(Clone, Copy)]
pub struct Cursor {
    /// The match that it came from, as edits have left it. The cursor may leave it.
    pub record: Region,
    /// The end of its selection that stays.
    pub anchor: Offset,
    pub head: Offset,
    /// Whether its record lacks the place that was described, and so is left alone.
    pub is_idle: bool,
}

impl Cursor {
    pub fn on(record: Region, selected: Region) -> Self {
        Self {
            record,
            anchor: selected.start,
            head: selected.end,
            is_idle: false,
        }
    }

    pub fn selected(self) -> Region {
        Region::new(self.anchor.min(self.head), self.anchor.max(self.head))
    }
}

/// What the cursors make of a character on the screen.
pub enum Mark {
    Caret,
    Selected,
    /// In the record of this index.
    Record(usize),
}

/// In the order of their records, which are disjoint. There is at least one.
#[derive(Clone)]
pub struct Cursors {
    all: Vec<Cursor>,
    /// False for a lone cursor that came from no match.
    pub has_records: bool,
    carets: Vec<Offset>,
    selected: RegionSet,
}

impl Cursors {
    pub fn new(all: Vec<Cursor>, has_records: bool) -> Self {
        let active = all.iter().filter(|cursor| !cursor.is_idle);
        let regions: RegionSet = active.map(|cursor| cursor.selected()).collect();
        let carets = regions.iter().filter(|region| region.is_empty());
        Self {
            carets: carets.map(|region| region.start).collect(),
            selected: regions.merged(),
            all,
            has_records,
        }
    }

    pub fn all(&self) -> &[Cursor] {
        &self.all
    }

    pub fn change(&mut self, change: impl FnOnce(&mut [Cursor])) {
        change(&mut self.all);
        *self = Self::new(std::mem::take(&mut self.all), self.has_records);
    }

    /// The bytes of memory that these take.
    pub fn weight(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.carets[..]) + size_of_val(&self.selected[..])
    }

    /// The last record that starts at or before `offset`, or else the first.
    pub fn index_at(&self, offset: Offset) -> usize {
        let begun = self.all.partition_point(|it| it.record.start <= offset);
        begun.saturating_sub(1)
    }

    pub fn mark(&self, character: Region) -> Option<Mark> {
        let at = character.start;
        let first_from = self.carets.partition_point(|&caret| caret < at);
        let next = self.selected.partition_point(|region| region.end <= at);
        let index = self.index_at(at);
        let record = self.all[index].record;
        if (self.carets.get(first_from)).is_some_and(|&caret| caret == at || caret < character.end)
        {
            Some(Mark::Caret)
        } else if self.selected.get(next).is_some_and(|it| it.start <= at) {
            Some(Mark::Selected)
        } else {
            (self.has_records && (record.start..record.end).contains(&at))
                .then_some(Mark::Record(index))
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    Start,
    End,
}

impl Motion {
    /// Where this leads from `at`. `bounds` gives the start and the end.
    pub fn target(self, text: &str, at: Offset, bounds: Region) -> Offset {
        let at = at as usize;
        let mut boundaries = GraphemeCursor::new(at, text.len(), true);
        let target = match self {
            Self::Left => boundaries.prev_boundary(text, 0).ok().flatten(),
            Self::Right => boundaries.next_boundary(text, 0).ok().flatten(),
            Self::WordLeft => Some(at - through_word(text[..at].graphemes(true).rev())),
            Self::WordRight => Some(at + through_word(text[at..].graphemes(true))),
            Self::Start => return bounds.start,
            Self::End => return bounds.end,
        };
        target.unwrap_or(at) as Offset
    }
}

/// The bytes up to the far end of the next word. A line's end stops it, unless that comes first.
fn through_word<'a>(characters: impl Iterator<Item = &'a str>) -> usize {
    let (mut passed, mut is_in_word) = (0, false);
    for character in characters {
        let (is_break, is_letter) = (
            character.contains(['\n', '\r']),
            character.starts_with(is_word),
        );
        if is_break && passed == 0 {
            return character.len();
        } else if is_break || (is_in_word && !is_letter) {
            break;
        }
        (passed, is_in_word) = (passed + character.len(), is_letter);
    }
    passed
}
