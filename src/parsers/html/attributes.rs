//! Reads the attributes of a start tag from its source, when somebody asks for them.

use std::borrow::Cow;

use super::characters::{Escaping, Runs};
use crate::region::Region;

#[derive(Clone, Copy)]
pub struct Attribute<'s> {
    source: &'s str,
    /// From the name through the closing quote.
    pub region: Region,
    pub name_region: Region,
    /// Without the quotes. Empty, after the name, if there is no value.
    pub value_region: Region,
}

impl<'s> Attribute<'s> {
    /// As the source spells it.
    pub fn name(&self) -> &'s str {
        &self.source[self.name_region.range()]
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    /// With entities decoded.
    pub fn value(&self) -> Cow<'s, str> {
        let mut runs = Runs::new(self.source, self.value_region, Escaping::Value);
        let first = runs.next().unwrap_or_default().0;
        runs.fold(first, |value, (run, _)| (value.into_owned() + &run).into())
    }
}

pub(super) struct Attributes<'s> {
    /// Ends before the tag's `>`.
    source: &'s str,
    at: usize,
}

impl<'s> Attributes<'s> {
    /// `tag` is a whole tag, or empty.
    pub fn new(source: &'s str, tag: Region) -> Self {
        let inside = Region::new(tag.start, tag.end.saturating_sub(1).max(tag.start));
        let mut attributes = Self::within(source, inside);
        attributes.skip_while_byte(|byte| matches!(byte, b'<' | b'/'));
        attributes.skip_while_byte(|byte| !is_separator(byte));
        attributes
    }

    /// `list` holds attributes and nothing else.
    pub fn within(source: &'s str, list: Region) -> Self {
        Self {
            source: &source[..list.end as usize],
            at: list.start as usize,
        }
    }

    fn peek(&self) -> Option<u8> {
        self.source.as_bytes().get(self.at).copied()
    }

    fn skip_while_byte(&mut self, passes: impl Fn(u8) -> bool) -> Region {
        let start = self.at;
        while self.peek().is_some_and(&passes) {
            self.at += 1;
        }
        Region::from(start..self.at)
    }

    fn value(&mut self) -> Region {
        self.skip_while_byte(|byte| byte.is_ascii_whitespace());
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return self.skip_while_byte(|byte| !byte.is_ascii_whitespace());
        };
        self.at += 1;
        let value = self.skip_while_byte(|byte| byte != quote);
        self.at += 1;
        value
    }
}

impl<'s> Iterator for Attributes<'s> {
    type Item = Attribute<'s>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_while_byte(is_separator);
        self.peek()?;
        let start = self.at;
        // Even `=` may start a name.
        self.at += 1;
        self.skip_while_byte(|byte| !is_separator(byte) && byte != b'=');
        let name_region = Region::from(start..self.at);
        self.skip_while_byte(|byte| byte.is_ascii_whitespace());
        let (value_region, region) = if self.peek() == Some(b'=') {
            self.at += 1;
            (self.value(), Region::from(start..self.at))
        } else {
            (Region::empty_at(name_region.end), name_region)
        };
        Some(Attribute {
            source: self.source,
            region,
            name_region,
            value_region,
        })
    }
}

fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b'/'
}

/// The name in the source of a start or end tag, in lower case.
pub(super) fn tag_name(tag: &str) -> String {
    let name = tag.trim_start_matches(['<', '/']);
    let length = name
        .bytes()
        .position(|byte| is_separator(byte) || byte == b'>');
    name[..length.unwrap_or(name.len())].to_ascii_lowercase()
}
