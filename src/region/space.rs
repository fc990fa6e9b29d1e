//! The plane that a document's regions live in: where characters start, and which are background.
//! This is all that the algebra knows of the text. A space can be read backwards, so each pair of
//! mirror-image relations is written once.

use std::cell::LazyCell;
use std::sync::OnceLock;

use super::{Offset, Rect, Region, RegionSet};

/// A run of at least this many bytes is looked up, not scanned, so no run is scanned over and over.
const LONG_RUN: usize = 96;

/// The runs of one class of characters, found by scanning.
struct Runs {
    is_member: fn(char) -> bool,
    long: OnceLock<Vec<Region>>,
}

impl Runs {
    fn of(is_member: fn(char) -> bool) -> Self {
        Self {
            is_member,
            long: OnceLock::new(),
        }
    }

    fn long(&self, text: &str) -> &[Region] {
        self.long.get_or_init(|| {
            text.split(|c| !(self.is_member)(c))
                .filter(|run| run.len() >= LONG_RUN)
                .map(|run| {
                    let start = run.as_ptr().addr() - text.as_ptr().addr();
                    Region::from(start..start + run.len())
                })
                .collect()
        })
    }

    #[inline]
    fn end(&self, text: &str, from: Offset, is_member: impl Fn(char) -> bool) -> Offset {
        let mut at = from;
        for character in text[from as usize..].chars() {
            if !is_member(character) {
                break;
            }
            at += character.len_utf8() as Offset;
            if (at - from) as usize >= LONG_RUN {
                return run_around(self.long(text), at).end;
            }
        }
        at
    }

    #[inline]
    fn start(&self, text: &str, from: Offset, is_member: impl Fn(char) -> bool) -> Offset {
        let mut at = from;
        for character in text[..from as usize].chars().rev() {
            if !is_member(character) {
                break;
            }
            at -= character.len_utf8() as Offset;
            if (from - at) as usize >= LONG_RUN {
                return run_around(self.long(text), at).start;
            }
        }
        at
    }
}

/// The run that touches `offset`, or the empty region there. `runs` must not touch each other.
pub fn run_around(runs: &[Region], offset: Offset) -> Region {
    match runs.get(runs.partition_point(|run| run.end < offset)) {
        Some(&run) if run.start <= offset => run,
        _ => Region::empty_at(offset),
    }
}

fn is_space_or_tab(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

type LazyRuns = LazyCell<RegionSet, Box<dyn FnOnce() -> RegionSet>>;

/// The characters that adjacency passes over, in one text.
pub struct Background {
    /// The runs, if the background is not simply white space.
    listed: Option<LazyRuns>,
    whitespace: Runs,
    spaces: Runs,
}

impl Background {
    pub fn whitespace() -> Self {
        Self {
            listed: None,
            whitespace: Runs::of(char::is_whitespace),
            spaces: Runs::of(is_space_or_tab),
        }
    }

    /// The characters that some regions cover. They are asked for only if a relation needs them.
    pub fn covered_by(regions: impl FnOnce() -> RegionSet + 'static) -> Self {
        Self {
            listed: Some(LazyCell::new(Box::new(|| regions().merged()))),
            ..Self::whitespace()
        }
    }

    /// The longest runs of background in `text`.
    pub fn runs(&self, text: &str) -> RegionSet {
        self.listed.as_deref().cloned().unwrap_or_else(|| {
            let characters = text.match_indices(char::is_whitespace);
            let regions = characters.map(|(at, found)| Region::from(at..at + found.len()));
            RegionSet::from_sorted(regions.collect()).merged()
        })
    }

    #[inline]
    fn run_end(&self, text: &str, blank: Blank, from: Offset) -> Offset {
        let scanned = match (blank, &self.listed) {
            (Blank::Padding, _) => self.spaces.end(text, from, is_space_or_tab),
            (_, None) => self.whitespace.end(text, from, char::is_whitespace),
            (_, Some(_)) => Offset::MAX,
        };
        match &self.listed {
            Some(runs) if scanned > from => scanned.min(run_around(runs, from).end),
            _ => scanned,
        }
    }

    #[inline]
    fn run_start(&self, text: &str, blank: Blank, from: Offset) -> Offset {
        let scanned = match (blank, &self.listed) {
            (Blank::Padding, _) => self.spaces.start(text, from, is_space_or_tab),
            (_, None) => self.whitespace.start(text, from, char::is_whitespace),
            (_, Some(_)) => 0,
        };
        match &self.listed {
            Some(runs) if scanned < from => scanned.max(run_around(runs, from).start),
            _ => scanned,
        }
    }
}

/// Which characters to pass over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Background,
    /// The spaces and tabs among the background.
    Padding,
}

/// A text and a background, read forwards or backwards.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    text: &'a str,
    background: &'a Background,
    backwards: bool,
}

impl<'a> Space<'a> {
    pub fn new(text: &'a str, background: &'a Background) -> Self {
        Self {
            text,
            background,
            backwards: false,
        }
    }

    pub fn mirrored(self) -> Self {
        Self {
            backwards: !self.backwards,
            ..self
        }
    }

    #[inline]
    pub fn length(self) -> Offset {
        self.text.len() as Offset
    }

    /// Every region of the text.
    pub fn everything(self) -> Rect {
        Rect::new(0..=self.length(), 0..=self.length())
    }

    #[inline]
    fn oriented(self, offset: Offset) -> Offset {
        if self.backwards {
            self.length() - offset
        } else {
            offset
        }
    }

    #[inline]
    fn skip(self, blank: Blank, from: Offset, forwards: bool) -> Offset {
        let from = self.oriented(from);
        self.oriented(if forwards != self.backwards {
            self.background.run_end(self.text, blank, from)
        } else {
            self.background.run_start(self.text, blank, from)
        })
    }

    /// The furthest position after `from` with only blanks between.
    #[inline]
    pub fn run_end(self, blank: Blank, from: Offset) -> Offset {
        self.skip(blank, from, true)
    }

    /// The furthest position before `from` with only blanks between.
    #[inline]
    pub fn run_start(self, blank: Blank, from: Offset) -> Offset {
        self.skip(blank, from, false)
    }

    /// The position one character on, if the text goes on.
    #[inline]
    pub fn next(self, offset: Offset) -> Option<Offset> {
        (offset + 1..=self.length()).find(|&at| self.is_boundary(at))
    }

    #[inline]
    pub fn previous(self, offset: Offset) -> Option<Offset> {
        (0..offset).rfind(|&at| self.is_boundary(at))
    }

    #[inline]
    fn is_boundary(self, offset: Offset) -> bool {
        self.text.is_char_boundary(self.oriented(offset) as usize)
    }

    /// `region` less the blanks at its ends; itself if it is all blank.
    #[inline]
    pub fn trimmed(self, blank: Blank, region: Region) -> Region {
        let start = self.run_end(blank, region.start);
        if start >= region.end {
            return region;
        }
        Region::new(start, self.run_start(blank, region.end))
    }

    #[inline]
    pub fn core(self, region: Region) -> Region {
        self.trimmed(Blank::Background, region)
    }

    #[inline]
    pub fn unpadded(self, region: Region) -> Region {
        self.trimmed(Blank::Padding, region)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_are_crossed_whole_in_both_directions() {
        let text = format!("é{}\n{}b", " ".repeat(300), "\u{2003}".repeat(100));
        let background = Background::whitespace();
        let space = Space::new(&text, &background);
        assert_eq!(space.run_end(Blank::Background, 5), 603);
        assert_eq!(space.run_start(Blank::Background, 600), 2);
        assert_eq!(space.run_end(Blank::Padding, 2), 302);
        assert_eq!(space.run_start(Blank::Padding, 302), 2);
        assert_eq!(space.mirrored().run_end(Blank::Background, 1), 602);
    }
}
