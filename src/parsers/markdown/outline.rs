//! One pass over a Markdown text that finds the members of every name, and the fenced code.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, MetadataBlockKind, Options, Parser, Tag};

use crate::cancel::{Cancel, Cancelled};
use crate::parsers::embedded::Part;
use crate::pattern::Features;
use crate::region::{Offset, Region};

#[derive(Clone)]
pub struct Node {
    /// Empty for a construct that has no name.
    pub word: &'static str,
    pub region: Region,
    pub fields: Vec<(&'static str, Region)>,
    pub features: Features,
}

#[derive(Default)]
pub struct Outline {
    /// Sorted by region.
    pub nodes: Vec<Node>,
    pub parts: Vec<Part>,
}

/// A construct whose end is still to come.
struct Open {
    node: Node,
    /// From its first child through its last.
    inside: Option<Region>,
    part: Option<Part>,
    /// The sections among its children that no heading has ended yet, with their levels.
    sections: Vec<(u64, Node)>,
}

impl Node {
    fn new(word: &'static str, range: Range<usize>, text: &str) -> Self {
        let whole = &text[range.clone()];
        let end = range.start + whole.trim_end().len();
        let start = end - whole.trim().len();
        Self {
            word,
            region: (start..end).into(),
            fields: Vec::new(),
            features: Features::new(),
        }
    }

    fn set(&mut self, key: &str, value: impl Into<serde_json::Value>) {
        self.features.insert(key.to_owned(), value.into());
    }

    /// A feature that is also a field, if `place` spells it.
    fn locate(&mut self, key: &'static str, value: &str, place: Range<usize>, text: &str) {
        self.set(key, value);
        if let Some(at) = text[place.clone()]
            .rfind(value)
            .filter(|_| !value.is_empty())
        {
            let start = place.start + at;
            self.fields.push((key, (start..start + value.len()).into()));
        }
    }
}

impl Open {
    fn new(node: Node) -> Self {
        Self {
            node,
            inside: None,
            part: None,
            sections: Vec::new(),
        }
    }
}

impl Outline {
    pub fn read(text: &str, cancel: &Cancel) -> Result<Self, Cancelled> {
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
            | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
        let mut outline = Self::default();
        let mut stack = vec![Open::new(Node::new("", 0..text.len(), text))];
        let mut events = Parser::new_ext(text, options).into_offset_iter();
        while let Some((event, range)) = events.next() {
            cancel.check()?;
            if matches!(event, Event::End(_)) {
                let open = stack.pop().expect("an end has its start");
                let parent = stack.last_mut().expect("the document has no end event");
                outline.close(open, parent);
                continue;
            }
            let parent = stack.last_mut().expect("the document stays open");
            let mut node = Node::new("", range.clone(), text);
            match event {
                Event::Start(tag) => {
                    let place = match &tag {
                        Tag::Link { id, .. } | Tag::Image { id, .. } if !id.is_empty() => events
                            .reference_definitions()
                            .get(id)
                            .map(|each| each.span.clone()),
                        _ => None,
                    };
                    stack.push(open(&tag, node, place.unwrap_or(range), text));
                    continue;
                }
                Event::Code(_) => node.word = "Code",
                Event::TaskListMarker(checked) => {
                    let item = stack.iter_mut().rfind(|each| each.node.word == "Item");
                    item.into_iter()
                        .for_each(|item| item.node.set("checked", checked));
                    continue;
                }
                Event::InlineHtml(html) if html.starts_with("<!--") => node.word = "Comment",
                _ => {}
            }
            if let Some(part) = &mut parent.part {
                part.pieces.push(range.into());
            }
            outline.close(Open::new(node), parent);
        }
        for mut document in stack {
            outline.end_sections(&mut document, 0);
        }
        outline.nodes.sort_by_key(|node| node.region);
        Ok(outline)
    }

    fn close(&mut self, mut open: Open, parent: &mut Open) {
        self.end_sections(&mut open, 0);
        self.parts.extend(open.part);
        let mut node = open.node;
        let key = if node.word == "Image" { "alt" } else { "text" };
        node.fields.extend(open.inside.map(|inside| (key, inside)));
        if let Some(level) = node.features.get("level").and_then(|level| level.as_u64()) {
            self.end_sections(parent, level);
            let mut section = Node {
                word: "Section",
                ..node.clone()
            };
            section.fields = Vec::from_iter(open.inside.map(|inside| ("title", inside)));
            parent.sections.push((level, section));
        }
        let start = parent
            .inside
            .map_or(node.region.start, |inside| inside.start);
        parent.inside = Some(Region::new(start, node.region.end.max(start)));
        if !node.word.is_empty() {
            self.nodes.push(node);
        }
    }

    /// Ends the sections of this level or a deeper one, after the parent's latest child.
    fn end_sections(&mut self, parent: &mut Open, level: u64) {
        let end: Offset = parent.inside.map_or(0, |inside| inside.end);
        while let Some((_, mut section)) = parent.sections.pop_if(|each| each.0 >= level) {
            section.region.end = section.region.end.max(end);
            self.nodes.push(section);
        }
    }
}

/// `place` is where a link's address is written: in the link, or in its definition.
fn open(tag: &Tag, mut node: Node, place: Range<usize>, text: &str) -> Open {
    let mut format = None;
    node.word = match tag {
        Tag::Paragraph => "Paragraph",
        Tag::Heading { level, .. } => {
            node.set("level", *level as u64);
            "Heading"
        }
        Tag::BlockQuote(_) => "Quote",
        Tag::CodeBlock(kind) => {
            if let CodeBlockKind::Fenced(info) = kind
                && let Some(language) = info
                    .split([' ', ',', '{', '}', '.', ':'])
                    .find(|each| !each.is_empty())
            {
                let fence = text[place.clone()].lines().next().unwrap_or_default();
                node.locate(
                    "language",
                    language,
                    place.start..place.start + fence.len(),
                    text,
                );
                format = Some(format_of(language));
            }
            "CodeBlock"
        }
        Tag::HtmlBlock => {
            format = Some("html");
            let html = &text[node.region.range()];
            if html.starts_with("<!--") && html.ends_with("-->") {
                "Comment"
            } else {
                ""
            }
        }
        Tag::MetadataBlock(kind) => {
            format = Some(if *kind == MetadataBlockKind::YamlStyle {
                "yaml"
            } else {
                "toml"
            });
            "FrontMatter"
        }
        Tag::List(_) => "List",
        Tag::Item => "Item",
        Tag::Table(_) => "Table",
        Tag::TableHead | Tag::TableRow => "Row",
        Tag::TableCell => "Cell",
        Tag::Emphasis => "Italic",
        Tag::Strong => "Bold",
        Tag::Strikethrough => "Strikethrough",
        Tag::Link { dest_url, .. } => {
            node.locate("href", dest_url, place, text);
            "Link"
        }
        Tag::Image { dest_url, .. } => {
            node.locate("src", dest_url, place, text);
            "Image"
        }
        _ => "",
    };
    let part = format.map(|format| Part {
        format: format.to_owned(),
        pieces: Vec::new(),
    });
    Open {
        part,
        ..Open::new(node)
    }
}

/// Fences use a few words that are neither a format's name nor its extension.
fn format_of(language: &str) -> &str {
    match language {
        "shell" | "zsh" => "bash",
        "c++" => "cpp",
        "golang" => "go",
        "python3" => "python",
        "node" => "javascript",
        other => other,
    }
}
