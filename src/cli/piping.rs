//! The browser in a pipeline: input that is shown before it ends, and what `--pick` prints.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::time::Duration;

use super::inputs::{Input, Inputs, STANDARD_INPUT};
use super::options::{Loader, Options};
use super::outcome::{Error, Status};
use super::print::style;
use crate::browser::Ending;
use crate::document::{Document, Stream};
use crate::parsers::Structure;

/// Input that ends this soon is whole in the first frame.
const PATIENCE: Duration = Duration::from_millis(150);

/// If the one input is piped: its start, and the rest unless that was all.
pub fn start(
    inputs: &Inputs,
    loader: &Loader,
) -> Result<(Option<Structure>, Option<Stream>), Error> {
    if !matches!(inputs.single(), Some(Input::Standard)) || io::stdin().is_terminal() {
        return Ok((None, None));
    }
    let mut stream = Stream::start(STANDARD_INPUT, io::stdin());
    let document = (stream.advance(PATIENCE, &loader.reading))
        .map_err(|error| Error::input(STANDARD_INPUT, error))?
        .unwrap_or_else(|| Document::from_text(STANDARD_INPUT, ""));
    Ok((
        Some(loader.structure(document)),
        (!stream.is_over()).then_some(stream),
    ))
}

pub fn finish(ending: Ending, options: &Options) -> Result<Status, Error> {
    let texts = match ending {
        Ending::Closed => return Ok(Status::Success),
        Ending::Abandoned => return Ok(Status::Interrupted),
        Ending::Picked(texts) => texts,
    };
    let (look, mut out) = (options.look(), BufWriter::new(io::stdout().lock()));
    for text in &texts {
        look.lines(&mut out, style::PLAIN, text)?;
        out.write_all(b"\n")?;
    }
    out.flush()?;
    Ok(Status::matched(!texts.is_empty()))
}
