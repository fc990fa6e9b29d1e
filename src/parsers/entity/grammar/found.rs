//! A match with its groups, which is all that a reader of values sees of a grammar.

use crate::region::Region;

/// A match, or one of its groups or tags. Pieces leave no trace: a group belongs to the nearest
/// group around it, whichever piece it was written in.
#[derive(Clone, Debug)]
pub struct Found<'a> {
    pub name: &'a str,
    pub region: Region,
    /// What a group matched, as it is spelled; or a tag's value.
    pub text: &'a str,
    /// The groups and tags directly inside, in order.
    pub parts: Vec<Found<'a>>,
}

impl<'a> Found<'a> {
    /// The first group or tag of this name directly inside.
    pub fn get(&self, name: &str) -> Option<&Self> {
        self.parts.iter().find(|part| part.name == name)
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.parts.iter().filter(move |part| part.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn text_of(&self, name: &str) -> Option<&'a str> {
        Some(self.get(name)?.text)
    }

    /// The text of a group or tag, read as a number.
    pub fn parsed<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.text_of(name)?.parse().ok()
    }
}
