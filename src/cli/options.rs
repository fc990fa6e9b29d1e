//! The options that mean the same in every command, and what is built from them.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{env, thread};

use clap::{Args, ColorChoice};
use jiff::civil::DateTime;

use super::download::DownloadOptions;
use super::inputs::{Input, Inputs};
use super::outcome::{Error, say};
use super::print::Look;
use super::rules::{self, RuleOptions};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::{Document, Encoding, ReadOptions, read_source, shown_url};
use crate::folders;
use crate::labels::{Store, with_labels};
use crate::parsers::{Catalogue, Dates, Format, Structure};
use crate::pattern;
use crate::settings::{self, DateOrder, Settings};

/// More threads than this only cost memory.
const THREAD_LIMIT: usize = 256;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Options {
    /// Read the inputs as this format, whatever their names say
    #[arg(long = "as", value_name = "FORMAT", global = true)]
    format: Option<String>,
    /// Read HTML as its source, and not as it is displayed
    #[arg(long, global = true)]
    source: bool,
    /// Load definitions from a .tc file, or entities from a .pieces file (repeatable)
    #[arg(short = 'f', long = "defs", value_name = "FILE", global = true)]
    definitions: Vec<PathBuf>,
    /// Ignore case in literals and regexes
    #[arg(short, long, global = true)]
    ignore_case: bool,
    /// Take inputs from this list too, one a line; `-` is standard input
    #[arg(long, value_name = "FILE", global = true)]
    pub files_from: Option<PathBuf>,
    /// Names end in NUL, and not a line break, in --files-from and from find -l
    #[arg(short = '0', long, global = true)]
    pub null: bool,
    /// In folders, take only the files that match; !GLOB leaves out (repeatable)
    #[arg(short, long = "glob", value_name = "GLOB", global = true)]
    pub globs: Vec<String>,
    /// In folders, take hidden files too
    #[arg(long, global = true)]
    pub hidden: bool,
    /// In folders, disregard .gitignore and .ignore
    #[arg(long, global = true)]
    pub no_ignore: bool,
    /// In folders, follow symbolic links
    #[arg(short = 'L', long, global = true)]
    pub follow: bool,
    /// Read inputs that have no byte-order mark in this encoding [default: detected]
    #[arg(short = 'E', long, value_name = "NAME", global = true)]
    encoding: Option<Encoding>,
    /// Read binary files as text
    #[arg(short = 'a', long = "text", global = true)]
    binary_as_text: bool,
    /// Keep label files in this folder, and not beside their documents
    #[arg(long, value_name = "DIR", global = true)]
    pub labels: Option<PathBuf>,
    /// The moment that "tomorrow" counts from, as in 2024-03-01T09:30 [default: the local time]
    #[arg(long, value_name = "DATETIME", value_parser = moment, global = true)]
    now: Option<DateTime>,
    /// Whether 03/04/2024 has its month or its day first [default: mdy]
    #[arg(long, value_name = "ORDER", global = true)]
    date_order: Option<DateOrder>,
    /// When to colour the output
    #[arg(long, value_name = "WHEN", default_value_t, global = true)]
    color: ColorChoice,
    /// The browser's colours
    #[arg(long, value_name = "NAME", global = true)]
    pub theme: Option<String>,
    /// How many threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", global = true)]
    threads: Option<usize>,
    #[command(flatten)]
    download: DownloadOptions,
    #[command(flatten)]
    pub rules: RuleOptions,
    /// Read once, since a file of definitions may be a pipe.
    #[arg(skip)]
    language: OnceLock<pattern::Options>,
}

impl Options {
    pub fn threads(&self) -> usize {
        match self.threads {
            None | Some(0) => thread::available_parallelism().map_or(1, usize::from),
            Some(count) => count.min(THREAD_LIMIT),
        }
    }

    /// Makes `-j` hold for the work inside one document too.
    pub fn limit_threads(&self) {
        if self.threads.is_some() {
            // If this fails, the default pool serves.
            let _ = rayon::ThreadPoolBuilder::new()
                .num_threads(self.threads())
                .build_global();
        }
    }

    pub fn look(&self) -> Look {
        self.look_on(io::stdout().is_terminal())
    }

    pub fn look_on(&self, terminal: bool) -> Look {
        let unwanted = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|name| name == "dumb");
        let coloured = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => terminal && !unwanted,
        };
        Look { terminal, coloured }
    }

    pub fn loader(&self) -> Result<Loader, Error> {
        let dates = Dates {
            now: self.now,
            is_day_first: self.date_order.or_else(users_date_order) == Some(DateOrder::Dmy),
        };
        let pieces = self.definitions.iter().filter(|path| holds_pieces(path));
        let pieces: Result<Vec<_>, _> = pieces.map(|path| read(path)).collect();
        let mut catalogue = users_catalogue().with_entities(&pieces?, dates)?;
        if let Some(rules) = self.rules.load(self)? {
            catalogue = catalogue.with_rules(rules);
        }
        let format = self.format.as_ref().map(|name| catalogue.format(name));
        Ok(Loader {
            format: format
                .transpose()
                .map_err(|error| Error::Usage(error.to_string()))?,
            catalogue,
            rendered: !self.source,
            labels: self.labels.clone(),
            reads_labels: true,
            label_names: OnceLock::new(),
            reading: ReadOptions {
                binary_as_text: self.binary_as_text,
                encoding: self.encoding,
                format: self.format.as_deref().map(str::to_ascii_lowercase),
                limits: self.download.limits(),
            },
        })
    }

    /// `-i`, and the definitions of every `-f`.
    pub fn pattern_options(&self) -> Result<pattern::Options, Error> {
        if let Some(options) = self.language.get() {
            return Ok(options.clone());
        }
        let mut options = pattern::Options {
            ignore_case: self.ignore_case,
            ..Default::default()
        };
        for path in self.definitions.iter().filter(|path| !holds_pieces(path)) {
            options.definitions.load(read(path)?)?;
        }
        Ok(self.language.get_or_init(|| options).clone())
    }
}

fn holds_pieces(path: &Path) -> bool {
    path.extension().is_some_and(|each| each == "pieces")
}

fn read(path: &Path) -> Result<Arc<Source>, Error> {
    read_source(path).map_err(|error| Error::input(path.display(), error))
}

/// The clock time as it is written: a zone says where that is, and changes nothing.
fn moment(text: &str) -> Result<DateTime, &'static str> {
    let moment = text.trim().trim_end_matches(['Z', 'z']).parse();
    moment.map_err(
        |_| "write a date, as in 2024-03-01, 2024-03-01T09:30 or 2024-03-01T09:30:00+01:00",
    )
}

/// The other settings are the browser's, which reports their faults.
fn users_date_order() -> Option<DateOrder> {
    match Settings::load() {
        Ok(loaded) => loaded?.0.date_order,
        Err(settings::Error::Invalid(fault)) if fault.source.text.contains("date_order") => {
            say(format_args!("warning: the settings are left out: {fault}"));
            None
        }
        Err(_) => None,
    }
}

/// The built-in formats and the user's own parsers. One that is broken is reported and left out.
fn users_catalogue() -> Arc<Catalogue> {
    let (catalogue, problems) = match folders::configuration() {
        Ok(Some(folder)) => Catalogue::with_parsers_in(&folder.join("parsers")),
        Ok(None) => (Catalogue::built_in(), Vec::new()),
        Err(error) => (Catalogue::built_in(), vec![error.to_string()]),
    };
    for problem in problems {
        say(format_args!("warning: {problem}"));
    }
    catalogue
}

/// How inputs are read, and which parsers see them.
pub struct Loader {
    pub catalogue: Arc<Catalogue>,
    /// None: each document's own.
    pub format: Option<Format>,
    /// Whether pages are read as they are displayed.
    pub rendered: bool,
    pub reading: ReadOptions,
    /// The folder of `--labels`.
    pub labels: Option<PathBuf>,
    reads_labels: bool,
    /// The names of every input's labels, once a pattern has needed them.
    label_names: OnceLock<Arc<BTreeSet<String>>>,
}

impl Loader {
    /// A document's names, its labels among them.
    pub fn structure(&self, document: Document) -> Structure {
        let structure = (self.catalogue.open(Arc::new(document), self.format.clone()))
            .in_view(self.rendered)
            .among_labels(self.label_names.get().cloned().unwrap_or_default());
        let (document, folder) = (structure.shared_document(), self.labels.as_deref());
        let store = match document.path() {
            _ if !self.reads_labels => None,
            Some(file) => Some(Store::of_file(file, folder)),
            None => Store::locate(document, folder),
        };
        match store.map(|store| store.load(document)) {
            Some(Ok(labels)) => with_labels(&structure, Arc::new(labels)),
            Some(Err(error)) => structure.with_unread_labels(&error.to_string()),
            None => structure,
        }
    }

    /// For a command that reads the stores itself.
    pub fn without_labels(mut self) -> Self {
        self.reads_labels = false;
        self
    }

    /// Runs a check of names, and prints its warnings. Only if it fails are the inputs' label
    /// files consulted, so that other searches never pay for that.
    pub fn check(
        &self,
        inputs: &Inputs,
        check: impl Fn(&Structure) -> Result<Vec<Diagnostic>, Diagnostic>,
    ) -> Result<(), Error> {
        let warnings = match check(&self.blank()) {
            Ok(warnings) => warnings,
            Err(_) => {
                let (_, faults) = self.learn_label_names(inputs);
                rules::learn_computed_types(self, inputs, || check(&self.blank()).is_ok());
                // The name may be in a file that can't be read.
                check(&self.blank()).inspect_err(|_| {
                    for fault in faults {
                        fault.report();
                    }
                })?
            }
        };
        for warning in warnings {
            say(format_args!("warning: {warning}"));
        }
        Ok(())
    }

    /// Makes the names of all the inputs' labels known in each. Also gives what could not be read.
    pub fn learn_label_names(&self, inputs: &Inputs) -> (&BTreeSet<String>, Vec<Error>) {
        let mut faults = Vec::new();
        let names = self.label_names.get_or_init(|| {
            let mut names = BTreeSet::new();
            for input in inputs.walk().flatten() {
                match self.label_names_of(&input) {
                    Ok(own) => names.extend(own),
                    Err(error) => faults.push(error),
                }
            }
            Arc::new(names)
        });
        (names, faults)
    }

    fn label_names_of(&self, input: &Input) -> Result<Vec<String>, Error> {
        let store = self.store_of(input);
        Ok(store.map_or(Ok(Vec::new()), |store| store.names())?)
    }

    /// Where an input's labels are read from.
    pub fn store_of(&self, input: &Input) -> Option<Store> {
        let folder = self.labels.as_deref();
        match input {
            Input::Standard => None,
            Input::Named(file) | Input::Found(file) => Some(Store::of_file(file, folder)),
            Input::Url(url) => match url.to_file_path() {
                Ok(file) if url.scheme() == "file" => Some(Store::of_file(&file, folder)),
                _ => Store::of_address(&shown_url(url), folder),
            },
        }
    }

    /// An empty document, for asking about names without an input.
    pub fn blank(&self) -> Structure {
        self.structure(Document::from_text("", ""))
    }
}
