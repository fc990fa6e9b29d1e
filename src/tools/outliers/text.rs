//! The features that come from the text alone: a match's neighbours, its shape and its length.

use super::oddness::{Aspect, Oddness};
use crate::cancel::{Cancel, Cancelled};
use crate::document::Displayed;
use crate::parsers::Structure;
use crate::pattern::{Matches, Names};
use crate::region::Region;

/// How many bytes are read of a match and on each side, so that long lines cost no more.
const REACH: usize = 160;
const LONGEST_QUOTE: usize = 24;
const BREAKS: [char; 2] = ['\n', '\r'];

/// A match, with what lies beside it on its first and last lines.
struct Setting<'a> {
    before: &'a str,
    text: &'a str,
    after: &'a str,
}

/// The smallest thing that a match can be next to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit<'a> {
    Nothing,
    Number,
    Literal(&'a str),
}

/// What a page displays, if most of the matches are to be seen there.
pub fn displayed(matches: &Matches) -> Option<&Displayed> {
    let (wording, regions) = (matches.wording(), matches.regions());
    let shown = regions.iter().filter(|&&each| wording.is_displayed(each));
    (wording.displayed()).filter(|_| shown.count() * 2 > regions.len())
}

pub fn observe(
    structure: &Structure,
    matches: &Matches,
    oddness: &mut Oddness,
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let displayed = displayed(matches);
    let setting = |&region: &Region| match displayed {
        Some(displayed) => Setting::new(displayed.view().text(), displayed.shown(region)),
        None => Setting::new(structure.document().text(), region),
    };
    let regions = matches.regions().iter();
    let settings = regions.map(|region| cancel.check().map(|()| setting(region)));
    let settings: Vec<Setting> = settings.collect::<Result<_, _>>()?;
    neighbours(&settings, oddness)?;
    place(&settings, oddness)?;
    content(&settings, oddness)?;
    length(&settings, oddness)
}

impl<'a> Setting<'a> {
    fn new(text: &'a str, region: Region) -> Self {
        let range = region.range();
        let before = &text[text.ceil_char_boundary(range.start.saturating_sub(REACH))..range.start];
        let after = head(&text[range.end..]);
        Self {
            before: before.rfind(BREAKS).map_or(before, |at| &before[at + 1..]),
            text: &text[range],
            after: after.find(BREAKS).map_or(after, |at| &after[..at]),
        }
    }
}

impl<'a> Unit<'a> {
    fn first_in(text: &'a str) -> Self {
        let text = text.trim_start();
        let word = text.len() - text.trim_start_matches(char::is_alphanumeric).len();
        Self::new(&text[..text.ceil_char_boundary(word.max(1))])
    }

    fn last_in(text: &'a str) -> Self {
        let text = text.trim_end();
        let word = text.trim_end_matches(char::is_alphanumeric).len();
        Self::new(&text[text.floor_char_boundary(word.min(text.len().saturating_sub(1)))..])
    }

    fn new(text: &'a str) -> Self {
        match text {
            "" => Self::Nothing,
            _ if text.chars().all(char::is_numeric) => Self::Number,
            _ => Self::Literal(text),
        }
    }

    /// `relation` and this unit, unless there is none.
    fn phrase(self, relation: &str) -> Option<String> {
        match self {
            Self::Nothing => None,
            Self::Number => Some(format!("{relation} a number")),
            Self::Literal(text) => Some(format!("{relation} {}", quoted(text))),
        }
    }
}

fn neighbours(settings: &[Setting], oddness: &mut Oddness) -> Result<(), Cancelled> {
    let each = || settings.iter();
    let previous = each().map(|each| Unit::last_in(each.before));
    oddness.feature(Aspect::Before, 1.0, previous, |unit| {
        (unit.phrase("just after")).or_else(|| Some("at the start of its line".into()))
    })?;
    let next = each().map(|each| Unit::first_in(each.after));
    oddness.feature(Aspect::After, 0.9, next, |unit| {
        (unit.phrase("just before")).or_else(|| Some("at the end of its line".into()))
    })?;
    let previous = each().map(|each| each.before.split_whitespace().next_back());
    oddness.feature(Aspect::Before, 0.7, previous, |token| {
        Some(format!("just after {}", quoted((*token)?)))
    })?;
    let next = each().map(|each| each.after.split_whitespace().next());
    oddness.feature(Aspect::After, 0.5, next, |token| {
        Some(format!("just before {}", quoted((*token)?)))
    })?;
    let next = each().map(|each| each.after.trim_start().chars().next().map(kind_with_case));
    oddness.feature(Aspect::After, 0.5, next, |kind| {
        Some(format!("just before {}", kind_in_words((*kind)?)))
    })?;
    let touching = each().map(|each| each.before.chars().next_back().map(kind));
    oddness.feature(Aspect::Before, 0.8, touching, |kind| {
        Some(format!("preceded by {}", kind_in_words((*kind)?)))
    })?;
    let touching = each().map(|each| each.after.chars().next().map(kind));
    oddness.feature(Aspect::After, 0.8, touching, |kind| {
        Some(format!("followed by {}", kind_in_words((*kind)?)))
    })
}

fn place(settings: &[Setting], oddness: &mut Oddness) -> Result<(), Cancelled> {
    // Where the line starts is not known if that is out of reach.
    let leads = || {
        let all = settings.iter().map(|each| each.before);
        all.map(|before| (before.len() + char::MAX.len_utf8() < REACH).then_some(before))
    };
    let openers = leads().map(|lead| lead.map_or(Unit::Nothing, Unit::first_in));
    oddness.feature(Aspect::Place, 0.7, openers, |unit| {
        unit.phrase("on a line that starts with")
    })?;
    let indented = leads().map(|lead| lead.is_some_and(|lead| lead.starts_with([' ', '\t'])));
    oddness.flag(Aspect::Place, 0.4, indented, "on an indented line")?;
    let words = leads().map(|lead| Some(words_ended_in(lead?)));
    oddness.feature(Aspect::Place, 0.4, words, |count| {
        Some(format!("in word {} of its line", (*count)? + 1))
    })?;
    for separator in ['\t', ',', ';', ':', '|'] {
        let fields = leads().map(|lead| Some(lead?.matches(separator).count() + 1));
        let name = kind_in_words(separator);
        oddness.feature(Aspect::Place, 0.4, fields, |field| match (*field)? {
            1 => None,
            2 => Some(format!("with {name} once before it on its line")),
            field => Some(format!(
                "with {name} {} times before it on its line",
                field - 1
            )),
        })?;
    }
    Ok(())
}

fn content(settings: &[Setting], oddness: &mut Oddness) -> Result<(), Cancelled> {
    let texts = || settings.iter().map(|each| each.text);
    let whole = texts().map(|text| (text.len() <= REACH).then_some(text));
    oddness.feature(Aspect::Content, 0.6, whole, |text| {
        Some(format!("equal to {}", quoted((*text)?)))
    })?;
    let firsts = texts().map(|text| text.chars().next().map(kind_with_case));
    oddness.feature(Aspect::Content, 0.7, firsts, |kind| {
        Some(format!("starting with {}", kind_in_words((*kind)?)))
    })?;
    let openers = texts().map(|text| Unit::first_in(head(text)));
    oddness.feature(Aspect::Content, 0.6, openers, |unit| {
        unit.phrase("starting with")
    })?;
    let lasts = texts().map(|text| text.chars().next_back().map(kind));
    oddness.feature(Aspect::Content, 0.6, lasts, |kind| {
        Some(format!("ending with {}", kind_in_words((*kind)?)))
    })?;
    let shapes = texts().map(|text| shape(head(text)));
    oddness.feature(Aspect::Content, 0.5, shapes, |shape| {
        Some(format!("shaped like {}", quoted(shape)))
    })?;
    let kinds: Vec<u128> = texts().map(|text| ascii_kinds(head(text))).collect();
    let present = kinds.iter().fold(0, |all, each| all | each);
    // A longer match may have the character beyond the part that was read.
    if texts().all(|text| text.len() <= REACH) {
        for code in (0..128u8).filter(|code| present >> code & 1 == 1) {
            let flags = kinds.iter().map(|each| each >> code & 1 == 1);
            let phrase = format!("containing {}", kind_in_words(code.into()));
            oddness.flag(Aspect::Content, 0.6, flags, &phrase)?;
        }
    }
    Ok(())
}

fn length(settings: &[Setting], oddness: &mut Oddness) -> Result<(), Cancelled> {
    let exact = settings
        .iter()
        .map(|each| (each.text.len() <= REACH).then(|| each.text.chars().count()));
    oddness.feature(Aspect::Length, 0.3, exact, |count| {
        Some(format!("of length {}", (*count)?))
    })?;
    let size = |each: &Setting| (each.text.len() as f32).ln_1p();
    let sizes: Vec<f32> = settings.iter().map(size).collect();
    let middle = median(sizes.clone());
    let spread = median(sizes.iter().map(|size| (size - middle).abs()).collect());
    // Twice the usual length, and more where lengths vary anyway.
    let far = 2f32.ln() + 3.0 * spread;
    let long = sizes.iter().map(|size| size - middle > far);
    oddness.flag(Aspect::Length, 0.8, long, "far longer than most")?;
    let short = sizes.iter().map(|size| middle - size > far);
    oddness.flag(Aspect::Length, 0.8, short, "far shorter than most")
}

/// Not counting a word that the match goes on with.
fn words_ended_in(lead: &str) -> usize {
    let ended = lead.trim_end_matches(|each: char| !each.is_whitespace());
    ended.split_whitespace().count()
}

fn median(mut values: Vec<f32>) -> f32 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f32::total_cmp).1
}

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(REACH)]
}

/// One character that stands for all of its kind.
fn kind(character: char) -> char {
    match character {
        '\r' => '\n',
        _ if character.is_numeric() => '9',
        _ if character.is_alphabetic() => 'x',
        _ => character,
    }
}

fn kind_with_case(character: char) -> char {
    match character {
        _ if character.is_uppercase() => 'A',
        _ if character.is_lowercase() => 'a',
        _ => kind(character),
    }
}

fn kind_in_words(kind: char) -> String {
    let words = match kind {
        '9' => "a digit",
        'x' => "a letter",
        'A' => "a capital",
        'a' => "a small letter",
        ' ' => "a space",
        '\t' => "a tab",
        '\n' => "a line break",
        _ => return quoted(&kind.to_string()),
    };
    words.to_owned()
}

/// A bit for each kind of character in the text.
fn ascii_kinds(text: &str) -> u128 {
    let kinds = text.chars().map(kind).filter(char::is_ascii);
    kinds.fold(0, |bits, kind| bits | 1 << u32::from(kind))
}

/// The text with one character for each run of a kind: `Aa-9` for `March-2024`.
fn shape(text: &str) -> String {
    let mut shape = String::new();
    for kind in text.chars().map(kind_with_case) {
        if !shape.ends_with(kind) {
            shape.push(kind);
        }
    }
    shape
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}
