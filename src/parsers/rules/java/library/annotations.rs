//! Annotations: their parts, their text, and adding them.

use super::maps::new_features;
use super::{Methods, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::text::clean;
use crate::parsers::rules::java::value::Value;
use crate::region::{Offset, Region};

/// What an annotation costs to keep, so that the step limit bounds memory too.
const STEPS_PER_ANNOTATION: usize = 16;

pub const METHODS: Methods = &[
    ("Annotation.getType() String", |run, args| {
        give(
            run.store
                .type_name(run.store.get(args[0].annotation()?).kind)
                .clone(),
        )
    }),
    ("Annotation.getId() Integer", |_, args| {
        give(args[0].annotation()? as i32)
    }),
    ("Annotation.getFeatures() FeatureMap", |run, args| {
        Ok(Value::Features(run.store.get(args[0].annotation()?).map))
    }),
    ("Annotation.setFeatures(FeatureMap)", |run, args| {
        run.store
            .set_map(args[0].annotation()?, args[1].features()?);
        give(())
    }),
    (
        "Annotation.getStartNode() Node; AnnotationSet.firstNode() Node",
        |run, args| give(run.span(&args[0])?.map(|span| Value::Node(span.start))),
    ),
    (
        "Annotation.getEndNode() Node; AnnotationSet.lastNode() Node",
        |run, args| give(run.span(&args[0])?.map(|span| Value::Node(span.end))),
    ),
    ("Node.getOffset() Long", |run, args| {
        give(run.offset(args[0].node()?))
    }),
    (
        "Utils::start(Annotation) Long; Utils::start(AnnotationSet) Long;
         Utils::start(Document) Long",
        |run, args| give(run.span(&args[0])?.map(|span| run.offset(span.start))),
    ),
    (
        "Utils::end(Annotation) Long; Utils::end(AnnotationSet) Long; Utils::end(Document) Long",
        |run, args| give(run.span(&args[0])?.map(|span| run.offset(span.end))),
    ),
    (
        "Utils::length(Annotation) int; Utils::length(Document) int",
        |run, args| give(length(run, &args[0])? as i32),
    ),
    (
        "Utils::lengthLong(Annotation) long; Utils::lengthLong(Document) long",
        |run, args| give(length(run, &args[0])?),
    ),
    ("Annotation.coextensive(Annotation) boolean", |run, args| {
        relate(run, args, |it, other| it == other)
    }),
    ("Annotation.overlaps(Annotation) boolean", |run, args| {
        relate(run, args, |it, other| {
            other.start < it.end && it.start < other.end
        })
    }),
    (
        "Annotation.withinSpanOf(Annotation) boolean",
        |run, args| {
            relate(run, args, |it, other| {
                other.start <= it.start && it.end <= other.end
            })
        },
    ),
    (
        "Utils::stringFor(Document, Annotation) String;
         Utils::stringFor(Document, AnnotationSet) String;
         Utils::stringFor(Document, Long, Long) String;
         Utils::contentFor(Document, Annotation) DocumentContent;
         Utils::contentFor(Document, AnnotationSet) DocumentContent",
        |run, args| text_under(run, &args[1..], Class::GateRuntimeException),
    ),
    (
        "Utils::cleanStringFor(Document, Annotation) String;
         Utils::cleanStringFor(Document, AnnotationSet) String;
         Utils::cleanStringFor(Document, Long, Long) String",
        |run, args| {
            give(clean(
                text_under(run, &args[1..], Class::GateRuntimeException)?.text()?,
            ))
        },
    ),
    // A part of the content is its text.
    (
        "DocumentContent.getContent(Long, Long) DocumentContent",
        |run, args| match &args[0] {
            Value::Text(part) => {
                let bytes =
                    run.bytes(part, args[1].long()? as i32, Some(args[2].long()? as i32))?;
                give(&part[bytes])
            }
            _ => text_under(run, &args[1..], Class::InvalidOffsetException),
        },
    ),
    ("DocumentContent.size() Long", |run, args| {
        let text = run.string(&args[0])?;
        give(run.units(&text)?.count as i64)
    }),
    (
        "AnnotationSet.add(Node, Node, Made, FeatureMap) Integer;
         AnnotationSet.add(Long, Long, Made, FeatureMap) Integer",
        |run, args| add(run, args, Class::InvalidOffsetException),
    ),
    (
        "Utils::addAnn(AnnotationSet, AnnotationSet, Made, FeatureMap) Integer;
         Utils::addAnn(AnnotationSet, Annotation, Made, FeatureMap) Integer;
         Utils::addAnn(AnnotationSet, long, long, Made, FeatureMap) Integer",
        |run, args| add(run, args, Class::GateRuntimeException),
    ),
];

fn length(run: &mut Run, value: &Value) -> Outcome<i64> {
    let span = run.span(value)?;
    Ok(span.map_or(0, |span| run.offset(span.end) - run.offset(span.start)))
}

fn relate(run: &mut Run, args: &[Value], holds: fn(Region, Region) -> bool) -> Outcome {
    let region = |value: &Value| value.annotation().map(|id| run.store.get(id).region);
    give(!args[1].is_null() && holds(region(&args[0])?, region(&args[1])?))
}

/// `place` is an annotation, a set, two nodes or two offsets.
fn region(run: &mut Run, place: &[Value], exception: Class) -> Outcome<Region> {
    let [start, end] = place else {
        let span = run.span(&place[0])?;
        return span.ok_or_else(|| throw(Class::NullPointerException, "an empty set has no place"));
    };
    let units = run.document_units();
    let byte = |value: &Value| match value {
        Value::Node(byte) => Ok(*byte),
        Value::Null => Err(throw(
            Class::NullPointerException,
            "a node or an offset is null",
        )),
        _ => {
            let offset = value.long()?;
            let byte = units.byte_at(offset).map(|byte| byte as Offset);
            byte.ok_or_else(|| throw(exception, format!("offset {offset} lies outside the text")))
        }
    };
    match (byte(start)?, byte(end)?) {
        (start, end) if start <= end => Ok(Region::new(start, end)),
        _ => Err(throw(exception, "the start lies after the end")),
    }
}

fn text_under(run: &mut Run, place: &[Value], exception: Class) -> Outcome {
    let bytes = region(run, place, exception)?.range();
    run.spend_on_writing(bytes.len())?;
    give(&run.store.text()[bytes])
}

/// `args` are a set, a place, a type and features.
fn add(run: &mut Run, args: &[Value], exception: Class) -> Outcome {
    let (set, (place, rest)) = (&args[0], args[1..].split_at(args.len() - 3));
    let region = region(run, place, exception)?;
    let map = match &rest[1] {
        Value::Null => new_features(run)?.features()?,
        given => given.features()?,
    };
    run.spend(STEPS_PER_ANNOTATION)?;
    let kind = run.store.type_named(rest[0].text()?);
    let id = run.store.add(kind, region, map, Some(run.firing.rule));
    if !matches!(set, Value::Only(_)) {
        run.store.remove(id);
        run.set_membership(set, id, true)?;
    }
    give(id as i32)
}
