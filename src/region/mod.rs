//! Regions and the algebra on sets of them. Nothing here knows of files, formats or patterns.
//!
//! A region is a point in the plane of starts and ends. A closed set is a sorted array of points
//! ([`RegionSet`]); an open set, which may hold n² regions, is a tree of rectangles ([`RectSet`]).

mod budget;
mod concat;
mod cursor;
mod delimiter;
mod lines;
mod ordinal;
mod point;
mod probe;
mod rect;
mod relation;
mod set;
mod space;
mod span;
mod tandem;
mod tree;

pub use budget::{Budget, Halt};
pub use cursor::Cursor;
pub use delimiter::delimited;
pub use lines::{Locator, Position, byte_offsets, line_after, line_around, line_before};
pub use ordinal::{Ordinal, Side};
pub use point::{Offset, Region};
pub use probe::Probe;
pub use rect::Rect;
pub use relation::{Anchor, Relation};
pub use set::RegionSet;
pub use space::{Background, Blank, Space};
pub use span::{balanced, from_to, trim};
pub use tree::RectSet;
