//! `path:line:column:text`, one line for each match, as editors and scripts expect.

use std::io::{self, Write};

use memchr::memchr2;

use super::look::{Look, style};
use crate::document::Document;
use crate::pattern::Matches;
use crate::region::Locator;

pub fn records(
    out: &mut impl Write,
    document: &Document,
    matches: &Matches,
    look: Look,
) -> io::Result<()> {
    let path = look.path(document);
    let mut locator = Locator::new(document.text());
    for &region in matches.regions().iter() {
        let position = locator.locate(region.start);
        out.write_all(&path)?;
        out.write_all(b":")?;
        look.number(out, style::LINE_NUMBER, position.line, 0)?;
        write!(out, ":{}:", position.column)?;
        on_one_line(
            out,
            matches.wording().text_for_people(document, region),
            look,
        )?;
        for clause in matches.doubts(region).filter(|_| look.terminal) {
            look.text(out, style::DOUBTFUL, &format!("  ? breaks `{clause}`"))?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// Writes a match with a space for each line break.
pub fn on_one_line(out: &mut impl Write, mut text: &str, look: Look) -> io::Result<()> {
    while let Some(at) = memchr2(b'\n', b'\r', text.as_bytes()) {
        look.text(out, style::MATCH, &text[..at])?;
        out.write_all(b" ")?;
        text = text[at..].strip_prefix("\r\n").unwrap_or(&text[at + 1..]);
    }
    look.text(out, style::MATCH, text)
}
