//! A tree-sitter grammar, and what can be asked of it without parsing anything.

use std::collections::BTreeMap;
use std::num::NonZeroU16;
use std::sync::OnceLock;

use serde::Deserialize;

use super::supertypes::{SupertypeId, Supertypes};

pub type KindId = u16;
pub type FieldId = NonZeroU16;

pub struct Grammar {
    language: tree_sitter::Language,
    /// The grammar's `node-types.json`. Only it tells which kinds make up a supertype.
    node_types: &'static str,
    supertypes: OnceLock<Supertypes>,
}

/// An entry of `node-types.json`.
#[derive(Deserialize)]
pub struct NodeType {
    #[serde(rename = "type")]
    pub kind: String,
    pub named: bool,
    #[serde(default)]
    pub subtypes: Vec<NodeType>,
    #[serde(default)]
    pub fields: BTreeMap<String, Slot>,
    /// The named children that are in no field.
    pub children: Option<Slot>,
}

/// What may stand in one place under a node.
#[derive(Deserialize)]
pub struct Slot {
    pub types: Vec<NodeType>,
}

impl Grammar {
    pub fn new(language: tree_sitter::Language, node_types: &'static str) -> Self {
        Self {
            language,
            node_types,
            supertypes: OnceLock::new(),
        }
    }

    pub fn language(&self) -> &tree_sitter::Language {
        &self.language
    }

    /// Every kind's id is below this, but for that of `ERROR`.
    pub fn kind_count(&self) -> usize {
        self.language.node_kind_count()
    }

    /// The id of a named kind, or else of a token. Supertypes have none.
    pub fn kind_id(&self, kind: &str, named: bool) -> Option<KindId> {
        let id = self.language.id_for_node_kind(kind, named);
        // Tree-sitter takes any prefix of `ERROR` for that word, and gives 0 for "none".
        let is_exact = self.language.node_kind_for_id(id) == Some(kind);
        (id != 0 && is_exact && self.language.node_kind_is_visible(id)).then_some(id)
    }

    pub fn supertype_id(&self, name: &str) -> Option<SupertypeId> {
        // Names such as `Line` pass through here, and should not cost a decoding.
        let is_listed = self.supertype_names().any(|each| each == name);
        is_listed.then(|| self.supertypes().find(name))?
    }

    /// The kinds that a pattern can name, found without a decoding.
    pub fn named_kinds(&self) -> impl Iterator<Item = &str> {
        let ids =
            (0..self.kind_count() as KindId).filter(|&id| self.language.node_kind_is_named(id));
        let kinds = ids.filter_map(|id| self.language.node_kind_for_id(id));
        kinds.chain(self.supertype_names())
    }

    /// Tree-sitter writes the supertypes first, and they alone have `subtypes`.
    fn supertype_names(&self) -> impl Iterator<Item = &str> {
        let entries = self.node_types.split("\n  {").skip(1);
        let supertypes = entries.take_while(|entry| entry.contains("\"subtypes\""));
        // An entry opens with `"type": "name"`.
        supertypes.filter_map(|entry| entry.split('"').nth(3))
    }

    pub fn field_id(&self, field: &str) -> Option<FieldId> {
        self.language.field_id_for_name(field)
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        let ids = 1..=self.language.field_count() as u16;
        ids.filter_map(|id| self.language.field_name_for_id(id))
    }

    /// Decoded anew on each call, since few runs need them at all.
    pub fn node_types(&self) -> Vec<NodeType> {
        serde_json::from_str(self.node_types).expect("tree-sitter writes valid node types")
    }

    pub fn supertypes(&self) -> &Supertypes {
        self.supertypes.get_or_init(|| Supertypes::of(self))
    }
}
