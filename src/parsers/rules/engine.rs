//! A file of rules in either language.

use std::path::Path;

use super::error::RunError;
use super::jape::Grammar;
use super::rl3::Program;
use super::store::Store;
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::document::files::Files;

const JAPE_HEADINGS: [&str; 2] = ["phase", "multiphase"];
const RL3_KEYWORDS: [&str; 8] = [
    "annotation",
    "import",
    "include",
    "module",
    "pattern",
    "predicate",
    "rule",
    "transform",
];

pub enum Engine {
    Jape(Box<Grammar>),
    Rl3(Box<Program>),
}

impl Engine {
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        Ok(match is_jape(path, files)? {
            true => Self::Jape(Box::new(Grammar::load(path, files)?)),
            false => Self::Rl3(Box::new(Program::load(path, files)?)),
        })
    }

    pub fn grammar(&self) -> Option<&Grammar> {
        match self {
            Self::Jape(grammar) => Some(grammar),
            Self::Rl3(_) => None,
        }
    }

    pub fn made_types(&self) -> Vec<String> {
        match self {
            Self::Jape(grammar) => grammar.made_types(),
            Self::Rl3(program) => program.made_types(),
        }
    }

    pub fn tested_types(&self) -> Vec<String> {
        match self {
            Self::Jape(grammar) => grammar.tested_types(),
            Self::Rl3(program) => program.tested_types(),
        }
    }

    pub fn run(
        &self,
        store: &mut Store,
        facts: &[(String, String)],
        cancel: &Cancel,
    ) -> Result<(), RunError> {
        match self {
            Self::Jape(grammar) => grammar.run(store, cancel),
            Self::Rl3(program) => program.run(store, facts, cancel),
        }
    }
}

/// By the extension, and else by the content.
fn is_jape(path: &Path, files: &mut Files) -> Result<bool, Diagnostic> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "jape" || extension == "rl3" {
        return Ok(extension == "jape");
    }
    let source = files.open(path)?;
    let lines = || source.text.split(['\r', '\n']);
    let headings = lines().filter_map(|line| line.split_once(':'));
    let mut headings = headings.map(|parts| parts.0.trim().to_ascii_lowercase());
    if headings.any(|heading| JAPE_HEADINGS.contains(&&*heading)) {
        return Ok(true);
    }
    let mut openings = lines().filter_map(|line| line.split([' ', '\t']).next());
    if openings.any(|word| RL3_KEYWORDS.contains(&word)) {
        return Ok(false);
    }
    Err(Diagnostic::new(&source, 0..0, "this is neither JAPE nor RL3").with_hint(
        "a grammar has a `Phase:` line; RL3 has `annotation`, `rule` or `module` in the first column",
    ))
}
