//! An element's content as RELAX NG sees it: children, and the runs of text between them.

use std::borrow::Cow;
use std::ops::Range;

use roxmltree::Node;

use super::datatypes::{Context, is_blank};
use super::name::{Name, XML_NAMESPACE};
use crate::document::xml::{SPACE, Xml, tag_length};

const GUIDE_PREFIX: &str = "derivative.";

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub xml: &'a Xml,
    /// An element, or the document.
    pub node: Node<'a, 'a>,
}

pub enum Child<'a> {
    /// Comments may lie inside it. Its span leaves out the white space at its ends.
    Text(Cow<'a, str>, Range<usize>),
    Element(Input<'a>),
    Guide(Input<'a>),
}

impl Context for Input<'_> {
    fn namespace(&self, prefix: Option<&str>) -> Option<&str> {
        let declared = self.node.lookup_namespace_uri(prefix);
        declared.or((prefix == Some("xml")).then_some(XML_NAMESPACE))
    }

    fn has_unparsed_entity(&self, name: &str) -> bool {
        self.xml.unparsed_entities.iter().any(|each| each == name)
    }
}

/// The name of the instruction, if the node is one for the normalizer.
pub fn guide_name<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    node.pi()?.target.strip_prefix(GUIDE_PREFIX)
}

impl<'a> Input<'a> {
    pub fn at(self, node: Node<'a, 'a>) -> Self {
        Self { node, ..self }
    }

    pub fn name(self) -> Name {
        Name::of_element(self.node)
    }

    /// With its prefix.
    pub fn written_name(self) -> &'a str {
        let tag = &self.xml.text()[self.node.range().start + 1..];
        &tag[..tag.find([' ', '\t', '\n', '\r', '/', '>']).unwrap_or(0)]
    }

    pub fn start_tag(self) -> Range<usize> {
        let start = self.node.range().start;
        match self.node.is_root() {
            true => start..start,
            false => start..start + tag_length(&self.xml.text()[start..]),
        }
    }

    /// For `<a/>`, the whole tag.
    pub fn end_tag(self) -> Range<usize> {
        let Range { end, .. } = self.node.range();
        match self.node.is_root() {
            true => end..end,
            false => self.xml.text()[..end].rfind('<').unwrap_or(end)..end,
        }
    }

    pub fn attributes(self) -> impl Iterator<Item = (Name, &'a str, Range<usize>)> {
        self.node.attributes().map(|each| {
            let name = Name::new(each.namespace().unwrap_or_default(), each.name());
            (name, each.value(), each.range())
        })
    }

    /// Blank text is left out, unless there is nothing else. Without `sees_guides`, they are
    /// comments. The children of the elements that `unwraps` picks stand in their place.
    pub fn children(
        self,
        sees_guides: bool,
        unwraps: &mut dyn FnMut(Self) -> bool,
    ) -> Vec<Child<'a>> {
        let mut children = Vec::new();
        self.gather(sees_guides, unwraps, &mut children);
        if children.len() > 1 {
            children.retain(|child| !matches!(child, Child::Text(text, _) if is_blank(text)));
        }
        children
    }

    fn gather(
        self,
        sees_guides: bool,
        unwraps: &mut dyn FnMut(Self) -> bool,
        into: &mut Vec<Child<'a>>,
    ) {
        for child in self.node.children().map(|node| self.at(node)) {
            if let Some(text) = child.node.text().filter(|_| child.node.is_text()) {
                let span = child.ink(self);
                match into.last_mut() {
                    Some(Child::Text(run, so_far)) => {
                        match (is_blank(run), is_blank(text)) {
                            (true, _) => *so_far = span,
                            (_, false) => so_far.end = span.end,
                            _ => {}
                        }
                        run.to_mut().push_str(text);
                    }
                    _ => into.push(Child::Text(text.into(), span)),
                }
            } else if child.node.is_element() && unwraps(child) {
                crate::stack::with_room(|| child.gather(sees_guides, unwraps, into));
            } else if child.node.is_element() {
                into.push(Child::Element(child));
            } else if sees_guides && guide_name(child.node).is_some() {
                into.push(Child::Guide(child));
            }
        }
    }

    /// Of a text node, whose own range does not cover entities and CDATA.
    fn ink(self, parent: Self) -> Range<usize> {
        let start =
            (self.node.prev_sibling()).map_or_else(|| parent.start_tag().end, |it| it.range().end);
        let end = (self.node.next_sibling())
            .map_or_else(|| parent.end_tag().start, |it| it.range().start);
        let rest = self.xml.text()[start..end].trim_start_matches(SPACE);
        end - rest.len()..end - rest.len() + rest.trim_end_matches(SPACE).len()
    }
}

impl Child<'_> {
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::Text(_, span) => span.clone(),
            Self::Element(input) | Self::Guide(input) => input.node.range(),
        }
    }

    /// What a message points at.
    pub fn place(&self) -> Range<usize> {
        match self {
            Self::Element(element) => element.start_tag(),
            _ => self.span(),
        }
    }

    pub fn name(&self) -> Option<Name> {
        match self {
            Self::Element(element) => Some(element.name()),
            _ => None,
        }
    }

    /// For a message.
    pub fn wording(&self) -> String {
        match self {
            Self::Text(..) => "this text".to_owned(),
            Self::Element(element) => format!("<{}>", element.written_name()),
            Self::Guide(_) => "this instruction".to_owned(),
        }
    }
}
