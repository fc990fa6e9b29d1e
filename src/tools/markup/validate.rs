//! Validation. An element is matched against all its possible definitions at once, so nothing is
//! read twice, and after a fault it goes on to find the next.

use std::ops::Range;

use super::input::{Child, Input};
use super::name::Name;
use super::patterns::{Definition, Id, NOT_ALLOWED};
use super::schema::Schema;
use crate::diagnostic::Diagnostic;
use crate::stack::with_room;

/// The definitions that an element may yet satisfy, each with what is left of it.
type States = Vec<(Definition, Id)>;

struct Validator<'s> {
    schema: &'s mut Schema,
    faults: Vec<Diagnostic>,
    most_faults: usize,
}

/// The first `most_faults` faults of a document.
pub fn validate(schema: &mut Schema, document: Input, most_faults: usize) -> Vec<Diagnostic> {
    let states = vec![(0, schema.start)];
    let mut validator = Validator {
        schema,
        faults: Vec::new(),
        most_faults,
    };
    validator.content(document, states);
    validator.faults.truncate(most_faults);
    validator.faults
}

/// Why no state of an element takes this attribute.
pub fn attribute_fault(schema: &mut Schema, states: &[Id], element: Input, name: &Name) -> String {
    let values = Vec::from_iter(states.iter().flat_map(|&it| schema.values_of(it, name)));
    if !values.is_empty() {
        return format!(
            "`{name}` cannot have this value; expected {}",
            schema.expected(&values).listed(None)
        );
    }
    let leaves = Vec::from_iter(states.iter().flat_map(|&it| schema.attributes(it).to_vec()));
    let fault = format!(
        "<{}> cannot have the attribute `{name}` here",
        element.written_name()
    );
    match leaves.is_empty() {
        true => fault,
        false => format!("{fault}; expected {}", schema.worded(&leaves).listed(None)),
    }
}

/// Why no state of an element lets its start tag end.
pub fn start_tag_fault(schema: &mut Schema, states: &[Id], element: Input) -> String {
    let missing = Vec::from_iter(states.iter().flat_map(|&it| schema.missing_attributes(it)));
    match missing.is_empty() {
        true => format!("the schema allows no <{}>", element.written_name()),
        false => format!(
            "<{}> lacks an attribute; expected {}",
            element.written_name(),
            schema.worded(&missing).listed(None)
        ),
    }
}

fn patterns(states: &States) -> Vec<Id> {
    states.iter().map(|state| state.1).collect()
}

impl Validator<'_> {
    /// Moves every state on, unless none can.
    fn advance(
        &mut self,
        states: &mut States,
        mut step: impl FnMut(&mut Schema, Id) -> Id,
    ) -> bool {
        let moved = states
            .iter()
            .map(|&(definition, state)| (definition, step(self.schema, state)));
        let moved = Vec::from_iter(moved.filter(|state| state.1 != NOT_ALLOWED));
        (!moved.is_empty()).then(|| *states = moved).is_some()
    }

    /// Gives those of `definitions` that it satisfies, or comes nearest to.
    fn element(&mut self, element: Input, definitions: &[Definition]) -> Vec<Definition> {
        let content =
            |&definition: &Definition| (definition, self.schema.elements[definition].content);
        let mut states = States::from_iter(definitions.iter().map(content));
        let faults = self.faults.len();
        for (name, value, span) in element.attributes() {
            if !self.advance(&mut states, |schema, it| {
                schema.after_attribute(it, &name, value, &element)
            }) && self.faults.len() < self.most_faults
            {
                let fault = attribute_fault(self.schema, &patterns(&states), element, &name);
                self.faults.push(element.xml.report(span, fault));
            }
        }
        if !self.advance(&mut states, Schema::after_start_tag) {
            if self.faults.len() == faults {
                let fault = start_tag_fault(self.schema, &patterns(&states), element);
                self.faults
                    .push(element.xml.report(element.start_tag(), fault));
            }
            self.advance(&mut states, Schema::after_faulty_start_tag);
        }
        with_room(|| self.content(element, states))
    }

    fn content(&mut self, parent: Input, mut states: States) -> Vec<Definition> {
        let children = parent.children(false, &mut |_| false);
        let only_text = match &children[..] {
            [] => Some(""),
            [Child::Text(text, _)] => Some(&**text),
            _ => None,
        };
        if let Some(text) = only_text {
            let mut fitting = states.clone();
            fitting.retain(|state| self.schema.is_whole(state.1, text, &parent));
            if !fitting.is_empty() {
                return fitting.into_iter().map(|state| state.0).collect();
            }
        }
        // After one fault the place in the content is unknown, so others would only echo it.
        let mut is_lost = false;
        for child in &children {
            if self.faults.len() >= self.most_faults {
                break;
            }
            let fits = !is_lost && self.child(parent, child, &mut states);
            if !fits && !is_lost {
                self.fault(parent, &states, child.place(), Some(child));
                is_lost = true;
            }
            if let (false, Child::Element(element)) = (fits, child) {
                let definitions = self.schema.definitions_of(&element.name());
                if !definitions.is_empty() {
                    self.element(*element, &definitions);
                }
            }
        }
        let ends = |schema: &mut Schema, state| {
            if schema.patterns.is_nullable(state) {
                state
            } else {
                NOT_ALLOWED
            }
        };
        if !is_lost && self.faults.len() < self.most_faults && !self.advance(&mut states, ends) {
            self.fault(parent, &states, parent.end_tag(), None);
        }
        states.into_iter().map(|state| state.0).collect()
    }

    fn child(&mut self, parent: Input, child: &Child, states: &mut States) -> bool {
        let element = match child {
            Child::Element(element) => *element,
            Child::Text(text, _) if !super::datatypes::is_blank(text) => {
                return self.advance(states, |schema, it| schema.after_text(it, text, &parent));
            }
            _ => return true,
        };
        let mut definitions = self.schema.definitions_of(&element.name()).to_vec();
        definitions.retain(|&definition| {
            let leaf = self.schema.leaf_of(definition);
            states
                .iter()
                .any(|state| self.schema.firsts(state.1).binary_search(&leaf).is_ok())
        });
        if definitions.is_empty() {
            return false;
        }
        let definitions = self.element(element, &definitions);
        self.advance(states, |schema, it| schema.after_element(it, &definitions));
        true
    }

    /// Without a child, the content ends too soon.
    fn fault(
        &mut self,
        parent: Input,
        states: &States,
        place: Range<usize>,
        child: Option<&Child>,
    ) {
        let mut expected = self.schema.expected(&patterns(states));
        if states
            .iter()
            .any(|state| self.schema.patterns.is_nullable(state.1))
        {
            expected.end = Some(format!("</{}>", parent.written_name()));
        }
        let name = child.and_then(Child::name);
        let problem = match child {
            Some(child) => format!("{} is not allowed here", child.wording()),
            None => format!("<{}> ends too soon", parent.written_name()),
        };
        let mut fault = parent.xml.report(
            place,
            format!("{problem}; expected {}", expected.listed(name.as_ref())),
        );
        fault.hint = name.and_then(|name| self.schema.namespace_hint(&name));
        self.faults.push(fault);
    }
}
