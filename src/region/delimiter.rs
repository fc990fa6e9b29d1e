//! `op delimiter S`: related to one member of S, and crossing no other.
//! One sweep over starts finds how far a region can reach before it crosses a first member and a
//! second, so the result is linear in S however the members nest.

use super::{Budget, Halt, Offset, Rect, RectSet, Region, RegionSet, Relation, Space};

pub fn delimited(
    relation: Relation,
    delimiters: &RegionSet,
    space: Space,
    budget: &Budget,
) -> Result<RectSet, Halt> {
    let length = space.length();
    let mut by_end = delimiters.to_vec();
    by_end.sort_by_key(|region| region.end);

    let (mut crossing_none, mut crossing_one, mut related) = (Vec::new(), Vec::new(), Vec::new());
    // Of the members that end after the starts at hand: the earliest, and the next one's start.
    let (mut earliest, mut second_start): (Option<Region>, Offset) = (None, length);
    let mut last_start = Some(length);
    while let Some(last) = last_start {
        while let Some(member) = by_end.pop_if(|member| member.end > last) {
            let later = match earliest {
                Some(known) if known.start <= member.start => Some(member),
                _ => earliest.replace(member),
            };
            second_start = later.map_or(second_start, |later| second_start.min(later.start));
        }
        let first = by_end.last().map_or(0, |member| member.end);
        let reach = earliest.map_or(length, |member| member.start);
        crossing_none.extend(Rect::new(first..=last, 0..=reach).tightened());
        if let (Some(member), Some(first_end)) = (earliest, space.next(reach)) {
            let zone = Rect::new(first..=last, first_end..=second_start);
            relation.rects(member.into(), space, &mut related);
            crossing_one.extend(related.drain(..).filter_map(|rect| rect.intersection(zone)));
        }
        budget.allow(crossing_one.len() / 3)?;
        last_start = space.previous(first);
    }

    let all_related = relation.apply(delimiters.iter().map(|&y| y.into()), space, budget)?;
    let clear = RectSet::from(crossing_none).intersection(&all_related, space, budget)?;
    clear.union(&crossing_one.into(), budget)
}
