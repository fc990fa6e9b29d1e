//! What lies around a block: its bindings, its rule, the document, and somewhere to print.

use super::collections::new_table;
use super::format::format;
use super::{Methods, give, spread};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::Outcome;
use crate::parsers::rules::java::members::DOCUMENT_SET;
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::Value;
use crate::parsers::rules::store::{FeatureMap, Store};

pub const METHODS: Methods = &[
    ("RhsAction::ruleName() String", |run, _| {
        give(run.firing.rule.name.clone())
    }),
    ("RhsAction::phaseName() String", |run, _| {
        give(run.firing.rule.phase.clone())
    }),
    ("RhsAction::getClass() Class", |run, _| {
        give(run.firing.rule.name.clone())
    }),
    ("RhsAction::getActionContext() ActionContext", |_, _| {
        Ok(Value::Only(Class::ActionContext))
    }),
    ("ActionContext.endPhase() boolean", |run, _| {
        run.ends_phase = true;
        give(true)
    }),
    ("ActionContext.isPREnabled() boolean", |_, _| give(true)),
    (
        "ActionContext.getPRName() String; Controller.getName() String; Corpus.getName() String",
        |_, _| give("lazuli"),
    ),
    ("ActionContext.getCorpus() Corpus", |_, _| {
        Ok(Value::Only(Class::Corpus))
    }),
    ("ActionContext.getController() Controller", |_, _| {
        Ok(Value::Only(Class::Controller))
    }),
    (
        "ActionContext.getPRFeatures() FeatureMap; Controller.getFeatures() FeatureMap;
         Corpus.getFeatures() FeatureMap",
        own_features,
    ),
    ("Corpus.size() int", |_, _| give(1)),
    (
        "AnnotationSet.getDocument() Document; Corpus.get(int) Document",
        |_, _| Ok(Value::Only(Class::Document)),
    ),
    ("AnnotationSet.getName() String", |_, _| give(())),
    ("Document.getName() String", |run, _| {
        give(run.store.name.clone())
    }),
    ("Document.getFeatures() FeatureMap", |_, _| {
        Ok(Value::Features(Store::DOCUMENT_FEATURES))
    }),
    ("Document.getContent() DocumentContent", |_, _| {
        Ok(Value::Only(Class::DocumentContent))
    }),
    ("Document.getAnnotations() AnnotationSet", |_, _| {
        Ok(DOCUMENT_SET)
    }),
    ("PrintStream.print(Object)", |run, args| {
        print(run, &args[1..], "")
    }),
    (
        "Out::pr(Object); Out::print(Object); Err::pr(Object); Err::print(Object)",
        |run, args| print(run, args, ""),
    ),
    (
        "PrintStream.println(); PrintStream.println(Object); Logger.info(Object);
         Logger.warning(Object); Logger.severe(Object)",
        |run, args| print(run, &args[1..], "\n"),
    ),
    (
        "Out::prln(); Out::prln(Object); Out::println(); Out::println(Object); Err::prln();
         Err::prln(Object); Err::println(); Err::println(Object)",
        |run, args| print(run, args, "\n"),
    ),
    (
        "PrintStream.printf(String, Object...); PrintStream.format(String, Object...)",
        |run, args| {
            let values = spread(run, &args[2..])?;
            let text = format(run, args[1].text()?, &values)?;
            print(run, &[text.into()], "")
        },
    ),
    ("PrintStream.flush(); Logger.fine(Object)", |_, _| give(())),
    // A logger is its name.
    (
        "Logger::getLogger(String) Logger; Logger.getName() String",
        super::receiver,
    ),
    ("System::lineSeparator() String", |_, _| give("\n")),
];

pub fn bindings(run: &mut Run, _: &[Value]) -> Outcome {
    let map = new_table(Class::HashMap);
    for (label, ids) in run.firing.bindings {
        run.spend(ids.len())?;
        let set = run.private_set(ids.clone());
        run.put(&map, &label.clone().into(), &set)?;
    }
    Ok(map)
}

/// The annotations of one label.
pub fn bound(run: &mut Run, args: &[Value]) -> Outcome {
    let label = args[0].text()?;
    let binding = run.firing.bindings.iter().find(|each| each.0 == *label);
    run.spend(binding.map_or(0, |(_, ids)| ids.len()))?;
    give(binding.map(|(_, ids)| run.private_set(ids.clone())))
}

fn own_features(run: &mut Run, args: &[Value]) -> Outcome {
    let owner = args[0].class().unwrap_or(Class::Object);
    let maps = &mut run.machine.maps;
    let map = maps
        .entry(owner)
        .or_insert_with(|| run.store.new_map(FeatureMap::default()));
    Ok(Value::Features(*map))
}

pub fn print(run: &mut Run, values: &[Value], end: &str) -> Outcome {
    let mut text = String::new();
    run.write_all(values, ["", "", end], &mut text)?;
    run.store.print(&text);
    give(())
}
