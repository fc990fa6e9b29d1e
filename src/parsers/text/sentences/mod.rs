//! English sentences, and the abbreviations that don't end them.
//!
//! The text is cut into blocks of tokens, and each gap between tokens is judged from a bounded
//! number of its neighbours, so the time is linear.

mod abbreviation;
mod ending;
mod english;
mod layout;
#[cfg(test)]
mod tests;

use abbreviation::{classify, is_initial, last_word};
use ending::{Ending, ends_sentence, without_notes};
use english::{Entry, List, is_capitalized};
use layout::{BULLETS, Block, Counter, Layout, for_each_block, is_dash};

use crate::region::Region;

/// A bracket that stays open for more tokens than this no longer holds its sentence together.
const LONGEST_BRACKET: usize = 40;

/// Lines are taken to be wrapped at this many bytes or fewer.
const WIDEST_WRAP: usize = 72;

pub fn sentences(text: &str) -> Vec<Region> {
    split(text, Layout::Plain)
}

pub fn displayed_sentences(text: &str) -> Vec<Region> {
    split(text, Layout::Displayed)
}

pub fn abbreviations(text: &str) -> Vec<Region> {
    let mut found = Vec::new();
    for_each_block(text, Layout::Plain, |block| {
        for (index, token) in block.tokens.iter().enumerate() {
            let Some((stem, tail)) = token.rsplit_once('.') else {
                continue;
            };
            let stem = stem.strip_suffix('.').unwrap_or(stem);
            let word = last_word(stem).trim_start_matches(|c: char| c.is_ascii_digit());
            let next = block.tokens.get(index + 1).copied().unwrap_or_default();
            // A lone letter is an initial only before more of a name, and `1st.` is an ordinal.
            let is_letter = is_initial(word)
                && !Entry::of(word).is_in(List::Numbered)
                && !(is_capitalized(word) && is_capitalized(next) && !Entry::of(next).is_opener());
            let is_suffix = word.len() < last_word(stem).len() && !word.contains('.');
            if !(tail.starts_with(char::is_alphanumeric) || is_letter || is_suffix)
                && classify(word, next).is_some()
            {
                let stop = block.starts[index] + stem.len();
                found.push(Region::from(stop - word.len()..stop + 1));
            }
        }
    });
    found
}

fn split(text: &str, layout: Layout) -> Vec<Region> {
    let mut sentences = Vec::new();
    for_each_block(text, layout, |block| {
        let mut splitter = Splitter::new(text, block);
        for next in 1..=block.tokens.len() {
            if next == block.tokens.len() || splitter.breaks_before(next) {
                let range = block.starts[splitter.first]..block.end_of(next - 1);
                if text[range.clone()].contains(char::is_alphanumeric) {
                    sentences.push(Region::from(range));
                }
                splitter.first = next;
            }
        }
    });
    sentences
}

/// Walks the gaps of one block, in order.
struct Splitter<'a> {
    text: &'a str,
    block: &'a Block<'a>,
    /// The first token of the current sentence.
    first: usize,
    /// How many line breaks have been passed.
    line: usize,
    width: usize,
    has_dashed_list: bool,
    next_item: Option<Counter<'a>>,
    /// The token that closes the bracket that was opened last within a sentence.
    bracket_end: usize,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, block: &'a Block<'a>) -> Self {
        let is_item = |&&first: &&usize| is_dash(block.tokens[first]);
        Self {
            text,
            block,
            first: 0,
            line: 0,
            width: block.width().min(WIDEST_WRAP),
            // One dash alone may have been wrapped to the start of its line.
            has_dashed_list: [0].iter().chain(&block.wraps).filter(is_item).count() > 1,
            next_item: None,
            bracket_end: 0,
        }
    }

    fn breaks_before(&mut self, next: usize) -> bool {
        let (sentence, rest) = self.block.tokens[self.first..].split_at(next - self.first);
        let last = sentence[sentence.len() - 1];
        let starts_line = self.block.wraps.get(self.line) == Some(&next);
        self.line += usize::from(starts_line);
        if last.starts_with('(') && sentence.len() > 1 && !last.contains(')') {
            let closes = |token: &&str| token.contains(')');
            if let Some(distance) = rest.iter().take(LONGEST_BRACKET).position(closes) {
                self.bracket_end = next + distance;
            }
        }
        let ends_in_word = last.as_bytes()[last.len() - 1].is_ascii_lowercase();
        let is_plain_gap = ends_in_word && rest[0].as_bytes()[0].is_ascii() && !starts_line;
        if (is_plain_gap && self.next_item.is_none()) || next <= self.bracket_end {
            return false;
        }
        if let Some(counter) = opening_counter(sentence) {
            self.next_item = Some(counter.next());
            return false;
        }
        self.opens_item(last, rest, starts_line)
            || ends_sentence(sentence, self.without_notes(next - 1), rest)
            || (starts_line && self.follows_short_line(next))
    }

    /// The token that a token's footnote marks are attached to, without them; else the token.
    fn without_notes(&self, token: usize) -> &'a str {
        if !self.block.tokens[token].ends_with(']') {
            return self.block.tokens[token];
        }
        let kept = without_notes(&self.text[..self.block.end_of(token)]);
        kept.rsplit(char::is_whitespace).next().unwrap_or(kept)
    }

    fn opens_item(&self, last: &str, rest: &[&str], starts_line: bool) -> bool {
        let follows_colon = starts_line && last.ends_with(':');
        if is_dash(rest[0]) {
            return follows_colon || (starts_line && self.has_dashed_list);
        }
        let is_item = |counter: Counter| {
            // In "1. Set it to 2. Then", the 2 belongs to the words before it.
            let stands_apart = || {
                let entry = Entry::of(Ending::of(last).stem);
                let is_bound = entry.is_opener() || entry.is_in(List::Numbered);
                !is_bound
                    && !last.ends_with(BULLETS)
                    && rest.get(1).is_some_and(|word| is_capitalized(word))
            };
            match self.next_item == Some(counter) {
                true => starts_line || stands_apart(),
                false => follows_colon && counter.value == 1,
            }
        };
        rest[0].starts_with(BULLETS) || Counter::of(rest[0]).is_some_and(is_item)
    }

    /// Whether the line before `next` stops far short of the margin, as a heading does.
    fn follows_short_line(&self, next: usize) -> bool {
        let block = self.block;
        let first = self.line.checked_sub(2).map_or(0, |line| block.wraps[line]);
        let (last, word) = (block.tokens[next - 1], block.tokens[next]);
        let filled = block.end_of(next - 1) - block.starts[first] + 1 + word.len();
        let goes_on = last.ends_with([',', ';', '.', '-']) || Entry::of(last).is_opener();
        filled * 2 < self.width && is_capitalized(word) && !goes_on
    }
}

/// The counter, if the sentence so far is nothing else.
fn opening_counter<'a>(sentence: &[&'a str]) -> Option<Counter<'a>> {
    match sentence {
        [counter] => Counter::of(counter),
        [bullet, counter] if bullet.ends_with(BULLETS) || is_dash(bullet) => Counter::of(counter),
        _ => None,
    }
}
