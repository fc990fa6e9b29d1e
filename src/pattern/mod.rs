//! The pattern language. A pattern is parsed once, then bound to each document's names and
//! evaluated there. Nothing here knows of any format: names come through the [`Names`] trait.

mod amendment;
mod definitions;
mod evaluate;
mod matches;
mod names;
mod plan;
mod search;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod warnings;
mod wording;

use std::sync::Arc;

pub use amendment::{Amendment, remainders};
pub use definitions::Definitions;
pub use evaluate::{Step, Tally};
pub use matches::Matches;
pub use names::{Details, Features, FieldTable, Name, NamedSet, Names, feature_text};
pub use plan::BUILT_IN_NAMES;
pub use search::RecentSearches;
pub use syntax::{OPERATORS, TokenClass, classify, ordinal_words, quote_name, relation_words};
pub use value::Value;
pub use wording::Wording;

use self::evaluate::Evaluator;
use self::plan::Plan;
use self::syntax::Statement;
use crate::cancel::{Cancel, Cancelled};
use crate::diagnostic::{Diagnostic, Source};
use crate::region::Region;
use crate::stack::with_room;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("cancelled")]
    Cancelled,
    #[error(transparent)]
    Invalid(#[from] Diagnostic),
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// As if every literal and regex had the flag `i`.
    pub ignore_case: bool,
    pub definitions: Definitions,
}

/// The document that a pattern runs on, and the state of whoever is asking.
#[derive(Clone)]
pub struct Context<'a> {
    pub names: &'a dyn Names,
    pub selection: Option<Region>,
    pub cancel: Cancel,
}

impl<'a> Context<'a> {
    pub fn new(names: &'a dyn Names) -> Self {
        Self {
            names,
            selection: None,
            cancel: Cancel::default(),
        }
    }
}

/// A parsed pattern. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Pattern {
    source: Arc<Source>,
    /// Never empty.
    statements: Arc<[Arc<Statement>]>,
    options: Options,
}

impl Pattern {
    /// Checks the syntax. Names are checked later, since they differ between documents.
    pub fn compile(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        let source = Source::typed(text);
        let statements = syntax::parse(&source)?;
        if statements.is_empty() {
            let error = Diagnostic::new(&source, 0..0, "the pattern is empty");
            return Err(error.with_hint("try `Line contains \"text\"`"));
        }
        Ok(Self {
            source,
            statements: statements.into_iter().map(Arc::new).collect(),
            options: options.clone(),
        })
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn defined_names(&self) -> Vec<&str> {
        self.statements
            .iter()
            .filter_map(|statement| statement.name.as_deref())
            .collect()
    }

    /// Refuses unknown names and bad recursion, and returns the warnings. Reads no text.
    pub fn check(&self, names: &dyn Names) -> Result<Vec<Diagnostic>, Diagnostic> {
        let plan = Plan::bind(self, names)?;
        Ok(warnings::misreadings(
            self.statements.iter().map(Arc::as_ref),
            &plan,
        ))
    }

    pub fn find(&self, context: &Context) -> Result<Matches, Error> {
        Evaluator::new(&Plan::bind(self, context.names)?, context).matches()
    }

    /// How the pattern was read, with the count at each step.
    pub fn explain(&self, context: &Context) -> Result<Vec<Step>, Error> {
        Evaluator::new(&Plan::bind(self, context.names)?, context).explain()
    }

    /// The first match inside each of `scopes`, and what is known of them. An ordinal with no
    /// scope counts inside each.
    pub fn first_in_each(
        &self,
        context: &Context,
        scopes: &[Region],
    ) -> Result<(Vec<Option<Region>>, Matches), Error> {
        let plan = Plan::bind(self, context.names)?;
        if scopes.is_empty() {
            return Ok(Default::default());
        }
        Evaluator::new(&plan, context).first_in_each(scopes)
    }

    fn statements(&self) -> &[Arc<Statement>] {
        &self.statements
    }

    pub fn options(&self) -> &Options {
        &self.options
    }
}
