//! Whether the punctuation at the end of a token ends its sentence.

use super::abbreviation::{Abbreviation, classify, is_initial, last_word};
use super::english::{Entry, List, is_capitalized};

/// These end a sentence with no space after them.
pub const WIDE_STOPS: [char; 3] = ['。', '！', '？'];

/// The most bytes in a note such as `[12]` or `[citation needed]`.
const LONGEST_NOTE: usize = 32;

/// The most tokens in an opening phrase such as `In the U.S.`
const LONGEST_OPENING: usize = 4;

fn is_stop(mark: char) -> bool {
    matches!(mark, '.' | '!' | '?' | '…' | '‽' | '؟' | '।') || WIDE_STOPS.contains(&mark)
}

pub fn is_closer(mark: char) -> bool {
    matches!(
        mark,
        '"' | '\'' | '”' | '’' | '»' | ')' | ']' | '*' | '_' | '」' | '』' | '）'
    )
}

/// A token taken apart: `said`, `.`, `")`.
pub struct Ending<'a> {
    pub stem: &'a str,
    pub stops: &'a str,
    pub closers: &'a str,
}

impl<'a> Ending<'a> {
    pub fn of(token: &'a str) -> Self {
        let open = token.trim_end_matches(is_closer);
        let stem = open.trim_end_matches(is_stop);
        Self {
            stem,
            stops: &open[stem.len()..],
            closers: &token[open.len()..],
        }
    }
}

/// `text` without the footnote marks that follow its last stop.
pub fn without_notes(text: &str) -> &str {
    let mut rest = text;
    // A bounded count keeps a long row of notes from being read again for each.
    for _ in 0..8 {
        let mut backwards = rest.bytes().rev().take(LONGEST_NOTE);
        match rest
            .ends_with(']')
            .then(|| backwards.position(|byte| byte == b'['))
        {
            Some(Some(size)) => rest = &rest[..rest.len() - size - 1],
            _ => break,
        }
    }
    let follows_stop = rest.trim_end_matches(is_closer).ends_with(is_stop);
    if follows_stop { rest } else { text }
}

/// `sentence` has the tokens so far, and `last` is the end of them without notes. `rest` has those
/// that remain in the block. Neither is empty.
pub fn ends_sentence(sentence: &[&str], last: &str, rest: &[&str]) -> bool {
    let next = rest[0];
    let word = next.trim_start_matches(|c: char| !c.is_alphanumeric());
    let Ending {
        stem,
        stops,
        closers,
    } = Ending::of(last);
    if is_emoticon(last) {
        return sentence.len() > 1 && is_capitalized(word);
    } else if stops.is_empty() || is_emoticon(next) || stem.ends_with(['[', '(']) {
        return false;
    } else if stops.ends_with(WIDE_STOPS) {
        return true;
    } else if next.starts_with('.') && word.is_empty() {
        // A full stop, and then an ellipsis that opens the next sentence.
        return !stem.is_empty()
            && matches!(rest, [".", ".", ".", word, ..] if is_capitalized(word));
    } else if next.starts_with([',', ';', ':', ')', ']', '!', '?']) {
        return false;
    }
    let is_small = word.starts_with(char::is_lowercase);
    if !closers.is_empty() && (is_small || next.starts_with(['—', '–']) || is_aside(rest)) {
        return false;
    }
    let spaced_dots = sentence
        .iter()
        .rev()
        .take(4)
        .take_while(|&&token| token == ".");
    match (stops, spaced_dots.count()) {
        (_, 2 | 3) => false,
        (_, 4) => !is_small,
        (".", _) => full_stop_ends(sentence, last_word(stem), word, next),
        ("..." | "…" | "..", _) => is_capitalized(word) && first_word(word) != "I",
        _ if stops.ends_with(['.', '…']) => !is_small,
        // A mark on its own is a symbol, as in `a ? b`; one after a name belongs to it: `Yahoo!`.
        ("?" | "!", _) if is_small && stem.is_empty() => false,
        ("!", _) if is_small => !is_capitalized(stem),
        _ => closers.is_empty() || !is_attribution(rest),
    }
}

fn full_stop_ends(sentence: &[&str], before: &str, after: &str, next: &str) -> bool {
    match classify(before, next) {
        Some(Abbreviation::Leading) => false,
        Some(Abbreviation::Free) => {
            let word = first_word(after);
            let is_next_initial = is_initial(word) && after[word.len()..].starts_with('.');
            let is_opening = sentence.len() <= LONGEST_OPENING
                && Entry::of(sentence[0]).is_in(List::Prepositions);
            let opens = before == "etc" || Entry::of(word).is_opener();
            is_capitalized(word) && opens && !is_next_initial && !is_opening
        }
        // Informal writers leave capitals out. But a word without a vowel is an unlisted abbreviation.
        None if after.starts_with(char::is_lowercase) => {
            let is_consonant =
                |byte: u8| byte.is_ascii_alphabetic() && !b"aeiouyAEIOUY".contains(&byte);
            !before.bytes().all(is_consonant) || before.is_empty()
        }
        None => true,
    }
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or(text)
}

/// `(Smith 55).`: a bracket that the sentence's own punctuation follows.
fn is_aside(rest: &[&str]) -> bool {
    let closing = || rest.iter().take(6).find(|token| token.contains(')'));
    rest[0].starts_with('(') && closing().is_some_and(|token| token.ends_with(['.', ',']))
}

/// `Ann asked.` or `Mr. Li said,`
fn is_attribution(rest: &[&str]) -> bool {
    let name = rest
        .iter()
        .take(3)
        .take_while(|token| is_capitalized(token));
    let verb = rest.get(name.count()).filter(|_| is_capitalized(rest[0]));
    verb.is_some_and(|verb| Entry::of(first_word(verb)).is_in(List::Speech))
}

fn is_emoticon(token: &str) -> bool {
    let face = token.strip_prefix([':', ';', '=']);
    face.is_some_and(|face| matches!(face.trim_start_matches('-'), ")" | "))" | "(" | "D" | "P"))
}
