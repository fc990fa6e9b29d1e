//! Evaluates a plan on one document.
//!
//! An open set is built only when somebody needs its members. Beside a closed clause it is just a
//! test on that clause's members, so the order of clauses never changes the cost.

mod closed;
mod compare;
mod details;
mod explain;
mod open;
mod recursion;
mod scoped;
mod shortcuts;
mod text;

use std::cell::OnceCell;
use std::rc::Rc;

pub use self::explain::{Step, Tally};
use super::plan::{NodeId, Plan};
use super::syntax::Op;
use super::{Context, Error, Name, NamedSet, with_room};
use crate::diagnostic::Diagnostic;
use crate::document::View;
use crate::region::{Background, Budget, Halt, Probe, RegionSet, Space};

type Outcome<T> = Result<T, Error>;

/// What is remembered of a node.
#[derive(Clone, Default)]
struct Memo {
    listing: Option<RegionSet>,
    probe: Option<Rc<Probe>>,
    vacant: Option<bool>,
    named: Option<NamedSet>,
    /// The node's listing, as a background.
    background: Option<Rc<Background>>,
}

pub struct Evaluator<'a> {
    plan: &'a Plan<'a>,
    context: &'a Context<'a>,
    text: &'a str,
    budget: Budget,
    whitespace: Rc<Background>,
    /// The rendered view's own background, once it is needed.
    undisplayed: Option<Rc<Background>>,
    /// The text with LF for every line break, if it has others.
    unix_text: Rc<OnceCell<Option<View>>>,
    memos: Vec<Memo>,
    /// The value of each recursive definition, or while it is being found, the members so far.
    fixed_points: Vec<Option<RegionSet>>,
    /// Where an ordinal with no scope of its own counts, if not in the whole document.
    scopes: Option<RegionSet>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Evaluator<'a> {
    pub fn new(plan: &'a Plan<'a>, context: &'a Context<'a>) -> Self {
        let named = |op: &Op| {
            if let Op::Set(name) = op {
                Some(name.clone())
            } else {
                None
            }
        };
        context.names.prepare(&Vec::<Name>::from_iter(
            plan.nodes.iter().filter_map(|node| named(&node.op)),
        ));
        let text = context.names.document().text();
        Self {
            plan,
            context,
            text,
            budget: Budget::for_text(text.len(), context.cancel.clone()),
            whitespace: Rc::new(Background::whitespace()),
            undisplayed: None,
            unix_text: Rc::default(),
            memos: vec![Memo::default(); plan.nodes.len()],
            fixed_points: vec![None; plan.definitions.len()],
            scopes: None,
            warnings: Vec::new(),
        }
    }

    /// What people see of a node's set.
    pub fn listing(&mut self, id: NodeId) -> Outcome<RegionSet> {
        if let Some(known) = &self.memos[id].listing {
            return Ok(known.clone());
        }
        self.context.cancel.check()?;
        let listing = with_room(|| {
            if self.plan[id].closed {
                return self.closed(id);
            }
            let members = self.open_in_scopes(id)?;
            self.in_space(id, |space, _| Ok(members.listing(space)))
        })?;
        self.memos[id].listing = Some(listing.clone());
        Ok(listing)
    }

    /// The candidates that are in a node's set, or with `wanted` false, those that are not.
    pub fn select(
        &mut self,
        candidates: &RegionSet,
        id: NodeId,
        wanted: bool,
    ) -> Outcome<RegionSet> {
        let node = &self.plan[id];
        if candidates.is_empty() {
            return Ok(RegionSet::default());
        }
        if node.closed {
            let members = self.listing(id)?;
            return Ok(if wanted {
                candidates.intersection(&members)
            } else {
                candidates.difference(&members)
            });
        }
        // A union is the intersection of what fails each part.
        let passing = match node.op {
            Op::Ignoring => return with_room(|| self.select(candidates, node.args[0], wanted)),
            Op::All { .. } => true,
            Op::Any => false,
            _ => {
                let probe = self.probe(id)?;
                return self.in_space(id, |space, _| Ok(probe.select(candidates, wanted, space)));
            }
        };
        let kept = node
            .conditions()
            .try_fold(candidates.clone(), |kept, (arg, positive)| {
                with_room(|| self.select(&kept, arg, positive == passing))
            })?;
        Ok(if wanted == passing {
            kept
        } else {
            candidates.difference(&kept)
        })
    }

    fn probe(&mut self, id: NodeId) -> Outcome<Rc<Probe>> {
        if let Some(known) = &self.memos[id].probe {
            return Ok(known.clone());
        }
        let node = &self.plan[id];
        let probe = Rc::new(match node.op {
            Op::Relation {
                relation,
                delimiter: false,
            } if self.plan[node.args[0]].closed || relation.takes_listing() => {
                let operands = self.listing(node.args[0])?;
                self.in_space(id, |space, budget| {
                    Probe::new(relation, &operands, space, budget)
                })?
            }
            _ => self.open(id)?.into(),
        });
        self.memos[id].probe = Some(probe.clone());
        Ok(probe)
    }

    /// Drops what is remembered of a node whose operands have changed.
    fn forget(&mut self, id: NodeId) {
        self.memos[id] = Memo::default();
    }

    fn background(&mut self, id: NodeId) -> Outcome<Rc<Background>> {
        let Some(operand) = self.plan[id].background else {
            return self.view_background(id);
        };
        if let Some(known) = &self.memos[operand].background {
            return Ok(known.clone());
        }
        let listing = self.listing(operand)?;
        let background = Rc::new(Background::covered_by(|| listing));
        self.memos[operand].background = Some(background.clone());
        Ok(background)
    }

    /// Runs a step of the algebra with the background in force at a node, and blames the node if
    /// the result is too large.
    fn in_space<T>(
        &mut self,
        id: NodeId,
        step: impl FnOnce(Space, &Budget) -> Result<T, Halt>,
    ) -> Outcome<T> {
        let background = self.background(id)?;
        self.context.cancel.check()?;
        step(Space::new(self.text, &background), &self.budget).map_err(|halt| match halt {
            Halt::Cancelled => Error::Cancelled,
            Halt::TooLarge => {
                let message = format!("this set needs more than the limit of {} rectangles", self.budget.limit);
                let hint = "pair only neighbours with `delimiter`, or add a closed clause such as `, Line`";
                self.plan[id].diagnostic(message).with_hint(hint).into()
            }
        })
    }
}
