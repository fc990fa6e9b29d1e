//! Labels in other tools' formats. Each format reads and writes a [`Sheet`], and knows nothing of
//! the store.

mod align;
mod brat;
mod conll;
mod gate_xml;
mod jsonl;
mod label_studio;
mod offsets;
mod records;
mod stored;

use std::collections::BTreeMap;

use serde_json::Value;

pub use align::align;
pub use stored::{changes_for, sheet_of};

use crate::document::Document;
use crate::pattern::Features;
use crate::region::Region;

const ORPHANS: &str = "relations and other items whose labels are gone, left out";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Brat,
    #[value(alias = "doccano", alias = "spacy")]
    Jsonl,
    Conll,
    LabelStudio,
    GateXml,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Brat => "brat",
            Self::Jsonl => "jsonl",
            Self::Conll => "conll",
            Self::LabelStudio => "label-studio",
            Self::GateXml => "gate-xml",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Brat => "ann",
            Self::Jsonl => "jsonl",
            Self::Conll => "conll",
            Self::LabelStudio => "json",
            Self::GateXml => "xml",
        }
    }

    /// Whether one file can hold several documents.
    pub fn holds_many(self) -> bool {
        !matches!(self, Self::Brat | Self::GateXml)
    }

    /// The documents in a file of labels. `subject` is needed where the format has no text.
    pub fn read(
        self,
        source: &str,
        subject: Option<&Document>,
        report: &mut Report,
    ) -> Result<Vec<Sheet>, Fault> {
        match (self, subject) {
            (Self::Brat, Some(subject)) => Ok(vec![brat::read(source, subject)?]),
            (Self::Brat, None) => Err(Fault::new(1, "brat keeps its text apart: name that file")),
            (Self::Jsonl, _) => jsonl::read(source),
            (Self::Conll, _) => conll::read(source, report),
            (Self::LabelStudio, _) => label_studio::read(source, report),
            (Self::GateXml, _) => Ok(vec![gate_xml::read(source, report)?]),
        }
    }

    /// One file that holds all the sheets.
    pub fn write(self, sheets: &[Sheet], report: &mut Report) -> String {
        let each = sheets.iter();
        match self {
            Self::Brat => each.map(|sheet| brat::write(sheet, report)).collect(),
            Self::Jsonl => each.map(|sheet| jsonl::write(sheet, report)).collect(),
            Self::GateXml => each.map(|sheet| gate_xml::write(sheet, report)).collect(),
            Self::Conll => conll::write(sheets, report),
            Self::LabelStudio => {
                let tasks = each.map(|sheet| label_studio::write(sheet, report));
                format!("{:#}\n", tasks.collect::<Value>())
            }
        }
    }
}

/// A text and its labels.
#[derive(Debug, Default)]
pub struct Sheet {
    pub text: String,
    pub spans: Vec<Span>,
    /// What the format says of the whole document and we don't model.
    pub carried: Value,
    /// How many relations, events and the like are in `carried`.
    pub unmodelled: usize,
    /// Where it starts in the file that it was read from.
    pub line: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Span {
    pub name: String,
    pub region: Region,
    pub features: Features,
    pub note: Option<String>,
    /// One entry for each time that the imported file had this label.
    pub carried: Vec<Value>,
}

impl Span {
    fn has_details(&self) -> bool {
        !self.features.is_empty() || self.note.is_some()
    }

    /// What was carried, or one null for a label that was made here.
    fn occurrences(&self) -> &[Value] {
        match self.carried.as_slice() {
            [] => &[Value::Null],
            all => all,
        }
    }
}

/// What is wrong with a file of labels.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct Fault {
    line: usize,
    message: String,
}

impl Fault {
    fn new(line: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { line, message }
    }
}

/// What was changed or left out on the way, by count.
#[derive(Default)]
pub struct Report(BTreeMap<String, usize>);

impl Report {
    pub fn count(&mut self, what: impl Into<String>, count: usize) {
        if count > 0 {
            // Some counts are read from a file.
            let total = self.0.entry(what.into()).or_default();
            *total = total.saturating_add(count);
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        (self.0.iter()).map(|(what, count)| format!("{what}: {count}"))
    }

    /// `name` as one word, for the formats that part their fields with spaces.
    fn one_word(&mut self, name: &str) -> String {
        let word = name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
        if word != name {
            self.count(format!("`{name}` written as `{word}`"), 1);
        }
        word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_from_a_damaged_file_do_not_overflow() {
        let mut report = Report::default();
        report.count("a", usize::MAX);
        report.count("a", 1);
        assert_eq!(
            Vec::from_iter(report.lines()),
            [format!("a: {}", usize::MAX)]
        );
    }

    #[test]
    fn brat_gets_no_character_that_would_end_its_line() {
        let text = "a\u{2028}b\x0cc\r\nd".to_owned();
        let span = Span {
            name: "N".into(),
            region: Region::from(0..text.len()),
            note: Some("x\u{85}y".into()),
            ..Span::default()
        };
        let sheet = Sheet {
            text,
            spans: vec![span],
            ..Sheet::default()
        };
        assert_eq!(
            Format::Brat.write(&[sheet], &mut Report::default()),
            "T1\tN 0 1;2 3;4 5;7 8\ta b c d\n#1\tAnnotatorNotes T1\tx y\n"
        );
    }
}
