//! The built-in entities. Their patterns are the pieces in `parsers/entity`; the code here turns
//! the groups of a match into its value.

#[cfg(test)]
mod cases;
mod datetime;
mod number;
mod sequence;
mod unit;

use std::sync::Arc;

use jiff::civil::DateTime;

use super::grammar::Found;
use crate::diagnostic::Source;
use crate::pattern::{Features, Value};

/// What a text leaves unsaid about its dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    /// The moment that "tomorrow" counts from.
    pub now: DateTime,
    /// Whether 03/04/2024 is in April.
    pub is_day_first: bool,
}

/// What one match says. Features are made on demand, since most are never looked at.
pub trait Meaning: Send + Sync {
    /// `type`, and then the parts of the value.
    fn features(&self) -> Features;

    fn value(&self) -> Option<Value> {
        None
    }

    /// Whether the match also belongs to this one of its entity's [`KINDS`].
    fn is_kind(&self, _name: &str) -> bool {
        false
    }

    /// The value in a few words, for the status line.
    fn summary(&self) -> String;
}

/// Gives a match its meaning, or refuses it.
pub type Reader = fn(&Found, &Reference) -> Option<Box<dyn Meaning>>;

pub use self::datetime::KINDS;

/// The reader of a built-in entity.
pub fn reader(entity: &str) -> Option<Reader> {
    let mut readers = [
        number::READERS,
        unit::READERS,
        sequence::READERS,
        datetime::READERS,
    ]
    .into_iter()
    .flatten();
    readers
        .find(|(name, _)| *name == entity)
        .map(|(_, reader)| *reader)
}

/// The built-in files of pieces.
pub fn sources() -> Vec<Arc<Source>> {
    macro_rules! files {
        ($($name:literal),*) => {
            vec![$(Source::file(
                concat!($name, ".pieces"),
                include_str!(concat!("../../../../parsers/entity/", $name, ".pieces")),
            )),*]
        };
    }
    files![
        "numbers",
        "number-ranges",
        "currencies",
        "currency-names",
        "measures",
        "sequences",
        "phones",
        "places",
        "dates",
        "holidays",
        "durations",
        "date-ranges",
        "times",
        "time-ranges",
        "timestamps",
        "datetime"
    ]
}

/// Features in the order given.
fn features<const N: usize>(pairs: [(&str, serde_json::Value); N]) -> Features {
    pairs
        .into_iter()
        .map(|(key, value)| (key.to_owned(), value))
        .collect()
}
