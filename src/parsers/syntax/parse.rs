//! Running tree-sitter on a text, and finding where it could not follow the grammar.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::grammar::Grammar;
use super::seed::Seed;
use super::walk::{Fields, Next, walk};
use crate::cancel::{Cancel, Cancelled};
use crate::region::{Region, RegionSet};

thread_local! {
    /// A parser keeps its stacks and pools from one file to the next.
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

pub struct Parsed {
    pub tree: Tree,
    /// The outermost stretches that made no sense, and an empty region where a token is missing.
    pub errors: RegionSet,
    first_error_line: Option<usize>,
    /// Whether the grammar saw the text as it is, so that edits to the one are edits to the other.
    pub(super) is_verbatim: bool,
}

impl Parsed {
    pub fn new(grammar: &Grammar, text: &str, cancel: &Cancel) -> Result<Self, Cancelled> {
        Self::grown(grammar, text, None, cancel)
    }

    /// The same, reusing what it can of an earlier tree.
    pub(super) fn grown(
        grammar: &Grammar,
        text: &str,
        seed: Option<Seed>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let bytes = with_line_feeds(text);
        let parse = |old: Option<&Tree>| parse(grammar, &bytes, old, cancel).ok_or(Cancelled);
        let is_verbatim = matches!(bytes, Cow::Borrowed(_));
        let grown = (seed.filter(|_| is_verbatim))
            .map(|seed| parse(Some(&seed.edited(text, cancel)?)))
            .transpose()?;
        // How an error is recovered from depends on what was reused, and a text must have one tree.
        let tree = match grown.filter(|tree| !tree.root_node().has_error()) {
            Some(tree) => tree,
            None => parse(None)?,
        };
        let mut errors = Vec::new();
        let mut first_error_line = None;
        walk(&tree, Fields::Ignored, cancel, |place| {
            let (here, node) = (place.here(), place.here().node);
            if !node.has_error() && !node.is_error() {
                return Next::Skip;
            }
            if !node.is_error() && here.children().any(|child| child.node.has_error()) {
                return Next::Enter;
            }
            // Anything but an error node lacks a token, perhaps one that the tree hides.
            let (region, position) = if node.is_error() {
                (here.region(), node.start_position())
            } else {
                (Region::empty_at(here.region().end), node.end_position())
            };
            errors.push(region);
            first_error_line.get_or_insert(position.row + 1);
            Next::Skip
        })?;
        Ok(Self {
            tree,
            errors: errors.into(),
            first_error_line,
            is_verbatim,
        })
    }

    pub fn note(&self) -> Option<String> {
        let line = self.first_error_line?;
        Some(match self.errors.len() {
            1 => format!("1 syntax error, at line {line}"),
            count => format!("{count} syntax errors, the first at line {line}"),
        })
    }
}

/// None if cancelled.
fn parse(grammar: &Grammar, text: &[u8], old: Option<&Tree>, cancel: &Cancel) -> Option<Tree> {
    PARSER.with_borrow_mut(|parser| {
        // This also discards a cancelled parse, which would otherwise be resumed.
        let chosen = parser.set_language(grammar.language());
        chosen.expect("bundled grammars suit this version of tree-sitter");
        let mut progress = |_: &ParseState| match cancel.check() {
            Ok(()) => ControlFlow::Continue(()),
            Err(Cancelled) => ControlFlow::Break(()),
        };
        let options = ParseOptions::new().progress_callback(&mut progress);
        let mut read = |offset: usize, _| text.get(offset..).unwrap_or_default();
        parser.parse_with_options(&mut read, old, Some(options))
    })
}

/// Grammars end a line comment only at LF, so a lone CR is shown to them as one.
fn with_line_feeds(text: &str) -> Cow<'_, [u8]> {
    let original = text.as_bytes();
    let mut bytes = Cow::Borrowed(original);
    for at in memchr::memchr_iter(b'\r', original) {
        if original.get(at + 1) != Some(&b'\n') {
            bytes.to_mut()[at] = b'\n';
        }
    }
    bytes
}
