//! Names that users define, in `.tc` files or on the pattern line.

use std::sync::Arc;

use super::Pattern;
use super::syntax::{Statement, parse, quote_name};
use crate::diagnostic::{Diagnostic, Source};

/// Definitions in the order that they were made. A later one of the same name replaces the earlier.
#[derive(Clone, Debug, Default)]
pub struct Definitions(Arc<Vec<Arc<Statement>>>);

impl Definitions {
    /// Adds the definitions of a `.tc` file.
    pub fn load(&mut self, source: Arc<Source>) -> Result<(), Diagnostic> {
        parse(&source)?
            .into_iter()
            .for_each(|statement| self.insert(Arc::new(statement)));
        Ok(())
    }

    /// Keeps the `Name = …` statements of a typed pattern.
    pub fn adopt(&mut self, pattern: &Pattern) {
        pattern
            .statements()
            .iter()
            .for_each(|statement| self.insert(statement.clone()));
    }

    pub fn remove(&mut self, name: &str) -> bool {
        let index = self.position(name);
        index
            .map(|index| Arc::make_mut(&mut self.0).remove(index))
            .is_some()
    }

    /// Each name, with the text of its pattern.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .filter_map(|each| Some((each.name.as_deref()?, each.text_of(&each.body))))
    }

    /// The text of a `.tc` file that holds these definitions.
    pub fn to_source(&self) -> String {
        self.iter()
            .map(|(name, body)| format!("{} = {body};\n", quote_name(name)))
            .collect()
    }

    pub(super) fn statements(&self) -> &[Arc<Statement>] {
        &self.0
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0
            .iter()
            .position(|each| each.name.as_deref() == Some(name))
    }

    fn insert(&mut self, statement: Arc<Statement>) {
        let Some(name) = &statement.name else { return };
        match self.position(name) {
            Some(index) => Arc::make_mut(&mut self.0)[index] = statement,
            None => Arc::make_mut(&mut self.0).push(statement),
        }
    }
}
