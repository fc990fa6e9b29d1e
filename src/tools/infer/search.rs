//! A beam search over subjects and clauses. Of the candidates with equal matches, only the
//! cheapest is kept.

use std::collections::HashMap;

use super::bits::Bits;
use super::clauses::Clause;
use super::judge::{Judge, Tally};
use super::study::{Study, Term};
use crate::cancel::Cancelled;
use crate::region::{Region, RegionSet};

const MOST_CLAUSES: usize = 3;
const BEAM: usize = 16;
/// Beyond this many regions, the search goes by a sample of them.
const MOST_REGIONS: usize = 40_000;
/// What it will probably cost to shut out a counter-example that is still matched.
const MISFIT_COST: f32 = 2.0;

pub struct Candidate {
    pub pattern: String,
    pub cost: f32,
}

#[derive(Clone)]
struct Node {
    subject: usize,
    clauses: Vec<usize>,
    cost: f32,
    oddness: f32,
    /// How many counter-examples it matches.
    misfits: usize,
}

impl Node {
    fn badness(&self) -> f32 {
        self.cost + self.oddness + MISFIT_COST * self.misfits as f32
    }
}

/// The candidates that seem to fit, best first.
pub fn best(
    study: &Study,
    judge: &Judge,
    subjects: &[Term],
    clauses: &[Clause],
) -> Result<Vec<Candidate>, Cancelled> {
    let every = (subjects.iter()).fold(RegionSet::default(), |all, each| all.union(&each.set));
    let (regions, scale) = judge.sample(&every, MOST_REGIONS);
    let indices = |set: &[Region]| {
        Vec::from_iter(
            set.iter()
                .filter_map(|each| regions.binary_search(each).ok()),
        )
    };
    let unwanted = indices(&study.unwanted);
    let profiles = judge.profiles(&regions);

    let mut tests: Vec<(&Clause, Bits)> = Vec::new();
    for clause in clauses {
        study.cancel.check()?;
        let passing = |members| study.related(members, clause.relation, &clause.operand.set);
        if passing(&study.wanted).len()
            == if clause.is_denied {
                0
            } else {
                study.wanted.len()
            }
        {
            let bits = Bits::of(&regions, &passing(&regions));
            if tests.iter().all(|known| known.1 != bits) {
                tests.push((clause, bits));
            }
        }
    }

    let mut nodes: HashMap<u64, Node> = HashMap::new();
    // Keeps a candidate unless a cheaper one has the same matches.
    let mut consider = |bits: &Bits, subject, clauses: Vec<usize>, cost: f32| {
        let key = bits.fingerprint();
        let (oddness, misfits) = match nodes.get(&key) {
            Some(known) if known.cost <= cost => return None,
            Some(known) => (known.oddness, known.misfits),
            None => {
                let mut tally = Tally::default();
                bits.for_each(|index| tally.add(&profiles[index]));
                (
                    judge.oddness(&tally, scale),
                    unwanted.iter().filter(|&&each| bits.has(each)).count(),
                )
            }
        };
        let node = Node {
            subject,
            clauses,
            cost,
            oddness,
            misfits,
        };
        nodes.insert(key, node.clone());
        Some(node)
    };
    let members = Vec::from_iter(
        subjects
            .iter()
            .map(|subject| Bits::of(&regions, &subject.set)),
    );
    let roots = subjects.iter().zip(&members).enumerate();
    let mut beam = Vec::from_iter(
        roots.filter_map(|(index, (term, bits))| consider(bits, index, Vec::new(), term.cost)),
    );
    let narrowed =
        |bits: &Bits, test: usize| bits.narrowed(&tests[test].1, tests[test].0.is_denied);
    for _ in 0..MOST_CLAUSES {
        let mut next = Vec::new();
        for node in &beam {
            study.cancel.check()?;
            let bits = (node.clauses.iter()).fold(members[node.subject].clone(), |bits, &test| {
                narrowed(&bits, test)
            });
            for (test, (clause, _)) in tests.iter().enumerate() {
                let clauses = [&node.clauses[..], &[test]].concat();
                next.extend(consider(
                    &narrowed(&bits, test),
                    node.subject,
                    clauses,
                    node.cost + clause.cost,
                ));
            }
        }
        next.sort_by(|a, b| a.badness().total_cmp(&b.badness()));
        next.truncate(BEAM);
        beam = next;
    }

    let mut fitting = Vec::from_iter(nodes.into_values().filter(|node| node.misfits == 0));
    fitting.sort_by(|a, b| {
        let order = a.badness().total_cmp(&b.badness());
        order.then_with(|| (a.subject, &a.clauses).cmp(&(b.subject, &b.clauses)))
    });
    let candidate = |node: Node| {
        let clauses = node
            .clauses
            .iter()
            .map(|&test| tests[test].0.text())
            .collect();
        Candidate {
            pattern: sentence(&subjects[node.subject], clauses),
            cost: node.cost,
        }
    };
    Ok(fitting
        .into_iter()
        .take(super::MOST_TRIALS)
        .map(candidate)
        .collect())
}

/// A subject and its clauses as a person would join them.
fn sentence(subject: &Term, mut clauses: Vec<String>) -> String {
    let mut text = subject.text.clone();
    clauses.sort_by_key(|clause| clause.starts_with("not "));
    // `2nd Word in Line, in Line contains "x"` says `in Line` twice.
    if let Some(lead) = text.strip_suffix(" in Line")
        && let Some(index) = clauses
            .iter()
            .position(|clause| clause.starts_with("in Line "))
    {
        text = format!("{lead} {}", clauses.remove(index));
    }
    let is_open = ["just ", "starts ", "ends ", "at "]
        .iter()
        .any(|word| text.starts_with(word));
    if is_open
        && clauses
            .iter()
            .any(|clause| !clause.starts_with("in Line ") && !clause.starts_with("not in Line "))
    {
        // On an open set a clause would pick other stretches of text, and not just fewer.
        text = format!("outermost ({text})");
    }
    for (index, clause) in clauses.iter().enumerate() {
        text += if index == 0 && subject.is_simple {
            " "
        } else {
            ", "
        };
        text += clause;
    }
    text
}
