//! One document's sources, consulted in order: what a pattern's names mean there.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use super::embedded::Embedded;
use super::html::Dom;
use super::memo::Memo;
use super::overlay::{LABELS, Overlay};
use super::rendered::Rendered;
use super::rules::Annotator;
use super::source::{Parser, Source, Vocabulary};
use super::{Catalogue, Colour, Format, Offer};
use crate::cancel::{Cancel, Cancelled};
use crate::document::{Displayed, Document, Moves};
use crate::pattern::{Amendment, Name, NamedSet, Names, RecentSearches};
use crate::region::{Region, RegionSet};

/// A document with its named sets, each computed when first asked for and then kept.
/// Clones share what has been computed.
#[derive(Clone)]
pub struct Structure {
    catalogue: Arc<Catalogue>,
    document: Arc<Document>,
    format: Format,
    /// Consulted first.
    pub(super) rules: Option<Arc<Annotator>>,
    /// In lookup order: the first that has a word supplies it.
    pub(super) sources: Arc<[Box<dyn Source>]>,
    /// For each source of prose, the same on the displayed text.
    on_displayed: Arc<[Memo<Rendered>]>,
    /// Consulted after the sources.
    embedded: Arc<Embedded>,
    /// Consulted last.
    entities: Arc<dyn Source>,
    displayed_entities: Arc<Memo<Rendered>>,
    pub(super) labels: Overlay,
    searches: Arc<RecentSearches>,
    is_rendered: bool,
    /// The names whose definitions are waiting for this lookup, the outermost first.
    askers: Vec<Name>,
}

impl Structure {
    pub(super) fn new(
        catalogue: Arc<Catalogue>,
        document: Arc<Document>,
        format: Format,
        sources: Vec<Box<dyn Source>>,
    ) -> Self {
        let sources: Arc<[_]> = sources.into();
        let embedded = Embedded::new(
            // A document must not choose a user's parser, which may be a program, by naming it.
            Catalogue::built_in(),
            Arc::clone(&document),
            Arc::clone(&sources),
        );
        Self {
            embedded: Arc::new(embedded),
            entities: catalogue.entities.clone().open(document.clone()).into(),
            displayed_entities: Arc::default(),
            rules: catalogue.rules.as_ref().map(Annotator::new),
            catalogue,
            document,
            format,
            is_rendered: sources.iter().any(|source| source.renders()),
            on_displayed: sources.iter().map(|_| Memo::default()).collect(),
            sources,
            labels: Overlay::default(),
            searches: Arc::default(),
            askers: Vec::new(),
        }
    }

    pub fn can_render(&self) -> bool {
        self.sources.iter().any(|source| source.renders())
    }

    /// The same document in the rendered view, if it has one, or else in the source view.
    pub fn in_view(&self, rendered: bool) -> Self {
        Self {
            is_rendered: rendered && self.can_render(),
            ..self.clone()
        }
    }

    /// The same with these labels, by name, in place of any others.
    pub(crate) fn amended(&self, amendments: BTreeMap<String, Amendment>) -> Self {
        let mut amended = self.clone();
        let changed = amendments.keys().chain(self.labels.amendments.keys());
        amended.rules = self.rules.as_ref().map(|it| it.after_changes(changed));
        (amended.labels.amendments, amended.labels.failure) = (Arc::new(amendments), None);
        amended
    }

    /// The same, where `name` is still known but its labels count for nothing.
    pub(crate) fn without_label(&self, name: &str) -> Self {
        let mut amendments = BTreeMap::clone(&self.labels.amendments);
        amendments.insert(name.to_owned(), Amendment::default());
        self.amended(amendments)
    }

    /// The names as rules see them.
    pub(super) fn without_rules(&self) -> Self {
        Self {
            rules: None,
            ..self.clone()
        }
    }

    /// `word`, as each of the user's parsers here has it.
    pub(super) fn users_names(&self, word: &str) -> Vec<Name> {
        let vocabularies = self.sources.iter().map(|source| source.vocabulary());
        vocabularies
            .filter(|each| each.has(word) && self.catalogue.is_users(each.namespace()))
            .map(|each| Name::within(each.namespace(), word))
            .collect()
    }

    /// The same, knowing the names of other inputs' labels.
    pub(crate) fn among_labels(mut self, names: Arc<BTreeSet<String>>) -> Self {
        let known = &mut self.labels.elsewhere;
        *known = if known.is_subset(&names) {
            names
        } else {
            Arc::new(&**known | &*names)
        };
        self
    }

    /// The same, with the reason that its labels are missing.
    pub(crate) fn with_unread_labels(mut self, reason: &str) -> Self {
        self.labels.failure = Some(reason.into());
        self
    }

    /// The tree of a web page, in either view.
    pub(crate) fn dom(&self, cancel: &Cancel) -> Result<Option<Arc<Dom>>, Cancelled> {
        let renderer = self.sources.iter().find(|source| source.renders());
        renderer.map_or(Ok(None), |source| source.dom(cancel))
    }

    /// These names as the definition of `asker` sees them, or the cycle that it would close.
    pub(super) fn on_behalf_of(&self, asker: Name) -> Result<Self, Vec<Name>> {
        let mut inner = self.clone();
        let earlier = self.askers.iter().position(|each| *each == asker);
        inner.askers.push(asker);
        match earlier {
            Some(start) => Err(inner.askers.split_off(start)),
            None => Ok(inner),
        }
    }

    /// Whether a parser, the rules or the label file failed, so that some name was wrongly empty.
    pub fn has_failed(&self) -> bool {
        self.labels.failure.is_some()
            || self.rule_runs().iter().any(|run| run.failure().is_some())
            || self.all_sources().any(|each| each.failure().is_some())
    }

    /// The document that the names are about.
    pub fn shared_document(&self) -> &Arc<Document> {
        &self.document
    }

    /// The structure of an edited document, read as this one is.
    pub(crate) fn reopened(&self, document: Arc<Document>) -> Self {
        self.catalogue
            .open(document, Some(self.format.clone()))
            .in_view(self.is_rendered)
            .among_labels(self.labels.elsewhere.clone())
    }

    /// The same for the next version, whose parse will reuse what `moves` left alone.
    pub(crate) fn revised(&self, document: Arc<Document>, moves: &Moves) -> Self {
        let next = self.reopened(document);
        for (old, new) in self.sources.iter().zip(next.sources.iter()) {
            let is_same = old.vocabulary().namespace() == new.vocabulary().namespace();
            if let Some(seed) = old.seed().filter(|_| is_same) {
                new.sow(seed.after(moves));
            }
        }
        next
    }

    /// The format that the document is read as.
    pub fn format(&self) -> &Format {
        &self.format
    }

    /// The names of this document in lookup order, without the entities, which each take a scan.
    pub fn offer(&self) -> Vec<Offer> {
        let sources = self.sources.iter();
        let parsed = sources.flat_map(|source| source.vocabulary().offer());
        let annotated = self.rules.iter().flat_map(|rules| rules.offer());
        let labelled = self.labels.offer().into_iter();
        labelled.chain(annotated).chain(parsed).collect()
    }

    /// The same, and then the entities.
    pub(crate) fn offer_with_entities(&self) -> Vec<Offer> {
        [self.offer(), self.entities.vocabulary().offer()].concat()
    }

    /// The entities that have `region` as a match, as far as the text close to it shows.
    pub(crate) fn entities_at(
        &self,
        region: Region,
        cancel: &Cancel,
    ) -> Result<Vec<Offer>, Cancelled> {
        /// The longest match that is tried, and how much is read on each side of it.
        const NEAR: usize = 100;
        let (text, Range { start, end }) = (self.document.text(), region.range());
        if end - start > NEAR {
            return Ok(Vec::new());
        }
        let from = text.floor_char_boundary(start.saturating_sub(NEAR));
        let near = Document::from_text("", &text[from..text.floor_char_boundary(end + NEAR)]);
        let source = self.catalogue.entities.clone().open(Arc::new(near));
        let (wanted, mut fitting) = (Region::from(start - from..end - from), Vec::new());
        for offer in source.vocabulary().offer() {
            if source.lookup(&offer.name, cancel)?.regions.has(wanted) {
                fitting.push(offer);
            }
        }
        Ok(fitting)
    }

    /// What the work so far found worth telling, such as syntax errors. Never waits.
    pub fn notes(&self) -> Vec<String> {
        let failures = self.all_sources().filter_map(|each| {
            let (cause, parser) = (each.failure()?, each.vocabulary().namespace());
            Some(format!("the parser {parser} failed: {cause}"))
        });
        let notes = self.all_sources().flat_map(|each| each.notes());
        let unread = self.labels.failure.as_deref().map(str::to_owned);
        unread.into_iter().chain(failures).chain(notes).collect()
    }

    /// Sorted, disjoint spans that cover the coloured parts of `window`. The first call may parse.
    pub fn colours(
        &self,
        window: Region,
        cancel: &Cancel,
    ) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let mut spans = Vec::new();
        for source in self.sources.iter() {
            spans = source.colours(window, cancel)?;
            if !spans.is_empty() {
                break;
            }
        }
        self.embedded.paint_over(spans, window, cancel)
    }

    fn all_sources(&self) -> impl Iterator<Item = &dyn Source> {
        let on_displayed = self.displayed_entities.get().map(Rendered::source);
        let entities = on_displayed.unwrap_or(&*self.entities);
        self.sources.iter().map(|each| &**each).chain([entities])
    }

    /// The rules, if they have this name.
    fn rules_for(&self, name: &Name) -> Option<&Annotator> {
        self.rules.as_deref().filter(|rules| rules.supplies(name))
    }

    fn is_entity(&self, name: &Name) -> bool {
        supplies(self.entities.vocabulary(), name)
    }

    /// A name that no source has: what the embedded parts have of it, or else the entity.
    fn embedded_or(
        &self,
        name: &Name,
        cancel: &Cancel,
        entity: impl FnOnce() -> Result<NamedSet, Cancelled>,
    ) -> Result<NamedSet, Cancelled> {
        match self.embedded.lookup(name, cancel)? {
            set if set.regions.is_empty() && self.is_entity(name) => entity(),
            set => Ok(set),
        }
    }

    fn index_of(&self, name: &Name) -> Option<usize> {
        self.sources
            .iter()
            .position(|source| supplies(source.vocabulary(), name))
            .filter(|_| self.rules_for(name).is_none())
    }

    /// The source of a name that no label adds to or takes from.
    fn unamended_source_of(&self, name: &Name) -> Option<&dyn Source> {
        self.source_of(name)
            .filter(|_| self.amendment(&name.word).is_none())
    }

    fn source_of(&self, name: &Name) -> Option<&dyn Source> {
        Some(&*self.sources[self.index_of(name)?])
    }

    /// This document's vocabularies first, so that other formats are seldom loaded.
    fn vocabularies(&self) -> impl Iterator<Item = &dyn Vocabulary> {
        let own = self.sources.iter().map(|source| source.vocabulary());
        own.chain([&self.labels, self.entities.vocabulary()])
            .chain(self.rules.as_deref().map(|each| each as &dyn Vocabulary))
            .chain(self.catalogue.parsers().map(|each| each as &dyn Vocabulary))
    }

    /// Lays a name's labels over the set that `parsed` finds. A namespace picks one of the two.
    fn with_amendment(
        &self,
        name: &Name,
        parsed: impl FnOnce() -> Result<NamedSet, Cancelled>,
    ) -> Result<NamedSet, Cancelled> {
        let amendment = self.amendment(&name.word);
        Ok(match (name.namespace.as_deref(), amendment) {
            (Some(LABELS), Some(amendment)) => amendment.added().clone(),
            (None, Some(amendment)) => amendment.apply(parsed()?),
            _ => parsed()?,
        })
    }

    fn parsed_in_source(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        if let Some(rules) = self.rules_for(name) {
            return rules.lookup(&name.word, &self.in_view(false), cancel);
        }
        let Some(source) = self.source_of(name) else {
            let entity = || self.entities.lookup_among(&name.word, self, cancel);
            return self.embedded_or(name, cancel, entity);
        };
        // A source keeps what it finds, so that must not depend on labels or rules, which change.
        let unlabelled = Self {
            labels: Overlay::default(),
            ..self.without_rules()
        };
        source.lookup_among(&name.word, &unlabelled, cancel)
    }

    fn parsed(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        if let Some(rules) = self.rules_for(name) {
            return rules.lookup(&name.word, self, cancel);
        }
        if let Some(index) = self.index_of(name)
            && let Some(parser) = self.sources[index].prose_parser()
            && let Some(displayed) = self.displayed(cancel)?
        {
            let rendered = self.on_displayed[index]
                .get_or_compute(cancel, || Ok(Rendered::new(parser, displayed)))?;
            return rendered.lookup(&name.word, cancel);
        }
        if self.index_of(name).is_none()
            && self.is_entity(name)
            && let Some(displayed) = self.displayed(cancel)?
        {
            return self.embedded_or(name, cancel, || {
                let open = || Ok(Rendered::new(self.catalogue.entities.clone(), displayed));
                let rendered = self.displayed_entities.get_or_compute(cancel, open)?;
                rendered.lookup(&name.word, cancel)
            });
        }
        self.parsed_in_source(name, cancel)
    }
}

impl Names for Structure {
    fn document(&self) -> &Document {
        &self.document
    }

    fn namespaces(&self) -> Vec<String> {
        distinct(self.vocabularies().map(|each| each.namespace().to_owned()))
    }

    fn knows(&self, name: &Name) -> bool {
        self.rules_for(name).is_some() || self.vocabularies().any(|each| supplies(each, name))
    }

    fn is_foreign(&self, name: &Name) -> bool {
        self.index_of(name).is_none()
            && !supplies(&self.labels, name)
            && !self.is_entity(name)
            && self.rules_for(name).is_none()
    }

    fn words(&self, namespace: Option<&str>) -> Vec<String> {
        let vocabularies = self.vocabularies().filter(|each| is_in(*each, namespace));
        distinct(vocabularies.flat_map(Vocabulary::words))
    }

    fn prepare(&self, names: &[Name]) {
        for name in names {
            if let Some(source) = self.source_of(name) {
                source.prepare(&name.word);
            }
        }
    }

    fn is_rendered(&self) -> bool {
        self.is_rendered
    }

    fn displayed(&self, cancel: &Cancel) -> Result<Option<Arc<Displayed>>, Cancelled> {
        let renderer = self
            .sources
            .iter()
            .find(|source| self.is_rendered && source.renders());
        renderer.map_or(Ok(None), |source| source.displayed(cancel))
    }

    fn is_never_displayed(&self, name: &Name, field: Option<&str>) -> bool {
        match self.source_of(name) {
            Some(source) => source.is_never_displayed(&name.word, field),
            None => self.can_render() && self.is_foreign(name) && self.embedded.has(name),
        }
    }

    fn lookup(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        self.with_amendment(name, || self.parsed(name, cancel))
    }

    fn lookup_in_source(&self, name: &Name, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        self.with_amendment(name, || self.parsed_in_source(name, cancel))
    }

    fn is_absent(&self, name: &Name, field_text: Option<&str>) -> bool {
        self.unamended_source_of(name)
            .is_some_and(|source| source.is_absent(&name.word, field_text))
    }

    fn lookup_near(&self, name: &Name, windows: &RegionSet) -> Option<RegionSet> {
        self.unamended_source_of(name)?
            .lookup_near(&name.word, windows)
    }

    fn recent_searches(&self) -> &RecentSearches {
        &self.searches
    }

    fn amendment(&self, word: &str) -> Option<&Amendment> {
        self.labels.amendments.get(word)
    }
}

fn is_in(vocabulary: &dyn Vocabulary, namespace: Option<&str>) -> bool {
    namespace.is_none_or(|namespace| namespace == vocabulary.namespace())
}

pub(super) fn supplies(vocabulary: &dyn Vocabulary, name: &Name) -> bool {
    is_in(vocabulary, name.namespace.as_deref()) && vocabulary.has(&name.word)
}

/// Sorted, and each once.
pub(super) fn distinct(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut words: Vec<String> = words.collect();
    words.sort_unstable();
    words.dedup();
    words
}
