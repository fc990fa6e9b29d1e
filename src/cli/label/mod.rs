//! `lazuli label`: labels without the browser.

mod edit;
mod export;
mod import;
mod list;
mod score;

use clap::{Args, Subcommand};

pub(super) use self::list::wording;
use super::options::{Loader, Options};
use super::outcome::{Error, Status};
use crate::labels::{Store, StoreError};
use crate::parsers::Structure;

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Add regions to a named set
    Add(edit::AddArguments),
    /// Take regions out of a named set, trimming those that overlap them
    Remove(edit::RemoveArguments),
    /// Print the labels, stale ones too
    List(list::Arguments),
    /// Write the labels in another tool's format
    Export(export::Arguments),
    /// Read another tool's labels
    Import(import::Arguments),
    /// Measure a pattern against the labels: precision, recall, F1 and the misses
    Score(score::Arguments),
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    match &arguments.command {
        Command::Add(arguments) => edit::add(arguments, options),
        Command::Remove(arguments) => edit::remove(arguments, options),
        Command::List(arguments) => list::run(arguments, options),
        Command::Export(arguments) => export::run(arguments, options),
        Command::Import(arguments) => import::run(arguments, options),
        Command::Score(arguments) => score::run(arguments, options),
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        Self::Usage(error.to_string())
    }
}

fn store_of(structure: &Structure, loader: &Loader) -> Result<Store, Error> {
    Store::locate(structure.shared_document(), loader.labels.as_deref())
        .ok_or_else(|| Error::Usage("piped input has no labels: save it as a file first".into()))
}
