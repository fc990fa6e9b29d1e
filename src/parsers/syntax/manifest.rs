//! The TOML file that maps a grammar's kinds to names, fields and colours.
//!
//! Manifests are compiled in and a test loads every one, so a fault in one is a bug, and panics.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::data::Data;
use super::embeds::EmbedRule;
use crate::parsers::Colour;
use crate::parsers::format::Signs;

/// All that comes before the first name. It alone is read at start-up.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    pub namespace: String,
    pub detect: Signs,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Body {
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
    pub help: String,
    pub select: String,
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
        decode(format, &manifest[body_start(manifest)..])
    }
}

fn body_start(manifest: &str) -> usize {
    manifest.find("\n[[names]]").unwrap_or(manifest.len())
}

fn decode<T: DeserializeOwned>(format: &str, text: &str) -> T {
    toml::from_str(text).unwrap_or_else(|error| panic!("in the manifest of {format}: {error}"))
}
