//! `lazuli omit` and `lazuli replace`, and what becomes of any change: printed, shown or written.

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use clap::Args;

use super::batch::Job;
use super::inputs::Input;
use super::options::Options;
use super::outcome::{Error, Status, say};
use super::print::{self, Look, style};
use super::search::{Out, Query, Search};
use crate::document::Document;
use crate::pattern::{self, Context, Matches};
use crate::plural::counted;
use crate::tools::change::Change;
use crate::tools::{diff, omit, replace};

#[derive(Args)]
pub struct OmitArguments {
    #[command(flatten)]
    query: Query,
    #[command(flatten)]
    delivery: Delivery,
}

#[derive(Args)]
pub struct ReplaceArguments {
    /// What to replace
    pattern: String,
    /// The new text: {} is the match, {PATTERN} the first such region in it, {.key} a field;
    /// also {@source}, {@path}, {@line}, {@index}, {@newline} and {@tab}; {{ and }} are braces
    #[arg(allow_hyphen_values = true)]
    template: String,
    /// Files and folders; `-` is standard input [default: a pipe, else the current folder]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    delivery: Delivery,
}

#[derive(Args)]
pub struct Delivery {
    /// Show the change as a unified diff
    #[arg(long, aliases = ["dry-run", "preview"])]
    pub diff: bool,
    /// Make the change in the files
    #[arg(long, conflicts_with = "diff")]
    pub write: bool,
}

pub fn omit(arguments: &OmitArguments, options: &Options) -> Result<Status, Error> {
    let search = Search::new(&arguments.query, options)?;
    (arguments.delivery).run(&arguments.query, &search, omit::omit)
}

pub fn replace(arguments: &ReplaceArguments, options: &Options) -> Result<Status, Error> {
    let query = Query {
        pattern: arguments.pattern.clone(),
        inputs: arguments.inputs.clone(),
    };
    let mut search = Search::new(&query, options)?;
    let template = search.template(&arguments.template)?;
    if let Some(warning) = replace::group_reference(&arguments.pattern, &arguments.template) {
        say(format_args!("warning: {warning}"));
    }
    arguments.delivery.run(&query, &search, |context, matches| {
        replace::replace(context, matches, &template)
    })
}

impl Delivery {
    pub fn run(
        &self,
        query: &Query,
        search: &Search,
        tool: impl Fn(&Context, &Matches) -> Result<Change, pattern::Error> + Sync,
    ) -> Result<Status, Error> {
        let reads_standard_input = matches!(search.inputs.single(), Some(Input::Standard))
            || query.inputs.iter().any(|path| path.as_os_str() == "-");
        if self.write && reads_standard_input {
            let message = "--write cannot change standard input: name a file, or leave --write out";
            return Err(Error::Usage(message.into()));
        }
        if self.write && search.inputs.has_url() {
            let message =
                "--write cannot change a URL: leave --write out, and send the output to a file";
            return Err(Error::Usage(message.into()));
        }
        let visited = Visited::default();
        let look = search.look;
        let work = |job: &Job, matches: &Matches, out: &mut Out<()>| {
            let document = job.structure.shared_document();
            if (self.write || self.diff) && !visited.is_new(document) {
                return Ok(());
            }
            let change = tool(&job.context, matches)?;
            if self.write && job.structure.has_failed() {
                out.note(document, "not written, since a parser failed")?;
                return Ok(());
            } else if self.write {
                write(out, document, &change, look)?;
            } else if self.diff {
                print_diff(out, job, &change, look)?;
            } else {
                print_document(out, document, &change, search)?;
            }
            for note in change.notes() {
                out.note(document, &note)?;
            }
            Ok(())
        };
        Ok(search.run(work, drop))
    }
}

/// A file that is reached twice, as through a link, must be changed only once.
#[derive(Default)]
struct Visited(Mutex<HashSet<PathBuf>>);

impl Visited {
    fn is_new(&self, document: &Document) -> bool {
        let real = document.path().and_then(|path| path.canonicalize().ok());
        let mut paths = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        real.is_none_or(|path| paths.insert(path))
    }
}

fn write(out: &mut Out<()>, document: &Document, change: &Change, look: Look) -> Result<(), Error> {
    if change.edits.is_empty() {
        return Ok(());
    }
    (document.write(&change.edits)).map_err(|error| Error::edit(document, error))?;
    if look.terminal {
        out.write_all(&look.path(document))?;
        writeln!(out, ": written, {}", counted(change.taken, "match"))?;
    }
    Ok(())
}

fn print_diff(out: &mut Out<()>, job: &Job, change: &Change, look: Look) -> Result<(), Error> {
    let (document, cancel) = (job.structure.shared_document(), &job.context.cancel);
    if change.edits.is_empty() {
        return Ok(());
    }
    let bytes =
        |edits| (document.edited_bytes(edits)).map_err(|error| Error::edit(document, error));
    // Even on a terminal: a preview must not promise what `--write` would refuse.
    let new = bytes(&change.edits)?;
    let lines = if look.is_for_people() {
        diff::readable(document, &change.edits, cancel)?
    } else {
        diff::exact(document, &change.edits, [&bytes(&[])?, &new], cancel)?
    };
    Ok(print::diff(out, document, &lines, look)?)
}

fn print_document(
    out: &mut Out<()>,
    document: &Document,
    change: &Change,
    search: &Search,
) -> Result<(), Error> {
    let look = search.look;
    if !look.terminal {
        let bytes = document.edited_bytes(&change.edits);
        return Ok(out.write_all(&bytes.map_err(|error| Error::edit(document, error))?)?);
    }
    if search.inputs.single().is_none() {
        if change.taken == 0 {
            return Ok(());
        }
        out.separate("\n")?;
        out.write_all(&look.path(document))?;
        writeln!(out)?;
    }
    let text = document.edited_text(&change.edits);
    look.lines(out, style::PLAIN, &text)?;
    if !text.is_empty() && !text.ends_with(['\n', '\r']) {
        writeln!(out)?;
    }
    Ok(())
}
