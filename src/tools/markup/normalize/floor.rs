//! A lower bound on what the rest of a list of children will cost. The search prunes by it, and a
//! result that meets it is known to be the best.

use rustc_hash::FxHashMap;

use super::cost::{Cost, ELEMENT};
use super::moves::{Class, ClassId, Moves};
use crate::stack::with_room;
use crate::tools::markup::patterns::{Id, Pattern, Patterns, TEXT};

/// Kinds of sibling, as bits.
type Kinds = u8;

const AN_ELEMENT: Kinds = 1;
const SOME_TEXT: Kinds = 2;

/// How a pattern stands to the tokens of one class.
#[derive(Clone, Copy, Default)]
struct Facts {
    starts_with_it: bool,
    has_it: bool,
    last: Kinds,
    all: Kinds,
    /// What can come right before the token.
    before_it: Kinds,
}

#[derive(Default)]
pub struct Floors {
    predecessors: FxHashMap<ClassId, Kinds>,
}

impl Floors {
    /// For each token and the end, the least that it and all later ones need inserted before them.
    pub fn of(&mut self, moves: &mut Moves, content: Id, tokens: &[ClassId]) -> Vec<Cost> {
        let mut floors = vec![0; tokens.len() + 1];
        for (index, &class) in tokens.iter().enumerate().rev() {
            let previous = index.checked_sub(1).map(|it| tokens[it]);
            let is_free = self.can_follow(moves, content, previous, class);
            floors[index] = floors[index + 1] + if is_free { 0 } else { ELEMENT };
        }
        floors
    }

    fn can_follow(
        &mut self,
        moves: &mut Moves,
        content: Id,
        previous: Option<ClassId>,
        id: ClassId,
    ) -> bool {
        let class = moves.classes[id].clone();
        let is_first_in = |moves: &mut Moves, content: Id| {
            moves
                .grammar
                .schema
                .firsts(content)
                .iter()
                .any(|&leaf| takes(&class, leaf))
        };
        let may_do_nothing =
            |class: &Class| class.guide.as_ref().is_some_and(|it| !it.0.always_starts());
        let previous = previous.map(|it| moves.classes[it].clone());
        let Some(previous) = previous else {
            return may_do_nothing(&class) || is_first_in(moves, content);
        };
        if may_do_nothing(&class) || may_do_nothing(&previous) {
            return true;
        }
        let before = *self
            .predecessors
            .entry(id)
            .or_insert_with(|| predecessors(moves, &class));
        match &previous.guide {
            Some((_, contents)) => contents.iter().any(|&content| {
                is_first_in(moves, content)
                    || (before & AN_ELEMENT != 0 && moves.grammar.filling_cost(content) == 0)
            }),
            None => before & AN_ELEMENT != 0 || (before & SOME_TEXT != 0 && takes(&previous, TEXT)),
        }
    }
}

fn takes(class: &Class, leaf: Id) -> bool {
    class
        .leaves
        .binary_search_by_key(&leaf, |each| each.0)
        .is_ok()
}

/// What can stand right before such a token, in any element.
fn predecessors(moves: &mut Moves, class: &Class) -> Kinds {
    let (schema, mut known) = (&mut *moves.grammar.schema, FxHashMap::default());
    (0..schema.elements.len()).fold(0, |kinds, definition| {
        let content = schema.after_faulty_start_tag(schema.elements[definition].content);
        kinds | facts(&schema.patterns, content, class, &mut known).before_it
    })
}

fn facts(patterns: &Patterns, id: Id, class: &Class, known: &mut FxHashMap<Id, Facts>) -> Facts {
    if let Some(&facts) = known.get(&id) {
        return facts;
    }
    let pattern = patterns.get(id);
    let inner = |part| with_room(|| facts(patterns, part, class, known));
    let parts = Vec::from_iter(pattern.parts().into_iter().map(inner));
    let mut own = parts.iter().fold(Facts::default(), |sum, part| Facts {
        starts_with_it: sum.starts_with_it || part.starts_with_it,
        has_it: sum.has_it || part.has_it,
        last: sum.last | part.last,
        all: sum.all | part.all,
        before_it: sum.before_it | part.before_it,
    });
    let when = |condition: bool, kinds: Kinds| if condition { kinds } else { 0 };
    match pattern {
        Pattern::Group(first, second) => {
            own.before_it |= when(parts[1].starts_with_it, parts[0].last);
            own.starts_with_it =
                parts[0].starts_with_it || (patterns.is_nullable(first) && parts[1].starts_with_it);
            own.last = parts[1].last | when(patterns.is_nullable(second), parts[0].last);
        }
        Pattern::Interleave(..) => {
            own.before_it |=
                when(parts[0].has_it, parts[1].all) | when(parts[1].has_it, parts[0].all);
        }
        Pattern::OneOrMore(_) => own.before_it |= when(own.starts_with_it, own.last),
        Pattern::Text | Pattern::Element(_) | Pattern::Data(..) | Pattern::List(_) => {
            let is_it = takes(class, id);
            let kind = if matches!(pattern, Pattern::Element(_)) {
                AN_ELEMENT
            } else {
                SOME_TEXT
            };
            let before_it = when(is_it && id == TEXT, SOME_TEXT);
            own = Facts {
                starts_with_it: is_it,
                has_it: is_it,
                last: kind,
                all: kind,
                before_it,
            };
        }
        _ => {}
    }
    known.insert(id, own);
    own
}
