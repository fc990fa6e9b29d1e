//! `lazuli infer`: the patterns that fit some regions of one document.

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::label::{load, region, span};
use super::options::Options;
use super::outcome::{Error, Status, say};
use super::print;
use crate::cancel::Cancel;
use crate::diagnostic::printable;
use crate::pattern;
use crate::tools::infer::{Examples, infer};

#[derive(Args)]
pub struct Arguments {
    /// A file or a URL; `-` is standard input
    file: PathBuf,
    /// Characters to match, counted from 0, without the one at END (repeatable)
    #[arg(long, value_name = "START..END", value_parser = span, num_args = 1.., required = true)]
    example: Vec<Range<usize>>,
    /// Characters that are no match, though a match may overlap them (repeatable)
    #[arg(long, value_name = "START..END", value_parser = span, num_args = 1..)]
    not: Vec<Range<usize>>,
    /// Print one JSON object for each pattern, with the count of its matches
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    if let Some(both) = (arguments.example.iter()).find(|each| arguments.not.contains(each)) {
        return Err(Error::Usage(format!(
            "{both:?} is given with both --example and --not"
        )));
    }
    let structure = load(&arguments.file, options, &options.loader()?)?;
    let document = structure.shared_document();
    let regions = |spans: &[Range<usize>]| -> Result<Vec<_>, Error> {
        spans.iter().map(|span| region(document, span)).collect()
    };
    let examples = Examples {
        wanted: regions(&arguments.example)?,
        unwanted: regions(&arguments.not)?,
    };
    let language = options.pattern_options()?;
    let offers = infer(&structure, &language, &examples, &Cancel::default())
        .map_err(pattern::Error::from)?;
    for note in structure.notes() {
        say(printable(&format!("{}: note: {note}", document.name())));
    }
    super::rules::report(&structure)?;
    if offers.is_empty() {
        say(printable(&format!(
            "{}: no pattern fits these examples",
            document.name()
        )));
    }
    Ok(print::finally(Status::matched(!offers.is_empty()), |out| {
        for offer in &offers {
            if arguments.json {
                writeln!(
                    out,
                    "{}",
                    json!({ "pattern": offer.pattern, "count": offer.matches.len() })
                )?;
            } else {
                writeln!(out, "{}", offer.pattern)?;
            }
        }
        Ok(())
    }))
}
