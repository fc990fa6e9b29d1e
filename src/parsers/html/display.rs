//! The text that a page displays, and where its markup lies.

use super::attributes::tag_name;
use super::code::inside;
use super::dom::{Content, Dom, Mark, MarkKind, Node};
use super::flow::Flow;
use crate::document::{Markup, MarkupKind, Rendering, View};
use crate::region::{Offset, Region};

pub(super) fn rendering(dom: &Dom) -> Rendering {
    let mut writer = Writer::default();
    for (at, step) in steps(dom) {
        writer.take(at, step);
    }
    let values = dom.attributes().filter_map(|each| {
        let has_entity = dom.source[each.value_region.range()].contains('&');
        has_entity.then(|| (each.value_region, each.value().into_owned()))
    });
    Rendering {
        view: writer.view,
        markup: markup(dom),
        decoded_values: values.collect(),
    }
}

#[derive(Clone, Copy)]
enum Step<'d> {
    Text(Node<'d>),
    PreformattedText(Node<'d>),
    BlockEdge,
    RowEdge,
    FirstCell,
    LaterCell,
    Break(Region),
}

/// In source order, which differs from tree order only where a browser moves text out of a table.
fn steps(dom: &Dom) -> Vec<(Offset, Step<'_>)> {
    let mut steps = Vec::new();
    let mut open: Vec<(Node<'_>, Step<'_>)> = Vec::new();
    let (mut hidden_until, mut preformatted_until, mut has_title) = (0, 0, false);
    let mut has_cell = vec![false; dom.nodes.len()];
    for node in dom.root().descendants() {
        while let Some((block, edge)) = open.pop_if(|(block, _)| block.stored().after <= node.id) {
            steps.push((block.extent().end, edge));
        }
        if node.id < hidden_until {
            continue;
        }
        let (stored, mut flow) = (node.stored(), node.flow());
        if flow == Flow::Block
            && node.tag() == Some("title")
            && std::mem::replace(&mut has_title, true)
        {
            flow = Flow::Hidden;
        }
        let step = match (flow, &stored.content) {
            (_, Content::Text(_)) if node.id < preformatted_until => Step::PreformattedText(node),
            (_, Content::Text(_)) => Step::Text(node),
            (Flow::Inline, _) => continue,
            (Flow::Hidden, _) => {
                hidden_until = stored.after;
                continue;
            }
            (Flow::Break, _) => Step::Break(stored.extent),
            (Flow::Cell, _) => match std::mem::replace(&mut has_cell[stored.parent as usize], true)
            {
                true => Step::LaterCell,
                false => Step::FirstCell,
            },
            (Flow::Row, _) => Step::RowEdge,
            (Flow::Block | Flow::Preformatted, _) => Step::BlockEdge,
        };
        if flow == Flow::Preformatted {
            preformatted_until = preformatted_until.max(stored.after);
        }
        if matches!(step, Step::RowEdge | Step::BlockEdge) {
            open.push((node, step));
        }
        steps.push((stored.extent.start, step));
    }
    steps.sort_by_key(|step| step.0);
    steps
}

/// Separators wait until something follows them, so that none doubles another or ends the text.
#[derive(Default)]
struct Writer {
    view: View,
    space: Option<Region>,
    line_end: Option<Offset>,
    /// Blocks at the start of a cell stay on their row's line.
    is_at_cell_start: bool,
}

impl Writer {
    fn take(&mut self, at: Offset, step: Step<'_>) {
        match step {
            Step::Text(node) => node
                .runs()
                .for_each(|(text, source)| self.collapse(&text, source)),
            Step::PreformattedText(node) => node
                .runs()
                .for_each(|(text, source)| self.write(&text, source)),
            Step::BlockEdge if self.is_at_cell_start => {}
            Step::BlockEdge => _ = self.line_end.get_or_insert(at),
            Step::FirstCell => {
                self.end_line();
                self.is_at_cell_start = true;
            }
            Step::RowEdge => {
                self.is_at_cell_start = false;
                self.line_end.get_or_insert(at);
            }
            Step::LaterCell => {
                (self.space, self.line_end, self.is_at_cell_start) = (None, None, true);
                self.view.push("\t", Region::empty_at(at));
            }
            Step::Break(tag) => {
                self.space = None;
                self.write("\n", tag);
            }
        }
    }

    fn collapse(&mut self, text: &str, source: Region) {
        if text.len() != source.len() as usize {
            return self.word_or_space(text, source);
        }
        let mut from = 0;
        let alike = |a: &u8, b: &u8| a.is_ascii_whitespace() == b.is_ascii_whitespace();
        for run in text.as_bytes().chunk_by(alike) {
            let start = source.start as usize + from;
            self.word_or_space(
                &text[from..from + run.len()],
                (start..start + run.len()).into(),
            );
            from += run.len();
        }
    }

    fn word_or_space(&mut self, text: &str, source: Region) {
        if !text.trim_ascii_start().is_empty() {
            return self.write(text, source);
        }
        let is_due = !self.is_at_cell_start && !self.is_at_line_start();
        match &mut self.space {
            Some(space) if space.end == source.start => space.end = source.end,
            None if is_due => self.space = Some(source),
            _ => {}
        }
    }

    fn write(&mut self, text: &str, source: Region) {
        self.end_line();
        if let Some(space) = self.space.take() {
            self.view.push(" ", space);
        }
        self.view.push(text, source);
        self.is_at_cell_start = false;
    }

    fn end_line(&mut self) {
        if let Some(at) = self.line_end.take() {
            self.space = None;
            if !self.is_at_line_start() {
                self.view.push("\n", Region::empty_at(at));
            }
        }
    }

    fn is_at_line_start(&self) -> bool {
        matches!(self.view.text().as_bytes().last(), None | Some(b'\n'))
    }
}

fn markup(dom: &Dom) -> Vec<Markup> {
    let raw = |region| Markup {
        region,
        kind: MarkupKind::Raw,
        element: region,
        is_inline: true,
    };
    let mut markup: Vec<Markup> = Vec::with_capacity(dom.marks.len());
    for mark in &dom.marks {
        if matches!(mark.kind, MarkKind::Comment | MarkKind::Doctype) {
            markup.push(raw(mark.region));
            continue;
        }
        markup.push(tag(dom, mark));
        let opened = mark.element.filter(|_| mark.kind == MarkKind::StartTag);
        let code = opened.map(|id| dom.node(id)).filter(|node| {
            let is_html = node.element().is_some_and(|element| !element.is_foreign);
            is_html && matches!(node.tag(), Some("script" | "style"))
        });
        markup.extend(code.and_then(inside).map(raw));
    }
    markup
}

fn tag(dom: &Dom, mark: &Mark) -> Markup {
    let node = mark.element.map(|id| dom.node(id));
    let element = node.map_or(mark.region, Node::extent);
    let stray_flow = || Flow::of(&tag_name(&dom.source[mark.region.range()]), false);
    Markup {
        region: mark.region,
        kind: match mark.kind {
            _ if element == mark.region => MarkupKind::LoneTag,
            MarkKind::StartTag => MarkupKind::StartTag,
            _ => MarkupKind::EndTag,
        },
        element,
        is_inline: node.map_or_else(stray_flow, Node::flow) == Flow::Inline,
    }
}
