//! What rules take from a document's other names: input types, and a tagger's features.

use super::error::RunError;
use super::store::Store;
use crate::cancel::{Cancel, Cancelled};
use crate::document::Displayed;
use crate::parsers::Structure;
use crate::pattern::{self, Context, Name, NamedSet, Names, Pattern, quote_name};
use crate::region::Region;

/// The field that comes along even if no left side tests it, for right sides to copy.
const USUAL_FIELD: &str = "name";

pub struct Lender<'a> {
    pub names: &'a Structure,
    /// What the rules read, if that is not the source.
    pub displayed: Option<&'a Displayed>,
    pub language: &'a pattern::Options,
    pub cancel: &'a Cancel,
}

impl Lender<'_> {
    /// Where a region of the source is in the rules' text, unless none of it is displayed.
    pub fn shown(&self, region: Region) -> Option<Region> {
        let shown = self.displayed.map_or(region, |page| page.shown(region));
        (region.is_empty() || !shown.is_empty()).then_some(shown)
    }

    /// Whether there is a name that is spelled exactly so.
    pub fn knows(&self, word: &str) -> bool {
        self.is_pattern(word) || self.names.knows(&Name::bare(word))
    }

    /// Whether it gets its meaning from the pattern language, and not from a parser.
    fn is_pattern(&self, word: &str) -> bool {
        word == "Document" || self.language.definitions.iter().any(|each| each.0 == word)
    }

    /// Adds the regions of the name that is spelled exactly `word`, if there is one. They bring
    /// their features, and the text of the fields that are tested.
    pub fn lend(
        &self,
        word: &str,
        is_tested: impl Fn(&str) -> bool,
        store: &mut Store,
    ) -> Result<(), RunError> {
        if !self.knows(word) {
            return Ok(());
        }
        let mut context = Context::new(self.names);
        context.cancel = self.cancel.clone();
        let matches = match self.is_pattern(word) {
            true => Pattern::compile(&quote_name(word), self.language)?
                .find(&context)?
                .into(),
            false => self.names.lookup(&Name::bare(word), self.cancel)?,
        };
        let NamedSet { regions, details } = matches;
        let mut keys = details
            .as_ref()
            .and_then(|it| it.keys())
            .unwrap_or_default();
        keys.retain(|key| is_tested(key));
        keys.push(USUAL_FIELD.to_owned());
        let fields = keys
            .iter()
            .filter_map(|key| Some((key, details.as_ref()?.field(key))));
        let fields = Vec::from_iter(fields);
        for &region in regions.iter() {
            let Some(shown) = self.shown(region) else {
                continue;
            };
            let mut features = details
                .as_ref()
                .map(|it| it.features(region))
                .unwrap_or_default();
            for (key, table) in &fields {
                let first = table.get(table.partition_point(|row| row.0 < region));
                if let Some(&(_, field)) = first.filter(|row| row.0 == region) {
                    let text = self.names.document().slice(field);
                    features.entry(*key).or_insert_with(|| text.into());
                }
            }
            store.add_input(word, shown, features);
        }
        Ok(())
    }

    /// Gives each token the features that it lacks, from the `Token` of a user's parser that it
    /// starts in. So a tagger need not split the text exactly as the rules expect.
    pub fn tag_tokens(&self, store: &mut Store) -> Result<(), Cancelled> {
        let token = store.type_named("Token");
        for name in self.names.users_names("Token") {
            let NamedSet { regions, details } = self.names.lookup(&name, self.cancel)?;
            let Some(details) = details else { continue };
            for &region in regions.iter() {
                let Some(shown) = self.shown(region).filter(|it| !it.is_empty()) else {
                    continue;
                };
                let inside = store.starting_in(token, shown.start..=shown.end - 1);
                for map in Vec::from_iter(inside.map(|id| store.get(id).map)) {
                    for (key, value) in details.features(region) {
                        if store.map(map).get(&key).is_none() {
                            store.map_mut(map).put(key.into(), value.into());
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

impl From<pattern::Error> for RunError {
    fn from(error: pattern::Error) -> Self {
        match error {
            pattern::Error::Cancelled => Self::Cancelled,
            pattern::Error::Invalid(diagnostic) => diagnostic.into(),
        }
    }
}
