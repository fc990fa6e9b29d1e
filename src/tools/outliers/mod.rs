//! The matches that are unlike the rest, and why: where a pattern or the data is likely wrong.
//!
//! Each feature sorts the matches into groups, and a match in a rare group gains by how rare it
//! is. No two matches are ever compared, so the work is linear in their number.

mod names;
mod oddness;
mod text;

use self::oddness::Oddness;
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::Matches;
use crate::region::Region;

/// Fewer matches than this have no typical one.
const FEWEST_MATCHES: usize = 4;
const MOST_OUTLIERS: usize = 10;
/// At most one match in this many can stand out.
const RARITY: usize = 5;
const LEAST_SCORE: f64 = 0.8;
/// How many times odder an outlier is than the oddest of the ordinary matches.
const LEAST_LEAD: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Outlier {
    pub region: Region,
    /// 0 for a typical match, and about 1 for each way in which it is alone.
    pub score: f64,
    /// The weightiest first, such as `the only one not just after "$"`.
    pub reasons: Vec<String>,
}

/// Every match, the oddest first.
pub fn ranked(
    structure: &Structure,
    matches: &Matches,
    cancel: &Cancel,
) -> Result<Vec<Outlier>, Cancelled> {
    oddest(structure, matches, cancel, <[_]>::len)
}

/// Only the few matches that stand out, the oddest first.
pub fn outliers(
    structure: &Structure,
    matches: &Matches,
    cancel: &Cancel,
) -> Result<Vec<Outlier>, Cancelled> {
    oddest(structure, matches, cancel, standing_out)
}

/// Ranks the matches, and keeps as many as `count` asks for on seeing their scores.
fn oddest(
    structure: &Structure,
    matches: &Matches,
    cancel: &Cancel,
    count: impl FnOnce(&[f64]) -> usize,
) -> Result<Vec<Outlier>, Cancelled> {
    let regions = matches.regions();
    let mut oddness = Oddness::new(regions.len(), cancel);
    if regions.len() >= FEWEST_MATCHES {
        text::observe(structure, matches, &mut oddness, cancel)?;
        names::observe(structure, matches, &mut oddness, cancel)?;
    }
    let mut order: Vec<(f64, usize)> = oddness.scores().zip(0..).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let scores: Vec<f64> = order.iter().map(|each| each.0).collect();
    order.truncate(count(&scores));
    let outlier = |(score, index): (f64, usize)| {
        cancel.check()?;
        Ok(Outlier {
            region: regions[index],
            score,
            reasons: oddness.reasons(index),
        })
    };
    order.into_iter().map(outlier).collect()
}

/// How many of the falling `scores` come before the last clear drop. Varied matches tail off
/// without one, and then none stands out.
fn standing_out(scores: &[f64]) -> usize {
    if scores.len() < FEWEST_MATCHES {
        return 0;
    }
    let most = (scores.len() / RARITY).clamp(1, MOST_OUTLIERS);
    let is_drop = |&count: &usize| scores[count - 1] >= LEAST_SCORE.max(LEAST_LEAD * scores[count]);
    (1..=most).rev().find(is_drop).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_clear_drop_sets_matches_apart() {
        let among_twenty = |top: &[f64]| standing_out(&[top, &[0.1; 20]].concat());
        assert_eq!(among_twenty(&[3.0, 1.0]), 2);
        assert_eq!(among_twenty(&[3.0, 0.5]), 1);
        assert_eq!(among_twenty(&[0.5]), 0);
        assert_eq!(among_twenty(&[2.0, 1.5, 1.0, 0.6, 0.3]), 0);
        assert_eq!(among_twenty(&[2.0; 8]), 0);
    }

    #[test]
    fn cancelling_stops_a_feature() {
        let cancel = Cancel::default();
        let values = (0..100).inspect(|&index| match index {
            10 => cancel.cancel(),
            _ => assert!(index < 10),
        });
        let mut oddness = Oddness::new(100, &cancel);
        let outcome = oddness.feature(oddness::Aspect::Content, 1.0, values, |_| None);
        assert_eq!(outcome, Err(Cancelled));
    }
}
