//! Looking sideways from a node, for text that a grammar leaves as a flat list of tokens, such as
//! the arguments of a Rust macro, and for the comments above a declaration.

use regex::bytes::Regex;
use tree_sitter::{Node, TreeCursor};

use super::{Link, Scene, Selector, Step};
use crate::parsers::syntax::walk::{Frame, Place};

/// An error's children lie in one flat list, which each look at a sibling must go through.
const WIDEST_ERROR: usize = 2_000;

/// The last node of the run that `steps` describe after `place`, or None if they don't fit.
pub fn run_end<'tree>(
    steps: &[Step],
    place: Place<'_, 'tree>,
    scene: Scene,
) -> Option<Frame<'tree>> {
    let mut last = *place.here();
    for step in steps {
        let advance = |last: &Frame<'tree>| {
            let next = beside(place, last.node, TreeCursor::goto_next_sibling)?;
            at_sibling(place, next, |place| step.fits(place, scene)).then_some(next)
        };
        if step.link == Link::Deepest {
            while let Some(next) = advance(&last) {
                last = next;
            }
        } else {
            last = advance(&last)?;
        }
    }
    Some(last)
}

/// Whether the selector picks the node or token just before `place`.
pub fn is_after(selector: &Selector, place: Place, scene: Scene) -> bool {
    beside(place, place.here().node, TreeCursor::goto_previous_sibling)
        .is_some_and(|before| at_sibling(place, before, |place| selector.matches(place, scene)))
}

/// Whether `regex` is found in the text from one of the comments above `place` up to it.
pub fn is_under(regex: &Regex, between: &Selector, place: Place, scene: Scene) -> bool {
    let node = place.here().node;
    let may_pass =
        |it: &Frame| it.node.is_extra() || at_sibling(place, *it, |it| between.matches(it, scene));
    let text_from = |it: Frame| &scene.text.as_bytes()[it.node.start_byte()..node.start_byte()];
    let above = siblings(place, node, TreeCursor::goto_previous_sibling)
        .into_iter()
        .flatten();
    above
        .take_while(may_pass)
        .any(|it| regex.is_match(text_from(it)))
}

type Side<'tree> = fn(&mut TreeCursor<'tree>) -> bool;

/// The nearest sibling on one side that is no comment.
fn beside<'tree>(
    place: Place<'_, 'tree>,
    node: Node<'tree>,
    side: Side<'tree>,
) -> Option<Frame<'tree>> {
    siblings(place, node, side)?.find(|each| !each.node.is_extra())
}

/// `node` has the parent of `place`, which a node's own methods would look for from the root.
fn siblings<'tree>(
    place: Place<'_, 'tree>,
    node: Node<'tree>,
    side: Side<'tree>,
) -> Option<impl Iterator<Item = Frame<'tree>> + use<'tree>> {
    let parent = place.parent()?.here().node;
    let is_too_wide = parent.is_error() && parent.child_count() as usize > WIDEST_ERROR;
    let mut cursor = (!is_too_wide).then(|| parent.walk())?;
    cursor.goto_first_child_for_byte(node.start_byte().saturating_sub(1))?;
    while cursor.node() != node {
        cursor.goto_next_sibling().then_some(())?;
    }
    Some(std::iter::from_fn(move || {
        side(&mut cursor).then(|| Frame {
            node: cursor.node(),
            kind: cursor.node().kind_id(),
            field: None,
        })
    }))
}

fn at_sibling<'tree>(
    place: Place<'_, 'tree>,
    sibling: Frame<'tree>,
    test: impl FnOnce(Place) -> bool,
) -> bool {
    place.parent().is_some_and(|Place { walked, below }| {
        let below = &[below, &[sibling]].concat();
        test(Place { walked, below })
    })
}
