//! The tree while it is being built, when nodes still move. Extents are settled at the end: an
//! element reaches over its own tags and all that it finally holds.

use std::collections::VecDeque;

use html5ever::LocalName;

use super::characters::Escaping;
use super::dom::{Content, Element, Id, Mark, Stored};
use crate::region::{Offset, Region};

#[derive(Default)]
struct Linked {
    content: Content,
    /// Empty until the node has a tag or text of its own.
    extent: Region,
    parent: Option<Id>,
    first_child: Option<Id>,
    last_child: Option<Id>,
    previous: Option<Id>,
    next: Option<Id>,
    /// The open element around this one: its parent, or the table that it was moved out of.
    opened_in: Id,
    depth: u32,
}

pub(super) struct Draft {
    nodes: Vec<Linked>,
    /// The source of what the tree builder is working on.
    pub token: Region,
    /// Formatting elements with attributes, each with the mark that has them.
    pub first_opened_by: Vec<(Id, usize)>,
    /// Text that the tree builder has been given, and has yet to place or drop.
    expected: VecDeque<(Region, Escaping, &'static str)>,
    /// White space after `</body>` joins elements that are still open, but does not extend them.
    body_end: Offset,
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            nodes: vec![Linked::default()],
            token: Region::default(),
            first_opened_by: Vec::new(),
            expected: VecDeque::new(),
            body_end: Offset::MAX,
        }
    }
}

impl Draft {
    pub fn next_id(&self) -> Id {
        self.nodes.len() as Id
    }

    pub fn depth(&self, id: Id) -> u32 {
        self.node(id).depth
    }

    pub fn parent(&self, id: Id) -> Option<Id> {
        self.node(id).parent
    }

    pub fn add(&mut self, content: Content) -> Id {
        self.nodes.push(Linked {
            content,
            extent: Region::empty_at(self.token.start),
            ..Linked::default()
        });
        self.next_id() - 1
    }

    pub fn add_comment(&mut self) -> Id {
        let id = self.add(Content::Other);
        self.node_mut(id).extent = self.token;
        id
    }

    pub fn insert(&mut self, parent: Id, next: Option<Id>, id: Id) {
        self.detach(id);
        let (previous, depth) = (self.previous_of(parent, next), self.depth(parent) + 1);
        let node = self.node_mut(id);
        (node.parent, node.opened_in, node.depth) = (Some(parent), parent, depth);
        self.link(parent, previous, Some(id));
        self.link(parent, Some(id), next);
    }

    pub fn detach(&mut self, id: Id) {
        let node = self.node_mut(id);
        if let (Some(parent), previous, next) = (node.parent.take(), node.previous, node.next) {
            self.link(parent, previous, next);
        }
    }

    pub fn move_children(&mut self, from: Id, to: Id) {
        while let Some(child) = self.node(from).first_child {
            self.insert(to, None, child);
        }
    }

    pub fn moved_out_of(&mut self, table: Id, id: Id) {
        self.node_mut(id).opened_in = table;
    }

    pub fn expect_text(&mut self, region: Region, escaping: Escaping, stand_in: &'static str) {
        self.token = region;
        self.expected.push_back((region, escaping, stand_in));
    }

    pub fn forget_expected_text(&mut self) {
        self.expected.clear();
    }

    pub fn insert_text(&mut self, parent: Id, next: Option<Id>, stand_in: &str) {
        let mut expected = std::iter::from_fn(|| self.expected.pop_front());
        let Some((region, escaping, _)) = expected.find(|text| text.2 == stand_in) else {
            return;
        };
        if let Some(previous) = self.previous_of(parent, next)
            && let Linked {
                content: Content::Text(_),
                extent,
                ..
            } = self.node_mut(previous)
            && extent.end == region.start
        {
            extent.end = region.end;
            return;
        }
        let id = self.add(Content::Text(escaping));
        self.node_mut(id).extent = region;
        self.insert(parent, next, id);
    }

    /// Gives a start tag to the element that it has just made, if it made one.
    pub fn start(&mut self, name: &LocalName, first_new: Id, tag: Region) -> Option<Id> {
        let id = self.next_id() - 1;
        let element = self.element_mut(id).filter(|_| id >= first_new)?;
        if element.tag != *name && (&*element.tag, &**name) != ("img", "image") {
            return None;
        }
        (element.start_tag, element.attributes) = (tag, tag);
        self.first_opened_by.pop_if(|last| last.0 == id);
        self.node_mut(id).extent = tag;
        Some(id)
    }

    /// A `<body>` that comes after the body has begun still gives it attributes.
    pub fn take_late_attributes(&mut self, id: Id) {
        let tag = self.token;
        if let Some(element) = self
            .element_mut(id)
            .filter(|each| each.attributes.is_empty())
        {
            element.attributes = tag;
        }
    }

    /// Gives an end tag to the element that it has just closed, judged by the current nodes before
    /// and after it. One that closed nothing becomes part of the current node.
    pub fn end(
        &mut self,
        name: &LocalName,
        first_new: Id,
        [before, after]: [Id; 2],
        tag: Region,
    ) -> Option<Id> {
        // These two stay open to the last.
        let is_outermost = matches!(&**name, "body" | "html");
        let bottom = if is_outermost { 0 } else { after };
        let top = if is_outermost { after } else { before };
        let around = std::iter::successors(Some(top), |&id| Some(self.node(id).opened_in));
        let closed = around
            .take(self.depth(top) as usize + 1)
            .take_while(|&id| id != bottom);
        let mut candidates = (first_new..self.next_id()).rev().chain(closed);
        let found = candidates.find(|&id| match &self.node(id).content {
            Content::Element(element) => is_ended_by(element, name),
            _ => false,
        });
        if is_outermost {
            self.body_end = self.body_end.min(tag.start);
        }
        if found.is_some() || (tag.start < self.body_end && !self.node(after).extent.is_empty()) {
            let extent = &mut self.node_mut(found.unwrap_or(after)).extent;
            *extent = joined(*extent, tag);
        }
        self.element_mut(found?)?.end_tag = tag;
        found
    }

    /// The nodes in tree order, with their extents. Renumbers the marks' elements to match.
    pub fn finish(&mut self, source: &str, marks: &mut [Mark]) -> Vec<Stored> {
        for (id, mark) in std::mem::take(&mut self.first_opened_by) {
            if let Some(element) = self.element_mut(id) {
                element.attributes = marks[mark].region;
            }
        }
        let mut numbers = vec![None; self.nodes.len()];
        let mut stored = Vec::with_capacity(self.nodes.len());
        let mut waiting = vec![(0, 0)];
        while let Some((id, parent)) = waiting.pop() {
            let (node, number) = (self.node_mut(id), stored.len() as Id);
            numbers[id as usize] = Some(number);
            stored.push(Stored {
                content: std::mem::take(&mut node.content),
                extent: node.extent,
                parent,
                after: number + 1,
            });
            waiting.extend(node.next.map(|next| (next, parent)));
            waiting.extend(node.first_child.map(|child| (child, number)));
        }
        for number in (1..stored.len()).rev() {
            let Stored {
                extent,
                parent,
                after,
                ..
            } = stored[number];
            let parent = &mut stored[parent as usize];
            parent.after = parent.after.max(after);
            if extent.start < self.body_end || !source[extent.range()].trim_ascii().is_empty() {
                parent.extent = joined(parent.extent, extent);
            }
        }
        for mark in marks {
            mark.element = mark.element.and_then(|id| numbers[id as usize]);
        }
        stored
    }

    fn previous_of(&self, parent: Id, next: Option<Id>) -> Option<Id> {
        next.map_or(self.node(parent).last_child, |next| {
            self.node(next).previous
        })
    }

    fn link(&mut self, parent: Id, previous: Option<Id>, next: Option<Id>) {
        match previous {
            Some(previous) => self.node_mut(previous).next = next,
            None => self.node_mut(parent).first_child = next,
        }
        match next {
            Some(next) => self.node_mut(next).previous = previous,
            None => self.node_mut(parent).last_child = previous,
        }
    }

    fn node(&self, id: Id) -> &Linked {
        &self.nodes[id as usize]
    }

    fn node_mut(&mut self, id: Id) -> &mut Linked {
        &mut self.nodes[id as usize]
    }

    fn element_mut(&mut self, id: Id) -> Option<&mut Element> {
        match &mut self.node_mut(id).content {
            Content::Element(element) => Some(element),
            _ => None,
        }
    }
}

fn is_ended_by(element: &Element, name: &LocalName) -> bool {
    let is_heading = |name: &str| matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
    element.end_tag.is_empty()
        && (element.tag == *name || is_heading(&element.tag) && is_heading(name))
}

/// The smallest region over both. An empty one counts for nothing.
fn joined(one: Region, other: Region) -> Region {
    match (one.is_empty(), other.is_empty()) {
        (_, true) => one,
        (true, _) => other,
        _ => Region::new(one.start.min(other.start), one.end.max(other.end)),
    }
}
