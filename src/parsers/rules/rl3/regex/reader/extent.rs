//! Which characters of a rule file belong to a pattern.

use std::ops::Range;

use super::{Symbol, is_name_start};

/// The pattern without its indentation, line breaks and comment lines.
pub(super) fn symbols(text: &str, span: Range<usize>) -> Vec<Symbol> {
    const BLANKS: [char; 2] = [' ', '\t'];
    let before = text[..span.start].trim_end_matches(BLANKS);
    let starts_row = before.is_empty() || before.ends_with(['\n', '\r']);
    let mut symbols = Vec::new();
    let mut next_line = span.start;
    for (index, line) in text[span].split(['\n', '\r']).enumerate() {
        let rest = line.trim_start_matches(BLANKS);
        let start = next_line + line.len() - rest.len();
        next_line += line.len() + 1;
        if rest.starts_with('#') && (index > 0 || starts_row) {
            continue;
        }
        let kept = rest.trim_end_matches(BLANKS);
        let escaped_blank = (kept.len() - kept.trim_end_matches('\\').len()) % 2;
        let kept = rest.get(..kept.len() + escaped_blank).unwrap_or(kept);
        symbols.extend(kept.char_indices().map(|(at, character)| Symbol {
            character,
            offset: start + at,
            starts_line: at == 0,
        }));
    }
    symbols
}

/// Where a pattern inside a line ends: at the first space outside brackets, parentheses and braces.
pub fn inline_end(text: &str) -> usize {
    let line = &text[..text.find(['\n', '\r']).unwrap_or(text.len())];
    let mut open = Vec::new();
    let mut characters = line.char_indices().peekable();
    while let Some((at, c)) = characters.next() {
        let is_in_set = open.last().is_some_and(|&(closer, _)| closer == ']');
        let mut skip = |wanted: &[char]| {
            characters
                .next_if(|next| wanted.contains(&next.1))
                .is_some()
        };
        match c {
            '\\' => _ = characters.next(),
            '[' if !is_in_set => {
                skip(&['^']);
                skip(&[']']);
                open.push((']', at));
            }
            '[' if skip(&[':', '=', '.']) => {
                let (mark, rest) = line[at + 1..].split_at(1);
                if rest
                    .split_once(']')
                    .is_some_and(|(name, _)| name.ends_with(mark))
                {
                    open.push((']', at));
                }
            }
            _ if open.last().is_some_and(|&(closer, _)| closer == c) => _ = open.pop(),
            _ if is_in_set => {}
            '(' => open.push((')', at)),
            '{' if characters.peek().is_some_and(|next| is_name_start(next.1)) => {
                open.push(('}', at))
            }
            ' ' | '\t' if open.is_empty() => return at,
            _ => {}
        }
    }
    // What is never closed holds no space, so that the error is about the pattern alone.
    let unclosed = open.first().map_or(line.len(), |&(_, at)| at);
    line[unclosed..]
        .find([' ', '\t'])
        .map_or(line.len(), |at| unclosed + at)
}
