//! A RELAX NG schema: reading it, and matching XML against it.

mod ast;
mod compact;
mod compile;
mod derive;
mod expected;
mod load;
mod restrictions;
mod xml;

use std::path::Path;
use std::sync::Arc;

use self::ast::Place;
use self::derive::Memos;
use super::datatypes::{Datatype, Value};
use super::name::{Name, NameClass};
use super::patterns::{Definition, Id, LARGEST_TABLE, NOT_ALLOWED, Pattern, Patterns};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Files;

/// It grows as it is used, by the patterns that derivatives make.
pub struct Schema {
    pub(super) patterns: Patterns,
    pub(super) start: Id,
    /// In the order that the start reaches them.
    pub(super) elements: Vec<Element>,
    text_tests: Vec<TextTest>,
    place: Place,
    memos: Memos,
}

pub struct Element {
    pub names: NameClass,
    pub content: Id,
    place: Place,
}

/// A `data` or a `value`.
struct TextTest {
    datatype: Datatype,
    /// With its text.
    only: Option<(Value, String)>,
}

impl Schema {
    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        Self::read(&Files::default().open(path)?)
    }

    pub fn read(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        let schema = compile::compile(&load::load(source, &mut Files::default())?)?;
        schema.check_size()?;
        restrictions::check(&schema)?;
        Ok(schema)
    }

    fn empty(place: Place) -> Self {
        Self {
            patterns: Patterns::default(),
            start: NOT_ALLOWED,
            elements: Vec::new(),
            text_tests: Vec::new(),
            place,
            memos: Memos::default(),
        }
    }

    /// Until this passes, no verdict on a document can be trusted.
    pub(super) fn check_size(&self) -> Result<(), Diagnostic> {
        let message = format!("the schema is too ambiguous: its states pass {LARGEST_TABLE} parts");
        match self.patterns.is_full() {
            true => Err(self.place.report(message)),
            false => Ok(()),
        }
    }

    pub(super) fn definitions_of(&mut self, name: &Name) -> Arc<[Definition]> {
        if let Some(known) = self.memos.by_name.get(name) {
            return known.clone();
        }
        let found = (0..self.elements.len()).filter(|&it| self.elements[it].names.contains(name));
        let found: Arc<[_]> = found.collect();
        self.memos.by_name.insert(name.clone(), found.clone());
        found
    }

    pub(super) fn leaf_of(&mut self, definition: Definition) -> Id {
        self.patterns.make(Pattern::Element(definition))
    }

    /// Those that it spells out.
    pub(super) fn element_names(&self) -> impl Iterator<Item = &Name> {
        self.elements
            .iter()
            .flat_map(|element| element.names.names())
    }
}

#[cfg(test)]
pub(super) fn syntax_of(path: &Path) -> Result<impl PartialEq + use<>, Diagnostic> {
    let mut files = Files::default();
    load::load(&files.open(path)?, &mut files)
}
