//! `lazuli infer`: the patterns that fit some regions of one document.

use std::fmt::{self, Display};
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
use crate::parsers::Structure;
use crate::pattern;
use crate::region::Region;
use crate::tools::infer::{Examples, first_place, infer};

#[derive(Args)]
pub struct Arguments {
    /// A file or a URL; `-` is standard input
    file: PathBuf,
    /// What to match: a text, at its first place, or the characters START..END (repeatable)
    #[arg(long, value_name = "REGION", value_parser = example, num_args = 1.., required = true)]
    example: Vec<Example>,
    /// The same for what is no match, though a match may overlap it (repeatable)
    #[arg(long, value_name = "REGION", value_parser = example, num_args = 1..)]
    not: Vec<Example>,
    /// Print one JSON object for each pattern, with the count of its matches
    #[arg(long)]
    json: bool,
}

#[derive(Clone, PartialEq)]
enum Example {
    Span(Range<usize>),
    Text(String),
}

fn example(text: &str) -> Result<Example, &'static str> {
    let is_number = |end: &str| !end.is_empty() && end.bytes().all(|it| it.is_ascii_digit());
    match text.split_once("..") {
        Some((start, end)) if is_number(start) && is_number(end) => span(text).map(Example::Span),
        _ if text.trim().is_empty() => Err("give a text, or two character offsets as in 50..53"),
        _ => Ok(Example::Text(text.to_owned())),
    }
}

impl Example {
    fn region(&self, structure: &Structure) -> Result<Region, Error> {
        let document = structure.shared_document();
        match self {
            Self::Span(span) => region(document, span),
            Self::Text(text) => first_place(structure, text)?.ok_or_else(|| {
                Error::Usage(format!("{}: {self} is not in the text", document.name()))
            }),
        }
    }
}

impl Display for Example {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Span(span) => write!(out, "{span:?}"),
            Self::Text(text) => write!(out, "`{text}`"),
        }
    }
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    if let Some(both) = (arguments.example.iter()).find(|each| arguments.not.contains(each)) {
        return Err(Error::Usage(format!(
            "{both} is given with both --example and --not"
        )));
    }
    let structure = load(&arguments.file, options, &options.loader()?)?;
    let document = structure.shared_document();
    let regions = |examples: &[Example]| -> Result<Vec<_>, Error> {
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
