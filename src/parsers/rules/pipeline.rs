//! One version of all the rule files and word lists, loaded once and run on each document.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use super::annie::{Gazetteer, add_sentences, add_tokens};
use super::annotated::Annotated;
use super::book::{Request, lock};
use super::borrowed::Lender;
use super::engine::Engine;
use super::error::RunError;
use super::given::Given;
use super::jape::Grammar;
use super::store::Store;
use crate::cancel::{Cancel, Cancelled};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::document::files::Files;
use crate::parsers::{Offer, Structure};
use crate::pattern::Names;

pub const NAMESPACE: &str = "Rules";

/// What grammars expect to find, with a line of help.
const EXPECTED: [(&str, &str); 4] = [
    ("Token", "a word, a number or a mark, as the rules see it"),
    (
        "SpaceToken",
        "one character of white space, as the rules see it",
    ),
    ("Split", "what ends a sentence, as the rules see it"),
    (SENTENCE, "a sentence, as the rules see it"),
];

/// The one that leaves its bare name to the document's own, which is found with more care.
const SENTENCE: &str = "Sentence";

/// Features that grammars test and may not find, and how to supply each.
const SUPPLIES: [(&str, &str, &str); 2] = [
    (
        "Token",
        "category",
        "there is no built-in part-of-speech tagger; a parser of yours that finds `Token`, or --annotations, can add the feature",
    ),
    ("Lookup", "majorType", "load word lists with --gazetteer"),
];

pub struct Pipeline {
    request: Arc<Request>,
    engines: Vec<Engine>,
    gazetteers: Vec<Gazetteer>,
    given: Vec<Given>,
    splits_text: bool,
    /// The types that the rules test and nothing here makes. They may be the document's names.
    borrowed: BTreeSet<String>,
    /// By name. Types that Java computes join them once they have been seen.
    offers: Mutex<BTreeMap<String, Offer>>,
}

impl Pipeline {
    pub fn load(request: &Arc<Request>, files: &mut Files) -> Result<Self, Diagnostic> {
        let (mut engines, mut gazetteers, mut given) = (Vec::new(), Vec::new(), Vec::new());
        let mut offers = BTreeMap::new();
        let mut add = |name: &str, help: &str, raw| {
            if !offers.contains_key(name) {
                offers.insert(name.to_owned(), offer(name, help, raw));
            }
        };
        for path in &request.rules {
            let (engine, help) = (
                Engine::load(path, files)?,
                format!("made by {}", path.display()),
            );
            engine
                .made_types()
                .iter()
                .for_each(|name| add(name, &help, false));
            engines.push(engine);
        }
        for path in &request.gazetteers {
            let gazetteer = Gazetteer::load(path, files)?;
            let help = format!("an entry of a list in {}", path.display());
            gazetteer
                .types()
                .iter()
                .for_each(|name| add(name, &help, false));
            gazetteers.push(gazetteer);
        }
        for path in &request.annotations {
            let (file, help) = (
                Given::load(path, files)?,
                format!("listed in {}", path.display()),
            );
            file.types().for_each(|name| add(name, &help, false));
            given.push(file);
        }
        let mut borrowed = BTreeSet::from_iter(engines.iter().flat_map(Engine::tested_types));
        let splits_text = given.is_empty()
            && (engines.iter().any(|engine| engine.grammar().is_some())
                || EXPECTED.iter().any(|each| borrowed.contains(each.0)));
        for (name, help) in EXPECTED.into_iter().filter(|_| splits_text) {
            add(name, help, name == SENTENCE);
        }
        borrowed.retain(|name| given.is_empty() && !offers.contains_key(name));
        Ok(Self {
            request: request.clone(),
            engines,
            gazetteers,
            given,
            splits_text,
            borrowed,
            offers: Mutex::new(offers),
        })
    }

    fn grammars(&self) -> impl Iterator<Item = &Grammar> {
        self.engines.iter().filter_map(Engine::grammar)
    }

    pub fn may_compute_types(&self) -> bool {
        self.grammars().any(Grammar::has_java)
    }

    pub fn offers(&self) -> Vec<Offer> {
        lock(&self.offers).values().cloned().collect()
    }

    pub fn has(&self, word: &str) -> bool {
        lock(&self.offers).contains_key(word)
    }

    /// Whether a name without a namespace means the type.
    pub fn owns(&self, word: &str) -> bool {
        lock(&self.offers).get(word).is_some_and(|offer| !offer.raw)
    }

    /// Whether a word that is no known type, in any letter case, could turn out to be one.
    pub fn may_compute(&self, word: &str) -> bool {
        let is_known = || {
            lock(&self.offers)
                .keys()
                .any(|each| each.eq_ignore_ascii_case(word))
        };
        self.may_compute_types() && !is_known()
    }

    /// Whether the result depends on what the name means outside the rules.
    pub fn depends_on(&self, word: &str) -> bool {
        let definitions = &self.request.language.definitions;
        self.borrowed.contains(word)
            || definitions
                .iter()
                .any(|each| self.borrowed.contains(each.0))
    }

    /// The types that a run made and that are not yet on offer.
    pub fn computed_in(&self, annotated: &Annotated) -> Vec<Offer> {
        let unknown = annotated.made_types().filter(|name| !self.has(name));
        unknown
            .map(|name| offer(name, "made by Java in the rules", false))
            .collect()
    }

    /// Puts them on offer, and says whether there were any.
    pub fn learn_from(&self, annotated: &Annotated) -> bool {
        let computed = self.computed_in(annotated);
        let any = !computed.is_empty();
        lock(&self.offers).extend(computed.into_iter().map(|each| (each.name.clone(), each)));
        any
    }

    /// Runs on the text of a view. `names` must not be those of these rules.
    pub fn run(&self, names: &Structure, cancel: &Cancel) -> Result<Annotated, Cancelled> {
        let displayed = names.displayed(cancel)?;
        let lender = Lender {
            names,
            displayed: displayed.as_deref(),
            language: &self.request.language,
            cancel,
        };
        let shown = displayed.as_ref().map(|each| each.view().text());
        let mut store = Store::new(shown.unwrap_or(names.document().text()));
        let name = names
            .document()
            .name()
            .rsplit(std::path::is_separator)
            .next();
        store.name = name.unwrap_or_default().into();
        let failure = match self.annotate(&mut store, &lender) {
            Ok(()) => None,
            Err(RunError::Failed(failure)) => Some(*failure),
            Err(RunError::Cancelled) => return Err(Cancelled),
        };
        let lists_inputs = self.engines.is_empty() || self.grammars().next().is_some();
        Ok(Annotated::new(
            store,
            displayed.as_deref(),
            failure,
            lists_inputs,
        ))
    }

    fn annotate(&self, store: &mut Store, lender: &Lender) -> Result<(), RunError> {
        let (cancel, facts) = (lender.cancel, &self.request.facts);
        for (name, value) in facts {
            let features = store.map_mut(Store::DOCUMENT_FEATURES);
            features.put(name.as_str().into(), value.as_str().into());
        }
        for file in &self.given {
            for each in file.in_document(lender.names.document())? {
                if let Some(region) = lender.shown(each.region) {
                    store.add_input(&each.label, region, each.features);
                }
            }
        }
        if self.splits_text {
            add_tokens(store, cancel)?;
            lender.tag_tokens(store)?;
        }
        for gazetteer in &self.gazetteers {
            gazetteer.add_lookups(store, cancel)?;
        }
        if self.splits_text {
            add_sentences(store, cancel)?;
        }
        for name in &self.borrowed {
            let is_tested = |key: &str| {
                self.grammars()
                    .any(|it| it.tests_feature(name, key).is_some())
            };
            lender.lend(name, is_tested, store)?;
        }
        for engine in &self.engines {
            engine.run(store, facts, cancel)?;
        }
        self.warn_of_missing_supplies(store);
        self.warn_of_misspelled_inputs(store, lender);
        Ok(())
    }

    /// Many grammars ask for types that only some pipelines make, so only a near miss is told.
    fn warn_of_misspelled_inputs(&self, store: &mut Store, lender: &Lender) {
        for name in &self.borrowed {
            let is_known = store.find_type(name).is_some() || lender.knows(name);
            let asked = self.grammars().find_map(|it| it.asks_for(name));
            let Some(mut asked) = asked.filter(|_| !is_known) else {
                continue;
            };
            let mut known = BTreeSet::from_iter(lender.names.words(None));
            known.extend(lock(&self.offers).keys().cloned());
            if let Some(hint) = did_you_mean(name, known.iter().map(String::as_str)) {
                asked.message += ", and nothing supplies it";
                store.warn(asked.with_hint(hint));
            }
        }
    }

    fn warn_of_missing_supplies(&self, store: &mut Store) {
        for (kind, feature, hint) in SUPPLIES {
            let Some(mut test) = self
                .grammars()
                .find_map(|it| it.tests_feature(kind, feature))
            else {
                continue;
            };
            let members = || {
                store
                    .find_type(kind)
                    .into_iter()
                    .flat_map(|id| store.of_type(id))
            };
            let is_supplied = match members().next() {
                Some(_) => members().any(|id| store.features_of(id).get(feature).is_some()),
                None => self.has(kind) || !self.given.is_empty(),
            };
            if !is_supplied {
                test.message += ", and nothing supplies it";
                store.warn(test.with_hint(hint));
            }
        }
    }
}

fn offer(name: &str, help: &str, raw: bool) -> Offer {
    Offer {
        namespace: NAMESPACE.to_owned(),
        name: name.to_owned(),
        help: help.to_owned(),
        raw,
    }
}
