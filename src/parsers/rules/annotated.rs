//! What one run of the rules left: annotations in the offsets of the source, and messages.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value as Json;

use super::store::{AnnotationId, Rule, Store};
use crate::diagnostic::Diagnostic;
use crate::document::Displayed;
use crate::pattern::{Details, Features, NamedSet};
use crate::region::{Region, RegionSet};

pub struct Annotated {
    store: Arc<Store>,
    /// By name. Empty after a failure: half a result would mislead.
    types: BTreeMap<String, Arc<Members>>,
    /// By the address of the rule.
    makers: FxHashMap<usize, Maker>,
    made: usize,
    failure: Option<Diagnostic>,
    lists_inputs: bool,
}

/// The rule that made an annotation.
#[derive(Serialize)]
pub struct Maker {
    pub name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub phase: String,
    pub file: String,
    pub line: usize,
}

pub struct Annotation<'a> {
    pub label: &'a str,
    pub region: Region,
    /// By key.
    pub features: Features,
    pub maker: Option<&'a Maker>,
}

/// The annotations of one type.
struct Members {
    store: Arc<Store>,
    sorted: Vec<(Region, AnnotationId)>,
    regions: OnceLock<RegionSet>,
    is_made: bool,
}

impl Annotated {
    pub(super) fn new(
        store: Store,
        displayed: Option<&Displayed>,
        failure: Option<Diagnostic>,
        lists_inputs: bool,
    ) -> Self {
        let (store, mut types) = (Arc::new(store), BTreeMap::new());
        let (mut makers, mut made) = (FxHashMap::default(), 0);
        for kind in store.types().filter(|_| failure.is_none()) {
            let (mut sorted, made_before) = (Vec::new(), made);
            for id in store.of_type(kind) {
                let annotation = store.get(id);
                let region = annotation.region;
                sorted.push((
                    displayed.map_or(region, |it| it.view().to_source(region)),
                    id,
                ));
                if let Some(rule) = &annotation.rule {
                    makers
                        .entry(address(rule))
                        .or_insert_with(|| Maker::new(rule));
                    made += 1;
                }
            }
            sorted.sort_unstable();
            let members = Members {
                store: store.clone(),
                sorted,
                regions: OnceLock::new(),
                is_made: made > made_before,
            };
            types.insert(store.type_name(kind).to_string(), Arc::new(members));
        }
        Self {
            store,
            types,
            makers,
            made,
            failure,
            lists_inputs,
        }
    }

    /// Why the rules did not run to the end.
    pub fn failure(&self) -> Option<&Diagnostic> {
        self.failure.as_ref()
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        self.store.warnings()
    }

    pub fn printed(&self) -> &str {
        self.store.printed()
    }

    /// How many of the annotations were made by a rule.
    pub fn made(&self) -> usize {
        self.made
    }

    pub(super) fn made_types(&self) -> impl Iterator<Item = &str> {
        let made = self.types.iter().filter(|each| each.1.is_made);
        made.map(|each| each.0.as_str())
    }

    pub(super) fn set(&self, word: &str) -> NamedSet {
        self.types
            .get(word)
            .map_or_else(NamedSet::default, |members| {
                let regions = || members.sorted.iter().map(|each| each.0).collect();
                NamedSet {
                    regions: members.regions.get_or_init(regions).clone(),
                    details: Some(members.clone()),
                }
            })
    }

    /// By start, end, label and features. The inputs of RL3 programs are left out.
    pub fn listing(&self) -> impl Iterator<Item = Annotation<'_>> {
        let mut all = Vec::new();
        for (label, members) in &self.types {
            let listed = (members.sorted.iter())
                .filter(|each| self.lists_inputs || self.store.get(each.1).rule.is_some());
            all.extend(listed.map(|&(region, id)| (region, label.as_str(), id)));
        }
        // Being stable, this leaves the labels in order.
        all.sort_by_key(|each| (each.0.start, each.0.end));
        for alike in all.chunk_by_mut(|a, b| (a.0, a.1) == (b.0, b.1)) {
            alike.sort_by_cached_key(|each| Json::Object(self.sorted_features(each.2)).to_string());
        }
        all.into_iter()
            .map(|(region, label, id)| self.annotation(label, region, id))
    }

    /// Those of any type that have exactly this region.
    pub fn at(&self, region: Region) -> impl Iterator<Item = Annotation<'_>> {
        self.types.iter().flat_map(move |(label, members)| {
            members
                .at(region)
                .map(move |id| self.annotation(label, region, id))
        })
    }

    fn annotation<'a>(
        &'a self,
        label: &'a str,
        region: Region,
        id: AnnotationId,
    ) -> Annotation<'a> {
        let rule = self.store.get(id).rule.as_ref();
        Annotation {
            label,
            region,
            features: self.sorted_features(id),
            maker: rule.and_then(|rule| self.makers.get(&address(rule))),
        }
    }

    fn sorted_features(&self, id: AnnotationId) -> Features {
        let mut features = self.store.features_as_json(id);
        features.sort_keys();
        features
    }
}

fn address(rule: &Arc<Rule>) -> usize {
    Arc::as_ptr(rule).addr()
}

impl Maker {
    fn new(rule: &Rule) -> Self {
        let place = Diagnostic::new(&rule.source, rule.span.clone(), "");
        Self {
            name: rule.name.to_string(),
            phase: rule.phase.to_string(),
            file: rule.source.name.clone().unwrap_or_default(),
            line: place.line_and_column().0,
        }
    }
}

impl Members {
    fn at(&self, region: Region) -> impl Iterator<Item = AnnotationId> {
        let rest = &self.sorted[self.sorted.partition_point(|each| each.0 < region)..];
        rest.iter()
            .take_while(move |each| each.0 == region)
            .map(|each| each.1)
    }
}

/// A set has each region once. Where its annotations differ in a feature, that is a list of all
/// the values, and a test passes on any of them.
impl Details for Members {
    fn features(&self, member: Region) -> Features {
        let mut features = Features::new();
        for (key, _) in self
            .at(member)
            .flat_map(|id| self.store.features_of(id).entries())
        {
            if !features.contains_key(&**key) {
                features.extend(
                    self.feature(member, key)
                        .map(|value| (key.to_string(), value)),
                );
            }
        }
        features
    }

    fn feature(&self, member: Region, key: &str) -> Option<Json> {
        let values = self
            .at(member)
            .filter_map(|id| self.store.features_of(id).get(key));
        let mut values = Vec::from_iter(values.map(|value| value.to_json(&self.store)));
        if values.len() > 1 {
            let mut seen = rustc_hash::FxHashSet::default();
            values.retain(|value| seen.insert(value.to_string()));
        }
        match values.len() {
            0 | 1 => values.pop(),
            _ => Some(Json::Array(values)),
        }
    }
}
