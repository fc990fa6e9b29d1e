//! Fits each element of the input, from the leaves up, to each definition that has its name.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cost::{Cost, DROPPED_BYTE};
use super::guide::{Action, Guide, Tag};
use super::moves::{Class, ClassId};
use super::solver::{Solution, Solver};
use super::{Failure, Options};
use crate::document::xml::SPACE;
use crate::stack::with_room;
use crate::tools::markup::datatypes::is_blank;
use crate::tools::markup::input::{Child, Input};
use crate::tools::markup::name::Name;
use crate::tools::markup::patterns::{EMPTY, Id, NOT_ALLOWED, TEXT};
use crate::tools::markup::schema::Schema;

pub struct Fitted<'a> {
    pub input: Input<'a>,
    pub tokens: Vec<Token<'a>>,
    pub attempts: Vec<Attempt>,
    /// What the guides inside it ask of the elements around it.
    demands: Vec<Guide>,
}

pub struct Token<'a> {
    pub child: Child<'a>,
    pub part: Part<'a>,
    class: ClassId,
    /// Of what is inside it, at best.
    cost: Cost,
}

pub enum Part<'a> {
    Text,
    Element(Box<Fitted<'a>>),
    Guide(Rc<(Guide, Tag)>),
}

/// How an element does against one definition.
pub struct Attempt {
    pub leaf: Id,
    pub dropped_attributes: Vec<(Name, Range<usize>)>,
    pub verdict: Verdict,
}

pub enum Verdict {
    /// With the state that refused it.
    BadAttribute(Id, Name, Range<usize>),
    MissingAttribute(Id),
    /// It has nothing but text, which fits as it is.
    Plain,
    Searched(Rc<Solution>),
}

/// A stretch of the input that is not copied, with what it was if that is a loss.
pub type Erasure = (Range<usize>, Option<String>);

pub struct Fitter<'s> {
    pub solver: Solver<'s>,
    pub options: Options,
    /// By where each starts.
    pub guides: FxHashMap<usize, Rc<(Guide, Tag)>>,
    pub erasures: Vec<Erasure>,
    pub is_certain: bool,
}

impl Fitted<'_> {
    /// None if it does not fit.
    pub fn cost(&self, attempt: &Attempt) -> Option<Cost> {
        let own = match &attempt.verdict {
            Verdict::Plain => 0,
            Verdict::Searched(solution) => solution.outcome.as_ref().ok()?.cost,
            _ => return None,
        };
        let dropped = attempt
            .dropped_attributes
            .iter()
            .map(|each| drop_cost(&each.1));
        Some(
            own + dropped
                .chain(self.tokens.iter().map(|token| token.cost))
                .sum::<Cost>(),
        )
    }
}

fn drop_cost(span: &Range<usize>) -> Cost {
    span.len() as Cost * DROPPED_BYTE
}

impl<'s> Fitter<'s> {
    pub fn schema(&mut self) -> &mut Schema {
        self.solver.moves.grammar.schema
    }

    pub fn document<'a>(&mut self, input: Input<'a>) -> Result<Fitted<'a>, Failure> {
        let mut fitted = self.children(input, &[])?;
        let start = self.schema().start;
        let verdict = self.content(&fitted, start)?;
        fitted.attempts.push(Attempt {
            leaf: EMPTY,
            dropped_attributes: Vec::new(),
            verdict,
        });
        Ok(fitted)
    }

    fn element<'a>(&mut self, input: Input<'a>) -> Result<Fitted<'a>, Failure> {
        let definitions = self.schema().definitions_of(&input.name());
        let mut starts = Vec::new();
        for &definition in definitions.iter() {
            let (leaf, mut dropped_attributes) = (self.schema().leaf_of(definition), Vec::new());
            let content = self.schema().elements[definition].content;
            starts.push((
                leaf,
                self.start_tag(input, content, &mut dropped_attributes),
                dropped_attributes,
            ));
        }
        let contents = Vec::from_iter(
            starts
                .iter()
                .filter_map(|each| each.1.as_ref().ok().copied()),
        );
        let mut fitted = self.children(input, &contents)?;
        for (leaf, start, dropped_attributes) in starts {
            let verdict = match start {
                Ok(content) => self.content(&fitted, content)?,
                Err(verdict) => verdict,
            };
            fitted.attempts.push(Attempt {
                leaf,
                dropped_attributes,
                verdict,
            });
        }
        Ok(fitted)
    }

    fn start_tag(
        &mut self,
        input: Input,
        mut state: Id,
        dropped: &mut Vec<(Name, Range<usize>)>,
    ) -> Result<Id, Verdict> {
        for (name, value, span) in input.attributes() {
            match self.schema().after_attribute(state, &name, value, &input) {
                NOT_ALLOWED if self.options.may_drop => dropped.push((name, span)),
                NOT_ALLOWED => return Err(Verdict::BadAttribute(state, name, span)),
                next => state = next,
            }
        }
        match self.schema().after_start_tag(state) {
            NOT_ALLOWED => Err(Verdict::MissingAttribute(state)),
            content => Ok(content),
        }
    }

    fn content(&mut self, fitted: &Fitted, content: Id) -> Result<Verdict, Failure> {
        let only_text = match &fitted.tokens[..] {
            [] => Some(fitted.input.node.text().unwrap_or_default()).filter(|it| is_blank(it)),
            [
                Token {
                    child: Child::Text(text, _),
                    ..
                },
            ] => Some(&**text),
            _ => None,
        };
        if only_text.is_some_and(|text| self.schema().is_whole(content, text, &fitted.input)) {
            return Ok(Verdict::Plain);
        }
        let classes = Vec::from_iter(fitted.tokens.iter().map(|token| token.class));
        let mut solution = self.solver.solve(content, &classes, &[])?;
        // Dropping the root would leave nothing of the document.
        let is_only_root =
            fitted.input.node.is_root() && classes.len() == 1 && !self.options.is_fragment;
        if solution.outcome.is_err() && self.options.may_drop && !is_only_root {
            self.is_certain &= solution.is_certain;
            let more = |token: &Token| {
                drop_cost(&token.child.span())
                    .saturating_sub(token.cost)
                    .max(DROPPED_BYTE)
            };
            solution = self.solver.solve(
                content,
                &classes,
                &Vec::from_iter(fitted.tokens.iter().map(more)),
            )?;
        }
        self.is_certain &= solution.is_certain;
        Ok(Verdict::Searched(solution))
    }

    /// `contents` are what the element may hold, by its several definitions.
    fn children<'a>(&mut self, input: Input<'a>, contents: &[Id]) -> Result<Fitted<'a>, Failure> {
        let mut fitted = Fitted {
            input,
            tokens: Vec::new(),
            attempts: Vec::new(),
            demands: Vec::new(),
        };
        for child in input.children(true, &mut |child| self.unwraps(child)) {
            let (part, class, cost) = match &child {
                Child::Text(text, _) if is_blank(text) => continue,
                Child::Text(text, _) => (Part::Text, self.text_class(text, input), 0),
                Child::Element(element) => {
                    let mut inner = with_room(|| self.element(*element))?;
                    let (mut class, cost) = element_class(&inner);
                    class.demands = std::mem::take(&mut inner.demands);
                    class
                        .demands
                        .retain(|it| self.holds_here(it, input, contents, &mut fitted.demands));
                    (Part::Element(Box::new(inner)), class, cost)
                }
                Child::Guide(instruction) => {
                    let read = self.guides[&instruction.node.range().start].clone();
                    if !self.holds_here(&read.0, input, contents, &mut fitted.demands) {
                        self.erasures.push((child.span(), None));
                        continue;
                    }
                    let class = self.guide_class(&read.0, &read.1, input);
                    (Part::Guide(read), class, 0)
                }
            };
            let class = self.solver.moves.class(class);
            fitted.tokens.push(Token {
                child,
                part,
                class,
                cost,
            });
        }
        Ok(fitted)
    }

    /// Whether a guide is for the search of `parent`'s children to obey. It may be met already, or
    /// be one for the elements further out.
    fn holds_here(
        &mut self,
        guide: &Guide,
        parent: Input,
        contents: &[Id],
        outward: &mut Vec<Guide>,
    ) -> bool {
        let name = &guide.mark.name;
        let mut around = parent.node.ancestors().filter(|it| it.is_element());
        let is_inside = !guide.always_starts() && around.any(|it| Name::of_element(it) == *name);
        let is_outward = match guide.action {
            Action::EnsureInside | Action::ProceedWith
                if is_inside && guide.mark.depth.is_none() =>
            {
                return false;
            }
            Action::EnsureInside => !parent.node.is_root() && !self.can_hold(contents, name),
            action => action == Action::EnsureOutside,
        };
        if is_outward && !outward.contains(guide) {
            outward.push(guide.clone());
        }
        !is_outward || guide.action == Action::EnsureOutside
    }

    fn can_hold(&mut self, contents: &[Id], name: &Name) -> bool {
        self.schema()
            .definitions_of(name)
            .iter()
            .any(|&definition| {
                let leaf = self.schema().leaf_of(definition);
                contents
                    .iter()
                    .any(|&it| self.solver.moves.grammar.descendants(it).contains(&leaf))
            })
    }

    /// An element that the schema does not know can lose its tags and keep its content.
    fn unwraps(&mut self, element: Input) -> bool {
        let is_root = element.node.parent().is_some_and(|it| it.is_root());
        let is_scaffold = is_root && self.options.is_fragment;
        let (start, end) = (element.start_tag(), element.end_tag());
        let unwraps = is_scaffold
            || self.options.may_drop
                && self.schema().definitions_of(&element.name()).is_empty()
                && !element.xml.text()[start.clone()].contains("xmlns:");
        if unwraps {
            let loss = (!is_scaffold).then(|| format!("the tags of <{}>", element.written_name()));
            self.erasures.extend((end != start).then_some((end, None)));
            self.erasures.push((start, loss));
        }
        unwraps
    }

    fn text_class(&mut self, text: &str, parent: Input) -> Class {
        let (mut class, trimmed) = (Class::default(), text.trim_matches(SPACE));
        class.leaves.push((TEXT, 0));
        let grammar = &mut self.solver.moves.grammar;
        for &leaf in &grammar.data_leaves {
            if grammar.schema.leaf_takes(leaf, trimmed, &parent) {
                class.leaves.push((leaf, 0));
                if !grammar.schema.leaf_takes(leaf, text, &parent) {
                    class.only_trimmed.push(leaf);
                }
            }
        }
        class
    }

    fn guide_class(&mut self, guide: &Guide, tag: &Tag, parent: Input) -> Class {
        let (schema, mut options) = (self.schema(), Vec::new());
        for &definition in schema.definitions_of(&guide.mark.name).iter() {
            let mut state = schema.elements[definition].content;
            for (name, value) in &tag.attributes {
                state = schema.after_attribute(state, name, value, &parent);
            }
            let content = schema.after_start_tag(state);
            options.extend(
                (content != NOT_ALLOWED).then(|| ((schema.leaf_of(definition), 0), content)),
            );
        }
        options.sort_unstable();
        let (leaves, contents) = options.into_iter().unzip();
        Class {
            leaves,
            guide: Some((guide.clone(), contents)),
            ..Class::default()
        }
    }
}

/// With the cost of its best definition.
fn element_class(element: &Fitted) -> (Class, Cost) {
    let name = element.input.name();
    let is_barred = |it: &Guide| it.action == Action::EnsureOutside && it.mark.name == name;
    let attempts = element
        .attempts
        .iter()
        .filter(|_| !element.demands.iter().any(is_barred));
    let mut leaves = Vec::from_iter(attempts.filter_map(|it| Some((it.leaf, element.cost(it)?))));
    let best = leaves.iter().map(|each| each.1).min().unwrap_or(0);
    leaves.iter_mut().for_each(|each| each.1 -= best);
    leaves.sort_unstable();
    (
        Class {
            leaves,
            ..Class::default()
        },
        best,
    )
}
