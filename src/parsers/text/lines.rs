//! Lines and what is made of them. LF, CRLF and CR are each one break.

use super::runs::for_each_byte;
use crate::region::Region;

pub fn linebreaks(text: &str) -> Vec<Region> {
    let mut linebreaks = Vec::new();
    for_each_break(text, |linebreak| linebreaks.push(linebreak));
    linebreaks
}

pub fn lines(text: &str) -> Vec<Region> {
    let mut lines = Vec::new();
    for_each_line(text, |line| lines.push(line));
    lines
}

pub fn blank_lines(text: &str) -> Vec<Region> {
    let mut lines = Vec::new();
    for_each_line(text, |line| {
        lines.extend(is_blank(text, line).then_some(line))
    });
    lines
}

pub fn paragraphs(text: &str) -> Vec<Region> {
    let mut paragraphs = Vec::new();
    let mut open: Option<Region> = None;
    for_each_line(text, |line| {
        if is_blank(text, line) {
            paragraphs.extend(open.take());
        } else {
            open.get_or_insert(line).end = line.end;
        }
    });
    paragraphs.extend(open);
    paragraphs
}

/// The paragraphs of a page's displayed text, where a line break or a tab ends a block or a cell.
pub fn blocks(text: &str) -> Vec<Region> {
    let mut blocks = Vec::new();
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\t', text.as_bytes()).chain([text.len()]) {
        let block = Region::from(start..end);
        blocks.extend((!is_blank(text, block)).then_some(block));
        start = end + 1;
    }
    blocks
}

fn for_each_break(text: &str, mut visit: impl FnMut(Region)) {
    let mut taken = 0;
    let is_break = |byte| (byte == b'\n') | (byte == b'\r');
    for_each_byte(text, is_break, |at| {
        if at >= taken {
            taken = at + 1 + usize::from(text.as_bytes()[at..].starts_with(b"\r\n"));
            visit(Region::from(at..taken));
        }
    });
}

fn for_each_line(text: &str, mut visit: impl FnMut(Region)) {
    let mut start = 0;
    for_each_break(text, |linebreak| {
        visit(Region::new(start, linebreak.start));
        start = linebreak.end;
    });
    if (start as usize) < text.len() {
        visit(Region::from(start as usize..text.len()));
    }
}

fn is_blank(text: &str, line: Region) -> bool {
    // From the end, because indentation is long and trailing space is rare.
    text[line.range()].chars().rev().all(char::is_whitespace)
}
