//! Finds the cheapest plan for one list of children, by ever wider searches.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cost::{Cost, ELEMENT, IMPOSSIBLE, counted};
use super::floor::Floors;
use super::moves::{ClassId, Moves};
use super::search::{Bounds, Pass, Plan, Problem, Stuck, search};
use crate::cancel::{Cancel, Cancelled};
use crate::tools::markup::patterns::Id;

/// The width of the first search, which must be quick on a long list.
fn first_width(children: usize) -> usize {
    if children > 1_000 { 6 } else { 24 }
}

/// What the searches after the first may take: in one document, and for each child.
const SPARE_STEPS: (usize, usize) = (1_000_000, 10);

/// Any result is worth more than a shorter one, so a search that fails may be repeated this often.
const STEPS_TO_FIT: usize = 20;

pub struct Solution {
    pub outcome: Result<Plan, Stuck>,
    /// No plan is cheaper, or there is none.
    pub is_certain: bool,
}

pub struct Solver<'s> {
    pub moves: Moves<'s>,
    floors: Floors,
    solutions: FxHashMap<(Id, Vec<ClassId>, Vec<Cost>), Rc<Solution>>,
    spare_steps: usize,
    cancel: &'s Cancel,
}

impl<'s> Solver<'s> {
    pub fn new(moves: Moves<'s>, cancel: &'s Cancel) -> Self {
        Self {
            moves,
            floors: Floors::default(),
            solutions: FxHashMap::default(),
            spare_steps: SPARE_STEPS.0,
            cancel,
        }
    }

    pub fn solve(
        &mut self,
        content: Id,
        tokens: &[ClassId],
        drop_costs: &[Cost],
    ) -> Result<Rc<Solution>, Cancelled> {
        let key = (content, tokens.to_vec(), drop_costs.to_vec());
        if let Some(known) = self.solutions.get(&key) {
            return Ok(known.clone());
        }
        let floors = &self.floors.of(&mut self.moves, content, tokens);
        let solution = Rc::new(self.widen(&Problem {
            content,
            tokens,
            floors,
            drop_costs,
        })?);
        self.solutions.insert(key, solution.clone());
        Ok(solution)
    }

    fn widen(&mut self, problem: &Problem) -> Result<Solution, Cancelled> {
        let mut bounds = Bounds {
            width: first_width(problem.tokens.len()),
            slack: ELEMENT,
            ceiling: problem.floors[0],
            steps: usize::MAX,
        };
        // Most lists cost no more than their floor, and under it there is little to try.
        let first = search(&mut self.moves, problem, bounds, self.cancel)?;
        if first.outcome.is_ok() {
            return Ok(Solution {
                outcome: first.outcome,
                is_certain: true,
            });
        }
        let mut least = first.least_given_up.min(bounds.ceiling + ELEMENT);
        bounds.ceiling = IMPOSSIBLE;
        let Pass {
            mut outcome,
            mut least_given_up,
            mut steps,
        } = search(&mut self.moves, problem, bounds, self.cancel)?;
        let hopeless = outcome
            .is_err()
            .then(|| self.first_hopeless(problem))
            .flatten();
        // The first list that needs them could take them all, so each has some of its own.
        self.spare_steps += SPARE_STEPS.1 * (problem.tokens.len() + 10);
        if outcome.is_err() && hopeless.is_none() {
            self.spare_steps += STEPS_TO_FIT * steps;
        }
        loop {
            least = least.max(least_given_up);
            let is_certain = match &outcome {
                Ok(plan) => counted(plan.cost) <= least,
                Err(stuck) => least == IMPOSSIBLE || hopeless == Some(stuck.at),
            };
            // A wider search takes several times the steps, and is of no use unless it ends.
            if is_certain || self.spare_steps < 3 * steps {
                return Ok(Solution {
                    outcome,
                    is_certain: is_certain || hopeless.is_some(),
                });
            }
            bounds = Bounds {
                width: bounds.width.saturating_mul(4),
                slack: bounds.slack.saturating_mul(2).min(IMPOSSIBLE / 2),
                ceiling: outcome
                    .as_ref()
                    .map_or(IMPOSSIBLE, |plan| counted(plan.cost) - ELEMENT),
                steps: self.spare_steps,
            };
            let pass = search(&mut self.moves, problem, bounds, self.cancel)?;
            (steps, least_given_up) = (pass.steps.max(1), pass.least_given_up);
            self.spare_steps -= steps;
            outcome = match (outcome, pass.outcome) {
                (_, Ok(cheaper)) => Ok(cheaper),
                (Err(old), Err(new)) if new.at > old.at => Err(new),
                (old, _) => old,
            };
        }
    }

    /// The first token that fits nowhere below the element, whatever comes before it.
    fn first_hopeless(&mut self, problem: &Problem) -> Option<usize> {
        let mut contents = vec![problem.content];
        problem.tokens.iter().position(|&class| {
            let class = self.moves.classes[class].clone();
            let has_a_place = contents.iter().any(|&content| {
                let descendants = self.moves.grammar.descendants(content);
                class
                    .leaves
                    .iter()
                    .any(|leaf| descendants.contains(&leaf.0))
            });
            let Some((guide, opened)) = &class.guide else {
                return !has_a_place && problem.drop_costs.is_empty();
            };
            contents.extend(Vec::from_iter(
                opened.iter().filter(|it| !contents.contains(it)),
            ));
            !has_a_place && guide.always_starts() && problem.drop_costs.is_empty()
        })
    }
}
