//! The regions of each name, with attributes as their fields and features.

use std::sync::Arc;

use serde_json::Value;

use super::attributes::{Attribute, Attributes, tag_name};
use super::dom::{Dom, Id, MarkKind};
use super::words::{Choice, Meaning};
use crate::pattern::{Details, Features, FieldTable, NamedSet};
use crate::region::{Region, RegionSet};

const TAG: &str = "tag";

pub(super) fn set_of(dom: &Arc<Dom>, meaning: Meaning<'_>) -> NamedSet {
    match meaning {
        Meaning::Elements(choice) => elements(dom, choice),
        Meaning::Marks(kinds) => {
            let marks = dom.marks.iter().filter(|mark| kinds.contains(&mark.kind));
            let regions = RegionSet::from_sorted(marks.map(|mark| mark.region).collect());
            let tags = TagDetails(Arc::clone(dom), regions.clone());
            let details = (kinds != [MarkKind::Comment]).then(|| Arc::new(tags) as _);
            NamedSet { regions, details }
        }
        Meaning::Attributes => NamedSet {
            regions: RegionSet::from_sorted(dom.attributes().map(|each| each.region).collect()),
            details: Some(Arc::new(AttributeDetails(Arc::clone(dom)))),
        },
    }
}

fn elements(dom: &Arc<Dom>, choice: Choice<'_>) -> NamedSet {
    let chosen = dom.elements().filter(|&each| choice.takes(each));
    let mut members: Vec<_> = chosen.map(|each| (each.extent(), each.id)).collect();
    members.retain(|member| !member.0.is_empty());
    // An element that a browser supplies may have the extent of its only child, which wins.
    members.sort_by_key(|&(extent, id)| (extent, std::cmp::Reverse(id)));
    members.dedup_by_key(|member| member.0);
    NamedSet {
        regions: RegionSet::from_sorted(members.iter().map(|member| member.0).collect()),
        details: Some(Arc::new(ElementDetails(Arc::clone(dom), members))),
    }
}

impl Dom {
    /// Those of every start tag, in source order.
    pub(super) fn attributes(&self) -> impl Iterator<Item = Attribute<'_>> {
        let tags = self
            .marks
            .iter()
            .filter(|mark| mark.kind == MarkKind::StartTag);
        tags.flat_map(|tag| Attributes::new(&self.source, tag.region))
    }

    fn attribute_in(&self, tag: Region, name: &str) -> Option<Attribute<'_>> {
        Attributes::new(&self.source, tag).find(|each| each.is_named(name))
    }
}

struct ElementDetails(Arc<Dom>, Vec<(Region, Id)>);

impl Details for ElementDetails {
    fn field(&self, key: &str) -> FieldTable {
        let rows = self.1.iter().filter_map(|&(member, id)| {
            let found = self
                .0
                .node(id)
                .attributes()
                .find(|each| each.is_named(key))?;
            Some((member, found.value_region))
        });
        Arc::new(rows.collect())
    }

    fn features(&self, member: Region) -> Features {
        Features::from_iter(self.feature(member, TAG).map(|tag| (TAG.to_owned(), tag)))
    }

    fn feature(&self, member: Region, key: &str) -> Option<Value> {
        let index = self.1.binary_search_by_key(&member, |each| each.0).ok()?;
        let element = self.0.node(self.1[index].1);
        match key {
            TAG => element.tag().map(Value::from),
            _ => element.attribute(key).map(Value::from),
        }
    }
}

struct TagDetails(Arc<Dom>, RegionSet);

impl Details for TagDetails {
    fn field(&self, key: &str) -> FieldTable {
        let value = |tag| Some((tag, self.0.attribute_in(tag, key)?.value_region));
        Arc::new(self.1.iter().copied().filter_map(value).collect())
    }

    fn features(&self, member: Region) -> Features {
        Features::from_iter(self.feature(member, TAG).map(|tag| (TAG.to_owned(), tag)))
    }

    fn feature(&self, member: Region, key: &str) -> Option<Value> {
        match key {
            _ if !self.1.has(member) => None,
            TAG => Some(tag_name(&self.0.source[member.range()]).into()),
            _ => Some(self.0.attribute_in(member, key)?.value().into()),
        }
    }
}

struct AttributeDetails(Arc<Dom>);

impl Details for AttributeDetails {
    fn field(&self, key: &str) -> FieldTable {
        let rows = self.0.attributes().filter_map(|each| match key {
            "name" => Some((each.region, each.name_region)),
            "value" => Some((each.region, each.value_region)),
            _ => None,
        });
        Arc::new(rows.collect())
    }

    fn feature(&self, member: Region, key: &str) -> Option<Value> {
        let attribute = Attributes::within(&self.0.source, member).next()?;
        match key {
            "name" => Some(attribute.name().to_ascii_lowercase().into()),
            "value" => Some(attribute.value().into()),
            _ => None,
        }
    }

    fn keys(&self) -> Option<Vec<String>> {
        Some(vec!["name".to_owned(), "value".to_owned()])
    }
}
