//! Lazuli finds structure in text: parsers, patterns and people supply named sets of regions,
//! and one algebra combines them.
//!
//! This library opens a [`Document`], compiles a [`Pattern`] and lists its matches.
//!
//! ```
//! use lazuli::{Document, Pattern};
//!
//! let document = Document::open("samples/Shelf.java")?;
//! let pattern = Pattern::new(r#"Method contains "exit""#)?;
//!
//! let matches = pattern.find(&document)?;
//! assert_eq!(matches.len(), 1);
//! assert_eq!(matches[0].line(), 31);
//! assert!(matches[0].text().starts_with("private void fail"));
//! # Ok::<(), lazuli::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod browser;
mod cancel;
mod cli;
mod diagnostic;
mod document;
mod folders;
#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod generated;
mod labels;
mod parsers;
mod pattern;
mod plural;
mod region;
mod settings;
mod stack;
mod tools;

pub use api::{Document, Error, Match, Pattern};

/// The entry point of the `lazuli` program. Not part of the API.
#[doc(hidden)]
pub use cli::main as run_command_line;
