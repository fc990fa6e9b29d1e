//! A format: its name, the parser that reads it, and the signs that a document is in it.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use regex::bytes::{Regex, RegexBuilder};
use serde::Deserialize;

use super::place::{PathGlob, UrlPattern};
use super::source::Parser;
use crate::diagnostic::{did_you_mean, printable};
use crate::document::Document;

/// How many bytes at the start of a document may show its format.
const OPENING_LENGTH: usize = 8192;

/// How a format is recognised.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Signs {
    /// Beside those whose subtype is the format's name or one of its extensions.
    pub media_types: Vec<String>,
    pub urls: Vec<UrlPattern>,
    pub paths: Vec<PathGlob>,
    /// In lower case, without the dot.
    pub extensions: Vec<String>,
    pub file_names: Vec<String>,
    /// The programs that a `#!` line may name, without their versions.
    pub interpreters: Vec<String>,
    pub shared: Option<SharedExtension>,
    /// A regex for the start of a document whose name tells nothing.
    pub opening: Option<String>,
}

/// Another format's extension, which this one takes when the text has its marks.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SharedExtension {
    extension: String,
    containing: String,
    #[serde(skip)]
    regex: OnceLock<Regex>,
}

/// The program that a script's first line names, directly or through `env`, less its version.
fn interpreter(text: &str) -> Option<&str> {
    let line = text.strip_prefix("#!")?.split(['\r', '\n']).next()?;
    let words = line.split_whitespace();
    let words = words.filter(|word| !word.starts_with('-') && !word.contains('='));
    let mut programs = words.filter_map(|word| word.rsplit('/').next());
    let program = programs.find(|program| !["env", "busybox"].contains(program))?;
    Some(program.trim_end_matches(|each: char| each.is_ascii_digit() || each == '.'))
}

impl Signs {
    pub fn opening_regex(&self) -> Option<Result<Regex, regex::Error>> {
        let anchored = format!(r"\A(?:{})", self.opening.as_ref()?);
        // Unicode's classes take far longer to compile, and few openings need them.
        let build = |unicode| RegexBuilder::new(&anchored).unicode(unicode).build();
        Some(build(false).or_else(|_| build(true)))
    }
}

/// What can tell a document's format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clue {
    MediaType,
    /// A URL pattern or a path glob.
    Place,
    /// An extension that two formats use, with the marks of one in the text.
    SharedName,
    /// The file's name, or its extension.
    Name,
    Content,
}

impl Clue {
    pub const STRONGEST_FIRST: [Self; 5] = [
        Self::MediaType,
        Self::Place,
        Self::SharedName,
        Self::Name,
        Self::Content,
    ];
}

/// A way to read a document, such as `text` or `java`. Cheap to clone.
#[derive(Clone)]
pub struct Format(Arc<Parts>);

struct Parts {
    name: String,
    signs: Signs,
    opening: OnceLock<Option<Regex>>,
    parser: Arc<dyn Parser>,
}

impl Format {
    pub(super) fn new(name: &str, signs: Signs, parser: Arc<dyn Parser>) -> Self {
        Self(Arc::new(Parts {
            name: name.to_owned(),
            signs,
            opening: OnceLock::new(),
            parser,
        }))
    }

    /// The name that `--as` takes.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub(super) fn parser(&self) -> &Arc<dyn Parser> {
        &self.0.parser
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        let mut known = self.0.signs.extensions.iter();
        known.any(|each| each.trim_start_matches('.').eq_ignore_ascii_case(extension))
    }

    /// Unlike `==`, this tells a user's parser from a built-in format of the same name.
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn has_signs(&self) -> bool {
        let signs = &self.0.signs;
        let lists = [
            &signs.media_types,
            &signs.extensions,
            &signs.file_names,
            &signs.interpreters,
        ];
        lists.iter().any(|list| !list.is_empty())
            || !signs.urls.is_empty()
            || !signs.paths.is_empty()
            || signs.opening.is_some()
    }

    pub(super) fn claims(&self, document: &Document, clue: Clue) -> bool {
        let (signs, url) = (&self.0.signs, document.url());
        let name = Path::new(url.map_or(document.name(), |url| url.path()));
        match clue {
            Clue::MediaType => document.media_type().is_some_and(|given| {
                let mut known = signs.media_types.iter();
                known.any(|each| each.eq_ignore_ascii_case(given))
            }),
            Clue::Place => {
                let has_url = |url| signs.urls.iter().any(|each| each.matches(url));
                let has_path = |path| signs.paths.iter().any(|each| each.matches(path));
                url.is_some_and(has_url) || document.path().is_some_and(has_path)
            }
            Clue::SharedName => self.takes_over(name, document.text()),
            Clue::Name => self.claims_path(name),
            // Every command checks its names on an empty document, which is not worth a regex.
            Clue::Content => !document.text().is_empty() && self.claims_text(document.text()),
        }
    }

    fn claims_path(&self, path: &Path) -> bool {
        let mut file_names = self.0.signs.file_names.iter();
        let extension = path.extension().and_then(|extension| extension.to_str());
        file_names.any(|name| path.ends_with(name))
            || extension.is_some_and(|extension| self.has_extension(extension))
    }

    /// Whether this format takes a document from the one that its extension suggests.
    fn takes_over(&self, path: &Path, text: &str) -> bool {
        self.0.signs.shared.as_ref().is_some_and(|shared| {
            let compile = || {
                let regex = RegexBuilder::new(&shared.containing).unicode(false).build();
                regex.expect("a built-in format's marks are a valid regex")
            };
            path.extension()
                .is_some_and(|each| each.eq_ignore_ascii_case(&shared.extension))
                && shared.regex.get_or_init(compile).is_match(text.as_bytes())
        })
    }

    pub(super) fn claims_text(&self, text: &str) -> bool {
        let opening = self.0.signs.opening.as_deref();
        if let Some(program) = interpreter(text)
            && !opening.is_some_and(|opening| opening.contains("#!"))
        {
            return self.0.signs.interpreters.iter().any(|each| each == program);
        }
        let opening = self.0.opening.get_or_init(|| {
            let regex = self.0.signs.opening_regex()?;
            Some(regex.expect("openings are checked by a test, or when they are loaded"))
        });
        let start = &text.as_bytes()[..text.len().min(OPENING_LENGTH)];
        opening.as_ref().is_some_and(|regex| regex.is_match(start))
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A format was asked for by a name that none has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownFormat {
    pub(super) name: String,
    pub(super) choices: Vec<String>,
}

impl fmt::Display for UnknownFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, choices) = (printable(&self.name), self.choices.join(", "));
        write!(out, "unknown format `{name}` (the formats are {choices})")?;
        match did_you_mean(&self.name, self.choices.iter().map(String::as_str)) {
            Some(hint) => write!(out, "; {hint}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for UnknownFormat {}
