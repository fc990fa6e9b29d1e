//! Sources of named sets, and the catalogue that picks among them for a document.

mod catalogue;
mod colour;
mod embedded;
mod entity;
mod format;
pub mod html;
mod kept;
mod labelled;
mod mapped;
mod markdown;
mod memo;
mod overlay;
mod place;
mod rendered;
pub mod rules;
mod source;
mod structure;
mod suggestions;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod user;

pub use catalogue::Catalogue;
pub use colour::Colour;
pub use entity::{Dates, NAMESPACE as ENTITIES};
pub use format::{Format, UnknownFormat};
pub use kept::Kept;
pub use labelled::{Labelled, set_of};
pub use overlay::LABELS;
pub use source::Offer;
pub use structure::Structure;
