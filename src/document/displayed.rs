//! What a marked-up document displays, and where its markup lies.
//! Patterns read the displayed text; edits use the markup so that they never break it.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock, OnceLock};

use super::{Document, View};
use crate::region::{Offset, Region, RegionSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkupKind {
    StartTag,
    EndTag,
    /// A tag that needs no partner, such as `<br>`.
    LoneTag,
    /// Text in which nothing is escaped: a comment, a doctype, the inside of a script or a style.
    Raw,
}

/// A stretch of the source that is not text.
#[derive(Clone, Copy, Debug)]
pub struct Markup {
    pub region: Region,
    pub kind: MarkupKind,
    /// The extent of the element that a tag starts or ends; otherwise `region` again.
    pub element: Region,
    /// Whether it lies within a line, as `<b>` and comments do and `<p>` and `<br>` do not.
    pub is_inline: bool,
}

/// What a parser tells of a page. Both lists are in source order.
pub struct Rendering {
    /// Each entity is a segment of its own. A separator between blocks or cells has an empty
    /// source, or the `<br>` that makes it.
    pub view: View,
    pub markup: Vec<Markup>,
    /// The attribute values that have entities in them.
    pub decoded_values: Vec<(Region, String)>,
}

pub struct Displayed {
    source: Arc<Document>,
    /// Made on first use: counting elements never needs it.
    rendering: LazyLock<Rendering, Box<dyn FnOnce() -> Rendering + Send>>,
    document: OnceLock<Arc<Document>>,
    background: OnceLock<RegionSet>,
}

impl Displayed {
    pub fn new(source: Arc<Document>, render: impl FnOnce() -> Rendering + Send + 'static) -> Self {
        Self {
            source,
            rendering: LazyLock::new(Box::new(render)),
            document: OnceLock::new(),
            background: OnceLock::new(),
        }
    }

    pub fn view(&self) -> &View {
        &self.rendering.view
    }

    /// The displayed text as a document of its own, for parsers that read prose.
    pub fn document(&self) -> &Arc<Document> {
        self.document.get_or_init(|| {
            Arc::new(Document::from_text(
                self.source.name(),
                self.rendering.view.text(),
            ))
        })
    }

    /// White space, and all that is not displayed.
    pub fn background(&self) -> &RegionSet {
        self.background.get_or_init(|| {
            let mut runs = Vec::new();
            let mut from = 0;
            for ink in self
                .rendering
                .view
                .sources_of(|character| !character.is_whitespace())
            {
                runs.extend((from < ink.start).then(|| Region::new(from, ink.start)));
                from = ink.end;
            }
            let end = self.source.whole().end;
            runs.extend((from < end).then(|| Region::new(from, end)));
            RegionSet::from_sorted(runs)
        })
    }

    pub fn text_of(&self, region: Region) -> &str {
        &self.rendering.view.text()[self.shown(region).range()]
    }

    /// Where a region is in the displayed text, without the separators that its tags put at its ends.
    pub fn shown(&self, region: Region) -> Region {
        let shown = self.rendering.view.shown(region);
        let is_separator = |at: Offset| {
            let source = self.rendering.view.to_source(Region::new(at, at + 1));
            source.len() != 1
                && matches!(
                    self.rendering.view.text().as_bytes()[at as usize],
                    b'\n' | b'\t'
                )
        };
        let (mut start, mut end) = (shown.start, shown.end);
        while start < end && is_separator(start) {
            start += 1;
        }
        while start < end && is_separator(end - 1) {
            end -= 1;
        }
        Region::new(start, end)
    }

    /// The text of a region that is never displayed: its source, or an attribute's decoded value.
    pub fn source_text_of(&self, region: Region) -> &str {
        match self
            .rendering
            .decoded_values
            .binary_search_by_key(&region, |value| value.0)
        {
            Ok(index) => &self.rendering.decoded_values[index].1,
            Err(_) => self.source.slice(region),
        }
    }

    /// The source of displayed text, with the inline tags that open just before it or close just after.
    pub fn with_inline_tags(&self, shown: Region) -> Region {
        let mut region = self.rendering.view.to_source(shown);
        if shown.is_empty() {
            return region;
        }
        let bounds = self.rendering.view.unshown_around(shown);
        let before = self.rendering.markup[..self.first_markup_from(region.start)]
            .iter()
            .rev();
        let before = before.take_while(|tag| tag.is_inline && tag.region.start >= bounds.start);
        let after = self.rendering.markup[self.first_markup_from(region.end)..].iter();
        let after = after.take_while(|tag| tag.is_inline && tag.region.end <= bounds.end);
        let opener = before
            .filter(|tag| matches!(tag.kind, MarkupKind::StartTag | MarkupKind::LoneTag))
            .last();
        let closer = after
            .filter(|tag| matches!(tag.kind, MarkupKind::EndTag | MarkupKind::LoneTag))
            .last();
        region.start = opener.map_or(region.start, |tag| tag.region.start);
        region.end = closer.map_or(region.end, |tag| tag.region.end);
        region
    }

    /// The parts of a region that can be taken out: all but the tags whose partners lie outside it,
    /// and any tag or entity that it covers only in part. There is always at least one, if empty.
    pub fn removable(&self, region: Region) -> Vec<Region> {
        if self.markup_around(region).is_some() {
            return vec![region];
        }
        let start = self.rendering.view.unit_around(region.start).end;
        let end = self.rendering.view.unit_around(region.end).start.max(start);
        let first = self
            .rendering
            .markup
            .partition_point(|tag| tag.region.end <= start);
        let touched = self.rendering.markup[first..]
            .iter()
            .take_while(|tag| tag.region.start < end);
        let (mut parts, mut from) = (Vec::new(), start);
        for kept in touched.filter(|tag| !region.covers(tag.element)) {
            parts.extend((from < kept.region.start).then(|| Region::new(from, kept.region.start)));
            from = kept.region.end;
        }
        if from < end || parts.is_empty() {
            parts.push(Region::new(from, end.max(from)));
        }
        parts
    }

    /// `text` written so that it is still text when it takes the place of `region`.
    pub fn escaped<'t>(&self, text: &'t str, region: Region) -> Cow<'t, str> {
        let specials = match self.markup_around(region) {
            None => "&<>",
            Some(raw)
                if raw.kind == MarkupKind::Raw
                    && self.source.slice(raw.region).starts_with("<!") =>
            {
                return text.replace("--", "- -").replace('>', "&gt;").into();
            }
            Some(raw) if raw.kind == MarkupKind::Raw => return text.replace("</", r"<\/").into(),
            Some(tag)
                if is_inside_quotes(
                    self.source
                        .slice(Region::new(tag.region.start, region.start)),
                ) =>
            {
                "&<>\"'"
            }
            Some(_) => "&<>\"' \t\n\r`",
        };
        let escape = |character: char| match character {
            _ if !specials.contains(character) => character.to_string(),
            '&' => "&amp;".into(),
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '"' => "&quot;".into(),
            _ => format!("&#{};", u32::from(character)),
        };
        if text.contains(|c| specials.contains(c)) {
            text.chars().map(escape).collect::<String>().into()
        } else {
            text.into()
        }
    }

    fn first_markup_from(&self, offset: Offset) -> usize {
        self.rendering
            .markup
            .partition_point(|tag| tag.region.start < offset)
    }

    /// The tag that has a region strictly inside it, or the script or style that covers it.
    fn markup_around(&self, region: Region) -> Option<&Markup> {
        let last = self.rendering.markup[..self.first_markup_from(region.start + 1)].last()?;
        let is_code =
            last.kind == MarkupKind::Raw && !self.source.slice(last.region).starts_with("<!");
        let is_inside = last.region.start < region.start && region.end < last.region.end;
        (is_inside || is_code && last.region.covers(region)).then_some(last)
    }
}

fn is_inside_quotes(tag_so_far: &str) -> bool {
    let open = tag_so_far
        .chars()
        .fold(None, |open, character| match (open, character) {
            (None, '"' | '\'') => Some(character),
            (Some(quote), _) if quote == character => None,
            _ => open,
        });
    open.is_some()
}
