//! RL3 programs: transformers rewrite the input facts, then rules and annotators assert new ones.

mod actions;
mod conditions;
mod cursor;
mod evaluate;
mod facts;
mod format;
mod host;
mod load;
mod model;
mod occurrences;
mod outline;
mod regex;
mod run;
#[cfg(test)]
mod tests;
mod text;
mod weights;

use std::path::{Path, PathBuf};

use self::model::{Condition, Step, Transformer};
use super::error::RunError;
use super::store::Store;
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Files;
use crate::parsers::structure::distinct;

#[derive(Default)]
pub struct Program {
    transformers: Vec<Transformer>,
    /// Rules and annotators, as they were written.
    steps: Vec<Step>,
    /// The `if` blocks of named patterns and the bodies of predicates, which are used by number.
    blocks: Vec<Vec<Condition>>,
    annotation_labels: Vec<String>,
}

impl Program {
    /// Reads a module or a project file.
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        load::program(path, files)
    }

    pub fn made_types(&self) -> Vec<String> {
        let actions = self.steps.iter().flat_map(|step| &step.actions);
        distinct(actions.map(|action| action.label.to_string()))
    }

    /// The labels that `{annotation X}` names.
    pub fn tested_types(&self) -> Vec<String> {
        distinct(self.annotation_labels.iter().cloned())
    }

    /// Adds each asserted fact to the store. `facts` are inputs besides the document, `text`.
    pub fn run(
        &self,
        store: &mut Store,
        facts: &[(String, String)],
        cancel: &Cancel,
    ) -> Result<(), RunError> {
        run::Run::new(self, store, facts, cancel).all()
    }
}

/// Where the file `name` lies: beside the file `from`, on the search path, or else beside `root`,
/// the file that the user named.
fn locate(files: &Files, name: &str, from: &Source, root: &Source) -> PathBuf {
    let (nearest, last_resort) = (files.locate(name, from), files.locate(name, root));
    match !nearest.is_file() && last_resort.is_file() {
        true => last_resort,
        false => nearest,
    }
}
