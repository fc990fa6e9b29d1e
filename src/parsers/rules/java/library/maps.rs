//! Maps, of which feature maps are one kind.

use super::collections::new_table;
use super::{Methods, class_to_make, give, spread};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::key::pair;
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{Part, State, Value};
use crate::parsers::rules::store::FeatureMap;

pub const METHODS: Methods = &[
    (
        "HashMap::new(); HashMap::new(int); TreeMap::new()",
        |_, args| Ok(new_table(class_to_make(args))),
    ),
    ("HashMap::new(Map); TreeMap::new(Map)", |run, args| {
        let map = new_table(class_to_make(args));
        run.put_all(&map, &args[1]).map(|()| map)
    }),
    (
        "Factory::newFeatureMap() FeatureMap; FeatureMap::new()",
        |run, _| new_features(run),
    ),
    (
        "Utils::toFeatureMap(Map) FeatureMap; FeatureMap.clone() FeatureMap",
        |run, args| {
            let map = new_features(run)?;
            run.put_all(&map, &args[0]).map(|()| map)
        },
    ),
    ("Utils::featureMap(Object...) FeatureMap", |run, args| {
        let map = new_features(run)?;
        for entry in spread(run, args)?.chunks(2) {
            let [key, value] = entry else {
                return Err(throw(
                    Class::ArrayIndexOutOfBoundsException,
                    "a key has no value",
                ));
            };
            run.put(&map, key, value)?;
        }
        Ok(map)
    }),
    ("Map.get(Object) V", |run, args| {
        give(run.look_up(&args[0], &args[1])?)
    }),
    ("Map.getOrDefault(Object, V) V", |run, args| {
        Ok(run
            .look_up(&args[0], &args[1])?
            .unwrap_or_else(|| args[2].clone()))
    }),
    ("Map.containsKey(Object) boolean", |run, args| {
        give(run.look_up(&args[0], &args[1])?.is_some())
    }),
    ("Map.containsValue(Object) boolean", |run, args| {
        give(run.contains(&view(&args[0], Part::Values), &args[1])?)
    }),
    ("Map.put(K, V) V", |run, args| {
        give(run.put(&args[0], &args[1], &args[2])?)
    }),
    ("Map.putIfAbsent(K, V) V", |run, args| {
        match run.look_up(&args[0], &args[1])? {
            None | Some(Value::Null) => give(run.put(&args[0], &args[1], &args[2])?),
            old => give(old),
        }
    }),
    (
        "Map.computeIfAbsent(K, Function<K,V>) V",
        |run, args| match run.look_up(&args[0], &args[1])? {
            None | Some(Value::Null) => {
                let value = run.apply(&args[2], &args[1..2])?;
                run.put(&args[0], &args[1], &value).map(|_| value)
            }
            old => give(old),
        },
    ),
    ("Map.putAll(Map)", |run, args| {
        give(run.put_all(&args[0], &args[1])?)
    }),
    ("Map.remove(Object) V", |run, args| {
        give(run.take(&args[0], &args[1])?)
    }),
    ("Map.clear()", |run, args| {
        give(run.remove_where(&view(&args[0], Part::Keys), |_, _| Ok(true))?)
    }),
    ("Map.keySet() Set<K>", |_, args| {
        Ok(view(&args[0], Part::Keys))
    }),
    ("Map.values() Collection<V>", |_, args| {
        Ok(view(&args[0], Part::Values))
    }),
    ("Map.entrySet() Set<Entry<K,V>>", |_, args| {
        Ok(view(&args[0], Part::Entries))
    }),
    ("Map.forEach(BiConsumer<K,V>)", |run, args| {
        for (key, value) in run.pairs(&args[0])? {
            run.apply(&args[1], &[key, value])?;
        }
        give(())
    }),
    ("FeatureMap.subsumes(FeatureMap) boolean", |run, args| {
        give(run.subsumes(&args[0], &args[1])?)
    }),
    ("Entry.getKey() K", |_, args| {
        Ok(args[0].state(Class::Entry, pair)?.0)
    }),
    ("Entry.getValue() V", |_, args| {
        Ok(args[0].state(Class::Entry, pair)?.1)
    }),
];

pub fn new_features(run: &mut Run) -> Outcome {
    run.spend(4)?;
    Ok(Value::Features(run.store.new_map(FeatureMap::default())))
}

fn view(map: &Value, part: Part) -> Value {
    let class = match part {
        Part::Values => Class::Collection,
        _ => Class::Set,
    };
    Value::object(class, State::View(map.clone(), part))
}
