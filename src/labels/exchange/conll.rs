//! CoNLL's columns: a token and its tag on each line, and a blank line after each sentence.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde_json::json;
use unicode_segmentation::UnicodeSegmentation;

use super::{Fault, Report, Sheet, Span};
use crate::region::{Offset, Region};

const DOCUMENT_START: &str = "-DOCSTART-";

/// Reads BIO, IOB1, BIOES and BILOU alike. The text gets a line for each sentence.
pub fn read(source: &str, report: &mut Report) -> Result<Vec<Sheet>, Fault> {
    let mut sheets = Vec::new();
    let mut sheet = Sheet::default();
    let mut open = false;
    for (line, row) in (1..).zip(source.lines().chain(["", DOCUMENT_START])) {
        let columns: Vec<_> = if row.trim().contains('\t') {
            row.trim().split('\t').map(str::trim).collect()
        } else {
            row.split_ascii_whitespace().collect()
        };
        let in_sentence = !sheet.text.is_empty() && !sheet.text.ends_with('\n');
        let (token, tag) = match columns[..] {
            [] | [DOCUMENT_START, ..] => {
                open = false;
                sheet.text.extend(in_sentence.then_some('\n'));
                if !columns.is_empty() && !sheet.text.is_empty() {
                    sheet.carried = json!({ "tokens": sheet.text.split_whitespace().count() });
                    sheets.push(std::mem::take(&mut sheet));
                }
                continue;
            }
            [token, .., tag] => (token, tag),
            [only] => (only, ""),
        };
        let (mark, name) = match tag.split_once(['-', '_']) {
            _ if tag == "O" => ("O", ""),
            Some((mark @ ("B" | "I" | "E" | "S" | "L" | "U"), name)) if !name.is_empty() => {
                (mark, name)
            }
            _ if token.starts_with('#') && !in_sentence => continue,
            _ => {
                let message = "expected a token, and last a tag such as O, B-NAME or I-NAME";
                return Err(Fault::new(line, message));
            }
        };
        let what = "tokens whose middle columns were left out";
        report.count(what, usize::from(columns.len() > 2));
        if sheet.text.is_empty() {
            sheet.line = line;
        }
        sheet.text.extend(in_sentence.then_some(' '));
        let start = sheet.text.len() as Offset;
        sheet.text.push_str(token);
        let region = Region::new(start, sheet.text.len() as Offset);
        match (mark, sheet.spans.last_mut()) {
            ("O", _) => {}
            ("I" | "E" | "L", Some(last)) if open && last.name == name => {
                last.region.end = region.end;
            }
            _ => sheet.spans.push(Span {
                name: name.to_owned(),
                region,
                ..Span::default()
            }),
        }
        open = matches!(mark, "B" | "I");
    }
    Ok(sheets)
}

pub fn write(sheets: &[Sheet], report: &mut Report) -> String {
    let mut output = String::new();
    for sheet in sheets {
        if sheets.len() > 1 {
            output += &format!("{DOCUMENT_START}\tO\n\n");
        }
        write_one(sheet, &mut output, report);
    }
    output
}

/// A token has one tag, so of labels that overlap the longest stays. They are keyed by start.
fn without_overlaps(sheet: &Sheet, report: &mut Report) -> BTreeMap<Offset, (Offset, String)> {
    let mut spans: Vec<_> = sheet.spans.iter().collect();
    spans.sort_by_cached_key(|span| {
        let length = sheet.text[span.region.range()].chars().count();
        (Reverse(length), span.region.start)
    });
    let mut kept = BTreeMap::<Offset, (Offset, String)>::new();
    for span in spans {
        let Region { start, end } = span.region;
        if sheet.text[span.region.range()].trim().is_empty() {
            report.count("labels of white space alone, left out", 1);
        } else if (kept.range(..end).next_back()).is_some_and(|(_, other)| other.0 > start) {
            let what = "overlapping labels left out (the longest is kept, then the earliest)";
            report.count(what, 1);
        } else {
            let what = "labels whose features and notes were left out";
            report.count(what, usize::from(span.has_details()));
            kept.insert(start, (end, report.one_word(&span.name)));
        }
    }
    kept
}

/// Unicode's words and marks; but a text that came from CoNLL keeps the tokens that it came with.
fn tokens(sheet: &Sheet) -> Vec<Region> {
    let text = sheet.text.as_str();
    let mut words: Vec<_> = text.split_whitespace().collect();
    if sheet.carried["tokens"] != words.len() {
        words = words
            .iter()
            .flat_map(|word| word.split_word_bounds())
            .collect();
    }
    let region = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Region::new(start as Offset, (start + word.len()) as Offset)
    };
    words.into_iter().map(region).collect()
}

fn write_one(sheet: &Sheet, output: &mut String, report: &mut Report) {
    let labels = without_overlaps(sheet, report);
    let mut edges: Vec<_> = labels
        .iter()
        .flat_map(|(&start, label)| [start, label.0])
        .collect();
    edges.dedup();
    let (mut previous_end, mut previous_label) = (None, None);
    for token in tokens(sheet) {
        let first = edges.partition_point(|&edge| edge <= token.start);
        let cuts = &edges[first..edges.partition_point(|&edge| edge < token.end)];
        let what = "tokens split where a label starts or ends inside them";
        report.count(what, usize::from(!cuts.is_empty()));
        let mut start = token.start;
        for &end in cuts.iter().chain([&token.end]) {
            let label = (labels.range(..=start).next_back()).filter(|(_, label)| label.0 > start);
            let continues = label.is_some() && label == previous_label;
            let gap = Region::new(previous_end.unwrap_or(start), start);
            if !continues && sheet.text[gap.range()].contains(['\n', '\r']) {
                output.push('\n');
            }
            let word = &sheet.text[Region::new(start, end).range()];
            *output += &match label {
                Some((_, (_, name))) if continues => format!("{word}\tI-{name}\n"),
                Some((_, (_, name))) => format!("{word}\tB-{name}\n"),
                None => format!("{word}\tO\n"),
            };
            (start, previous_end, previous_label) = (end, Some(end), label);
        }
    }
    output.extend(previous_end.map(|_| '\n'));
}
