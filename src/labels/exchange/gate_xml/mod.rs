//! GATE's XML documents: a text with nodes in it, and sets of annotations from node to node. Each
//! label remembers the annotations that it came from, so that an export gives them back.

mod features;
mod read;
#[cfg(test)]
mod tests;
mod wrapped;
mod write;
mod xml;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::features::Written;
pub use self::read::read;
pub use self::write::write;
pub use self::xml::fits_xml;

/// The feature that holds a label's note.
const NOTE: &str = "lazuli.note";

/// What a label carries of one annotation.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Origin {
    /// Empty for the default set.
    #[serde(skip_serializing_if = "String::is_empty")]
    set: String,
    id: Option<u32>,
    /// The features that would not come back from the label's values alone.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    unusual: BTreeMap<String, Unusual>,
}

#[derive(Deserialize, Serialize)]
struct Unusual {
    /// The label's value at the import. Once that is changed, `written` is out of date.
    imported: Value,
    /// None if the feature came from another annotation of the same type and span.
    written: Option<Written>,
}

/// What a sheet carries of the whole document.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Surroundings {
    features: Vec<(String, Written)>,
    /// Their names, since a set may be empty.
    sets: Vec<String>,
    relations: Vec<Relation>,
    /// Features such as `matches` hold ids, so no id of the import goes to a new annotation.
    next_id: u64,
}

#[derive(Deserialize, Serialize)]
struct Relation {
    set: String,
    id: u32,
    /// The ids of annotations or relations in the same set.
    members: Vec<u32>,
    xml: String,
}
