//! From the text of a pattern to a tree, and back.

mod lexer;
mod parser;
mod primitive;
mod print;
mod tree;
mod words;

pub use lexer::{TokenClass, classify, is_name_character};
pub use parser::parse;
pub use print::{label, ordinal_words, quote_name, relation_words, role_words};
pub use tree::{Comparison, Expr, Op, Reshape, Role, Statement, Test, Value, Verdict};
pub use words::OPERATORS;
