//! The log of the groups that a match has opened and closed. Backtracking just shortens it.

use std::ops::Range;

use super::code::Code;
use super::{Capture, Match};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// Each named pattern numbers its own groups.
    Group { routine: usize, number: usize },
    /// An index into the code's names of captures.
    Named(usize),
    /// Hides the numbered groups of an inner round of a recursion.
    Recursion,
    /// The body of a pattern that has conditions.
    Checked,
}

/// Stands for no entry.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Entry {
    at: usize,
    /// The address of the instruction that opened the group, which has its label.
    opener: u32,
    /// For a closing entry, its opening entry; else `NONE`.
    opening: u32,
    /// The innermost opening entry that is unclosed after this one.
    unclosed: u32,
}

#[derive(Default)]
pub struct Log(pub Vec<Entry>);

impl Log {
    fn unclosed_after(&self, count: usize) -> u32 {
        self.0[..count].last().map_or(NONE, |entry| entry.unclosed)
    }

    pub fn open(&mut self, opener: usize, at: usize) {
        self.0.push(Entry {
            at,
            opener: opener as u32,
            opening: NONE,
            unclosed: self.0.len() as u32,
        });
    }

    pub fn close(&mut self, at: usize) {
        let opening = self.unclosed_after(self.0.len());
        let opener = self.0[opening as usize].opener;
        self.0.push(Entry {
            at,
            opener,
            opening,
            unclosed: self.unclosed_after(opening as usize),
        });
    }

    fn range(&self, closing: &Entry) -> Range<usize> {
        self.0[closing.opening as usize].at..closing.at
    }

    /// The closed groups, the latest first.
    pub fn closed<'a>(
        &'a self,
        code: &'a Code,
        enters_recursion: bool,
    ) -> impl Iterator<Item = (Label, Range<usize>)> {
        let mut left = self.0.len();
        std::iter::from_fn(move || {
            left = self.0[..left]
                .iter()
                .rposition(|entry| entry.opening != NONE)?;
            let entry = &self.0[left];
            let label = code.label_at(entry.opener as usize);
            if label == Label::Recursion && !enters_recursion {
                left = entry.opening as usize;
            }
            Some((label, self.range(entry)))
        })
    }

    fn captures_from(&self, start: usize, code: &Code) -> Vec<Capture> {
        let mut captures: Vec<Capture> = Vec::new();
        let mut parent = None;
        for entry in &self.0[start..] {
            let Label::Named(name) = code.label_at(entry.opener as usize) else {
                continue;
            };
            if entry.opening == NONE {
                captures.push(Capture {
                    name: code.capture_names[name].clone(),
                    range: entry.at..entry.at,
                    parent,
                });
                parent = Some(captures.len() - 1);
            } else if let Some(index) = parent {
                captures[index].range.end = entry.at;
                parent = captures[index].parent;
            }
        }
        captures
    }

    /// What the group that was closed last matched, and how many entries that took to tell.
    pub fn latest(&self, code: &Code) -> (Match, usize) {
        let closing = &self.0[self.0.len() - 1];
        let start = closing.opening as usize;
        (
            Match {
                range: self.range(closing),
                groups: Vec::new(),
                captures: self.captures_from(start, code),
            },
            self.0.len() - start,
        )
    }

    pub fn whole(&self, range: Range<usize>, code: &Code) -> Match {
        let mut groups = vec![None; code.group_count];
        for (label, range) in self.closed(code, false) {
            if let Label::Group { routine: 0, number } = label {
                groups[number - 1].get_or_insert(range);
            }
        }
        Match {
            range,
            groups,
            captures: self.captures_from(0, code),
        }
    }
}
