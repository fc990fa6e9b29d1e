//! Lazuli finds structure in text: parsers, patterns and people supply named sets of regions,
//! and one algebra combines them.

mod cancel;
mod diagnostic;
mod document;
mod parsers;
mod pattern;
mod region;
mod tools;
