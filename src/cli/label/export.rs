//! `label export`: labels in another tool's format, printed or written to a folder.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::slice;

use clap::Args;

use crate::cancel::Cancel;
use crate::cli::inputs::Inputs;
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status, say};
use crate::cli::rules;
use crate::diagnostic::printable;
use crate::document::{Document, write_atomically};
use crate::labels::exchange::{Format, Report, Sheet, Span, sheet_of};
use crate::labels::{Labels, Store};
use crate::parsers::Structure;

#[derive(Args)]
pub struct Arguments {
    /// The labelled files, or folders of them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// Write a file for each document in this folder (for brat, its text too)
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let (format, mut loader) = (arguments.to, options.loader()?);
    // Only rules can need the labels as names.
    if options.rules.is_empty() {
        loader = loader.without_labels();
    }
    let (mut names, mut sheets) = (Vec::new(), Vec::new());
    let (mut report, mut status) = (Report::default(), Status::Success);
    for input in Inputs::new(&arguments.files, options)?.walk() {
        let gathered = input.and_then(|input| {
            if let Some(structure) = input.load(&loader, &Cancel::default())? {
                let document = structure.shared_document();
                let (_, labels) = load(document, options)?;
                let mut sheet = sheet_of(document, &labels, format, &mut report);
                let takes_inputs = format == Format::GateXml || !options.rules.has_rule_files();
                add_annotations(&mut sheet, &structure, takes_inputs)?;
                sheets.push(sheet);
                names.push(PathBuf::from(document.name()));
            }
            Ok(())
        });
        if let Err(error) = gathered {
            status = status.max(error.report());
        }
    }
    match &arguments.out {
        Some(folder) => write_files(folder, &names, &sheets, format, &mut report)?,
        None if !format.holds_many() && sheets.len() > 1 => {
            let name = format.name();
            let message = format!("{name} has a file for each document: give --out DIR");
            return Err(Error::Usage(message));
        }
        None if sheets.is_empty() => {}
        None => io::stdout().write_all(format.write(&sheets, &mut report).as_bytes())?,
    }
    tell(&report);
    Ok(status)
}

/// Adds what the rules left, unless a label of the same name is already there.
fn add_annotations(
    sheet: &mut Sheet,
    structure: &Structure,
    takes_inputs: bool,
) -> Result<(), Error> {
    let Some(annotated) = structure.annotate(&Cancel::default())? else {
        return Ok(());
    };
    rules::report(structure)?;
    let labelled: HashSet<_> = sheet
        .spans
        .iter()
        .map(|span| (span.region, &*span.name))
        .collect();
    let added = annotated
        .listing()
        .filter(|each| takes_inputs || each.maker.is_some())
        .filter(|each| !labelled.contains(&(each.region, each.label)))
        .map(|each| Span {
            name: each.label.to_owned(),
            region: each.region,
            features: each.features,
            ..Span::default()
        });
    sheet.spans.extend(Vec::from_iter(added));
    sheet.spans.sort_by_key(|span| span.region);
    Ok(())
}

/// An earlier export is replaced, but never a document.
fn write_files(
    folder: &Path,
    names: &[PathBuf],
    sheets: &[Sheet],
    format: Format,
    report: &mut Report,
) -> Result<(), Error> {
    let inputs: HashSet<_> = names.iter().flat_map(fs::canonicalize).collect();
    let is_input = |path: &Path| fs::canonicalize(path).is_ok_and(|path| inputs.contains(&path));
    let (mut taken, mut files) = (HashSet::new(), Vec::new());
    for (name, sheet) in names.iter().zip(sheets) {
        let own = name
            .file_stem()
            .unwrap_or("document".as_ref())
            .to_string_lossy();
        let (mut stem, mut number) = (own.to_string(), 1);
        while !taken.insert(stem.to_lowercase()) {
            number += 1;
            stem = format!("{own}-{number}");
        }
        let path = folder.join(format!("{stem}.{}", format.extension()));
        if is_input(&path) {
            return Err(failure(
                path.display(),
                "the export would overwrite this input",
            ));
        }
        let text = folder.join(format!("{stem}.txt"));
        if format == Format::Brat && !fs::read(&text).is_ok_and(|old| old == sheet.text.as_bytes())
        {
            if text.symlink_metadata().is_ok() {
                return Err(failure(text.display(), "a different file is already there"));
            }
            files.push((text, sheet.text.clone()));
        }
        files.push((path, format.write(slice::from_ref(sheet), report)));
    }
    fs::create_dir_all(folder).map_err(|error| failure(folder.display(), error))?;
    files.iter().try_for_each(|(path, content)| {
        write_atomically(path, content.as_bytes()).map_err(|error| failure(path.display(), error))
    })
}

pub(super) fn load(document: &Document, options: &Options) -> Result<(Store, Labels), Error> {
    let store = Store::locate(document, options.labels.as_deref())
        .ok_or_else(|| failure(document.name(), "piped input has no labels"))?;
    let labels = store.load(document)?;
    Ok((store, labels))
}

pub(super) fn failure(name: impl Display, problem: impl Display) -> Error {
    Error::Usage(format!("{name}: {problem}"))
}

pub(super) fn tell(report: &Report) {
    for line in report.lines() {
        say(printable(&line));
    }
}
