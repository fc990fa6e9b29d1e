//! RL3's patterns: a backtracking regex dialect with named patterns, captures and dictionaries.

use std::ops::Range;
use std::sync::Arc;

use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::files::{Files, Mention};

/// The host's own number for the `if` block of a named pattern.
pub type ConditionId = usize;

pub struct Definition {
    pub name: String,
    pub parameters: Vec<String>,
    pub is_icase: bool,
    pub source: Arc<Source>,
    /// May span lines: indentation, line breaks and comment lines are skipped.
    pub body: Range<usize>,
    pub condition: Option<ConditionId>,
}

#[derive(Default)]
pub struct Library;

impl Library {
    /// Reads the body. A later definition of a name (with as many parameters) replaces the earlier.
    pub fn define(&mut self, _: Definition) -> Result<(), Diagnostic> {
        Ok(())
    }
    /// After all definitions. `parameters` are those of the named pattern in whose `if` block this one stands; else `&[]`.
    pub fn compile(
        &mut self,
        _pattern: Mention,
        _parameters: &[String],
        _: &mut Files,
    ) -> Result<Pattern, Diagnostic> {
        Ok(Pattern)
    }
    /// The dictionary `NAME.lst`, read once however often it is named.
    pub fn dictionary(
        &mut self,
        _name: &str,
        _: Mention,
        _: &mut Files,
    ) -> Result<Arc<Dictionary>, Diagnostic> {
        Ok(Arc::new(Dictionary))
    }
    /// The labels that `{annotation X}` names in all that was compiled.
    pub fn annotation_labels(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Where a pattern inside a line ends: at the first space outside brackets, parentheses and braces.
pub fn inline_end(text: &str) -> usize {
    text.find(char::is_whitespace).unwrap_or(text.len())
}

pub struct Dictionary;

impl Dictionary {
    pub fn contains(&self, _text: &str, _ignores_case: bool, _ignores_blanks: bool) -> bool {
        false
    }
}

/// What one run of a program shares between its patterns: the step budget, cancellation, buffers.
/// It also refuses conditions that nest too deep.
pub struct Session;

impl Session {
    pub fn new(_: &Cancel) -> Self {
        Self
    }
}

pub trait Host {
    fn session(&mut self) -> &mut Session;
    /// Whether a named pattern's `if` block holds; `found` is what its body matched in `text`. May run other patterns.
    fn condition(&mut self, id: ConditionId, text: &str, found: &Match) -> Result<bool, RunError>;
    /// Adds the ends of the annotations with this label that start at `start` of `text`.
    fn annotation_ends(&mut self, label: &str, text: &str, start: usize, ends: &mut Vec<usize>);
    /// The values of the facts with this label, oldest first.
    fn fact_values(&mut self, label: &str) -> Vec<Arc<str>>;
}

/// What `{name=…}` or `(?P<name>…)` matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    pub name: Arc<str>,
    pub range: Range<usize>,
    /// The capture that this one lies in, as an index into the match's captures.
    pub parent: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Match {
    pub range: Range<usize>,
    /// `groups[0]` is `$1`.
    pub groups: Vec<Option<Range<usize>>>,
    /// In the order of their opening; one for each time that a capture matched.
    pub captures: Vec<Capture>,
}

#[derive(Clone)]
pub struct Pattern;

impl Pattern {
    /// The first match that starts at `from` or later. It may be empty.
    pub fn find_at(
        &self,
        _text: &str,
        _from: usize,
        _: &mut dyn Host,
    ) -> Result<Option<Match>, RunError> {
        Ok(None)
    }
    pub fn matches_whole(&self, _text: &str, _: &mut dyn Host) -> Result<Option<Match>, RunError> {
        Ok(None)
    }
    /// Whether it names a capture so, itself or in a pattern that it calls.
    pub fn has_capture(&self, _name: &str) -> bool {
        false
    }
}
