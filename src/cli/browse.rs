//! `lazuli [INPUT…]`: opens the browser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, Command};

use super::inputs::{Input, Inputs};
use super::options::{Loader, Options};
use super::outcome::{Error, Status};
use super::piping;
use crate::browser::{self, Launch, Opener};
use crate::cancel::Cancel;
use crate::diagnostic::did_you_mean;
use crate::document::{LargeFile, parse_url};
use crate::parsers::Structure;
use crate::pattern::Pattern;

#[derive(Args)]
pub struct Arguments {
    /// What to open in the browser; `-` is standard input
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Start the browser with this pattern
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pub pattern: Option<String>,
    /// How much of a project the browser keeps in memory from one pattern to the next
    #[arg(long, value_name = "SIZE", value_parser = super::download::size, default_value = "512M")]
    memory: u64,
    /// On quitting the browser, print the matches that you chose
    #[arg(long)]
    pub pick: bool,
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Error> {
    if let Some(first) = arguments.inputs.first() {
        check_first_input(first)?;
    }
    let (loader, pattern_options) = (options.loader()?, options.pattern_options()?);
    let inputs = Inputs::new(&arguments.inputs, options)?;
    let (piped, stream) = piping::start(&inputs, &loader)?;
    let (start, whole) = match inputs.single() {
        Some(Input::Named(path)) => LargeFile::start(path, &loader.reading).unzip(),
        _ => (None, None),
    };
    let start = piped.or_else(|| start.map(|start| loader.structure(start)));
    let structure = inputs
        .single()
        .filter(|_| start.is_none())
        .map(|input| input.load(&loader, &Cancel::default()))
        .transpose()?
        .flatten()
        .or(start);
    // The browser learns a project's label names in its own time, which is too late for `-e`.
    let pattern = arguments.pattern.as_deref().filter(|_| structure.is_none());
    let pattern = pattern.and_then(|text| Pattern::compile(text, &pattern_options).ok());
    if pattern.is_some_and(|pattern| pattern.check(&loader.blank()).is_err()) {
        loader.learn_label_names(&inputs);
    }
    let pattern = arguments.pattern.as_deref();
    if let Some(pattern) = pattern.and_then(|text| Pattern::compile(text, &pattern_options).ok()) {
        let is_known = || {
            pattern
                .check(structure.as_ref().unwrap_or(&loader.blank()))
                .is_ok()
        };
        super::rules::learn_computed_types(&loader, &inputs, is_known);
    }
    let loader = Arc::new(loader);
    let project = structure
        .is_none()
        .then(|| super::project::plan(inputs, loader.clone(), options.threads(), arguments.memory));
    let fragment = match &arguments.inputs[..] {
        [only] => fragment_of(only),
        _ => None,
    };
    let launch = Launch {
        project,
        pattern: arguments.pattern,
        pick: arguments.pick,
        stream,
        whole,
        fragment,
        ..launch(loader, structure, options)?
    };
    piping::finish(browser::run(launch)?, options)
}

/// A first argument that names nothing may be a command with a slip, or a pattern.
fn check_first_input(input: &Path) -> Result<(), Error> {
    let word = input.to_string_lossy();
    if word == "-" || parse_url(&word).is_some() || input.try_exists().unwrap_or(true) {
        return Ok(());
    }
    let root = super::command();
    let hint = match did_you_mean(&word, root.get_subcommands().map(Command::get_name)) {
        Some(commands) => commands,
        None if word.contains(['"', ' ']) => {
            "to browse with a pattern, put -e before it".to_owned()
        }
        None if word.contains(['.', '/', '\\']) => return Ok(()),
        None => "`lazuli --help` lists the commands".to_owned(),
    };
    Err(Error::Usage(format!(
        "{word}: no such file or command; {hint}"
    )))
}

/// `lazuli tutor`
pub fn tutor(options: &Options) -> Result<Status, Error> {
    let loader = options.loader()?;
    let launch = Launch {
        is_tutor: true,
        ..launch(Arc::new(loader), None, options)?
    };
    piping::finish(browser::run(launch)?, options)
}

/// The browser on one document, and with nothing more.
fn launch(
    loader: Arc<Loader>,
    structure: Option<Structure>,
    options: &Options,
) -> Result<Launch, Error> {
    Ok(Launch {
        structure: Arc::new(structure.unwrap_or_else(|| loader.blank())),
        options: options.pattern_options()?,
        theme: options.theme.clone(),
        coloured: options.look_on(true).coloured,
        labels: options.labels.clone(),
        opener: Opener {
            reading: loader.reading.clone(),
            structure: Box::new(move |document| loader.structure(document)),
        },
        project: None,
        pattern: None,
        stream: None,
        whole: None,
        fragment: None,
        pick: false,
        is_tutor: false,
    })
}

fn fragment_of(input: &Path) -> Option<String> {
    let url = parse_url(input.to_str()?)?.ok()?;
    url.fragment().map(str::to_owned)
}
