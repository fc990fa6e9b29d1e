//! Regions made from the ends of others: `from A to B`, its balanced form, and `trim`.

use std::collections::BinaryHeap;

use super::space::run_around;
use super::{Blank, Cursor, Offset, Region, RegionSet, Space};

/// From an opener through the first closer after it; the next match starts after that closer.
pub fn from_to(openers: &RegionSet, closers: &RegionSet) -> RegionSet {
    let mut cursor = Cursor::default();
    let mut spans = Vec::new();
    let mut resume = 0;
    for &opener in openers.iter() {
        if opener.start < resume {
            continue;
        }
        let following = &closers[cursor.seek(closers, |closer| closer.start < opener.end)..];
        if let Some(closer) = following.iter().find(|&&closer| closer != opener) {
            spans.push(Region::new(opener.start, closer.end));
            resume = closer.end;
        }
    }
    spans.into()
}

/// Each closer in turn closes the last unclosed opener before it.
pub fn balanced(openers: &RegionSet, closers: &RegionSet) -> RegionSet {
    let mut by_end: Vec<u32> = (0..openers.len() as u32).collect();
    by_end.sort_by_key(|&index| openers[index as usize].end);
    let mut waiting = by_end.into_iter().map(|index| index as usize).peekable();
    let mut unclosed = BinaryHeap::new();
    let mut has_closed_another = vec![false; openers.len()];
    let mut closed_at: Vec<Option<Offset>> = vec![None; openers.len()];
    let mut cursor = Cursor::default();
    for &closer in closers.iter() {
        while let Some(index) = waiting.next_if(|&index| openers[index].end <= closer.start) {
            unclosed.push(index);
        }
        let itself = cursor.seek(openers, |opener| *opener < closer);
        let itself = (openers.get(itself) == Some(&closer)).then_some(itself);
        // An empty region lies before itself, and may not close itself.
        let mut set_aside = None;
        while let Some(index) = unclosed.pop() {
            if Some(index) == itself {
                set_aside = Some(index);
            } else if !has_closed_another[index] {
                closed_at[index] = Some(closer.end);
                itself
                    .into_iter()
                    .for_each(|itself| has_closed_another[itself] = true);
                break;
            }
        }
        unclosed.extend(set_aside);
    }
    let pairs = openers.iter().zip(closed_at);
    pairs
        .filter_map(|(opener, end)| Some(Region::new(opener.start, end?)))
        .collect()
}

/// Each member less, at its ends, the background and whatever `unwanted` covers.
pub fn trim(members: &RegionSet, unwanted: &RegionSet, space: Space) -> RegionSet {
    // Runs that only background separates are joined, so that an end is trimmed in one step.
    let widened = unwanted
        .iter()
        .filter(|region| !region.is_empty())
        .map(|region| {
            let start = space.run_start(Blank::Background, region.start);
            Region::new(start, space.run_end(Blank::Background, region.end))
        });
    let runs = widened.collect::<RegionSet>().merged();
    members
        .iter()
        .filter_map(|member| {
            let start = run_around(&runs, space.run_end(Blank::Background, member.start)).end;
            let end = run_around(&runs, space.run_start(Blank::Background, member.end)).start;
            (start < end).then(|| Region::new(start, end))
        })
        .collect()
}
