//! Damage of the kinds that find faults in parsers.

use std::ops::Range;

use fastrand::Rng;

const LONGEST: usize = 8 << 10;

const AWKWARD: [&str; 34] = [
    "", " ", "\n", "\r", "\r\n", "\t", "\0", "é", "日", "😀", "\u{301}", "\u{feff}", "İ", "\\",
    "\"", "'", "`", "(", ")", "[", "]", "{", "}", "<", ">", "/", "*", "$", "%", "&", "#", ";", ",",
    "-",
];

const NUMBERS: [&str; 13] = [
    "0",
    "1",
    "-1",
    "2",
    "255",
    "65536",
    "2147483647",
    "-2147483648",
    "4294967296",
    "9223372036854775807",
    "18446744073709551615",
    "99999999999999999999999",
    "1e999",
];

/// Runs of letters or of digits, and every other character alone.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let kind = |it: char| (it.is_alphabetic(), it.is_ascii_digit());
    let characters = Vec::from_iter(text.char_indices());
    let runs = characters.chunk_by(|a, b| a.1.is_alphanumeric() && kind(a.1) == kind(b.1));
    Vec::from_iter(runs.map(|run| run[0].0..run[run.len() - 1].0 + run[run.len() - 1].1.len_utf8()))
}

/// A token, a few in a row, or a whole line.
fn stretch(random: &mut Rng, text: &str) -> Range<usize> {
    let tokens = tokens(text);
    if tokens.is_empty() {
        return 0..0;
    }
    let first = random.usize(..tokens.len());
    let start = tokens[first].start;
    match random.u8(..4) {
        0 => {
            let end = text[start..]
                .find('\n')
                .map_or(text.len(), |at| start + at + 1);
            text[..start].rfind('\n').map_or(0, |at| at + 1)..end
        }
        1 => start..tokens[(first + random.usize(..8)).min(tokens.len() - 1)].end,
        _ => tokens[first].clone(),
    }
}

/// A token of `text` that starts with such a character.
fn token_of(random: &mut Rng, text: &str, is_wanted: fn(char) -> bool) -> Option<Range<usize>> {
    let mut tokens = tokens(text);
    tokens.retain(|it| text[it.clone()].starts_with(is_wanted));
    random.choice(tokens)
}

pub fn mutated(random: &mut Rng, pool: &[String]) -> String {
    let mut text = pool[random.usize(..pool.len())].clone();
    for _ in 0..[1, 1, 1, 2, 2, 5][random.usize(..6)] {
        let other = &pool[random.usize(..pool.len())];
        let (place, graft) = (stretch(random, &text), &other[stretch(random, other)]);
        let awkward = AWKWARD[random.usize(..AWKWARD.len())];
        let (place, new) = match random.u8(..12) {
            0 => (place, String::new()),
            1 => (place, awkward.to_owned()),
            2 => (place.start..place.start, awkward.to_owned()),
            3 => (place, graft.to_owned()),
            4 | 5 => (place.start..place.start, graft.to_owned()),
            6 => (
                place.clone(),
                text[place].repeat([2, 2, 3, 300][random.usize(..4)]),
            ),
            7 => (place.start..text.len(), String::new()),
            8 | 9 => {
                let number = token_of(random, &text, |it| it.is_ascii_digit());
                (
                    number.unwrap_or(place),
                    NUMBERS[random.usize(..NUMBERS.len())].to_owned(),
                )
            }
            _ => {
                let word = token_of(random, other, char::is_alphabetic).map_or("", |it| &other[it]);
                (
                    token_of(random, &text, char::is_alphabetic).unwrap_or(place),
                    word.to_owned(),
                )
            }
        };
        text.replace_range(place, &new);
        text.truncate(text.floor_char_boundary(LONGEST));
    }
    text
}
