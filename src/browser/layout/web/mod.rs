//! A web page as text in rows. `build` turns the tree into `boxes`; `flow` and `table` set those at
//! a width; and a [`Rendering`] remembers where in the source each stretch of the result came from.

mod anchors;
mod boxes;
mod build;
mod excerpt;
mod flow;
mod markers;
mod rendering;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub use anchors::{anchor, base};
pub use boxes::Look;
pub use flow::Measure;
pub use rendering::Rendering;

use crate::cancel::{Cancel, Cancelled};
use crate::parsers::html::Dom;
use crate::region::Region;

/// The text of the whole page, or of some pieces of its source in their order, with its map.
pub fn render(
    (dom, source): (&Dom, &str),
    pieces: Option<&[Region]>,
    measure: Measure,
    cancel: &Cancel,
) -> Result<(String, Rendering), Cancelled> {
    let mut builder = build::Builder::new(cancel);
    match pieces {
        Some(pieces) => excerpt::add(&mut builder, (dom, source), pieces)?,
        None => builder.add_children(dom.root())?,
    }
    let (blocks, links) = builder.finish();
    let lines = flow::set(&blocks, measure, cancel)?;
    Ok(Rendering::of(&lines, links))
}
