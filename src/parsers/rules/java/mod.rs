//! The Java of JAPE's right sides.

mod dialect;
mod regex;

use std::ops::Range;
use std::sync::Arc;

pub use self::regex::JavaRegex;
use super::error::RunError;
use super::store::{AnnotationId, Rule, Store, Text};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};

pub struct Snippet<'a> {
    pub source: &'a Arc<Source>,
    pub span: Range<usize>,
}

pub struct Firing<'a> {
    pub rule: &'a Arc<Rule>,
    pub bindings: &'a [(Text, Vec<AnnotationId>)],
}

pub struct Flow {
    pub ends_phase: bool,
    pub has_returned: bool,
}

#[derive(Default)]
pub struct Machine {}

#[derive(Default)]
pub struct Imports {}

impl Imports {
    pub fn read(snippet: Snippet) -> Result<Self, Diagnostic> {
        Err(refusal(snippet))
    }
}

pub enum Block {}

impl Block {
    pub fn compile(
        snippet: Snippet,
        _: Option<&str>,
        _: &[String],
        _: &Imports,
    ) -> Result<Self, Diagnostic> {
        Err(refusal(snippet))
    }

    pub fn compile_controller(snippet: Snippet, _: &Imports) -> Result<Self, Diagnostic> {
        Err(refusal(snippet))
    }

    pub fn run(
        &self,
        _: &mut Machine,
        _: &mut Store,
        _: &Firing,
        _: &Cancel,
    ) -> Result<Flow, RunError> {
        match *self {}
    }

    pub fn read_types(&self) -> &[String] {
        match *self {}
    }

    pub fn made_types(&self) -> &[String] {
        match *self {}
    }
}

fn refusal(snippet: Snippet) -> Diagnostic {
    Diagnostic::new(snippet.source, snippet.span, "Java cannot be run yet")
}
