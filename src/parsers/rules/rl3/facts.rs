//! Facts, their sub-facts, and the sheet that holds those which were given or asserted.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::regex::Match;
use super::text::Piece;
use crate::parsers::rules::store::Text;
use crate::region::Region;

#[derive(Clone)]
pub struct Fact {
    pub value: Piece,
    pub sub_facts: SubFacts,
}

#[derive(Clone)]
pub enum SubFacts {
    None,
    Asserted(Rc<[(Text, Fact)]>),
    /// The captures of a match; or those that lie in one of them.
    Captured(Rc<Found>, Option<usize>),
}

/// A match, and the text that it is in.
pub struct Found {
    pub subject: Piece,
    pub matched: Match,
}

impl Fact {
    pub fn plain(value: Piece) -> Self {
        let sub_facts = SubFacts::None;
        Self { value, sub_facts }
    }

    pub fn add_sub_facts(&self, label: &str, facts: &mut Vec<Fact>) {
        match &self.sub_facts {
            SubFacts::None => {}
            SubFacts::Asserted(all) => {
                let chosen = all.iter().filter(|each| label == "*" || *each.0 == *label);
                facts.extend(chosen.map(|each| each.1.clone()));
            }
            SubFacts::Captured(found, parent) => facts.extend(found.captures(label, *parent)),
        }
    }
}

impl Found {
    pub fn new(subject: &Piece, matched: Match) -> Rc<Self> {
        let subject = subject.clone();
        Rc::new(Self { subject, matched })
    }

    pub fn fact(self: &Rc<Self>) -> Fact {
        Fact {
            value: self.subject.slice(self.matched.range.clone()),
            sub_facts: SubFacts::Captured(self.clone(), None),
        }
    }

    /// `$$`, `$<` or `$>`.
    pub fn special(self: &Rc<Self>, name: &str) -> Option<Fact> {
        let context = match name {
            "$$" => return Some(self.fact()),
            "$<" => 0..self.matched.range.start,
            "$>" => self.matched.range.end..self.subject.range().len(),
            _ => return None,
        };
        Some(Fact::plain(self.subject.slice(context)))
    }

    /// The captures with this name: those directly in `parent` if it is given, or else all.
    pub fn captures(
        self: &Rc<Self>,
        name: &str,
        parent: Option<usize>,
    ) -> impl Iterator<Item = Fact> {
        let all = self.matched.captures.iter().enumerate();
        all.filter(move |(_, each)| name == "*" || *each.name == *name)
            .filter(move |(_, each)| parent.is_none() || each.parent == parent)
            .map(|(index, each)| Fact {
                value: self.subject.slice(each.range.clone()),
                sub_facts: SubFacts::Captured(self.clone(), Some(index)),
            })
    }
}

/// A fact on the sheet.
pub struct Entry {
    pub fact: Fact,
    /// The text that it annotates, which need not be its value. None for an input fact.
    pub place: Option<Piece>,
}

#[derive(Default)]
pub struct Sheet {
    /// By label, in the order that the labels first came.
    groups: Vec<Vec<Entry>>,
    by_label: FxHashMap<Text, usize>,
}

impl Sheet {
    pub fn add(&mut self, label: &Text, entry: Entry) {
        let index = *self.by_label.entry(label.clone()).or_insert_with(|| {
            self.groups.push(Vec::new());
            self.groups.len() - 1
        });
        self.groups[index].push(entry);
    }

    pub fn has(&self, label: &str) -> bool {
        self.by_label.contains_key(label)
    }

    fn groups_called(&self, label: &str) -> Range<usize> {
        match self.by_label.get(label) {
            Some(&index) => index..index + 1,
            None if label == "*" => 0..self.groups.len(),
            None => 0..0,
        }
    }

    pub fn called(&self, label: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        self.groups[self.groups_called(label)].iter().flatten()
    }

    /// Gives the facts with this label new values, in the order of `called`.
    pub fn set_values(&mut self, label: &str, values: Vec<Piece>) {
        let groups = self.groups_called(label);
        for (entry, value) in self.groups[groups].iter_mut().flatten().zip(values) {
            entry.fact.value = value;
        }
    }

    /// The stretches of `subject`'s buffer that are annotated with `label`, in order: by facts, or
    /// by `given` regions of the document.
    pub fn stretches(
        &self,
        label: &str,
        subject: &Piece,
        given: impl Iterator<Item = Region>,
    ) -> Vec<(usize, usize)> {
        let places = self.called(label).filter_map(|entry| entry.place.as_ref());
        let asserted = places.filter_map(|place| match place.shares_buffer(subject) {
            true => Some(place.range()),
            false if place.is_from_document() => subject.locate(place.region()),
            false => None,
        });
        let all = asserted.chain(given.filter_map(|region| subject.locate(region)));
        let mut stretches = Vec::from_iter(all.map(|range| (range.start, range.end)));
        stretches.sort_unstable();
        stretches.dedup();
        stretches
    }
}
