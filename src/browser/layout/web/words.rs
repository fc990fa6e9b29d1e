//! Cuts text into words and the places where a row may end, each with its source.

use std::borrow::Cow;
use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::boxes::{Inline, Look, Span};
use crate::region::{Offset, Region};

const TAB_WIDTH: usize = 8;
/// A word this long may be broken after a hyphen or a stroke.
const LONG_WORD_BYTES: usize = 12;
/// No row starts with one of these.
const CLOSERS: &str = "、。，．：；！？）」』】》〉ー";

/// The text of the block that is being read.
#[derive(Default)]
pub struct Words<'a> {
    inlines: Vec<Inline<'a>>,
    /// How many words there have been, in all blocks.
    pub count: usize,
}

impl<'a> Words<'a> {
    pub fn take(&mut self) -> Vec<Inline<'a>> {
        std::mem::take(&mut self.inlines)
    }

    pub fn word(&mut self, span: Span<'a>) {
        if !span.text.is_empty() {
            self.count += 1;
            self.inlines.push(Inline::Word(span));
        }
    }

    pub fn space(&mut self, span: Span<'a>) {
        match self.inlines.last() {
            Some(Inline::Word(_)) => self.inlines.push(Inline::Space(span)),
            Some(Inline::Space(last)) if last.width < span.width => {
                self.inlines.push(Inline::Space(span));
            }
            _ => {}
        }
    }

    pub fn end_row(&mut self) {
        self.inlines.push(Inline::Break);
    }

    /// Adds text whose white space collapses.
    pub fn prose(&mut self, whole: &Span<'a>) {
        let mut from = 0;
        let mut characters = whole.text.char_indices().peekable();
        while let Some((at, character)) = characters.next() {
            let mut end = at + character.len_utf8();
            if character.is_ascii_whitespace() {
                while characters
                    .next_if(|next| next.1.is_ascii_whitespace())
                    .is_some()
                {
                    end += 1;
                }
                self.word(part(whole, from..at));
                self.space(standing_for(whole, at..end, " "));
            } else if is_invisible(character) {
                self.word(part(whole, from..at));
                if matches!(character, '\u{200b}' | '\u{ad}') {
                    self.space(Span::ornament(""));
                }
            } else if characters
                .peek()
                .is_some_and(|next| may_part(character, next.1, end - from))
            {
                self.word(part(whole, from..end));
                self.space(Span::ornament(""));
            } else {
                continue;
            }
            from = end;
        }
        self.word(part(whole, from..whole.text.len()));
    }

    /// Adds text that keeps its spaces and its line breaks.
    pub fn preformatted(&mut self, whole: &Span<'a>) {
        let mut from = 0;
        for (at, control) in whole.text.match_indices(['\n', '\r', '\t']) {
            self.word(part(whole, from..at));
            from = at + 1;
            if control == "\t" {
                let spaces = " ".repeat(TAB_WIDTH - self.column() % TAB_WIDTH);
                self.word(standing_for(whole, at..from, spaces));
            } else {
                self.end_row();
            }
        }
        self.word(part(whole, from..whole.text.len()));
    }

    /// Adds words that stand for a whole element.
    pub fn label(&mut self, text: String, source: Region, look: Look) {
        self.prose(&Span::new(
            text,
            source,
            Look {
                faint: true,
                ..look
            },
        ));
    }

    /// Counted from the last tab stop that is known.
    fn column(&self) -> usize {
        let widths = self.inlines.iter().rev().map_while(|inline| match inline {
            Inline::Word(span) if span.is_verbatim || !span.text.trim().is_empty() => {
                Some(span.width)
            }
            _ => None,
        });
        widths.sum()
    }
}

fn part<'a>(whole: &Span<'a>, bytes: Range<usize>) -> Span<'a> {
    whole.part(bytes.into())
}

/// Other text in the place of a part.
fn standing_for<'a>(whole: &Span, bytes: Range<usize>, text: impl Into<Cow<'a, str>>) -> Span<'a> {
    let bytes = Region::new(bytes.start as Offset, bytes.end as Offset);
    Span::new(text, whole.source_of(bytes), whole.look)
}

/// Hints to the typesetter: soft hyphens, joiners and marks of direction.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// Whether a row may end between two characters of a word.
fn may_part(before: char, after: char, bytes_so_far: usize) -> bool {
    let is_wide = |c: char| c.is_alphabetic() && c.width() == Some(2);
    match before {
        '-' | '/' => bytes_so_far >= LONG_WORD_BYTES && after.is_alphabetic(),
        _ if before.is_ascii() => false,
        _ => {
            (is_wide(before) || CLOSERS.contains(before))
                && is_wide(after)
                && !CLOSERS.contains(after)
        }
    }
}
