//! How a pattern was read, with the count at each step, to show where the matches ran out.

use super::{Evaluator, Outcome};
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::{Op, label, role_words};
use crate::pattern::{Error, with_room};
use crate::region::RegionSet;

/// What a step's count means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tally {
    /// The size of the step's own listing.
    Found,
    /// How many of the subject's members are left after this clause.
    Left,
    /// How many matches honour this `usually` or `rarely` clause.
    Honoured,
}

/// One line of an explanation. The lines of a tree come parent first.
#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    pub label: String,
    pub tally: Tally,
    /// None for an open set that is too large to list alone.
    pub count: Option<usize>,
    /// The regions that were counted.
    pub regions: RegionSet,
}

struct Explanation {
    steps: Vec<Step>,
    /// A definition is spelled out only where it is first used.
    is_spelled_out: Vec<bool>,
}

impl Evaluator<'_> {
    pub fn explain(mut self) -> Outcome<Vec<Step>> {
        self.listing(self.plan.root)?;
        let is_spelled_out = vec![false; self.plan.definitions.len()];
        let mut explanation = Explanation {
            steps: Vec::new(),
            is_spelled_out,
        };
        self.describe(self.plan.root, 0, "", None, &mut explanation)?;
        Ok(explanation.steps)
    }

    fn describe(
        &mut self,
        id: NodeId,
        depth: usize,
        prefix: &str,
        counted: Option<(Tally, RegionSet)>,
        out: &mut Explanation,
    ) -> Outcome<()> {
        let plan = self.plan;
        let node = &plan[id];
        let (tally, regions) = match counted {
            Some((tally, regions)) => (tally, Some(regions)),
            None => match self.listing(id) {
                Err(Error::Invalid(_)) if !node.closed => (Tally::Found, None),
                listing => (Tally::Found, Some(listing?)),
            },
        };
        let words = label(&node.op).unwrap_or_else(|| node.text().replace(['\r', '\n'], " "));
        let count = regions.as_ref().map(|regions| regions.len());
        out.steps.push(Step {
            depth,
            label: format!("{prefix}{words}"),
            tally,
            count,
            regions: regions.unwrap_or_default(),
        });
        with_room(|| match node.op {
            Op::Defined(definition)
                if !std::mem::replace(&mut out.is_spelled_out[definition], true) =>
            {
                self.describe(plan.definitions[definition].body, depth + 1, "", None, out)
            }
            Op::All { .. } if node.closed => self.describe_clauses(id, depth + 1, out),
            _ => node.clauses().try_for_each(|(arg, role)| {
                self.describe(arg, depth + 1, role_words(role), None, out)
            }),
        })
    }

    /// The subject first, then what is left of it after each other clause.
    fn describe_clauses(&mut self, id: NodeId, depth: usize, out: &mut Explanation) -> Outcome<()> {
        let plan = self.plan;
        let mut clauses = Vec::from_iter(plan[id].clauses());
        let subject = plan[id]
            .conditions()
            .find(|&(arg, wanted)| wanted && plan[arg].closed);
        let subject = subject.map_or(clauses[0].0, |(arg, _)| arg);
        clauses.sort_by_key(|&(arg, role)| (arg != subject, role.is_soft()));
        self.describe(subject, depth, "", None, out)?;
        let mut left = self.listing(subject)?;
        for &(arg, role) in &clauses[1..] {
            let passing = self.select(&left, arg, role.is_positive())?;
            let tally = if role.is_soft() {
                Tally::Honoured
            } else {
                Tally::Left
            };
            self.describe(
                arg,
                depth,
                role_words(role),
                Some((tally, passing.clone())),
                out,
            )?;
            if !role.is_soft() {
                left = passing;
            }
        }
        Ok(())
    }
}
