//! RL3's patterns: a backtracking regex dialect with named patterns, captures and dictionaries.
//! A pattern is read (`reader`), has its names looked up (`expand`), is compiled (`code`) and
//! runs (`machine`).

mod captures;
mod class;
mod code;
mod dictionary;
mod expand;
mod lookup;
mod machine;
mod node;
mod reach;
mod reader;
mod search;
mod syntax;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use self::code::Code;
pub use self::dictionary::Dictionary;
use self::machine::Machine;
pub use self::reader::inline_end;
pub use self::search::Session;
use self::syntax::Syntax;
use super::locate;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::{Files, Mention};
use crate::parsers::rules::error::RunError;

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

struct NamedPattern {
    name: Arc<str>,
    parameters: Vec<String>,
    syntax: Syntax,
    condition: Option<ConditionId>,
}

/// A name has one pattern for each number of parameters.
type Definitions = BTreeMap<String, Vec<NamedPattern>>;

/// What the compiled patterns draw on.
struct Resources {
    /// The file that the user named.
    root: Arc<Source>,
    dictionaries: BTreeMap<PathBuf, Arc<Dictionary>>,
    annotation_labels: BTreeSet<String>,
    conditions: BTreeSet<ConditionId>,
}

impl Resources {
    fn dictionary(
        &mut self,
        name: &str,
        mention: Mention,
        files: &mut Files,
    ) -> Result<Arc<Dictionary>, Diagnostic> {
        let path = locate(
            files,
            &format!("{}.lst", name.strip_suffix(".lst").unwrap_or(name)),
            mention.0,
            &self.root,
        );
        if let Some(known) = self.dictionaries.get(&path) {
            return Ok(known.clone());
        }
        let list = files.read(&path, mention).map_err(|error| {
            error.with_hint("a dictionary has one entry a line, and lies beside the rule file or in --rules-path")
        })?;
        let lines = list.text.split(['\n', '\r']).map(str::trim);
        let entries = lines.filter(|line| !line.is_empty()).map(Arc::from);
        let dictionary = Arc::new(Dictionary::new(entries.collect()));
        self.dictionaries.insert(path, dictionary.clone());
        Ok(dictionary)
    }
}

pub struct Library {
    definitions: Definitions,
    resources: Resources,
}

impl Library {
    pub fn new(root: &Arc<Source>) -> Self {
        let resources = Resources {
            root: root.clone(),
            dictionaries: BTreeMap::new(),
            annotation_labels: BTreeSet::new(),
            conditions: BTreeSet::new(),
        };
        Self {
            definitions: Definitions::new(),
            resources,
        }
    }

    /// Reads the body. A later definition of a name, with as many parameters, replaces the earlier.
    pub fn define(&mut self, definition: Definition) -> Result<(), Diagnostic> {
        let Definition {
            name,
            parameters,
            condition,
            ..
        } = definition;
        let syntax = reader::read(&definition.source, definition.body, definition.is_icase)?;
        let patterns = self.definitions.entry(name.clone()).or_default();
        patterns.retain(|earlier| earlier.parameters.len() != parameters.len());
        patterns.push(NamedPattern {
            name: name.into(),
            parameters,
            syntax,
            condition,
        });
        Ok(())
    }

    /// Comes after all definitions. `parameters` are those of the named pattern in whose `if`
    /// block this one stands.
    pub fn compile(
        &mut self,
        (source, span): Mention,
        parameters: &[String],
        files: &mut Files,
    ) -> Result<Pattern, Diagnostic> {
        let syntax = reader::read(source, span, false)?;
        let expansion = expand::expand(
            &syntax,
            parameters,
            &self.definitions,
            &mut self.resources,
            files,
        )?;
        Ok(Pattern(Arc::new(code::compile(&syntax, expansion))))
    }

    /// The dictionary `NAME.lst`, read once however often it is named.
    pub fn dictionary(
        &mut self,
        name: &str,
        mention: Mention,
        files: &mut Files,
    ) -> Result<Arc<Dictionary>, Diagnostic> {
        self.resources.dictionary(name, mention, files)
    }

    /// Whether anything that was compiled calls the pattern with this `if` block.
    pub fn needs(&self, condition: ConditionId) -> bool {
        self.resources.conditions.contains(&condition)
    }

    /// The labels that `{annotation X}` names in all that was compiled.
    pub fn annotation_labels(&self) -> Vec<String> {
        self.resources.annotation_labels.iter().cloned().collect()
    }
}

pub trait Host {
    fn session(&mut self) -> &mut Session;
    /// Whether a named pattern's `if` block holds for what its body matched. May run patterns.
    fn condition(&mut self, id: ConditionId, found: &Match) -> Result<bool, RunError>;
    /// Adds the ends of the annotations with this label that start at `start`.
    fn annotation_ends(&mut self, label: &str, start: usize, ends: &mut Vec<usize>);
    /// The values of the facts with this label, oldest first.
    fn fact_values(&mut self, label: &str) -> Arc<Dictionary>;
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
pub struct Pattern(Arc<Code>);

impl Pattern {
    /// The first match that starts at `from` or later. It may be empty.
    pub fn find_at(
        &self,
        text: &str,
        from: usize,
        host: &mut dyn Host,
    ) -> Result<Option<Match>, RunError> {
        Machine::with(&self.0, text, host, |machine| machine.find(from))
    }

    pub fn matches_whole(
        &self,
        text: &str,
        host: &mut dyn Host,
    ) -> Result<Option<Match>, RunError> {
        Machine::with(&self.0, text, host, |machine| machine.match_whole())
    }

    /// Whether it names a capture so, itself or in a pattern that it calls.
    pub fn has_capture(&self, name: &str) -> bool {
        self.0.capture_names.iter().any(|each| **each == *name)
    }
}
