//! The matches of a pattern in a value, from the left and not overlapping.

use super::regex::{Match, Pattern};
use super::run::Run;
use super::text::Piece;
use crate::parsers::rules::error::RunError;

/// How many of a pattern's steps count as one of the rule that runs it. Each search has its own
/// limit, but a rule may start one for every match.
const PATTERN_STEPS_PER_STEP: usize = 5;

pub struct Occurrences<'a> {
    pattern: &'a Pattern,
    subject: &'a Piece,
    is_whole: bool,
    from: usize,
    last_end: Option<usize>,
}

impl<'a> Occurrences<'a> {
    pub fn new(pattern: &'a Pattern, subject: &'a Piece, is_whole: bool) -> Self {
        Self {
            pattern,
            subject,
            is_whole,
            from: 0,
            last_end: None,
        }
    }

    pub fn next(&mut self, run: &mut Run) -> Result<Option<Match>, RunError> {
        let text = self.subject.text();
        while self.from <= text.len() {
            let outer = std::mem::replace(&mut run.subject, self.subject.clone());
            let found = match self.is_whole {
                true => self.pattern.matches_whole(text, run),
                false => self.pattern.find_at(text, self.from, run),
            };
            run.subject = outer;
            let (found, spent) = (found?, run.session.take_spent());
            run.spend(1 + spent / PATTERN_STEPS_PER_STEP)?;
            let Some(found) = found else { break };
            let (end, is_empty) = (found.range.end, found.range.is_empty());
            self.from = match is_empty || self.is_whole {
                true => end + text[end..].chars().next().map_or(1, char::len_utf8),
                false => end,
            };
            // An empty match does not count right after another.
            if self.last_end.replace(end) != Some(end) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
