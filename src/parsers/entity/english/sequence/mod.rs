//! Entities whose value is little more than their spelling: telephone numbers, addresses on a
//! network or in the post, identifiers, tags, and yes and no.

mod boolean;
mod network;
mod phone;
mod place;
#[cfg(test)]
mod tests;

use serde_json::{Value as Json, json};

use super::{Found, Meaning, Reader, Reference, features};
use crate::pattern::{Features, Value};

pub const READERS: &[(&str, Reader)] = &[
    ("PhoneNumber", phone::read),
    ("Email", network::email),
    ("URL", network::url),
    ("IpAddress", network::ip_address),
    ("GUID", guid),
    ("Hashtag", |found, _| folded("hashtag", found).boxed()),
    ("Mention", |found, _| folded("mention", found).boxed()),
    ("Boolean", boolean::read),
    ("ZipCode", place::zip_code),
    ("State", place::state),
];

struct Sequence {
    type_name: &'static str,
    value: Json,
    details: Vec<(&'static str, Json)>,
    /// What it sorts by, where that is not its text.
    rank: Option<f64>,
}

impl Sequence {
    fn new(type_name: &'static str, value: impl Into<Json>) -> Self {
        Self {
            type_name,
            value: value.into(),
            details: Vec::new(),
            rank: None,
        }
    }

    fn with(mut self, key: &'static str, detail: Json) -> Self {
        self.details.push((key, detail));
        self
    }

    /// Adds how likely the match is to be what it seems, as text from "0" to "1".
    fn scored(self, percent: i32) -> Self {
        let score = f64::from(percent.clamp(0, 100)) / 100.0;
        self.with("score", json!(score.to_string()))
    }

    fn ranked(mut self, rank: f64) -> Self {
        self.rank = Some(rank);
        self
    }

    fn boxed(self) -> Option<Box<dyn Meaning>> {
        Some(Box::new(self))
    }
}

impl Meaning for Sequence {
    fn features(&self) -> Features {
        let mut all = features([
            ("type", json!(self.type_name)),
            ("value", self.value.clone()),
        ]);
        for (key, detail) in &self.details {
            all.insert((*key).to_owned(), detail.clone());
        }
        all
    }

    fn value(&self) -> Option<Value> {
        self.rank.map(|number| Value::Amount { number, unit: None })
    }

    fn summary(&self) -> String {
        match &self.value {
            Json::String(text) => text.clone(),
            other => other.to_string(),
        }
    }
}

/// A sequence whose value is its text in small letters.
fn folded(type_name: &'static str, found: &Found) -> Sequence {
    Sequence::new(type_name, found.text.to_lowercase())
}

/// Hyphens and a wrapper each tell a GUID from a checksum of the same length.
fn guid(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let signs = i32::from(found.text.contains('-')) + i32::from(found.has("wrapped"));
    folded("guid", found).scored(80 + 10 * signs).boxed()
}
