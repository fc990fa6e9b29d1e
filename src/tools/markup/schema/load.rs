//! Reads a schema's files, in whichever syntax each has. Nothing is fetched.

use std::path::PathBuf;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use url::Url;

use super::ast::{Ast, Define, Kind, Place, title};
use super::{compact, xml};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Files;
use crate::tools::markup::datatypes::is_uri;

/// Since includes can multiply.
const MOST_BYTES: usize = 64 << 20;

pub struct Loader<'a> {
    files: &'a mut Files,
    bytes: &'a mut usize,
}

pub fn load(source: &Arc<Source>, files: &mut Files) -> Result<Ast, Diagnostic> {
    let (place, bytes) = (
        Place {
            source: source.clone(),
            span: 0..0,
        },
        &mut 0,
    );
    Loader { files, bytes }.parse(source, "", &place)
}

impl Loader<'_> {
    fn parse(
        &mut self,
        source: &Arc<Source>,
        namespace: &str,
        place: &Place,
    ) -> Result<Ast, Diagnostic> {
        *self.bytes += source.text.len();
        if *self.bytes > MOST_BYTES {
            return Err(place.report("with its includes, the schema is larger than 64 MiB"));
        }
        let bytes = &mut *self.bytes;
        self.files
            .include(source, (&place.source, place.span.clone()), |files| {
                let loader = Loader { files, bytes };
                match source.text.trim_start().starts_with('<') {
                    true => xml::read(source, namespace, loader),
                    false => compact::read(source, namespace, loader),
                }
            })
    }

    /// The last of `references` names the file. Each is relative to the one before, and the first
    /// to the file that has them.
    pub fn external(
        &mut self,
        references: &[&str],
        namespace: &str,
        place: &Place,
    ) -> Result<Ast, Diagnostic> {
        let mut path = PathBuf::from(place.source.name.clone().unwrap_or_default());
        for reference in references.iter().filter(|it| !it.is_empty()) {
            if !is_uri(reference) || reference.contains('#') {
                return Err(place.report(format!("\"{reference}\" is not the address of a file")));
            }
            path = match Url::parse(reference) {
                Ok(url) => url
                    .to_file_path()
                    .ok()
                    .filter(|_| url.scheme() == "file")
                    .ok_or_else(|| {
                        let refusal = place.report(format!("{reference} is not fetched"));
                        refusal.with_hint("save it beside the schema, and name that file")
                    })?,
                Err(_) => {
                    if !path
                        .as_os_str()
                        .to_string_lossy()
                        .ends_with(std::path::is_separator)
                    {
                        path.pop();
                    }
                    path.join(&*percent_decode_str(reference).decode_utf8_lossy())
                }
            };
        }
        let source = self
            .files
            .read(&path, (&place.source, place.span.clone()))?;
        self.parse(&source, namespace, place)
    }
}

/// The definitions of an included grammar, with `overrides` in place of those that they name.
pub fn included(
    grammar: Ast,
    overrides: Vec<Define>,
    place: &Place,
) -> Result<Vec<Define>, Diagnostic> {
    let Kind::Grammar(mut defines) = grammar.kind else {
        return Err(place.report("only a grammar can be included"));
    };
    let has = |all: &[Define], one: &Define| all.iter().any(|each| each.name == one.name);
    if let Some(stray) = overrides.iter().find(|each| !has(&defines, each)) {
        let name = title(stray.name.as_deref());
        return Err(stray
            .place
            .report(format!("the included grammar does not define {name}")));
    }
    defines.retain(|each| !has(&overrides, each));
    defines.extend(overrides);
    Ok(defines)
}
