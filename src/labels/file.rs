//! The label file: JSON with one label a line, in the order of the text, so that it diffs well.

use std::fmt::Write;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::anchor::{self, Anchor};
use super::{Carried, Key, Kind, Label, Labels, Mark};
use crate::pattern::Features;
use crate::region::{Region, byte_offsets};

pub(super) const VERSION: u64 = 1;

/// Keys that this version does not know. They are written back as they were read.
pub(super) type Unknown = serde_json::Map<String, Value>;

/// A label as the file has it. Offsets count characters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub name: String,
    pub start: usize,
    pub end: usize,
    pub text: String,
    #[serde(default, skip_serializing_if = "Features::is_empty")]
    pub features: Features,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    stale: bool,
    #[serde(default, rename = "context")]
    pub(super) anchor: Anchor,
    #[serde(default, skip_serializing_if = "Carried::is_empty")]
    carried: Carried,
    #[serde(flatten)]
    unknown: Unknown,
}

#[derive(Deserialize)]
struct Header {
    version: u64,
}

#[derive(Deserialize)]
pub(super) struct Contents {
    version: u64,
    /// Of the text that the offsets were last right for.
    #[serde(default)]
    fingerprint: String,
    labels: Vec<Record>,
    #[serde(default)]
    cuts: Vec<Record>,
    #[serde(default)]
    rejections: Vec<Record>,
    #[serde(default)]
    carried: Carried,
    #[serde(flatten)]
    unknown: Unknown,
}

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("not a sound label file, and left as it is: {0}")]
    Corrupt(#[from] serde_json::Error),
    #[error(
        "a label file of version {0}, which needs a newer Lazuli (this one reads version {VERSION}); \
         it is left as it is"
    )]
    Newer(u64),
}

impl Contents {
    pub fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let contents = serde_json::from_slice::<Self>(bytes);
        let version = match &contents {
            Ok(contents) => contents.version,
            // A newer file may have any shape.
            Err(_) => serde_json::from_slice::<Header>(bytes)?.version,
        };
        if version > VERSION {
            return Err(Unreadable::Newer(version));
        }
        Ok(contents?)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let records = self.labels.iter().chain(&self.cuts).chain(&self.rejections);
        records.map(|record| record.name.as_str())
    }

    pub fn placed_in(self, text: &str) -> Labels {
        let mut labels = Labels {
            carried: self.carried,
            unknown: self.unknown,
            ..Labels::default()
        };
        let lists = [
            (Kind::Label, self.labels),
            (Kind::Cut, self.cuts),
            (Kind::Rejection, self.rejections),
        ];
        let records = (lists.into_iter())
            .flat_map(|(kind, list)| list.into_iter().map(move |record| (kind, record)));
        let is_unchanged = self.fingerprint == fingerprint(text);
        labels.place(records.collect(), text, is_unchanged);
        labels
    }
}

fn fingerprint(text: &str) -> String {
    format!("{:016x}", anchor::digest(text.as_bytes()))
}

impl Labels {
    /// Takes records in, each where its text is now or else as stale.
    pub(super) fn place(&mut self, records: Vec<(Kind, Record)>, text: &str, is_unchanged: bool) {
        let ends = records.iter().flat_map(|each| [each.1.start, each.1.end]);
        let offsets = byte_offsets(text, &Vec::from_iter(ends));
        let mut lost = Vec::new();
        for ((kind, record), ends) in records.into_iter().zip(offsets.chunks(2)) {
            let region = ends[0].zip(ends[1]).map(|ends| Region::new(ends.0, ends.1));
            match region.filter(|region| text.get(region.range()) == Some(&record.text)) {
                _ if is_unchanged && record.stale => self.stale.push((kind, record)),
                Some(region) if is_unchanged => self.insert(kind, record.into_mark(region, true)),
                unmoved => lost.push((kind, record, unmoved)),
            }
        }
        let sought = lost.iter().map(|(_, record, unmoved)| anchor::Sought {
            quote: &record.text,
            anchor: &record.anchor,
            unmoved: *unmoved,
        });
        let found = anchor::find(text, &Vec::from_iter(sought));
        for ((kind, mut record, _), region) in lost.into_iter().zip(found) {
            match region {
                Some(region) => self.insert_found(kind, record.into_mark(region, false)),
                None => {
                    record.stale = true;
                    self.stale.push((kind, record));
                }
            }
        }
    }

    /// Where a label returns to text that was labelled anew, the two become one.
    fn insert_found(&mut self, kind: Kind, mut mark: Mark) {
        let key = (mark.label.region, mark.label.name.clone(), kind);
        if let Some(other) = self.marks.remove(&key) {
            mark.label.features.extend(other.label.features);
            mark.label.carried.extend(other.label.carried);
            mark.label.note = other.label.note.or(mark.label.note);
            mark.unknown.extend(other.unknown);
        }
        self.marks.insert(key, mark);
    }

    /// Works out the anchors of the marks that are new, or that were placed in a changed text.
    pub(super) fn anchor(&mut self, text: &str) {
        let loose = self.marks.values_mut().filter(|mark| mark.anchor.is_none());
        let loose = Vec::from_iter(loose);
        let regions = Vec::from_iter(loose.iter().map(|mark| mark.label.region));
        for (mark, anchor) in loose.into_iter().zip(anchor::describe(text, &regions)) {
            mark.anchor = Some(anchor);
        }
    }

    /// The file's text. Every mark has its anchor by now.
    pub(super) fn written(&self, text: &str) -> String {
        let mut all = records(self.marks.iter(), text);
        all.extend(self.stale.iter().cloned());
        all.sort_by_key(|(_, record)| (record.start, std::cmp::Reverse(record.end)));
        let mut out = format!(
            "{{\n  \"version\": {VERSION},\n  \"fingerprint\": \"{}\"",
            fingerprint(text)
        );
        let lists = [
            (Kind::Label, "labels"),
            (Kind::Cut, "cuts"),
            (Kind::Rejection, "rejections"),
        ];
        // Writing to a string can't fail.
        for (kind, key) in lists {
            let listed = all.iter().filter(|each| each.0 == kind);
            let lines = Vec::from_iter(listed.map(|each| format!("\n    {}", json(&each.1))));
            if kind == Kind::Label || !lines.is_empty() {
                let _ = write!(out, ",\n  \"{key}\": [{}\n  ]", lines.join(","));
            }
        }
        let carried = Some(Value::from(self.carried.clone())).filter(|_| !self.carried.is_empty());
        let unknown = self.unknown.iter().map(|(key, value)| (&**key, value));
        for (key, value) in (carried.iter().map(|value| ("carried", value))).chain(unknown) {
            let indented = format!("{value:#}").replace('\n', "\n  ");
            let _ = write!(out, ",\n  {}: {indented}", json(&key));
        }
        out + "\n}\n"
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

pub(super) fn records<'a>(
    marks: impl Iterator<Item = (&'a Key, &'a Mark)>,
    text: &str,
) -> Vec<(Kind, Record)> {
    let (mut offset, mut start) = (0, 0);
    let record = |(&(region, _, kind), mark): (&Key, &Mark)| {
        start += text[offset..region.start as usize].chars().count();
        offset = region.start as usize;
        let (label, quote) = (mark.label.clone(), &text[region.range()]);
        let record = Record {
            name: label.name,
            start,
            end: start + quote.chars().count(),
            text: quote.to_owned(),
            features: label.features,
            note: label.note,
            stale: false,
            anchor: mark.anchor.clone().unwrap_or_default(),
            carried: label.carried,
            unknown: mark.unknown.clone(),
        };
        (kind, record)
    };
    marks.map(record).collect()
}

impl Record {
    fn into_mark(self, region: Region, keeps_anchor: bool) -> Mark {
        Mark {
            label: Label {
                name: self.name,
                region,
                features: self.features,
                note: self.note,
                carried: self.carried,
            },
            anchor: Some(self.anchor).filter(|anchor| keeps_anchor && !anchor.is_missing()),
            unknown: self.unknown,
        }
    }
}
