//! Annotation sets: the document's own, which is live, and the copies that queries give.

use std::ops::RangeInclusive;

use super::classes::Class;
use super::fault::{Outcome, throw};
use super::run::Run;
use super::value::{State, Value};
use crate::parsers::rules::store::{AnnotationId, Store, TypeId};
use crate::region::{Offset, Region};

pub const DOCUMENT_SET: Value = Value::Only(Class::AnnotationSet);

#[derive(Debug)]
pub struct Members {
    /// By start, and then by id.
    pub ids: Vec<AnnotationId>,
    /// No member is longer.
    longest: Offset,
    is_frozen: bool,
}

impl Members {
    fn find(&self, id: AnnotationId, store: &Store) -> Result<usize, usize> {
        let place = |id: &AnnotationId| (store.get(*id).region.start, *id);
        self.ids.binary_search_by_key(&place(&id), place)
    }

    fn starting_in(&self, starts: RangeInclusive<Offset>, store: &Store) -> &[AnnotationId] {
        let start = |id: &AnnotationId| store.get(*id).region.start;
        let rest = &self.ids[self.ids.partition_point(|id| start(id) < *starts.start())..];
        &rest[..rest.partition_point(|id| start(id) <= *starts.end())]
    }
}

/// Which types a search looks at.
#[derive(Clone, Copy)]
pub enum Kind {
    Any,
    /// None if no annotation has ever had the type.
    Only(Option<TypeId>),
}

pub const EVERYWHERE: Region = Region {
    start: 0,
    end: Offset::MAX,
};

impl Run<'_> {
    /// A set that can be changed, as those in `bindings` can.
    pub fn private_set(&self, ids: Vec<AnnotationId>) -> Value {
        self.set_of(ids, false)
    }

    pub fn frozen_set(&self, ids: Vec<AnnotationId>) -> Value {
        self.set_of(ids, true)
    }

    fn set_of(&self, mut ids: Vec<AnnotationId>, is_frozen: bool) -> Value {
        let region = |id: &AnnotationId| self.store.get(*id).region;
        ids.sort_unstable_by_key(|id| (region(id).start, *id));
        ids.dedup();
        let longest = ids.iter().map(|id| region(id).len()).max().unwrap_or(0);
        let members = Members {
            ids,
            longest,
            is_frozen,
        };
        Value::object(Class::AnnotationSetImpl, State::Annotations(members))
    }

    /// An empty name, like null, stands for every type.
    pub fn kind(&self, name: &Value) -> Outcome<Kind> {
        if name.is_null() || name.text()?.is_empty() {
            return Ok(Kind::Any);
        }
        Ok(Kind::Only(self.store.find_type(name.text()?)))
    }

    /// The members that share a point with `region`, even if only an end, in text order.
    pub fn touching(
        &mut self,
        set: &Value,
        kind: Kind,
        region: Region,
    ) -> Outcome<Vec<AnnotationId>> {
        let store = &*self.store;
        let (examined, found) = if matches!(set, Value::Only(Class::AnnotationSet)) {
            let of_kind = |kind| store.touching(kind, region);
            let mut found: Vec<_> = match kind {
                Kind::Any => store.types().flat_map(of_kind).collect(),
                Kind::Only(kind) => kind.into_iter().flat_map(of_kind).collect(),
            };
            found.sort_by_key(|&id| (store.get(id).region.start, id));
            (found.len(), found)
        } else {
            with_members(set, |members| {
                let earliest = region.start.saturating_sub(members.longest);
                let near = members.starting_in(earliest..=region.end, store);
                let fits = |id: &AnnotationId| {
                    let annotation = store.get(*id);
                    annotation.region.end >= region.start
                        && !matches!(kind, Kind::Only(kind) if kind != Some(annotation.kind))
                };
                (near.len(), near.iter().copied().filter(fits).collect())
            })?
        };
        self.spend(examined)?;
        Ok(found)
    }

    pub fn members(&mut self, set: &Value) -> Outcome<Vec<AnnotationId>> {
        self.touching(set, Kind::Any, EVERYWHERE)
    }

    /// Rules ask for all of a type at every firing, to search it, so the answer is kept.
    pub fn all_of(&mut self, set: &Value, kind: Kind) -> Outcome {
        let kept = match (set, kind) {
            (Value::Only(_), Kind::Only(Some(kind))) => Some((kind, self.store.revision(kind))),
            _ => None,
        };
        if let Some((kind, revision)) = kept
            && let Some((then, found)) = self.machine.sets.get(&kind)
            && *then == revision
        {
            return Ok(found.clone());
        }
        let ids = self.touching(set, kind, EVERYWHERE)?;
        let found = self.frozen_set(ids);
        if let Some((kind, revision)) = kept {
            self.machine.sets.insert(kind, (revision, found.clone()));
        }
        Ok(found)
    }

    /// The first start at or after `offset`.
    pub fn next_start(&self, set: &Value, offset: Offset) -> Outcome<Option<Offset>> {
        let (store, starts) = (&*self.store, offset..=Offset::MAX);
        let start = |id: AnnotationId| store.get(id).region.start;
        if matches!(set, Value::Only(Class::AnnotationSet)) {
            let first = |kind| store.starting_in(kind, starts.clone()).next();
            return Ok(store.types().filter_map(first).map(start).min());
        }
        with_members(set, |members| {
            members
                .starting_in(starts, store)
                .first()
                .copied()
                .map(start)
        })
    }

    /// Of an annotation, a set or the document. An empty set has none.
    pub fn span(&mut self, value: &Value) -> Outcome<Option<Region>> {
        let ids = match value {
            Value::Annotation(id) => return Ok(Some(self.store.get(*id).region)),
            Value::Only(Class::Document) => {
                return Ok(Some(Region::new(0, self.store.text().len() as Offset)));
            }
            set => self.members(set)?,
        };
        let regions = ids.iter().map(|&id| self.store.get(id).region);
        Ok(regions.reduce(|first, next| Region::new(first.start, first.end.max(next.end))))
    }

    pub fn has_member(&self, set: &Value, id: AnnotationId) -> Outcome<bool> {
        match set {
            Value::Only(_) => Ok(!self.store.get(id).is_removed),
            _ => with_members(set, |members| members.find(id, self.store).is_ok()),
        }
    }

    /// Whether that changed the set.
    pub fn set_membership(&mut self, set: &Value, id: AnnotationId, is_in: bool) -> Outcome<bool> {
        if matches!(set, Value::Only(_)) {
            return Ok(match is_in {
                true => self.store.restore(id),
                false => self.store.remove(id),
            });
        }
        let store = &*self.store;
        let (size, changed) = with_members(set, |members| {
            let changed = match (members.find(id, store), is_in) {
                _ if members.is_frozen => return (0, None),
                (Ok(place), false) => members.ids.remove(place) == id,
                (Err(place), true) => {
                    members.ids.insert(place, id);
                    members.longest = members.longest.max(store.get(id).region.len());
                    true
                }
                _ => false,
            };
            (members.ids.len(), Some(changed))
        })?;
        self.spend_on_shifting(size)?;
        let message = "the result of a query cannot be changed";
        changed.ok_or_else(|| throw(Class::UnsupportedOperationException, message))
    }
}

fn with_members<T>(set: &Value, work: impl FnOnce(&mut Members) -> T) -> Outcome<T> {
    set.state(Class::AnnotationSet, |state| match state {
        State::Annotations(members) => Some(work(members)),
        _ => None,
    })
}
