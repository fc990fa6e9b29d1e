//! Names whose regions somebody lists one by one, each with its label and features.

mod json_lines;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use self::json_lines::{Record, read_json_lines};
use super::memo::Memo;
use super::source::{Source, Vocabulary};
use crate::cancel::{Cancel, Cancelled};
use crate::pattern::{Details, Features, FieldTable, NamedSet};
use crate::region::Region;

/// One region of the set that `label` names.
#[derive(Clone, Debug, PartialEq)]
pub struct Labelled {
    pub label: String,
    pub region: Region,
    pub features: Features,
    pub fields: Vec<(String, Region)>,
}

/// Why there is no list.
#[derive(Debug)]
pub enum Failure {
    Cancelled,
    /// One line for the user.
    Told(String),
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

type Supplier = dyn Fn(&Cancel) -> Result<Vec<Labelled>, Failure> + Send + Sync;

/// A source whose list is made when its first name is looked up. If that fails, its names are
/// empty and it says why.
pub struct LabelledSource {
    vocabulary: Arc<dyn Vocabulary>,
    supply: Box<Supplier>,
    sets: Memo<Result<HashMap<String, NamedSet>, String>>,
}

impl LabelledSource {
    pub fn new(
        vocabulary: Arc<dyn Vocabulary>,
        supply: impl Fn(&Cancel) -> Result<Vec<Labelled>, Failure> + Send + Sync + 'static,
    ) -> Self {
        Self {
            vocabulary,
            supply: Box::new(supply),
            sets: Memo::default(),
        }
    }
}

impl Source for LabelledSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.vocabulary
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let sets = self
            .sets
            .get_or_compute(cancel, || match (self.supply)(cancel) {
                Ok(list) => Ok(Ok(sets_of(list))),
                Err(Failure::Told(message)) => Ok(Err(message)),
                Err(Failure::Cancelled) => Err(Cancelled),
            })?;
        let set = sets.as_ref().ok().and_then(|sets| sets.get(word));
        Ok(set.cloned().unwrap_or_default())
    }

    fn failure(&self) -> Option<String> {
        self.sets.get()?.as_ref().err().cloned()
    }
}

/// The set of a list whose entries all have one label.
pub fn set_of(list: Vec<Labelled>) -> NamedSet {
    sets_of(list).into_values().next().unwrap_or_default()
}

/// A region that is listed twice under one label has the features of both; the earlier wins.
fn sets_of(list: Vec<Labelled>) -> HashMap<String, NamedSet> {
    type Rows = BTreeMap<String, Vec<(Region, Region)>>;
    type Group = (Vec<Region>, HashMap<Region, Features>, Rows);
    let mut groups: HashMap<String, Group> = HashMap::new();
    for each in list {
        let (regions, features, fields) = groups.entry(each.label).or_default();
        regions.push(each.region);
        for (key, value) in each.features {
            let known = features.entry(each.region).or_default();
            known.entry(key).or_insert(value);
        }
        for (key, field) in each.fields {
            fields.entry(key).or_default().push((each.region, field));
        }
    }
    let table = |(key, mut rows): (String, Vec<(Region, Region)>)| {
        rows.sort_unstable();
        rows.dedup();
        (key, Arc::new(rows))
    };
    let sets = groups
        .into_iter()
        .map(|(label, (regions, features, rows))| {
            let fields = rows.into_iter().map(table).collect();
            let set = NamedSet {
                regions: regions.into(),
                details: Some(Arc::new(Listed { features, fields })),
            };
            (label, set)
        });
    sets.collect()
}

struct Listed {
    features: HashMap<Region, Features>,
    fields: BTreeMap<String, FieldTable>,
}

impl Details for Listed {
    fn field(&self, key: &str) -> FieldTable {
        self.fields.get(key).cloned().unwrap_or_default()
    }

    fn features(&self, member: Region) -> Features {
        self.features.get(&member).cloned().unwrap_or_default()
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        self.features.get(&member)?.get(key).cloned()
    }
}
