//! Lines and what is made of them. LF, CRLF and CR are each one break.

use memchr::memchr2_iter;

use crate::region::{Offset, Region};

pub fn linebreaks(text: &str) -> Vec<Region> {
    each_break(text).collect()
}

pub fn lines(text: &str) -> Vec<Region> {
    each_line(text).collect()
}

pub fn blank_lines(text: &str) -> Vec<Region> {
    each_line(text)
        .filter(|&line| is_blank(text, line))
        .collect()
}

pub fn paragraphs(text: &str) -> Vec<Region> {
    let mut paragraphs = Vec::new();
    let mut open: Option<Region> = None;
    for line in each_line(text) {
        if is_blank(text, line) {
            paragraphs.extend(open.take());
        } else {
            open.get_or_insert(line).end = line.end;
        }
    }
    paragraphs.extend(open);
    paragraphs
}

fn each_break(text: &str) -> impl Iterator<Item = Region> {
    let bytes = text.as_bytes();
    let mut taken = 0;
    memchr2_iter(b'\n', b'\r', bytes).filter_map(move |at| {
        (at >= taken).then(|| {
            taken = at + 1 + usize::from(bytes[at..].starts_with(b"\r\n"));
            Region::from(at..taken)
        })
    })
}

fn each_line(text: &str) -> impl Iterator<Item = Region> {
    let is_unfinished = !text.is_empty() && !text.ends_with(['\n', '\r']);
    let last_end = is_unfinished.then_some(Region::empty_at(text.len() as Offset));
    let mut start = 0;
    each_break(text).chain(last_end).map(move |linebreak| {
        Region::new(
            std::mem::replace(&mut start, linebreak.end),
            linebreak.start,
        )
    })
}

fn is_blank(text: &str, line: Region) -> bool {
    // From the end, because indentation is long and trailing space is rare.
    text[line.range()].chars().rev().all(char::is_whitespace)
}
