//! Fits a selection to whole words, so that a careless drag is as good as a careful one.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::App;
use crate::cancel::Cancel;
use crate::pattern::Names;
use crate::region::Region;

const BRACKETS: [(char, char); 7] = [
    ('(', ')'),
    ('[', ']'),
    ('{', '}'),
    ('“', '”'),
    ('«', '»'),
    ('（', '）'),
    ('「', '」'),
];
const PUNCTUATION: &str = ".,;:!?\"'‘’…–—<>*`、。，！？";

/// `region` fitted to the words that the user sees in it, if there are any.
pub fn words_of(app: &App, region: Region) -> Option<Region> {
    match app.structure.displayed(&Cancel::default()).ok()? {
        None => snap(app.document().text(), region.range()).map(Region::from),
        Some(displayed) => {
            let view = displayed.view();
            let words = snap(view.text(), view.shown(region).range())?;
            Some(view.to_source(words.into()))
        }
    }
}

/// Whether `character` is in a word whose ends can be seen. Thai, Lao, Khmer, Burmese, Chinese and
/// Japanese put no spaces between words, so there the user's own ends are kept.
fn joins(character: char) -> bool {
    let is_unspaced = matches!(character,
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
        | '\u{3000}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}');
    !is_unspaced
        && (character.is_alphanumeric() || character == '_' || is_combining_mark(character))
}

fn snap(text: &str, Range { mut start, mut end }: Range<usize>) -> Option<Range<usize>> {
    if !text[start..end].contains(|character: char| character.is_alphanumeric() || joins(character))
    {
        return None;
    }
    if text[start..].starts_with(joins) {
        start = text[..start].trim_end_matches(joins).len();
    }
    if text[..end].ends_with(joins) {
        end = text.len() - text[end..].trim_start_matches(joins).len();
    }
    let chosen = &text[start..end];
    let is_loose = |character: char| {
        character.is_whitespace()
            || PUNCTUATION.contains(character)
            || BRACKETS
                .iter()
                .any(|pair| character == pair.0 || character == pair.1)
    };
    let rest = chosen.trim_start_matches(is_loose);
    let core = rest.trim_end_matches(is_loose);
    let (before, after) = (&chosen[..chosen.len() - rest.len()], &rest[core.len()..]);
    // A bracket stays if its partner does, as in `exit(0)`.
    let (mut from, mut to) = (before.len(), 0);
    for (open, close) in BRACKETS {
        let (mut unclosed, mut unopened) = (0, 0);
        for bracket in core.matches([open, close]) {
            match (bracket.starts_with(open), unclosed) {
                (true, _) => unclosed += 1,
                (false, 0) => unopened += 1,
                (false, _) => unclosed -= 1,
            }
        }
        let opener = before.rmatch_indices(open).take(unopened).last();
        from = opener.map_or(from, |(at, _)| from.min(at));
        let closer = after.match_indices(close).take(unclosed).last();
        to = closer.map_or(to, |(at, _)| to.max(at + close.len_utf8()));
    }
    Some(start + from..end - after.len() + to)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is taken when the part between the bars is chosen.
    fn taken(marked: &str) -> Option<String> {
        let text = marked.replace('|', "");
        let chosen = marked.find('|').unwrap()..marked.rfind('|').unwrap() - 1;
        snap(&text, chosen).map(|range| text[range].to_owned())
    }

    #[test]
    fn ends_move_to_the_ends_of_words() {
        for (marked, words) in [
            ("King |(Jr)| said", "Jr"),
            ("King (|J|r) said", "Jr"),
            ("in N|ew Yo|rk, he", "New York"),
            ("in| New York, |he", "New York"),
            ("|exit(f(0));| x", "exit(f(0))"),
            ("|(a) and (b).|", "(a) and (b)"),
            ("at |$10|9.", "$109"),
            ("|caf|e\u{301} noir", "cafe\u{301}"),
            ("私は|東京|に住む", "東京"),
        ] {
            assert_eq!(taken(marked).as_deref(), Some(words), "{marked}");
        }
        assert_eq!(taken("a |(, |b"), None);
    }
}
