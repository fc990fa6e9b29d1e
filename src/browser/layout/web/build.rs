//! Reads the tree into blocks and words: what each tag means to a reader.

use std::mem;

use super::boxes::{Align, Block, Cell, Inline, Look, Need, Span, Table};
use super::markers::{self, Counter};
use super::words::Words;
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::html::{Flow, Node};
use crate::region::{Offset, Region};

/// As in browsers.
const WIDEST_CELL: usize = 1000;
const TALLEST_CELL: usize = 65534;

type Done = Result<(), Cancelled>;

/// What a node inherits.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub look: Look,
    pub align: Align,
    is_preformatted: bool,
}

pub struct Builder<'a> {
    pub cancel: &'a Cancel,
    /// Only this much of the source is read.
    pub clip: Region,
    pub style: Style,
    pub counter: Counter,
    pub words: Words<'a>,
    blocks: Vec<Block<'a>>,
    links: Vec<String>,
}

impl<'a> Builder<'a> {
    pub fn new(cancel: &'a Cancel) -> Self {
        Self {
            cancel,
            clip: Region::new(0, Offset::MAX),
            style: Style::default(),
            counter: Counter::default(),
            words: Words::default(),
            blocks: Vec::new(),
            links: Vec::new(),
        }
    }

    /// The blocks, and the addresses of the links in them.
    pub fn finish(mut self) -> (Vec<Block<'a>>, Vec<String>) {
        self.end_block();
        (self.blocks, self.links)
    }

    pub fn end_block(&mut self) {
        let inlines = self.words.take();
        if inlines
            .iter()
            .any(|inline| !matches!(inline, Inline::Space(_)))
        {
            self.blocks.push(Block::Flow(inlines, self.style.align));
        }
    }

    pub fn push(&mut self, block: Block<'a>) {
        self.end_block();
        self.blocks.push(block);
    }

    /// Takes on what an element passes down to its content.
    pub fn inherit(&mut self, node: Node) {
        let Style {
            look,
            align,
            is_preformatted,
        } = &mut self.style;
        match node.tag().unwrap_or_default() {
            "b" | "strong" | "th" | "dt" | "summary" | "legend" | "caption" | "title" => {
                look.bold = true
            }
            "i" | "em" | "cite" | "var" | "dfn" | "address" | "figcaption" => look.italic = true,
            "u" | "ins" | "mark" => look.underlined = true,
            "s" | "strike" | "del" => look.struck = true,
            "code" | "tt" | "kbd" | "samp" => look.code = !*is_preformatted,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => look.heading = true,
            "center" => *align = Align::Centre,
            "table" => *align = Align::Left,
            tag @ ("a" | "area" | "frame" | "iframe") => {
                let is_frame = tag.ends_with("frame");
                if let Some(address) = node.attribute(if is_frame { "src" } else { "href" }) {
                    look.link = Some(self.links.len() as u32);
                    self.links.push(address.into_owned());
                }
            }
            _ => {}
        }
        if node.flow() == Flow::Preformatted {
            (*is_preformatted, *align) = (true, Align::Left);
        } else if node.flow() != Flow::Inline && node.tag() != Some("table") {
            match node
                .attribute("align")
                .map(|side| side.to_ascii_lowercase())
                .as_deref()
            {
                Some("left") => *align = Align::Left,
                Some("center") => *align = Align::Centre,
                Some("right") => *align = Align::Right,
                _ => {}
            }
        }
    }

    fn is_wanted(&self, node: Node) -> bool {
        node.extent().is_empty() || node.extent().crosses(self.clip)
    }

    pub fn add_children(&mut self, node: Node<'a>) -> Done {
        node.children().try_for_each(|child| self.add(child))
    }

    pub fn add(&mut self, node: Node<'a>) -> Done {
        let Some(tag) = node.tag() else {
            self.add_text(node);
            return Ok(());
        };
        self.cancel.check()?;
        if !self.is_wanted(node) || node.flow() == Flow::Hidden && tag != "iframe" {
            return Ok(());
        }
        let is_block = !matches!(node.flow(), Flow::Inline | Flow::Break)
            && !matches!(tag, "option" | "optgroup");
        let outer = self.style;
        if is_block {
            self.end_block();
        }
        self.inherit(node);
        if is_block {
            self.add_block(node, tag)?;
            self.end_block();
        } else {
            self.add_inline(node, tag)?;
        }
        self.style = outer;
        Ok(())
    }

    fn add_text(&mut self, node: Node<'a>) {
        let clip = self.clip;
        for (text, source) in node.runs().filter(|run| run.1.crosses(clip)) {
            let mut span = Span::new(text, source, self.style.look);
            if span.is_verbatim && !clip.covers(source) {
                let within = |at: Offset| {
                    let at = at.clamp(source.start, source.end) - source.start;
                    span.text.floor_char_boundary(at as usize)
                };
                span = span.part((within(clip.start)..within(clip.end)).into());
            }
            if self.style.is_preformatted {
                self.words.preformatted(&span);
            } else {
                self.words.prose(&span);
            }
        }
    }

    fn label(&mut self, node: Node, text: Option<String>) {
        if let Some(text) = text {
            let source = node.start_tag().unwrap_or(node.extent());
            self.words.label(text, source, self.style.look);
        }
    }

    fn add_between(&mut self, node: Node<'a>, [open, close]: [&'static str; 2]) -> Done {
        self.words.word(Span::ornament(open));
        self.add_children(node)?;
        self.words.word(Span::ornament(close));
        Ok(())
    }

    fn add_inline(&mut self, node: Node<'a>, tag: &str) -> Done {
        let is_bracketed = || {
            let first = node.descendants().flat_map(Node::runs).next();
            first.is_none_or(|(text, _)| text.starts_with('['))
        };
        match tag {
            "br" => self.words.end_row(),
            "wbr" => self.words.space(Span::ornament("")),
            "img" | "area" => self.label(node, markers::image(node)),
            "input" => self.label(node, markers::field(node)),
            "button" | "select" => self.add_between(node, ["[", "]"])?,
            "q" => self.add_between(node, ["“", "”"])?,
            "sup" if !is_bracketed() => self.add_between(node, ["^", ""])?,
            "sub" if !is_bracketed() => self.add_between(node, ["_", ""])?,
            "option" => {
                self.words.space(Span::ornament(" "));
                self.style.look.bold |= node.attribute("selected").is_some();
                self.add_between(node, ["▾", ""])?;
            }
            "iframe" => self.label(node, Some(frame_label(node))),
            "a" => {
                let before = self.words.count;
                self.add_children(node)?;
                if self.words.count == before && self.style.look.link.is_some() {
                    let name = markers::wording(node, &["aria-label", "title"]);
                    self.label(node, name.map(|name| format!("[{name}]")));
                }
            }
            _ => self.add_children(node)?,
        }
        Ok(())
    }

    fn add_block(&mut self, node: Node<'a>, tag: &str) -> Done {
        let is_list = matches!(tag, "ul" | "ol" | "menu" | "dir");
        let stands_apart = node.flow() == Flow::Preformatted
            || is_list && self.counter.depth == 0
            || matches!(
                tag,
                "p" | "dl" | "blockquote" | "table" | "figure" | "title" | "fieldset"
            )
            || matches!(tag, "h1" | "h2" | "h3" | "h4" | "h5" | "h6");
        if stands_apart {
            self.push(Block::Gap);
        }
        let before = self.words.count;
        match tag {
            _ if is_list => {
                let items = node
                    .children()
                    .filter(|&item| item.tag() == Some("li") && self.is_wanted(item));
                let counter = Counter::new(node, items.count(), self.counter.depth + 1);
                let outer = mem::replace(&mut self.counter, counter);
                match node.parent().and_then(Node::tag) {
                    Some("ul" | "ol") => self.add_indented(node, ["    "; 2].map(String::from))?,
                    _ => self.add_children(node)?,
                }
                self.counter = outer;
            }
            "li" => {
                let marker = self.counter.marker(node);
                let blank = " ".repeat(marker.chars().count());
                self.add_indented(node, [marker, blank])?;
            }
            "dd" => self.add_indented(node, ["    "; 2].map(String::from))?,
            "blockquote" => self.add_indented(node, ["  │ "; 2].map(String::from))?,
            "textarea" => self.add_indented(node, ["▏"; 2].map(String::from))?,
            "pre" => self.add_indented(node, ["  "; 2].map(String::from))?,
            "hr" => self.push(Block::Rule(node.extent())),
            "frame" => self.label(node, Some(frame_label(node))),
            "table" => {
                let mut table = Table::like(node);
                let counter = mem::take(&mut self.counter);
                node.children()
                    .try_for_each(|part| self.add_rows(part, &mut table))?;
                self.counter = counter;
                self.push(Block::Table(table));
            }
            _ => self.add_children(node)?,
        }
        match tag {
            "h1" if self.words.count > before => self.push(Block::Underline("═")),
            "h2" if self.words.count > before => self.push(Block::Underline("─")),
            _ => {}
        }
        if stands_apart {
            self.push(Block::Gap);
        }
        Ok(())
    }

    fn blocks_in(&mut self, node: Node<'a>) -> Result<Vec<Block<'a>>, Cancelled> {
        let outer = mem::take(&mut self.blocks);
        self.add_children(node)?;
        self.end_block();
        Ok(mem::replace(&mut self.blocks, outer))
    }

    fn add_indented(&mut self, node: Node<'a>, margins: [String; 2]) -> Done {
        let blocks = self.blocks_in(node)?;
        // Items of one paragraph stay close together.
        let paragraphs = blocks.iter().filter(|block| !matches!(block, Block::Gap));
        let is_loose = matches!(blocks.last(), Some(Block::Gap))
            && (node.tag() == Some("dd") || paragraphs.count() > 1);
        self.push(Block::Indent { margins, blocks });
        if is_loose {
            self.push(Block::Gap);
        }
        Ok(())
    }

    /// Adds a row or a group of rows to `table`. Anything else, such as a caption, goes above it.
    pub fn add_rows(&mut self, part: Node<'a>, table: &mut Table<'a>) -> Done {
        let outer = self.style;
        match part.tag() {
            _ if !self.is_wanted(part) => {}
            Some("tr") => {
                self.inherit(part);
                self.add_row(part.children(), table)?;
            }
            Some("thead" | "tbody" | "tfoot") => {
                let first = table.rows.len();
                part.children()
                    .try_for_each(|row| self.add_rows(row, table))?;
                table.end_group(first);
            }
            _ => self.add(part)?,
        }
        self.style = outer;
        Ok(())
    }

    pub fn add_row(
        &mut self,
        cells: impl Iterator<Item = Node<'a>>,
        table: &mut Table<'a>,
    ) -> Done {
        self.end_block();
        let (outer, mut row) = (self.style, Vec::new());
        for cell in cells.filter(|cell| cell.flow() == Flow::Cell) {
            self.inherit(cell);
            let blocks = self.blocks_in(cell)?;
            self.style = outer;
            row.push(Cell {
                need: Need::of(&blocks),
                blocks,
                columns: markers::number(cell, "colspan")
                    .unwrap_or(1)
                    .clamp(1, WIDEST_CELL),
                rows: match markers::number(cell, "rowspan").unwrap_or(1) {
                    0 => TALLEST_CELL,
                    rows => rows.min(TALLEST_CELL),
                },
                is_heading: cell.tag() == Some("th"),
            });
        }
        table.rows.push(row);
        Ok(())
    }
}

impl Table<'_> {
    /// An empty table, drawn as the element is.
    pub fn like(node: Node) -> Self {
        Self {
            rows: Vec::new(),
            has_border: node.attribute("border").is_some_and(|width| width != "0"),
        }
    }

    /// No cell of the rows from `first` on reaches into those that come next.
    pub fn end_group(&mut self, first: usize) {
        for (left, row) in (1..).zip(self.rows[first..].iter_mut().rev()) {
            row.iter_mut()
                .for_each(|cell| cell.rows = cell.rows.min(left));
        }
    }
}

fn frame_label(node: Node) -> String {
    let name = markers::wording(node, &["title", "name", "src"]);
    format!("[frame: {}]", name.unwrap_or_default())
}
