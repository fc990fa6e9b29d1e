//! Labelled regions as other programs write them: a JSON object a line, with offsets in characters.

use serde::Deserialize;

use super::Labelled;
use crate::document::Document;
use crate::pattern::Features;
use crate::region::Region;

/// Other keys are passed over, so that match objects can be read back.
#[derive(Clone, Deserialize)]
#[serde(expecting = "an object with `label`, `start` and `end`")]
pub struct Record {
    pub label: String,
    start: i64,
    end: i64,
    features: Option<Features>,
    #[serde(default)]
    path: serde_json::Value,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct BadLine {
    /// From 1.
    pub line: usize,
    pub message: String,
}

/// The regions of `document` that `lines` list. Blank lines are passed over.
pub fn read_json_lines(lines: &[u8], document: &Document) -> Result<Vec<Labelled>, BadLine> {
    let lines = lines.strip_prefix("\u{feff}".as_bytes()).unwrap_or(lines);
    let numbered = (1..).zip(lines.split(|&byte| byte == b'\n'));
    numbered
        .filter(|(_, text)| !text.trim_ascii().is_empty())
        .map(|(line, text)| {
            let placed = Record::read(text).and_then(|record| record.place(document));
            placed.map_err(|message| BadLine { line, message })
        })
        .collect()
}

impl Record {
    pub fn read(line: &[u8]) -> Result<Self, String> {
        serde_json::from_slice(line).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map(|parts| parts.0);
            let kind = if error.is_data() { "" } else { "not JSON: " };
            format!("{kind}{}", cause.unwrap_or(&message))
        })
    }

    /// The document that it says it is about.
    pub fn path(&self) -> Option<&str> {
        self.path.as_str()
    }

    pub fn place(self, document: &Document) -> Result<Labelled, String> {
        let (Self { start, end, .. }, rope) = (&self, document.rope());
        if start > end {
            return Err(format!("start {start} lies after end {end}"));
        }
        let in_bytes = |offset: i64| {
            let characters = usize::try_from(offset).ok();
            let bytes = characters.and_then(|at| rope.try_char_to_byte(at).ok());
            bytes.ok_or_else(|| {
                let length = rope.len_chars();
                format!("offset {offset} lies outside the text, which has {length} characters")
            })
        };
        Ok(Labelled {
            region: Region::from(in_bytes(*start)?..in_bytes(*end)?),
            label: self.label,
            features: self.features.unwrap_or_default(),
            fields: Vec::new(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_count_characters() {
        let document = Document::from_text("", "é😀\r\nab");
        let lines = b"\n{\"label\":\"A\",\"start\":4,\"end\":6,\"text\":\"ab\"}\r\n";
        let list = read_json_lines(lines, &document).unwrap();
        assert_eq!(document.slice(list[0].region), "ab");
    }

    #[test]
    fn a_bad_line_is_named_with_its_cause() {
        let document = Document::from_text("", "é");
        for (line, cause) in [
            (
                r#"{"label":"A","start":0,"end":2}"#,
                "offset 2 lies outside",
            ),
            (r#"{"label":"A","start":-1,"end":1}"#, "offset -1 lies"),
            (r#"{"label":"A","start":1,"end":0}"#, "start 1 lies after"),
            (r#"{"start":0,"end":1}"#, "missing field `label`"),
            ("hello", "not JSON"),
        ] {
            let error = read_json_lines(format!("\n{line}").as_bytes(), &document).unwrap_err();
            assert!(
                error.line == 2 && error.message.starts_with(cause),
                "{error}"
            );
        }
    }
}
