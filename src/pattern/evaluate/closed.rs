//! The operators that give closed sets.

use super::{Evaluator, Outcome};
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::{Op, Reshape};
use crate::pattern::{Amendment, Matches};
use crate::region::{self, Region, RegionSet, Side};

impl<'a> Evaluator<'a> {
    pub(super) fn closed(&mut self, id: NodeId) -> Outcome<RegionSet> {
        let node = &self.plan[id];
        if (!node.args.is_empty() || matches!(node.op, Op::Set(_))) && self.is_vacant(id)? {
            return Ok(RegionSet::default());
        }
        Ok(match &node.op {
            Op::Search(search) => self.search(id, search)?,
            Op::Set(name) => {
                let (names, cancel) = (self.context.names, &self.context.cancel);
                let named = if node.reads_source {
                    names.lookup_in_source(name, cancel)?
                } else {
                    names.lookup(name, cancel)?
                };
                self.memos[id].named.insert(named).regions.clone()
            }
            Op::Defined(definition) => self.amended(id, *definition)?,
            Op::Document => RegionSet::single(self.context.names.document().whole()),
            Op::Selection => self.context.selection.into_iter().collect(),
            Op::Background => self.view_background(id)?.runs(self.text),
            // Binding replaces names and tags, and a relation is never closed.
            Op::Nothing | Op::Name(_) | Op::Tag(_) | Op::Relation { .. } => RegionSet::default(),
            Op::Field(key) => self.field(id, key)?,
            Op::Tests(tests) => self.tested(id, tests)?,
            Op::Compare(comparison) => self.compared(id, comparison)?,
            Op::All { .. } => self.intersection(id)?,
            Op::Any => self.union(&node.args)?,
            Op::Ignoring => self.listing(node.args[0])?,
            Op::Reshape(reshape) => reshaped(*reshape, &self.listing(node.args[0])?),
            Op::Nth(ordinal, None) => {
                let members = self.listing(node.args[0])?;
                match self.scopes_at(id) {
                    Some(scopes) => self.in_space(id, |space, _| {
                        Ok(ordinal.for_each(&members, Side::In, &scopes, space))
                    })?,
                    None => ordinal.of(&members),
                }
            }
            Op::Nth(ordinal, Some(side)) => {
                let (members, scopes) = self.operands(id)?;
                self.in_space(id, |space, _| {
                    Ok(ordinal.for_each(&members, *side, &scopes, space))
                })?
            }
            Op::Then => {
                let (first, second) = self.operands(id)?;
                self.in_space(id, |space, budget| first.then(&second, space, budget))?
            }
            Op::FromTo { balanced } => {
                let (openers, closers) = self.operands(id)?;
                if *balanced {
                    region::balanced(&openers, &closers)
                } else {
                    region::from_to(&openers, &closers)
                }
            }
            Op::Trim => {
                let (members, unwanted) = self.operands(id)?;
                self.in_space(id, |space, _| Ok(region::trim(&members, &unwanted, space)))?
            }
        })
    }

    pub(super) fn amendment(&self, definition: usize) -> Option<&'a Amendment> {
        (self.context.names).amendment(self.plan.definitions[definition].name)
    }

    /// A definition's members as its labels leave them. Its own recursion sees it unamended.
    fn amended(&mut self, id: NodeId, definition: usize) -> Outcome<RegionSet> {
        let regions = self.defined(definition)?;
        let amendment = self.amendment(definition);
        let Some(amendment) = amendment.filter(|_| self.plan[id].cycle.is_none()) else {
            return Ok(regions);
        };
        let found = Matches {
            regions,
            origins: self.origins(self.plan.definitions[definition].body),
            ..Matches::default()
        };
        let named = self.memos[id].named.insert(amendment.apply(found.into()));
        Ok(named.regions.clone())
    }

    /// Both listings of a binary node. With nothing on the left, the right is never needed.
    fn operands(&mut self, id: NodeId) -> Outcome<(RegionSet, RegionSet)> {
        let args = &self.plan[id].args;
        let left = self.listing(args[0])?;
        let right = if left.is_empty() {
            RegionSet::default()
        } else {
            self.listing(args[1])?
        };
        Ok((left, right))
    }

    fn intersection(&mut self, id: NodeId) -> Outcome<RegionSet> {
        let mut clauses = Vec::from_iter(self.plan[id].conditions());
        clauses.sort_by_key(|&(arg, wanted)| !(wanted && self.plan[arg].closed));
        let near = self.members_near(clauses[0].0, &clauses[1..])?;
        let members = near.map_or_else(|| self.listing(clauses[0].0), Ok)?;
        clauses[1..]
            .iter()
            .try_fold(members, |kept, &(arg, wanted)| {
                self.select(&kept, arg, wanted)
            })
    }

    /// Merges by halves, so that a long list of alternatives costs a logarithm and not a square.
    fn union(&mut self, parts: &[NodeId]) -> Outcome<RegionSet> {
        if let [only] = parts {
            return self.listing(*only);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        Ok(self.union(left)?.union(&self.union(right)?))
    }
}

fn reshaped(reshape: Reshape, members: &RegionSet) -> RegionSet {
    match reshape {
        Reshape::Outermost => members.outermost(),
        Reshape::Innermost => members.innermost(),
        Reshape::Merged => members.merged(),
        Reshape::StartOf => members
            .iter()
            .map(|member| Region::empty_at(member.start))
            .collect(),
        Reshape::EndOf => members
            .iter()
            .map(|member| Region::empty_at(member.end))
            .collect(),
    }
}
