//! Runs one phase: passes over the places where no rule can start, and fires the matches at the
//! others.

use std::sync::Arc;

use super::actions::{self, Action};
use super::automaton::Automaton;
use super::constraint::KindId;
use super::input::{Input, Item};
use super::search::{Match, Search};
use super::starts::Starts;
use super::verdicts::Verdicts;
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::java::{Firing, Machine};
use crate::parsers::rules::store::{self, Store, Text};

/// What a firing costs, beside testing a transition.
const STEPS_PER_FIRING: u64 = 20;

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
        input: &mut Input,
        verdicts: &mut Verdicts,
        machine: &mut Machine,
        store: &mut Store,
        cancel: &Cancel,
    ) -> Result<(), RunError> {
        cancel.check()?;
        if self.rules.is_empty() {
            return Ok(());
        }
        let items = input.line_up(&self.input, verdicts, store);
        verdicts.begin_phase(store);
        let mut starts = Starts::new(&self.automaton);
        let mut search = Search::new(self, items, verdicts, cancel);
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
            at = next + starts.barren(&items[next..], search.verdicts, store);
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
        let edits = store.shared_edits();
        let ends_phase = actions::run(&rule.actions, &firing, machine, store, cancel)?;
        if search.verdicts.note_change() || store.shared_edits() != edits {
            search.forget_dead_ends();
        }
        Ok(ends_phase || self.control == Control::Once)
    }
}
