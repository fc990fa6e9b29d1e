//! A change as a unified diff. The edits say which lines to compare, so the cost is linear.

use std::ops::Range;

use memchr::memchr_iter;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::cancel::{Cancel, Cancelled};
use crate::document::{Content, Document, Edit};

const CONTEXT_LINES: usize = 3;

/// A longer stretch of edited lines is not searched for lines that stayed: that is quadratic.
const COMPARED_LINES: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `@@ -1,4 +1,4 @@`, or the remark on a missing final break.
    Heading,
    Context,
    Removed,
    Added,
}

/// One line of a diff, with its sign and its line break.
#[derive(Clone, Debug)]
pub struct Line {
    pub kind: Kind,
    pub bytes: Vec<u8>,
}

impl Line {
    /// Without the line break. It may hold control characters.
    pub fn text(&self) -> String {
        let text = String::from_utf8_lossy(&self.bytes);
        text.trim_end_matches(['\n', '\r']).to_owned()
    }
}

/// Lines of the old text, and those that take their place.
#[derive(Clone)]
struct Block {
    old: Range<usize>,
    new: Range<usize>,
}

/// The hunks for people, in decoded text.
pub fn readable(
    document: &Document,
    edits: &[Edit],
    cancel: &Cancel,
) -> Result<Vec<Line>, Cancelled> {
    let new = document.edited_text(edits);
    let end = if document.line_break() == "\r" {
        b'\r'
    } else {
        b'\n'
    };
    let texts = [document.text().as_bytes(), new.as_bytes()];
    hunks(document, edits, texts, end, cancel)
}

/// The hunks for `patch`, between the file's own bytes before and after the edits.
pub fn exact(
    document: &Document,
    edits: &[Edit],
    files: [&[u8]; 2],
    cancel: &Cancel,
) -> Result<Vec<Line>, Cancelled> {
    hunks(document, edits, files, b'\n', cancel)
}

fn hunks(
    document: &Document,
    edits: &[Edit],
    files: [&[u8]; 2],
    line_end: u8,
    cancel: &Cancel,
) -> Result<Vec<Line>, Cancelled> {
    let [old, new] =
        files.map(|bytes| Vec::from_iter(bytes.split_inclusive(|&byte| byte == line_end)));
    let mut blocks = touched(document, edits, line_end);
    for block in &mut blocks {
        block.old = block.old.start.min(old.len())..block.old.end.min(old.len());
        block.new = block.new.start.min(new.len())..block.new.end.min(new.len());
    }
    // In UTF-16, the bytes may break into other lines than the text does.
    if !account_for_all(&blocks, &old, &new) {
        blocks = vec![Block {
            old: 0..old.len(),
            new: 0..new.len(),
        }];
    }
    let mut changes: Vec<Block> = Vec::new();
    for block in blocks {
        cancel.check()?;
        for change in narrowed(block, &old, &new) {
            match changes.last_mut() {
                Some(last) if last.old.end == change.old.start => {
                    (last.old.end, last.new.end) = (change.old.end, change.new.end);
                }
                _ => changes.push(change),
            }
        }
    }
    let mut lines = Vec::new();
    for hunk in changes.chunk_by(|a, b| b.old.start - a.old.end <= 2 * CONTEXT_LINES) {
        cancel.check()?;
        push_hunk(&mut lines, hunk, [&old, &new], line_end);
    }
    Ok(lines)
}

/// The lines that the edits touch.
fn touched(document: &Document, edits: &[Edit], line_end: u8) -> Vec<Block> {
    let breaks = |text: &str| memchr_iter(line_end, text.as_bytes()).count();
    let mut blocks: Vec<Block> = Vec::new();
    let (mut at, mut old_line, mut new_line) = (0, 0, 0);
    for edit in edits {
        let kept = breaks(&document.text()[at..edit.region.start as usize]);
        let (old_start, new_start) = (old_line + kept, new_line + kept);
        at = edit.region.end as usize;
        old_line = old_start + breaks(document.slice(edit.region));
        new_line = new_start
            + match &edit.content {
                Content::Text(text) => text.matches('\n').count() * breaks(document.line_break()),
                Content::Moved(from) => breaks(document.slice(*from)),
            };
        match blocks.last_mut() {
            Some(last) if kept == 0 => (last.old.end, last.new.end) = (old_line + 1, new_line + 1),
            _ => blocks.push(Block {
                old: old_start..old_line + 1,
                new: new_start..new_line + 1,
            }),
        }
    }
    blocks
}

fn account_for_all(blocks: &[Block], old: &[&[u8]], new: &[&[u8]]) -> bool {
    let (mut old_at, mut new_at) = (0, 0);
    blocks.iter().all(|block| {
        let is_same = old[old_at..block.old.start] == new[new_at..block.new.start];
        (old_at, new_at) = (block.old.end, block.new.end);
        is_same
    }) && old[old_at..] == new[new_at..]
}

/// The parts of a block that really differ.
fn narrowed(mut block: Block, old: &[&[u8]], new: &[&[u8]]) -> Vec<Block> {
    let has_both = |block: &Block| !block.old.is_empty() && !block.new.is_empty();
    while has_both(&block) && old[block.old.start] == new[block.new.start] {
        block.old.start += 1;
        block.new.start += 1;
    }
    while has_both(&block) && old[block.old.end - 1] == new[block.new.end - 1] {
        block.old.end -= 1;
        block.new.end -= 1;
    }
    let (old, new) = (&old[block.old.clone()], &new[block.new.clone()]);
    match old.len() + new.len() {
        0 => Vec::new(),
        3..=COMPARED_LINES => {
            let (mut old_at, mut new_at) = (block.old.start, block.new.start);
            let steps = capture_diff_slices(Algorithm::Myers, old, new).into_iter();
            let differing = steps.filter_map(|step| {
                let old = old_at..old_at + step.old_range().len();
                let new = new_at..new_at + step.new_range().len();
                (old_at, new_at) = (old.end, new.end);
                (step.tag() != DiffTag::Equal).then_some(Block { old, new })
            });
            differing.collect()
        }
        _ => vec![block],
    }
}

fn push_hunk(lines: &mut Vec<Line>, changes: &[Block], [old, new]: [&[&[u8]]; 2], line_end: u8) {
    let heading = |text: String| Line {
        kind: Kind::Heading,
        bytes: text.into_bytes(),
    };
    let (first, last) = (&changes[0], &changes[changes.len() - 1]);
    let before = first.old.start.min(CONTEXT_LINES);
    let after = (old.len() - last.old.end).min(CONTEXT_LINES);
    let span = |start: usize, end: usize| match end + after - (start - before) {
        0 => format!("{start},0"),
        1 => format!("{}", start - before + 1),
        count => format!("{},{count}", start - before + 1),
    };
    let old_span = span(first.old.start, last.old.end);
    let new_span = span(first.new.start, last.new.end);
    lines.push(heading(format!("@@ -{old_span} +{new_span} @@\n")));

    let mut push = |kind: Kind, sign: &[u8], texts: &[&[u8]]| {
        for text in texts {
            let is_broken = text.ends_with(&[line_end]);
            let bytes = [sign, text, if is_broken { b"" } else { b"\n" }].concat();
            lines.push(Line { kind, bytes });
            if !is_broken {
                lines.push(heading("\\ No newline at end of file\n".to_owned()));
            }
        }
    };
    let mut at = first.old.start - before;
    for change in changes {
        push(Kind::Context, b" ", &old[at..change.old.start]);
        push(Kind::Removed, b"-", &old[change.old.clone()]);
        push(Kind::Added, b"+", &new[change.new.clone()]);
        at = change.old.end;
    }
    push(Kind::Context, b" ", &old[at..at + after]);
}
