//! Tests annotations against constraints, and remembers the answers.
//!
//! Annotations that the grammar's string comparisons cannot tell apart have one *shape*. Shapes and
//! verdicts are kept under the identity of a feature map, which an edit changes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::comparison::{Accessor, Trouble};
use super::constraint::{
    Code, Constraint, Context, KindId, OTHER, Predicate, PredicateId, Relation, Signature,
    Vocabulary, code_signature, kind_signature,
};
use super::input::Item;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::{AnnotationId, FeatureMap, Store};
use crate::region::Region;

/// From this many, verdicts on features are dropped between searches.
const MOST_KEPT: usize = 1 << 20;

/// A table of passing use is emptied from this size, when it is small enough to stay in the cache.
pub const SMALL_TABLE: usize = 512;

pub type ShapeId = u32;

/// The shape of all types that the grammar never names.
pub const UNNAMED: ShapeId = 0;

struct Shape {
    kind: KindId,
    /// For each slot of the kind.
    codes: Rc<[Code]>,
    signature: Signature,
}

pub struct Verdicts<'g> {
    pub vocabulary: &'g Vocabulary,
    /// Work done in this phase, by the search too.
    pub steps: u64,
    pub most_steps: u64,
    /// The store's count when the phase began.
    edits: u64,
    shapes: Vec<Shape>,
    /// For each kind.
    shapes_by_codes: Vec<FxHashMap<Rc<[Code]>, ShapeId>>,
    /// Holding a map keeps its identity from being used again.
    shapes_by_map: FxHashMap<(KindId, usize), (FeatureMap, ShapeId)>,
    /// With the identity that the annotation's map had.
    shapes_by_annotation: Vec<(usize, ShapeId)>,
    on_maps: FxHashMap<(PredicateId, usize), bool>,
    /// With the count of changes when it was found, if that matters.
    on_annotations: FxHashMap<(PredicateId, AnnotationId), (u64, bool)>,
    changes: u64,
    has_read_context: bool,
    codes: Vec<Code>,
    warnings: Vec<(PredicateId, Diagnostic)>,
}

impl<'g> Verdicts<'g> {
    pub fn new(vocabulary: &'g Vocabulary) -> Self {
        Self {
            vocabulary,
            steps: 0,
            most_steps: 0,
            edits: 0,
            shapes: vec![Shape {
                kind: KindId::MAX,
                codes: Rc::default(),
                signature: 0,
            }],
            shapes_by_codes: vec![FxHashMap::default(); vocabulary.kinds.len()],
            shapes_by_map: FxHashMap::default(),
            shapes_by_annotation: Vec::new(),
            on_maps: FxHashMap::default(),
            on_annotations: FxHashMap::default(),
            changes: 0,
            has_read_context: false,
            codes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.into_iter().map(|(_, warning)| warning)
    }

    pub fn begin_phase(&mut self, store: &Store) {
        (self.steps, self.edits) = (0, store.shared_edits());
    }

    /// Whether the shapes that the phase's items had may be out of date.
    pub fn has_seen_edits(&self, store: &Store) -> bool {
        self.edits != store.shared_edits()
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > self.most_steps
    }

    /// A rule has fired. Returns whether any verdict since the last depended on other annotations.
    pub fn note_change(&mut self) -> bool {
        self.changes += 1;
        std::mem::take(&mut self.has_read_context)
    }

    /// The phase has moved past the annotations that it tested, or has tested very many.
    pub fn forget_passed(&mut self) {
        if self.on_annotations.len() > SMALL_TABLE {
            self.on_annotations.clear();
            self.on_annotations.shrink_to(2 * SMALL_TABLE);
        }
        if self.on_maps.len() > MOST_KEPT {
            self.on_maps.clear();
        }
    }

    #[inline]
    pub fn shape_now(&mut self, item: &Item, store: &Store) -> ShapeId {
        match self.has_seen_edits(store) && item.shape != UNNAMED {
            true => self.shape_of(item.id, self.shapes[item.shape as usize].kind, store),
            false => item.shape,
        }
    }

    /// The joint signature of the items that start where the first does.
    #[inline]
    pub fn signature_at(&mut self, items: &[Item], store: &Store) -> Signature {
        Item::first_together(items)
            .iter()
            .fold(0, |signature, item| {
                let shape = self.shape_now(item, store);
                signature | self.shapes[shape as usize].signature
            })
    }

    #[inline]
    pub fn shape_of(&mut self, id: AnnotationId, kind: KindId, store: &Store) -> ShapeId {
        match self.shapes_by_annotation.get(id as usize) {
            Some(&(identity, shape)) if identity == store.features_of(id).identity() => shape,
            _ => self.learn_shape(id, kind, store),
        }
    }

    fn learn_shape(&mut self, id: AnnotationId, kind: KindId, store: &Store) -> ShapeId {
        let (map, slots) = (
            store.features_of(id),
            &self.vocabulary.kinds[kind as usize].slots,
        );
        let reads_text = slots
            .iter()
            .any(|slot| matches!(slot.accessor, Accessor::Meta(_)));
        let key = (kind, map.identity());
        let shape = match self.shapes_by_map.get(&key) {
            Some(&(_, shape)) if !reads_text => shape,
            _ => {
                let shape = self.read_shape(id, kind, store);
                self.shapes_by_map.insert(key, (map.clone(), shape));
                shape
            }
        };
        self.shapes_by_annotation
            .resize(store.next_id() as usize, (0, 0));
        self.shapes_by_annotation[id as usize] = (map.identity(), shape);
        shape
    }

    fn read_shape(&mut self, id: AnnotationId, kind: KindId, store: &Store) -> ShapeId {
        self.codes.clear();
        for slot in &self.vocabulary.kinds[kind as usize].slots {
            let value = slot.accessor.of(id, store);
            let code = value.as_text().and_then(|text| slot.codes.get(text));
            self.codes.push(code.copied().unwrap_or(OTHER));
        }
        let known = &mut self.shapes_by_codes[kind as usize];
        known.get(&self.codes[..]).copied().unwrap_or_else(|| {
            let (shape, codes) = (self.shapes.len() as ShapeId, Rc::from(&self.codes[..]));
            known.insert(Rc::clone(&codes), shape);
            let mentioned = codes.iter().enumerate().filter(|(_, code)| **code != OTHER);
            let signature = mentioned.fold(kind_signature(kind), |signature, (slot, code)| {
                signature | code_signature(kind, slot, *code)
            });
            self.shapes.push(Shape {
                kind,
                codes,
                signature,
            });
            shape
        })
    }

    /// Whether the type and the string comparisons fit.
    #[inline]
    pub fn shape_fits(&self, shape: ShapeId, constraint: &Constraint) -> bool {
        let Shape { kind, codes, .. } = &self.shapes[shape as usize];
        let mut spellings = constraint.spellings.iter();
        *kind == constraint.kind
            && spellings.all(|each| (codes[each.slot] == each.code) != each.is_negated)
    }

    /// Whether the rest fits. The annotation's shape must have been asked for since the last change.
    #[inline]
    pub fn predicates_hold(
        &mut self,
        id: AnnotationId,
        constraint: &Constraint,
        store: &Store,
    ) -> Result<bool, RunError> {
        for &predicate in &constraint.predicates {
            if !self.holds(predicate, id, store)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn holds(
        &mut self,
        predicate: PredicateId,
        id: AnnotationId,
        store: &Store,
    ) -> Result<bool, RunError> {
        let age = match &self.vocabulary.predicates[predicate as usize] {
            Predicate::Value {
                accessor: Accessor::Feature(_),
                ..
            } => {
                let key = (predicate, store.features_of(id).identity());
                if let Some(&verdict) = self.on_maps.get(&key) {
                    return Ok(verdict);
                }
                let verdict = self.decide(predicate, id, store)?;
                self.on_maps.insert(key, verdict);
                return Ok(verdict);
            }
            Predicate::Value { .. } => 0,
            Predicate::Context(_) => {
                self.has_read_context = true;
                self.changes
            }
        };
        match self.on_annotations.get(&(predicate, id)) {
            Some(&(found_at, verdict)) if found_at == age => Ok(verdict),
            _ => {
                let verdict = self.decide(predicate, id, store)?;
                self.on_annotations.insert((predicate, id), (age, verdict));
                Ok(verdict)
            }
        }
    }

    fn decide(
        &mut self,
        predicate: PredicateId,
        id: AnnotationId,
        store: &Store,
    ) -> Result<bool, RunError> {
        let (accessor, comparison, place) = match &self.vocabulary.predicates[predicate as usize] {
            Predicate::Value {
                accessor,
                comparison,
                place,
            } => (accessor, comparison, place),
            Predicate::Context(context) => return self.context_holds(context, id, None, store),
        };
        let value = accessor.of(id, store);
        match comparison.holds_for(&value) {
            Ok(verdict) => Ok(verdict),
            Err(Trouble::Regex(cause)) => Err(place.report(cause).into()),
            Err(Trouble::NotComparable) => {
                if self.warnings.iter().all(|(each, _)| *each != predicate) {
                    let value = value.to_json(store).to_string();
                    let message =
                        format!("this cannot compare the value {value:.60}, and counts as false");
                    self.warnings.push((predicate, place.report(message)));
                }
                Ok(false)
            }
        }
    }

    /// An operator inside another searches only the `outer` one's candidates, as in GATE.
    fn context_holds(
        &mut self,
        context: &Context,
        id: AnnotationId,
        outer: Option<&[AnnotationId]>,
        store: &Store,
    ) -> Result<bool, RunError> {
        let candidates = self.candidates(context, store.get(id).region, outer, store);
        for &other in &candidates {
            // The search reports it.
            if self.is_exhausted() {
                break;
            }
            if self.candidate_fits(other, &context.other, &candidates, store)? {
                return Ok(!context.is_negated);
            }
        }
        Ok(context.is_negated)
    }

    fn candidates(
        &mut self,
        context: &Context,
        region: Region,
        outer: Option<&[AnnotationId]>,
        store: &Store,
    ) -> Vec<AnnotationId> {
        let Some(kind) = store.find_type(&self.vocabulary.kinds[context.other.kind as usize].name)
        else {
            return Vec::new();
        };
        let is_related = |id: &AnnotationId| {
            self.steps += 1;
            let other = store.get(*id);
            other.kind == kind
                && match context.relation {
                    Relation::Contains => {
                        region.covers(other.region) && other.region.start < region.end
                    }
                    Relation::Within => other.region.covers(region),
                }
        };
        match (outer, context.relation) {
            (Some(outer), _) => outer.iter().copied().filter(is_related).collect(),
            (None, Relation::Contains) => store
                .starting_in(kind, region.start..=region.end)
                .filter(is_related)
                .collect(),
            (None, Relation::Within) => store
                .touching(kind, Region::empty_at(region.start))
                .filter(is_related)
                .collect(),
        }
    }

    fn candidate_fits(
        &mut self,
        id: AnnotationId,
        constraint: &Constraint,
        candidates: &[AnnotationId],
        store: &Store,
    ) -> Result<bool, RunError> {
        let shape = self.shape_of(id, constraint.kind, store);
        let mut fits = self.shape_fits(shape, constraint);
        for &predicate in &constraint.predicates {
            fits = fits
                && match &self.vocabulary.predicates[predicate as usize] {
                    Predicate::Context(inner) => {
                        self.context_holds(inner, id, Some(candidates), store)?
                    }
                    Predicate::Value { .. } => self.holds(predicate, id, store)?,
                };
        }
        Ok(fits)
    }
}
