//! `lazuli label list`: every label of the inputs, the stale ones last.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use crate::cli::batch::{Batch, Job};
use crate::cli::inputs::Inputs;
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status};
use crate::cli::print::{self, Look, MatchObject, style};
use crate::labels::{Labels, Record};
use crate::pattern::{Context, Features, Wording};
use crate::region::Locator;

#[derive(Args)]
pub struct Arguments {
    /// Files, folders and URLs [default: the current folder]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print one JSON object for each label
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a, T> {
    label: &'a str,
    #[serde(flatten)]
    place: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
}

/// Where a stale label was last seen.
#[derive(Serialize)]
struct LastSeen<'a> {
    path: &'a str,
    start: usize,
    end: usize,
    text: &'a str,
    #[serde(skip_serializing_if = "Features::is_empty")]
    features: Features,
    stale: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let (loader, look) = (&options.loader()?.without_labels(), options.look());
    let batch = Batch {
        inputs: &Inputs::new(&arguments.inputs, options)?,
        loader,
        threads: options.threads(),
    };
    let mut any = false;
    let status = batch.run(
        |job, out| {
            let store = super::store_of(job.structure, loader)?;
            let labels = store.load(job.structure.shared_document())?;
            if labels.iter().next().is_none() && labels.stale().next().is_none() {
                return Ok(false);
            }
            print_placed(out, job, &labels, arguments.json, look)?;
            for record in labels.stale() {
                print_stale(out, job, record, arguments.json, look)?;
            }
            Ok(true)
        },
        |found| {
            any |= found;
            ControlFlow::Continue(())
        },
    );
    Ok(status.max(Status::matched(any)))
}

/// How labels read in the view in force.
pub fn wording(context: &Context) -> Result<Wording, Error> {
    let whole = crate::pattern::Pattern::compile("Document", &Default::default())?;
    Ok(whole.find(context)?.wording().clone())
}

fn print_placed(
    out: &mut impl Write,
    job: &Job,
    labels: &Labels,
    json: bool,
    look: Look,
) -> Result<(), Error> {
    let (document, wording) = (job.structure.shared_document(), wording(&job.context)?);
    let mut locator = Locator::new(document.text());
    for label in labels.iter() {
        let note = label.note.as_deref();
        if json {
            let mut place = MatchObject::new(document, &mut locator, &wording, label.region);
            place.features = label.features.clone();
            let label = &label.name;
            print::json_line(out, &Row { label, place, note })?;
            continue;
        }
        let position = locator.locate(label.region.start);
        out.write_all(&look.path(document))?;
        write!(out, ":{}:{}:", position.line, position.column)?;
        let text = wording.text_for_people(document, label.region);
        print_line(out, &label.name, text, &label.features, note, look)?;
    }
    Ok(())
}

fn print_stale(
    out: &mut impl Write,
    job: &Job,
    record: &Record,
    json: bool,
    look: Look,
) -> io::Result<()> {
    let (document, note) = (job.structure.shared_document(), record.note.as_deref());
    if json {
        let place = LastSeen {
            path: document.name(),
            start: record.start,
            end: record.end,
            text: &record.text,
            features: record.features.clone(),
            stale: true,
        };
        let label = &record.name;
        return print::json_line(out, &Row { label, place, note });
    }
    out.write_all(&look.path(document))?;
    look.text(out, style::DOUBTFUL, ":stale:")?;
    print_line(
        out,
        &record.name,
        &record.text,
        &record.features,
        note,
        look,
    )
}

fn print_line(
    out: &mut impl Write,
    name: &str,
    text: &str,
    features: &Features,
    note: Option<&str>,
    look: Look,
) -> io::Result<()> {
    let flat = |text: &str| text.replace(['\r', '\n'], " ");
    look.text(out, style::NAME, &flat(name))?;
    write!(out, ":")?;
    print::on_one_line(out, text, look)?;
    for (key, value) in features {
        look.text(out, style::QUIET, &flat(&format!("  {key}={value}")))?;
    }
    if let Some(note) = note {
        look.text(out, style::QUIET, &flat(&format!("  # {note}")))?;
    }
    writeln!(out)
}
