//! The fields of a set's nodes, such as `Method.name`.
//!
//! Most patterns use no field, so nothing is stored for them in advance: the first use of a field
//! walks to the members again.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::source::Syntax;
use super::walk::{Fields, Frame, Next, Place, walk};
use crate::cancel::Cancel;
use crate::pattern::{Details, FieldTable};
use crate::region::{Region, RegionSet};

/// The field that leads to a node's pairs or attributes.
const ENTRY: &str = "entry";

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
                    Some(_) => {}
                }
                let Some((_, last)) = table.picks(place, scene).next() else {
                    return Next::Enter;
                };
                let region = syntax.member(&self.word, place.here(), last);
                let before = pairs.len();
                if let Some(paths) = paths {
                    paths.follow(place, scene, &mut |value| {
                        pairs.push((region, syntax.field(value)))
                    });
                }
                if pairs.len() == before && field.is_some() {
                    let children = place.here().children();
                    let values =
                        children.filter(|each| each.field == field && !each.node.is_missing());
                    pairs.extend(values.map(|value| (region, syntax.field(&value))));
                }
                if pairs.len() == before {
                    self.follow_entries(place, key, &mut |value| pairs.push((region, value)));
                }
                Next::Enter
            },
        );
        walked.expect("nobody else has the flag");
        pairs.sort();
        pairs.dedup();
        pairs
    }

    /// The fields that the document itself names: the `value` of each `entry` with this `key`.
    fn follow_entries(&self, place: Place, key: &str, reached: &mut dyn FnMut(Region)) {
        let (syntax, scene) = (&self.syntax, self.syntax.scene());
        let Some(entries) = syntax.language.paths(ENTRY) else {
            return;
        };
        entries.follow(place, scene, &mut |entry| {
            let place = Place {
                walked: std::slice::from_ref(entry),
                below: &[],
            };
            let follow =
                |field: &str, reached: &mut dyn FnMut(&Frame)| match syntax.language.paths(field) {
                    Some(paths) => paths.follow(place, scene, reached),
                    None => {
                        let field = scene.grammar.field_id(field);
                        entry
                            .children()
                            .filter(|each| each.field == field)
                            .for_each(|each| reached(&each));
                    }
                };
            let mut is_wanted = false;
            follow("key", &mut |own| {
                is_wanted |= &scene.text[syntax.field(own).range()] == key
            });
            if is_wanted {
                follow("value", &mut |value| reached(syntax.field(value)));
            }
        });
    }
}

impl Details for NodeFields {
    fn field(&self, key: &str) -> FieldTable {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let table = tables.entry(key.to_owned());
        Arc::clone(table.or_insert_with(|| Arc::new(self.find(key))))
    }

    fn feature(&self, member: Region, key: &str) -> Option<serde_json::Value> {
        let data = &self.syntax.language.body().data;
        let table = data.has_escapes().then(|| self.field(key))?;
        let row = table
            .get(table.partition_point(|row| row.0 < member))
            .filter(|row| row.0 == member)?;
        data.decoded(row.1, self.syntax.scene().text)
            .map(Into::into)
    }

    fn keys(&self) -> Option<Vec<String>> {
        let language = &self.syntax.language;
        language
            .paths(ENTRY)
            .is_none()
            .then(|| language.field_names())
    }
}
