//! brat's standoff files. Each piece of a discontinuous span is a label that remembers its id, so
//! that an export joins them again. Lines that we don't model are carried as they are.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::{Value, json};

use super::offsets::{Claim, CodePoints, place};
use super::records::items;
use super::{Fault, Report, Sheet, Span};
use crate::document::Document;
use crate::pattern::feature_text;
use crate::region::{Offset, Region};

/// `Name 0 4;6 9`, read from the right, since some tools put spaces in names.
fn name_and_pieces(field: &str) -> Option<(&str, Vec<(u64, u64)>)> {
    let (mut rest, mut pieces) = (field.trim(), Vec::new());
    loop {
        let (before, end) = rest.rsplit_once(' ')?;
        let cut = before.rfind([' ', ';'])?;
        pieces.push((before[cut + 1..].parse().ok()?, end.parse().ok()?));
        rest = before[..cut].trim_end();
        match rest.strip_suffix(';') {
            Some(earlier) => rest = earlier,
            None if before[cut..].starts_with(';') => {}
            None => break,
        }
    }
    pieces.reverse();
    Some((rest, pieces))
}

/// A line's id, its main field and its free text.
fn fields(line: &str) -> Option<(&str, &str, Option<&str>)> {
    let mut fields = line.splitn(3, '\t');
    Some((fields.next()?, fields.next()?, fields.next()))
}

pub fn read(source: &str, subject: &Document) -> Result<Sheet, Fault> {
    let (mut heads, mut claims, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let mut by_id = HashMap::new();
    for (line, text) in (1..).zip(source.lines()) {
        if text.trim().is_empty() {
            continue;
        }
        let (id, field, quote) = fields(text)
            .filter(|(id, ..)| id.starts_with(['T', 'R', 'E', 'A', 'M', 'N', '#', '*']))
            .ok_or_else(|| Fault::new(line, "expected an id such as T1, then a tab"))?;
        if !id.starts_with('T') {
            others.push((text, id, field, quote));
            continue;
        }
        let (name, pieces) = name_and_pieces(field)
            .ok_or_else(|| Fault::new(line, "expected a name, a start and an end"))?;
        if by_id.insert(id, heads.len()).is_some() {
            return Err(Fault::new(line, format!("{id} is defined twice")));
        }
        heads.push(Span {
            name: name.to_owned(),
            carried: vec![json!({ "id": id })],
            ..Span::default()
        });
        let quote = quote.filter(|quote| !quote.is_empty()).map(str::to_owned);
        claims.push(Claim {
            line,
            pieces,
            quote,
        });
    }
    let mut carried = Vec::new();
    for (text, id, field, free) in others {
        let words: Vec<_> = field.split_whitespace().collect();
        let target = (1..words.len()).find_map(|at| Some((at, *by_id.get(words[at])?)));
        let Some((at, head)) = target.map(|(at, index)| (at, &mut heads[index])) else {
            carried.push(text);
            continue;
        };
        let key = words[..at].join(" ");
        if id.starts_with(['A', 'M']) && !head.features.contains_key(&key) {
            head.carried[0]["attributes"][&key] = id.into();
            let value = match &words[at + 1..] {
                [] => true.into(),
                value => value.join(" ").into(),
            };
            head.features.insert(key, value);
        } else if id.starts_with('#') && key == "AnnotatorNotes" && head.note.is_none() {
            head.carried[0]["note"] = id.into();
            head.note = Some(free.unwrap_or_default().to_owned());
        } else {
            carried.push(text);
        }
    }
    let placed = place(subject.text(), subject.has_mark(), &claims)?;
    let spans = heads.iter().zip(placed).flat_map(|(head, regions)| {
        (regions.into_iter()).map(|region| Span {
            region,
            ..head.clone()
        })
    });
    Ok(Sheet {
        text: subject.text().to_owned(),
        spans: spans.collect(),
        unmodelled: carried.len(),
        carried: carried.into(),
        line: 1,
    })
}

/// Hands out ids: the one from the import if it is free, else one that nothing mentions.
#[derive(Default)]
struct Ids {
    reserved: HashSet<String>,
    given: HashSet<String>,
    last: HashMap<char, usize>,
}

impl Ids {
    fn give(&mut self, kind: char, wanted: &Value) -> String {
        if let Some(id) = wanted.as_str().filter(|&id| self.given.insert(id.into())) {
            return id.to_owned();
        }
        let last = self.last.entry(kind).or_default();
        loop {
            *last += 1;
            let id = format!("{kind}{last}");
            if !self.reserved.contains(&id) && self.given.insert(id.clone()) {
                return id;
            }
        }
    }

    fn reserve(&mut self, carried: &Value) {
        match carried {
            Value::String(text) => {
                let words = text.split([' ', '\t', ':']);
                self.reserved.extend(words.map(str::to_owned));
            }
            Value::Array(all) => all.iter().for_each(|each| self.reserve(each)),
            Value::Object(all) => all.values().for_each(|each| self.reserve(each)),
            _ => {}
        }
    }
}

/// What ends a line for Python, in which brat is written.
const LINE_BREAKS: [char; 10] = [
    '\n', '\r', '\x0b', '\x0c', '\x1c', '\x1d', '\x1e', '\u{85}', '\u{2028}', '\u{2029}',
];

/// A line of the file can't hold a line break, so a span over several lines is written in pieces.
fn line_pieces(text: &str, region: Region) -> impl Iterator<Item = Region> {
    let mut start = region.start;
    let lines = text[region.range()]
        .split_inclusive(LINE_BREAKS)
        .map(move |line| {
            let piece = Region::new(
                start,
                start + line.trim_end_matches(LINE_BREAKS).len() as Offset,
            );
            start += line.len() as Offset;
            piece
        });
    lines.filter(|piece| !piece.is_empty())
}

pub fn write(sheet: &Sheet, report: &mut Report) -> String {
    let mut ids = Ids::default();
    ids.reserve(&sheet.carried);
    let mut entities: Vec<(&Span, &Value, Vec<Region>)> = Vec::new();
    let mut by_id = HashMap::new();
    for span in &sheet.spans {
        let pieces: Vec<_> = line_pieces(&sheet.text, span.region).collect();
        if pieces.is_empty() {
            report.count("labels of line breaks alone, left out", 1);
            continue;
        }
        let what = "labels over several lines, written in pieces";
        report.count(what, usize::from(pieces.len() > 1));
        for carried in span.occurrences() {
            ids.reserve(carried);
            let index = carried["id"].as_str().map_or(entities.len(), |id| {
                *by_id.entry((id, &span.name)).or_insert(entities.len())
            });
            match entities.get_mut(index) {
                Some(entity) => entity.2.extend(&pieces),
                None => entities.push((span, carried, pieces.clone())),
            }
        }
    }
    let points = CodePoints::new(&sheet.text);
    let mut lines = Vec::new();
    for (span, carried, pieces) in entities {
        let id = ids.give('T', &carried["id"]);
        let offsets = pieces.iter().map(|&piece| points.of(piece));
        let offsets: Vec<_> = offsets.map(|(from, to)| format!("{from} {to}")).collect();
        let quote: Vec<_> = pieces.iter().map(|at| &sheet.text[at.range()]).collect();
        let name = report.one_word(&span.name);
        lines.push(format!(
            "{id}\t{name} {}\t{}",
            offsets.join(";"),
            quote.join(" ")
        ));
        for (key, value) in &span.features {
            let own = ids.give('A', &carried["attributes"][key]);
            let key = report.one_word(key);
            lines.push(match value {
                Value::Bool(true) => format!("{own}\t{key} {id}"),
                _ => format!(
                    "{own}\t{key} {id} {}",
                    report.one_word(&feature_text(value))
                ),
            });
        }
        if let Some(note) = &span.note {
            let (own, flat) = (
                ids.give('#', &carried["note"]),
                note.replace(LINE_BREAKS, " "),
            );
            report.count("notes put on one line", usize::from(flat != *note));
            lines.push(format!("{own}\tAnnotatorNotes {id}\t{flat}"));
        }
    }
    lines.extend(surviving(items(&sheet.carried), &ids.given, report));
    lines.into_iter().map(|line| line + "\n").collect()
}

fn is_id(word: &str) -> bool {
    let number = word.strip_prefix(['T', 'R', 'E', 'A', 'M', 'N']);
    number.is_some_and(|number| number.starts_with(|c: char| c.is_ascii_digit()))
}

/// The ids that a carried line depends on.
fn references<'a>(id: &str, field: &'a str) -> Vec<&'a str> {
    let words = field.split_whitespace();
    let found: Vec<_> = if id.starts_with(['R', 'E']) {
        words
            .filter_map(|word| Some(word.rsplit_once(':')?.1))
            .collect()
    } else {
        words.skip(1).take(1).collect()
    };
    found.into_iter().filter(|word| is_id(word)).collect()
}

/// The carried lines, without those that refer to something that is gone.
fn surviving(carried: &[Value], given: &HashSet<String>, report: &mut Report) -> Vec<String> {
    let lines = carried.iter().filter_map(Value::as_str);
    let mut kept: BTreeMap<_, _> = (lines.enumerate())
        .filter_map(|(index, line)| Some((index, (line, fields(line)?))))
        .collect();
    loop {
        let defined: HashSet<_> = kept.values().map(|(_, (id, ..))| *id).collect();
        let exists = |id: &&str| given.contains(*id) || defined.contains(id);
        let before = kept.len();
        kept.retain(|_, (_, (id, field, _))| match *id {
            "*" => field.split_whitespace().skip(1).filter(exists).count() > 1,
            _ => references(id, field).iter().all(exists),
        });
        if kept.len() == before {
            report.count(super::ORPHANS, carried.len() - before);
            let written = kept.values().map(|&(line, (id, field, _))| {
                if id != "*" {
                    return line.to_owned();
                }
                let words = field.split_whitespace().enumerate();
                let words = words.filter(|(at, word)| *at == 0 || exists(word));
                format!(
                    "*\t{}",
                    words.map(|(_, word)| word).collect::<Vec<_>>().join(" ")
                )
            });
            return written.collect();
        }
    }
}
