//! Literals: every occurrence, overlapping ones too.
//! A plain literal is one vectorised search. Flags make it a row of pieces: the first is searched
//! for, and the others are checked in place.

use std::ops::Range;

use memchr::memmem::Finder;
use regex::{Regex, RegexBuilder};
use rust_stemmers::{Algorithm, Stemmer};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::{Fault, Haystack};
use crate::document::stretches;
use crate::pattern::syntax::is_name_character;
use crate::region::{Offset, Region};

#[derive(Debug)]
pub struct Literal {
    /// Finds the first piece, or for a stem or a gap, where it could be.
    scout: Scout,
    /// No spelling of the first piece has more bytes than this.
    longest_scouted: usize,
    pieces: Vec<Piece>,
    whole_words: bool,
}

#[derive(Debug)]
enum Scout {
    Exact(Box<Finder<'static>>),
    Spellings(Regex),
    Everywhere,
}

#[derive(Debug)]
enum Piece {
    /// Whatever the scout found.
    Scouted,
    /// An anchored regex.
    Text(Regex),
    /// A run of background.
    Gap,
    Stem {
        word: String,
        stem: String,
        ignore_case: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Text,
    Gap,
    Word,
}

impl Literal {
    pub fn new(text: &str, flags: &str) -> Result<Self, Fault> {
        let ignore_case = flags.contains('i');
        let class = |character: char| match character {
            ' ' if flags.contains('b') => Class::Gap,
            _ if flags.contains('s') && is_name_character(character) => Class::Word,
            _ => Class::Text,
        };
        let mut scout = Scout::Everywhere;
        let mut pieces = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let (part, after) = rest.split_at(
                rest.find(|c| class(c) != class(first))
                    .unwrap_or(rest.len()),
            );
            if pieces.is_empty() && class(first) != Class::Gap {
                // Stemming never changes a word's first letter.
                let sought = if class(first) == Class::Word {
                    &part[..first.len_utf8()]
                } else {
                    part
                };
                scout = Scout::new(sought, ignore_case)?;
            }
            pieces.push(match class(first) {
                Class::Text if pieces.is_empty() => Piece::Scouted,
                Class::Text => Piece::Text(spellings(r"\A", part, ignore_case)?),
                Class::Gap => Piece::Gap,
                Class::Word => Piece::Stem {
                    word: part.into(),
                    stem: stem(part),
                    ignore_case,
                },
            });
            rest = after;
        }
        Ok(Self {
            scout,
            longest_scouted: char::MAX.len_utf8() * 2 * text.nfd().count(),
            pieces,
            whole_words: flags.contains('w'),
        })
    }

    pub fn find(&self, haystack: &Haystack) -> Vec<Region> {
        let Haystack { text, cancel, .. } = *haystack;
        // A gap asks the evaluator about the background, which one thread alone may do.
        if self.pieces.iter().any(|piece| matches!(piece, Piece::Gap)) {
            return self.find_starting_in(0..text.len(), haystack);
        }
        stretches::collect(text, |starts| {
            self.find_starting_in(
                starts,
                &Haystack {
                    text,
                    background: &Region::empty_at,
                    cancel,
                },
            )
        })
    }

    fn find_starting_in(&self, starts: Range<usize>, haystack: &Haystack) -> Vec<Region> {
        let text = haystack.text;
        let scouted = &text[..text.ceil_char_boundary(starts.end + self.longest_scouted)];
        let is_wanted =
            |first: &Region| (first.start as usize) < starts.end && !haystack.cancel.is_cancelled();
        let mut matches = Vec::new();
        let mut from = starts.start;
        while let Some(first) = self.scout.next(scouted, from).filter(is_wanted) {
            let start = first.start as usize;
            if let Some(end) = self.end_of_match(first, haystack) {
                let is_glued = || {
                    text[..start].ends_with(is_name_character)
                        || text[end..].starts_with(is_name_character)
                };
                if !(self.whole_words && is_glued()) {
                    matches.push(Region::from(start..end));
                }
            }
            from = text.ceil_char_boundary(start + 1);
        }
        matches
    }

    #[inline]
    fn end_of_match(&self, first: Region, haystack: &Haystack) -> Option<usize> {
        let text = haystack.text;
        self.pieces
            .iter()
            .enumerate()
            .try_fold(first.start as usize, |at, (index, piece)| match piece {
                Piece::Scouted => Some(first.end as usize),
                Piece::Text(regex) => Some(at + regex.find(&text[at..])?.end()),
                Piece::Gap => {
                    let run = (haystack.background)(at as Offset).range();
                    (run.end > at && (index > 0 || run.start == at)).then_some(run.end)
                }
                Piece::Stem { .. } if text[..at].ends_with(is_name_character) => None,
                Piece::Stem {
                    word,
                    stem: wanted,
                    ignore_case,
                } => {
                    let found = text[at..].split(|c| !is_name_character(c)).next()?;
                    ((*ignore_case || same_case(word, found)) && stem(found) == *wanted)
                        .then_some(at + found.len())
                }
            })
    }
}

impl Scout {
    fn new(text: &str, ignore_case: bool) -> Result<Self, Fault> {
        let has_case = || text.to_lowercase() != text.to_uppercase();
        let has_one_spelling =
            text.is_ascii() || (text.nfc().eq(text.chars()) && text.nfd().eq(text.chars()));
        if has_one_spelling && !(ignore_case && has_case()) {
            Ok(Self::Exact(Box::new(Finder::new(text).into_owned())))
        } else {
            spellings("", text, ignore_case).map(Self::Spellings)
        }
    }

    #[inline]
    fn next(&self, text: &str, from: usize) -> Option<Region> {
        match self {
            Self::Exact(finder) => {
                let start = from + finder.find(&text.as_bytes()[from..])?;
                Some(Region::from(start..start + finder.needle().len()))
            }
            Self::Spellings(regex) => Some(regex.find_at(text, from)?.range().into()),
            Self::Everywhere => (from < text.len()).then(|| Region::empty_at(from as Offset)),
        }
    }
}

/// A regex for `text` with each accent either composed or not.
fn spellings(prefix: &str, text: &str, ignore_case: bool) -> Result<Regex, Fault> {
    let mut pattern = prefix.to_owned();
    for grapheme in text.graphemes(true) {
        let mut forms: Vec<String> = vec![
            grapheme.nfd().collect(),
            grapheme.into(),
            grapheme.nfc().collect(),
        ];
        if ignore_case && matches!(grapheme, "ß" | "ẞ") {
            forms.push("ss".into());
        }
        forms.dedup();
        let forms: Vec<String> = forms.iter().map(|form| regex::escape(form)).collect();
        pattern.push_str(&format!("(?:{})", forms.join("|")));
    }
    let regex = RegexBuilder::new(&pattern)
        .case_insensitive(ignore_case)
        .build();
    regex.map_err(|_| Fault::new("this literal is too long to match in other spellings"))
}

fn stem(word: &str) -> String {
    Stemmer::create(Algorithm::English)
        .stem(&word.to_lowercase().nfc().collect::<String>())
        .into_owned()
}

/// Whether two words are capitalised alike as far as both go.
fn same_case(a: &str, b: &str) -> bool {
    a.chars()
        .zip(b.chars())
        .all(|(a, b)| a.is_uppercase() == b.is_uppercase())
}
