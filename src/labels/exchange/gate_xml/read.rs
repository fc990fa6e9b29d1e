//! From a `GateDocument` to a sheet.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value, json};

use super::features::{Written, features_in};
use super::xml::{Content, Element, with_root};
use super::{NOTE, Origin, Relation, Surroundings, Unusual};
use crate::labels::exchange::{Fault, Report, Sheet, Span};
use crate::pattern::{Features, feature_text};
use crate::region::Region;

/// The byte offset of each node, by its id. GATE's ids happen to be offsets too, but only the place
/// in the text counts.
type Nodes<'a> = HashMap<&'a str, usize>;

struct Annotation<'a> {
    set: &'a str,
    id: Option<u32>,
    features: Vec<(String, Written)>,
}

pub fn read(source: &str, report: &mut Report) -> Result<Sheet, Fault> {
    with_root(source, |root| read_document(root, report))
}

fn read_document(root: Element, report: &mut Report) -> Result<Sheet, Fault> {
    if root.name() != "GateDocument" {
        return Err(root.fault(format!(
            "expected <GateDocument>, not <{}>: in GATE, save as GATE XML",
            root.name()
        )));
    }
    let (text, nodes) = text_and_nodes(root.child("TextWithNodes")?)?;
    let mut surroundings = Surroundings::default();
    for parent in root.children("GateDocumentFeatures") {
        surroundings.features.extend(features_in(parent)?);
    }
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    let mut last_id = None;
    for parent in root.children("AnnotationSet") {
        let set = parent.attribute("Name").unwrap_or_default();
        surroundings.sets.push(set.into());
        for element in parent.children("Annotation") {
            let (region, name) = (region_of(element, &nodes)?, element.required("Type")?);
            // The oldest files have no ids.
            let id = (element.attribute("Id").map(|id| id_in(element, id))).transpose()?;
            last_id = last_id.max(id);
            let features = features_in(element)?;
            let annotation = Annotation { set, id, features };
            alike.entry((region, name)).or_default().push(annotation);
        }
    }
    for parent in root.children("RelationSet") {
        for element in parent.children("Relation") {
            let relation = relation(element, parent.attribute("Name").unwrap_or_default())?;
            last_id = last_id.max(Some(relation.id));
            surroundings.relations.push(relation);
        }
    }
    surroundings.next_id = last_id.map_or(0, |id| u64::from(id) + 1);
    let spans = alike.into_iter().map(|((region, name), all)| {
        report.count(
            "annotations joined to another of their type and span",
            all.len() - 1,
        );
        span_of(name, region, &all)
    });
    Ok(Sheet {
        text,
        spans: spans.collect(),
        unmodelled: surroundings.relations.len(),
        carried: json!(surroundings),
        line: 1,
    })
}

fn text_and_nodes(parent: Element<'_>) -> Result<(String, Nodes<'_>), Fault> {
    let (mut text, mut nodes) = (String::new(), Nodes::new());
    for content in parent.contents() {
        match content {
            Content::Text(piece) => text += piece,
            Content::Element(node) if node.name() == "Node" && node.contents().next().is_none() => {
                let id = node.required("id")?;
                if nodes
                    .insert(id, text.len())
                    .is_some_and(|earlier| earlier != text.len())
                {
                    return Err(node.fault(format!("the node {id:?} stands in two places")));
                }
            }
            Content::Element(other) => {
                return Err(other.fault("expected text, or an empty <Node>"));
            }
        }
    }
    Ok((text, nodes))
}

fn region_of(annotation: Element, nodes: &Nodes) -> Result<Region, Fault> {
    let offset = |name| {
        let id = annotation.required(name)?;
        let missing = || annotation.fault(format!("the {name} {id:?} is not in the text"));
        nodes.get(id).copied().ok_or_else(missing)
    };
    let (start, end) = (offset("StartNode")?, offset("EndNode")?);
    if start > end {
        return Err(annotation.fault("the annotation ends before it starts"));
    }
    Ok((start..end).into())
}

fn id_in(element: Element, id: &str) -> Result<u32, Fault> {
    (id.trim().parse())
        .map_err(|_| element.fault(format!("expected a number as an id, not {id:?}")))
}

fn relation(element: Element, set: &str) -> Result<Relation, Fault> {
    let members = element.required("Members")?.split(';');
    Ok(Relation {
        set: set.into(),
        id: id_in(element, element.required("Id")?)?,
        members: members
            .map(|id| id_in(element, id))
            .collect::<Result<_, _>>()?,
        xml: element.source().into(),
    })
}

/// One label for the annotations of one type and span. Where they differ, the first has its way.
fn span_of(name: &str, region: Region, annotations: &[Annotation]) -> Span {
    let mut features = Features::new();
    for (key, written) in annotations.iter().flat_map(|each| &each.features) {
        features.entry(key).or_insert_with(|| written.value());
    }
    let carried = annotations
        .iter()
        .map(|each| each.origin(&features))
        .collect();
    let note = features.shift_remove(NOTE);
    Span {
        name: name.into(),
        region,
        features,
        note: note.map(|note| feature_text(&note)),
        carried,
    }
}

impl Annotation<'_> {
    fn origin(&self, of_label: &Features) -> Value {
        let own: HashMap<_, _> = self
            .features
            .iter()
            .map(|(key, written)| (key, written))
            .collect();
        let unusual = of_label.iter().filter_map(|(key, value)| {
            let written = own.get(key).copied();
            (written != Written::of(value).as_ref()).then(|| {
                let (imported, written) = (value.clone(), written.cloned());
                (key.clone(), Unusual { imported, written })
            })
        });
        json!(Origin {
            set: self.set.into(),
            id: self.id,
            unusual: unusual.collect(),
        })
    }
}
