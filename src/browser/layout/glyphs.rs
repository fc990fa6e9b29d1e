//! The map from offsets to cells: what each character looks like, and how wide it is.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::diagnostic::{control_picture, printable};
use crate::region::{Offset, Region};

const TAB_WIDTH: usize = 4;

/// One character as a reader counts them, placed in its row.
pub struct Glyph<'a> {
    pub region: Region,
    /// Safe to send to a terminal. A tab is one space, though it is wider.
    pub symbol: Cow<'a, str>,
    pub column: usize,
    pub width: usize,
    /// Whether the symbol stands in for something invisible.
    pub stand_in: bool,
}

/// The glyphs of `region`, which holds no line break, starting at `column`.
pub fn glyphs(text: &str, region: Region, mut column: usize) -> impl Iterator<Item = Glyph<'_>> {
    let mut at = region.start;
    std::iter::from_fn(move || {
        let cluster = first_cluster(&text[at as usize..region.end as usize])?;
        let (symbol, width, stand_in) = appearance(cluster, column);
        let glyph = Glyph {
            region: Region::new(at, at + cluster.len() as Offset),
            symbol,
            column,
            width,
            stand_in,
        };
        at = glyph.region.end;
        column += width;
        Some(glyph)
    })
}

fn first_cluster(text: &str) -> Option<&str> {
    match text.as_bytes() {
        [..0x80] | [..0x80, ..0x80, ..] => Some(&text[..1]),
        _ => text.graphemes(true).next(),
    }
}

fn appearance(cluster: &str, column: usize) -> (Cow<'_, str>, usize, bool) {
    match cluster.as_bytes() {
        [b' '..=b'~'] => (cluster.into(), 1, false),
        [b'\t'] => (" ".into(), TAB_WIDTH - column % TAB_WIDTH, false),
        _ if cluster.chars().any(|c| control_picture(c).is_some()) => (printable(cluster), 1, true),
        _ if cluster.contains(['\u{2028}', '\u{2029}']) => ("¶".into(), 1, true),
        _ => match cluster.width() {
            0 => ("◌".into(), 1, true),
            width => (cluster.into(), width, false),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_tabs_wide_characters_accents_and_controls() {
        let text = "a\t日e\u{301}\x1b\u{200b}z";
        let placed: Vec<_> = glyphs(text, (0..text.len()).into(), 0)
            .map(|glyph| format!("{}{}", glyph.column, glyph.symbol))
            .collect();
        assert_eq!(placed, ["0a", "1 ", "4日", "6e\u{301}", "7␛", "8◌", "9z"]);
    }
}
