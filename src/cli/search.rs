//! What the commands that take a pattern share: compiling it, and running it on each input.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;

use super::batch::{Batch, Job, Sink};
use super::inputs::Inputs;
use super::options::{Loader, Options};
use super::outcome::{Error, Status};
use super::print::Look;
use crate::diagnostic::Diagnostic;
use crate::pattern::{self, Matches, Pattern};
use crate::tools::key::Key;
use crate::tools::template::Template;

#[derive(Args)]
pub struct Query {
    /// What to look for, such as 'Method contains "exit"'
    pub pattern: String,
    /// Files and folders; `-` is standard input [default: a pipe, else the current folder]
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
}

pub struct Search {
    pub pattern: Pattern,
    pub inputs: Inputs,
    pub loader: Loader,
    pub language: pattern::Options,
    pub look: Look,
    threads: usize,
    /// The `.name` keys in use, which only a document can show to be slips.
    details: Vec<String>,
}

/// Where the work of [`Search::run`] prints.
pub type Out<'a, T> = Sink<'a, (bool, T)>;

impl Search {
    pub fn new(query: &Query, options: &Options) -> Result<Self, Error> {
        let loader = options.loader()?;
        let reword = |fault| for_a_shell(fault, &query.pattern);
        let pattern =
            Pattern::compile(&query.pattern, &options.pattern_options()?).map_err(reword)?;
        let inputs = Inputs::new(&query.inputs, options)?;
        loader.check(&inputs, |names| pattern.check(names).map_err(reword))?;
        Ok(Self {
            inputs,
            language: pattern.options().clone(),
            look: options.look(),
            threads: options.threads(),
            details: Vec::new(),
            pattern,
            loader,
        })
    }

    /// Like the pattern, a key or a template with a slip is refused before any input is read.
    pub fn key(&mut self, text: &str) -> Result<Key, Error> {
        let key = Key::parse(text, &self.language)?;
        self.check(&key)?;
        Ok(key)
    }

    pub fn check(&mut self, key: &Key) -> Result<(), Error> {
        if let Key::Detail(name) = key {
            self.details.push(name.clone());
        }
        self.loader.check(&self.inputs, |names| key.check(names))
    }

    pub fn template(&mut self, text: &str) -> Result<Template, Error> {
        let template = Template::parse(text, &self.language)?;
        template.keys().try_for_each(|key| self.check(key))?;
        Ok(template)
    }

    pub fn second_pattern(&self, text: &str) -> Result<Pattern, Error> {
        let pattern = Pattern::compile(text, &self.language)?;
        self.loader
            .check(&self.inputs, |names| pattern.check(names))?;
        Ok(pattern)
    }

    pub fn batch(&self) -> Batch<'_> {
        Batch {
            inputs: &self.inputs,
            loader: &self.loader,
            threads: self.threads,
        }
    }

    pub fn matches<T>(&self, job: &Job, out: &Sink<T>) -> Result<Matches, Error> {
        let matches = self.pattern.find(&job.context)?;
        for warning in matches.warnings() {
            out.warn(warning)?;
        }
        for key in &self.details {
            if let Some(warning) = matches.lack_of(key) {
                out.warn(&warning)?;
            }
        }
        Ok(matches)
    }

    /// Calls `work` on each document's matches, and `gather` on its results, in input order.
    pub fn run<T: Send>(
        &self,
        work: impl Fn(&Job, &Matches, &mut Out<T>) -> Result<T, Error> + Sync,
        mut gather: impl FnMut(T),
    ) -> Status {
        let mut matched = false;
        let status = self.batch().run(
            |job, out| {
                let matches = self.matches(job, out)?;
                Ok((!matches.regions().is_empty(), work(job, &matches, out)?))
            },
            |(found, result)| {
                matched |= found;
                gather(result);
                ControlFlow::Continue(())
            },
        );
        status.max(Status::matched(matched))
    }
}

/// Two slips come from the command line: a shell eats quotes, and the pattern may be left out.
fn for_a_shell(mut fault: Diagnostic, pattern: &str) -> Diagnostic {
    if fault.source.name.is_none() && Path::new(pattern).exists() {
        return fault.with_hint("the pattern comes first, and then the inputs");
    }
    let literal = format!("\"{pattern}\"");
    fault.hint = (fault.hint).map(|hint| hint.replace(&literal, &format!("'{literal}'")));
    fault
}
