//! Lines up the annotations that a phase matches. Most phases want the same tokens, so each type
//! is listed again only if it has changed.

use super::constraint::KindId;
use super::verdicts::{ShapeId, UNNAMED, Verdicts};
use crate::parsers::rules::store::{AnnotationId, Store, TypeId};
use crate::region::{Offset, Region};

/// An annotation that was there when the phase began.
#[derive(Clone, Copy)]
pub struct Item {
    pub region: Region,
    pub id: AnnotationId,
    /// As it was then.
    pub shape: ShapeId,
}

impl Item {
    /// Those that start where the first does.
    pub fn first_together(items: &[Self]) -> &[Self] {
        let mut groups = items.chunk_by(|one, other| one.region.start == other.region.start);
        groups.next().unwrap_or_default()
    }

    /// The index of the first that starts at or after `offset`. It is seldom far from `near`.
    pub fn first_from(items: &[Self], near: usize, offset: Offset) -> usize {
        let is_before = |item: &Self| item.region.start < offset;
        let close = items[near..]
            .iter()
            .take(8)
            .position(|item| !is_before(item));
        near + close.unwrap_or_else(|| items[near..].partition_point(is_before))
    }

    fn rank(&self) -> u64 {
        u64::from(self.region.start) << 32 | u64::from(self.id)
    }
}

/// The annotations of one type.
#[derive(Default)]
struct Column {
    items: Vec<Item>,
    /// The type's revision, and the count of edits, when they were listed.
    listed_at: (u64, u64),
}

#[derive(Default)]
pub struct Input {
    /// For each type in the store.
    columns: Vec<Column>,
    merged: Vec<Item>,
    spare: Vec<Item>,
}

impl Input {
    /// By start, and then by id. No `kinds` stands for all.
    pub fn line_up(&mut self, kinds: &[KindId], verdicts: &mut Verdicts, store: &Store) -> &[Item] {
        self.columns
            .resize_with(store.types().count(), Column::default);
        let mut chosen = Vec::new();
        for (stored, column) in store.types().zip(&mut self.columns) {
            let kind = verdicts.vocabulary.find_kind(store.type_name(stored));
            if kinds.is_empty() || kind.is_some_and(|kind| kinds.contains(&kind)) {
                column.refresh(stored, kind, verdicts, store);
                chosen.push(&column.items[..]);
            }
        }
        // The longest is copied only once.
        chosen.sort_by_key(|items| items.len());
        self.merged.clear();
        for items in chosen {
            std::mem::swap(&mut self.merged, &mut self.spare);
            merge(&self.spare, items, &mut self.merged);
        }
        &self.merged
    }
}

impl Column {
    fn refresh(
        &mut self,
        stored: TypeId,
        kind: Option<KindId>,
        verdicts: &mut Verdicts,
        store: &Store,
    ) {
        let now = (store.revision(stored), store.shared_edits());
        if std::mem::replace(&mut self.listed_at, now) == now {
            return;
        }
        self.items.clear();
        for id in store.of_type(stored) {
            let region = store.get(id).region;
            // Empty annotations never match.
            if !region.is_empty() {
                let shape = kind.map_or(UNNAMED, |kind| verdicts.shape_of(id, kind, store));
                self.items.push(Item { region, id, shape });
            }
        }
    }
}

fn merge(few: &[Item], mut many: &[Item], merged: &mut Vec<Item>) {
    merged.clear();
    merged.reserve(few.len() + many.len());
    for item in few {
        while let [first, rest @ ..] = many
            && first.rank() < item.rank()
        {
            merged.push(*first);
            many = rest;
        }
        merged.push(*item);
    }
    merged.extend_from_slice(many);
}
