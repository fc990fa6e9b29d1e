//! `lazuli find`: the matches of a pattern, for people or for programs.

use std::io::Write;
use std::ops::ControlFlow;

use clap::Args;

use super::batch::{Job, Sink};
use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Excerpts, Look, style};
use super::search::{Query, Search};
use crate::pattern::Matches;
use crate::tools::template::Template;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// Print each match through a template, such as '{@line}: {.name}'
    #[arg(
        long = "format",
        value_name = "TEMPLATE",
        group = "report",
        allow_hyphen_values = true
    )]
    template: Option<String>,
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
    NulPaths,
    Records,
    Formatted(Template),
    Excerpts(Excerpts),
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let mut search = Search::new(&arguments.query, options)?;
    let report = Report::choose(arguments, options, &mut search)?;
    let mut matched = false;
    let status = search.batch().run(
        |job, out| {
            let matches = search.matches(job, out)?;
            report.print(out, job, &matches, search.look)?;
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
    fn choose(
        arguments: &Arguments,
        options: &Options,
        search: &mut Search,
    ) -> Result<Self, Error> {
        let (look, is_single) = (search.look, search.inputs.single().is_some());
        let excerpts = Excerpts {
            before: arguments.before_context.or(arguments.context).unwrap_or(0),
            after: arguments.after_context.or(arguments.context).unwrap_or(0),
            headed: arguments.heading || (look.terminal && !arguments.no_heading),
        };
        Ok(match arguments {
            Arguments { quiet: true, .. } => Self::Nothing,
            Arguments {
                template: Some(text),
                ..
            } => Self::Formatted(search.template(text)?),
            Arguments { json: true, .. } => Self::Objects,
            Arguments { count: true, .. } if is_single => Self::BareCount,
            Arguments { count: true, .. } => Self::Counts,
            _ if arguments.files_with_matches && options.null => Self::NulPaths,
            _ if arguments.files_with_matches => Self::Paths,
            _ if excerpts.headed || excerpts.has_context() => Self::Excerpts(excerpts),
            _ => Self::Records,
        })
    }

    fn print<T>(
        &self,
        out: &mut Sink<T>,
        job: &Job,
        matches: &Matches,
        look: Look,
    ) -> Result<(), Error> {
        let (document, regions) = (job.structure.shared_document(), matches.regions());
        let printed = match self {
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
            Self::NulPaths => {
                // With NUL between them, even names that hold line breaks can pass unchanged.
                match document.path().filter(|_| !look.terminal) {
                    Some(path) => out.write_all(path.as_os_str().as_encoded_bytes())?,
                    None => out.write_all(&look.path(document))?,
                }
                out.write_all(&[0])
            }
            Self::Records => print::records(out, document, matches, look),
            Self::Formatted(template) => {
                let filled = template.fill(&job.context, matches, regions)?;
                (0..regions.len()).try_for_each(|index| {
                    look.lines(out, style::PLAIN, &filled.text(&job.context, index))?;
                    writeln!(out)
                })
            }
            Self::Excerpts(excerpts) => {
                out.separate(excerpts.file_separator())?;
                excerpts.print(out, document, matches, look)
            }
        };
        Ok(printed?)
    }
}
