//! The browser in a pipeline: input that is shown before it ends, and what `--pick` prints.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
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
    let (name, mut stream) = match inputs.single() {
        Some(Input::Standard) if !io::stdin().is_terminal() => (
            STANDARD_INPUT.into(),
            Stream::start(STANDARD_INPUT, io::stdin()),
        ),
        Some(Input::Named(path)) if is_pipe(path) => {
            let name = path.to_string_lossy();
            let pipe = File::open(path).map_err(|error| Error::input(&name, error))?;
            let stream = Stream::start(&name, pipe);
            (name, stream)
        }
        _ => return Ok((None, None)),
    };
    let document = (stream.advance(PATIENCE, &loader.reading))
        .map_err(|error| Error::input(&name, error))?
        .unwrap_or_else(|| Document::from_text(&*name, ""));
    Ok((
        Some(loader.structure(document)),
        (!stream.is_over()).then_some(stream),
    ))
}

/// A named pipe, or what a shell makes of `<(command)`.
#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    (path.metadata()).is_ok_and(|metadata| metadata.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    false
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
