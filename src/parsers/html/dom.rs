//! A page's tree as a browser builds it, with the place of every node in the source.
//!
//! Nodes hold only regions. Text and attributes are decoded when they are read, so a query for
//! elements pays for neither.

use std::borrow::Cow;

use html5ever::LocalName;

use super::attributes::{Attribute, Attributes};
use super::characters::{Escaping, Runs};
use super::flow::Flow;
use crate::cancel::{Cancel, Cancelled};
use crate::region::Region;

/// A node's place in tree order. The document is 0.
pub(super) type Id = u32;

pub struct Dom {
    pub(super) source: String,
    pub(super) nodes: Vec<Stored>,
    /// In source order, with those that a browser ignores.
    pub(super) marks: Vec<Mark>,
    /// Where tags were first ignored because they nest too deeply.
    pub(super) too_deep_at: Option<Region>,
}

pub(super) struct Stored {
    pub content: Content,
    pub extent: Region,
    pub parent: Id,
    /// The first node that is not this one or a descendant.
    pub after: Id,
}

#[derive(Default)]
pub(super) enum Content {
    /// The document, or a comment.
    #[default]
    Other,
    Text(Escaping),
    Element(Element),
}

pub(super) struct Element {
    pub tag: LocalName,
    /// SVG or MathML.
    pub is_foreign: bool,
    /// Empty if the source has none, as the next two may be.
    pub start_tag: Region,
    pub end_tag: Region,
    /// The tag with the attributes: for a reopened `<b>`, the one that first opened it.
    pub attributes: Region,
}

/// A tag, a comment or a doctype.
pub(super) struct Mark {
    pub region: Region,
    pub kind: MarkKind,
    /// The element that a tag starts or ends.
    pub element: Option<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkKind {
    StartTag,
    EndTag,
    Comment,
    Doctype,
}

impl Dom {
    pub fn parse(source: &str, cancel: &Cancel) -> Result<Self, Cancelled> {
        super::tokens::parse(source, cancel)
    }

    /// The document, whose children are `<html>` and the comments around it.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// Every element, in tree order.
    pub fn elements(&self) -> impl Iterator<Item = Node<'_>> {
        let nodes = self.root().descendants();
        nodes.filter(|node| node.element().is_some())
    }

    pub(super) fn node(&self, id: Id) -> Node<'_> {
        Node { dom: self, id }
    }
}

/// An element, a stretch of text, a comment or the document.
#[derive(Clone, Copy)]
pub struct Node<'d> {
    dom: &'d Dom,
    pub(super) id: Id,
}

impl<'d> Node<'d> {
    /// An element's name, in lower case.
    pub fn tag(self) -> Option<&'d str> {
        self.element().map(|element| &*element.tag)
    }

    /// From an element's start tag through its end tag, or to where a browser closes it.
    pub fn extent(self) -> Region {
        self.stored().extent
    }

    /// None for an element that a browser supplies, such as a missing `<tbody>`.
    pub fn start_tag(self) -> Option<Region> {
        Some(self.element()?.start_tag).filter(|tag| !tag.is_empty())
    }

    pub fn end_tag(self) -> Option<Region> {
        Some(self.element()?.end_tag).filter(|tag| !tag.is_empty())
    }

    pub fn attributes(self) -> impl Iterator<Item = Attribute<'d>> {
        let tag = self.element().map(|element| element.attributes);
        Attributes::new(&self.dom.source, tag.unwrap_or_default())
    }

    /// An attribute's decoded value.
    pub fn attribute(self, name: &str) -> Option<Cow<'d, str>> {
        let found = self.attributes().find(|each| each.is_named(name));
        found.map(|attribute| attribute.value())
    }

    /// How the node takes part in the displayed text. Text is inline.
    pub fn flow(self) -> Flow {
        let element = self.element();
        element.map_or(Flow::Inline, |each| Flow::of(&each.tag, each.is_foreign))
    }

    /// A text node's decoded text, in pieces with their sources. Other nodes have none.
    /// An entity or a CRLF is a piece of its own; any other piece is its source, byte for byte.
    pub fn runs(self) -> impl Iterator<Item = (Cow<'d, str>, Region)> {
        match self.stored().content {
            Content::Text(escaping) => Runs::new(&self.dom.source, self.extent(), escaping),
            _ => Runs::new("", Region::default(), Escaping::Raw),
        }
    }

    pub fn parent(self) -> Option<Self> {
        (self.id != 0).then(|| self.dom.node(self.stored().parent))
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let within = move |id| (id < self.stored().after).then(|| self.dom.node(id));
        std::iter::successors(within(self.id + 1), move |last| within(last.stored().after))
    }

    /// In tree order, without the node itself.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.id + 1..self.stored().after).map(move |id| self.dom.node(id))
    }

    pub(super) fn element(self) -> Option<&'d Element> {
        match &self.stored().content {
            Content::Element(element) => Some(element),
            _ => None,
        }
    }

    pub(super) fn stored(self) -> &'d Stored {
        &self.dom.nodes[self.id as usize]
    }
}
