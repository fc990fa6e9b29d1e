//! Searches in a set of annotations.

use super::{Methods, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::members::{EVERYWHERE, Kind};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::Value;
use crate::parsers::rules::store::AnnotationId;
use crate::region::{Offset, Region};

/// Whether an annotation's region, the first, lies as it should to the one that is asked about.
type Relation = fn(Region, Region) -> bool;

const OVERLAPS: Relation = |it, asked| match it.start < asked.start {
    true => it.end > asked.start,
    false => it.start < asked.end,
};
const IS_WITHIN: Relation =
    |it, asked| (asked.start..asked.end).contains(&it.start) && it.end <= asked.end;
const COVERS: Relation = |it, asked| it.start <= asked.start && it.end >= asked.end;
const IS_SAME: Relation = |it, asked| it == asked;
const STARTS_AT: Relation = |it, asked| it.start == asked.start;
const ENDS_AT: Relation = |it, asked| it.end == asked.end;

pub const METHODS: Methods = &[
    ("AnnotationSet.get() AnnotationSet", |run, args| {
        run.all_of(&args[0], Kind::Any)
    }),
    ("AnnotationSet.get(Read) AnnotationSet", |run, args| {
        let kind = run.kind(&args[1])?;
        run.all_of(&args[0], kind)
    }),
    ("AnnotationSet.get(Set) AnnotationSet", |run, args| {
        let mut ids = Vec::new();
        for name in run.items(&args[1])? {
            let kind = Kind::Only(run.store.find_type(name.text()?));
            ids.extend(run.touching(&args[0], kind, EVERYWHERE)?);
        }
        Ok(run.frozen_set(ids))
    }),
    (
        "AnnotationSet.get(Read, FeatureMap) AnnotationSet;
         AnnotationSet.get(Read, Set) AnnotationSet",
        with_features,
    ),
    (
        "AnnotationSet.get(Read, FeatureMap, Long) AnnotationSet",
        |run, args| {
            let next = starting_next(run, &[args[0].clone(), args[3].clone()])?;
            with_features(run, &[next, args[1].clone(), args[2].clone()])
        },
    ),
    ("AnnotationSet.get(Long) AnnotationSet", starting_next),
    (
        "AnnotationSet.get(int) Annotation; AnnotationSet.get(Integer) Annotation",
        |run, args| {
            let id = args[1].int()? as AnnotationId;
            let is_in = id < run.store.next_id() && run.has_member(&args[0], id)?;
            give(is_in.then_some(Value::Annotation(id)))
        },
    ),
    (
        "AnnotationSet.get(Long, Long) AnnotationSet;
         AnnotationSet.get(Read, Long, Long) AnnotationSet;
         Utils::getOverlappingAnnotations(AnnotationSet, Annotation) AnnotationSet;
         Utils::getOverlappingAnnotations(AnnotationSet, Annotation, Read) AnnotationSet;
         Utils::getOverlappingAnnotations(AnnotationSet, AnnotationSet) AnnotationSet;
         Utils::getOverlappingAnnotations(AnnotationSet, AnnotationSet, Read) AnnotationSet",
        |run, args| search(run, args, OVERLAPS),
    ),
    (
        "AnnotationSet.getContained(Long, Long) AnnotationSet;
         Utils::getContainedAnnotations(AnnotationSet, Annotation) AnnotationSet;
         Utils::getContainedAnnotations(AnnotationSet, Annotation, Read) AnnotationSet;
         Utils::getContainedAnnotations(AnnotationSet, AnnotationSet) AnnotationSet;
         Utils::getContainedAnnotations(AnnotationSet, AnnotationSet, Read) AnnotationSet",
        |run, args| search(run, args, IS_WITHIN),
    ),
    (
        "AnnotationSet.getCovering(Read, Long, Long) AnnotationSet;
         Utils::getCoveringAnnotations(AnnotationSet, Annotation) AnnotationSet;
         Utils::getCoveringAnnotations(AnnotationSet, Annotation, Read) AnnotationSet;
         Utils::getCoveringAnnotations(AnnotationSet, AnnotationSet) AnnotationSet;
         Utils::getCoveringAnnotations(AnnotationSet, AnnotationSet, Read) AnnotationSet",
        |run, args| search(run, args, COVERS),
    ),
    (
        "AnnotationSet.getStrict(Long, Long) AnnotationSet;
         Utils::getCoextensiveAnnotations(AnnotationSet, Annotation) AnnotationSet;
         Utils::getCoextensiveAnnotations(AnnotationSet, Annotation, Read) AnnotationSet;
         Utils::getCoextensiveAnnotations(AnnotationSet, AnnotationSet) AnnotationSet;
         Utils::getCoextensiveAnnotations(AnnotationSet, AnnotationSet, Read) AnnotationSet",
        |run, args| search(run, args, IS_SAME),
    ),
    (
        "AnnotationSet.getStartingAt(Long) AnnotationSet;
         Utils::getAnnotationsAtOffset(AnnotationSet, Long) AnnotationSet",
        |run, args| search(run, args, STARTS_AT),
    ),
    (
        "Utils::getAnnotationsEndingAtOffset(AnnotationSet, Long) AnnotationSet",
        |run, args| search(run, args, ENDS_AT),
    ),
    (
        "AnnotationSet.inDocumentOrder() List<Annotation>;
         Utils::inDocumentOrder(AnnotationSet) List<Annotation>",
        |run, args| {
            let mut ids = if args[0].is_null() {
                Vec::new()
            } else {
                run.members(&args[0])?
            };
            ids.sort_by_key(|&id| (run.store.get(id).region.start, run.store.get(id).region.end));
            Ok(Value::list(
                ids.into_iter().map(Value::Annotation).collect(),
            ))
        },
    ),
    (
        "Utils::getOnlyAnn(AnnotationSet) Annotation",
        |run, args| match run.members(&args[0])?[..] {
            [only] => Ok(Value::Annotation(only)),
            _ => Err(throw(
                Class::GateRuntimeException,
                "the set has not exactly one annotation",
            )),
        },
    ),
    ("AnnotationSet.getAllTypes() Set<String>", |run, args| {
        let names = super::collections::new_table(Class::HashSet);
        for id in run.members(&args[0])? {
            let name = run.store.type_name(run.store.get(id).kind).clone();
            run.add(&names, &name.into())?;
        }
        Ok(names)
    }),
    (
        "Utils::union(AnnotationSet...) AnnotationSet",
        |run, args| combine(run, args, |count| count > 0),
    ),
    (
        "Utils::intersect(AnnotationSet...) AnnotationSet",
        |run, args| combine(run, args, |count| count == args.len()),
    ),
    (
        "Utils::minus(AnnotationSet, Annotation) AnnotationSet;
         Utils::minus(AnnotationSet, Collection) AnnotationSet",
        |run, args| {
            let unwanted = match &args[1] {
                Value::Annotation(_) => Value::list(args[1..].to_vec()),
                several => several.clone(),
            };
            let ids = run.members(&args[0])?;
            keep(run, ids, |run, id| {
                Ok(!run.contains(&unwanted, &Value::Annotation(id))?)
            })
        },
    ),
    ("AnnotationSetImpl::new(Document)", |run, _| {
        Ok(run.private_set(Vec::new()))
    }),
    ("AnnotationSetImpl::new(AnnotationSet)", |run, args| {
        run.members(&args[1]).map(|ids| run.private_set(ids))
    }),
];

/// Offsets outside the text are allowed in a search.
fn byte(run: &mut Run, offset: &Value) -> Outcome<Offset> {
    let byte = run.document_units().byte_at(offset.long()?.max(0));
    Ok(byte.unwrap_or(run.store.text().len() + 1) as Offset)
}

/// `args` are a set, and then a place and perhaps a type, in either order.
fn search(run: &mut Run, args: &[Value], relation: Relation) -> Outcome {
    let (place, name) = match &args[1..] {
        [name, place @ ..] if place.len() == 2 => (place, name),
        [place, name] if !matches!(place, Value::Long(_)) => (std::slice::from_ref(place), name),
        place => (place, &Value::Null),
    };
    let asked = match place {
        [start, end] => Some((byte(run, start)?, byte(run, end)?)),
        [point @ Value::Long(_)] => Some((byte(run, point)?, byte(run, point)?)),
        _ => run.span(&place[0])?.map(|span| (span.start, span.end)),
    };
    let Some((start, end)) = asked.filter(|(start, end)| start <= end) else {
        return Ok(run.frozen_set(Vec::new()));
    };
    let (kind, asked) = (run.kind(name)?, Region::new(start, end));
    let ids = run.touching(&args[0], kind, asked)?;
    keep(run, ids, |run, id| {
        Ok(relation(run.store.get(id).region, asked))
    })
}

fn starting_next(run: &mut Run, args: &[Value]) -> Outcome {
    let from = byte(run, &args[1])?;
    let Some(start) = run.next_start(&args[0], from)? else {
        return Ok(run.frozen_set(Vec::new()));
    };
    let ids = run.touching(&args[0], Kind::Any, Region::new(start, start))?;
    keep(run, ids, |run, id| {
        Ok(run.store.get(id).region.start == start)
    })
}

/// `args` are a set, a type, and either features or only their names.
fn with_features(run: &mut Run, args: &[Value]) -> Outcome {
    let kind = run.kind(&args[1])?;
    let ids = run.touching(&args[0], kind, EVERYWHERE)?;
    keep(run, ids, |run, id| {
        let features = Value::Features(run.store.get(id).map);
        if !args[2].is_a(Class::Set) {
            return run.subsumes(&features, &args[2]);
        }
        for name in run.items(&args[2])? {
            if run.look_up(&features, &name)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    })
}

/// Keeps the annotations by how many of `sets` have them.
fn combine(run: &mut Run, sets: &[Value], is_enough: impl Fn(usize) -> bool) -> Outcome {
    let mut ids = Vec::new();
    for set in sets {
        ids.extend(run.members(set)?);
    }
    ids.sort_unstable();
    let kept = ids
        .chunk_by(|one, other| one == other)
        .filter(|same| is_enough(same.len()));
    Ok(run.frozen_set(kept.map(|same| same[0]).collect()))
}

fn keep(
    run: &mut Run,
    ids: Vec<AnnotationId>,
    mut is_wanted: impl FnMut(&mut Run, AnnotationId) -> Outcome<bool>,
) -> Outcome {
    let mut kept = Vec::new();
    for id in ids {
        if is_wanted(run, id)? {
            kept.push(id);
        }
    }
    Ok(run.frozen_set(kept))
}
