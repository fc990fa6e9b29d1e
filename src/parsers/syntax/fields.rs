//! The fields of a set's nodes, such as `Method.name`.
//!
//! Most patterns use no field, so nothing is stored for them in advance: the first use of a field
//! walks to the members again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::source::Syntax;
use super::walk::{Fields, Next, walk};
use crate::cancel::Cancel;
use crate::pattern::{Details, FieldTable};
use crate::region::{Region, RegionSet};

pub struct NodeFields {
    syntax: Arc<Syntax>,
    word: String,
    members: RegionSet,
    tables: Mutex<HashMap<String, FieldTable>>,
}

impl NodeFields {
    pub fn new(syntax: Arc<Syntax>, word: String, members: RegionSet) -> Self {
        Self {
            syntax,
            word,
            members,
            tables: Mutex::default(),
        }
    }

    /// By the manifest's paths where they lead somewhere, and else by the grammar's field.
    fn find(&self, key: &str) -> Vec<(Region, Region)> {
        let (syntax, scene) = (&self.syntax, self.syntax.scene());
        let table = syntax.table(std::slice::from_ref(&self.word));
        let (paths, field) = (syntax.language.paths(key), scene.grammar.field_id(key));
        let mut pairs = Vec::new();
        let mut ahead = &self.members[..];
        let uncancelled = Cancel::default();
        let walked = walk(
            &syntax.parsed.tree,
            Fields::Tracked,
            &uncancelled,
            |place| {
                let region = scene.region(place.here());
                while ahead.first().is_some_and(|next| next.start < region.start) {
                    ahead = &ahead[1..];
                }
                match ahead.first() {
                    None => return Next::Stop,
                    Some(next) if next.start > region.end => return Next::Skip,
                    Some(_) if table.matching(place, scene).next().is_none() => return Next::Enter,
                    Some(_) => {}
                }
                let before = pairs.len();
                if let Some(paths) = paths {
                    paths.follow(place, scene, &mut |value| {
                        pairs.push((region, scene.region(value)))
                    });
                }
                if pairs.len() == before && field.is_some() {
                    let children = place.here().children();
                    let values =
                        children.filter(|each| each.field == field && !each.node.is_missing());
                    pairs.extend(values.map(|value| (region, scene.region(&value))));
                }
                Next::Enter
            },
        );
        walked.expect("nobody else has the flag");
        pairs.sort();
        pairs.dedup();
        pairs
    }
}

impl Details for NodeFields {
    fn field(&self, key: &str) -> FieldTable {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let table = tables.entry(key.to_owned());
        Arc::clone(table.or_insert_with(|| Arc::new(self.find(key))))
    }

    fn keys(&self) -> Option<Vec<String>> {
        Some(self.syntax.language.field_names())
    }
}
