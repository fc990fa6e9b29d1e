//! One document's syntax tree as a source of names. It is parsed when the first is looked up.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::fields::NodeFields;
use super::language::{Language, SYNTAX_ERROR};
use super::parse::Parsed;
use super::selector::{Scene, Table};
use super::walk::{Frame, Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::parsers::Colour;
use crate::parsers::embedded::{Guests, Part};
use crate::parsers::memo::Memo;
use crate::parsers::source::{Source, Vocabulary};
use crate::pattern::NamedSet;
use crate::region::{Region, RegionSet};

/// A document with its tree. Sets share it, to find their members' fields later.
pub struct Syntax {
    pub language: Arc<Language>,
    document: Arc<Document>,
    pub parsed: Parsed,
    /// Why the tree leaves out some of the text, if it does.
    refusal: Option<String>,
}

impl Syntax {
    pub fn scene(&self) -> Scene<'_> {
        Scene {
            grammar: &self.language.grammar,
            text: self.document.text(),
        }
    }

    /// The region of a node as a member of `word`, through the `last` sibling that it takes in.
    pub fn member(&self, word: &str, frame: &Frame, last: Option<Frame>) -> Region {
        if let Some(last) = last {
            return Region::new(frame.region().start, last.region().end);
        }
        let data = &self.language.body().data;
        if data.unquoted_names.iter().any(|name| name == word) {
            return self.field(frame);
        }
        data.trimmed(frame.node, self.scene().region(frame), self.document.text())
    }

    /// The region of a node as a field.
    pub fn field(&self, frame: &Frame) -> Region {
        let (data, text) = (&self.language.body().data, self.document.text());
        let region = data.trimmed(frame.node, self.scene().region(frame), text);
        data.unquoted(frame.node, region, text)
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
            for (index, last) in table.picks(place, scene) {
                found[index].push(self.member(&words[index], place.here(), last));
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
            let (text, refusal) = self.language.body().data.bearable(self.document.text());
            Ok(Arc::new(Syntax {
                parsed: Parsed::new(&self.language.grammar, text, cancel)?,
                refusal,
                language: Arc::clone(&self.language),
                document: Arc::clone(&self.document),
            }))
        })
    }

    /// A tag without a prefix also finds the elements that have one.
    fn with_tag(&self, tag: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let Some(word) = &self.language.body().data.tagged else {
            return Ok(NamedSet::default());
        };
        let details = self.lookup(word, cancel)?.details;
        let tags = details
            .as_ref()
            .map(|each| each.field("tag"))
            .unwrap_or_default();
        let fitting = tags.iter().filter(|row| {
            let own = self.document.slice(row.1);
            own == tag || own.split_once(':').is_some_and(|(_, local)| local == tag)
        });
        let regions = fitting.map(|row| row.0).collect();
        Ok(NamedSet { regions, details })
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
        if word != SYNTAX_ERROR && !word.starts_with('<') && !sets.known.contains_key(word) {
            sets.wanted.insert(word.to_owned());
        }
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let syntax = self.syntax(cancel)?;
        if word == SYNTAX_ERROR {
            return Ok(syntax.parsed.errors.clone().into());
        }
        if let Some(tag) = word
            .strip_prefix('<')
            .and_then(|rest| rest.strip_suffix('>'))
        {
            return self.with_tag(tag, cancel);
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

    fn guests(&self) -> Guests {
        let rules = self.language.body().embeds.iter();
        Guests::Only(rules.map(|rule| rule.format.clone()).collect())
    }

    fn parts(&self, cancel: &Cancel) -> Result<Vec<Part>, Cancelled> {
        let mut parts = Vec::new();
        for rule in &self.language.body().embeds {
            let members = self.lookup(&rule.name, cancel)?.regions;
            parts.extend(
                members
                    .iter()
                    .filter_map(|&each| rule.part(each, self.document.text())),
            );
        }
        Ok(parts)
    }

    fn notes(&self) -> Vec<String> {
        Vec::from_iter(
            self.syntax
                .get()
                .and_then(|syntax| syntax.refusal.clone().or_else(|| syntax.parsed.note())),
        )
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let palette = self.language.palette();
        palette.paint(self.syntax(cancel)?, window, cancel)
    }
}
