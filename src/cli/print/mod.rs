//! The shapes in which commands print. Everything that came from a file passes through [`Look`]
//! or [`json_line`], which keep it from being obeyed by a terminal.

mod excerpts;
mod json;
mod look;
mod records;

pub use excerpts::Excerpts;
pub use json::{json_line, objects};
pub use look::{Look, style};
pub use records::records;
