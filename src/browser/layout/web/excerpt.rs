//! Renders pieces of a page, as Filter and Sort choose them. Each keeps the emphasis and the link
//! around it; rows that follow each other make one table, and items one list.

use super::boxes::{Block, Look, Span, Table};
use super::build::{Builder, Style};
use super::markers::Counter;
use crate::cancel::Cancelled;
use crate::parsers::html::{Dom, Flow, Node};
use crate::region::Region;

/// The tree, for finding what a stretch of the source holds.
struct Index<'a> {
    /// In tree order, each with its parent.
    nodes: Vec<(Node<'a>, usize)>,
    /// The displayed nodes that have no children, in source order.
    leaves: Vec<usize>,
}

impl<'a> Index<'a> {
    fn new(dom: &'a Dom) -> Self {
        let mut index = Self {
            nodes: Vec::new(),
            leaves: Vec::new(),
        };
        index.add(dom.root(), 0);
        index
            .leaves
            .sort_by_key(|&leaf| index.nodes[leaf].0.extent());
        index
    }

    fn add(&mut self, node: Node<'a>, parent: usize) {
        let own = self.nodes.len();
        self.nodes.push((node, parent));
        for child in node.children().filter(|child| child.flow() != Flow::Hidden) {
            self.add(child, own);
        }
        if self.nodes.len() == own + 1 && !node.extent().is_empty() {
            self.leaves.push(own);
        }
    }

    fn node(&self, index: usize) -> Node<'a> {
        self.nodes[index].0
    }

    fn parent(&self, index: usize) -> usize {
        self.nodes[index].1
    }

    /// The siblings that make up a piece.
    fn tops(&self, piece: Region) -> Vec<Node<'a>> {
        let extent = |index: usize| self.node(index).extent();
        let first = self
            .leaves
            .partition_point(|&leaf| extent(leaf).end <= piece.start);
        let mut tops: Vec<usize> = (self.leaves[first..].iter().copied())
            .take_while(|&leaf| extent(leaf).start < piece.end)
            .filter(|&leaf| self.node(leaf).tag().is_none() || piece.covers(extent(leaf)))
            .collect();
        tops.sort_unstable();
        let (Some(&(mut holder)), Some(&(mut other))) = (tops.first(), tops.last()) else {
            return Vec::new();
        };
        while holder != other {
            (holder, other) = (holder.min(other), self.parent(holder.max(other)));
        }
        while self.parent(holder) != 0 && piece.covers(extent(self.parent(holder))) {
            holder = self.parent(holder);
        }
        if tops == [holder] || holder != 0 && piece.covers(extent(holder)) {
            return vec![self.node(holder)];
        }
        for top in &mut tops {
            while self.parent(*top) != holder {
                *top = self.parent(*top);
            }
        }
        tops.dedup();
        tops.into_iter().map(|top| self.node(top)).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Rows,
    Cells,
    Items,
    Other,
}

impl Kind {
    fn is_tabular(self) -> bool {
        matches!(self, Self::Rows | Self::Cells)
    }
}

fn kind(tops: &[Node]) -> Kind {
    let count = |tags: &[&str]| {
        tops.iter()
            .filter(|top| top.tag().is_some_and(|tag| tags.contains(&tag)))
            .count()
    };
    match (
        count(&["tr", "thead", "tbody", "tfoot"]),
        count(&["td", "th"]),
        count(&["li"]),
    ) {
        (1.., _, _) => Kind::Rows,
        (_, 2.., _) => Kind::Cells,
        (_, _, 1..) => Kind::Items,
        _ => Kind::Other,
    }
}

fn ancestors(node: Node) -> impl Iterator<Item = Node> {
    std::iter::successors(node.parent(), |node| node.parent())
}

pub fn add<'a>(
    builder: &mut Builder<'a>,
    (dom, source): (&'a Dom, &'a str),
    pieces: &[Region],
) -> Result<(), Cancelled> {
    let index = Index::new(dom);
    let found = pieces.iter().map(|&piece| {
        builder.cancel.check()?;
        let tops = index.tops(piece);
        Ok((piece, kind(&tops), tops))
    });
    let found = found.collect::<Result<Vec<_>, Cancelled>>()?;
    for alike in found.chunk_by(|a, b| a.1 == b.1 || a.1.is_tabular() && b.1.is_tabular()) {
        let around = || alike[0].2.iter().take(1).flat_map(|&top| ancestors(top));
        let table = around().find(|node| node.tag() == Some("table"));
        let mut table = table.map(Table::like).unwrap_or_default();
        builder.counter = match around().next() {
            Some(list) if alike[0].1 == Kind::Items => Counter::new(list, alike.len(), 1),
            _ => Counter::default(),
        };
        for (piece, kind, tops) in alike {
            (builder.clip, builder.style) = (*piece, Style::default());
            let above: Vec<Node> = tops
                .iter()
                .take(1)
                .flat_map(|&top| ancestors(top))
                .collect();
            above
                .into_iter()
                .rev()
                .for_each(|node| builder.inherit(node));
            builder.style.align = Default::default();
            let (words, rows) = (builder.words.count, table.rows.len());
            match kind {
                Kind::Rows => tops
                    .iter()
                    .try_for_each(|&top| builder.add_rows(top, &mut table))?,
                Kind::Cells => builder.add_row(tops.iter().copied(), &mut table)?,
                Kind::Items | Kind::Other => tops.iter().try_for_each(|&top| builder.add(top))?,
            }
            table.end_group(rows);
            // A tag, an attribute or a script would otherwise be a blank.
            if builder.words.count == words && *kind == Kind::Other {
                let look = Look {
                    code: true,
                    ..builder.style.look
                };
                builder
                    .words
                    .preformatted(&Span::new(&source[piece.range()], *piece, look));
            }
            builder.end_block();
        }
        builder.push(Block::Table(table));
    }
    Ok(())
}
