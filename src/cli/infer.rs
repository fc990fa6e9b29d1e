//! `lazuli infer`: the patterns that fit some regions of one document.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::inputs::Inputs;
use super::options::{Loader, Options};
use super::outcome::{Error, Status, say};
use super::place::Place;
use super::print;
use crate::cancel::Cancel;
use crate::diagnostic::printable;
use crate::parsers::Structure;
use crate::pattern;
use crate::tools::infer::{Examples, infer};

#[derive(Args)]
pub struct Arguments {
    /// A file or a URL; `-` is standard input
    file: PathBuf,
    /// What to match: a text, at its first place, or the characters START..END (repeatable)
    #[arg(long, value_name = "REGION", num_args = 1.., required = true)]
    example: Vec<Place>,
    /// The same for what is no match, though a match may overlap it (repeatable)
    #[arg(long, value_name = "REGION", num_args = 1..)]
    not: Vec<Place>,
    /// Print one JSON object for each pattern, with the count of its matches
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    if let Some(both) = (arguments.example.iter()).find(|each| arguments.not.contains(each)) {
        return Err(Error::Usage(format!(
            "{both} is given with both --example and --not"
        )));
    }
    let structure = load(&arguments.file, options, &options.loader()?)?;
    let document = structure.shared_document();
    let regions = |examples: &[Place]| -> Result<Vec<_>, Error> {
        examples
            .iter()
            .map(|each| each.region(&structure))
            .collect()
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

/// The one document that `file` names.
fn load(file: &Path, options: &Options, loader: &Loader) -> Result<Structure, Error> {
    let inputs = Inputs::new(&[file.to_owned()], options)?;
    let input = inputs.single();
    let loaded = input.map(|input| input.load(loader, &Cancel::default()));
    loaded
        .transpose()?
        .flatten()
        .ok_or_else(|| Error::Usage(format!("{}: give one file or URL", file.display())))
}
