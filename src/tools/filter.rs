//! Filter: the matched text and nothing else.

use crate::region::{Region, RegionSet};

/// The stretches of text that the matches cover, in order, with no character twice.
/// Nested and overlapping matches join; matches that only touch stay apart.
pub fn pieces(matches: &RegionSet) -> Vec<Region> {
    let mut pieces: Vec<Region> = Vec::new();
    for &region in matches.iter() {
        match pieces.last_mut() {
            Some(last) if region.start < last.end || last.covers(region) => {
                last.end = last.end.max(region.end);
            }
            _ => pieces.push(region),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_nested_and_overlapping_matches_but_not_neighbours() {
        let matches = [0..5, 1..2, 4..7, 7..9, 9..9, 12..12].map(Region::from);
        assert_eq!(
            pieces(&matches.into_iter().collect()),
            [0..7, 7..9, 12..12].map(Region::from)
        );
    }
}
