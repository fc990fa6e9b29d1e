//! The right side of a rule: annotations that it declares, and blocks of Java.

use super::comparison::{Accessor, Meta};
use crate::cancel::Cancel;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::java::{Block, Firing, Machine};
use crate::parsers::rules::store::{AnnotationId, FeatureMap, Store, Text, Value};
use crate::region::Region;

pub enum Action {
    Declare(Declaration),
    Java {
        label: Option<Text>,
        block: Box<Block>,
    },
}

/// `:label.Type = {…}`
#[derive(Clone)]
pub struct Declaration {
    pub label: Text,
    pub kind: Text,
    /// The literals that the features begin with, which all its annotations share.
    pub fixed: FeatureMap,
    pub assignments: Vec<Assignment>,
}

#[derive(Clone)]
pub enum Assignment {
    Literal(Text, Value),
    /// `name = :label.Type.feature` or `name = :label.Type@string`
    Copy(Text, Selection, Accessor),
    /// `name = :label@string`
    Span(Text, Selection, Meta),
    /// `:label` or `:label.Type`
    CopyAll(Selection),
}

/// The annotations of a label, or those of one type among them.
#[derive(Clone)]
pub struct Selection {
    pub label: Text,
    pub kind: Option<Text>,
}

impl Selection {
    fn ids(&self, firing: &Firing, store: &Store) -> impl Iterator<Item = AnnotationId> {
        let has_type = |id: &AnnotationId| {
            (self.kind.as_ref()).is_none_or(|kind| kind == store.type_name(store.get(*id).kind))
        };
        bound(&self.label, firing).iter().copied().filter(has_type)
    }
}

impl Action {
    pub fn declared_type(&self) -> Option<&str> {
        match self {
            Self::Declare(declaration) => Some(&declaration.kind),
            Self::Java { .. } => None,
        }
    }

    pub fn block(&self) -> Option<&Block> {
        match self {
            Self::Declare(_) => None,
            Self::Java { block, .. } => Some(block),
        }
    }
}

/// Returns whether Java asked to end the phase.
pub fn run(
    actions: &[Action],
    firing: &Firing,
    machine: &mut Machine,
    store: &mut Store,
    cancel: &Cancel,
) -> Result<bool, RunError> {
    let mut ends_phase = false;
    for action in actions {
        match action {
            Action::Declare(declaration) => declaration.add(firing, store),
            Action::Java {
                label: Some(label), ..
            } if bound(label, firing).is_empty() => {}
            Action::Java { block, .. } => {
                let flow = block.run(machine, store, firing, cancel)?;
                ends_phase |= flow.ends_phase;
                if flow.has_returned {
                    break;
                }
            }
        }
    }
    Ok(ends_phase)
}

impl Declaration {
    fn add(&self, firing: &Firing, store: &mut Store) {
        let Some(region) = span(&self.label, firing, store) else {
            return;
        };
        let mut features = self.fixed.clone();
        for assignment in &self.assignments {
            assignment.apply(&mut features, firing, store);
        }
        let (kind, map) = (store.type_named(&self.kind), store.new_map(features));
        store.add(kind, region, map, Some(firing.rule));
    }
}

impl Assignment {
    fn apply(&self, features: &mut FeatureMap, firing: &Firing, store: &Store) {
        let (name, value) = match self {
            Self::Literal(name, value) => (name, Some(value.clone())),
            Self::Copy(name, from, accessor) => {
                let mut values = from
                    .ids(firing, store)
                    .map(|id| accessor.of(id, store).into_owned());
                (name, values.find(|value| !matches!(value, Value::Null)))
            }
            Self::Span(name, from, meta) => (
                name,
                span(&from.label, firing, store).map(|region| meta.of(region, store)),
            ),
            Self::CopyAll(from) => {
                let mut maps = from
                    .ids(firing, store)
                    .map(|id| store.features_of(id).entries());
                for (name, value) in maps.find(|entries| !entries.is_empty()).unwrap_or_default() {
                    features.put(name.clone(), value.clone());
                }
                return;
            }
        };
        if let Some(value) = value {
            features.put(name.clone(), value);
        }
    }
}

fn bound<'a>(label: &str, firing: &Firing<'a>) -> &'a [AnnotationId] {
    let binding = firing.bindings.iter().find(|(each, _)| **each == *label);
    binding.map_or(&[], |(_, ids)| ids)
}

fn span(label: &str, firing: &Firing, store: &Store) -> Option<Region> {
    let regions = bound(label, firing).iter().map(|&id| store.get(id).region);
    regions.reduce(|one, other| Region::new(one.start.min(other.start), one.end.max(other.end)))
}
