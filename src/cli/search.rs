//! What the commands that take a pattern share: compiling it, and running it on each input.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use super::batch::{Batch, Job, Sink};
use super::inputs::Inputs;
use super::options::{Loader, Options};
use super::outcome::{Error, Status};
use super::print::Look;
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
}

/// Where the work of [`Search::run`] prints.
pub type Out<'a, T> = Sink<'a, (bool, T)>;

impl Search {
    pub fn new(query: &Query, options: &Options) -> Result<Self, Error> {
        let loader = options.loader()?;
        let pattern = Pattern::compile(&query.pattern, &options.pattern_options()?)?;
        let inputs = Inputs::new(&query.inputs, options)?;
        loader.check(&inputs, |names| pattern.check(names))?;
        Ok(Self {
            inputs,
            language: pattern.options().clone(),
            look: options.look(),
            threads: options.threads(),
            pattern,
            loader,
        })
    }

    /// Like the pattern, a key or a template with a slip is refused before any input is read.
    pub fn key(&self, text: &str) -> Result<Key, Error> {
        let key = Key::parse(text, &self.language)?;
        self.check(&key)?;
        Ok(key)
    }

    pub fn check(&self, key: &Key) -> Result<(), Error> {
        self.loader.check(&self.inputs, |names| key.check(names))
    }

    pub fn template(&self, text: &str) -> Result<Template, Error> {
        let template = Template::parse(text, &self.language)?;
        self.loader
            .check(&self.inputs, |names| template.check(names))?;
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
