//! Omit: the document without its matches, and without the lines that this empties.

use super::change::{Change, Targets};
use crate::document::{Content, Edit};
use crate::pattern::{Context, Error, Matches};
use crate::region::Region;

pub fn omit(context: &Context, matches: &Matches) -> Result<Change, Error> {
    let document = context.names.document();
    let targets = Targets::among(matches.regions());
    let edits = deletions(document.text(), &targets.regions, document.whole());
    Change::new(context, &targets, edits)
}

/// Edits that delete `regions`. An emptied line goes too, if it lies within `bounds`.
pub(super) fn deletions(text: &str, regions: &[Region], bounds: Region) -> Vec<Edit> {
    let share_a_line = |a: &Region, b: &Region| {
        !ends_with_break(text, *a) && text[a.end as usize..b.start as usize].chars().all(is_space)
    };
    let mut edits: Vec<Edit> = Vec::new();
    for run in regions.chunk_by(share_a_line) {
        let line = emptied_line(text, run[0], run[run.len() - 1]);
        let line = line.filter(|&line| bounds.covers(line));
        for &region in line.as_ref().map_or(run, std::slice::from_ref) {
            match edits.last_mut() {
                Some(last) if region.start <= last.region.end => {
                    last.region.end = last.region.end.max(region.end);
                }
                _ => edits.push(Edit {
                    region,
                    content: Content::Text(String::new()),
                }),
            }
        }
    }
    edits
}

/// The whole lines from `first` to `last`, if only spaces stand before the one and after the other.
fn emptied_line(text: &str, first: Region, last: Region) -> Option<Region> {
    let before = text[..first.start as usize].trim_end_matches(is_space);
    if !is_line_start(text, before.len()) {
        return None;
    }
    if ends_with_break(text, last) {
        return Some(Region::from(before.len()..last.end as usize));
    }
    let after = text[last.end as usize..].trim_start_matches(is_space);
    let rest = (after.strip_prefix("\r\n"))
        .or_else(|| after.strip_prefix(['\n', '\r']))
        .or(after.is_empty().then_some(after))?;
    Some(Region::from(before.len()..text.len() - rest.len()))
}

fn ends_with_break(text: &str, region: Region) -> bool {
    !region.is_empty() && is_line_start(text, region.end as usize)
}

fn is_line_start(text: &str, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    at == 0 || before.ends_with('\n') || (before.ends_with('\r') && !after.starts_with('\n'))
}

fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\n' | '\r')
}
