//! A grammar with its manifest. Each part is loaded when first needed, and shared by all documents.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::colours::Palette;
use super::grammar::{Grammar, NodeType};
use super::manifest::{self, Body};
use super::selector::{Paths, Selector};
use super::source::SyntaxSource;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::parsers::source::{Offer, Parser, Source, Vocabulary};

/// The name that every language has without its manifest saying so.
pub const SYNTAX_ERROR: &str = "SyntaxError";

pub struct Language {
    namespace: String,
    pub grammar: Grammar,
    manifest: &'static str,
    names: OnceLock<Vec<&'static str>>,
    body: OnceLock<Body>,
    selectors: Mutex<HashMap<String, Arc<Selector>>>,
    paths: OnceLock<HashMap<String, Paths>>,
    palette: OnceLock<Palette>,
}

impl Language {
    pub fn new(namespace: String, grammar: Grammar, manifest: &'static str) -> Self {
        Self {
            namespace,
            grammar,
            manifest,
            names: OnceLock::new(),
            body: OnceLock::new(),
            selectors: Mutex::default(),
            paths: OnceLock::new(),
            palette: OnceLock::new(),
        }
    }

    /// The selector of a word that the manifest defines, or else of the kind with that name.
    pub fn selector(&self, word: &str) -> Arc<Selector> {
        let mut selectors = self
            .selectors
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let selector = selectors.entry(word.to_owned()).or_insert_with(|| {
            let rule = self.body().names.iter().find(|rule| rule.name == word);
            self.read_selector(rule.map_or(word, |rule| &rule.select))
        });
        Arc::clone(selector)
    }

    /// The manifest's own ways to reach a field.
    pub fn paths(&self, field: &str) -> Option<&Paths> {
        let paths = self.paths.get_or_init(|| {
            let read = |text| self.sound(Paths::read(text, &self.grammar));
            let fields = self.body().fields.iter();
            fields
                .map(|(key, text)| (key.clone(), read(text)))
                .collect()
        });
        paths.get(field)
    }

    pub fn field_names(&self) -> Vec<String> {
        let added = self.body().fields.keys().map(String::as_str);
        let added = added.filter(|key| self.grammar.field_id(key).is_none());
        self.grammar
            .field_names()
            .chain(added)
            .map(String::from)
            .collect()
    }

    pub fn palette(&self) -> &Palette {
        self.palette.get_or_init(|| {
            let rules = self.body().colours.iter();
            let rules = rules.map(|rule| (self.read_selector(&rule.select), rule.colour));
            Palette::new(rules, &self.grammar)
        })
    }

    fn names(&self) -> &[&'static str] {
        self.names
            .get_or_init(|| manifest::names(&self.namespace, self.manifest))
    }

    pub fn body(&self) -> &Body {
        self.body
            .get_or_init(|| Body::read(&self.namespace, self.manifest))
    }

    fn read_selector(&self, text: &str) -> Arc<Selector> {
        Arc::new(self.sound(Selector::read(text, &self.grammar)))
    }

    /// A fault in a compiled-in manifest is a bug, which the tests catch.
    fn sound<T>(&self, read: Result<T, Diagnostic>) -> T {
        read.unwrap_or_else(|error| panic!("in the manifest of {}: {error}", self.namespace))
    }
}

impl Vocabulary for Language {
    fn namespace(&self) -> &str {
        &self.namespace
    }

    fn has(&self, word: &str) -> bool {
        if word.starts_with('<') {
            return self.manifest.contains("tagged") && self.body().data.tagged.is_some();
        }
        word == SYNTAX_ERROR
            || self.names().contains(&word)
            || self.grammar.kind_id(word, true).is_some()
            || self.grammar.supertype_id(word).is_some()
    }

    fn words(&self) -> Vec<String> {
        let names = self.names().iter().copied().chain([SYNTAX_ERROR]);
        names
            .chain(self.grammar.named_kinds())
            .map(String::from)
            .collect()
    }

    fn offer(&self) -> Vec<Offer> {
        let offer = |name: &str, help: &str, raw| Offer {
            namespace: self.namespace.clone(),
            name: name.to_owned(),
            help: help.to_owned(),
            raw,
        };
        let rules = self.body().names.iter();
        let mut offers: Vec<Offer> = rules
            .map(|rule| offer(&rule.name, &rule.help, false))
            .collect();
        let help = "Text that the grammar rejects, or the place where something is missing";
        offers.push(offer(SYNTAX_ERROR, help, false));

        let mut kinds = self.grammar.node_types();
        kinds.retain(|each| each.named && offers.iter().all(|taken| taken.name != each.kind));
        kinds.sort_by(|a, b| a.kind.cmp(&b.kind));
        offers.extend(
            kinds
                .iter()
                .map(|each| offer(&each.kind, &describe(each), true)),
        );
        offers
    }
}

fn describe(kind: &NodeType) -> String {
    let fields: Vec<&str> = kind.fields.keys().map(String::as_str).collect();
    if !kind.subtypes.is_empty() {
        "A supertype of several kinds of syntax node".to_owned()
    } else if fields.is_empty() {
        "A syntax node".to_owned()
    } else {
        format!("A syntax node, with {}", fields.join(", "))
    }
}

impl Parser for Language {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        Box::new(SyntaxSource::new(self, document))
    }
}
