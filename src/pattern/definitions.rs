//! Names that users define, in `.tc` files or on the pattern line.

use std::collections::HashMap;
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
        self.extend(parse(&source)?.into_iter().map(Arc::new));
        Ok(())
    }

    /// Keeps the `Name = …` statements of a typed pattern.
    pub fn adopt(&mut self, pattern: &Pattern) {
        self.extend(pattern.statements().iter().cloned());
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

    fn extend(&mut self, statements: impl Iterator<Item = Arc<Statement>>) {
        let all = Arc::make_mut(&mut self.0);
        let mut places: HashMap<_, _> = all.iter().map(|it| it.name.clone()).zip(0..).collect();
        for statement in statements.filter(|it| it.name.is_some()) {
            let place = *places.entry(statement.name.clone()).or_insert(all.len());
            match all.get_mut(place) {
                Some(earlier) => *earlier = statement,
                None => all.push(statement),
            }
        }
    }
}
