//! What section 7 of the specification forbids in a simplified schema.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Schema;
use crate::diagnostic::Diagnostic;
use crate::stack::with_room;
use crate::tools::markup::name::NameClass;
use crate::tools::markup::patterns::{Definition, Id, Pattern};

/// The kinds of pattern that one holds, as bits.
type Kinds = u16;

const ATTRIBUTE: Kinds = 1;
const ELEMENT: Kinds = 1 << 1;
const TEXT: Kinds = 1 << 2;
const LIST: Kinds = 1 << 3;
const GROUP: Kinds = 1 << 4;
const INTERLEAVE: Kinds = 1 << 5;
const REPETITION: Kinds = 1 << 6;
const EMPTY: Kinds = 1 << 7;
const DATA: Kinds = 1 << 8;
const GROUPED_ATTRIBUTE: Kinds = 1 << 9;
const UNREPEATED_WILDCARD: Kinds = 1 << 10;
/// Allowed only in a list.
const JOINED_DATA: Kinds = 1 << 11;

/// By bit.
const WORDS: [&str; 12] = [
    "an attribute",
    "an element",
    "text",
    "a list",
    "a group",
    "an interleave",
    "a repetition",
    "empty content",
    "a value",
    "an attribute in a group or an interleave",
    "an attribute with a wildcard, unless it is repeated",
    "a value beside other content, or repeated, outside a list",
];

#[derive(Default)]
struct Summary {
    kinds: Kinds,
    attributes: Vec<Arc<NameClass>>,
    elements: Vec<Definition>,
}

struct Checker<'a> {
    schema: &'a Schema,
    summaries: FxHashMap<Id, Rc<Summary>>,
}

pub fn check(schema: &Schema) -> Result<(), Diagnostic> {
    let mut checker = Checker {
        schema,
        summaries: FxHashMap::default(),
    };
    let start = checker.holding(schema.start, "the start", !ELEMENT);
    let mut waiting = start
        .map_err(|it| schema.place.report(it))?
        .elements
        .clone();
    let mut seen = FxHashSet::from_iter(waiting.iter().copied());
    while let Some(definition) = waiting.pop() {
        let element = &schema.elements[definition];
        let content = checker.holding(
            element.content,
            "an element",
            UNREPEATED_WILDCARD | JOINED_DATA,
        );
        let content = content.map_err(|it| {
            element
                .place
                .report(format!("in <{}>, {it}", element.names))
        })?;
        waiting.extend(content.elements.iter().filter(|it| seen.insert(**it)));
    }
    Ok(())
}

impl Checker<'_> {
    fn holding(
        &mut self,
        content: Id,
        holder: &str,
        forbidden: Kinds,
    ) -> Result<Rc<Summary>, String> {
        let summary = self.summary(content)?;
        match summary.kinds & forbidden {
            0 => Ok(summary),
            found => Err(format!(
                "{holder} cannot hold {}",
                WORDS[found.trailing_zeros() as usize]
            )),
        }
    }

    fn summary(&mut self, id: Id) -> Result<Rc<Summary>, String> {
        if let Some(known) = self.summaries.get(&id) {
            return Ok(known.clone());
        }
        let summary = Rc::new(with_room(|| self.summarize(id))?);
        self.summaries.insert(id, summary.clone());
        Ok(summary)
    }

    fn summarize(&mut self, id: Id) -> Result<Summary, String> {
        let (pattern, mut own) = (self.schema.patterns.get(id), Summary::default());
        let when = |condition: bool, kinds| if condition { kinds } else { 0 };
        match pattern {
            Pattern::NotAllowed => {}
            Pattern::Empty => own.kinds = EMPTY,
            Pattern::Text => own.kinds = TEXT,
            Pattern::Element(definition) => (own.kinds, own.elements) = (ELEMENT, vec![definition]),
            Pattern::Attribute(names, value) => {
                self.holding(value, "an attribute", ATTRIBUTE | ELEMENT | JOINED_DATA)?;
                own.kinds = ATTRIBUTE | when(names.has_wildcard(), UNREPEATED_WILDCARD);
                own.attributes.push(names);
            }
            Pattern::List(items) => {
                self.holding(
                    items,
                    "a list",
                    LIST | ELEMENT | ATTRIBUTE | TEXT | INTERLEAVE,
                )?;
                own.kinds = LIST;
            }
            Pattern::Data(_, except) => {
                self.holding(except, "an exception", !DATA)?;
                own.kinds = DATA;
            }
            Pattern::Choice(_) => own = self.union(&pattern)?,
            Pattern::OneOrMore(round) => {
                let round = self.holding(round, "a repetition", GROUPED_ATTRIBUTE)?;
                own = self.union(&pattern)?;
                own.kinds &= !UNREPEATED_WILDCARD;
                own.kinds |= REPETITION | when(round.kinds & (DATA | LIST) != 0, JOINED_DATA);
            }
            Pattern::Group(one, other) | Pattern::Interleave(one, other) => {
                let (one, other) = (self.summary(one)?, self.summary(other)?);
                let is_interleave = matches!(pattern, Pattern::Interleave(..));
                self.check_apart(&one, &other, is_interleave)?;
                own = self.union(&pattern)?;
                let has_content = |side: &Summary| side.kinds & (DATA | LIST | TEXT | ELEMENT) != 0;
                let joins_data =
                    own.kinds & (DATA | LIST) != 0 && has_content(&one) && has_content(&other);
                own.kinds |= if is_interleave { INTERLEAVE } else { GROUP }
                    | when(own.kinds & ATTRIBUTE != 0, GROUPED_ATTRIBUTE)
                    | when(joins_data, JOINED_DATA);
            }
        }
        Ok(own)
    }

    fn union(&mut self, pattern: &Pattern) -> Result<Summary, String> {
        let mut all = Summary::default();
        for part in pattern.parts() {
            let part = self.summary(part)?;
            all.kinds |= part.kinds;
            all.attributes.extend_from_slice(&part.attributes);
            all.elements.extend_from_slice(&part.elements);
        }
        all.attributes.sort_by_key(Arc::as_ptr);
        all.attributes.dedup();
        all.elements.sort();
        all.elements.dedup();
        Ok(all)
    }

    fn check_apart(
        &self,
        one: &Summary,
        other: &Summary,
        is_interleave: bool,
    ) -> Result<(), String> {
        let is_twice =
            |names: &&Arc<NameClass>| other.attributes.iter().any(|it| it.overlaps(names));
        if let Some(names) = one.attributes.iter().find(is_twice) {
            return Err(format!("the attribute `{names}` can occur twice"));
        }
        if !is_interleave {
            return Ok(());
        }
        let names = |definition: &Definition| &self.schema.elements[*definition].names;
        let is_twice = |own: &&NameClass| other.elements.iter().any(|it| names(it).overlaps(own));
        match one.elements.iter().map(names).find(is_twice) {
            Some(names) => Err(format!("both sides of an interleave have <{names}>")),
            None if one.kinds & other.kinds & TEXT != 0 => {
                Err("both sides of an interleave have text".into())
            }
            None => Ok(()),
        }
    }
}
