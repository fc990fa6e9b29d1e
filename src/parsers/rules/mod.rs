//! Rule files as parsers: JAPE grammars and RL3 programs annotate a document, and the types of
//! their annotations become names.

mod annie;
mod error;
mod files;
mod jape;
mod java;
mod rl3;
mod store;
