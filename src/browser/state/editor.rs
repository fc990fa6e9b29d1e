//! One line of text being typed, and its cursor.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

#[derive(Clone, Default)]
pub struct Editor {
    pub text: String,
    /// A byte offset into the text.
    pub cursor: usize,
}

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Editor {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            cursor: text.len(),
        }
    }

    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        self.cursor = range.start + with.len();
        self.text.replace_range(range, with);
    }

    pub fn head(&self) -> &str {
        &self.text[..self.cursor]
    }

    pub fn before(&self) -> usize {
        self.cursor - self.head().graphemes(true).next_back().map_or(0, str::len)
    }

    pub fn after(&self) -> usize {
        self.cursor
            + self.text[self.cursor..]
                .graphemes(true)
                .next()
                .map_or(0, str::len)
    }

    pub fn word_before(&self) -> usize {
        let to_word = self.head().trim_end_matches(|c| !is_word(c));
        let word_start = to_word.trim_end_matches(is_word);
        // A quoted word goes with its quotes.
        word_start.trim_end_matches(['"', '`']).len()
    }

    pub fn word_after(&self) -> usize {
        let from_word = self.text[self.cursor..].trim_start_matches(|c| !is_word(c));
        self.text.len() - from_word.trim_start_matches(is_word).len()
    }

    pub fn end(&self) -> usize {
        self.text.len()
    }
}
