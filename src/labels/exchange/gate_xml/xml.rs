//! As much of XML as GATE's documents need: elements to read, and escapes to write.

use std::sync::LazyLock;

use regex::Regex;

use crate::labels::exchange::Fault;

/// The parser recurses for each level.
pub const DEEPEST: usize = 64;

/// Gives `read` the root element of `source`.
pub fn with_root<T>(
    source: &str,
    read: impl FnOnce(Element) -> Result<T, Fault>,
) -> Result<T, Fault> {
    check_depth(source)?;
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

fn check_depth(source: &str) -> Result<(), Fault> {
    static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
        let unparsed = r"<!--.*?(-->|$)|<!\[CDATA\[.*?(\]\]>|$)|<\?.*?(\?>|$)";
        Regex::new(&format!(r#"(?s){unparsed}|<([^>"']|"[^"]*"?|'[^']*'?)*>?"#))
            .expect("it is valid")
    });
    let mut depth = 0_usize;
    for markup in MARKUP.find_iter(source) {
        match markup.as_str().as_bytes() {
            [_, b'/', ..] => depth = depth.saturating_sub(1),
            [_, b'!' | b'?', ..] | [.., b'/', b'>'] => {}
            _ => depth += 1,
        }
        if depth > DEEPEST {
            let message = format!("elements nest more than {DEEPEST} deep");
            return Err(Fault::new(line_at(source, markup.start()), message));
        }
    }
    Ok(())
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

pub fn fits_xml(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// For an element's content. What XML can't hold is left for the writer to replace.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            // A reader would make a line feed of it.
            '\r' => escaped += "&#xd;",
            other => escaped.push(other),
        }
    }
    escaped
}

/// ` name="value"`, or nothing for an empty value.
pub fn attribute(name: &str, value: &str) -> String {
    if value.is_empty() {
        return String::new();
    }
    let value = escaped(value).replace('"', "&quot;");
    format!(
        " {name}=\"{}\"",
        value.replace('\n', "&#xa;").replace('\t', "&#x9;")
    )
}
