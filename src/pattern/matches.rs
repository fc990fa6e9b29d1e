//! The result of a pattern: its listing, and what is known of each match.

use std::sync::Arc;

use super::names::{feature_text, fields_of};
use super::{Details, Features, FieldTable, NamedSet, Value, Wording};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::Document;
use crate::region::{Region, RegionSet};

/// A named set that matches were drawn from.
#[derive(Clone)]
pub(super) struct Origin {
    pub members: RegionSet,
    pub details: Arc<dyn Details>,
}

/// The value that the first of these sets to have one gives a member.
pub(super) fn value_among(origins: &[Origin], member: Region) -> Option<Value> {
    let mut holders = origins.iter().filter(|origin| origin.members.has(member));
    holders.find_map(|origin| origin.details.value(member))
}

/// A `usually` or `rarely` clause.
#[derive(Clone)]
pub(super) struct Qualifier {
    pub text: String,
    pub applies_to: RegionSet,
    pub broken_by: RegionSet,
}

#[derive(Clone, Default)]
pub struct Matches {
    pub(super) regions: RegionSet,
    pub(super) wording: Wording,
    pub(super) origins: Vec<Origin>,
    pub(super) qualifiers: Vec<Qualifier>,
    pub(super) is_scored: bool,
    pub(super) warnings: Vec<Diagnostic>,
}

/// A warning, if none of `origins` could have such a field or feature.
pub(super) fn unknown_key(
    origins: &[Origin],
    key: &str,
    subject: &str,
    source: &Arc<Source>,
    span: std::ops::Range<usize>,
) -> Option<Diagnostic> {
    let known: Option<Vec<Vec<String>>> = origins.iter().map(|it| it.details.keys()).collect();
    let known = known?.concat();
    let message = || format!("{subject} has no field or feature `{key}`");
    (!known.iter().any(|each| each == key)).then(|| Diagnostic {
        hint: did_you_mean(key, known.iter().map(String::as_str)),
        ..Diagnostic::new(source, span, message())
    })
}

impl Matches {
    pub fn regions(&self) -> &RegionSet {
        &self.regions
    }

    pub fn wording(&self) -> &Wording {
        &self.wording
    }

    /// Whether the matches come from a named set that has fields or features.
    pub fn has_details(&self) -> bool {
        !self.origins.is_empty()
    }

    /// The features of a match. Where two sets disagree, the one named first is right.
    pub fn features(&self, region: Region) -> Features {
        let mut features = Features::new();
        for (key, value) in self
            .details(region)
            .flat_map(|details| details.features(region))
        {
            features.entry(key).or_insert(value);
        }
        features
    }

    /// What a match stands for, if it is an entity that can be compared.
    pub fn value(&self, region: Region) -> Option<Value> {
        value_among(&self.origins, region)
    }

    /// What a match stands for, in a few words, if it is an entity.
    pub fn summary(&self, region: Region) -> Option<String> {
        self.details(region).find_map(|each| each.summary(region))
    }

    /// A warning, if there are matches and none of their kind could have `key`.
    pub fn lack_of(&self, key: &str) -> Option<Diagnostic> {
        self.regions.first()?;
        let source = Source::typed(format!(".{key}"));
        unknown_key(
            &self.origins,
            key,
            "the match",
            &source,
            1..source.text.len(),
        )
    }

    /// For each region, its feature `key` as text, or else the text of its first field `key`.
    pub fn values(
        &self,
        document: &Document,
        regions: &[Region],
        key: &str,
    ) -> Vec<Option<String>> {
        let tables: Vec<_> = self
            .origins
            .iter()
            .map(|origin| origin.details.field(key))
            .collect();
        let value = |region: Region| {
            let mut origins = self
                .origins
                .iter()
                .zip(&tables)
                .filter(|(origin, _)| origin.members.has(region));
            origins.find_map(
                |(origin, table)| match origin.details.feature(region, key) {
                    Some(feature) => Some(feature_text(&feature)),
                    None => Some(document.slice(fields_of(table, region).next()?).to_owned()),
                },
            )
        };
        regions.iter().copied().map(value).collect()
    }

    /// The share of its qualified clauses that a match honours, if the pattern has any.
    pub fn score(&self, region: Region) -> Option<f64> {
        let clauses = self
            .qualifiers
            .iter()
            .filter(|each| each.applies_to.has(region))
            .count()
            .max(1);
        self.is_scored
            .then(|| (clauses - self.doubts(region).count()) as f64 / clauses as f64)
    }

    /// The qualified clauses that a match breaks.
    pub fn doubts(&self, region: Region) -> impl Iterator<Item = &str> {
        self.qualifiers
            .iter()
            .filter(move |each| each.broken_by.has(region))
            .map(|each| each.text.as_str())
    }

    /// What only this document could show to be amiss, such as a field that no member has.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn details(&self, region: Region) -> impl Iterator<Item = &dyn Details> {
        self.origins
            .iter()
            .filter(move |origin| origin.members.has(region))
            .map(|origin| &*origin.details)
    }
}

/// Matches can stand for a name, and keep the fields and features of the sets they came from.
impl From<Matches> for NamedSet {
    fn from(matches: Matches) -> Self {
        Self {
            regions: matches.regions.clone(),
            details: (!matches.origins.is_empty()).then(|| Arc::new(Inherited(matches)) as _),
        }
    }
}

struct Inherited(Matches);

impl Details for Inherited {
    fn field(&self, key: &str) -> FieldTable {
        let mut rows = Vec::new();
        for origin in &self.0.origins {
            let table = origin.details.field(key);
            rows.extend(table.iter().filter(|row| self.0.regions.has(row.0)));
        }
        rows.sort_unstable();
        rows.dedup();
        Arc::new(rows)
    }

    fn features(&self, member: Region) -> Features {
        self.0.features(member)
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        let mut details = self.0.details(member);
        details.find_map(|each| each.feature(member, key))
    }

    fn value(&self, member: Region) -> Option<Value> {
        self.0.value(member)
    }

    fn summary(&self, member: Region) -> Option<String> {
        self.0.summary(member)
    }

    fn keys(&self) -> Option<Vec<String>> {
        let keys = self.0.origins.iter().map(|origin| origin.details.keys());
        Some(keys.collect::<Option<Vec<_>>>()?.concat())
    }
}
