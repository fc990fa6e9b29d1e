//! A page as a source of names. The tree, the displayed text and tree-sitter's own parse are each
//! made when first needed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::builder::MAX_DEPTH;
use super::code::FORMATS;
use super::display::rendering;
use super::dom::Dom;
use super::sets::set_of;
use super::words::{Meaning, WORDS};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Displayed, Document};
use crate::parsers::Colour;
use crate::parsers::embedded::{Guests, Part};
use crate::parsers::memo::Memo;
use crate::parsers::source::{Offer, Parser, Source, Vocabulary};
use crate::pattern::NamedSet;
use crate::region::Region;

/// The raw kinds that may hold displayed text.
const DISPLAYED_KINDS: [&str; 4] = ["document", "element", "text", "entity"];

/// HTML's names, over the grammar that gives its colours and raw kinds.
pub(in crate::parsers) struct Html {
    pub grammar: Arc<dyn Parser>,
}

impl Vocabulary for Html {
    fn namespace(&self) -> &str {
        self.grammar.namespace()
    }

    fn has(&self, word: &str) -> bool {
        Meaning::of(word).is_some() || self.grammar.has(word)
    }

    fn offer(&self) -> Vec<Offer> {
        let own = WORDS.iter().map(|&(name, _, help)| Offer {
            namespace: self.namespace().to_owned(),
            name: name.to_owned(),
            help: help.to_owned(),
            raw: false,
        });
        own.chain(self.grammar.offer()).collect()
    }
}

impl Parser for Html {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        Box::new(Page {
            syntax: Arc::clone(&self.grammar).open(Arc::clone(&document)),
            html: self,
            document,
            dom: Memo::default(),
            displayed: Memo::default(),
            sets: Mutex::default(),
        })
    }
}

struct Page {
    html: Arc<Html>,
    document: Arc<Document>,
    syntax: Box<dyn Source>,
    dom: Memo<Arc<Dom>>,
    displayed: Memo<Arc<Displayed>>,
    sets: Mutex<HashMap<String, NamedSet>>,
}

impl Page {
    /// None past the depth limit, where the grammar's time grows with the square of the depth.
    fn syntax(&self, cancel: &Cancel) -> Result<Option<&dyn Source>, Cancelled> {
        Ok(self
            .tree(cancel)?
            .too_deep_at
            .is_none()
            .then_some(&*self.syntax))
    }

    fn tree(&self, cancel: &Cancel) -> Result<&Arc<Dom>, Cancelled> {
        let parse = || Dom::parse(self.document.text(), cancel).map(Arc::new);
        self.dom.get_or_compute(cancel, parse)
    }
}

impl Source for Page {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.html
    }

    fn prepare(&self, word: &str) {
        if Meaning::of(word).is_none() {
            self.syntax.prepare(word);
        }
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let Some(meaning) = Meaning::of(word) else {
            return self
                .syntax(cancel)?
                .map_or(Ok(NamedSet::default()), |syntax| {
                    syntax.lookup(word, cancel)
                });
        };
        let dom = self.tree(cancel)?;
        let mut sets = self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        let set = sets.entry(word.to_owned());
        Ok(set.or_insert_with(|| set_of(dom, meaning)).clone())
    }

    fn renders(&self) -> bool {
        true
    }

    fn displayed(&self, cancel: &Cancel) -> Result<Option<Arc<Displayed>>, Cancelled> {
        let make = || {
            let dom = Arc::clone(self.tree(cancel)?);
            Ok(Arc::new(Displayed::new(
                Arc::clone(&self.document),
                move || rendering(&dom),
            )))
        };
        Ok(Some(Arc::clone(
            self.displayed.get_or_compute(cancel, make)?,
        )))
    }

    fn dom(&self, cancel: &Cancel) -> Result<Option<Arc<Dom>>, Cancelled> {
        self.tree(cancel).cloned().map(Some)
    }

    fn is_never_displayed(&self, word: &str, field: Option<&str>) -> bool {
        let is_hidden_kind = || !DISPLAYED_KINDS.contains(&word);
        field.is_some()
            || Meaning::of(word).map_or_else(is_hidden_kind, Meaning::is_never_displayed)
    }

    fn guests(&self) -> Guests {
        Guests::Only(FORMATS.map(String::from).into())
    }

    fn parts(&self, cancel: &Cancel) -> Result<Vec<Part>, Cancelled> {
        let code = self.tree(cancel)?.code().into_iter();
        let parts = code.map(|(inside, format)| Part {
            format: format.to_owned(),
            pieces: vec![inside],
        });
        Ok(parts.collect())
    }

    /// The grammar's complaints are left out: a browser accepts any page.
    fn notes(&self) -> Vec<String> {
        let too_deep_at = self.dom.get().and_then(|dom| dom.too_deep_at);
        Vec::from_iter(too_deep_at.map(|tag| {
            let before = &self.document.text()[..tag.start as usize];
            let line = before.matches('\n').count() + 1;
            format!("elements nest too deeply at line {line} (the limit is {MAX_DEPTH}); deeper tags make no elements")
        }))
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        self.syntax(cancel)?
            .map_or(Ok(Vec::new()), |syntax| syntax.colours(window, cancel))
    }
}
