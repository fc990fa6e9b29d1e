//! Supertypes, such as `expression`, which stand for several kinds and never show in a tree.
//!
//! A kind alone does not settle it: an `identifier` is an expression as an argument, but not as
//! the name of a method. So a node belongs to a supertype only in a place where the grammar asks
//! for that supertype, or for a wider or narrower one.

use super::grammar::{FieldId, Grammar, KindId, NodeType};
use super::walk::Place;

pub struct Supertypes {
    all: Vec<Supertype>,
    /// By the parent's kind: each field, and a supertype that may stand there.
    slots: Vec<Vec<(Option<FieldId>, SupertypeId)>>,
}

/// A supertype's place in the list. Tree-sitter has no id for one that the grammar inlines.
pub type SupertypeId = usize;

struct Supertype {
    name: String,
    /// Sorted: the kinds below it, at any depth.
    members: Vec<KindId>,
    /// Itself, and the supertypes below it.
    narrower: Vec<SupertypeId>,
}

impl Supertype {
    fn has(&self, kind: KindId) -> bool {
        self.members.binary_search(&kind).is_ok()
    }
}

impl Supertypes {
    pub fn of(grammar: &Grammar) -> Self {
        let types = grammar.node_types();
        let tops: Vec<&NodeType> = types
            .iter()
            .filter(|each| !each.subtypes.is_empty())
            .collect();
        let kind_id = |each: &NodeType| grammar.kind_id(&each.kind, each.named);
        let supertype_id = |each: &NodeType| {
            tops.iter()
                .position(|top| each.named && top.kind == each.kind)
        };
        let mut all = Vec::new();
        for top in &tops {
            let mut members: Vec<KindId> = below(top, &types).filter_map(kind_id).collect();
            members.sort_unstable();
            all.push(Supertype {
                name: top.kind.clone(),
                members,
                narrower: below(top, &types).filter_map(supertype_id).collect(),
            });
        }

        let mut slots = vec![Vec::new(); grammar.kind_count()];
        for parent in &types {
            let Some(parent_id) = kind_id(parent) else {
                continue;
            };
            let fields = parent.fields.iter();
            let fields = fields.map(|(name, slot)| (grammar.field_id(name), slot));
            for (field, slot) in fields.chain(parent.children.iter().map(|slot| (None, slot))) {
                let ids = slot.types.iter().filter_map(supertype_id);
                slots[usize::from(parent_id)].extend(ids.map(|id| (field, id)));
            }
        }
        Self { all, slots }
    }

    pub fn find(&self, name: &str) -> Option<SupertypeId> {
        self.all.iter().position(|each| each.name == name)
    }

    /// The kinds that belong to a supertype in some place.
    pub fn members(&self, id: SupertypeId) -> &[KindId] {
        &self.all[id].members
    }

    pub fn includes(&self, id: SupertypeId, place: Place) -> bool {
        let (wanted, here) = (&self.all[id], place.here());
        if !wanted.has(here.kind) {
            return false;
        }
        let parent = place.parent().map(|parent| usize::from(parent.here().kind));
        // At the root, or under a syntax error, only the kind is known.
        let Some(slots) = parent.and_then(|kind| self.slots.get(kind)) else {
            return here.node.is_named();
        };
        slots.iter().any(|&(field, asked_id)| {
            let asked = &self.all[asked_id];
            field == here.field
                && asked.has(here.kind)
                && (asked.narrower.contains(&id) || wanted.narrower.contains(&asked_id))
        })
    }
}

/// `top`, its subtypes, theirs, and so on.
fn below<'a>(top: &'a NodeType, types: &'a [NodeType]) -> impl Iterator<Item = &'a NodeType> {
    let mut pending = vec![top];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        let is_next = |each: &&NodeType| each.kind == next.kind && each.named == next.named;
        pending.extend(types.iter().filter(is_next).flat_map(|each| &each.subtypes));
        Some(next)
    })
}
