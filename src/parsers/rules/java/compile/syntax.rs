//! Parses a snippet with tree-sitter, and says where its nodes lie in the grammar's file.

use std::ops::Range;
use std::sync::Arc;

use tree_sitter::{Node, Parser, Tree};

use super::Checked;
use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::rules::java::Snippet;

pub struct Syntax<'a> {
    pub source: &'a Arc<Source>,
    snippet: Range<usize>,
}

impl<'a> Syntax<'a> {
    pub fn of(snippet: &Snippet<'a>) -> Self {
        Self {
            source: snippet.source,
            snippet: snippet.span.clone(),
        }
    }

    /// The Java grammar takes statements and imports at its top level.
    pub fn parse(&self) -> Checked<Tree> {
        let mut parser = Parser::new();
        let has_language = parser.set_language(&tree_sitter_java::LANGUAGE.into());
        // The grammar does not end a comment at a lone CR.
        let mut text = self.source.text[self.snippet.clone()]
            .replace('\r', "\n")
            .into_bytes();
        let mut tree = has_language.ok().and_then(|()| parser.parse(&text, None));
        if tree
            .as_ref()
            .is_some_and(|it| blank_false_casts(it, &mut text))
        {
            tree = parser.parse(&text, None);
        }
        let Some(tree) = tree else {
            let message = "this Java could not be parsed";
            return Err(Diagnostic::new(self.source, self.snippet.clone(), message));
        };
        match tree.root_node().has_error() {
            true => Err(self.first_error(tree.root_node())),
            false => Ok(tree),
        }
    }

    fn first_error(&self, mut node: Node) -> Diagnostic {
        while let Some(inner) = (node.children(&mut node.walk())).find(Node::has_error) {
            node = inner;
        }
        match node.is_missing() {
            true if node.is_named() => self.error(node, "a name or a value is missing here"),
            true => self.error(node, format!("`{}` is missing here", node.kind())),
            false => self.error(node, "this is not valid Java"),
        }
    }

    pub fn span(&self, node: Node) -> Range<usize> {
        self.snippet.start + node.start_byte()..self.snippet.start + node.end_byte()
    }

    pub fn text(&self, node: Node) -> &'a str {
        &self.source.text[self.span(node)]
    }

    pub fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, self.span(node), message)
    }

    /// A dotted name, without the space and comments inside it.
    pub fn dotted(&self, mut node: Node) -> String {
        let mut parts = Vec::new();
        while node.kind().starts_with("scoped_")
            && let [scope, .., name] = children(node)[..]
        {
            parts.push(self.text(name));
            node = scope;
        }
        parts.push(self.text(node));
        parts.reverse();
        parts.join(".")
    }
}

/// The grammar takes `(a) + 1` for a cast. Without the brackets, it is the sum that Java sees.
fn blank_false_casts(tree: &Tree, text: &mut [u8]) -> bool {
    let (mut cursor, mut has_changed) = (tree.walk(), false);
    loop {
        let node = cursor.node();
        if node.kind() == "cast_expression"
            && field(node, "type").kind().ends_with("type_identifier")
            && matches!(
                text.get(field(node, "value").start_byte()),
                Some(b'+' | b'-')
            )
        {
            let mut walk = node.walk();
            for bracket in node.children(&mut walk).filter(|it| !it.is_named()) {
                text[bracket.byte_range()].fill(b' ');
            }
            has_changed = true;
        }
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return has_changed;
                }
            }
        }
    }
}

/// Without punctuation and comments.
pub fn children(node: Node) -> Vec<Node> {
    let mut cursor = node.walk();
    let named = node.named_children(&mut cursor);
    named.filter(|child| !child.is_extra()).collect()
}

pub fn fields<'t>(node: Node<'t>, name: &str) -> Vec<Node<'t>> {
    let mut cursor = node.walk();
    let found = node.children_by_field_name(name, &mut cursor);
    found.filter(|it| it.is_named() && !it.is_extra()).collect()
}

/// A part that every node of its kind has, in a tree without errors.
pub fn field<'t>(node: Node<'t>, name: &str) -> Node<'t> {
    node.child_by_field_name(name).unwrap_or(node)
}

pub fn first_child(node: Node) -> Node {
    children(node).first().copied().unwrap_or(node)
}
