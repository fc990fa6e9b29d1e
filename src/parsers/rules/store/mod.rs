//! The annotations of one document, which rules read and change. Offsets are bytes.

mod index;
mod value;

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::index::Index;
pub use self::value::{FeatureMap, Object, Text, Value};
use crate::diagnostic::{Diagnostic, Source};
use crate::pattern::Features;
use crate::region::{Offset, Region};

/// How many different warnings are kept.
const MOST_WARNINGS: usize = 20;

/// How many bytes of what rules print are kept.
const MOST_PRINTED: usize = 1 << 20;

/// Annotations are numbered in the order that they were added.
pub type AnnotationId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub u32);

/// One feature map. Several annotations can have the same, and all see a change to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MapId(pub u32);

/// What made an annotation.
#[derive(Debug)]
pub struct Rule {
    pub name: Text,
    /// The JAPE phase; empty in RL3.
    pub phase: Text,
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub kind: TypeId,
    pub region: Region,
    pub map: MapId,
    /// None for the input.
    pub rule: Option<Arc<Rule>>,
    pub is_removed: bool,
}

pub struct Store {
    /// Of the document's file, without its folder.
    pub name: Text,
    text: Text,
    annotations: Vec<Annotation>,
    maps: Vec<FeatureMap>,
    shared_edits: u64,
    types: Vec<(Text, Index)>,
    type_ids: FxHashMap<Text, TypeId>,
    warnings: Vec<Diagnostic>,
    printed: String,
}

impl Store {
    /// The features of the document itself.
    pub const DOCUMENT_FEATURES: MapId = MapId(0);

    pub fn new(text: &str) -> Self {
        Self {
            name: Text::default(),
            text: text.into(),
            annotations: Vec::new(),
            maps: vec![FeatureMap::default()],
            shared_edits: 0,
            types: Vec::new(),
            type_ids: FxHashMap::default(),
            warnings: Vec::new(),
            printed: String::new(),
        }
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn find_type(&self, name: &str) -> Option<TypeId> {
        self.type_ids.get(name).copied()
    }

    /// The type of this name, which is made if it is new.
    pub fn type_named(&mut self, name: &str) -> TypeId {
        self.find_type(name).unwrap_or_else(|| {
            let (id, name) = (TypeId(self.types.len() as u32), Text::from(name));
            self.types.push((name.clone(), Index::default()));
            self.type_ids.insert(name, id);
            id
        })
    }

    pub fn type_name(&self, kind: TypeId) -> &Text {
        &self.types[kind.0 as usize].0
    }

    pub fn types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len() as u32).map(TypeId)
    }

    pub fn new_map(&mut self, features: FeatureMap) -> MapId {
        self.maps.push(features);
        MapId(self.maps.len() as u32 - 1)
    }

    pub fn map(&self, id: MapId) -> &FeatureMap {
        &self.maps[id.0 as usize]
    }

    pub fn map_mut(&mut self, id: MapId) -> &mut FeatureMap {
        let map = &mut self.maps[id.0 as usize];
        self.shared_edits += u64::from(map.is_shared());
        map
    }

    /// While this stays the same, no map has changed of which someone holds a clone.
    pub fn shared_edits(&self) -> u64 {
        self.shared_edits
    }

    /// While this stays the same, no annotation of the type was added or removed.
    pub fn revision(&self, kind: TypeId) -> u64 {
        self.types[kind.0 as usize].1.revision
    }

    pub fn add(
        &mut self,
        kind: TypeId,
        region: Region,
        map: MapId,
        rule: Option<&Arc<Rule>>,
    ) -> AnnotationId {
        let (id, rule) = (self.next_id(), rule.cloned());
        self.types[kind.0 as usize].1.add(region, id);
        self.annotations.push(Annotation {
            kind,
            region,
            map,
            rule,
            is_removed: false,
        });
        id
    }

    /// Adds an annotation that came from outside the rules.
    pub fn add_input(&mut self, kind: &str, region: Region, features: Features) -> AnnotationId {
        let entries = features
            .into_iter()
            .map(|(key, value)| (key.into(), value.into()));
        let (kind, map) = (self.type_named(kind), self.new_map(entries.collect()));
        self.add(kind, region, map, None)
    }

    /// Whether it was there. It can still be read by its id, but no search finds it.
    pub fn remove(&mut self, id: AnnotationId) -> bool {
        let annotation = &mut self.annotations[id as usize];
        self.types[annotation.kind.0 as usize].1.revision += 1;
        !std::mem::replace(&mut annotation.is_removed, true)
    }

    /// Undoes `remove`, and tells whether there was anything to undo.
    pub fn restore(&mut self, id: AnnotationId) -> bool {
        let annotation = &mut self.annotations[id as usize];
        self.types[annotation.kind.0 as usize].1.revision += 1;
        std::mem::replace(&mut annotation.is_removed, false)
    }

    pub fn set_map(&mut self, id: AnnotationId, map: MapId) {
        self.shared_edits += 1;
        self.annotations[id as usize].map = map;
    }

    /// Every id is below this.
    pub fn next_id(&self) -> AnnotationId {
        self.annotations.len() as AnnotationId
    }

    pub fn get(&self, id: AnnotationId) -> &Annotation {
        &self.annotations[id as usize]
    }

    pub fn features_of(&self, id: AnnotationId) -> &FeatureMap {
        self.map(self.get(id).map)
    }

    pub fn features_as_json(&self, id: AnnotationId) -> Features {
        let entries = self.features_of(id).entries().iter();
        entries
            .map(|(key, value)| (key.to_string(), value.to_json(self)))
            .collect()
    }

    /// By id.
    pub fn all(&self) -> impl Iterator<Item = AnnotationId> {
        (0..self.next_id()).filter(|&id| !self.get(id).is_removed)
    }

    /// By start, and then by id; as are the searches below.
    pub fn of_type(&self, kind: TypeId) -> impl Iterator<Item = AnnotationId> {
        self.starting_in(kind, 0..=Offset::MAX)
    }

    pub fn starting_in(
        &self,
        kind: TypeId,
        starts: RangeInclusive<Offset>,
    ) -> impl Iterator<Item = AnnotationId> {
        let found = self.types[kind.0 as usize].1.starting_in(starts);
        found.filter(|&id| !self.get(id).is_removed)
    }

    /// Those that share a point with `region`, even if only an end.
    pub fn touching(&self, kind: TypeId, region: Region) -> impl Iterator<Item = AnnotationId> {
        let earliest = region
            .start
            .saturating_sub(self.types[kind.0 as usize].1.longest);
        let found = self.starting_in(kind, earliest..=region.end);
        found.filter(move |&id| self.get(id).region.end >= region.start)
    }

    /// Keeps one warning for each place.
    pub fn warn(&mut self, warning: Diagnostic) {
        let is_same = |each: &Diagnostic| {
            each.span == warning.span && each.source.name == warning.source.name
        };
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.iter().any(is_same) {
            self.warnings.push(warning);
        }
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Keeps text for standard error, which is not the rules' to write to under the browser.
    pub fn print(&mut self, text: &str) {
        let room = MOST_PRINTED.saturating_sub(self.printed.len());
        if room > 0 && text.len() >= room {
            self.printed += &text[..text.floor_char_boundary(room)];
            self.printed += "\n(the rest of what the rules printed is left out)\n";
        } else if room > 0 {
            self.printed += text;
        }
    }

    pub fn printed(&self) -> &str {
        &self.printed
    }
}
