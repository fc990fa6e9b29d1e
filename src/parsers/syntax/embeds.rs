//! A manifest's `[[embeds]]`: the members of a name that hold text in another format.

use std::sync::OnceLock;

use regex::Regex;
use serde::Deserialize;

use crate::parsers::embedded::Part;
use crate::region::Region;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EmbedRule {
    pub format: String,
    pub name: String,
    /// Only the members that start with this count.
    opening: String,
    /// A regex for what the other format is not to see.
    skip: String,
    #[serde(skip)]
    skipper: OnceLock<Regex>,
}

impl EmbedRule {
    pub fn part(&self, member: Region, text: &str) -> Option<Part> {
        let (base, text) = (member.start as usize, &text[member.range()]);
        if !text.starts_with(&self.opening) {
            return None;
        }
        let compile = || Regex::new(&self.skip).expect("a manifest's `skip` is a valid regex");
        let mut pieces = Vec::new();
        let mut from = base;
        for skipped in self.skipper.get_or_init(compile).find_iter(text) {
            pieces.push(Region::from(from..base + skipped.start()));
            from = base + skipped.end();
        }
        pieces.push(Region::from(from..base + text.len()));
        let format = self.format.clone();
        Some(Part { format, pieces })
    }
}
