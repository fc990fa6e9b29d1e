//! The pattern language: syntax, binding, evaluation and diagnostics.

mod names;

pub use names::{Details, Features, FieldTable, Name, NamedSet, Names};
