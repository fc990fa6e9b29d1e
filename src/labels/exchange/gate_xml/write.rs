//! From a sheet to a `GateDocument`, laid out as GATE lays it out.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::Deserialize;
use serde_json::Value;

use super::features::Written;
use super::xml::{attribute, escaped, fits_xml};
use super::{NOTE, Origin, Relation, Surroundings};
use crate::labels::exchange::{ORPHANS, Report, Sheet, Span};
use crate::region::Offset;

/// A set's annotations, by id.
type Set<'a> = BTreeMap<u64, (&'a Span, Origin)>;

pub fn write(sheet: &Sheet, report: &mut Report) -> String {
    let surroundings = Surroundings::deserialize(&sheet.carried).unwrap_or_default();
    let mut xml =
        "<?xml version='1.0' encoding='UTF-8'?>\n<GateDocument version=\"3\">\n".to_owned();
    xml += "<GateDocumentFeatures>\n";
    xml.extend((surroundings.features.iter()).map(|(name, value)| value.to_xml(name)));
    xml += "</GateDocumentFeatures>\n<TextWithNodes>";
    let nodes = write_text(sheet, &mut xml);
    xml += "</TextWithNodes>\n";
    let sets = sets_of(sheet, &surroundings);
    for (name, set) in &sets {
        xml += &format!("<AnnotationSet{}>\n", attribute("Name", name));
        for (id, (span, origin)) in set {
            let (start, end) = (nodes[&span.region.start], nodes[&span.region.end]);
            let kind = attribute("Type", &span.name);
            xml += &format!(
                "<Annotation Id=\"{id}\"{kind} StartNode=\"{start}\" EndNode=\"{end}\">\n"
            );
            write_features(span, origin, &mut xml, report);
            xml += "</Annotation>\n";
        }
        xml += "</AnnotationSet>\n";
    }
    let mut orphans = surroundings.relations.len();
    for (name, set) in &sets {
        let relations = surroundings
            .relations
            .iter()
            .filter(|each| each.set == *name);
        let relations = surviving(relations.collect(), set);
        orphans -= relations.len();
        if !relations.is_empty() {
            xml += &format!("<RelationSet{}>\n", attribute("Name", name));
            xml.extend(relations.iter().flat_map(|relation| [&relation.xml, "\n"]));
            xml += "</RelationSet>\n";
        }
    }
    xml += "</GateDocument>\n";
    report.count(ORPHANS, orphans);
    let unfit = |character| !fits_xml(character);
    report.count(
        "characters that XML cannot hold, written as spaces",
        xml.matches(unfit).count(),
    );
    xml.replace(unfit, " ")
}

/// Gives the id of the node at each byte offset: its offset in UTF-16 units, as Java counts.
fn write_text(sheet: &Sheet, xml: &mut String) -> BTreeMap<Offset, usize> {
    let ends = sheet
        .spans
        .iter()
        .flat_map(|span| [span.region.start, span.region.end]);
    let mut nodes: BTreeMap<_, _> = ends.map(|offset| (offset, 0)).collect();
    let (mut written, mut units) = (0, 0);
    for (&offset, id) in &mut nodes {
        let piece = &sheet.text[written..offset as usize];
        (written, units) = (offset as usize, units + piece.encode_utf16().count());
        *id = units;
        *xml += &format!("{}<Node id=\"{units}\"/>", escaped(piece));
    }
    *xml += &escaped(&sheet.text[written..]);
    nodes
}

/// The sets by name, the default one first. An annotation keeps its id if that is free in its set.
fn sets_of<'a>(sheet: &'a Sheet, surroundings: &Surroundings) -> BTreeMap<String, Set<'a>> {
    let names = surroundings.sets.iter().cloned().chain([String::new()]);
    let mut sets: BTreeMap<_, _> = names.map(|name| (name, Set::new())).collect();
    let (mut next_id, mut without_id) = (surroundings.next_id, Vec::new());
    for span in &sheet.spans {
        for carried in span.occurrences() {
            let origin = Origin::deserialize(carried).unwrap_or_default();
            let set = sets.entry(origin.set.clone()).or_default();
            match origin.id.map(u64::from).filter(|id| !set.contains_key(id)) {
                Some(id) => {
                    next_id = next_id.max(id + 1);
                    set.insert(id, (span, origin));
                }
                None => without_id.push((span, origin)),
            }
        }
    }
    for (index, (span, origin)) in (0..).zip(without_id) {
        let set = sets.entry(origin.set.clone()).or_default();
        set.insert(next_id.saturating_add(index), (span, origin));
    }
    sets
}

fn write_features(span: &Span, origin: &Origin, xml: &mut String, report: &mut Report) {
    let note = (span.note.as_deref()).map(|note| (NOTE.to_owned(), Value::from(note)));
    for (key, value) in span
        .features
        .iter()
        .chain(note.iter().map(|(key, note)| (key, note)))
    {
        let written = match origin.unusual.get(key) {
            Some(unusual) if unusual.imported == *value => unusual.written.clone(),
            _ => Written::of(value),
        };
        if value.is_null() {
            report.count("features that are null, left out", 1);
        }
        xml.extend(written.map(|written| written.to_xml(key)));
    }
}

/// The relations whose members are all still there. One relation can be a member of another.
fn surviving<'a>(mut relations: Vec<&'a Relation>, set: &Set) -> Vec<&'a Relation> {
    let mut users = HashMap::<u32, Vec<u32>>::new();
    for relation in &relations {
        for &member in &relation.members {
            users.entry(member).or_default().push(relation.id);
        }
    }
    let mut kept: HashSet<_> = relations.iter().map(|each| each.id).collect();
    let is_gone = |id: &u32| !kept.contains(id) && !set.contains_key(&u64::from(*id));
    let mut gone: Vec<_> = users.keys().copied().filter(is_gone).collect();
    while let Some(id) = gone.pop() {
        gone.extend(
            users
                .remove(&id)
                .into_iter()
                .flatten()
                .filter(|user| kept.remove(user)),
        );
    }
    relations.retain(|relation| kept.contains(&relation.id));
    relations
}
