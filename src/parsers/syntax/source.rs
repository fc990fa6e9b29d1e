//! One document's syntax tree as a source of names. It is parsed when the first is looked up.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::fields::NodeFields;
use super::language::{Language, SYNTAX_ERROR};
use super::parse::Parsed;
use super::selector::{Scene, Table};
use super::walk::{Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::parsers::Colour;
use crate::parsers::memo::Memo;
use crate::parsers::source::{Source, Vocabulary};
use crate::pattern::NamedSet;
use crate::region::{Region, RegionSet};

/// A document with its tree. Sets share it, to find their members' fields later.
pub struct Syntax {
    pub language: Arc<Language>,
    document: Arc<Document>,
    pub parsed: Parsed,
}

impl Syntax {
    pub fn scene(&self) -> Scene<'_> {
        Scene {
            grammar: &self.language.grammar,
            text: self.document.text(),
        }
    }

    pub fn table(&self, words: &[String]) -> Table {
        let selectors = words.iter().map(|word| self.language.selector(word));
        Table::new(selectors.collect(), &self.language.grammar)
    }

    /// The regions of each word, from one walk.
    fn select(&self, words: &[String], cancel: &Cancel) -> Result<Vec<Vec<Region>>, Cancelled> {
        let (table, scene) = (self.table(words), self.scene());
        let mut found = vec![Vec::new(); words.len()];
        walk(&self.parsed.tree, table.fields(), cancel, |place| {
            for index in table.matching(place, scene) {
                found[index].push(scene.region(place.here()));
            }
            Next::Enter
        })?;
        Ok(found)
    }
}

pub struct SyntaxSource {
    language: Arc<Language>,
    document: Arc<Document>,
    syntax: Memo<Arc<Syntax>>,
    sets: Mutex<Sets>,
}

#[derive(Default)]
struct Sets {
    /// The words for the next walk.
    wanted: BTreeSet<String>,
    known: HashMap<String, NamedSet>,
}

impl SyntaxSource {
    pub fn new(language: Arc<Language>, document: Arc<Document>) -> Self {
        Self {
            language,
            document,
            syntax: Memo::default(),
            sets: Mutex::default(),
        }
    }

    fn syntax(&self, cancel: &Cancel) -> Result<&Arc<Syntax>, Cancelled> {
        self.syntax.get_or_compute(cancel, || {
            Ok(Arc::new(Syntax {
                parsed: Parsed::new(&self.language.grammar, self.document.text(), cancel)?,
                language: Arc::clone(&self.language),
                document: Arc::clone(&self.document),
            }))
        })
    }

    /// Never held during a walk, so that no thread waits for another's names.
    fn sets(&self) -> MutexGuard<'_, Sets> {
        self.sets.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Source for SyntaxSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.language
    }

    fn prepare(&self, word: &str) {
        let mut sets = self.sets();
        if word != SYNTAX_ERROR && !sets.known.contains_key(word) {
            sets.wanted.insert(word.to_owned());
        }
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let syntax = self.syntax(cancel)?;
        if word == SYNTAX_ERROR {
            return Ok(syntax.parsed.errors.clone().into());
        }
        let words: Vec<String> = {
            let mut sets = self.sets();
            if let Some(set) = sets.known.get(word) {
                return Ok(set.clone());
            }
            sets.wanted.insert(word.to_owned());
            sets.wanted.iter().cloned().collect()
        };
        let found = syntax.select(&words, cancel)?;
        for (word, regions) in words.into_iter().zip(found) {
            let regions = RegionSet::from(regions);
            let fields = NodeFields::new(Arc::clone(syntax), word.clone(), regions.clone());
            let details = Some(Arc::new(fields) as _);
            let mut sets = self.sets();
            sets.wanted.remove(&word);
            sets.known
                .entry(word)
                .or_insert(NamedSet { regions, details });
        }
        Ok(self.sets().known[word].clone())
    }

    fn notes(&self) -> Vec<String> {
        Vec::from_iter(self.syntax.get().and_then(|syntax| syntax.parsed.note()))
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let palette = self.language.palette();
        palette.paint(self.syntax(cancel)?, window, cancel)
    }
}
