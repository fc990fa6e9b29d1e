//! The entities of one document. Each is scanned for once, and its matches keep their meanings.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use serde_json::Value as Json;

use super::english::{self, Meaning};
use super::grammar::{Found, PieceId};
use super::library::{Entities, Loaded};
use super::own::{self, Own};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::parsers::Structure;
use crate::parsers::memo::Memo;
use crate::parsers::source::{Parser, Source, Vocabulary};
use crate::parsers::user::one_line;
use crate::pattern::{Details, Features, FieldTable, NamedSet, Value};
use crate::region::{Offset, Region};

/// A text is shared among the cores in stretches of at least this size. Each core gets only one,
/// since a scan speeds up as it learns the text's words.
const SHORTEST_STRETCH: usize = 128 << 10;

/// The keys of a date's first reading, which can be asked for as if they were the match's own.
const OF_FIRST_READING: [&str; 4] = ["timex", "value", "start", "end"];

struct Match {
    region: Region,
    meaning: Box<dyn Meaning>,
    /// The groups, if the entity is the user's.
    fields: Box<[(Box<str>, Region)]>,
}

/// The matches of one entity, in order.
struct Scan(Vec<Match>);

struct Recogniser {
    entities: Arc<Entities>,
    document: Arc<Document>,
    scans: Mutex<HashMap<String, Arc<Memo<Arc<Scan>>>>>,
    /// A name that was asked for, though its file is left out.
    missed: OnceLock<String>,
}

impl Parser for Entities {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        Box::new(Recogniser {
            entities: self,
            document,
            scans: Mutex::default(),
            missed: OnceLock::new(),
        })
    }
}

impl Recogniser {
    fn find(
        &self,
        word: &str,
        cells: Option<&[Region]>,
        cancel: &Cancel,
    ) -> Result<NamedSet, Cancelled> {
        let loaded = self.entities.load();
        let entity = loaded.entity_of(word);
        let mut declared = loaded.grammar.declared().iter();
        let Some(piece) = declared.find_map(|each| (each.name == entity).then_some(each.piece))
        else {
            self.missed.get_or_init(|| word.to_owned());
            return Ok(NamedSet::default());
        };
        let mut scans = self.scans.lock().unwrap_or_else(PoisonError::into_inner);
        let memo = scans.entry(entity.to_owned()).or_default().clone();
        drop(scans);
        let scan = memo.get_or_compute(cancel, || {
            let walled = cells.map(|cells| walled(self.document.text(), cells));
            let scanner = Scanner {
                loaded,
                entity,
                piece,
                text: walled.as_deref().unwrap_or(self.document.text()),
                cancel,
            };
            scanner.whole().map(Arc::new)
        })?;
        let members = (scan.0.iter()).filter(|each| entity == word || each.meaning.is_kind(word));
        Ok(NamedSet {
            regions: members.map(|each| each.region).collect(),
            details: Some(scan.clone()),
        })
    }
}

/// `text` with tabs for the delimiters between its cells, so that each is a passage of its own.
fn walled(text: &str, cells: &[Region]) -> String {
    // A title may stand before the first.
    let title = &text[..cells.first().map_or(0, |first| first.start as usize)];
    let mut walled = title.to_owned();
    for cell in cells {
        walled.extend(std::iter::repeat_n(
            '\t',
            cell.start as usize - walled.len(),
        ));
        walled += &text[cell.range()];
    }
    walled
}

impl Source for Recogniser {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &*self.entities
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        self.find(word, None, cancel)
    }

    fn lookup_among(
        &self,
        word: &str,
        others: &Structure,
        cancel: &Cancel,
    ) -> Result<NamedSet, Cancelled> {
        let mut tables = others.sources.iter();
        let cells = tables.find_map(|source| source.cells(cancel).transpose());
        self.find(word, cells.transpose()?, cancel)
    }

    fn failure(&self) -> Option<String> {
        let word = self.missed.get()?;
        Some(format!("the file that declares {word} is left out"))
    }

    fn notes(&self) -> Vec<String> {
        let faults = self.entities.faults().iter();
        Vec::from_iter(faults.map(|fault| format!("pieces are left out: {}", one_line(fault))))
    }
}

struct Scanner<'a> {
    loaded: &'a Loaded,
    entity: &'a str,
    piece: PieceId,
    text: &'a str,
    cancel: &'a Cancel,
}

impl Scanner<'_> {
    fn whole(&self) -> Result<Scan, Cancelled> {
        let share = self.text.len().div_ceil(rayon::current_num_threads());
        self.in_stretches_of(share.max(SHORTEST_STRETCH))
    }

    fn in_stretches_of(&self, length: usize) -> Result<Scan, Cancelled> {
        let (mut stretches, mut start) = (Vec::new(), 0);
        while start < self.text.len() {
            self.cancel.check()?;
            let end = (self.loaded.grammar).passage_end(self.text, start + length);
            stretches.push(std::mem::replace(&mut start, end)..end);
        }
        let parts: Result<Vec<_>, _> = match &stretches[..] {
            [only] => self.stretch(only.clone()).map(|part| vec![part]),
            _ => (stretches.into_par_iter().map(|each| self.stretch(each))).collect(),
        };
        let mut matches = Vec::from_iter(parts?.into_iter().flatten());
        matches.sort_by_key(|each| each.region);
        Ok(Scan(matches))
    }

    fn stretch(&self, stretch: Range<usize>) -> Result<Vec<Match>, Cancelled> {
        let offset = stretch.start as Offset;
        let placed = |region: Region| Region::new(region.start + offset, region.end + offset);
        let built_in = english::reader(self.entity);
        let read = |found: &Found| {
            if let Some(read) = built_in {
                return Some((read(found, &self.loaded.reference)?, Box::default()));
            }
            let groups = own::parts(found).filter(|part| !part.region.is_empty());
            let meaning: Box<dyn Meaning> = Box::new(Own::read(self.entity, found, self.loaded));
            let fields = groups.map(|group| (group.name.into(), placed(group.region)));
            Some((meaning, fields.collect()))
        };
        let found = (self.loaded.grammar).scan(self.piece, &self.text[stretch], self.cancel, read);
        let matches = found?.into_iter().map(|(region, (meaning, fields))| Match {
            region: placed(region),
            meaning,
            fields,
        });
        Ok(matches.collect())
    }
}

impl Scan {
    fn meaning(&self, member: Region) -> Option<&dyn Meaning> {
        let index = self.0.binary_search_by_key(&member, |each| each.region);
        Some(&*self.0[index.ok()?].meaning)
    }
}

impl Details for Scan {
    fn field(&self, key: &str) -> FieldTable {
        let mut rows = Vec::new();
        for each in &self.0 {
            let fields = each.fields.iter().filter(|field| *field.0 == *key);
            rows.extend(fields.map(|field| (each.region, field.1)));
        }
        Arc::new(rows)
    }

    fn features(&self, member: Region) -> Features {
        let features = self.meaning(member).map(Meaning::features);
        features.unwrap_or_default()
    }

    fn feature(&self, member: Region, key: &str) -> Option<Json> {
        let mut features = self.features(member);
        features.remove(key).or_else(|| {
            let first = features.get_mut("values")?.get_mut(0)?;
            let wanted = first.get_mut(key).map(Json::take);
            wanted.filter(|_| OF_FIRST_READING.contains(&key))
        })
    }

    fn value(&self, member: Region) -> Option<Value> {
        self.meaning(member)?.value()
    }

    fn summary(&self, member: Region) -> Option<String> {
        Some(self.meaning(member)?.summary()).filter(|summary| !summary.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_a_text_into_stretches_changes_no_match() {
        let lines = [
            "The committee that had been set up met again on 3\n",
            "March 2024 at 5 pm, and after that it sat for two\r\n",
            "hours\ttomorrow\n",
            "\n",
            "2024-03-01T10:00:00Z é\r",
        ];
        let (entities, cancel) = (Entities::default(), Cancel::default());
        let (loaded, mut random) = (entities.load(), fastrand::Rng::with_seed(8));
        let text = String::from_iter((0..200).map(|_| lines[random.usize(..lines.len())]));
        let scanner = Scanner {
            loaded,
            entity: "DateTime",
            piece: loaded.grammar.piece("DateTime").unwrap(),
            text: &text,
            cancel: &cancel,
        };
        let regions = |all: Vec<Match>| Vec::from_iter(all.iter().map(|each| each.region));
        let uncut = regions(scanner.stretch(0..text.len()).unwrap());
        assert!(uncut.len() > 100);
        assert_eq!(regions(scanner.in_stretches_of(16).unwrap().0), uncut);
    }
}
