//! Recursive definitions: the least fixed point, found in rounds.
//! A round handles only the members that the last one added, looking their partners up in an
//! index, so a thousand levels of nesting do not cost a thousand passes over the document.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

use super::{Evaluator, Outcome};
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::Op;
use crate::pattern::with_room;
use crate::region::{Anchor, Blank, Offset, Rect, Region, RegionSet, Relation};

/// Regions ordered by one of their ends.
#[derive(Default)]
struct Index(BTreeSet<(Offset, Region)>);

impl Index {
    /// Adds regions, and gives back those that are new.
    fn add(&mut self, regions: &RegionSet, key: fn(Region) -> Offset) -> RegionSet {
        if self.0.is_empty() {
            self.0 = regions
                .iter()
                .map(|&region| (key(region), region))
                .collect();
            return regions.clone();
        }
        regions.filtered(|region| self.0.insert((key(region), region)))
    }

    fn range(&self, keys: RangeInclusive<Offset>) -> impl Iterator<Item = Region> {
        let least = (*keys.start(), Region::new(0, Offset::MAX));
        self.0
            .range(least..)
            .take_while(move |entry| entry.0 <= *keys.end())
            .map(|entry| entry.1)
    }
}

#[derive(Default)]
struct Rounds {
    cycle: usize,
    is_first: bool,
    /// For each definition: its members so far, and those that the last round added.
    members: HashMap<usize, HashSet<Region>>,
    added: HashMap<usize, RegionSet>,
    /// Whether the evaluator's values of the definitions are behind `members`.
    is_stale: bool,
    /// What each node keeps between rounds.
    indexes: HashMap<NodeId, [Index; 2]>,
    pairs: usize,
}

impl Evaluator<'_> {
    pub(super) fn defined(&mut self, definition: usize) -> Outcome<RegionSet> {
        let body = self.plan.definitions[definition].body;
        let Some(cycle) = self.plan[body].cycle else {
            return self.listing(body);
        };
        if self.fixed_points[definition].is_none() {
            self.solve(cycle)?;
        }
        Ok(self.fixed_points[definition].clone().unwrap_or_default())
    }

    fn solve(&mut self, cycle: usize) -> Outcome<()> {
        let mut rounds = Rounds {
            cycle,
            is_first: true,
            is_stale: true,
            ..Rounds::default()
        };
        while rounds.is_first || rounds.added.values().any(|added| !added.is_empty()) {
            let mut found = Vec::new();
            for &definition in &self.plan.cycles[cycle] {
                found.push((
                    definition,
                    self.growth(self.plan.definitions[definition].body, &mut rounds)?,
                ));
            }
            for (definition, regions) in found {
                let members = rounds.members.entry(definition).or_default();
                rounds.added.insert(
                    definition,
                    regions.filtered(|region| members.insert(region)),
                );
                let count = members.len();
                self.in_space(self.plan.definitions[definition].body, |_, budget| {
                    budget.allow(count)
                })?;
            }
            (rounds.is_first, rounds.is_stale) = (false, true);
        }
        self.publish(&mut rounds);
        Ok(())
    }

    /// Makes the members so far the value of each definition.
    fn publish(&mut self, rounds: &mut Rounds) {
        if !std::mem::take(&mut rounds.is_stale) {
            return;
        }
        for definition in &self.plan.cycles[rounds.cycle] {
            let members = rounds.members.get(definition).into_iter().flatten();
            self.fixed_points[*definition] = Some(members.copied().collect());
        }
        let plan = self.plan;
        (0..plan.nodes.len())
            .filter(|&id| plan[id].cycle == Some(rounds.cycle))
            .for_each(|id| self.forget(id));
    }

    /// Members of a closed node, among them all that are new in this round.
    fn growth(&mut self, id: NodeId, rounds: &mut Rounds) -> Outcome<RegionSet> {
        let node = &self.plan[id];
        with_room(|| match node.op {
            _ if node.cycle.is_none() => {
                if rounds.is_first {
                    self.listing(id)
                } else {
                    Ok(RegionSet::default())
                }
            }
            Op::Defined(definition) => {
                Ok(rounds.added.get(&definition).cloned().unwrap_or_default())
            }
            Op::Ignoring => self.growth(node.args[0], rounds),
            Op::Any => node
                .args
                .iter()
                .try_fold(RegionSet::default(), |all, &arg| {
                    Ok(all.union(&self.growth(arg, rounds)?))
                }),
            Op::Then => self.joined_growth(id, rounds),
            Op::All { .. } => self.filtered_growth(id, rounds),
            _ => self.whole_again(id, rounds),
        })
    }

    fn whole_again(&mut self, id: NodeId, rounds: &mut Rounds) -> Outcome<RegionSet> {
        self.publish(rounds);
        self.listing(id)
    }

    fn joined_growth(&mut self, id: NodeId, rounds: &mut Rounds) -> Outcome<RegionSet> {
        let args = &self.plan[id].args;
        let (left, right) = (self.growth(args[0], rounds)?, self.growth(args[1], rounds)?);
        let [by_end, by_start] = rounds.indexes.entry(id).or_default();
        let pairs = &mut rounds.pairs;
        self.in_space(id, |space, budget| {
            let mut joined = Vec::new();
            for &z in by_start.add(&right, |z| z.start).iter() {
                let leaders = by_end.range(space.run_start(Blank::Background, z.start)..=z.start);
                joined.extend(leaders.map(|y| Region::new(y.start, z.end)));
                budget.allow((*pairs + joined.len()) / 2)?;
            }
            for &y in by_end.add(&left, |y| y.end).iter() {
                let followers = by_start.range(y.end..=space.run_end(Blank::Background, y.end));
                joined.extend(followers.map(|z| Region::new(y.start, z.end)));
                budget.allow((*pairs + joined.len()) / 2)?;
            }
            *pairs += joined.len();
            Ok(joined.into())
        })
    }

    fn filtered_growth(&mut self, id: NodeId, rounds: &mut Rounds) -> Outcome<RegionSet> {
        let plan = self.plan;
        let (live, steady): (Vec<_>, Vec<_>) = plan[id]
            .conditions()
            .partition(|&(arg, _)| plan[arg].cycle.is_some());
        let [(live, _)] = live[..] else {
            return self.whole_again(id, rounds);
        };
        let sift = |this: &mut Self, members: RegionSet| {
            steady.iter().try_fold(members, |kept, &(arg, wanted)| {
                this.select(&kept, arg, wanted)
            })
        };
        if plan[live].closed {
            let grown = self.growth(live, rounds)?;
            return sift(self, grown);
        }
        let subject = steady
            .iter()
            .find(|&&(arg, wanted)| wanted && plan[arg].closed);
        match (&plan[live].op, subject) {
            (&Op::Relation { relation, .. }, Some(&(subject, _)))
                if relation.anchor() != Anchor::Neither && plan[plan[live].args[0]].closed =>
            {
                if rounds.is_first {
                    let members = self.listing(subject)?;
                    let waiting = sift(self, members)?;
                    rounds.indexes.entry(live).or_default()[0].add(&waiting, pinned_end(relation));
                }
                self.released(live, relation, rounds)
            }
            _ => self.whole_again(id, rounds),
        }
    }

    /// Takes from the members that wait for a relation those that a new operand satisfies.
    fn released(
        &mut self,
        id: NodeId,
        relation: Relation,
        rounds: &mut Rounds,
    ) -> Outcome<RegionSet> {
        let operands = self.growth(self.plan[id].args[0], rounds)?;
        let waiting = &mut rounds.indexes.entry(id).or_default()[0];
        let key = pinned_end(relation);
        self.in_space(id, |space, budget| {
            let mut released = Vec::new();
            for rect in relation
                .apply(operands.iter().map(|&y| Rect::from(y)), space, budget)?
                .rects()
            {
                let keys = key(Region::new(rect.first_start, rect.first_end))
                    ..=key(Region::new(rect.last_start, rect.last_end));
                let first = released.len();
                released.extend(waiting.range(keys).filter(|&x| rect.holds(x)));
                for &x in &released[first..] {
                    waiting.0.remove(&(key(x), x));
                }
            }
            Ok(released.into())
        })
    }
}

fn pinned_end(relation: Relation) -> fn(Region) -> Offset {
    if relation.anchor() == Anchor::End {
        |region| region.end
    } else {
        |region| region.start
    }
}
