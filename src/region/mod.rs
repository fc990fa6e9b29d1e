//! Regions and the algebra on sets of them. Nothing here knows of text or files.

mod cursor;
mod point;
mod set;

pub use cursor::Cursor;
pub use point::{Offset, Region};
pub use set::RegionSet;
