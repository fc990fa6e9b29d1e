//! `lazuli find`: the matches of a pattern, for people or for programs.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use super::batch::{Batch, Sink};
use super::inputs::Inputs;
use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Excerpts, Look};
use crate::document::Document;
use crate::pattern::Matches;

#[derive(Args)]
pub struct Arguments {
    /// What to look for, such as 'Method contains "exit"'
    pattern: String,
    /// Files and folders; `-` is standard input [default: a pipe, else the current folder]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print one JSON object for each match
    #[arg(long, group = "report")]
    json: bool,
    /// Print only the number of matches in each file
    #[arg(short, long, group = "report")]
    count: bool,
    /// Print only the names of the files that have a match
    #[arg(short = 'l', long, group = "report")]
    files_with_matches: bool,
    /// Print nothing, and stop at the first file that has a match
    #[arg(short, long)]
    quiet: bool,
    /// Show N lines around each match
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<usize>,
    /// Show N lines after each match
    #[arg(short = 'A', long, value_name = "N")]
    after_context: Option<usize>,
    /// Show N lines before each match
    #[arg(short = 'B', long, value_name = "N")]
    before_context: Option<usize>,
    /// Print numbered lines under file names, as on a terminal
    #[arg(long, overrides_with = "no_heading")]
    heading: bool,
    /// Print path:line:column:text, as into a pipe
    #[arg(long)]
    no_heading: bool,
}

enum Report {
    Nothing,
    Objects,
    BareCount,
    Counts,
    Paths,
    Records,
    Excerpts(Excerpts),
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let loader = &options.loader()?;
    let pattern = options.compile(&arguments.pattern, loader)?;
    let inputs = &Inputs::new(&arguments.inputs, options)?;
    let look = options.look();
    let report = Report::choose(arguments, inputs, look);
    let batch = Batch {
        inputs,
        loader,
        threads: options.threads(),
    };
    let mut matched = false;
    let status = batch.run(
        |job, out| {
            let matches = pattern.find(&job.context)?;
            for warning in matches.warnings() {
                out.warn(warning)?;
            }
            report.print(out, job.structure.shared_document(), &matches, look)?;
            Ok(!matches.regions().is_empty())
        },
        |found| {
            matched |= found;
            if found && arguments.quiet {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        },
    );
    Ok(status.max(Status::matched(matched)))
}

impl Report {
    fn choose(arguments: &Arguments, inputs: &Inputs, look: Look) -> Self {
        let excerpts = Excerpts {
            before: arguments.before_context.or(arguments.context).unwrap_or(0),
            after: arguments.after_context.or(arguments.context).unwrap_or(0),
            headed: arguments.heading || (look.terminal && !arguments.no_heading),
        };
        match arguments {
            Arguments { quiet: true, .. } => Self::Nothing,
            Arguments { json: true, .. } => Self::Objects,
            Arguments { count: true, .. } if inputs.single().is_some() => Self::BareCount,
            Arguments { count: true, .. } => Self::Counts,
            _ if arguments.files_with_matches => Self::Paths,
            _ if excerpts.headed || excerpts.has_context() => Self::Excerpts(excerpts),
            _ => Self::Records,
        }
    }

    fn print<T>(
        &self,
        out: &mut Sink<T>,
        document: &Document,
        matches: &Matches,
        look: Look,
    ) -> io::Result<()> {
        let regions = matches.regions();
        match self {
            Self::BareCount => writeln!(out, "{}", regions.len()),
            _ if regions.is_empty() => Ok(()),
            Self::Nothing => Ok(()),
            Self::Objects => print::objects(out, document, matches),
            Self::Counts => {
                out.write_all(&look.path(document))?;
                writeln!(out, ":{}", regions.len())
            }
            Self::Paths => {
                out.write_all(&look.path(document))?;
                writeln!(out)
            }
            Self::Records => print::records(out, document, regions, look),
            Self::Excerpts(excerpts) => {
                out.separate(excerpts.file_separator())?;
                excerpts.print(out, document, regions, look)
            }
        }
    }
}
