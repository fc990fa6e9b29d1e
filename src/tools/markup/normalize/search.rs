//! One pass over an element's children: Earley's parser with costs, where the nonterminals are
//! the elements that can be inserted. At each token the cheapest ways are tried first, until
//! enough have taken it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chart::{Act, Chart, Frame, FrameId, Item, ItemId, OUTERMOST, Scope, Via, Waiter};
use super::cost::{Cost, IMPOSSIBLE, counted};
use super::guide::{Action, Guide, Mark};
use super::moves::{Class, ClassId, Deed, Moves};
use crate::cancel::{Cancel, Cancelled};
use crate::document::xml::DEEPEST_ELEMENT;
use crate::tools::markup::patterns::Id;

/// What a turn may take for each way of its width, once one has been found.
const STEPS_FOR_A_WAY: usize = 6;

/// How deep elements are nested that could as well follow one another.
const IDLE_DEPTH: usize = 24;

pub struct Problem<'a> {
    pub content: Id,
    pub tokens: &'a [ClassId],
    pub floors: &'a [Cost],
    /// What it costs to drop each token; empty if none may be.
    pub drop_costs: &'a [Cost],
}

#[derive(Clone, Copy)]
pub struct Bounds {
    /// How many ways go on from each token.
    pub width: usize,
    /// How much more than the cheapest they may cost.
    pub slack: Cost,
    /// Ways that are sure to cost more are not wanted.
    pub ceiling: Cost,
    pub steps: usize,
}

pub struct Pass {
    pub outcome: Result<Plan, Stuck>,
    /// The least that any way can cost which was given up for width or for steps.
    pub least_given_up: Cost,
    pub steps: usize,
}

pub struct Plan {
    pub cost: Cost,
    pub acts: Vec<Act>,
}

pub struct Stuck {
    /// The token that nothing took, or their count if the end came too soon.
    pub at: usize,
    pub states: Vec<Id>,
}

/// In the order that they are done at equal cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Ends the item's frame, for the waiter of this number.
    End(usize),
    Pass,
    /// Makes the first of these moves, for an item whose frame has this start.
    Move {
        start: u32,
        next: usize,
        end: usize,
        is_first: bool,
    },
    Drop,
}

struct Search<'a, 's> {
    moves: &'a mut Moves<'s>,
    problem: &'a Problem<'a>,
    bounds: Bounds,
    chart: Chart,
    at: usize,
    /// Of the token; none at the end.
    class: Option<Rc<Class>>,
    agenda: BinaryHeap<Reverse<(Cost, Task, ItemId)>>,
    /// The items before the token, and after it.
    here: FxHashMap<(Id, FrameId), ItemId>,
    next: FxHashMap<(Id, FrameId), ItemId>,
    /// Those that start at the token, by content, scope, mark and whether a guide opens them.
    frames: FxHashMap<(Id, Scope, Option<Mark>, bool), FrameId>,
    /// How many items with this state have moved.
    crowds: FxHashMap<(Id, Scope), usize>,
    least_given_up: Cost,
    steps: usize,
}

pub fn search(
    moves: &mut Moves,
    problem: &Problem,
    bounds: Bounds,
    cancel: &Cancel,
) -> Result<Pass, Cancelled> {
    let mut search = Search {
        moves,
        problem,
        bounds,
        chart: Chart::default(),
        at: 0,
        class: None,
        agenda: BinaryHeap::new(),
        here: FxHashMap::default(),
        next: FxHashMap::default(),
        frames: FxHashMap::default(),
        crowds: FxHashMap::default(),
        least_given_up: IMPOSSIBLE,
        steps: 0,
    };
    search.chart.frames.push(Frame {
        start: 0,
        depth: 0,
        scope: 0,
        mark: None,
        is_guided: false,
        waiters: Vec::new(),
    });
    search.arrive(Item {
        state: problem.content,
        frame: OUTERMOST,
        cost: 0,
        starts: [0; 3],
        via: Via::Start,
    });
    for at in 0..=problem.tokens.len() {
        cancel.check()?;
        let old_frames = search.chart.frames.len();
        search.turn(at);
        search.chart.settle_depths(old_frames);
        if search.next.is_empty() {
            break;
        }
    }
    Ok(Pass {
        outcome: search.outcome(),
        least_given_up: search.least_given_up,
        steps: search.steps,
    })
}

impl Search<'_, '_> {
    fn turn(&mut self, at: usize) {
        self.at = at;
        self.class = (self.problem.tokens.get(at)).map(|&class| self.moves.classes[class].clone());
        std::mem::swap(&mut self.here, &mut self.next);
        self.next.clear();
        self.frames.clear();
        self.crowds.clear();
        self.agenda.clear();
        for item in Vec::from_iter(self.here.values().copied()) {
            self.visit(item);
            if let Some(more) = self.problem.drop_costs.get(at) {
                self.plan(self.chart.items[item].cost + more, Task::Drop, item);
            }
        }
        let (mut last_cost, mut most_cost, mut most_steps) = (0, IMPOSSIBLE, usize::MAX);
        while let Some(Reverse((cost, task, item))) = self.agenda.pop() {
            // Equal ways all get their turn, so that ties break by the rule.
            let room = self
                .bounds
                .width
                .saturating_mul(if cost == last_cost { 4 } else { 1 });
            if most_cost == IMPOSSIBLE && !self.next.is_empty() {
                most_cost = counted(last_cost) + self.bounds.slack;
                most_steps = self
                    .steps
                    .saturating_add(self.bounds.width.saturating_mul(STEPS_FOR_A_WAY));
            }
            if self.next.len() >= room || counted(cost) > most_cost || self.steps > most_steps {
                return self.give_up(cost);
            }
            if self.steps >= self.bounds.steps {
                self.least_given_up = 0;
                return self.next.clear();
            }
            (last_cost, self.steps) = (cost, self.steps + 1);
            let before = self.chart.items[item];
            match task {
                Task::End(waiter) => self.end(item, waiter, cost),
                Task::Move { is_first: true, .. } if self.is_crowded(before) => self.give_up(cost),
                Task::Move { next, end, .. } => {
                    self.make_move(item, next);
                    self.plan_move(item, next + 1..end, false);
                }
                Task::Pass => self.arrive(Item {
                    via: Via::Passed(item),
                    ..before
                }),
                Task::Drop => self.arrive(Item {
                    via: Via::Dropped(item),
                    cost,
                    ..before
                }),
            }
        }
    }

    fn least_total(&self, cost: Cost) -> Cost {
        counted(cost) + self.problem.floors.get(self.at + 1).unwrap_or(&0)
    }

    fn give_up(&mut self, cost: Cost) {
        self.least_given_up = self.least_given_up.min(self.least_total(cost));
    }

    fn plan(&mut self, cost: Cost, task: Task, item: ItemId) {
        if cost < IMPOSSIBLE && self.least_total(cost) <= self.bounds.ceiling {
            self.agenda.push(Reverse((cost, task, item)));
        }
    }

    /// Items that differ only in where their frames began could grow with the document.
    fn is_crowded(&mut self, item: Item) -> bool {
        let crowd = self
            .crowds
            .entry((item.state, self.chart.frames[item.frame].scope))
            .or_default();
        *crowd += 1;
        *crowd > self.bounds.width / 3
    }

    fn guide(&self) -> Option<&Guide> {
        Some(&self.class.as_ref()?.guide.as_ref()?.0)
    }

    fn visit(&mut self, id: ItemId) {
        let item = self.chart.items[id];
        let frame = &self.chart.frames[item.frame];
        let is_new = item.frame != OUTERMOST && frame.start as usize == self.at;
        let (marks, guide) = (self.chart.scopes.marks(frame.scope), self.guide());
        let must_end = guide.is_some_and(|guide| marks.iter().any(|open| guide.closes(open)));
        let is_satisfied = guide.is_some_and(|guide| {
            guide.action == Action::EnsureOutside || marks.iter().any(|open| guide.keeps(open))
        });
        let must_stay = (guide.zip(frame.mark.as_ref())).is_some_and(|(guide, own)| {
            guide.action == Action::ProceedWith && guide.keeps(own) && !must_end
        });
        if item.frame != OUTERMOST && !is_new && !must_stay {
            self.plan_end(id, 0);
        }
        match self.problem.tokens.get(self.at) {
            _ if must_end || (is_satisfied && is_new) => {}
            _ if is_satisfied => self.plan(item.cost, Task::Pass, id),
            Some(&class) => {
                let moves = self.moves.toward(item.state, class);
                self.plan_move(id, moves, true);
            }
            None => {}
        }
    }

    fn plan_move(&mut self, id: ItemId, moves: std::ops::Range<usize>, is_first: bool) {
        if !moves.is_empty() {
            let Item { cost, frame, .. } = self.chart.items[id];
            let (start, next, end) = (self.chart.frames[frame].start, moves.start, moves.end);
            self.plan(
                cost + self.moves.all[next].estimate,
                Task::Move {
                    start,
                    next,
                    end,
                    is_first,
                },
                id,
            );
        }
    }

    fn plan_end(&mut self, id: ItemId, waiter: usize) {
        let item = self.chart.items[id];
        let waiters = &self.chart.frames[item.frame].waiters;
        if let Some(detour) = waiters.get(waiter).map(|it| it.cost - waiters[0].cost) {
            let filling = self.moves.grammar.filling_cost(item.state);
            let cost = item.cost + filling + detour + Cost::from(self.ends_unasked(item.frame));
            self.plan(cost, Task::End(waiter), id);
        }
    }

    /// What a guide started had better stay open until another ends it.
    fn ends_unasked(&self, frame: FrameId) -> bool {
        let frame = &self.chart.frames[frame];
        let marks = self.chart.scopes.marks(frame.scope);
        let is_asked = |guide: &Guide| marks.iter().any(|open| guide.closes(open));
        frame.is_guided && self.class.is_some() && !self.guide().is_some_and(is_asked)
    }

    /// Empty elements at the end are a last child that starts here.
    fn last_start(&mut self, item: Item) -> u32 {
        match self.moves.grammar.filling_cost(item.state) {
            0 => item.starts[0],
            _ => self.at as u32,
        }
    }

    fn end(&mut self, id: ItemId, waiter: usize, cost: Cost) {
        let inner = self.chart.items[id];
        let frame = &self.chart.frames[inner.frame];
        let (
            start,
            Waiter {
                item: outer, by, ..
            },
        ) = (frame.start, frame.waiters[waiter]);
        let outer = self.chart.items[outer];
        let item = Item {
            state: self.moves.all[by].step.next,
            frame: outer.frame,
            cost,
            starts: [start, self.last_start(inner), outer.starts[0]],
            via: Via::Ended(id, waiter),
        };
        if let Some(new) = keep_better(&mut self.here, &mut self.chart.items, item) {
            self.visit(new);
        }
        self.plan_end(id, waiter + 1);
    }

    /// An item has taken the token.
    fn arrive(&mut self, item: Item) {
        keep_better(&mut self.next, &mut self.chart.items, item);
    }

    fn make_move(&mut self, id: ItemId, by: usize) {
        let (before, chosen, at) = (self.chart.items[id], self.moves.all[by], self.at as u32);
        let (cost, outer) = (before.cost + chosen.cost, &self.chart.frames[before.frame]);
        let (content, mark) = match chosen.deed {
            Deed::Take if !self.may_take(before.frame, chosen.step.leaf) => return,
            Deed::Take => {
                let (state, starts) = (chosen.step.next, [at, at, before.starts[0]]);
                return self.arrive(Item {
                    state,
                    cost,
                    starts,
                    via: Via::Took(id, by),
                    ..before
                });
            }
            _ if outer.depth >= DEEPEST_ELEMENT => return,
            Deed::Insert(index) => (
                self.moves.grammar.insertables[index].content,
                self.moves.mark(index),
            ),
            Deed::Open(content) => (content, self.guide().map(|guide| guide.mark.clone())),
        };
        let (depth, scope) = (
            outer.depth + 1,
            self.chart.scopes.with(outer.scope, mark.as_ref()),
        );
        let (is_guided, waiter) = (
            matches!(chosen.deed, Deed::Open(_)),
            Waiter { item: id, by, cost },
        );
        match self.frames.entry((content, scope, mark.clone(), is_guided)) {
            Entry::Occupied(known) => {
                let frame = *known.get();
                self.join(frame, waiter, depth);
            }
            Entry::Vacant(entry) => {
                let frame = *entry.insert(self.chart.frames.len());
                self.chart.frames.push(Frame {
                    start: at,
                    depth,
                    scope,
                    mark,
                    is_guided,
                    waiters: vec![waiter],
                });
                let item = Item {
                    state: content,
                    frame,
                    cost,
                    starts: [at; 3],
                    via: Via::Start,
                };
                if is_guided {
                    return self.arrive(item);
                }
                self.chart.items.push(item);
                self.visit(self.chart.items.len() - 1);
            }
        }
    }

    /// Each token may end every frame around it, so nesting is not deepened without need.
    fn join(&mut self, frame: FrameId, waiter: Waiter, depth: usize) {
        let (frame, moves) = (&mut self.chart.frames[frame], &self.moves.all);
        let leaves_the_same = |it: &Waiter| moves[it.by].step.next == moves[waiter.by].step.next;
        if depth > self.bounds.width.max(IDLE_DEPTH) && frame.waiters.iter().any(leaves_the_same) {
            return self.give_up(waiter.cost);
        }
        frame.waiters.push(waiter);
    }

    fn may_take(&self, frame: FrameId, leaf: Id) -> bool {
        let marks = self.chart.scopes.marks(self.chart.frames[frame].scope);
        let is_met = |demand: &Guide| match demand.action {
            Action::EnsureOutside => !marks.iter().any(|open| demand.closes(open)),
            _ => marks.iter().any(|open| demand.keeps(open)),
        };
        self.class.as_ref().is_some_and(|class| {
            class.demands.iter().all(is_met)
                && !(frame == OUTERMOST && class.only_trimmed.contains(&leaf))
        })
    }

    fn outcome(&mut self) -> Result<Plan, Stuck> {
        let (mut states, mut ends) = (Vec::new(), Vec::new());
        for id in Vec::from_iter(self.here.values().copied()) {
            let item = self.chart.items[id];
            let cost = item.cost + self.moves.grammar.filling_cost(item.state);
            states.push(item.state);
            if item.frame == OUTERMOST
                && self.class.is_none()
                && counted(cost) <= self.bounds.ceiling
            {
                ends.push((cost, self.last_start(item), item.starts, id));
            }
        }
        match ends.into_iter().min().filter(|best| best.0 < IMPOSSIBLE) {
            Some((cost, .., last)) => Ok(Plan {
                cost,
                acts: self.chart.acts(last, &self.moves.all),
            }),
            None => Err(Stuck {
                at: self.at,
                states,
            }),
        }
    }
}

/// Gives the item's id if it is the first of its state and frame, or cheaper than that was.
fn keep_better(
    known: &mut FxHashMap<(Id, FrameId), ItemId>,
    items: &mut Vec<Item>,
    item: Item,
) -> Option<ItemId> {
    let id = known.entry((item.state, item.frame)).or_insert(items.len());
    match items.get_mut(*id) {
        Some(old) if old.cost <= item.cost => {
            if (item.cost, item.starts) < (old.cost, old.starts) {
                *old = item;
            }
            None
        }
        _ => {
            *id = items.len();
            items.push(item);
            Some(*id)
        }
    }
}
