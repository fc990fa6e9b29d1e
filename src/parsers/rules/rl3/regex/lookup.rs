//! The parts of a pattern that match text from elsewhere: a dictionary, an annotation, a capture or a fact.

use std::sync::Arc;

use super::captures::Label;
use super::class::Anchor;
use super::dictionary::Dictionary;
use super::machine::{Goal, Machine};
use super::syntax::{Comparison, Reference, Strategy};
use crate::parsers::rules::error::RunError;

/// The fewest characters of a part of the domain's name that `{doc_bname_fuzzy}` takes.
const SHORTEST_PART: usize = 4;

/// Up to this many facts are compared one by one, and more as a finite-state set.
const FEW_FACTS: usize = 8;

#[derive(Clone)]
pub enum Lookup {
    Dictionary(Arc<Dictionary>, Comparison),
    Annotation(Arc<str>),
    Group(Label, Comparison),
    Reference(Reference),
    DomainName,
    /// In a condition, an argument of the pattern that the condition belongs to.
    Argument(usize),
}

/// Adds where `value` ends if it stands at `start`. Returns how many characters that took to tell.
fn add_end(
    value: &str,
    comparison: Comparison,
    text: &str,
    start: usize,
    ends: &mut Vec<usize>,
) -> usize {
    let mut found = comparison.keys_from(text, start);
    let mut reached = start;
    let is_there = comparison.keys(value).all(|wanted| {
        found.next().is_some_and(|(key, end)| {
            reached = end;
            key == wanted
        })
    });
    ends.extend(is_there.then_some(reached));
    reached - start + 1
}

impl Machine<'_> {
    /// Fills `ends` with where the lookup's matches from `at` end, the one to try first at the back.
    pub(super) fn look_up(
        &mut self,
        lookup: &Lookup,
        at: usize,
        ends: &mut Vec<usize>,
    ) -> Result<(), RunError> {
        let text = self.text;
        match lookup {
            Lookup::Dictionary(dictionary, comparison) => {
                let reached = dictionary.add_ends(*comparison, text, at, ends);
                self.spend(reached - at);
                self.allow_closing_blanks(*comparison, ends);
                return Ok(());
            }
            Lookup::Argument(index) => return self.run_argument(*index, at, ends),
            Lookup::Annotation(label) => {
                self.host.annotation_ends(label, at, ends);
                ends.retain(|&end| end >= at && text.is_char_boundary(end));
            }
            Lookup::Group(label, comparison) => {
                let mut steps = 0;
                let mut closed = self
                    .memory
                    .log
                    .closed(self.code, false)
                    .inspect(|_| steps += 1);
                let group = closed.find(|each| each.0 == *label);
                drop(closed);
                if let Some((_, range)) = group {
                    steps += add_end(&text[range], *comparison, text, at, ends);
                }
                self.spend(steps);
            }
            Lookup::Reference(reference) => self.add_reference_ends(reference, at, ends),
            Lookup::DomainName => self.add_domain_ends(at, ends),
        }
        ends.sort_unstable();
        ends.dedup();
        if let Lookup::Reference(reference) = lookup {
            self.allow_closing_blanks(reference.comparison, ends);
        }
        Ok(())
    }

    /// Lets a match take the blanks after it, such as the dot of `Inc.`, but only as a last resort.
    fn allow_closing_blanks(&self, comparison: Comparison, ends: &mut Vec<usize>) {
        if !comparison.ignores_blanks || ends.is_empty() {
            return;
        }
        let later = ends.iter().flat_map(|&end| {
            let blanks = self.text[end..]
                .chars()
                .take_while(|&c| !c.is_whitespace() && comparison.key(c).is_none());
            (end + 1..).zip(blanks).map(|(end, _)| end)
        });
        ends.splice(..0, Vec::from_iter(later));
    }

    /// Facts do not change during a search, so the host is asked once.
    fn facts(&mut self, label: &str) -> Arc<Dictionary> {
        if let Some((_, values)) = self.facts.iter().find(|known| known.0 == label) {
            return values.clone();
        }
        let values = self.host.fact_values(label);
        self.facts.push((label.to_owned(), values.clone()));
        values
    }

    fn add_reference_ends(&mut self, reference: &Reference, at: usize, ends: &mut Vec<usize>) {
        let (text, names) = (self.text, &self.code.capture_names);
        let wanted = names
            .iter()
            .position(|name| *name == reference.label)
            .map(Label::Named);
        let mut steps = 0;
        let closed = self
            .memory
            .log
            .closed(self.code, true)
            .inspect(|_| steps += 1);
        let captured = closed
            .filter(|each| Some(each.0) == wanted)
            .map(|each| &text[each.1]);
        let mut values = reference.strategy.choose(captured);
        let facts;
        if values.is_empty() && reference.reads_facts {
            facts = self.facts(&reference.label);
            if matches!(reference.strategy, Strategy::Any) && facts.entries.len() > FEW_FACTS {
                steps += facts.add_ends(reference.comparison, text, at, ends) - at;
            } else {
                let latest_first = facts.entries.iter().rev().map(|value| &**value);
                values = reference.strategy.choose(latest_first);
            }
        }
        for value in values {
            steps += add_end(value, reference.comparison, text, at, ends);
        }
        self.spend(steps);
    }

    /// The whole of the domain's name, or whole words that spell a part of it.
    fn add_domain_ends(&mut self, at: usize, ends: &mut Vec<usize>) {
        let comparison = Comparison {
            ignores_case: true,
            ignores_blanks: true,
        };
        let text = self.text;
        for name in &self.facts("domain_basename").entries {
            let mut steps = add_end(name, comparison, text, at, ends);
            if Anchor::WordStart.holds(text, at) {
                let name = String::from_iter(comparison.keys(name));
                let mut part = String::new();
                for (count, (key, end)) in (1..).zip(comparison.keys_from(text, at)) {
                    part.push(key);
                    steps += name.len();
                    if !name.contains(&part) {
                        break;
                    }
                    ends.extend(
                        (count >= SHORTEST_PART && Anchor::WordEnd.holds(text, end)).then_some(end),
                    );
                }
            }
            self.spend(steps);
        }
        ends.retain(|&end| end > at);
    }

    fn run_argument(
        &mut self,
        index: usize,
        at: usize,
        ends: &mut Vec<usize>,
    ) -> Result<(), RunError> {
        let Some(call) = self.host.session().call.clone() else {
            return Ok(());
        };
        let Some(&entry) = call.arguments.get(index) else {
            return Ok(());
        };
        let text = self.text;
        self.nested(call.outer.clone(), |host| {
            Machine::with(&call.code, text, host, |machine| {
                machine.run(entry, at, &mut Goal::Every(ends))
            })
        })?;
        ends.reverse();
        Ok(())
    }
}

impl Strategy {
    fn choose<'a>(self, mut latest_first: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
        match self {
            Self::Any => latest_first.collect(),
            Self::First => Vec::from_iter(latest_first.last()),
            Self::Last => Vec::from_iter(latest_first.next()),
        }
    }
}
