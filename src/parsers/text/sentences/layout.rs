//! What the layout says about sentences: blocks, margins, list items, rules and short lines.

use super::ending::{WIDE_STOPS, is_closer};
use crate::parsers::text::runs;

/// How a text shows where its blocks end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// By blank lines. A single line break may be only a wrap.
    Plain,
    /// By every line break and tab, as a page's displayed text does.
    Displayed,
}

/// A stretch of text that no sentence leaves.
#[derive(Default)]
pub struct Block<'a> {
    pub tokens: Vec<&'a str>,
    /// Where each token starts in the text.
    pub starts: Vec<usize>,
    /// The first token of each line but the first.
    pub wraps: Vec<usize>,
}

impl<'a> Block<'a> {
    pub fn end_of(&self, token: usize) -> usize {
        self.starts[token] + self.tokens[token].len()
    }

    /// The longest line that could have been wrapped, in bytes.
    pub fn width(&self) -> usize {
        let firsts = [0].into_iter().chain(self.wraps.iter().copied());
        let lines = firsts.zip(self.wraps.iter().copied().chain([self.tokens.len()]));
        let wrappable = lines.filter(|(first, end)| end - first > 1);
        let widths = wrappable.map(|(first, end)| self.end_of(end - 1) - self.starts[first]);
        widths.max().unwrap_or(0)
    }

    fn push(&mut self, mut start: usize, mut token: &'a str) {
        while !token.is_empty() {
            let stop = (!token.is_ascii())
                .then(|| token.find(WIDE_STOPS))
                .flatten();
            let rest = stop.map_or("", |at| {
                token[at..].trim_start_matches(|c| WIDE_STOPS.contains(&c) || is_closer(c))
            });
            let size = token.len() - rest.len();
            self.tokens.push(&token[..size]);
            self.starts.push(start);
            (start, token) = (start + size, rest);
        }
    }

    fn flush(&mut self, visit: &mut impl FnMut(&Self)) {
        if !self.tokens.is_empty() {
            visit(self);
        }
        self.tokens.clear();
        self.starts.clear();
        self.wraps.clear();
    }
}

/// The margins of quoted mail and of comments count as white space, and rules as blank lines.
pub fn for_each_block<'a>(text: &'a str, layout: Layout, mut visit: impl FnMut(&Block<'a>)) {
    let mut block = Block::default();
    let (mut end, mut breaks, mut in_comment) = (0, 1, false);
    runs::for_each_token(text, |region| {
        let (range, token) = (region.range(), &text[region.range()]);
        let gap = &text.as_bytes()[end..range.start];
        end = range.end;
        if gap != b" " {
            breaks += count_breaks(gap);
            if layout == Layout::Displayed && (breaks > 0 || gap.contains(&b'\t')) {
                breaks = 2;
            }
        }
        if !token.as_bytes()[0].is_ascii_alphanumeric() {
            let is_fence = matches!(token, "/*" | "/**" | "*/");
            if is_fence || is_rule(token) {
                in_comment = if is_fence { token != "*/" } else { in_comment };
                breaks = 2;
                return;
            } else if breaks > 0 && (is_margin(token) || (in_comment && token == "*")) {
                return;
            }
        }
        match std::mem::take(&mut breaks) {
            0 => {}
            1 if !block.tokens.is_empty() => block.wraps.push(block.tokens.len()),
            _ => block.flush(&mut visit),
        }
        block.push(range.start, token);
    });
    block.flush(&mut visit);
}

fn count_breaks(gap: &[u8]) -> usize {
    let is_break =
        |&at: &usize| gap[at] == b'\n' || (gap[at] == b'\r' && gap.get(at + 1) != Some(&b'\n'));
    (0..gap.len()).filter(is_break).count()
}

fn is_margin(token: &str) -> bool {
    matches!(token, "//" | "///" | "//!") || token.bytes().all(|byte| matches!(byte, b'>' | b'#'))
}

/// `-----`, but not the `---` that is typed for a dash.
fn is_rule(token: &str) -> bool {
    token.len() > 3 && token.bytes().all(|byte| b"-=*~".contains(&byte))
        || token.len() > 15 && token.bytes().all(|byte| byte == b'_')
}

/// These open an item wherever they stand.
pub const BULLETS: [char; 6] = ['•', '‣', '⁃', '◦', '▪', '●'];

/// These open an item only at the start of a line.
pub fn is_dash(token: &str) -> bool {
    matches!(token, "-" | "*" | "+")
}

/// The number of a list item: `2.`, `2)`, `(b)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Counter<'a> {
    pub value: u8,
    is_letter: bool,
    suffix: &'a str,
}

impl<'a> Counter<'a> {
    pub fn of(token: &'a str) -> Option<Self> {
        let token = token.trim_start_matches(BULLETS).trim_start_matches('(');
        let label = token.trim_end_matches(['.', ')']);
        let suffix = Some(&token[label.len()..]).filter(|&s| matches!(s, "." | ")" | ".)"))?;
        let (value, is_letter) = match label.as_bytes() {
            [letter @ b'a'..=b'z'] => (letter - b'a' + 1, true),
            [b'0'..=b'9'] | [b'0'..=b'9', _] => (label.parse().ok()?, false),
            _ => return None,
        };
        Some(Self {
            value,
            is_letter,
            suffix,
        })
    }

    pub fn next(self) -> Self {
        Self {
            value: self.value + 1,
            ..self
        }
    }
}
