//! Rule files as parsers: JAPE grammars and RL3 programs annotate a document, and the types of
//! their annotations become names.

mod annie;
mod annotated;
mod annotator;
mod book;
mod borrowed;
mod engine;
mod error;
mod given;
mod jape;
mod java;
mod pipeline;
mod rl3;
mod store;

pub use self::annotated::{Annotated, Annotation, Maker};
pub(super) use self::annotator::Annotator;
pub use self::book::{Request, Rulebook};
pub use self::error::RunError;
