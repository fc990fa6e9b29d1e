//! For each state and each kind of token, the ways toward that token, the cheapest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Cost, ELEMENT, IMPOSSIBLE, counted};
use super::grammar::{Grammar, Step};
use super::guide::{Action, Guide, Mark};
use super::likeness::Likeness;
use crate::tools::markup::name::Name;
use crate::tools::markup::patterns::{Id, TEXT};

/// All that the search knows of a child, so that children which are alike share their tables.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Class {
    /// The leaves that take it, sorted. Each has what it costs more than the best.
    pub leaves: Vec<(Id, Cost)>,
    /// Those that take text only without the white space around it, and so inside new tags.
    pub only_trimmed: Vec<Id>,
    /// What must hold around it, because of guides inside it.
    pub demands: Vec<Guide>,
    /// With the content that its start tag leaves of each of `leaves`.
    pub guide: Option<(Guide, Vec<Id>)>,
}

pub type ClassId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Deed {
    /// Takes the token as a child.
    Take,
    /// Starts this insertable, to take the token further down.
    Insert(usize),
    /// Starts a guide's element, which has this content.
    Open(Id),
}

#[derive(Clone, Copy)]
pub struct Move {
    pub deed: Deed,
    pub step: Step,
    pub cost: Cost,
    /// With the least that it then takes to reach the token.
    pub estimate: Cost,
}

pub struct Moves<'s> {
    pub grammar: Grammar<'s>,
    pub classes: Vec<Rc<Class>>,
    class_ids: FxHashMap<Rc<Class>, ClassId>,
    /// The names that guides speak of. Other elements with equal content are interchangeable.
    watched: FxHashSet<Name>,
    likeness: Likeness,
    pub all: Vec<Move>,
    ranges: FxHashMap<(Id, ClassId), Range<usize>>,
    /// By class, and then by an insertable's content: the cheapest way from its start to the token.
    reaches: FxHashMap<ClassId, Rc<FxHashMap<Id, Cost>>>,
    /// For an insertable's content, the contents in which it can be inserted first, at what cost.
    holders: FxHashMap<Id, Vec<(Id, Cost)>>,
}

impl<'s> Moves<'s> {
    /// `names` are those of the document's elements.
    pub fn new(
        mut grammar: Grammar<'s>,
        names: &FxHashSet<Name>,
        watched: FxHashSet<Name>,
    ) -> Self {
        let mut used = FxHashSet::from_iter(grammar.data_leaves.iter().copied().chain([TEXT]));
        for name in names.union(&watched) {
            let definitions = grammar.schema.definitions_of(name);
            used.extend(definitions.iter().map(|&it| grammar.schema.leaf_of(it)));
        }
        let likeness = Likeness::new(&mut grammar, &used, &watched);
        let contents = grammar
            .insertables
            .iter()
            .map(|each| (each.content, Vec::new()));
        let mut holders = FxHashMap::from_iter(contents);
        for holder in Vec::from_iter(holders.keys().copied()) {
            for step in grammar.steps(holder).iter() {
                if let Some(&first) = grammar.insertables_of(step.leaf).first() {
                    let cost = grammar.filling_cost(step.skipped) + grammar.insertables[first].cost;
                    let held = holders.entry(grammar.insertables[first].content);
                    held.or_default().push((holder, cost));
                }
            }
        }
        Self {
            grammar,
            classes: Vec::new(),
            class_ids: FxHashMap::default(),
            watched,
            likeness,
            all: Vec::new(),
            ranges: FxHashMap::default(),
            reaches: FxHashMap::default(),
            holders,
        }
    }

    pub fn class(&mut self, class: Class) -> ClassId {
        self.class_ids.get(&class).copied().unwrap_or_else(|| {
            let class = Rc::new(class);
            self.classes.push(class.clone());
            self.class_ids.insert(class, self.classes.len() - 1);
            self.classes.len() - 1
        })
    }

    pub fn mark(&self, insertable: usize) -> Option<Mark> {
        let name = &self.grammar.insertables[insertable].name;
        self.watched.contains(name).then(|| Mark {
            name: name.clone(),
            depth: None,
        })
    }

    /// Their places in `all`.
    pub fn toward(&mut self, state: Id, class: ClassId) -> Range<usize> {
        if let Some(known) = self.ranges.get(&(state, class)) {
            return known.clone();
        }
        let (reach, mut moves) = (self.reach(class), self.direct(state, class));
        for &step in self.grammar.steps(state).iter() {
            let filling = self.grammar.filling_cost(step.skipped);
            for &index in self.grammar.insertables_of(step.leaf) {
                let insertable = &self.grammar.insertables[index];
                let (deed, cost) = (Deed::Insert(index), filling + insertable.cost);
                let rest = reach.get(&insertable.content);
                moves.extend(rest.map(|rest| Move {
                    deed,
                    step,
                    cost,
                    estimate: cost + rest,
                }));
            }
        }
        moves.sort_by_key(|each| each.estimate);
        let first = self.all.len();
        for each in moves {
            let is_outdone = self.all[first..].iter().any(|it| self.outdoes(it, &each));
            if each.estimate < IMPOSSIBLE && !is_outdone && !self.is_needless(state, &each) {
                self.all.push(each);
            }
        }
        self.ranges.insert((state, class), first..self.all.len());
        first..self.all.len()
    }

    fn outdoes(&self, one: &Move, other: &Move) -> bool {
        let data =
            |it: &Move| Some(it.step.leaf).filter(|it| self.grammar.data_leaves.contains(it));
        let content = |index: usize| self.grammar.insertables[index].content;
        counted(one.cost) <= counted(other.cost)
            && self.likeness.covers(one.step.next, other.step.next)
            && match (one.deed, other.deed) {
                (Deed::Take, Deed::Take) => data(one) == data(other),
                (Deed::Insert(own), Deed::Insert(rival)) => {
                    self.likeness.covers(content(own), content(rival))
                        && self.mark(own) == self.mark(rival)
                }
                (own, rival) => own == rival,
            }
    }

    /// Whether it inserts an element whose content could as well stand without it.
    fn is_needless(&self, state: Id, each: &Move) -> bool {
        let Deed::Insert(index) = each.deed else {
            return false;
        };
        self.likeness
            .covers(state, self.grammar.insertables[index].content)
            && self.likeness.repeats(state)
            && self.mark(index).is_none()
    }

    /// Those that insert nothing around the token.
    fn direct(&mut self, state: Id, class: ClassId) -> Vec<Move> {
        let (class, mut moves) = (self.classes[class].clone(), Vec::new());
        for &step in self.grammar.steps(state).iter() {
            let Ok(index) = class.leaves.binary_search_by_key(&step.leaf, |each| each.0) else {
                continue;
            };
            let (deed, own) = match &class.guide {
                None => (Deed::Take, class.leaves[index].1),
                Some((guide, _)) if guide.action == Action::EnsureOutside => continue,
                Some((guide, contents)) => (
                    Deed::Open(contents[index]),
                    if guide.always_starts() { 0 } else { ELEMENT },
                ),
            };
            let cost = self.grammar.filling_cost(step.skipped) + own;
            moves.push(Move {
                deed,
                step,
                cost,
                estimate: cost,
            });
        }
        moves
    }

    /// Dijkstra's search, outward from the contents that take the token directly.
    fn reach(&mut self, class: ClassId) -> Rc<FxHashMap<Id, Cost>> {
        if let Some(known) = self.reaches.get(&class) {
            return known.clone();
        }
        let (mut waiting, mut reach) = (BinaryHeap::new(), FxHashMap::default());
        for content in Vec::from_iter(self.holders.keys().copied()) {
            let cheapest = self
                .direct(content, class)
                .iter()
                .map(|each| each.cost)
                .min();
            waiting.extend(cheapest.map(|cost| Reverse((cost, content))));
        }
        while let Some(Reverse((cost, content))) = waiting.pop() {
            if cost < IMPOSSIBLE && !reach.contains_key(&content) {
                reach.insert(content, cost);
                let holders = self.holders[&content]
                    .iter()
                    .filter(|it| !reach.contains_key(&it.0));
                waiting.extend(holders.map(|&(holder, more)| Reverse((cost + more, holder))));
            }
        }
        self.reaches.entry(class).or_insert(Rc::new(reach)).clone()
    }
}
