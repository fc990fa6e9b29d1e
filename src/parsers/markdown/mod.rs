//! Markdown, in HTML's words where HTML has the thing.
//!
//! It is read by pulldown-cmark and not by a tree-sitter grammar, since only a CommonMark parser
//! knows whether `[this]` is a link, and where it leads.

mod outline;

use std::sync::Arc;

use self::outline::{Node, Outline};
use super::colour::Brush;
use super::embedded::{Guests, Part};
use super::format::Signs;
use super::memo::Memo;
use super::source::{Offer, Parser, Source, Vocabulary};
use super::{Colour, Format};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Document;
use crate::pattern::{Details, Features, FieldTable, NamedSet};
use crate::region::Region;

const NAMES: [(&str, &str); 18] = [
    (
        "Section",
        "A heading and all up to the next of its level or above, with title and level",
    ),
    ("Heading", "A heading, with text and level"),
    ("Paragraph", "A paragraph"),
    ("Link", "A link, with text and href"),
    ("Image", "An image, with alt and src"),
    ("Bold", "Strong emphasis, with its marks"),
    ("Italic", "Emphasis, with its marks"),
    ("Strikethrough", "Text struck out, with its marks"),
    ("Code", "Code in a line, or a block of code"),
    (
        "CodeBlock",
        "Fenced or indented code, with text and language",
    ),
    ("Quote", "A block quotation"),
    ("List", "A list, numbered or not"),
    ("Item", "One item of a list; a task has checked"),
    ("Table", "A table"),
    ("Row", "One row of a table, its header too"),
    ("Cell", "One cell of a table, without its padding"),
    ("FrontMatter", "The YAML or TOML at the top of the document"),
    ("Comment", "An HTML comment"),
];

const KEYS: [&str; 8] = [
    "text", "title", "level", "href", "src", "alt", "language", "checked",
];

pub fn format() -> Format {
    let signs = Signs {
        extensions: ["md", "markdown", "mdown", "mkd"].map(String::from).into(),
        ..Signs::default()
    };
    Format::new("markdown", signs, Arc::new(Markdown))
}

struct Markdown;

impl Vocabulary for Markdown {
    fn namespace(&self) -> &str {
        "Markdown"
    }

    fn has(&self, word: &str) -> bool {
        NAMES.iter().any(|each| each.0 == word)
    }

    fn offer(&self) -> Vec<Offer> {
        Offer::all(self.namespace(), &NAMES)
    }
}

impl Parser for Markdown {
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        Box::new(MarkdownSource {
            document,
            outline: Memo::default(),
        })
    }
}

struct MarkdownSource {
    document: Arc<Document>,
    outline: Memo<Outline>,
}

impl MarkdownSource {
    fn outline(&self, cancel: &Cancel) -> Result<&Outline, Cancelled> {
        self.outline
            .get_or_compute(cancel, || Outline::read(self.document.text(), cancel))
    }
}

impl Source for MarkdownSource {
    fn vocabulary(&self) -> &dyn Vocabulary {
        &Markdown
    }

    fn lookup(&self, word: &str, cancel: &Cancel) -> Result<NamedSet, Cancelled> {
        let is_member =
            |node: &&Node| node.word == word || (word, node.word) == ("Code", "CodeBlock");
        let nodes: Vec<Node> = self
            .outline(cancel)?
            .nodes
            .iter()
            .filter(is_member)
            .cloned()
            .collect();
        Ok(NamedSet {
            regions: nodes.iter().map(|node| node.region).collect(),
            details: Some(Arc::new(Members(nodes))),
        })
    }

    fn guests(&self) -> Guests {
        Guests::Any
    }

    fn parts(&self, cancel: &Cancel) -> Result<Vec<Part>, Cancelled> {
        Ok(self.outline(cancel)?.parts.clone())
    }

    fn colours(&self, window: Region, cancel: &Cancel) -> Result<Vec<(Region, Colour)>, Cancelled> {
        let mut brush = Brush::new(window);
        let nodes = self.outline(cancel)?.nodes.iter();
        for node in nodes.take_while(|node| node.region.start < window.end) {
            if node.region.end > window.start
                && let Some((region, colour)) = paint(node, &self.document)
            {
                brush.paint(region, colour);
            }
        }
        Ok(brush.finish())
    }
}

fn paint(node: &Node, document: &Document) -> Option<(Region, Colour)> {
    let colour = match node.word {
        "Heading" => Colour::Heading,
        "Link" | "Image" => Colour::Link,
        "Bold" => Colour::Strong,
        "Italic" => Colour::Emphasis,
        "Code" => Colour::String,
        "CodeBlock" if !node.features.contains_key("language") => Colour::String,
        "Comment" | "Strikethrough" => Colour::Comment,
        "Item" | "CodeBlock" => {
            let start = node.region.start as usize;
            let marker = document
                .slice(node.region)
                .split(char::is_whitespace)
                .next()?;
            return Some(((start..start + marker.len()).into(), Colour::Punctuation));
        }
        _ => return None,
    };
    Some((node.region, colour))
}

/// Sorted by region.
struct Members(Vec<Node>);

impl Details for Members {
    fn field(&self, key: &str) -> FieldTable {
        let rows = self.0.iter().filter_map(|node| {
            let field = node.fields.iter().find(|field| field.0 == key)?;
            Some((node.region, field.1))
        });
        Arc::new(rows.collect())
    }

    fn features(&self, member: Region) -> Features {
        let index = self.0.binary_search_by_key(&member, |node| node.region);
        index
            .map(|index| self.0[index].features.clone())
            .unwrap_or_default()
    }

    fn keys(&self) -> Option<Vec<String>> {
        Some(KEYS.map(String::from).into())
    }
}
