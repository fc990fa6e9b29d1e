//! As much of XML as GATE's documents need: elements to read, and escapes to write.

use crate::document::xml;
pub use crate::document::xml::{escaped, fits_xml};
use crate::labels::exchange::Fault;

/// Values are read by recursion.
pub const DEEPEST: usize = 64;

/// Gives `read` the root element of `source`.
pub fn with_root<T>(
    source: &str,
    read: impl FnOnce(Element) -> Result<T, Fault>,
) -> Result<T, Fault> {
    if let Some(tag) = xml::too_deep(source, DEEPEST) {
        let message = format!("elements nest more than {DEEPEST} deep");
        return Err(Fault::new(line_at(source, tag.start), message));
    }
    let document = roxmltree::Document::parse(source).map_err(|error| {
        use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
        let line = match error {
            UnclosedRootNode | UnexpectedEndOfStream => line_at(source, source.trim_end().len()),
            DtdDetected => {
                let line = line_at(source, source.find("<!DOCTYPE").unwrap_or(0));
                return Fault::new(line, "a GATE document has no DOCTYPE");
            }
            _ => error.pos().row as usize,
        };
        Fault::new(line, format!("not valid XML: {error}"))
    })?;
    read(Element(document.root_element()))
}

fn line_at(source: &str, offset: usize) -> usize {
    1 + source[..offset].matches('\n').count()
}

#[derive(Clone, Copy)]
pub struct Element<'a>(roxmltree::Node<'a, 'a>);

pub enum Content<'a> {
    Text(&'a str),
    Element(Element<'a>),
}

impl<'a> Element<'a> {
    /// Without its namespace.
    pub fn name(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.0.attribute(name)
    }

    pub fn required(self, name: &str) -> Result<&'a str, Fault> {
        (self
            .attribute(name)
            .filter(|value| !value.trim().is_empty()))
        .ok_or_else(|| self.fault(format!("<{}> lacks its {name}", self.name())))
    }

    pub fn contents(self) -> impl Iterator<Item = Content<'a>> {
        self.0.children().filter_map(|node| match node.is_text() {
            true => node.text().map(Content::Text),
            false => node.is_element().then_some(Content::Element(Self(node))),
        })
    }

    /// How many nodes of any kind it holds directly.
    pub fn size(self) -> usize {
        self.0.children().count()
    }

    pub fn parent(self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.0.children().filter(|node| node.is_element()).map(Self)
    }

    pub fn children(self, name: &str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Result<Self, Fault> {
        (self.children(name).next())
            .ok_or_else(|| self.fault(format!("<{}> lacks its <{name}>", self.name())))
    }

    pub fn text(self) -> String {
        let texts = self.0.children().filter(|node| node.is_text());
        texts.filter_map(|node| node.text()).collect()
    }

    /// The element as the file has it.
    pub fn source(self) -> &'a str {
        &self.0.document().input_text()[self.0.range()]
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        let source = self.0.document().input_text();
        Fault::new(line_at(source, self.0.range().start), message)
    }
}

/// ` name="value"`, or nothing for an empty value.
pub fn attribute(name: &str, value: &str) -> String {
    match value {
        "" => String::new(),
        _ => xml::attribute(name, value),
    }
}
