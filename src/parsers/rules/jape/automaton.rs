//! Joins the left sides of a phase into one automaton. It stays nondeterministic, since the styles
//! `brill` and `all` fire once for each way through it.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::constraint::{Element, Signature};
use crate::parsers::rules::store::Text;

/// How many parts the left sides of a grammar may have, with macros and ranges written out.
pub const MOST_PARTS: usize = 1_000_000;

pub type StateId = u32;

/// An index into [`Automaton::transitions`].
pub type TransitionId = u32;

/// A left side, or a part of one. The uses of a macro share its parts.
#[derive(Clone)]
pub enum Pattern {
    Element(Arc<Element>),
    Group(Arc<Group>),
}

impl Pattern {
    pub fn depth(&self) -> usize {
        match self {
            Self::Element(_) => 0,
            Self::Group(group) => group.depth,
        }
    }
}

pub struct Group {
    pub alternatives: Vec<Vec<Pattern>>,
    pub repetition: Repetition,
    pub label: Option<Text>,
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Repetition {
    pub least: usize,
    pub most: Option<usize>,
}

impl Repetition {
    pub const ONCE: Self = Self {
        least: 1,
        most: Some(1),
    };
}

pub struct Transition {
    pub element: Arc<Element>,
    signature: Signature,
    pub rule: usize,
    /// The labels around it, as indexes into those of its rule.
    pub labels: Box<[usize]>,
    pub target: StateId,
}

impl Transition {
    /// A quick test, given the joint signature of the annotations at a place.
    pub fn may_fit(&self, present: Signature) -> bool {
        self.signature & !present == 0
    }
}

enum Step {
    Take(TransitionId),
    Fork(Vec<StateId>),
    Accept,
}

/// What can follow a state, past any forks.
pub struct Outlook {
    /// In the order of the file.
    pub transitions: Vec<TransitionId>,
    pub accepts: bool,
    /// How many states were looked at to find this.
    pub breadth: usize,
}

#[derive(Default)]
pub struct Automaton {
    pub transitions: Vec<Transition>,
    /// Those that a match can begin with, in the order of the file.
    pub starts: Vec<TransitionId>,
    /// Outlooks are worked out on first use, since all of them can be quadratic in size.
    states: Vec<(Step, OnceLock<Outlook>)>,
}

/// The grammar has more than [`MOST_PARTS`].
pub struct TooLarge;

impl Automaton {
    /// Returns the rule's labels. `parts` counts those of the whole grammar.
    pub fn add_rule(
        &mut self,
        pattern: &Pattern,
        rule: usize,
        parts: &mut usize,
    ) -> Result<Vec<Text>, TooLarge> {
        let accept = self.add(Step::Accept);
        let mut builder = Builder {
            automaton: self,
            rule,
            parts,
            labels: Vec::new(),
            open_labels: Vec::new(),
        };
        let start = builder.pattern(pattern, accept)?;
        let labels = builder.labels;
        self.starts.extend(self.look_ahead(start).transitions);
        Ok(labels)
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn outlook(&self, state: StateId) -> &Outlook {
        self.states[state as usize]
            .1
            .get_or_init(|| self.look_ahead(state))
    }

    fn look_ahead(&self, state: StateId) -> Outlook {
        let mut outlook = Outlook {
            transitions: Vec::new(),
            accepts: false,
            breadth: 0,
        };
        let (mut pending, mut seen) = (vec![state], FxHashSet::default());
        while let Some(state) = pending.pop() {
            match &self.states[state as usize].0 {
                _ if !seen.insert(state) => {}
                Step::Take(transition) => outlook.transitions.push(*transition),
                Step::Fork(targets) => pending.extend(targets),
                Step::Accept => outlook.accepts = true,
            }
        }
        outlook.breadth = seen.len();
        // A rule is built from its end.
        outlook.transitions.sort_unstable_by_key(|&id| Reverse(id));
        outlook
    }

    fn add(&mut self, step: Step) -> StateId {
        self.states.push((step, OnceLock::new()));
        self.states.len() as StateId - 1
    }
}

/// Each method returns the state from which its part is matched and then `next` is reached.
struct Builder<'a> {
    automaton: &'a mut Automaton,
    rule: usize,
    parts: &'a mut usize,
    labels: Vec<Text>,
    open_labels: Vec<usize>,
}

impl Builder<'_> {
    fn pattern(&mut self, pattern: &Pattern, next: StateId) -> Result<StateId, TooLarge> {
        *self.parts += 1;
        if *self.parts > MOST_PARTS {
            return Err(TooLarge);
        }
        match pattern {
            Pattern::Element(element) => {
                let id = self.automaton.transitions.len() as TransitionId;
                self.automaton.transitions.push(Transition {
                    element: element.clone(),
                    signature: element.signature(),
                    rule: self.rule,
                    labels: self.open_labels.as_slice().into(),
                    target: next,
                });
                Ok(self.automaton.add(Step::Take(id)))
            }
            Pattern::Group(group) => {
                let outer_labels = self.open_labels.len();
                if let Some(label) = &group.label {
                    let known = self.labels.iter().position(|each| each == label);
                    self.open_labels.push(known.unwrap_or(self.labels.len()));
                    self.labels.extend(known.is_none().then(|| label.clone()));
                }
                let start = self.repetition(group, next);
                self.open_labels.truncate(outer_labels);
                start
            }
        }
    }

    fn repetition(&mut self, group: &Group, next: StateId) -> Result<StateId, TooLarge> {
        let Repetition { mut least, most } = group.repetition;
        let mut start = next;
        if let Some(most) = most {
            for _ in least..most {
                let body = self.alternatives(group, start)?;
                start = self.automaton.add(Step::Fork(vec![body, next]));
            }
        } else {
            let again = self.automaton.add(Step::Fork(Vec::new()));
            let body = self.alternatives(group, again)?;
            self.automaton.states[again as usize].0 = Step::Fork(vec![body, next]);
            start = if least == 0 { again } else { body };
            least = least.saturating_sub(1);
        }
        for _ in 0..least {
            start = self.alternatives(group, start)?;
        }
        Ok(start)
    }

    fn alternatives(&mut self, group: &Group, next: StateId) -> Result<StateId, TooLarge> {
        let mut starts = Vec::with_capacity(group.alternatives.len());
        for sequence in group.alternatives.iter().rev() {
            let mut start = next;
            for pattern in sequence.iter().rev() {
                start = self.pattern(pattern, start)?;
            }
            starts.push(start);
        }
        Ok(match starts[..] {
            [only] => only,
            _ => self.automaton.add(Step::Fork(starts)),
        })
    }
}
