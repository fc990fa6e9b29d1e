//! The annotations of an `--annotations` file.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::document::Document;
use crate::document::files::Files;
use crate::parsers::labelled::{Labelled, Record};

pub struct Given {
    source: Arc<Source>,
    /// Each with its line.
    records: Vec<(Record, Range<usize>)>,
    /// Whether the lines name more than one document, so that each is only for its own.
    is_of_many: bool,
}

impl Given {
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        let source = files.open(path)?;
        let (mut records, mut start) = (Vec::new(), 0);
        for line in source.text.split_inclusive('\n') {
            let span = start..start + line.trim_end().len();
            start += line.len();
            if !span.is_empty() {
                let record = Record::read(line.as_bytes())
                    .map_err(|cause| Diagnostic::new(&source, span.clone(), cause))?;
                records.push((record, span));
            }
        }
        let mut paths = records.iter().filter_map(|each| each.0.path());
        let is_of_many = paths
            .next()
            .is_some_and(|first| paths.any(|each| each != first));
        Ok(Self {
            source,
            records,
            is_of_many,
        })
    }

    pub fn types(&self) -> impl Iterator<Item = &str> {
        self.records.iter().map(|each| &*each.0.label)
    }

    pub fn in_document(&self, document: &Document) -> Result<Vec<Labelled>, Diagnostic> {
        let plain = |path| Path::new(path).strip_prefix(".").unwrap_or(Path::new(path));
        let is_here = |path| !self.is_of_many || plain(path) == plain(document.name());
        let records = self.records.iter();
        records
            .filter(|each| each.0.path().is_none_or(is_here))
            .map(|(record, span)| {
                let placed = record.clone().place(document);
                placed.map_err(|cause| Diagnostic::new(&self.source, span.clone(), cause))
            })
            .collect()
    }
}
