//! Finds the matches that begin at one place.
//!
//! The search is breadth first, like GATE's, which settles ties. Ways that reach the same state at
//! the same offset are joined in one node, so the work is not exponential. A node that led to no
//! match is remembered from one place to the next, so that failing is not quadratic either.

mod ways;

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

pub use self::ways::Match;
use self::ways::Way;
use super::automaton::{StateId, Transition, TransitionId};
use super::constraint::{Constraint, Element};
use super::input::Item;
use super::phase::{Control, Phase};
use super::verdicts::{SMALL_TABLE, Verdicts};
use crate::cancel::Cancel;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::{AnnotationId, Store};
use crate::region::Offset;

/// The steps that any phase may take.
const BASE_STEPS: u64 = 20_000_000;

/// The further steps for each annotation that it has passed, besides one for each transition.
const STEPS_PER_PASSED: u64 = 1_000;

/// And for each that it has reached. These are few, so that a quadratic search is stopped early.
const STEPS_PER_REACHED: u64 = 100;

/// How many ways, whole or begun, may be kept from one place, and how many more for each annotation.
const MOST_WAYS: usize = 1_000_000;
const WAYS_PER_ANNOTATION: usize = 8;

/// What it costs to keep an edge or a way, beside testing a transition.
const STEPS_PER_EDGE: u64 = 4;

/// And to look at a state for an outlook. Every run pays once, so that all runs end alike.
const STEPS_PER_STATE: u64 = 8;

struct Node {
    state: StateId,
    rule: usize,
    end: Offset,
    /// The first item that starts at or after `end`.
    next_item: usize,
    /// The first edge that led here.
    arrival: usize,
    departures: Range<usize>,
}

struct Edge {
    from: usize,
    to: usize,
    transition: TransitionId,
    /// A range of `Search::taken`.
    taken: Range<usize>,
}

pub struct Search<'a, 'g> {
    phase: &'a Phase,
    items: &'a [Item],
    pub verdicts: &'a mut Verdicts<'g>,
    cancel: &'a Cancel,
    /// The first stands for the place where the search began.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    taken: Vec<AnnotationId>,
    accepting: Vec<usize>,
    ways: Vec<Way>,
    /// Numbers the nodes of all searches. Those from `first_number` are this one's; those from
    /// `first_dead` up to there lead nowhere; nothing is known of earlier ones.
    numbers: FxHashMap<(StateId, Offset), usize>,
    first_number: usize,
    first_dead: usize,
    /// No item after this one has been reached.
    furthest: usize,
    /// For each state.
    was_entered: Vec<bool>,
    /// The items that start where a node is being left.
    here: &'a [Item],
    /// The items that fit each constraint of an element, and which of them is picked.
    fitting: Vec<Item>,
    picks: Vec<(Range<usize>, usize)>,
}

impl<'a, 'g> Search<'a, 'g> {
    pub fn new(
        phase: &'a Phase,
        items: &'a [Item],
        verdicts: &'a mut Verdicts<'g>,
        cancel: &'a Cancel,
    ) -> Self {
        Self {
            phase,
            items,
            verdicts,
            cancel,
            nodes: Vec::new(),
            edges: Vec::new(),
            taken: Vec::new(),
            accepting: Vec::new(),
            ways: Vec::new(),
            numbers: FxHashMap::default(),
            first_number: 0,
            first_dead: 0,
            furthest: 0,
            was_entered: vec![false; phase.automaton.state_count()],
            here: &[],
            fitting: Vec::new(),
            picks: Vec::new(),
        }
    }

    /// What led nowhere so far may do so no longer.
    pub fn forget_dead_ends(&mut self) {
        self.first_dead = self.first_number + self.nodes.len();
    }

    /// The matches to fire from the item `at`, in order, given the transitions that may fit there.
    pub fn matches(
        &mut self,
        at: usize,
        starts: &[TransitionId],
        store: &Store,
    ) -> Result<Vec<Match>, RunError> {
        self.begin(at);
        self.leave(0, starts, store)?;
        let (phase, mut node) = (self.phase, 1);
        while node < self.nodes.len() && !self.has_enough() {
            self.leave(
                node,
                &phase.automaton.outlook(self.nodes[node].state).transitions,
                store,
            )?;
            node += 1;
        }
        if self.accepting.is_empty() {
            return Ok(Vec::new());
        }
        // The other styles go on after the longest match, where all nodes are dead ends.
        if !matches!(phase.control, Control::Appelt | Control::Brill) {
            self.forget_dead_ends();
        }
        self.chosen_ways()
    }

    /// Counts work that `rule` caused.
    #[inline]
    pub fn spend(&mut self, steps: u64, rule: usize) -> Result<(), RunError> {
        self.verdicts.steps += steps;
        match self.verdicts.is_exhausted() {
            true => Err(self.phase.runaway(rule, "takes too many steps")),
            false => Ok(()),
        }
    }

    fn has_enough(&self) -> bool {
        matches!(self.phase.control, Control::First | Control::Once) && !self.accepting.is_empty()
    }

    fn begin(&mut self, at: usize) {
        if at >= self.furthest || self.numbers.len() > self.most_ways() {
            self.verdicts.forget_passed();
            if self.numbers.len() > SMALL_TABLE {
                self.numbers.clear();
                self.numbers.shrink_to(2 * SMALL_TABLE);
            }
        }
        self.first_number += self.nodes.len();
        self.nodes.clear();
        self.edges.clear();
        self.taken.clear();
        self.accepting.clear();
        let end = self.items[at].region.start;
        self.nodes.push(Node {
            state: 0,
            rule: 0,
            end,
            next_item: at,
            arrival: 0,
            departures: 0..0,
        });
        self.reach(at);
    }

    fn reach(&mut self, item: usize) {
        self.furthest = self.furthest.max(item);
        let each = STEPS_PER_PASSED + self.phase.automaton.transitions.len() as u64;
        let passed = self.nodes[0].next_item as u64;
        self.verdicts.most_steps =
            BASE_STEPS + each * passed + STEPS_PER_REACHED * self.furthest as u64;
    }

    /// Follows those of `transitions` that fit the items after `node`.
    fn leave(
        &mut self,
        node: usize,
        transitions: &[TransitionId],
        store: &Store,
    ) -> Result<(), RunError> {
        let rest = &self.items[self.nodes[node].next_item..];
        if rest.is_empty() || transitions.is_empty() {
            return Ok(());
        }
        self.cancel.check()?;
        self.here = Item::first_together(rest);
        let present = self.verdicts.signature_at(self.here, store);
        self.verdicts.steps += transitions.len() as u64;
        let (automaton, first_edge) = (&self.phase.automaton, self.edges.len());
        for &id in transitions {
            let transition = &automaton.transitions[id as usize];
            if !transition.may_fit(present) {
                continue;
            }
            let fits = self.gather(&transition.element, store)?;
            self.spend(self.here.len() as u64, transition.rule)?;
            if fits {
                self.take_each_combination(node, id, store)?;
            }
        }
        self.nodes[node].departures = first_edge..self.edges.len();
        Ok(())
    }

    /// Whether the element fits here. If so, `picks` has the items to choose from.
    #[inline]
    fn gather(&mut self, element: &Element, store: &Store) -> Result<bool, RunError> {
        self.fitting.clear();
        self.picks.clear();
        for constraint in &element.required {
            let fitting = self.gather_fitting(constraint, store)?;
            if fitting.is_empty() {
                return Ok(false);
            }
            self.picks.push((fitting.clone(), fitting.start));
        }
        for constraint in &element.forbidden {
            if !self.gather_fitting(constraint, store)?.is_empty() {
                return Ok(false);
            }
        }
        if element.required.is_empty() {
            self.fitting.extend(self.here);
            self.picks.push((0..self.fitting.len(), 0));
        }
        Ok(true)
    }

    #[inline]
    fn gather_fitting(
        &mut self,
        constraint: &Constraint,
        store: &Store,
    ) -> Result<Range<usize>, RunError> {
        let first = self.fitting.len();
        for item in self.here {
            let shape = self.verdicts.shape_now(item, store);
            if self.verdicts.shape_fits(shape, constraint)
                && self.verdicts.predicates_hold(item.id, constraint, store)?
            {
                self.fitting.push(*item);
            }
        }
        Ok(first..self.fitting.len())
    }

    fn take_each_combination(
        &mut self,
        from: usize,
        transition: TransitionId,
        store: &Store,
    ) -> Result<(), RunError> {
        loop {
            self.take_picked(from, transition, store);
            let rule = self.phase.automaton.transitions[transition as usize].rule;
            self.spend(STEPS_PER_EDGE * self.picks.len() as u64, rule)?;
            if self.edges.len() > self.most_ways() {
                return Err(self.too_many_ways(rule));
            }
            let has_advanced = self.picks.iter_mut().rev().any(|(choices, pick)| {
                *pick = if *pick + 1 < choices.end {
                    *pick + 1
                } else {
                    choices.start
                };
                *pick != choices.start
            });
            if !has_advanced {
                return Ok(());
            }
        }
    }

    fn take_picked(&mut self, from: usize, id: TransitionId, store: &Store) {
        let phase = self.phase;
        let &Transition {
            target: state,
            rule,
            ..
        } = &phase.automaton.transitions[id as usize];
        let ends = self
            .picks
            .iter()
            .map(|&(_, pick)| self.fitting[pick].region.end);
        let end = ends.max().unwrap_or_default();
        let next_item = Item::first_from(self.items, self.nodes[from].next_item, end);
        let outlook = phase.automaton.outlook(state);
        if !std::mem::replace(&mut self.was_entered[state as usize], true) {
            self.verdicts.steps += STEPS_PER_STATE * outlook.breadth as u64;
        }
        self.reach(next_item);
        if !outlook.accepts && !self.may_go_on(&outlook.transitions, next_item, store) {
            return;
        }
        let unused = self.first_number + self.nodes.len();
        let number = match self.numbers.entry((state, end)) {
            Entry::Occupied(known) if *known.get() >= self.first_dead => *known.get(),
            entry => *entry.insert_entry(unused).get(),
        };
        if number < self.first_number || (number != unused && !phase.fires_every_way()) {
            return;
        }
        let (to, first_taken) = (number - self.first_number, self.taken.len());
        self.taken
            .extend(self.picks.iter().map(|&(_, pick)| self.fitting[pick].id));
        self.edges.push(Edge {
            from,
            to,
            transition: id,
            taken: first_taken..self.taken.len(),
        });
        if number == unused {
            let arrival = self.edges.len() - 1;
            self.nodes.push(Node {
                state,
                rule,
                end,
                next_item,
                arrival,
                departures: 0..0,
            });
            if outlook.accepts {
                self.accepting.push(to);
            }
        }
    }

    /// Most ways end at once, and a glance is cheaper than a node.
    fn may_go_on(&mut self, transitions: &[TransitionId], item: usize, store: &Store) -> bool {
        let present = self.verdicts.signature_at(&self.items[item..], store);
        transitions.iter().any(|&id| {
            self.verdicts.steps += 1;
            self.phase.automaton.transitions[id as usize].may_fit(present)
        })
    }

    fn most_ways(&self) -> usize {
        MOST_WAYS + WAYS_PER_ANNOTATION * self.items.len()
    }

    fn too_many_ways(&self, rule: usize) -> RunError {
        self.phase.runaway(
            rule,
            &format!("matches in more than {MOST_WAYS} ways at one place"),
        )
    }
}
