//! Decodes text piece by piece, so that every character keeps its place in the source.

use std::borrow::Cow;

use html5ever::data::{C1_REPLACEMENTS, NAMED_ENTITIES};

use crate::region::Region;

/// What is special in a stretch of text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escaping {
    /// Ordinary text: entities count, and a NUL or a `</>` stands for nothing.
    Text,
    /// A title or a text area: entities count.
    Entities,
    /// An attribute's value, where `&copy=1` is part of a URL.
    Value,
    Raw,
}

pub(super) struct Runs<'s> {
    rest: &'s str,
    at: usize,
    escaping: Escaping,
}

impl<'s> Runs<'s> {
    pub fn new(source: &'s str, region: Region, escaping: Escaping) -> Self {
        Self {
            rest: &source[region.range()],
            at: region.start as usize,
            escaping,
        }
    }

    /// What the start of the rest stands for, if not for itself, and its length.
    fn special(&self) -> Option<(Cow<'s, str>, usize)> {
        let is_text = self.escaping == Escaping::Text;
        match self.rest.as_bytes() {
            [b'\r', b'\n', ..] => Some(("\n".into(), 2)),
            [b'\r', ..] => Some(("\n".into(), 1)),
            [0, ..] => Some((if is_text { "" } else { "\u{fffd}" }.into(), 1)),
            [b'<', b'/', b'>', ..] if is_text => Some(("".into(), 3)),
            [b'&', ..] if self.escaping == Escaping::Raw => None,
            [b'&', b'#', ..] => numeric_entity(self.rest),
            [b'&', ..] => named_entity(self.rest, self.escaping == Escaping::Value),
            _ => None,
        }
    }
}

impl<'s> Iterator for Runs<'s> {
    type Item = (Cow<'s, str>, Region);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let (text, length) = self.special().unwrap_or_else(|| {
                let mut later = self.rest.bytes().skip(1);
                let length = later.position(|byte| matches!(byte, b'&' | b'\r' | b'<' | 0));
                let length = length.map_or(self.rest.len(), |length| length + 1);
                (self.rest[..length].into(), length)
            });
            let source = Region::from(self.at..self.at + length);
            (self.rest, self.at) = (&self.rest[length..], self.at + length);
            if !text.is_empty() {
                return Some((text, source));
            }
        }
        None
    }
}

fn numeric_entity(text: &str) -> Option<(Cow<'static, str>, usize)> {
    let is_hex = text[2..].starts_with(['x', 'X']);
    let (start, radix) = if is_hex { (3, 16) } else { (2, 10) };
    let digits = text[start..].chars().take_while(|c| c.is_digit(radix));
    let end = Some(start + digits.count()).filter(|&end| end > start)?;
    let character = match u32::from_str_radix(&text[start..end], radix) {
        Ok(0) | Err(_) => None,
        Ok(code @ 0x80..=0x9f) => C1_REPLACEMENTS[code as usize - 0x80].or(char::from_u32(code)),
        Ok(code) => char::from_u32(code),
    };
    let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
    let length = end + usize::from(text[end..].starts_with(';'));
    Some((character.to_string().into(), length))
}

/// The longest name wins. The table also has every prefix of a name, as a pair of zeros.
fn named_entity(text: &str, is_in_value: bool) -> Option<(Cow<'static, str>, usize)> {
    let prefixes = (2..).map_while(|end| Some((*NAMED_ENTITIES.get(text.get(1..end)?)?, end)));
    let ((first, second), end) = prefixes.filter(|(codes, _)| codes.0 != 0).last()?;
    let runs_on = !text[..end].ends_with(';')
        && text[end..].starts_with(|next: char| next == '=' || next.is_ascii_alphanumeric());
    let codes = [first, second].into_iter().filter(|&code| code != 0);
    (!(is_in_value && runs_on)).then(|| (codes.filter_map(char::from_u32).collect(), end))
}
