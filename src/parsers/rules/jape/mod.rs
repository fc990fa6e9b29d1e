//! JAPE grammars: cascades of regular expressions over annotations.
//!
//! `reader` turns files into phases, each with one `automaton`. A phase runs by a `search` from
//! each place where a rule can start, and fires the `actions` of the matches that it chooses.

mod actions;
mod automaton;
mod comparison;
mod constraint;
mod input;
mod phase;
mod reader;
mod search;
mod starts;
#[cfg(test)]
mod tests;
mod verdicts;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use self::constraint::Vocabulary;
use self::input::Input;
use self::phase::Phase;
use self::verdicts::Verdicts;
use super::error::RunError;
use super::java::{Block, Firing, Machine};
use super::store::{Rule, Store, Text};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Files;

#[derive(Default)]
pub struct Grammar {
    phases: Vec<Phase>,
    vocabulary: Vocabulary,
    controller_blocks: Vec<ControllerBlock>,
    /// Each type on an Input line.
    inputs: Vec<(Text, Place)>,
    warnings: Vec<Diagnostic>,
}

/// When a block of Java outside the rules runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Started,
    Finished,
    Aborted,
}

struct ControllerBlock {
    event: Event,
    block: Block,
    origin: Arc<Rule>,
}

/// A stretch of a grammar's file.
#[derive(Clone)]
struct Place {
    source: Arc<Source>,
    span: Range<usize>,
}

impl Place {
    fn report(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.source, self.span.clone(), message)
    }

    fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }
}

impl Grammar {
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        reader::read(&files.open(path)?, files)
    }

    pub fn run(&self, store: &mut Store, cancel: &Cancel) -> Result<(), RunError> {
        for warning in &self.warnings {
            store.warn(warning.clone());
        }
        let (mut machine, mut verdicts) = (Machine::default(), Verdicts::new(&self.vocabulary));
        self.announce(Event::Started, &mut machine, store, cancel)?;
        let mut input = Input::default();
        let outcome = (self.phases.iter()).try_for_each(|phase| {
            phase.run(&mut input, &mut verdicts, &mut machine, store, cancel)
        });
        for warning in verdicts.into_warnings() {
            store.warn(warning);
        }
        let event = match outcome {
            Ok(()) => Event::Finished,
            Err(_) => Event::Aborted,
        };
        outcome.and(self.announce(event, &mut machine, store, cancel))
    }

    fn announce(
        &self,
        event: Event,
        machine: &mut Machine,
        store: &mut Store,
        cancel: &Cancel,
    ) -> Result<(), RunError> {
        for each in self
            .controller_blocks
            .iter()
            .filter(|each| each.event == event)
        {
            let firing = Firing {
                rule: &each.origin,
                bindings: &[],
            };
            each.block.run(machine, store, &firing, cancel)?;
        }
        Ok(())
    }

    /// The types that Input lines and left sides name, and those that Java looks up.
    pub fn tested_types(&self) -> Vec<String> {
        let named = self.vocabulary.kinds.iter().map(|kind| &*kind.name);
        let looked_up = self.blocks().flat_map(Block::read_types);
        distinct(named.chain(looked_up.map(String::as_str)))
    }

    pub fn made_types(&self) -> Vec<String> {
        let declared = self.actions().filter_map(actions::Action::declared_type);
        let added = self.blocks().flat_map(Block::made_types);
        distinct(declared.chain(added.map(String::as_str)))
    }

    pub fn has_java(&self) -> bool {
        self.blocks().next().is_some()
    }

    /// The first place where a left side tests this feature.
    pub fn tests_feature(&self, kind: &str, feature: &str) -> Option<Diagnostic> {
        let place = self.vocabulary.first_test(kind, feature)?;
        Some(place.report(format!("the grammar tests {kind}.{feature}")))
    }

    /// The first Input line with this type.
    pub fn asks_for(&self, kind: &str) -> Option<Diagnostic> {
        let (_, place) = self.inputs.iter().find(|each| *each.0 == *kind)?;
        Some(place.report(format!("the grammar asks for {kind}")))
    }

    fn actions(&self) -> impl Iterator<Item = &actions::Action> {
        let rules = self.phases.iter().flat_map(|phase| &phase.rules);
        rules.flat_map(|rule| &rule.actions)
    }

    fn blocks(&self) -> impl Iterator<Item = &Block> {
        let outside_rules = self.controller_blocks.iter().map(|each| &each.block);
        self.actions()
            .filter_map(actions::Action::block)
            .chain(outside_rules)
    }
}

/// In the order of first mention.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    names
        .filter(|name| seen.insert(*name))
        .map(str::to_owned)
        .collect()
}
