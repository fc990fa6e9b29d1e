//! Finds every place where an item that starts at a token can end.
//! Of the ways to one end, the one that was written first is kept.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::outlook::{Outlook, Sort};
use super::tokens::{Kind, Token};
use super::{Class, Found, Grammar, Item, ItemId};
use crate::region::{Offset, Region};

/// How many tokens a repetition can take, which keeps time linear.
const LONGEST_REPEAT: usize = 64;

/// How many tokens back a look behind can start.
const LONGEST_LOOK_BEHIND: usize = 6;

/// Past this many entries, some tens of megabytes, the outlook starts afresh.
const LARGEST_OUTLOOK: usize = 1 << 20;

/// An index into the matcher's traces.
type TraceId = u32;

const NO_TRACE: TraceId = TraceId::MAX;

/// The groups and tags along a way, shared between the ways that have them in common.
#[derive(Clone, Copy)]
enum Trace {
    Both(TraceId, TraceId),
    /// A group, a tag or an expression, over these tokens, and what lies inside it.
    Of(ItemId, u32, u32, TraceId),
}

#[derive(Clone, Copy)]
pub struct Way {
    /// The index of the token after it.
    pub end: usize,
    trace: TraceId,
}

pub struct Matcher<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    pub tokens: Vec<Token>,
    /// A stack: each call leaves its ways on top.
    ways: Vec<Way>,
    /// By token, and all false between the calls of `keep_new_ends`.
    is_end: Vec<bool>,
    traces: Vec<Trace>,
    remembered: FxHashMap<(ItemId, u32), Range<u32>>,
    remembered_ways: Vec<Way>,
    outlook: Outlook<'a>,
}

impl<'a> Matcher<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str) -> Self {
        Self {
            grammar,
            text,
            tokens: Vec::new(),
            ways: Vec::new(),
            is_end: Vec::new(),
            traces: Vec::new(),
            remembered: FxHashMap::default(),
            remembered_ways: Vec::new(),
            outlook: Outlook::new(grammar),
        }
    }

    pub fn memory(&self) -> usize {
        self.remembered.len() + self.traces.len()
    }

    pub fn forget(&mut self) {
        self.traces.clear();
        self.remembered.clear();
        self.remembered_ways.clear();
        if self.outlook.memory() > LARGEST_OUTLOOK {
            self.outlook = Outlook::new(self.grammar);
        }
    }

    /// The ways through `item`, which lies directly inside `group` if there is one.
    pub fn ways(
        &mut self,
        group: Option<ItemId>,
        item: ItemId,
        at: usize,
    ) -> impl Iterator<Item = Way> {
        self.push_ways(item, at);
        if let Some(group) = group {
            self.enclose(0, group, at);
        }
        self.ways.drain(..)
    }

    /// The match that took `way` from the token `start`.
    pub fn found(&self, start: usize, way: Way) -> Found<'a> {
        self.group("", self.region(start, way.end), way.trace)
    }

    #[inline]
    pub fn admits(&self, item: ItemId, at: usize) -> bool {
        self.grammar.openers[item as usize].admit(self.tokens.get(at))
    }

    fn trace(&mut self, trace: Trace) -> TraceId {
        self.traces.push(trace);
        self.traces.len() as TraceId - 1
    }

    fn arrive(&mut self, end: usize, trace: TraceId) {
        self.ways.push(Way { end, trace });
    }

    #[inline]
    fn push_ways(&mut self, id: ItemId, at: usize) {
        if self.admits(id, at) {
            self.push_admitted(id, at);
        }
    }

    fn push_admitted(&mut self, id: ItemId, at: usize) {
        let base = self.ways.len();
        match self.grammar.item(id) {
            Item::Symbols(_) => self.arrive(at + 1, NO_TRACE),
            Item::Between(values, widths) => {
                let digits = self.spelling(at);
                if widths.contains(&digits.len())
                    && digits.parse().is_ok_and(|value| values.contains(&value))
                {
                    self.arrive(at + 1, NO_TRACE);
                }
            }
            Item::Class(class) => {
                if self.is_in(*class, at) {
                    self.arrive(at + 1, NO_TRACE);
                }
            }
            Item::Spaced(wanted) => {
                if self.tokens.get(at).is_none_or(|token| token.is_spaced) == *wanted {
                    self.arrive(at, NO_TRACE);
                }
            }
            Item::Expression(expression) => {
                let end = expression.end(self.text, self.tokens[at].start as usize);
                if let Some(end) = end.and_then(|end| self.token_after(at, end)) {
                    let trace = self.trace(Trace::Of(id, at as u32, end as u32, NO_TRACE));
                    self.arrive(end, trace);
                }
            }
            Item::Tag(..) => {
                let trace = self.trace(Trace::Of(id, at as u32, at as u32, NO_TRACE));
                self.arrive(at, trace);
            }
            Item::Group(_, item) => {
                self.push_admitted(*item, at);
                self.enclose(base, id, at);
            }
            Item::Piece(piece) => self.push_remembered(self.grammar.body(*piece), at),
            Item::Choice(items) => {
                let next = [at, at + 1].map(|at| Sort::of(self.tokens.get(at), self.text));
                for index in self.outlook.hopeful(id, items, next) {
                    self.push_ways(self.outlook.choices[index as usize], at);
                }
                self.keep_first_to_each_end(base);
            }
            Item::Sequence(items) => {
                self.arrive(at, NO_TRACE);
                for &item in items {
                    let before = base..self.ways.len();
                    if before.is_empty() {
                        break;
                    }
                    self.follow(before.clone(), item, Self::push_ways);
                    self.ways.drain(before);
                    self.keep_first_to_each_end(base);
                }
            }
            Item::Repeat {
                item,
                at_least_once,
                at_most_once,
            } => {
                self.push_ways(*item, at);
                if !at_most_once {
                    self.repeat(base, *item, at + LONGEST_REPEAT);
                }
                if !at_least_once {
                    self.arrive(at, NO_TRACE);
                    self.keep_first_to_each_end(base);
                }
            }
            Item::Look {
                item,
                behind,
                wanted,
            } => {
                if self.looks(*item, at, *behind) == *wanted {
                    self.arrive(at, NO_TRACE);
                }
            }
        }
    }

    fn enclose(&mut self, base: usize, group: ItemId, at: usize) {
        for index in base..self.ways.len() {
            let Way { end, trace } = self.ways[index];
            self.ways[index].trace = self.trace(Trace::Of(group, at as u32, end as u32, trace));
        }
    }

    /// For what is tried again and again at one token, which nested would take exponential time.
    fn push_remembered(&mut self, item: ItemId, at: usize) {
        if !self.admits(item, at) {
            return;
        }
        if let Some(Range { start, end }) = self.remembered.get(&(item, at as u32)) {
            return self
                .ways
                .extend(&self.remembered_ways[*start as usize..*end as usize]);
        }
        let base = self.ways.len();
        self.push_admitted(item, at);
        let start = self.remembered_ways.len() as u32;
        self.remembered_ways.extend(&self.ways[base..]);
        self.remembered
            .insert((item, at as u32), start..self.remembered_ways.len() as u32);
    }

    /// Pushes the ways that go on through `item` from each of the ways `before`.
    fn follow(
        &mut self,
        before: Range<usize>,
        item: ItemId,
        push: impl Fn(&mut Self, ItemId, usize),
    ) {
        for index in before {
            let (Way { end, trace: first }, base) = (self.ways[index], self.ways.len());
            push(self, item, end);
            for next in (base..self.ways.len()).filter(|_| first != NO_TRACE) {
                self.ways[next].trace = match self.ways[next].trace {
                    NO_TRACE => first,
                    second => self.trace(Trace::Both(first, second)),
                };
            }
        }
    }

    fn repeat(&mut self, base: usize, item: ItemId, horizon: usize) {
        let mut next = base;
        while next < self.ways.len() {
            let known = self.ways.len();
            if self.ways[next].end < horizon {
                self.follow(next..next + 1, item, Self::push_remembered);
                self.keep_new_ends(base, known);
            }
            next += 1;
        }
    }

    fn looks(&mut self, item: ItemId, at: usize, behind: bool) -> bool {
        let base = self.ways.len();
        if behind {
            let starts = at.saturating_sub(LONGEST_LOOK_BEHIND)..at;
            starts.for_each(|start| self.push_remembered(item, start));
        } else {
            self.push_ways(item, at);
        }
        self.ways.drain(base..).any(|way| !behind || way.end == at)
    }

    fn keep_first_to_each_end(&mut self, base: usize) {
        if self.ways.len() > base + 1 {
            self.keep_new_ends(base, base + 1);
        }
    }

    /// Drops each way from `fresh` on whose end an earlier one from `base` on has.
    fn keep_new_ends(&mut self, base: usize, fresh: usize) {
        if self.is_end.len() <= self.tokens.len() {
            self.is_end.resize(self.tokens.len() + 1, false);
        }
        let (ways, is_end, mut kept) = (&mut self.ways, &mut self.is_end, fresh);
        ways[base..fresh]
            .iter()
            .for_each(|way| is_end[way.end] = true);
        for index in fresh..ways.len() {
            if !std::mem::replace(&mut is_end[ways[index].end], true) {
                ways[kept] = ways[index];
                kept += 1;
            }
        }
        ways.truncate(kept);
        ways[base..].iter().for_each(|way| is_end[way.end] = false);
    }

    fn spelling(&self, at: usize) -> &'a str {
        &self.text[self.region(at, at + 1).range()]
    }

    fn is_in(&self, class: Class, at: usize) -> bool {
        let (is_word, text) = (self.tokens[at].kind == Kind::Word, self.spelling(at));
        match class {
            Class::Any | Class::Digits => true,
            Class::Word => is_word,
            Class::Capitalized => is_word && text.starts_with(char::is_uppercase),
            Class::Uppercase => is_word && !text.contains(char::is_lowercase),
            Class::Lowercase => is_word && !text.contains(char::is_uppercase),
        }
    }

    /// The index after the token that ends at the byte `end`, if one does.
    fn token_after(&self, at: usize, end: usize) -> Option<usize> {
        let count = self.tokens[at..]
            .iter()
            .position(|token| token.end as usize >= end)?;
        (self.tokens[at + count].end as usize == end).then_some(at + count + 1)
    }

    fn region(&self, start: usize, end: usize) -> Region {
        let last_end = self.tokens[end.max(1) - 1].end;
        match start < end {
            true => Region::new(self.tokens[start].start, last_end),
            false => Region::empty_at(last_end),
        }
    }

    fn group(&self, name: &'a str, region: Region, trace: TraceId) -> Found<'a> {
        let (text, mut parts) = (&self.text[region.range()], Vec::new());
        let mut waiting = vec![trace];
        while let Some(trace) = waiting.pop() {
            match self.traces.get(trace as usize) {
                None => {}
                Some(&Trace::Both(first, second)) => waiting.extend([second, first]),
                Some(&Trace::Of(item, start, end, inner)) => {
                    self.add_parts(
                        item,
                        self.region(start as usize, end as usize),
                        inner,
                        &mut parts,
                    );
                }
            }
        }
        Found {
            name,
            region,
            text,
            parts,
        }
    }

    fn add_parts(&self, item: ItemId, region: Region, inner: TraceId, parts: &mut Vec<Found<'a>>) {
        let leaf = |name, region, text| Found {
            name,
            region,
            text,
            parts: Vec::new(),
        };
        match self.grammar.item(item) {
            Item::Group(name, _) => parts.push(self.group(name, region, inner)),
            Item::Tag(name, value) => parts.push(leaf(name, region, value)),
            Item::Expression(expression) => {
                for (name, span) in expression.groups(self.text, region.start as usize) {
                    let region = Region::new(span.start as Offset, span.end as Offset);
                    parts.push(leaf(name, region, &self.text[span]));
                }
            }
            _ => {}
        }
    }
}
