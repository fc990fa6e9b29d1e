//! Selectors, the notation in which a manifest picks nodes: `lambda_expression > parameters:*`.
//! docs/adding-a-language.md describes it.

mod read;
mod siblings;
mod table;

use regex::bytes::Regex;
use tree_sitter::Node;

pub use self::table::Table;
use super::grammar::{FieldId, Grammar, KindId};
use super::supertypes::SupertypeId;
use super::walk::{Frame, Place};
use crate::region::{Offset, Region};

/// Picks the nodes that end any of its chains.
pub struct Selector(Vec<Chain>);

/// Leads from a node, which the first step tests, down to others.
pub struct Paths(Vec<Chain>);

/// Steps from an outer node to an inner one. Never empty.
type Chain = Vec<Step>;

struct Step {
    link: Link,
    field: Option<FieldId>,
    kinds: Vec<Kind>,
    conditions: Vec<Condition>,
    /// The siblings that must follow the node, and that its match takes in.
    run: Vec<Step>,
}

/// How a step's node relates to that of the step before.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    Child,
    Descendant,
    /// The child, its child and so on, for as long as the step fits one. In a run, the
    /// siblings likewise.
    Deepest,
}

enum Kind {
    /// `_`
    Any,
    /// `*`
    Named,
    Exactly(KindId),
    Supertype(SupertypeId),
}

enum Condition {
    First,
    Last,
    Is(Selector),
    After(Selector),
    /// A comment with this text stands above the node, with only comments and these between.
    Under(Regex, Selector),
    /// The path, which may be empty, leads to a node; and to one with this text, if given.
    Has(Chain, Option<Regex>),
    Not(Box<Condition>),
}

/// How far up `A B` looks, so that time stays in step with a tree of any depth.
const FARTHEST_ANCESTOR: usize = 500;

/// What matching needs besides the tree.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
}

impl Scene<'_> {
    /// A node's extent. Grammars let a line comment or a directive take its line break, or the CR
    /// of it, which is given back.
    pub fn region(&self, frame: &Frame) -> Region {
        let mut region = frame.region();
        let text = &self.text.as_bytes()[region.range()];
        if matches!(text.last(), Some(b'\n' | b'\r')) && (frame.node.is_extra() || text[0] == b'#')
        {
            let breaks = text.iter().rev().take_while(|each| b"\r\n".contains(each));
            region.end -= breaks.count() as Offset;
        } else if !region.is_empty()
            && self.text.as_bytes()[region.end as usize - 1..].starts_with(b"\r\n")
        {
            region.end -= 1;
        }
        region
    }
}

impl Selector {
    fn matches(&self, place: Place, scene: Scene) -> bool {
        self.0.iter().any(|chain| ends_at(chain, place, scene))
    }
}

impl Paths {
    /// Calls `reached` for each node that the paths lead to from `place`.
    pub fn follow(&self, place: Place, scene: Scene, reached: &mut dyn FnMut(&Frame)) {
        for path in self.0.iter().filter(|path| path[0].fits(place, scene)) {
            descend(&path[1..], place, scene, reached);
        }
    }
}

fn ends_at(chain: &[Step], place: Place, scene: Scene) -> bool {
    let Some((last, outer)) = chain.split_last() else {
        return true;
    };
    let reach = if last.link == Link::Descendant {
        FARTHEST_ANCESTOR
    } else {
        1
    };
    let mut ancestors = std::iter::successors(place.parent(), |each| each.parent()).take(reach);
    last.fits(place, scene)
        && (outer.is_empty() || ancestors.any(|ancestor| ends_at(outer, ancestor, scene)))
}

fn descend(path: &[Step], from: Place, scene: Scene, reached: &mut dyn FnMut(&Frame)) {
    let Some((step, rest)) = path.split_first() else {
        return reached(from.here());
    };
    let walked = from.walked;
    let mut below = from.below.to_vec();
    // Moves `below` down to `child`, if the step fits it.
    let enter = |below: &mut Vec<_>, child| {
        below.push(child);
        let fits = step.fits(Place { walked, below }, scene);
        if !fits {
            below.pop();
        }
        fits
    };
    for child in from.here().children() {
        below.truncate(from.below.len());
        if !enter(&mut below, child) {
            continue;
        }
        if step.link == Link::Deepest {
            while below[below.len() - 1]
                .children()
                .any(|next| enter(&mut below, next))
            {}
        }
        let below = &below;
        descend(rest, Place { walked, below }, scene, reached);
    }
}

impl Step {
    fn fits(&self, place: Place, scene: Scene) -> bool {
        let here = place.here();
        (self.field.is_none() || self.field == here.field)
            && self.kinds.iter().any(|kind| kind.fits(place, scene))
            // Error recovery makes up the tokens that it misses.
            && !here.node.is_missing()
            && self.conditions.iter().all(|each| each.holds(place, scene))
            && (self.run.is_empty() || siblings::run_end(&self.run, place, scene).is_some())
    }
}

impl Kind {
    fn fits(&self, place: Place, scene: Scene) -> bool {
        let here = place.here();
        match *self {
            Self::Any => is_ordinary(here.node),
            Self::Named => is_ordinary_and_named(here.node),
            Self::Exactly(kind) => kind == here.kind,
            Self::Supertype(id) => scene.grammar.supertypes().includes(id, place),
        }
    }
}

impl Condition {
    fn holds(&self, place: Place, scene: Scene) -> bool {
        match self {
            Self::First | Self::Last => {
                let parent = place.parent().map(|parent| parent.here().node);
                let edge = parent.and_then(|node| edge_child(node, matches!(self, Self::First)));
                edge == Some(place.here().node)
            }
            Self::Is(selector) => selector.matches(place, scene),
            Self::After(selector) => siblings::is_after(selector, place, scene),
            Self::Under(regex, between) => siblings::is_under(regex, between, place, scene),
            Self::Has(path, regex) => {
                let mut found = false;
                descend(path, place, scene, &mut |frame| {
                    let text = &scene.text.as_bytes()[scene.region(frame).range()];
                    found = found || regex.as_ref().is_none_or(|regex| regex.is_match(text));
                });
                found
            }
            Self::Not(condition) => !condition.holds(place, scene),
        }
    }
}

/// Neither a comment, which may stand anywhere, nor an error.
fn is_ordinary(node: Node) -> bool {
    !node.is_extra() && !node.is_error()
}

fn is_ordinary_and_named(node: Node) -> bool {
    node.is_named() && is_ordinary(node)
}

/// The first or else the last of the children that `*` fits.
fn edge_child(parent: Node, first: bool) -> Option<Node> {
    let mut cursor = parent.walk();
    let mut more = if first {
        cursor.goto_first_child()
    } else {
        cursor.goto_last_child()
    };
    while more && !is_ordinary_and_named(cursor.node()) {
        more = if first {
            cursor.goto_next_sibling()
        } else {
            cursor.goto_previous_sibling()
        };
    }
    more.then(|| cursor.node())
}
