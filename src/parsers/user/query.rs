//! A tree-sitter query as a parser: `@Name` captures a region, and `@Name.key` one of its fields.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use regex::Regex;
use tree_sitter::{
    QueryCapture, QueryCursor, QueryCursorOptions, QueryCursorState, QueryError, QueryErrorKind,
    QueryMatch, StreamingIterator,
};

use super::one_line;
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::Document;
use crate::parsers::labelled::{Failure, Labelled};
use crate::parsers::syntax::{Grammar, Parsed};
use crate::region::Region;

pub struct Query {
    grammar: Grammar,
    source: Arc<Source>,
    /// Compiling takes tens of milliseconds, so it waits until a name is needed.
    compiled: OnceLock<Result<tree_sitter::Query, String>>,
}

impl Query {
    pub fn new(grammar: Grammar, source: Arc<Source>) -> Self {
        Self {
            grammar,
            source,
            compiled: OnceLock::new(),
        }
    }

    /// Each capture that is a name, with a line of help.
    pub fn entries(&self) -> Vec<(String, String)> {
        let token = Regex::new(r#"(?-u)"(?u:[^"\\]|\\.)*"|;(?u:.)*|@((?u:[\w.-])+)"#);
        let token = token.expect("the regex is valid");
        let tokens = token.captures_iter(&self.source.text);
        let captures = Vec::from_iter(tokens.filter_map(|token| Some(token.get(1)?.as_str())));
        let mut entries: Vec<(String, String)> = Vec::new();
        for &name in &captures {
            let is_field =
                (name.split_once('.')).is_some_and(|(owner, _)| captures.contains(&owner));
            if !name.starts_with('_') && !is_field && entries.iter().all(|each| each.0 != name) {
                entries.push((
                    name.to_owned(),
                    format!("what the query captures as @{name}"),
                ));
            }
        }
        entries
    }

    pub fn run(&self, document: &Document, cancel: &Cancel) -> Result<Vec<Labelled>, Failure> {
        let compiled = self.compiled.get_or_init(|| self.compile());
        let query = compiled
            .as_ref()
            .map_err(|told| Failure::Told(told.clone()))?;
        let parsed = Parsed::new(&self.grammar, document.text(), cancel)?;
        let mut progress = |_: &QueryCursorState| match cancel.check() {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        };
        let options = QueryCursorOptions::new().progress_callback(&mut progress);
        let (mut cursor, text) = (QueryCursor::new(), document.text().as_bytes());
        let mut matches =
            cursor.matches_with_options(query, parsed.tree.root_node(), text, options);
        let mut list = Vec::new();
        while let Some(found) = matches.next() {
            list.extend(labelled(query, found));
        }
        cancel.check()?;
        Ok(list)
    }

    fn compile(&self) -> Result<tree_sitter::Query, String> {
        let told = |at: usize, message| one_line(&Diagnostic::new(&self.source, at..at, message));
        let query = tree_sitter::Query::new(self.grammar.language(), &self.source.text)
            .map_err(|error| told(self.place(&error), cause(&error)))?;
        // Tree-sitter leaves these to its caller: to pass over one would match too much.
        for index in 0..query.pattern_count() {
            if let Some(unknown) = query.general_predicates(index).first() {
                let message = format!("unknown predicate `#{}`", unknown.operator);
                return Err(told(query.start_byte_for_pattern(index), message));
            }
        }
        Ok(query)
    }

    /// A predicate's error has a row, but no offset.
    fn place(&self, error: &QueryError) -> usize {
        let rows = self.source.text.split_inclusive('\n').take(error.row);
        rows.map(str::len).sum::<usize>() + error.column
    }
}

fn cause(error: &QueryError) -> String {
    let word = error.message.trim_matches('"');
    match error.kind {
        QueryErrorKind::NodeType => format!("the grammar has no node `{word}`"),
        QueryErrorKind::Field => format!("the grammar has no field `{word}`"),
        QueryErrorKind::Capture => format!("nothing is captured as `@{word}`"),
        QueryErrorKind::Structure => "the grammar never puts this node here".to_owned(),
        QueryErrorKind::Syntax => "the query's syntax is wrong here".to_owned(),
        QueryErrorKind::Predicate | QueryErrorKind::Language => error.message.clone(),
    }
}

/// The captures of one match. What `#set!` says becomes their features.
fn labelled(query: &tree_sitter::Query, found: &QueryMatch) -> Vec<Labelled> {
    let name = |capture: &QueryCapture| query.capture_names()[capture.index as usize];
    let region = |capture: &QueryCapture| Region::from(capture.node.byte_range());
    let one = |capture: &QueryCapture| {
        let fields = found.captures().iter().filter_map(|other| {
            let key = name(other).strip_prefix(name(capture))?.strip_prefix('.')?;
            Some((key.to_owned(), region(other)))
        });
        let settings = query.property_settings(found.pattern_index).iter();
        let features = settings
            .filter(|each| {
                each.capture_id
                    .is_none_or(|id| id == capture.index as usize)
            })
            .map(|each| {
                let value = each.value.as_deref().map_or(true.into(), Into::into);
                (each.key.to_string(), value)
            });
        Labelled {
            label: name(capture).to_owned(),
            region: region(capture),
            features: features.collect(),
            fields: fields.collect(),
        }
    };
    found.captures().iter().map(one).collect()
}
