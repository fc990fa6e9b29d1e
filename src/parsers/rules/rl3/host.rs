//! Answers what patterns ask about conditions, annotations and facts.

use std::sync::Arc;

use super::evaluate::Scope;
use super::facts::Found;
use super::model::Path;
use super::regex::{ConditionId, Dictionary, Host, Match, Session};
use super::run::{Run, Stretches};
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::Text;

impl Host for Run<'_> {
    fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    fn condition(&mut self, id: ConditionId, found: &Match) -> Result<bool, RunError> {
        let scope = Scope::of(Found::new(&self.subject, found.clone()), None);
        let outer = std::mem::replace(&mut self.scope, scope);
        let holds = self.block_holds(id);
        self.scope = outer;
        holds
    }

    fn annotation_ends(&mut self, label: &str, start: usize, ends: &mut Vec<usize>) {
        let is_it =
            |each: &Stretches| each.label == label && each.subject.shares_buffer(&self.subject);
        let index = self.stretches.iter().rposition(is_it).unwrap_or_else(|| {
            let kind = self.store.find_type(label).into_iter();
            let given = kind.flat_map(|kind| self.store.of_type(kind));
            let given = given.filter(|&id| id < self.first_asserted);
            let given = given.map(|id| self.store.get(id).region);
            let ranges = self.sheet.stretches(label, &self.subject, given);
            // Other buffers are many, and are searched one after the other.
            self.stretches.retain(|each| {
                each.subject.is_from_document() || each.subject.shares_buffer(&self.subject)
            });
            let (label, subject) = (label.to_owned(), self.subject.clone());
            self.stretches.push(Stretches {
                label,
                subject,
                ranges,
            });
            self.stretches.len() - 1
        });
        let (ranges, within) = (&self.stretches[index].ranges, self.subject.range());
        let start = within.start + start;
        let here = &ranges[ranges.partition_point(|each| each.0 < start)..];
        let here = here
            .iter()
            .take_while(|each| each.0 == start && each.1 <= within.end);
        ends.extend(here.map(|each| each.1 - within.start));
    }

    fn fact_values(&mut self, label: &str) -> Arc<Dictionary> {
        let is_local = self
            .scope
            .facts(label.split('.').next().unwrap_or(label))
            .is_some();
        self.reads_of_scope += usize::from(is_local);
        if !is_local && let Some(known) = self.referred.get(label) {
            return known.clone();
        }
        // Running out of steps is reported by the next step that is taken.
        let path = Path(label.split('.').map(Text::from).collect());
        let facts = self.facts(&path).unwrap_or_default();
        let values = facts.iter().map(|fact| fact.value.shared_text());
        let values = Arc::new(Dictionary::new(values.collect()));
        if !is_local {
            self.referred.insert(label.to_owned(), values.clone());
        }
        values
    }
}
