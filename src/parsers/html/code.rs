//! The scripts and styles of a page, for the parsers of their languages.

use super::dom::{Dom, Node};
use crate::region::Region;

/// Every format that [`Dom::code`] can name.
pub(super) const FORMATS: [&str; 4] = ["javascript", "css", "json", "typescript"];

impl Dom {
    /// The inside of each script and style, with the name of its format, in source order.
    /// Those of other types, such as templates, are left out.
    pub fn code(&self) -> Vec<(Region, &'static str)> {
        let found = self.elements().filter_map(|each| {
            let format = format_of(each)?;
            Some((inside(each)?, format))
        });
        let mut code: Vec<_> = found.collect();
        code.sort_unstable();
        code
    }
}

/// What lies between an element's tags, if anything does.
pub(super) fn inside(element: Node<'_>) -> Option<Region> {
    let end = element
        .end_tag()
        .map_or(element.extent().end, |tag| tag.start);
    Some(Region::new(element.start_tag()?.end, end)).filter(|inside| inside.start < inside.end)
}

fn format_of(element: Node<'_>) -> Option<&'static str> {
    let tag = element
        .tag()
        .filter(|tag| matches!(*tag, "script" | "style"))?;
    let declared = element.attribute("type").unwrap_or_default().to_lowercase();
    let media_type = declared.split(';').next()?.trim();
    match (tag, media_type.rsplit(['/', '+', '-']).next()?) {
        ("style", "" | "css") => Some("css"),
        ("script", "" | "module" | "javascript" | "ecmascript" | "jscript" | "babel" | "jsx") => {
            Some("javascript")
        }
        ("script", "typescript") => Some("typescript"),
        ("script", "json" | "importmap" | "speculationrules") => Some("json"),
        _ => None,
    }
}
