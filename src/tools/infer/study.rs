//! What every step of inference reads: the examples, the text as patterns see it, and the sets
//! that pieces of patterns stand for.

use std::cell::RefCell;
use std::collections::HashMap;

use super::spelling;
use crate::cancel::Cancel;
use crate::document::Displayed;
use crate::parsers::Structure;
use crate::pattern::{Context, Names, Options, Pattern, ordinal_words, relation_words};
use crate::region::{Budget, Ordinal, Probe, Region, RegionSet, Relation, Side, Space};

/// Nobody counts further than this by eye.
const HIGHEST_ORDINAL: usize = 24;
/// How many bytes of a line are read on each side of a region.
const REACH: usize = 240;

/// A piece of a pattern, with its regions.
#[derive(Clone)]
pub struct Term {
    pub text: String,
    pub set: RegionSet,
    /// How unlikely a person is to write it, roughly in bits.
    pub cost: f32,
    /// Whether it can stand anywhere without parentheses.
    pub is_simple: bool,
}

impl Term {
    pub fn simple(text: impl Into<String>, set: RegionSet, cost: f32) -> Self {
        Self {
            text: text.into(),
            set,
            cost,
            is_simple: true,
        }
    }

    pub fn compound(text: String, set: RegionSet, cost: f32) -> Self {
        Self {
            text,
            set,
            cost,
            is_simple: false,
        }
    }

    pub fn enclosed(&self) -> String {
        if self.is_simple {
            self.text.clone()
        } else {
            format!("({})", self.text)
        }
    }

    pub fn dearer(self, extra: f32) -> Self {
        Self {
            cost: self.cost + extra,
            ..self
        }
    }
}

/// The cheapest term for each distinct set, cheapest first.
pub fn distinct(mut terms: Vec<Term>) -> Vec<Term> {
    terms.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut kept: Vec<Term> = Vec::new();
    for term in terms {
        if !term.set.is_empty() && kept.iter().all(|known| known.set != term.set) {
            kept.push(term);
        }
    }
    kept
}

/// The innermost member that covers a region.
pub fn holder(set: &[Region], region: Region) -> Option<Region> {
    let earlier = &set[..set.partition_point(|each| each.start <= region.start)];
    earlier
        .iter()
        .rev()
        .copied()
        .find(|each| each.covers(region))
}

/// A pattern's matches. One that fails, as by passing a limit, has none.
pub fn find(text: &str, structure: &Structure, options: &Options, cancel: &Cancel) -> RegionSet {
    let context = Context {
        cancel: cancel.clone(),
        ..Context::new(structure)
    };
    let pattern = Pattern::compile(text, options).ok();
    let matches = pattern.and_then(|pattern| pattern.find(&context).ok());
    matches
        .map(|found| found.regions().clone())
        .unwrap_or_default()
}

/// A region's text, with the rest of its first and last lines.
pub struct Setting<'a> {
    /// What comes before its first line.
    pub above: &'a str,
    pub before: &'a str,
    pub text: &'a str,
    pub after: &'a str,
    /// What comes after its last line.
    pub below: &'a str,
}

pub struct Study<'a> {
    pub structure: &'a Structure,
    pub options: &'a Options,
    pub cancel: &'a Cancel,
    pub space: Space<'a>,
    /// Never empty.
    pub wanted: RegionSet,
    pub unwanted: RegionSet,
    /// The displayed text of a page, or else the source.
    pub seen: &'a str,
    displayed: Option<&'a Displayed>,
    budget: Budget,
    found: RefCell<HashMap<String, RegionSet>>,
}

impl<'a> Study<'a> {
    pub fn new(
        structure: &'a Structure,
        displayed: Option<&'a Displayed>,
        space: Space<'a>,
        options: &'a Options,
        wanted: RegionSet,
        unwanted: RegionSet,
        cancel: &'a Cancel,
    ) -> Self {
        let source = structure.document().text();
        Self {
            seen: displayed.map_or(source, |page| page.view().text()),
            budget: Budget::for_text(source.len(), cancel.clone()),
            found: RefCell::default(),
            structure,
            options,
            cancel,
            space,
            wanted,
            unwanted,
            displayed,
        }
    }

    pub fn first(&self) -> Region {
        self.wanted[0]
    }

    /// The few counter-examples whose surroundings are read.
    pub fn foils(&self) -> &[Region] {
        &self.unwanted[..self.unwanted.len().min(4)]
    }

    pub fn is_covered_by(&self, set: &RegionSet) -> bool {
        self.wanted.iter().all(|&each| set.has(each))
    }

    /// For each example, the innermost member around it.
    pub fn holders(&self, set: &RegionSet) -> Option<Vec<Region>> {
        self.wanted.iter().map(|&each| holder(set, each)).collect()
    }

    /// Where a region is in `seen`.
    pub fn shown(&self, region: Region) -> Region {
        self.displayed.map_or(region, |page| page.shown(region))
    }

    pub fn text(&self, region: Region) -> &'a str {
        &self.seen[self.shown(region).range()]
    }

    pub fn setting(&self, region: Region) -> Setting<'a> {
        let (seen, at) = (self.seen, self.shown(region).range());
        let earlier = &seen[seen.floor_char_boundary(at.start.saturating_sub(REACH))..at.start];
        let later = &seen[at.end..seen.floor_char_boundary(at.end + REACH)];
        let (above, before) = earlier.rsplit_once(['\n', '\r']).unwrap_or(("", earlier));
        let (after, below) = later.split_once(['\n', '\r']).unwrap_or((later, ""));
        Setting {
            above,
            before,
            text: &seen[at],
            after,
            below,
        }
    }

    /// A term that needs no parentheses, run by the engine.
    pub fn term(&self, text: String, cost: f32) -> Term {
        let mut found = self.found.borrow_mut();
        let set = (found.entry(text.clone()))
            .or_insert_with(|| find(&text, self.structure, self.options, self.cancel));
        Term::simple(text, set.clone(), cost)
    }

    pub fn literal(&self, text: &str) -> Term {
        self.term(spelling::literal(text), spelling::literal_cost(text))
    }

    /// A literal that is no part of a longer word. It says so only where that matters.
    pub fn words(&self, text: &str) -> Term {
        let plain = self.literal(text);
        let (opens, closes) = (
            text.starts_with(spelling::is_word),
            text.ends_with(spelling::is_word),
        );
        let is_part = |region: &Region| {
            let at = self.shown(*region).range();
            opens && self.seen[..at.start].ends_with(spelling::is_word)
                || closes && self.seen[at.end..].starts_with(spelling::is_word)
        };
        if (opens || closes) && plain.set.iter().any(is_part) {
            self.term(format!("{}w", plain.text), plain.cost + 0.1)
        } else {
            plain
        }
    }

    /// The members that stand in a relation to some operand.
    pub fn related(
        &self,
        members: &RegionSet,
        relation: Relation,
        operands: &RegionSet,
    ) -> RegionSet {
        let probe = Probe::new(relation, operands, self.space, &self.budget);
        probe
            .map(|probe| probe.select(members, true, self.space))
            .unwrap_or_default()
    }

    /// `subject relation operand`, at a further cost.
    pub fn chain(&self, subject: &Term, relation: Relation, operand: &Term, extra: f32) -> Term {
        let text = format!(
            "{} {} {}",
            subject.enclosed(),
            relation_words(relation),
            operand.text
        );
        let set = self.related(&subject.set, relation, &operand.set);
        Term::compound(text, set, operand.cost + extra)
    }

    /// The terms such as `2nd Cell in Row` that have all of `chosen`, which are members.
    pub fn counted(
        &self,
        members: &Term,
        chosen: &[Region],
        scopes: &Term,
        extra: f32,
    ) -> Vec<Term> {
        let around: Option<Vec<_>> = chosen
            .iter()
            .map(|&each| holder(&scopes.set, each))
            .collect();
        let Some(around) = around.filter(|around| around != chosen) else {
            return Vec::new();
        };
        let (set, scope) = (&members.set, around[0]);
        let near = &set[set.partition_point(|each| each.start < scope.start)..];
        let near = near.iter().take_while(|each| each.start <= scope.end);
        let inside = near
            .copied()
            .filter(|&each| scope.covers(each) && each != scope);
        let inside = RegionSet::from_sorted(inside.collect()).outermost();
        let Ok(index) = inside.binary_search(&chosen[0]) else {
            return Vec::new();
        };
        let mut terms = Vec::new();
        for (count, from_last) in [(index + 1, false), (inside.len() - index, true)] {
            let cost = match (count, from_last) {
                (1, false) => 0.0,
                (1, true) => 0.3,
                (2..=HIGHEST_ORDINAL, false) => 0.5 * (count as f32).log2(),
                (2..=4, true) => 0.6 + 0.5 * count as f32,
                _ => continue,
            };
            let ordinal = Ordinal {
                count: count as u32,
                from_last,
            };
            let picked = ordinal.for_each(set, Side::In, &scopes.set, self.space);
            if chosen.iter().all(|&each| picked.has(each)) {
                let text = format!(
                    "{} {} in {}",
                    ordinal_words(ordinal),
                    members.enclosed(),
                    scopes.text
                );
                terms.push(Term::compound(text, picked, members.cost + cost + extra));
            }
        }
        terms
    }
}
