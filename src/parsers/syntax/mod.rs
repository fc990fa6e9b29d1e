//! Names from tree-sitter's syntax trees. What a language's names mean is data: a manifest under
//! `parsers/`, whose selectors are matched in one walk of the tree.
//!
//! Tree-sitter's own queries could say the same, but take tens of milliseconds to compile, which
//! is far longer than most files take to parse.

mod colours;
mod data;
mod embeds;
mod fields;
mod findings;
mod grammar;
mod language;
mod manifest;
mod parse;
mod seed;
mod selector;
mod source;
mod supertypes;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

pub use self::findings::Findings;
pub use self::grammar::Grammar;
use self::language::Language;
use self::manifest::Header;
pub use self::parse::Parsed;
pub use self::seed::Seed;
use super::Format;
use super::html::Html;

/// The name of each folder under `parsers/`, and the text of its manifest.
const MANIFESTS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/manifests.rs"));

/// The grammar of the format with this name.
pub fn grammar(format: &str) -> Option<Grammar> {
    macro_rules! grammar {
        ($package:ident) => {
            Grammar::new($package::LANGUAGE.into(), $package::NODE_TYPES)
        };
    }
    Some(match format {
        "bash" => grammar!(tree_sitter_bash),
        "c" => grammar!(tree_sitter_c),
        "cpp" => grammar!(tree_sitter_cpp),
        "go" => grammar!(tree_sitter_go),
        "java" => grammar!(tree_sitter_java),
        "html" => grammar!(tree_sitter_html),
        "javascript" => grammar!(tree_sitter_javascript),
        "python" => grammar!(tree_sitter_python),
        "rust" => grammar!(tree_sitter_rust),
        "tsx" => Grammar::new(
            tree_sitter_typescript::LANGUAGE_TSX.into(),
            tree_sitter_typescript::TSX_NODE_TYPES,
        ),
        "typescript" => Grammar::new(
            tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into(),
            tree_sitter_typescript::TYPESCRIPT_NODE_TYPES,
        ),
        "css" => grammar!(tree_sitter_css),
        "json" => grammar!(tree_sitter_json),
        "toml" => grammar!(tree_sitter_toml_ng),
        "xml" => Grammar::new(
            tree_sitter_xml::LANGUAGE_XML.into(),
            tree_sitter_xml::XML_NODE_TYPES,
        ),
        "yaml" => grammar!(tree_sitter_yaml),
        _ => return None,
    })
}

/// A format for each manifest. Only their headers are read.
pub fn formats() -> Vec<Format> {
    let formats = MANIFESTS.iter().map(|&(name, manifest)| {
        let grammar = grammar(name).unwrap_or_else(|| panic!("parsers/{name} has no grammar"));
        let Header {
            namespace, detect, ..
        } = Header::read(name, manifest);
        let language = Language::new(namespace, grammar, manifest);
        let grammar = Arc::new(language);
        match name {
            "html" => Format::new(name, detect, Arc::new(Html { grammar })),
            _ => Format::new(name, detect, grammar),
        }
    });
    formats.collect()
}
