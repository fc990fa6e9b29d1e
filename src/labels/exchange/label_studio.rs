//! Label Studio's tasks. A task is carried whole, less its text and the results that became labels.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::offsets::{Claim, CodePoints, place_spans};
use super::records::{items, members, records};
use super::{Fault, ORPHANS, Report, Sheet, Span};

/// Where a task keeps results, the most trusted first.
const GROUPS: [&str; 3] = ["annotations", "completions", "predictions"];

pub fn read(source: &str, report: &mut Report) -> Result<Vec<Sheet>, Fault> {
    let mut sheets = Vec::new();
    for (line, task) in records(source)? {
        if !task.is_object() {
            return Err(Fault::new(line, "expected a task: an object with \"data\""));
        }
        match read_task(line, task)? {
            Some(sheet) => sheets.push(sheet),
            None => report.count("tasks without a text, left out with their results", 1),
        }
    }
    Ok(sheets)
}

fn results<'a>(task: &'a Value, group: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    items(&task[group])
        .iter()
        .flat_map(|each| items(&each["result"]))
}

fn is_span(result: &Value) -> bool {
    let value = &result["value"];
    value.get("start").is_some() && !items(&value["labels"]).is_empty()
}

/// The member of `data` that holds the text.
fn text_key(task: &Value) -> Option<String> {
    let data = task["data"].as_object()?;
    let spans = GROUPS.iter().flat_map(|group| results(task, group));
    let spans: Vec<_> = spans.filter(|result| is_span(result)).collect();
    let named = spans.iter().filter_map(|result| result["to_name"].as_str());
    let is_text = |key: &&str| data.get(*key).is_some_and(Value::is_string);
    let quote = spans.iter().find_map(|each| each["value"]["text"].as_str());
    let quoting = data.iter().filter(|(_, value)| {
        (value.as_str().zip(quote)).is_some_and(|(text, quote)| text.contains(quote))
    });
    let only = data.keys().filter(|_| data.len() == 1 && !spans.is_empty());
    let others = quoting.map(|(key, _)| key).chain(only).map(String::as_str);
    named
        .chain(["text"])
        .chain(others)
        .find(is_text)
        .map(str::to_owned)
}

fn read_task(line: usize, mut task: Value) -> Result<Option<Sheet>, Fault> {
    if task.get("data").is_none() && task["text"].is_string() {
        if task.get("label").is_some() {
            return Err(Fault::new(
                line,
                "this is JSON-MIN: export the tasks as JSON",
            ));
        }
        task = json!({ "data": task });
    }
    let Some(key) = text_key(&task) else {
        return Ok(None);
    };
    let text = task["data"][&key]
        .take()
        .as_str()
        .unwrap_or_default()
        .to_owned();
    let counts = |each: &Value| each["was_cancelled"] != true;
    let group = GROUPS
        .into_iter()
        .find(|group| items(&task[group]).iter().any(counts));
    let mut found = Vec::new();
    let sets = group.and_then(|group| task.get_mut(group)?.as_array_mut());
    for (index, set) in sets.into_iter().flatten().enumerate() {
        if !counts(set) {
            continue;
        }
        let Some(results) = set.get_mut("result").and_then(Value::as_array_mut) else {
            continue;
        };
        for mut result in results.extract_if(.., |result| is_span(result)) {
            let value = result["value"].take();
            let piece = (value["start"].as_u64().zip(value["end"].as_u64()))
                .ok_or_else(|| Fault::new(line, "a result's start and end must be offsets"))?;
            let meta = &result["meta"];
            for name in items(&value["labels"]) {
                let name = name.as_str().filter(|name| !name.trim().is_empty());
                let name = name.ok_or_else(|| Fault::new(line, "a label must be a name"))?;
                let span = Span {
                    name: name.to_owned(),
                    features: members(&meta["features"]),
                    note: meta["text"][0].as_str().map(str::to_owned),
                    carried: vec![json!({ "set": index, "result": result })],
                    ..Span::default()
                };
                let quote = value["text"].as_str().map(str::to_owned);
                let pieces = vec![piece];
                found.push((
                    span,
                    Claim {
                        line,
                        pieces,
                        quote,
                    },
                ));
            }
        }
    }
    Ok(Some(Sheet {
        spans: place_spans(&text, found)?,
        text,
        unmodelled: GROUPS
            .iter()
            .flat_map(|group| results(&task, group))
            .count(),
        carried: json!({ "text": key, "group": group, "task": task }),
        line,
    }))
}

/// A span as a result, in the envelope that it came in.
fn result_of(span: &Span, envelope: &Value, value: Value) -> Value {
    let mut result = Value::Object(members(envelope));
    result["value"] = value;
    let mut meta = members(&result["meta"]);
    meta.retain(|key, _| key != "text" && key != "features");
    meta.extend(span.note.iter().map(|note| ("text".into(), json!([note]))));
    if !span.features.is_empty() {
        meta.insert("features".into(), span.features.clone().into());
    }
    if !meta.is_empty() || result.get("meta").is_some() {
        result["meta"] = meta.into();
    }
    result
}

pub fn write(sheet: &Sheet, report: &mut Report) -> Value {
    let mut task = Value::Object(members(&sheet.carried["task"]));
    let key = sheet.carried["text"].as_str().unwrap_or("text");
    task["data"] = members(&task["data"]).into();
    task["data"][key] = sheet.text.as_str().into();
    let group = sheet.carried["group"].as_str().unwrap_or(GROUPS[0]);
    let mut sets: Vec<_> = items(&task[group]).iter().map(members).collect();
    let live = sets
        .iter()
        .position(|set| set.get("was_cancelled") != Some(&true.into()));
    let home = live.unwrap_or(sets.len());
    sets.resize(sets.len().max(home + 1), Default::default());

    let model = sheet.spans.iter().flat_map(|span| &span.carried).next();
    let name = |key, usual| {
        model
            .and_then(|each| each["result"][key].as_str())
            .unwrap_or(usual)
    };
    let (from_name, to_name) = (name("from_name", "label"), name("to_name", "text"));
    let points = CodePoints::new(&sheet.text);
    let mut written = vec![Vec::<Value>::new(); sets.len()];
    let mut places = HashMap::new();
    for (number, span) in (1..).zip(&sheet.spans) {
        let (start, end) = points.of(span.region);
        let id = format!("lazuli-{number}-{start}");
        let new = json!({ "id": id, "from_name": from_name, "to_name": to_name, "type": "labels" });
        for carried in span.occurrences() {
            let set = carried["set"].as_u64().map(|set| set as usize);
            let set = set.filter(|&set| set < sets.len()).unwrap_or(home);
            let envelope = carried.get("result").unwrap_or(&new);
            let results = &mut written[set];
            // A result with several labels became several labels.
            let place = places.entry((set, span.region, envelope.to_string()));
            let same = results.len();
            let names = results.get_mut(*place.or_insert(same));
            match names.and_then(|result| result["value"]["labels"].as_array_mut()) {
                Some(names) => names.push(span.name.as_str().into()),
                None => {
                    let text = &sheet.text[span.region.range()];
                    let value =
                        json!({ "start": start, "end": end, "text": text, "labels": [span.name] });
                    results.push(result_of(span, envelope, value));
                }
            }
        }
    }
    for (set, mut results) in sets.iter_mut().zip(written) {
        let others = set.get("result").map_or(&[][..], items);
        add_surviving(&mut results, others, report);
        set.insert("result".into(), results.into());
    }
    task[group] = sets.into();
    task
}

/// Adds the carried results to the labels, without those that are about a label that is gone.
fn add_surviving(results: &mut Vec<Value>, others: &[Value], report: &mut Report) {
    let places: HashMap<_, _> = (results.iter())
        .map(|result| (result["id"].clone(), result["value"].clone()))
        .collect();
    // A choice or a comment on a span shares its id and repeats its place.
    let follows = |result: &Value| {
        result["value"].get("start").is_some() && result["value"].get("labels").is_none()
    };
    let standing = others.iter().filter(|result| !follows(result));
    let ids: HashSet<_> = places
        .keys()
        .chain(standing.map(|each| &each["id"]))
        .collect();
    for mut other in others.iter().cloned() {
        let gone = |key| other.get(key).is_some_and(|id| !ids.contains(id));
        let place = places.get(&other["id"]);
        if gone("from_id") || gone("to_id") || (follows(&other) && place.is_none()) {
            report.count(ORPHANS, 1);
            continue;
        }
        if let Some(place) = place.filter(|_| follows(&other)) {
            for key in ["start", "end"] {
                other["value"][key] = place[key].clone();
            }
        }
        results.push(other);
    }
}
