//! Word lists as finite-state sets, which tell in one walk every entry that starts at a place.

use std::sync::{Arc, OnceLock};

use fst::raw::Fst;

use super::class::fold;
use super::node::First;
use super::syntax::{Comparison, UNBOUNDED};

impl Comparison {
    /// What `c` is compared as; nothing if it is passed over.
    #[inline]
    pub(super) fn key(self, c: char) -> Option<char> {
        if self.ignores_blanks
            && matches!(
                c,
                ' ' | '\t' | '\u{a0}' | '_' | '-' | '+' | '"' | ':' | '.' | ',' | '(' | ')'
            )
        {
            return None;
        }
        Some(if self.ignores_case { fold(c) } else { c })
    }

    pub(super) fn keys(self, text: &str) -> impl Iterator<Item = char> {
        text.chars().filter_map(move |c| self.key(c))
    }

    /// The keys of the text from `start`, each with where it ends. A match never starts on a blank.
    pub(super) fn keys_from(self, text: &str, start: usize) -> impl Iterator<Item = (char, usize)> {
        let keys = text[start..]
            .char_indices()
            .map(move |(at, c)| (at, self.key(c), c.len_utf8()));
        keys.take_while(|&(at, key, _)| at > 0 || key.is_some())
            .filter_map(move |(at, key, length)| Some((key?, start + at + length)))
    }
}

pub struct Dictionary {
    pub(super) entries: Vec<Arc<str>>,
    /// No entry has more characters.
    longest: usize,
    /// One for each way to compare, built when it is first used.
    sets: [OnceLock<fst::Set<Vec<u8>>>; 4],
}

impl Dictionary {
    pub fn new(entries: Vec<Arc<str>>) -> Self {
        let longest = entries.iter().map(|entry| entry.len()).max().unwrap_or(0);
        Self {
            entries,
            longest,
            sets: Default::default(),
        }
    }

    pub fn contains(&self, text: &str, ignores_case: bool, ignores_blanks: bool) -> bool {
        let comparison = Comparison {
            ignores_case,
            ignores_blanks,
        };
        self.automaton(comparison)
            .contains_key(String::from_iter(comparison.keys(text)))
    }

    fn automaton(&self, comparison: Comparison) -> &Fst<Vec<u8>> {
        let index =
            usize::from(comparison.ignores_case) * 2 + usize::from(comparison.ignores_blanks);
        let build = || {
            let keys = self
                .entries
                .iter()
                .map(|entry| String::from_iter(comparison.keys(entry)));
            let mut keys = Vec::from_iter(keys.filter(|key| !key.is_empty()));
            keys.sort_unstable();
            keys.dedup();
            fst::Set::from_iter(keys).expect("the keys are sorted")
        };
        self.sets[index].get_or_init(build).as_fst()
    }

    pub(super) fn first(&self, comparison: Comparison) -> First {
        let root = self.automaton(comparison).root();
        First::of_bytes(
            root.transitions().map(|each| each.inp),
            comparison.ignores_case,
        )
    }

    /// The most characters that a match can have.
    pub(super) fn most(&self, comparison: Comparison) -> usize {
        if comparison.ignores_blanks {
            UNBOUNDED
        } else {
            self.longest
        }
    }

    /// Adds the ends of the entries that start at `start`, the shortest first. Returns how far
    /// it read.
    pub(super) fn add_ends(
        &self,
        comparison: Comparison,
        text: &str,
        start: usize,
        ends: &mut Vec<usize>,
    ) -> usize {
        let automaton = self.automaton(comparison);
        let mut state = automaton.root();
        let mut reached = start;
        for (key, end) in comparison.keys_from(text, start) {
            reached = end;
            for byte in key.encode_utf8(&mut [0; 4]).bytes() {
                match state.find_input(byte) {
                    Some(index) => state = automaton.node(state.transition_addr(index)),
                    None => return reached,
                }
            }
            if state.is_final() {
                ends.push(end);
            }
        }
        reached
    }
}
