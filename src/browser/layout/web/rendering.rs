//! The map between a page as it is drawn and its source, in both directions.

use super::boxes::Look;
use super::flow::Line;
use crate::region::{Offset, Region};

/// A stretch of one row that has one look and comes from one stretch of the source.
#[derive(Clone, Copy)]
pub struct Run {
    pub shown: Region,
    pub source: Region,
    is_verbatim: bool,
    pub look: Look,
}

impl Run {
    /// The source of a part of this run.
    pub fn source_of(&self, shown: Region) -> Region {
        if !self.is_verbatim {
            return self.source;
        }
        let moved = |at: Offset| {
            self.source.start + at.clamp(self.shown.start, self.shown.end) - self.shown.start
        };
        Region::new(moved(shown.start), moved(shown.end))
    }
}

/// What lies between the runs is ornament, which has no source.
#[derive(Default)]
pub struct Rendering {
    runs: Vec<Run>,
    /// Indexes of the runs, in the order of the source.
    by_source: Vec<u32>,
    /// Each link's address, as written.
    links: Vec<String>,
    /// Where each link is first drawn, in order.
    link_starts: Vec<Offset>,
}

impl Rendering {
    pub(super) fn of(lines: &[Line], links: Vec<String>) -> (String, Self) {
        let (mut text, mut runs) = (String::new(), Vec::<Run>::new());
        for line in lines {
            for span in &line.spans {
                let shown = Region::from(text.len()..text.len() + span.text.len());
                text += &span.text;
                match runs.last_mut() {
                    _ if span.source.is_empty() || shown.is_empty() => {}
                    Some(last)
                        if last.is_verbatim
                            && span.is_verbatim
                            && (last.shown.end, last.source.end, last.look)
                                == (shown.start, span.source.start, span.look) =>
                    {
                        (last.shown.end, last.source.end) = (shown.end, span.source.end);
                    }
                    _ => runs.push(Run {
                        shown,
                        source: span.source,
                        is_verbatim: span.is_verbatim,
                        look: span.look,
                    }),
                }
            }
            text.push('\n');
        }
        let mut by_source: Vec<u32> = (0..runs.len() as u32).collect();
        by_source.sort_by_key(|&index| runs[index as usize].source.start);
        let mut is_met = vec![false; links.len()];
        let is_first = |run: &&Run| {
            let is_ink = !text[run.shown.range()].trim().is_empty();
            let link = run.look.link.filter(|_| is_ink);
            link.is_some_and(|link| !std::mem::replace(&mut is_met[link as usize], true))
        };
        let link_starts = runs.iter().filter(is_first).map(|run| run.shown.start);
        let rendering = Self {
            link_starts: link_starts.collect(),
            runs,
            by_source,
            links,
        };
        (text, rendering)
    }

    /// The runs that have a part in `shown`.
    pub fn runs_in(&self, shown: Region) -> &[Run] {
        let rest = &self.runs[self.first_from(shown.start)..];
        &rest[..rest.partition_point(|run| run.shown.start < shown.end)]
    }

    fn first_from(&self, shown: Offset) -> usize {
        self.runs.partition_point(|run| run.shown.end <= shown)
    }

    pub fn run_at(&self, shown: Offset) -> Option<&Run> {
        let next = self.runs.get(self.first_from(shown));
        next.filter(|run| run.shown.start <= shown)
    }

    /// The source of a character; for ornament, the empty region before the next that has one.
    pub fn source_of(&self, shown: Region) -> Region {
        match self.runs.get(self.first_from(shown.start)) {
            Some(run) if run.shown.start <= shown.start => run.source_of(shown),
            Some(next) => Region::empty_at(next.source.start),
            None => Region::empty_at(self.runs.last().map_or(0, |last| last.source.end)),
        }
    }

    /// Where the source at an offset is drawn; if it is not, the next that is, or else the end.
    pub fn position_of(&self, source: Offset) -> Offset {
        let run = |index: &u32| &self.runs[*index as usize];
        let passed = (self.by_source).partition_point(|index| run(index).source.end <= source);
        match self.by_source.get(passed).map(run) {
            Some(run) if run.is_verbatim => {
                run.shown.start + source.saturating_sub(run.source.start)
            }
            Some(run) => run.shown.start,
            None => self.runs.last().map_or(0, |last| last.shown.end),
        }
    }

    pub fn link_at(&self, shown: Offset) -> Option<&str> {
        Some(&self.links[self.run_at(shown)?.look.link? as usize])
    }

    pub fn link_starts(&self) -> &[Offset] {
        &self.link_starts
    }
}
