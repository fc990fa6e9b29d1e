//! From text to rows and cells. A frame lays out no more than the lines that it shows, so its
//! cost does not depend on the size of the document. Only `web` works on a whole page, beforehand.

mod areas;
mod glyphs;
pub mod help;
mod page;
pub mod prose;
mod rendered;
mod shades;
pub mod sheet;
mod view;
pub mod web;

pub use areas::{Areas, ListRoom};
pub use glyphs::{Glyph, glyphs};
pub use page::{Page, Row, Spot};
pub use shades::{Shade, Shades};
pub use view::{Place, View};
pub use web::{Look, Measure};
