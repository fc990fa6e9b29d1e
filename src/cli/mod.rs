//! The command line. Each command is a file with its arguments and a `run`; they share the
//! options, the walk over the inputs, the printing and the exit statuses.

mod annotate;
mod batch;
mod browse;
mod download;
mod edit;
mod explain;
mod extract;
mod filter;
mod find;
mod help;
mod infer;
mod inputs;
mod label;
mod list;
mod markup;
mod names;
mod options;
mod outcome;
mod outliers;
mod piping;
mod place;
mod print;
mod project;
mod rules;
mod search;
mod sort;
mod stats;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use options::Options;
use outcome::{Error, Status};

/// Browse and search text by its structure.
#[derive(Parser)]
#[command(name = "lazuli", version, max_term_width = 100)]
#[command(override_usage = "lazuli [OPTIONS] [INPUT]... [-e PATTERN]\n       lazuli <COMMAND> ...")]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    browse: browse::Arguments,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    /// Print the matches of a pattern
    Find(find::Arguments),
    /// Print only the matched text
    Filter(filter::Arguments),
    /// Print a document without the matches
    Omit(edit::OmitArguments),
    /// Print the matches in order, or put them in order where they stand
    Sort(sort::Arguments),
    /// Print a document with each match replaced
    Replace(edit::ReplaceArguments),
    /// Print a table with a row for each match
    Extract(extract::Arguments),
    /// Count the matches, and sum up their numbers
    Stats(stats::Arguments),
    /// Print the matches that are unlike the rest, and why
    Outliers(outliers::Arguments),
    /// Show how a pattern was read, and where its matches ran out
    Explain(search::Query),
    /// List the names that patterns can use, with their counts in an input
    Names(names::Arguments),
    /// Add, remove, list and score labels
    Label(label::Arguments),
    /// Print patterns that fit some example regions, best first
    Infer(infer::Arguments),
    /// Print every annotation after JAPE or RL3 rules ran, as JSON lines
    Annotate(annotate::Arguments),
    /// Print valid XML for a RELAX NG schema, from loose XML or from plain text
    Markup(markup::Arguments),
    /// Learn the browser in ten minutes, on built-in samples
    Tutor,
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell that the script is for
        shell: clap_complete::Shell,
    },
    /// Show the manual page; a pipe gets its roff source
    Man,
}

/// Runs the program on the arguments of this process.
pub fn main() -> ExitCode {
    let line = CommandLine::from_arg_matches(&command().get_matches());
    let line = line.unwrap_or_else(|error| error.exit());
    run(line).unwrap_or_else(|error| error.report()).into()
}

fn command() -> clap::Command {
    help::with_examples(CommandLine::command(), "lazuli")
}

fn run(line: CommandLine) -> Result<Status, Error> {
    let options = &line.options;
    options.limit_threads();
    match line.command {
        None => browse::run(line.browse, options),
        Some(_) if line.browse.pattern.is_some() => Err(Error::Usage(
            "-e is for the browser: a command takes its pattern as its first argument".into(),
        )),
        Some(_) if line.browse.pick => Err(Error::Usage("--pick is for the browser".into())),
        Some(Command::Find(arguments)) => find::run(&arguments, options),
        Some(Command::Filter(arguments)) => filter::run(&arguments, options),
        Some(Command::Omit(arguments)) => edit::omit(&arguments, options),
        Some(Command::Sort(arguments)) => sort::run(&arguments, options),
        Some(Command::Replace(arguments)) => edit::replace(&arguments, options),
        Some(Command::Extract(arguments)) => extract::run(&arguments, options),
        Some(Command::Stats(arguments)) => stats::run(&arguments, options),
        Some(Command::Outliers(arguments)) => outliers::run(&arguments, options),
        Some(Command::Explain(query)) => explain::run(&query, options),
        Some(Command::Infer(arguments)) => infer::run(&arguments, options),
        Some(Command::Annotate(arguments)) => annotate::run(&arguments, options),
        Some(Command::Markup(arguments)) => markup::run(&arguments, options),
        Some(Command::Label(arguments)) => label::run(&arguments, options),
        Some(Command::Names(arguments)) => names::run(&arguments, options),
        Some(Command::Tutor) => browse::tutor(options),
        Some(Command::Completions { shell }) => help::completions(command(), shell),
        Some(Command::Man) => help::man(command(), options),
    }
}
