//! The TOML file that declares a parser. Users keep these, so what a version accepts only grows.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use super::Addition;
use super::program::{DEFAULT_TIME_LIMIT, Program};
use super::query::Query;
use super::system::{System, SystemSource};
use super::words::{Declared, Words};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::{Document, read_source};
use crate::parsers::format::{Format, Signs};
use crate::parsers::labelled::{Failure, Labelled, LabelledSource};
use crate::parsers::source::Parser;
use crate::parsers::syntax;

const VERSION: u32 = 1;

/// Read alone first, so that a later version's keys are not reported as slips.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    #[serde(rename = "version")]
    _version: u32,
    namespace: Option<Spanned<String>>,
    format: Option<Spanned<String>>,
    definitions: Option<Spanned<String>>,
    query: Option<Spanned<String>>,
    command: Option<Spanned<Vec<String>>>,
    time_limit: Option<Spanned<f64>>,
    #[serde(default)]
    detect: Signs,
    #[serde(default)]
    names: BTreeMap<String, Spanned<String>>,
}

/// Where the files that a manifest mentions are.
pub enum Home<'a> {
    Folder(&'a Path),
    /// The text of its definitions.
    BuiltIn(&'static str),
}

type Read<T> = Result<T, Diagnostic>;
type Entries = Vec<(String, String)>;

/// The parser called `name`. It may build on one of `formats`.
pub fn read(name: &str, source: &Arc<Source>, home: &Home, formats: &[Format]) -> Read<Addition> {
    check_version(source)?;
    let reader = Reader {
        manifest: decode(source)?,
        name,
        source,
        home,
    };
    let (base, parser) = (reader.base(formats)?, reader.parser()?);
    let signs = reader.manifest.detect;
    if let (Home::Folder(_), Some(Err(error))) = (home, signs.opening_regex()) {
        let key = source.text.rfind("opening").unwrap_or(0);
        let message = error.to_string();
        let cause = message.rsplit("error: ").next().unwrap_or_default();
        let message = format!("bad regex in `opening`: {cause}");
        return Err(Diagnostic::new(source, key..key, message));
    }
    if signs.shared.is_some() {
        let key = source.text.rfind("shared").unwrap_or(0);
        return Err(Diagnostic::new(
            source,
            key..key,
            "only built-in formats have `shared`",
        ));
    }
    let format = Format::new(name, signs, parser);
    Ok(Addition { format, base })
}

fn decode<T: DeserializeOwned>(source: &Arc<Source>) -> Read<T> {
    toml::from_str(&source.text)
        .map_err(|error| Diagnostic::new(source, error.span().unwrap_or(0..0), error.message()))
}

fn check_version(source: &Arc<Source>) -> Read<()> {
    match decode::<Versioned>(source)?.version {
        Some(version) if *version.get_ref() == VERSION => Ok(()),
        Some(version) => {
            let message = format!("this release reads only manifests of version {VERSION}");
            Err(Diagnostic::new(source, version.span(), message))
        }
        None => Err(Diagnostic::new(source, 0..0, "the manifest has no version")
            .with_hint(format!("begin it with `version = {VERSION}`"))),
    }
}

struct Reader<'a> {
    manifest: Manifest,
    name: &'a str,
    source: &'a Arc<Source>,
    home: &'a Home<'a>,
}

impl Reader<'_> {
    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, span, message)
    }

    fn base(&self, formats: &[Format]) -> Read<Option<Format>> {
        let Some(name) = &self.manifest.format else {
            return Ok(None);
        };
        let found = formats.iter().find(|each| each.name() == name.get_ref());
        found.cloned().map(Some).ok_or_else(|| Diagnostic {
            hint: did_you_mean(name.get_ref(), formats.iter().map(Format::name)),
            ..self.error(name.span(), format!("unknown format `{name}`"))
        })
    }

    fn parser(&self) -> Read<Arc<dyn Parser>> {
        let manifest = &self.manifest;
        match (&manifest.definitions, &manifest.query, &manifest.command) {
            (Some(file), None, None) => self.system(file),
            (None, Some(file), None) => self.query(file),
            (None, None, Some(command)) => self.program(command),
            _ => {
                let message = "a parser has exactly one of `definitions`, `query` and `command`";
                Err(self.error(0..0, message))
            }
        }
    }

    fn system(&self, file: &Spanned<String>) -> Read<Arc<dyn Parser>> {
        let system = Arc::new(System::new(self.file(file)?));
        let entries = match self.home {
            // Its regexes are not compiled until a document needs them.
            Home::BuiltIn(_) => self.declared(),
            Home::Folder(_) => self.chosen(system.entries()?, file)?,
        };
        Ok(Arc::new(Declared {
            words: self.words(entries)?,
            open: move |words, document| {
                Box::new(SystemSource::new(words, Arc::clone(&system), document)) as _
            },
        }))
    }

    fn query(&self, file: &Spanned<String>) -> Read<Arc<dyn Parser>> {
        let Some(format) = &self.manifest.format else {
            let error = self.error(file.span(), "a query needs a grammar");
            return Err(error.with_hint("name one, as in `format = \"java\"`"));
        };
        let grammar = syntax::grammar(format.get_ref()).ok_or_else(|| {
            self.error(
                format.span(),
                format!("`{format}` has no tree-sitter grammar"),
            )
        })?;
        let query = Query::new(grammar, self.file(file)?);
        let entries = self.chosen(query.entries(), file)?;
        self.listing(entries, move |document, cancel| query.run(document, cancel))
    }

    fn program(&self, command: &Spanned<Vec<String>>) -> Read<Arc<dyn Parser>> {
        let (Home::Folder(folder), [program, arguments @ ..]) = (self.home, &command.get_ref()[..])
        else {
            return Err(self.error(command.span(), "the command names no program"));
        };
        if self.manifest.names.is_empty() {
            let error = self.error(command.span(), "a program's names must be declared");
            return Err(error.with_hint("list its labels under `[names]`, as `Label = \"help\"`"));
        }
        let time_limit = match &self.manifest.time_limit {
            None => DEFAULT_TIME_LIMIT,
            Some(seconds) => Duration::try_from_secs_f64(*seconds.get_ref())
                .ok()
                .filter(|limit| !limit.is_zero())
                .ok_or_else(|| self.error(seconds.span(), "expected seconds, more than 0"))?,
        };
        let program = Program {
            program: program.clone(),
            arguments: arguments.to_vec(),
            folder: folder.to_path_buf(),
            time_limit,
        };
        self.listing(self.declared(), move |document, cancel| {
            program.run(document, cancel)
        })
    }

    /// A parser that lists all its regions in one run.
    fn listing(
        &self,
        entries: Entries,
        run: impl Fn(&Arc<Document>, &Cancel) -> Result<Vec<Labelled>, Failure> + Send + Sync + 'static,
    ) -> Read<Arc<dyn Parser>> {
        let run = Arc::new(run);
        Ok(Arc::new(Declared {
            words: self.words(entries)?,
            open: move |words: Arc<Words>, document| {
                let run = Arc::clone(&run);
                Box::new(LabelledSource::new(words, move |cancel| {
                    run(&document, cancel)
                })) as _
            },
        }))
    }

    fn file(&self, name: &Spanned<String>) -> Read<Arc<Source>> {
        match self.home {
            Home::BuiltIn(text) => Ok(Source::file(name.get_ref(), *text)),
            Home::Folder(folder) => read_source(&folder.join(name.get_ref()))
                .map_err(|error| self.error(name.span(), format!("{name}: {error}"))),
        }
    }

    /// The names under `[names]`, in the order that they are written.
    fn declared(&self) -> Entries {
        let mut names = Vec::from_iter(&self.manifest.names);
        names.sort_by_key(|(_, help)| help.span().start);
        let entry = |(name, help): (&String, &Spanned<String>)| (name.clone(), help.to_string());
        names.into_iter().map(entry).collect()
    }

    /// The declared names, which `file` must have, or else all that it has.
    fn chosen(&self, found: Entries, file: &Spanned<String>) -> Read<Entries> {
        let known = || found.iter().map(|entry| entry.0.as_str());
        for (name, help) in &self.manifest.names {
            if !known().any(|each| each == name) {
                return Err(Diagnostic {
                    hint: did_you_mean(name, known()),
                    ..self.error(help.span(), format!("{file} has no name `{name}`"))
                });
            }
        }
        match (found.is_empty(), self.manifest.names.is_empty()) {
            (true, _) => Err(self.error(file.span(), format!("{file} has no names"))),
            (false, true) => Ok(found),
            (false, false) => Ok(self.declared()),
        }
    }

    fn words(&self, entries: Entries) -> Read<Arc<Words>> {
        let (namespace, span) = match &self.manifest.namespace {
            Some(given) => (given.to_string(), given.span()),
            None => (camel_case(self.name), 0..0),
        };
        let is_name = namespace.starts_with(char::is_uppercase)
            && namespace.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_name {
            let error = self.error(span, format!("`{namespace}` cannot be a namespace"));
            return Err(error.with_hint("set `namespace` to a capitalised word"));
        }
        Ok(Arc::new(Words { namespace, entries }))
    }
}

/// `build-log` gives `BuildLog`.
fn camel_case(name: &str) -> String {
    let parts = name.split(|c: char| !c.is_alphanumeric());
    let capitalised = parts.flat_map(|part| {
        let mut letters = part.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(letters)
    });
    capitalised.collect()
}
