//! Between a sheet and the store. What a format carries is kept under the format's name.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Format, Report, Sheet, Span};
use crate::document::Document;
use crate::labels::{Change, Label, Labels};

pub fn sheet_of(
    document: &Document,
    labels: &Labels,
    format: Format,
    report: &mut Report,
) -> Sheet {
    report.count("stale labels, left out", labels.stale().count());
    for (other, kept) in labels
        .carried()
        .iter()
        .filter(|each| each.0 != format.name())
    {
        report.count(
            format!("relations and other items from {other}, left out"),
            unmodelled(kept),
        );
    }
    let span = |label: &Label| Span {
        name: label.name.clone(),
        region: label.region,
        features: label.features.clone(),
        note: label.note.clone(),
        carried: label
            .carried
            .get(format.name())
            .and_then(Value::as_array)
            .cloned()
            .unwrap_or_default(),
    };
    let kept = labels.carried().get(format.name());
    Sheet {
        text: document.text().to_owned(),
        spans: labels.iter().map(span).collect(),
        carried: kept.map(|kept| kept["data"].clone()).unwrap_or_default(),
        ..Sheet::default()
    }
}

/// Importing the same sheet again changes nothing.
pub fn changes_for(
    sheet: Sheet,
    format: Format,
    present: &Labels,
    report: &mut Report,
) -> Vec<Change> {
    let name = format.name();
    report.count("labels imported", sheet.spans.len());
    report.count(
        format!("relations and other items kept for an export to {name}"),
        sheet.unmodelled,
    );

    // The identifiers of an earlier import mean something else in this one, so they are dropped.
    let mut labels = BTreeMap::new();
    for earlier in present
        .iter()
        .filter(|label| label.carried.contains_key(name))
    {
        let label = Label::new(&earlier.name, earlier.region);
        labels.insert((earlier.region, earlier.name.clone()), (label, Vec::new()));
    }
    for span in sheet.spans {
        let entry = labels.entry((span.region, span.name.clone()));
        let (label, carried) =
            entry.or_insert_with(|| (Label::new(span.name, span.region), Vec::new()));
        label.features.extend(span.features);
        label.note = span.note.or(label.note.take());
        carried.extend(span.carried);
    }
    let labels = labels.into_values().map(|(mut label, carried)| {
        label.carried.insert(name.to_owned(), carried.into());
        label
    });

    let value = json!({ "unmodelled": sheet.unmodelled, "data": sheet.carried });
    if let Some(earlier) = present
        .carried()
        .get(name)
        .filter(|earlier| **earlier != value)
    {
        report.count(
            "relations and other items of an earlier import, replaced",
            unmodelled(earlier),
        );
    }
    vec![
        Change::Add(labels.collect()),
        Change::Carry {
            format: name.to_owned(),
            value,
        },
    ]
}

fn unmodelled(kept: &Value) -> usize {
    kept["unmodelled"].as_u64().unwrap_or(0) as usize
}
