//! The rules as one document's names. They run when first needed, once for each view.

use std::sync::{Arc, Mutex};

use super::annotated::Annotated;
use super::book::{Rulebook, lock};
use super::error::RunError;
use super::pipeline::{NAMESPACE, Pipeline};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::memo::Memo;
use crate::parsers::source::Vocabulary;
use crate::parsers::{Offer, Structure};
use crate::pattern::{Name, NamedSet, Names};

pub struct Annotator {
    book: Arc<Rulebook>,
    latest: Mutex<Arc<Runs>>,
}

/// What one version of the rules makes of a document.
pub struct Runs {
    pipeline: Arc<Pipeline>,
    /// On the source, and on the displayed text.
    by_view: [Memo<Arc<Annotated>>; 2],
}

impl Runs {
    fn new(pipeline: Arc<Pipeline>) -> Arc<Self> {
        let by_view = Default::default();
        Arc::new(Self { pipeline, by_view })
    }

    fn on(&self, structure: &Structure, cancel: &Cancel) -> Result<Arc<Annotated>, Cancelled> {
        let run = || {
            self.pipeline
                .run(&structure.without_rules(), cancel)
                .map(Arc::new)
        };
        let memo = &self.by_view[usize::from(structure.is_rendered())];
        memo.get_or_compute(cancel, run).cloned()
    }

    fn finished(&self) -> impl Iterator<Item = &Arc<Annotated>> {
        self.by_view.iter().filter_map(Memo::get)
    }
}

impl Annotator {
    pub fn new(book: &Arc<Rulebook>) -> Arc<Self> {
        Arc::new(Self {
            latest: Mutex::new(Runs::new(book.current())),
            book: book.clone(),
        })
    }

    /// Those of the rules that are in force, so that a document that is kept never falls behind.
    fn runs(&self) -> Arc<Runs> {
        let (mut latest, current) = (lock(&self.latest), self.book.current());
        if !Arc::ptr_eq(&latest.pipeline, &current) {
            *latest = Runs::new(current);
        }
        latest.clone()
    }

    pub fn supplies(&self, name: &Name) -> bool {
        let pipeline = self.book.current();
        match name.namespace.as_deref() {
            None => pipeline.owns(&name.word),
            Some(NAMESPACE) => pipeline.has(&name.word) || pipeline.may_compute(&name.word),
            Some(_) => false,
        }
    }

    pub fn lookup(
        &self,
        word: &str,
        structure: &Structure,
        cancel: &Cancel,
    ) -> Result<NamedSet, Cancelled> {
        Ok(self.runs().on(structure, cancel)?.set(word))
    }

    /// The same, or one that starts afresh if the rules read any of these names.
    pub fn after_changes<'a>(
        self: &Arc<Self>,
        mut words: impl Iterator<Item = &'a String>,
    ) -> Arc<Self> {
        let pipeline = self.book.current();
        match words.any(|word| pipeline.depends_on(word)) {
            true => Self::new(&self.book),
            false => self.clone(),
        }
    }
}

impl Vocabulary for Annotator {
    fn namespace(&self) -> &str {
        NAMESPACE
    }

    fn has(&self, word: &str) -> bool {
        self.book.current().has(word)
    }

    fn offer(&self) -> Vec<Offer> {
        let runs = self.runs();
        let mut offers = runs.pipeline.offers();
        offers.extend(
            runs.finished()
                .flat_map(|each| runs.pipeline.computed_in(each)),
        );
        offers.sort_by(|a, b| a.name.cmp(&b.name));
        offers.dedup();
        offers
    }
}

impl Structure {
    pub(crate) fn rulebook(&self) -> Option<&Arc<Rulebook>> {
        Some(&self.rules.as_ref()?.book)
    }

    /// What the rules make of this view, if there are any.
    pub(crate) fn annotate(&self, cancel: &Cancel) -> Result<Option<Arc<Annotated>>, Cancelled> {
        let runs = self.rules.as_ref().map(|rules| rules.runs());
        runs.map(|runs| runs.on(self, cancel)).transpose()
    }

    /// The same, if they have run. Never waits.
    pub(crate) fn annotated(&self) -> Option<Arc<Annotated>> {
        let runs = self.rules.as_ref()?.runs();
        runs.by_view[usize::from(self.is_rendered())].get().cloned()
    }

    /// The runs so far, in either view.
    pub(crate) fn rule_runs(&self) -> Vec<Arc<Annotated>> {
        let runs = self.rules.as_ref().map(|rules| rules.runs());
        runs.iter()
            .flat_map(|runs| runs.finished().cloned())
            .collect()
    }

    /// Makes the types that Java has computed here names in every document. Whether any was new.
    pub(crate) fn learn_computed_types(&self) -> bool {
        let both = self.rulebook().zip(self.annotated());
        both.is_some_and(|(book, annotated)| book.current().learn_from(&annotated))
    }

    /// Reads the rules again and runs them here. Nothing changes until the result is adopted.
    pub(crate) fn try_rules(
        &self,
        book: &Rulebook,
        cancel: &Cancel,
    ) -> Result<Arc<Runs>, RunError> {
        let runs = Runs::new(Arc::new(book.read_again()?));
        match runs.on(self, cancel)?.failure() {
            Some(failure) => Err(failure.clone().into()),
            None => Ok(runs),
        }
    }

    /// Puts the rules that were tried here in force, for every document.
    pub(crate) fn adopt_rules(&self, runs: Arc<Runs>) {
        if let Some(rules) = &self.rules {
            let mut latest = lock(&rules.latest);
            rules.book.put_in_force(runs.pipeline.clone());
            *latest = runs;
        }
    }
}
