//! Patterns that show what a format's names can do, from `parsers/*/suggestions.txt`.

use super::Structure;

const BY_FORMAT: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/suggestions.rs"));
const PLAIN: &str = "text";

impl Structure {
    /// Patterns that may suit the document, the most particular first.
    pub(crate) fn suggestions(&self) -> Vec<&'static str> {
        let mut formats = vec![self.format().name().to_lowercase()];
        formats.extend(
            self.offer()
                .iter()
                .map(|offer| offer.namespace.to_lowercase()),
        );
        formats.retain(|format| format != PLAIN);
        formats.push(PLAIN.to_owned());
        let mut patterns = Vec::new();
        for format in formats {
            let lists = BY_FORMAT.iter().filter(|(name, _)| *name == format);
            for pattern in lists.flat_map(|(_, list)| list.lines()) {
                if !patterns.contains(&pattern) {
                    patterns.push(pattern);
                }
            }
        }
        patterns
    }
}
