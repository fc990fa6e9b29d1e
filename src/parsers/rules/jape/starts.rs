//! The transitions that a match can begin with, indexed by the shape of an annotation.

use std::cmp::Reverse;

use super::automaton::{Automaton, TransitionId};
use super::input::Item;
use super::verdicts::{ShapeId, Verdicts};
use crate::parsers::rules::store::Store;

pub struct Starts<'a> {
    automaton: &'a Automaton,
    by_shape: Vec<Option<Box<[TransitionId]>>>,
    /// Those with negations alone, which may fit anything.
    anywhere: Vec<TransitionId>,
    chosen: Vec<TransitionId>,
}

impl<'a> Starts<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let mut anywhere = automaton.starts.clone();
        anywhere.retain(|&id| {
            automaton.transitions[id as usize]
                .element
                .required
                .is_empty()
        });
        Self {
            automaton,
            by_shape: Vec::new(),
            anywhere,
            chosen: Vec::new(),
        }
    }

    /// How many of `items` are known at a glance to begin nothing. Whole places are passed.
    #[inline]
    pub fn barren(&self, items: &[Item], verdicts: &Verdicts, store: &Store) -> usize {
        if !self.anywhere.is_empty() || verdicts.has_seen_edits(store) {
            return 0;
        }
        let is_barren = |item: &&Item| {
            let known = self.by_shape.get(item.shape as usize);
            matches!(known, Some(Some(starts)) if starts.is_empty())
        };
        let count = items.iter().take_while(is_barren).count();
        let place = items.get(count).map(|item| item.region.start);
        let together = items[..count]
            .iter()
            .rev()
            .take_while(|item| Some(item.region.start) == place);
        count - together.count()
    }

    /// In the order of the file.
    #[inline]
    pub fn at(&mut self, here: &[Item], verdicts: &mut Verdicts, store: &Store) -> &[TransitionId] {
        self.chosen.clear();
        let mut sources = 0;
        for item in here {
            let shape = verdicts.shape_now(item, store);
            if !matches!(self.by_shape.get(shape as usize), Some(Some(_))) {
                self.learn(shape, verdicts);
            }
            if let Some(found @ [_, ..]) = self.by_shape[shape as usize].as_deref() {
                self.chosen.extend_from_slice(found);
                sources += 1;
            }
        }
        if sources == 0 {
            return &self.anywhere;
        }
        if sources > 1 || !self.anywhere.is_empty() {
            self.chosen.extend_from_slice(&self.anywhere);
            let transitions = &self.automaton.transitions;
            self.chosen
                .sort_by_key(|&id| (transitions[id as usize].rule, Reverse(id)));
            self.chosen.dedup();
        }
        &self.chosen
    }

    fn learn(&mut self, shape: ShapeId, verdicts: &Verdicts) {
        let may_fit = |&id: &TransitionId| {
            let first = self.automaton.transitions[id as usize]
                .element
                .required
                .first();
            first.is_some_and(|constraint| verdicts.shape_fits(shape, constraint))
        };
        let fitting = self
            .automaton
            .starts
            .iter()
            .copied()
            .filter(may_fit)
            .collect();
        self.by_shape
            .resize(self.by_shape.len().max(shape as usize + 1), None);
        self.by_shape[shape as usize] = Some(fitting);
    }
}
