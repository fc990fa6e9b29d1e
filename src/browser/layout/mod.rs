//! From text to rows and cells. Nothing here lays out more than the lines that it is asked about,
//! so the cost of a frame does not depend on the size of the document.

mod areas;
mod glyphs;
pub mod help;
mod page;
mod shades;
pub mod sheet;
mod view;

pub use areas::Areas;
pub use glyphs::{Glyph, glyphs};
pub use page::{Page, Row, Spot};
pub use shades::{Shade, Shades};
pub use view::{Place, View};
