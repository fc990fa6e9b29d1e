//! The off-side rule: a line owns the lines after it that are indented further.

use std::iter::Peekable;
use std::sync::Arc;

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Source};

/// How deep blocks, `not`s, parentheses and calls of predicates may nest as they are written.
pub const DEEPEST_NESTING: usize = 64;

const TAB_WIDTH: usize = 4;

#[derive(Clone)]
pub struct Line {
    /// The line's own text, without the space around it.
    pub head: Cursor,
    pub children: Vec<Line>,
}

impl Line {
    /// What is left of the line, with all the lines under it.
    pub fn with_children(&self) -> Cursor {
        let mut last = self;
        while let Some(child) = last.children.last() {
            last = child;
        }
        self.head.part(self.head.span.start..last.head.span.end)
    }

    /// The lines that a keyword opens. The first may stand right after it.
    pub fn block(&self) -> Vec<Line> {
        let mut head = self.head.clone();
        head.eat(":");
        if head.is_done() {
            return self.children.clone();
        }
        let children = Vec::new();
        let first = Line { head, children };
        [first].into_iter().chain(self.children.clone()).collect()
    }

    /// Refuses anything more on the line or under it.
    pub fn finish(&self) -> Result<(), Diagnostic> {
        self.head.finish()?;
        self.children.first().map_or(Ok(()), |child| {
            let message = "this line is indented under one that takes no block";
            Err(child.head.error(message))
        })
    }
}

/// The outermost lines. Blank lines and comments are left out.
pub fn read(source: &Arc<Source>) -> Result<Vec<Line>, Diagnostic> {
    let mut offset = 0;
    let rows = source.text.split(['\n', '\r']).filter_map(|row| {
        let start = offset;
        offset += row.len() + 1;
        let head = Cursor::new(source, start..start + row.len());
        let margin = source.text[start..head.span.start].chars();
        let indent = margin.fold(0, |width, each| match each {
            '\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
            _ => width + 1,
        });
        (!head.is_done()).then_some((indent, head))
    });
    lines(&mut rows.peekable(), 0, 0)
}

fn lines(
    rows: &mut Peekable<impl Iterator<Item = (usize, Cursor)>>,
    least_indent: usize,
    depth: usize,
) -> Result<Vec<Line>, Diagnostic> {
    let mut found = Vec::new();
    while let Some((indent, head)) = rows.next_if(|row| row.0 >= least_indent) {
        check_depth(depth, &head)?;
        let children = lines(rows, indent + 1, depth + 1)?;
        found.push(Line { head, children });
    }
    Ok(found)
}

pub fn check_depth(depth: usize, place: &Cursor) -> Result<(), Diagnostic> {
    match depth > DEEPEST_NESTING {
        true => Err(place.error(format!("this nests more than {DEEPEST_NESTING} deep"))),
        false => Ok(()),
    }
}
