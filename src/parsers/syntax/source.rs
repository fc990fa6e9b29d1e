//! One document's syntax tree as a source of names. It is parsed when the first is looked up.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::fields::{FieldReader, NodeFields};
use super::findings::Findings;
use super::language::{Language, SYNTAX_ERROR};
use super::parse::Parsed;
use super::seed::Seed;
use super::selector::{Scene, Table};
use super::walk::{Fields, Frame, Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::parsers::Colour;
use crate::parsers::embedded::{Guests, Part};
use crate::parsers::memo::Memo;
use crate::parsers::source::{Source, Vocabulary};
use crate::pattern::NamedSet;
use crate::region::Region;

/// The field that most patterns ask for, which is worth finding in advance.
const COMMON_FIELD: &str = "name";

/// A document with its tree. Sets share it, to find their members' fields later.
pub struct Syntax {
    pub language: Arc<Language>,
    document: Arc<Document>,
    /// With why the tree leaves out some of the text, if it does.
    parsed: Memo<(Parsed, Option<String>)>,
    /// Held until there is a tree.
    seed: Mutex<Option<Seed>>,
    findings: OnceLock<Arc<Findings>>,
}

impl Syntax {
    pub fn parsed(&self, cancel: &Cancel) -> Result<&Parsed, Cancelled> {
        let parse = || {
            let (text, refusal) = self.language.body().data.bearable(self.document.text());
            let seed = self.seed().clone().filter(|_| refusal.is_none());
            let parsed = Parsed::grown(&self.language.grammar, text, seed, cancel)?;
            let _spent = self.seed().take();
            Ok((parsed, refusal))
        };
        Ok(&self.parsed.get_or_compute(cancel, parse)?.0)
    }

    fn seed(&self) -> MutexGuard<'_, Option<Seed>> {
        self.seed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn findings(&self) -> &Arc<Findings> {
        self.findings.get_or_init(Arc::default)
    }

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

    /// Finds the regions of each word, and perhaps one field of them all, in one walk.
    fn select(
        &self,
        words: &[String],
        key: Option<&str>,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let (table, scene) = (self.table(words), self.scene());
        let reader = key.map(|key| FieldReader::new(self, key));
        let fields = key.map_or_else(|| table.fields(), |_| Fields::Tracked);
        let mut found = vec![(Vec::new(), Vec::new()); words.len()];
        let mut values = Vec::new();
        walk(&self.parsed(cancel)?.tree, fields, cancel, |place| {
            let mut previous = None;
            for (index, last) in table.picks(place, scene) {
                let (members, pairs) = &mut found[index];
                let member = self.member(&words[index], place.here(), last);
                members.push(member);
                if let Some(reader) = &reader
                    && previous != Some(index)
                {
                    if previous.is_none() {
                        reader.read(place, &mut values);
                    }
                    pairs.extend(values.iter().map(|&value| (member, value)));
                }
                previous = Some(index);
            }
            Next::Enter
        })?;
        for (word, (members, pairs)) in words.iter().zip(found) {
            self.findings().keep_set(word, members);
            if let Some(key) = key {
                self.findings().keep_field(word, key, pairs);
            }
        }
        Ok(())
    }
}

pub struct SyntaxSource {
    language: Arc<Language>,
    document: Arc<Document>,
    syntax: Arc<Syntax>,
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
        let syntax = Syntax {
            language: Arc::clone(&language),
            document: Arc::clone(&document),
            parsed: Memo::default(),
            seed: Mutex::default(),
            findings: OnceLock::new(),
        };
        Self {
            language,
            document,
            syntax: Arc::new(syntax),
            sets: Mutex::default(),
        }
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
        let (syntax, findings) = (&self.syntax, self.syntax.findings());
        if word == SYNTAX_ERROR {
            let known = findings.set(word).map(Ok);
            return Ok(known
                .unwrap_or_else(|| Ok(syntax.parsed(cancel)?.errors.clone()))?
                .into());
        }
        if let Some(tag) = word
            .strip_prefix('<')
            .and_then(|rest| rest.strip_suffix('>'))
        {
            return self.with_tag(tag, cancel);
        }
        if let Some(set) = self.sets().known.get(word) {
            return Ok(set.clone());
        }
        if findings.set(word).is_none() {
            let mut words = self.sets().wanted.clone();
            words.insert(word.to_owned());
            words.retain(|word| findings.set(word).is_none());
            syntax.select(&Vec::from_iter(words), None, cancel)?;
        }
        let regions = findings.set(word).unwrap_or_default();
        let fields = NodeFields::new(Arc::clone(syntax), word.to_owned(), regions.clone());
        let details = Some(Arc::new(fields) as _);
        let mut sets = self.sets();
        sets.wanted.remove(word);
        let set = sets.known.entry(word.to_owned());
        Ok(set.or_insert(NamedSet { regions, details }).clone())
    }

    fn is_absent(&self, word: &str, field_text: Option<&str>) -> bool {
        let body = self.language.body();
        let lacks = |part: &str| {
            memchr::memmem::find(self.syntax.scene().text.as_bytes(), part.as_bytes()).is_none()
        };
        match field_text {
            Some(text) => !body.data.has_escapes() && lacks(text),
            None => {
                let needs = body
                    .names
                    .iter()
                    .find(|rule| rule.name == word)
                    .and_then(|rule| rule.needs.as_ref());
                needs.is_some_and(|needs| needs.iter().all(|part| lacks(part)))
            }
        }
    }

    fn findings(&self) -> Option<&OnceLock<Arc<Findings>>> {
        Some(&self.syntax.findings)
    }

    fn seed(&self) -> Option<Seed> {
        match self.syntax.parsed.get() {
            Some((parsed, refusal)) => (refusal.is_none() && parsed.is_verbatim)
                .then(|| Seed::new(parsed.tree.clone(), self.document.clone())),
            None => self.syntax.seed().clone(),
        }
    }

    fn sow(&self, seed: Seed) {
        *self.syntax.seed() = Some(seed);
    }

    fn survey(&self, may_parse: bool, cancel: &Cancel) -> Result<(), Cancelled> {
        let (syntax, findings) = (&self.syntax, self.syntax.findings());
        // The errors are kept last, and only here.
        if findings.set(SYNTAX_ERROR).is_none() && (may_parse || syntax.parsed.get().is_some()) {
            let rules = self.language.body().names.iter();
            let words: Vec<String> = rules.map(|rule| rule.name.clone()).collect();
            syntax.select(&words, Some(COMMON_FIELD), cancel)?;
            findings.keep_set(SYNTAX_ERROR, syntax.parsed(cancel)?.errors.to_vec());
        }
        Ok(())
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
        let parsed = self.syntax.parsed.get();
        Vec::from_iter(
            parsed.and_then(|(parsed, refusal)| refusal.clone().or_else(|| parsed.note())),
        )
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let palette = self.language.palette();
        palette.paint(&self.syntax, window, cancel)
    }
}
