//! Completion: the menu of candidates, and the candidates for a pattern.

use std::collections::HashSet;

use super::App;
use super::editor::{Editor, is_word};
use crate::pattern::{self, BUILT_IN_NAMES, OPERATORS, TokenClass, quote_name};

#[derive(Clone)]
pub struct Candidate {
    /// Where the typed text that this replaces starts. It ends at the cursor.
    pub start: usize,
    pub text: String,
    pub help: String,
}

#[derive(Clone)]
pub struct Menu {
    /// The line as it was typed, before any candidate was tried.
    typed: Editor,
    /// Never empty.
    pub candidates: Vec<Candidate>,
    pub chosen: Option<usize>,
}

impl Menu {
    pub fn new(typed: &Editor, candidates: Vec<Candidate>) -> Option<Self> {
        (!candidates.is_empty()).then(|| Self {
            typed: typed.clone(),
            candidates,
            chosen: None,
        })
    }

    /// Chooses the next or previous candidate, and gives the line with that one in it.
    pub fn step(&mut self, step: isize) -> Editor {
        let from = self.chosen.map_or(-step.max(0), |chosen| chosen as isize);
        let chosen = (from + step).rem_euclid(self.candidates.len() as isize) as usize;
        self.chosen = Some(chosen);
        let (mut line, candidate) = (self.typed.clone(), &self.candidates[chosen]);
        line.replace(candidate.start..line.cursor, &candidate.text);
        line
    }

    /// What the first candidate would add to a word begun at the end of the line.
    pub fn suggestion(&self) -> &str {
        let first = &self.candidates[0];
        let begun = &self.typed.text[first.start..];
        let at_end = self.typed.cursor == self.typed.end() && !begun.is_empty();
        first
            .text
            .strip_prefix(begun)
            .filter(|_| at_end)
            .unwrap_or("")
    }
}

/// The names and operators that could finish the word before the cursor, the likeliest first.
pub fn in_pattern(app: &App, editor: &Editor) -> Vec<Candidate> {
    let head = editor.head();
    let is_text = |class| {
        matches!(
            class,
            TokenClass::Literal | TokenClass::Regex | TokenClass::Comment
        )
    };
    if pattern::classify(head)
        .last()
        .is_some_and(|(span, class)| span.end == head.len() && is_text(class))
    {
        return Vec::new();
    }
    let start = head.trim_end_matches(|c| is_word(c) || c == '.').len();
    let word = &head[start..];
    let mut found = Vec::new();
    let mut offer = |start: usize, text: &str, help: &str, is_raw: bool| {
        let begun = &head[start..];
        if text.to_lowercase().starts_with(&begun.to_lowercase()) {
            let rank = (start, !text.starts_with(begun), text != begun, is_raw);
            let (text, help) = (text.to_owned(), help.to_owned());
            found.push((rank, Candidate { start, text, help }));
        }
    };
    for (name, definition) in app.options.definitions.iter() {
        offer(start, &quote_name(name), definition, false);
    }
    for name in app
        .names
        .offers
        .iter()
        .filter(|name| !name.raw || !word.is_empty())
    {
        let bare = quote_name(&name.name);
        if word.contains('.') {
            offer(
                start,
                &format!("{}.{bare}", name.namespace),
                &name.help,
                name.raw,
            );
        } else {
            offer(start, &bare, &name.help, name.raw);
        }
    }
    for (name, help) in BUILT_IN_NAMES {
        offer(start, name, help, false);
    }
    for (operator, help) in OPERATORS {
        // "just be" goes on to "just before", so look back over whole words too.
        let earlier = head[..start]
            .rmatch_indices(|c| !is_word(c))
            .map(|(at, gap)| at + gap.len());
        for from in earlier
            .chain([0, start])
            .filter(|from| start - from < operator.len())
        {
            offer(from, operator, help, false);
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    let mut seen = HashSet::new();
    let candidates = found.into_iter().map(|(_, candidate)| candidate);
    candidates
        .filter(|candidate| seen.insert(candidate.text.clone()))
        .collect()
}
