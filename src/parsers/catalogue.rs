//! Every format on offer, and the choice of sources for a document.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::entity::{Dates, Entities};
use super::format::Clue;
use super::rules::{Annotator, Rulebook};
use super::source::{Parser, Vocabulary};
use super::user::{self, Addition};
use super::{Format, Offer, Structure, UnknownFormat, syntax, text};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::Document;

/// The formats that documents can be read as. A format's data is loaded when first needed.
#[derive(Clone)]
pub struct Catalogue {
    plain: Format,
    structured: Vec<Format>,
    /// Kinds of plain text, such as logs, whose names say only that they are text.
    systems: Vec<Format>,
    /// The user's parsers.
    additions: Vec<Addition>,
    pub(super) entities: Arc<Entities>,
    pub(super) rules: Option<Arc<Rulebook>>,
}

impl Catalogue {
    /// The formats that are compiled in.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Catalogue>> = LazyLock::new(|| Arc::new(Catalogue::new()));
        Arc::clone(&BUILT_IN)
    }

    fn new() -> Self {
        Self {
            plain: text::format(),
            structured: syntax::formats()
                .into_iter()
                .chain([super::markdown::format()])
                .chain(super::table::formats())
                .collect(),
            systems: user::built_in(),
            additions: Vec::new(),
            entities: Arc::default(),
            rules: None,
        }
    }

    /// The same with the parsers in `folder`, and a message for each that could not be loaded.
    pub fn with_parsers_in(folder: &Path) -> (Arc<Self>, Vec<String>) {
        let built_in = Self::built_in();
        let formats = Vec::from_iter(built_in.formats().cloned());
        let (additions, mut problems) = user::load(folder, &formats);
        let pieces = user::pieces_in(folder, &mut problems);
        let catalogue = Self {
            plain: built_in.plain.clone(),
            structured: built_in.structured.clone(),
            systems: built_in.systems.clone(),
            additions,
            entities: Arc::new(Entities::new(pieces, Dates::default())),
            rules: None,
        };
        (Arc::new(catalogue), problems)
    }

    /// The same with more files of pieces, and with dates read as the user asks.
    pub(crate) fn with_entities(
        &self,
        pieces: &[Arc<Source>],
        dates: Dates,
    ) -> Result<Arc<Self>, Diagnostic> {
        Ok(Arc::new(Self {
            entities: Arc::new(self.entities.with(pieces, dates)?),
            ..self.clone()
        }))
    }

    /// The same, where what these rules annotate has names too.
    pub(crate) fn with_rules(&self, rules: Rulebook) -> Arc<Self> {
        Arc::new(Self {
            rules: Some(Arc::new(rules)),
            ..self.clone()
        })
    }

    pub(super) fn is_users(&self, namespace: &str) -> bool {
        let mut added = self.additions.iter();
        added.any(|each| each.format.parser().namespace() == namespace)
    }

    /// The format with this name or extension, in any letter case.
    pub fn format(&self, name: &str) -> Result<Format, UnknownFormat> {
        self.formats()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .or_else(|| self.formats().find(|format| format.has_extension(name)))
            .cloned()
            .ok_or_else(|| UnknownFormat {
                name: name.to_owned(),
                choices: self.formats().map(|each| each.name().to_owned()).collect(),
            })
    }

    /// The names of a document, read as `format` or else as it seems to be. Parses nothing.
    pub fn open(self: &Arc<Self>, document: Arc<Document>, format: Option<Format>) -> Structure {
        let chosen = format;
        let format = self.base(&document, chosen.as_ref()).clone();
        let added = self.added(&document, chosen.as_ref(), &format);
        let fallback = (format != self.plain).then_some(&self.plain);
        let in_lookup_order = added.into_iter().chain([&format]).chain(fallback);
        let sources = in_lookup_order
            .map(|each| Arc::clone(each.parser()).open(Arc::clone(&document)))
            .collect();
        Structure::new(
            Arc::clone(self),
            document,
            chosen.unwrap_or(format),
            sources,
        )
    }

    /// The types of the rules, every name of every format, and the entities.
    pub fn offer(&self) -> Vec<Offer> {
        let parsed = self.parsers().flat_map(|parser| parser.offer());
        let annotated = self
            .rules
            .iter()
            .flat_map(|book| Annotator::new(book).offer());
        annotated
            .chain(parsed)
            .chain(self.entities.offer())
            .collect()
    }

    pub(super) fn parsers(&self) -> impl Iterator<Item = &dyn Parser> {
        self.formats().map(|format| &**format.parser())
    }

    fn formats(&self) -> impl Iterator<Item = &Format> {
        let added = self.additions.iter().map(|each| &each.format);
        added.chain(self.built_in_formats())
    }

    fn built_in_formats(&self) -> impl Iterator<Item = &Format> {
        let with_plain = [&self.plain].into_iter().chain(&self.structured);
        with_plain.chain(&self.systems)
    }

    /// The built-in format to read a document in, when the user asks for `chosen`.
    fn base<'a>(&'a self, document: &Document, chosen: Option<&'a Format>) -> &'a Format {
        let base = chosen.and_then(|chosen| {
            let addition = self.additions.iter().find(|each| each.format.is(chosen));
            addition.map_or(Some(chosen), |addition| addition.base.as_ref())
        });
        base.unwrap_or_else(|| self.detect(document))
    }

    /// The user's parsers for a document: the one that was asked for, then those bound to it.
    fn added(&self, document: &Document, chosen: Option<&Format>, base: &Format) -> Vec<&Format> {
        let is_chosen = |format: &Format| chosen.is_some_and(|chosen| chosen.is(format));
        let is_bound = |Addition { format, base: own }: &Addition| {
            let mut clues = Clue::STRONGEST_FIRST.into_iter();
            if format.has_signs() {
                clues.any(|clue| format.claims(document, clue))
            } else {
                own.as_ref() == Some(base)
            }
        };
        let additions = self.additions.iter();
        let fitting = additions.filter(|each| is_chosen(&each.format) || is_bound(each));
        let mut added = Vec::from_iter(fitting.map(|each| &each.format));
        added.sort_by_key(|format| !is_chosen(format));
        added
    }

    fn detect(&self, document: &Document) -> &Format {
        let mut clues = Clue::STRONGEST_FIRST.into_iter();
        match clues.find_map(|clue| self.shown_by(document, clue)) {
            Some(format) if format.is(&self.plain) => {
                self.system_for(document).unwrap_or(&self.plain)
            }
            found => found.unwrap_or(&self.plain),
        }
    }

    fn shown_by(&self, document: &Document, clue: Clue) -> Option<&Format> {
        let claims = |format: &&Format| format.claims(document, clue);
        let bound = self.additions.iter().find_map(|each| {
            let base = each.base.as_ref()?;
            claims(&&each.format).then_some(base)
        });
        let built_in = || self.systems.iter().chain(&self.structured).find(claims);
        bound.or_else(built_in).or_else(|| match clue {
            Clue::MediaType => self.named_by(document.media_type()?),
            _ => Some(&self.plain).filter(claims),
        })
    }

    fn system_for(&self, document: &Document) -> Option<&Format> {
        let mut systems = self.systems.iter();
        systems.find(|format| format.claims(document, Clue::Content))
    }

    /// The format that a subtype names, as in `text/x-python` and `application/ld+json`.
    /// `text/plain` names none: servers say that of whatever they don't know.
    fn named_by(&self, media_type: &str) -> Option<&Format> {
        let subtype = media_type.split_once('/')?.1.trim_start_matches("x-");
        let word = match subtype {
            "xhtml+xml" => "html",
            "ecmascript" => "javascript",
            "tab-separated-values" => "tsv",
            "shellscript" => "bash",
            "java-source" => "java",
            "csrc" | "chdr" => "c",
            "c++" | "c++src" | "c++hdr" => "cpp",
            _ => subtype.rsplit('+').next()?,
        };
        let mut formats = self.structured.iter();
        formats.find(|format| format.name() == word || format.has_extension(word))
    }
}
