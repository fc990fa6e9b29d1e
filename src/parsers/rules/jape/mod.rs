//! JAPE grammars: cascades of regular expressions over annotations.

use std::path::Path;

use super::error::RunError;
use super::files::Files;
use super::store::Store;
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;

pub struct Grammar;

impl Grammar {
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        files.open(path).map(|_| Self)
    }

    pub fn run(&self, _store: &mut Store, cancel: &Cancel) -> Result<(), RunError> {
        Ok(cancel.check()?)
    }

    pub fn tested_types(&self) -> Vec<String> {
        Vec::new()
    }

    pub fn made_types(&self) -> Vec<String> {
        Vec::new()
    }

    pub fn tests_feature(&self, _kind: &str, _feature: &str) -> Option<Diagnostic> {
        None
    }
}
