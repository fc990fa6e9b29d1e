//! Every format on offer, and the choice of sources for a document.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::source::Parser;
use super::{Format, Offer, Structure, UnknownFormat, syntax, text};
use crate::document::Document;

/// The formats that documents can be read as. A format's data is loaded when first needed.
pub struct Catalogue {
    plain: Format,
    structured: Vec<Format>,
}

impl Catalogue {
    /// The formats that are compiled in.
    pub fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Catalogue>> = LazyLock::new(|| {
            Arc::new(Catalogue {
                plain: text::format(),
                structured: syntax::formats()
                    .into_iter()
                    .chain([super::markdown::format()])
                    .chain(super::table::formats())
                    .collect(),
            })
        });
        Arc::clone(&BUILT_IN)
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
        let format = format.unwrap_or_else(|| self.detect(&document).clone());
        let fallback = (format != self.plain).then_some(&self.plain);
        let in_lookup_order = [&format].into_iter().chain(fallback);
        let sources = in_lookup_order
            .map(|each| Arc::clone(each.parser()).open(Arc::clone(&document)))
            .collect();
        Structure::new(Arc::clone(self), document, format, sources)
    }

    /// Every name of every format.
    pub fn offer(&self) -> Vec<Offer> {
        self.parsers().flat_map(|parser| parser.offer()).collect()
    }

    pub(super) fn parsers(&self) -> impl Iterator<Item = &dyn Parser> {
        self.formats().map(|format| &**format.parser())
    }

    fn formats(&self) -> impl Iterator<Item = &Format> {
        [&self.plain].into_iter().chain(&self.structured)
    }

    fn detect(&self, document: &Document) -> &Format {
        let (path, text) = (Path::new(document.name()), document.text());
        self.formats()
            .find(|format| format.takes_over(path, text))
            .or_else(|| self.formats().find(|format| format.claims_path(path)))
            .or_else(|| self.formats().find(|format| format.claims_text(text)))
            .unwrap_or(&self.plain)
    }
}
