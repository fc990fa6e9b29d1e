//! Answers what patterns ask about conditions, annotations and facts.

use std::sync::Arc;

use super::evaluate::Scope;
use super::facts::Found;
use super::model::Path;
use super::regex::{ConditionId, Host, Match, Session};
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

    fn fact_values(&mut self, label: &str) -> Vec<Arc<str>> {
        self.reads_of_scope += usize::from(self.scope.facts(label).is_some());
        let path = Path(label.split('.').map(Text::from).collect());
        // Running out of steps is reported by the next step that is taken.
        let facts = self.facts(&path).unwrap_or_default();
        facts.iter().map(|fact| fact.value.shared_text()).collect()
    }
}
