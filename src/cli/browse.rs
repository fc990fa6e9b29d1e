//! `lazuli [INPUT…]`: opens the browser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::inputs::{Input, Inputs};
use super::options::Options;
use super::outcome::{Error, Status};
use super::piping;
use crate::browser::{self, Launch, Opener};
use crate::cancel::Cancel;
use crate::document::{LargeFile, parse_url};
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
    let launch = Launch {
        project,
        structure: Arc::new(structure.unwrap_or_else(|| loader.blank())),
        pattern: arguments.pattern,
        options: pattern_options,
        theme: options.theme.clone(),
        coloured: options.look_on(true).coloured,
        pick: arguments.pick,
        stream,
        whole,
        fragment: arguments
            .inputs
            .first()
            .filter(|_| arguments.inputs.len() == 1)
            .and_then(|input| fragment_of(input)),
        labels: options.labels.clone(),
        opener: Opener {
            reading: loader.reading.clone(),
            structure: Box::new(move |document| loader.structure(document)),
        },
    };
    piping::finish(browser::run(launch)?, options)
}

fn fragment_of(input: &Path) -> Option<String> {
    let url = parse_url(input.to_str()?)?.ok()?;
    url.fragment().map(str::to_owned)
}
