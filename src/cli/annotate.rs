//! `lazuli annotate`: every annotation after the rules ran.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::batch::{Batch, Job, Sink};
use super::inputs::Inputs;
use super::label::wording;
use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, MatchObject};
use crate::parsers::rules::Maker;
use crate::pattern::Features;
use crate::region::Locator;

#[derive(Args)]
pub struct Arguments {
    /// Files, folders and URLs; `-` is standard input [default: a pipe, else the current folder]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print JSON lines, as it does anyway
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    label: &'a str,
    #[serde(flatten)]
    place: MatchObject<'a>,
    features: Features,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'a Maker>,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    if options.rules.is_empty() {
        return Err(Error::Usage(
            "annotate needs --rules, --gazetteer or --annotations".into(),
        ));
    }
    let batch = Batch {
        loader: &options.loader()?,
        inputs: &Inputs::new(&arguments.inputs, options)?,
        threads: options.threads(),
    };
    let mut any = false;
    let status = batch.run(print_annotations, |found| {
        any |= found;
        ControlFlow::Continue(())
    });
    Ok(status.max(Status::matched(any)))
}

/// Says whether there were any.
fn print_annotations(job: &Job, out: &mut Sink<bool>) -> Result<bool, Error> {
    let annotated = job.structure.annotate(&job.context.cancel)?;
    let (document, wording) = (job.structure.shared_document(), wording(&job.context)?);
    let (mut locator, mut any) = (Locator::new(document.text()), false);
    for each in annotated.iter().flat_map(|it| it.listing()) {
        let row = Row {
            label: each.label,
            place: MatchObject::new(document, &mut locator, &wording, each.region),
            features: each.features,
            rule: each.maker,
        };
        print::json_line(out, &row)?;
        any = true;
    }
    Ok(any)
}
