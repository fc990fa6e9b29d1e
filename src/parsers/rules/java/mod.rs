//! The Java of JAPE's right sides.
//!
//! `compile` checks a block's types and finds each method in the `library`, so that what we lack
//! is an error before anything runs. `run` walks the resulting `code`.

mod arithmetic;
mod classes;
mod code;
mod compile;
mod containers;
mod describe;
mod dialect;
mod fault;
mod key;
mod library;
mod members;
mod regex;
mod run;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod types;
mod units;
mod value;

use std::ops::Range;
use std::sync::Arc;

use self::code::Code;
pub use self::compile::Imports;
pub use self::regex::JavaRegex;
pub use self::run::Machine;
use super::error::RunError;
use super::store::{AnnotationId, Rule, Store, Text};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};

/// What lies between a block's braces.
pub struct Snippet<'a> {
    pub source: &'a Arc<Source>,
    pub span: Range<usize>,
}

/// A rule that matched, and the annotations of each label that has any.
pub struct Firing<'a> {
    pub rule: &'a Arc<Rule>,
    pub bindings: &'a [(Text, Vec<AnnotationId>)],
}

pub struct Flow {
    pub ends_phase: bool,
    /// `return` skips the rule's later actions too.
    pub has_returned: bool,
}

pub struct Block {
    source: Arc<Source>,
    span: Range<usize>,
    code: Code,
    slots: usize,
    read_types: Vec<String>,
    made_types: Vec<String>,
}

impl Block {
    /// The block sees `xAnnots` for its own `label`, and for those of the rule's earlier actions.
    pub fn compile(
        snippet: Snippet,
        label: Option<&str>,
        earlier_labels: &[String],
        imports: &Imports,
    ) -> Result<Self, Diagnostic> {
        let labels = earlier_labels.iter().map(String::as_str).chain(label);
        compile::block(snippet, labels.collect(), imports)
    }

    pub fn compile_controller(snippet: Snippet, imports: &Imports) -> Result<Self, Diagnostic> {
        compile::block(snippet, Vec::new(), imports)
    }

    pub fn run(
        &self,
        machine: &mut Machine,
        store: &mut Store,
        firing: &Firing,
        cancel: &Cancel,
    ) -> Result<Flow, RunError> {
        run::block(self, machine, store, firing, cancel)
    }

    /// The annotation types that it looks up by a literal name.
    pub fn read_types(&self) -> &[String] {
        &self.read_types
    }

    /// The annotation types that it adds by a literal name.
    pub fn made_types(&self) -> &[String] {
        &self.made_types
    }
}
