//! The TOML file that maps a grammar's kinds to names, fields and colours.
//!
//! Manifests are compiled in and a test loads every one, so a fault in one is a bug, and panics.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::MANIFESTS;
use super::data::Data;
use super::embeds::EmbedRule;
use crate::parsers::Colour;
use crate::parsers::format::Signs;

/// All that comes before the first name. It alone is read at start-up.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    pub namespace: String,
    /// The format whose names, fields and colours this one adds to.
    pub extends: Option<String>,
    pub detect: Signs,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
    #[serde(default)]
    pub names: Vec<NameRule>,
    /// For each field that the grammar lacks somewhere, the paths that lead to it.
    #[serde(default)]
    pub fields: BTreeMap<String, String>,
    #[serde(default)]
    pub colours: Vec<ColourRule>,
    #[serde(default)]
    pub data: Data,
    #[serde(default)]
    pub embeds: Vec<EmbedRule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NameRule {
    pub name: String,
    /// May be left out where the base has the name.
    #[serde(default)]
    pub help: String,
    pub select: String,
    /// Every member holds one of these, so a text with none of them need not be parsed.
    pub needs: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ColourRule {
    pub colour: Colour,
    pub select: String,
}

impl Header {
    pub fn read(format: &str, manifest: &str) -> Self {
        decode(format, &manifest[..body_start(manifest)])
    }
}

impl Body {
    pub fn read(format: &str, manifest: &str) -> Self {
        let own: Self = decode(format, &manifest[body_start(manifest)..]);
        match base(format, manifest) {
            Some(base) => Self::read(format, base).extended_by(own),
            None => own,
        }
    }

    /// Selectors and paths of the same name are joined. The extension's colours come first.
    fn extended_by(mut self, mut extension: Self) -> Self {
        for rule in extension.names {
            let Some(known) = self.names.iter_mut().find(|each| each.name == rule.name) else {
                self.names.push(rule);
                continue;
            };
            known.select = format!("{}, {}", known.select, rule.select);
            known.needs = known
                .needs
                .take()
                .zip(rule.needs)
                .map(|(own, more)| [own, more].concat());
            if !rule.help.is_empty() {
                known.help = rule.help;
            }
        }
        for (key, paths) in extension.fields {
            let known = self.fields.entry(key);
            known
                .and_modify(|known| *known = format!("{known}, {paths}"))
                .or_insert(paths);
        }
        extension.colours.append(&mut self.colours);
        self.colours = extension.colours;
        self
    }
}

/// The names that a manifest and its bases define. A name that the document lacks is sought in
/// every manifest, so this only skims them.
pub fn names(format: &str, manifest: &'static str) -> Vec<&'static str> {
    const OPENING: &str = "\nname = \"";
    let mut names = base(format, manifest).map_or_else(Vec::new, |base| names(format, base));
    let starts = memchr::memmem::find_iter(manifest.as_bytes(), OPENING);
    let in_names = starts.filter(|&start| manifest[..start].trim_end().ends_with("[[names]]"));
    names.extend(in_names.filter_map(|start| manifest[start + OPENING.len()..].split('"').next()));
    names
}

/// The manifest that this one extends.
fn base(format: &str, manifest: &str) -> Option<&'static str> {
    let mentions_one = manifest[..body_start(manifest)].contains("\nextends");
    let name = mentions_one.then(|| Header::read(format, manifest).extends)??;
    let found = MANIFESTS.iter().find(|each| each.0 == name);
    Some(
        found
            .unwrap_or_else(|| panic!("{format} extends {name}, which has no manifest"))
            .1,
    )
}

fn body_start(manifest: &str) -> usize {
    manifest.find("\n[[names]]").unwrap_or(manifest.len())
}

fn decode<T: DeserializeOwned>(format: &str, text: &str) -> T {
    toml::from_str(text).unwrap_or_else(|error| panic!("in the manifest of {format}: {error}"))
}
