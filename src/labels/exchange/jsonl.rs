//! JSON lines in doccano's and spaCy's shapes. An export has the shape of the import.

use std::collections::HashSet;

use serde_json::{Map, Value, json};

use super::offsets::{Claim, CodePoints, place_spans};
use super::records::{items, members, records};
use super::{Fault, ORPHANS, Report, Sheet, Span};

const TEXT_KEYS: [&str; 4] = ["text", "data", "column_data", "content"];
const SPAN_KEYS: [&str; 7] = [
    "label",
    "labels",
    "entities",
    "spans",
    "ents",
    "column_label",
    "annotations",
];

pub fn read(source: &str) -> Result<Vec<Sheet>, Fault> {
    let records = records(source)?.into_iter();
    records
        .map(|(line, record)| read_record(line, &record))
        .collect()
}

fn read_record(line: usize, record: &Value) -> Result<Sheet, Fault> {
    let mut rest = members(record);
    if let [text, labels] = items(record) {
        rest = members(labels);
        rest.insert("text".into(), text.clone());
    }
    let (text_key, text) = (TEXT_KEYS.into_iter())
        .find_map(|key| Some((key, rest.get(key)?.as_str()?.to_owned())))
        .ok_or_else(|| Fault::new(line, "expected an object with a \"text\""))?;
    rest.shift_remove(text_key);
    let (mut found, mut lists) = (Vec::new(), Map::new());
    for key in SPAN_KEYS {
        let list: Vec<_> = match rest.get(key) {
            // Names alone are the classes of the whole document.
            Some(Value::Array(list)) if !list.first().is_some_and(Value::is_string) => {
                list.iter().collect()
            }
            // spaCy's groups of spans.
            Some(Value::Object(groups)) if key == "spans" => {
                groups.values().flat_map(items).collect()
            }
            _ => continue,
        };
        let style = match list.first() {
            Some(Value::Array(_)) => "triples",
            Some(first) if first.get("start_offset").is_some() => "offsets",
            None if key == "entities" => "offsets",
            None if key.contains("label") => "triples",
            _ => "objects",
        };
        for (number, entry) in (1..).zip(list) {
            found.push(read_span(line, key, entry).ok_or_else(|| {
                let message = format!("span {number} of {key:?} needs a start, an end and a label");
                Fault::new(line, message)
            })?);
        }
        lists.insert(key.into(), style.into());
        rest.shift_remove(key);
    }
    Ok(Sheet {
        spans: place_spans(&text, found)?,
        text,
        unmodelled: rest.get("relations").map_or(0, |all| items(all).len()),
        carried: json!({ "text": text_key, "lists": lists, "rest": rest }),
        line,
    })
}

fn read_span(line: usize, list: &str, entry: &Value) -> Option<(Span, Claim)> {
    let mut rest = match items(entry) {
        [start, end, label, ..] => members(&json!({ "start": start, "end": end, "label": label })),
        _ => members(entry),
    };
    let quote = rest.get("text").and_then(Value::as_str).map(str::to_owned);
    let mut take = |keys: &[&str]| keys.iter().find_map(|key| rest.shift_remove(*key));
    let start = take(&["start", "start_offset", "start_char"])?.as_u64()?;
    let end = take(&["end", "end_offset", "end_char"])?.as_u64()?;
    let name = match take(&["label", "type"])? {
        Value::String(name) if !name.trim().is_empty() => name,
        Value::Number(number) => number.to_string(),
        _ => return None,
    };
    let span = Span {
        name,
        features: take(&["features"])
            .as_ref()
            .map(members)
            .unwrap_or_default(),
        note: take(&["note"]).and_then(|note| note.as_str().map(str::to_owned)),
        carried: vec![json!({ "list": list, "rest": rest })],
        ..Span::default()
    };
    let pieces = vec![(start, end)];
    Some((
        span,
        Claim {
            line,
            pieces,
            quote,
        },
    ))
}

/// The keys to write spans under, each with its style.
fn lists_for(sheet: &Sheet) -> Map<String, Value> {
    let mut lists = members(&sheet.carried["lists"]);
    if lists.is_empty() {
        let taken = sheet.carried["rest"].get("label").is_some();
        lists.insert(
            if taken { "entities" } else { "label" }.into(),
            "triples".into(),
        );
    }
    // A triple has no room for features and notes.
    if lists.values().all(|style| style == "triples") && sheet.spans.iter().any(Span::has_details) {
        lists.insert("spans".into(), "objects".into());
    }
    lists
}

pub fn write(sheet: &Sheet, report: &mut Report) -> String {
    let mut record = json!({ sheet.carried["text"].as_str().unwrap_or("text"): sheet.text });
    let points = CodePoints::new(&sheet.text);
    let rest = &sheet.carried["rest"];
    let ends = |relation: &Value| [relation["from_id"].clone(), relation["to_id"].clone()];
    let imported = sheet.spans.iter().flat_map(|span| &span.carried);
    let present: HashSet<_> = imported.map(|each| each["rest"]["id"].clone()).collect();
    let mentioned: HashSet<_> = items(&rest["relations"]).iter().flat_map(ends).collect();
    let mut fresh = (0_u64..).map(Value::from);
    for (key, style) in lists_for(sheet) {
        let mut list = Vec::new();
        for span in &sheet.spans {
            let (start, end) = points.of(span.region);
            let own = span.carried.iter().filter(|each| each["list"] == key);
            let mut extras: Vec<_> = own.map(|each| members(&each["rest"])).collect();
            extras.resize(extras.len().max(1), Map::new());
            for mut entry in extras {
                if style == "triples" {
                    list.push(json!([start, end, span.name]));
                    continue;
                }
                let mut keys = ["start", "end"];
                if style == "offsets" {
                    keys = ["start_offset", "end_offset"];
                    entry.entry("id").or_insert_with(|| {
                        let free = |id: &Value| !present.contains(id) && !mentioned.contains(id);
                        fresh.find(free).unwrap_or_default()
                    });
                }
                let mut entry = Value::Object(entry);
                (entry[keys[0]], entry[keys[1]]) = (start.into(), end.into());
                entry["label"] = span.name.as_str().into();
                if let Some(quote) = entry.get_mut("text") {
                    *quote = sheet.text[span.region.range()].into();
                }
                if !span.features.is_empty() {
                    entry["features"] = span.features.clone().into();
                }
                if let Some(note) = &span.note {
                    entry["note"] = note.as_str().into();
                }
                list.push(entry);
            }
        }
        record[key] = list.into();
    }
    for (key, mut value) in members(rest) {
        if let ("relations", Value::Array(relations)) = (key.as_str(), &mut value) {
            let before = relations.len();
            let exists = |id: &Value| id.is_null() || present.contains(id);
            relations.retain(|relation| ends(relation).iter().all(exists));
            report.count(ORPHANS, before - relations.len());
        }
        if record.get(&key).is_none() {
            record[key] = value;
        }
    }
    format!("{record}\n")
}
