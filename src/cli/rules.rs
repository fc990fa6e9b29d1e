//! The options that load rules, and what is said once they have run.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::inputs::{Input, Inputs};
use super::options::{Loader, Options};
use super::outcome::{Error, say};
use crate::cancel::Cancel;
use crate::diagnostic::printable;
use crate::parsers::Structure;
use crate::parsers::rules::{Request, Rulebook};

/// How much text the rules run on to see whether Java computes a name, or it is only a slip.
const MOST_TRIED_BYTES: u64 = 4 << 20;

#[derive(Args)]
pub struct RuleOptions {
    /// Run a JAPE grammar, or an RL3 program or project; its types become names (repeatable)
    #[arg(long, value_name = "FILE", global = true)]
    rules: Vec<PathBuf>,
    /// Find the entries of the word lists that this lists.def names, as Lookup (repeatable)
    #[arg(long, value_name = "FILE", global = true)]
    gazetteer: Vec<PathBuf>,
    /// Load regions from JSON lines; rules see only these and the gazetteer's (repeatable)
    #[arg(long, value_name = "FILE", global = true)]
    annotations: Vec<PathBuf>,
    /// Look here too for the files that rules include, and their dictionaries (repeatable)
    #[arg(long, value_name = "DIR", global = true)]
    rules_path: Vec<PathBuf>,
    /// Give the rules a further input fact (repeatable)
    #[arg(long, value_name = "NAME=VALUE", value_parser = fact, global = true)]
    fact: Vec<(String, String)>,
}

impl RuleOptions {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.gazetteer.is_empty() && self.annotations.is_empty()
    }

    pub fn has_rule_files(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn load(&self, options: &Options) -> Result<Option<Rulebook>, Error> {
        if self.is_empty() {
            return Ok(None);
        }
        if let Some(path) = self.rules_path.iter().find(|path| !path.is_dir()) {
            let path = path.display();
            return Err(Error::Usage(format!("--rules-path {path}: no such folder")));
        }
        for path in self
            .rules
            .iter()
            .chain(&self.gazetteer)
            .chain(&self.annotations)
        {
            let found = path.metadata();
            if found
                .map_err(|error| Error::input(path.display(), error))?
                .is_dir()
            {
                return Err(Error::Usage(format!(
                    "{} is a folder: name a file in it, such as main.jape or lists.def",
                    path.display()
                )));
            }
        }
        Ok(Some(Rulebook::load(Request {
            rules: self.rules.clone(),
            gazetteers: self.gazetteer.clone(),
            annotations: self.annotations.clone(),
            search_path: self.rules_path.clone(),
            facts: self.fact.clone(),
            language: options.pattern_options()?,
        })?))
    }
}

fn fact(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|pair| !pair.0.is_empty());
    (pair.map(|(name, value)| (name.to_owned(), value.to_owned())))
        .ok_or("give a name and a value, as in lang=en")
}

/// Runs the rules on the first files until the types that Java computes make `is_enough` true.
pub fn learn_computed_types(loader: &Loader, inputs: &Inputs, is_enough: impl Fn() -> bool) {
    if !(loader.blank().rulebook()).is_some_and(|book| book.may_compute_types()) {
        return;
    }
    let (cancel, mut tried) = (Cancel::default(), 0);
    for input in inputs.walk().flatten() {
        // Anything else can be read only once.
        let (Input::Named(path) | Input::Found(path)) = &input else {
            continue;
        };
        let Some(file) = path.metadata().ok().filter(|it| it.is_file()) else {
            continue;
        };
        if tried > MOST_TRIED_BYTES || is_enough() {
            return;
        }
        tried += file.len();
        if let Ok(Some(structure)) = input.load(loader, &cancel)
            && structure.annotate(&cancel).is_ok()
        {
            structure.learn_computed_types();
        }
    }
}

/// Writes what rules printed on standard error, as it is but for control characters.
pub fn echo(printed: &str) {
    let safe = |line: &str| Vec::from_iter(line.split('\t').map(printable)).join("\t") + "\n";
    // With standard error closed, there is nowhere left to complain.
    let _ = io::stderr().write_all(String::from_iter(printed.lines().map(safe)).as_bytes());
}

/// An error if the rules did not run to the end.
pub fn check(structure: &Structure) -> Result<(), Error> {
    match structure.rule_runs().iter().find_map(|run| run.failure()) {
        Some(failure) => Err(Error::InvalidIn {
            name: structure.shared_document().name().to_owned(),
            diagnostic: failure.clone(),
        }),
        None => Ok(()),
    }
}

/// Says all that the rules had to say, for a command that works on one document.
pub fn report(structure: &Structure) -> Result<(), Error> {
    for run in structure.rule_runs() {
        echo(run.printed());
        for warning in run.warnings() {
            say(format_args!("warning: {warning}"));
        }
    }
    check(structure)
}
