//! The fields of a set's nodes, such as `Method.name`.
//!
//! Most patterns use no field, so nothing is stored for them in advance: the first use of a field
//! walks to the members again.

use std::sync::Arc;

use super::grammar::FieldId;
use super::selector::Paths;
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
}

impl NodeFields {
    pub fn new(syntax: Arc<Syntax>, word: String, members: RegionSet) -> Self {
        Self {
            syntax,
            word,
            members,
        }
    }

    fn find(&self, key: &str) -> Vec<(Region, Region)> {
        let (syntax, scene) = (&self.syntax, self.syntax.scene());
        let table = syntax.table(std::slice::from_ref(&self.word));
        let reader = FieldReader::new(syntax, key);
        let (mut pairs, mut values) = (Vec::new(), Vec::new());
        let mut ahead = &self.members[..];
        let uncancelled = Cancel::default();
        let parsed = syntax.parsed(&uncancelled);
        let walked = walk(
            &parsed.expect("nobody else has the flag").tree,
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
                reader.read(place, &mut values);
                pairs.extend(values.iter().map(|&value| (region, value)));
                Next::Enter
            },
        );
        walked.expect("nobody else has the flag");
        pairs
    }
}

/// Reads one field, of any node.
pub struct FieldReader<'a> {
    syntax: &'a Syntax,
    key: &'a str,
    paths: Option<&'a Paths>,
    field: Option<FieldId>,
    entries: Option<&'a Paths>,
}

impl<'a> FieldReader<'a> {
    pub fn new(syntax: &'a Syntax, key: &'a str) -> Self {
        let language = &syntax.language;
        Self {
            syntax,
            key,
            paths: language.paths(key),
            field: language.grammar.field_id(key),
            entries: language.paths(ENTRY),
        }
    }

    /// Fills `values` by the manifest's paths where they lead somewhere, and else by the grammar's
    /// field.
    pub fn read(&self, place: Place, values: &mut Vec<Region>) {
        let syntax = self.syntax;
        values.clear();
        if let Some(paths) = self.paths {
            paths.follow(place, syntax.scene(), &mut |value| {
                values.push(syntax.field(value))
            });
        }
        if values.is_empty() && self.field.is_some() {
            let children = place.here().children();
            let own = children.filter(|each| each.field == self.field && !each.node.is_missing());
            values.extend(own.map(|value| syntax.field(&value)));
        }
        if values.is_empty() {
            self.follow_entries(place, &mut |value| values.push(value));
        }
    }

    /// The fields that the document itself names: the `value` of each `entry` with this `key`.
    fn follow_entries(&self, place: Place, reached: &mut dyn FnMut(Region)) {
        let (syntax, scene, key) = (self.syntax, self.syntax.scene(), self.key);
        let Some(entries) = self.entries else {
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
        let findings = self.syntax.findings();
        let known = findings.field(&self.word, key);
        known.unwrap_or_else(|| findings.keep_field(&self.word, key, self.find(key)))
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
