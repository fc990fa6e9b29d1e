//! What formats of data need beyond selectors: values without their quotes and escapes, and
//! extents without the comments that a grammar hangs on their ends.

use serde::Deserialize;
use tree_sitter::Node;

use crate::document::xml;
use crate::region::{Locator, Offset, Region};

/// The `[data]` part of a manifest.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Data {
    /// The kinds that lose their quotes when they are a field.
    quoted: Vec<String>,
    /// The names whose members lose their quotes too.
    pub unquoted_names: Vec<String>,
    escapes: Option<Escapes>,
    trim: bool,
    /// The name whose members `<tag>` picks, by their field `tag`.
    pub tagged: Option<String>,
    deepest_indent: Option<usize>,
    deepest_element: Option<usize>,
    most_breaks: Option<usize>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Escapes {
    Backslashes,
    Entities,
}

impl Data {
    /// A node's region, less the white space and comments at its end.
    pub fn trimmed(&self, node: Node, mut region: Region, text: &str) -> Region {
        if !self.trim {
            return region;
        }
        let mut cursor = node.walk();
        loop {
            region.end = region.start + text[region.range()].trim_end().len() as Offset;
            let Some(last) = region.end.checked_sub(1) else {
                return region;
            };
            cursor.reset(node);
            while cursor.goto_first_child_for_byte(last as usize).is_some() {}
            let (leaf, start) = (cursor.node(), cursor.node().start_byte() as Offset);
            if !leaf.is_extra() || leaf.is_error() || start <= region.start || start > last {
                return region;
            }
            region.end = start;
        }
    }

    pub fn unquoted(&self, node: Node, region: Region, text: &str) -> Region {
        if !self.quoted.iter().any(|kind| kind == node.kind()) {
            return region;
        }
        let text = &text[region.range()];
        let encloses = |quote: &&str| {
            text.len() >= 2 * quote.len() && text.starts_with(quote) && text.ends_with(quote)
        };
        let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(encloses);
        let width = quote.map_or(0, str::len) as Offset;
        Region::new(region.start + width, region.end - width)
    }

    pub fn has_escapes(&self) -> bool {
        self.escapes.is_some()
    }

    /// What a field says, if that differs from its text.
    pub fn decoded(&self, field: Region, text: &str) -> Option<String> {
        let (before, value) = (&text[..field.start as usize], &text[field.range()]);
        match self.escapes? {
            Escapes::Backslashes if before.ends_with('"') && value.contains('\\') => {
                serde_json::from_str(&format!("\"{value}\"")).ok()
            }
            Escapes::Entities if value.contains('&') => Some(without_entities(value)),
            _ => None,
        }
    }

    /// As much of a text as the grammar can bear, and what to tell the user if that is not all.
    pub fn bearable<'a>(&self, text: &'a str) -> (&'a str, Option<String>) {
        let mut breaks = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
        let cut = self.most_breaks.and_then(|limit| breaks.nth(limit));
        let start = &text[..cut.unwrap_or(text.len())];
        if let Some((line, limit)) = self
            .too_deep_tag(start)
            .or_else(|| self.too_deep_indent(start))
        {
            let note = format!("not parsed: line {line} is nested more than {limit} levels deep");
            return ("", Some(note));
        }
        let note = cut.map(|_| {
            let lines = start.lines().count();
            format!("too long for its grammar: only the first {lines} lines are parsed")
        });
        (start, note)
    }

    /// The line, and the limit that it passes.
    fn too_deep_tag(&self, text: &str) -> Option<(usize, usize)> {
        let limit = self.deepest_element?;
        let tag = xml::too_deep(text, limit)?;
        Some((Locator::new(text).locate(tag.start as Offset).line, limit))
    }

    fn too_deep_indent(&self, text: &str) -> Option<(usize, usize)> {
        let limit = self.deepest_indent?;
        let mut open: Vec<usize> = Vec::new();
        for (index, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
            let mut rest = line.trim_start();
            if rest.is_empty() || rest.starts_with('#') {
                continue;
            }
            loop {
                let column = line.len() - rest.len();
                open.truncate(open.partition_point(|&outer| outer < column));
                open.push(column);
                match rest.strip_prefix(['-', '?', ':']) {
                    Some(next) if next.starts_with([' ', '\t']) => rest = next.trim_start(),
                    _ => break,
                }
            }
            if open.len() > limit {
                return Some((index + 1, limit));
            }
        }
        None
    }
}

fn without_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let reference = piece.split_once(';');
        let (character, rest) = reference
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
            .unwrap_or(('&', piece));
        plain.push(character);
        plain += rest;
    }
    plain
}

fn entity(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
