//! Words for what a schema would have taken.

use std::collections::BTreeSet;

use super::Schema;
use crate::diagnostic::nearest;
use crate::tools::markup::name::{Name, NameClass, habit};
use crate::tools::markup::patterns::{Id, NOT_ALLOWED, Pattern};

/// How many options a message lists.
const MOST_LISTED: usize = 12;

#[derive(Clone, Default)]
pub struct Expected {
    elements: BTreeSet<Name>,
    /// Text, values, attributes and wildcards, in words.
    others: BTreeSet<String>,
    /// The end tag, if it could come.
    pub end: Option<String>,
}

impl Schema {
    /// What can come next in any of `states`.
    pub fn expected(&mut self, states: &[Id]) -> Expected {
        let leaves = Vec::from_iter(states.iter().flat_map(|&it| self.firsts(it).to_vec()));
        self.worded(&leaves)
    }

    pub fn worded(&mut self, leaves: &[Id]) -> Expected {
        let mut expected = Expected::default();
        for &leaf in leaves {
            let words = match self.patterns.get(leaf) {
                Pattern::Element(definition) => {
                    let names = &self.elements[definition].names;
                    expected.elements.extend(names.names().cloned());
                    names
                        .has_wildcard()
                        .then(|| "an element that a wildcard allows".to_owned())
                }
                Pattern::Attribute(names, _) => Some(format!("`{names}`")),
                Pattern::Data(test, except) => Some(match &self.text_tests[test].only {
                    Some((_, text)) => format!("\"{text}\""),
                    None if except == NOT_ALLOWED => self.text_tests[test].datatype.wording(),
                    None => self.text_tests[test].datatype.wording() + " with exceptions",
                }),
                Pattern::List(items) => Some(format!(
                    "a list that starts with {}",
                    self.expected(&[items]).listed(None)
                )),
                _ => Some("text".to_owned()),
            };
            expected.others.extend(words);
        }
        expected
    }

    /// The patterns of the values that an attribute may have here.
    pub fn values_of(&mut self, state: Id, name: &Name) -> Vec<Id> {
        let leaves = self.attributes(state);
        let value = |leaf: &Id| match self.patterns.get(*leaf) {
            Pattern::Attribute(names, value) if names.contains(name) => Some(value),
            _ => None,
        };
        leaves.iter().filter_map(value).collect()
    }

    /// Attributes of which at least one must still come.
    pub fn missing_attributes(&mut self, state: Id) -> Vec<Id> {
        let (mut waiting, mut missing) = (vec![state], BTreeSet::new());
        let mut seen = BTreeSet::new();
        while let Some(id) = waiting.pop() {
            match self.patterns.get(id) {
                _ if !seen.insert(id) || self.after_start_tag(id) != NOT_ALLOWED => {}
                Pattern::Attribute(..) => drop(missing.insert(id)),
                other => waiting.extend(other.parts()),
            }
        }
        missing.into_iter().collect()
    }

    /// A hint for an element that the schema has only in another namespace.
    pub fn namespace_hint(&self, found: &Name) -> Option<String> {
        let has_it = |class: &NameClass| class.names().any(|name| name == found);
        let own = self
            .element_names()
            .find(|name| name.local == found.local)?;
        (!self.elements.iter().any(|element| has_it(&element.names)))
            .then(|| format!("the schema's <{own}> needs xmlns=\"{}\"", own.namespace))
    }
}

impl Expected {
    /// "a, b or c". In a long list, the names that are like `found` come first.
    pub fn listed(&self, found: Option<&Name>) -> String {
        let mut names = Vec::from_iter(self.elements.iter().map(|name| &*name.local));
        names.dedup();
        let near = found.map_or(Vec::new(), |found| {
            nearest(&found.local, names.iter().copied())
        });
        names.sort_by_key(|name| (!near.contains(name), habit(name)));
        let names = names.into_iter().map(|name| format!("<{name}>"));
        let mut all = Vec::from_iter(self.others.iter().chain(&self.end).cloned().chain(names));
        if all.len() > MOST_LISTED + 1 {
            let more = all.split_off(MOST_LISTED).len();
            all.push(format!("{more} others"));
        }
        match all.split_last() {
            None => "nothing".to_owned(),
            Some((only, [])) => only.clone(),
            Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        }
    }
}
