//! Runs one phase: lines up its input, passes over the places where no rule can start, and fires
//! the matches at the others.

use std::sync::Arc;

use super::actions::{self, Action};
use super::automaton::{Automaton, TransitionId};
use super::constraint::{KindId, Vocabulary};
use super::search::{Match, Search};
use super::verdicts::{ShapeId, Verdicts};
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::java::{Firing, Machine};
use crate::parsers::rules::store::{self, AnnotationId, Store, Text};
use crate::region::{Offset, Region};

/// What a firing costs, beside testing a transition.
const STEPS_PER_FIRING: u64 = 20;

/// The kind of a type that the grammar never names.
const UNNAMED: KindId = KindId::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Control {
    Brill,
    All,
    Appelt,
    First,
    Once,
}

pub struct Rule {
    pub origin: Arc<store::Rule>,
    pub priority: i64,
    pub labels: Vec<Text>,
    pub actions: Vec<Action>,
}

pub struct Phase {
    pub name: Text,
    /// Empty for all types.
    pub input: Vec<KindId>,
    pub control: Control,
    /// The option `matchGroup`.
    pub fires_ties: bool,
    pub groups_negations: bool,
    pub rules: Vec<Rule>,
    pub automaton: Automaton,
}

/// An annotation that was there when the phase began.
#[derive(Clone, Copy)]
pub struct Item {
    pub region: Region,
    pub id: AnnotationId,
    kind: KindId,
}

impl Item {
    pub fn kind(self) -> Option<KindId> {
        (self.kind != UNNAMED).then_some(self.kind)
    }

    /// Those that start where the first does.
    pub fn first_together(items: &[Self]) -> &[Self] {
        let mut groups = items.chunk_by(|one, other| one.region.start == other.region.start);
        groups.next().unwrap_or_default()
    }

    /// The index of the first that starts at or after `offset`. It is seldom far from `near`.
    pub fn first_from(items: &[Self], near: usize, offset: Offset) -> usize {
        let is_before = |item: &Self| item.region.start < offset;
        let close = items[near..]
            .iter()
            .take(8)
            .position(|item| !is_before(item));
        near + close.unwrap_or_else(|| items[near..].partition_point(is_before))
    }
}

impl Phase {
    pub fn new(name: Text) -> Self {
        Self {
            name,
            input: Vec::new(),
            control: Control::Brill,
            fires_ties: false,
            groups_negations: true,
            rules: Vec::new(),
            automaton: Automaton::default(),
        }
    }

    pub fn fires_every_way(&self) -> bool {
        match self.control {
            Control::Brill | Control::All => true,
            Control::Appelt => self.fires_ties,
            Control::First | Control::Once => false,
        }
    }

    #[cold]
    pub fn runaway(&self, rule: usize, fault: &str) -> RunError {
        let store::Rule {
            name, source, span, ..
        } = &*self.rules[rule].origin;
        let hint = match self.fires_every_way() {
            true => {
                "this phase fires every way to match; try `control = appelt`, or bound the repetition"
            }
            false => {
                "bound the repetition, or add Split to the Input line so that it ends with the sentence"
            }
        };
        let message = format!("rule {name} of phase {} {fault}", self.name);
        Diagnostic::new(source, span.clone(), message)
            .with_hint(hint)
            .into()
    }

    pub fn run(
        &self,
        verdicts: &mut Verdicts,
        machine: &mut Machine,
        store: &mut Store,
        cancel: &Cancel,
    ) -> Result<(), RunError> {
        cancel.check()?;
        if self.rules.is_empty() {
            return Ok(());
        }
        let items = self.line_up(verdicts.vocabulary, store);
        let mut starts = Starts::new(&self.automaton);
        let mut search = Search::new(self, &items, verdicts, cancel);
        let mut at = 0;
        while at < items.len() {
            let here = Item::first_together(&items[at..]);
            let mut next = at + here.len();
            let transitions = starts.at(here, search.verdicts, store);
            if !transitions.is_empty() {
                let mut is_over = false;
                for found in search.matches(at, transitions, store)? {
                    is_over |= self.fire(found, &mut search, machine, store, cancel)?;
                    if self.control != Control::All {
                        next = next.max(search.item_after(found));
                    }
                }
                if is_over {
                    break;
                }
            }
            at = next;
        }
        Ok(())
    }

    /// Returns whether the phase ends with the matches at this place.
    fn fire(
        &self,
        found: Match,
        search: &mut Search,
        machine: &mut Machine,
        store: &mut Store,
        cancel: &Cancel,
    ) -> Result<bool, RunError> {
        cancel.check()?;
        let index = search.rule_of(found);
        search.spend(STEPS_PER_FIRING + search.length_of(found) as u64, index)?;
        let rule = &self.rules[index];
        let bound = rule.labels.iter().zip(search.bound(found));
        let bound = bound.filter(|(_, ids)| !ids.is_empty());
        let bindings = Vec::from_iter(bound.map(|(label, ids)| (label.clone(), ids)));
        let firing = Firing {
            rule: &rule.origin,
            bindings: &bindings,
        };
        let ends_phase = actions::run(&rule.actions, &firing, machine, store, cancel)?;
        let may_have_edited = rule.actions.iter().any(|action| action.block().is_some());
        if search.verdicts.note_change() || may_have_edited {
            search.forget_dead_ends();
        }
        Ok(ends_phase || self.control == Control::Once)
    }

    /// By start, and then by id. Empty annotations never match.
    fn line_up(&self, vocabulary: &Vocabulary, store: &Store) -> Vec<Item> {
        let mut items = Vec::new();
        for stored in store.types() {
            let kind = vocabulary
                .find_kind(store.type_name(stored))
                .unwrap_or(UNNAMED);
            if self.input.is_empty() || self.input.contains(&kind) {
                let all = store.of_type(stored).map(|id| Item {
                    region: store.get(id).region,
                    id,
                    kind,
                });
                items.extend(all.filter(|item| !item.region.is_empty()));
            }
        }
        // The stable sort merges runs that are in order, as each type's is.
        items.sort_by_key(|item| u64::from(item.region.start) << 32 | u64::from(item.id));
        items
    }
}

/// The transitions that a match can begin with, indexed by the shape of an annotation.
struct Starts<'a> {
    automaton: &'a Automaton,
    by_shape: Vec<Option<Box<[TransitionId]>>>,
    /// Those with negations alone, which may fit anything.
    anywhere: Vec<TransitionId>,
    chosen: Vec<TransitionId>,
}

impl<'a> Starts<'a> {
    fn new(automaton: &'a Automaton) -> Self {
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

    /// In the order of the file.
    #[inline]
    fn at(&mut self, here: &[Item], verdicts: &mut Verdicts, store: &Store) -> &[TransitionId] {
        self.chosen.clear();
        let mut sources = 0;
        for item in here {
            let Some(kind) = item.kind() else { continue };
            let shape = verdicts.shape_of(item.id, kind, store);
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
                .sort_by_key(|&id| (transitions[id as usize].rule, std::cmp::Reverse(id)));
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
