//! `lazuli markup`: valid XML from loose XML or from plain text.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::Args;

use super::batch::{Batch, Job, Sink};
use super::inputs::Inputs;
use super::options::Options;
use super::outcome::{Error, Status, say};
use super::print::{Look, style};
use crate::diagnostic::{Diagnostic, Source};
use crate::tools::markup::{self, Failure, NOT_FEWEST, Recipe, Request};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    request: Request,
    /// Only validate; this takes any number of inputs
    #[arg(long, conflicts_with_all = ["element", "start", "skip", "root", "drop"])]
    check: bool,
    /// A file or a URL; `-` is standard input [default: a pipe]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

/// The faults of one input.
type Faults = Vec<Diagnostic>;

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let schema = &arguments.request.schema;
    (schema.metadata()).map_err(|error| Error::input(schema.display(), error))?;
    let recipe = Recipe::new(&arguments.request, &options.pattern_options()?)?;
    let (loader, inputs) = (
        &options.loader()?,
        &Inputs::new(&arguments.inputs, options)?,
    );
    if inputs.single().is_none()
        && (!arguments.check || arguments.inputs.is_empty() && options.files_from.is_none())
    {
        return Err(Error::Usage(
            "markup needs one input; only --check takes several".into(),
        ));
    }
    for pattern in recipe.patterns() {
        loader.check(inputs, |names| pattern.check(names))?;
    }
    let (recipe, mut are_all_valid) = (Mutex::new(recipe), true);
    let work = |job: &Job, out: &mut Sink<Faults>| {
        let mut recipe = recipe.lock().unwrap_or_else(PoisonError::into_inner);
        mark_up(&mut recipe, arguments.check, options.look(), job, out)
    };
    let status = Batch {
        loader,
        inputs,
        threads: 1,
    }
    .run(work, |faults| {
        are_all_valid &= faults.is_empty();
        faults.iter().for_each(say);
        ControlFlow::Continue(())
    });
    Ok(status.max(Status::matched(are_all_valid)))
}

fn mark_up(
    recipe: &mut Recipe,
    only_checks: bool,
    look: Look,
    job: &Job,
    out: &mut Sink<Faults>,
) -> Result<Faults, Error> {
    let document = job.structure.shared_document();
    let outcome = match only_checks {
        true => markup::check(
            &mut recipe.schema,
            &Source::file(document.name(), document.text()),
        )
        .map(|()| None),
        false => recipe.apply(document, &job.context),
    };
    match outcome {
        Ok(None) if only_checks => {}
        Ok(None) if look.is_for_people() => look.lines(out, style::PLAIN, document.text())?,
        Ok(None) => out.write_all(
            &document
                .edited_bytes(&[])
                .map_err(|it| Error::edit(document, it))?,
        )?,
        Ok(Some(marked)) => {
            let mut printed = 0;
            for tag in &marked.inserted_tags {
                look.lines(out, style::PLAIN, &marked.text[printed..tag.start])?;
                look.lines(out, style::ADDED, &marked.text[tag.clone()])?;
                printed = tag.end;
            }
            look.lines(out, style::PLAIN, &marked.text[printed..])?;
            out.flush()?;
            marked
                .dropped
                .iter()
                .try_for_each(|piece| out.warn(piece))?;
            if marked.may_not_be_fewest {
                out.note(
                    document,
                    &format!(
                        "inserted {} elements; {NOT_FEWEST}",
                        marked.inserted_elements
                    ),
                )?;
            }
        }
        Err(Failure::Input(faults)) => return Ok(faults),
        Err(Failure::Schema(fault)) => return Err(fault.into()),
        Err(Failure::Cancelled) => return Err(Error::Stopped),
    }
    Ok(Vec::new())
}
