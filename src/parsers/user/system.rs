//! A `.tc` file as a parser: each definition is evaluated among the document's other names.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::one_line;
use super::words::Words;
use crate::cancel::{Cancel, Cancelled};
use crate::diagnostic::{self, Diagnostic};
use crate::document::Document;
use crate::parsers::source::{Source, Vocabulary};
use crate::parsers::{Catalogue, Structure, text};
use crate::pattern::{self, Context, Name, NamedSet, Names, Options, Pattern, quote_name};

pub struct System {
    source: Arc<diagnostic::Source>,
    options: OnceLock<Result<Options, Diagnostic>>,
}

impl System {
    pub fn new(source: Arc<diagnostic::Source>) -> Self {
        Self {
            source,
            options: OnceLock::new(),
        }
    }

    /// Each defined name, with its pattern for help.
    pub fn entries(&self) -> Result<Vec<(String, String)>, Diagnostic> {
        let definitions = self.options()?.definitions.iter();
        let on_one_line = |body: &str| Vec::from_iter(body.split_whitespace()).join(" ");
        Ok(Vec::from_iter(
            definitions.map(|(name, body)| (name.to_owned(), on_one_line(body))),
        ))
    }

    fn options(&self) -> Result<&Options, Diagnostic> {
        let options = self.options.get_or_init(|| {
            let mut options = Options::default();
            options.definitions.load(Arc::clone(&self.source))?;
            Ok(options)
        });
        options.as_ref().map_err(Clone::clone)
    }

    fn find(&self, word: &str, context: &Context) -> Result<NamedSet, pattern::Error> {
        let pattern = Pattern::compile(&quote_name(word), self.options()?)?;
        Ok(pattern.find(context)?.into())
    }
}

pub struct SystemSource {
    words: Arc<Words>,
    system: Arc<System>,
    document: Arc<Document>,
    /// By word and view. Never held during an evaluation, which may come back for another word.
    sets: Mutex<HashMap<(String, bool), NamedSet>>,
    failure: OnceLock<String>,
}

impl SystemSource {
    pub fn new(words: Arc<Words>, system: Arc<System>, document: Arc<Document>) -> Self {
        Self {
            words,
            system,
            document,
            sets: Mutex::default(),
            failure: OnceLock::new(),
        }
    }

    fn fail(&self, message: String) -> NamedSet {
        self.failure.get_or_init(|| message);
        NamedSet::default()
    }
}

impl Source for SystemSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.words
    }

    /// Alone, as on a fenced part of a document, definitions see the names of plain text.
    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let plain = Catalogue::built_in().open(Arc::clone(&self.document), Some(text::format()));
        self.lookup_among(word, &plain, cancel)
    }

    fn lookup_among(
        &self,
        word: &str,
        others: &Structure,
        cancel: &Cancel,
    ) -> Result<NamedSet, Cancelled> {
        let sets = || self.sets.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (word.to_owned(), others.is_rendered());
        if let Some(known) = sets().get(&key) {
            return Ok(known.clone());
        }
        let others = match others.on_behalf_of(Name::within(&self.words.namespace, word)) {
            Ok(others) => others,
            Err(cycle) => {
                let file = self.system.source.name.as_deref().unwrap_or_default();
                let names = Vec::from_iter(cycle.iter().map(Name::to_string)).join(" needs ");
                return Ok(self.fail(format!("{file}: a cycle between parsers: {names}")));
            }
        };
        let mut context = Context::new(&others);
        context.cancel = cancel.clone();
        let set = match self.system.find(word, &context) {
            Ok(set) => set,
            Err(pattern::Error::Invalid(error)) => self.fail(one_line(&error)),
            Err(pattern::Error::Cancelled) => return Err(Cancelled),
        };
        sets().insert(key, set.clone());
        Ok(set)
    }

    fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }
}
