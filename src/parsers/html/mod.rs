//! Web pages: the elements that a browser would find, and the text that it would display.

mod attributes;
mod builder;
mod characters;
mod code;
mod display;
mod dom;
mod draft;
mod flow;
mod sets;
mod sink;
mod source;
#[cfg(test)]
mod tests;
mod tokens;
mod words;

pub use dom::{Dom, Node};
pub use flow::Flow;
pub(super) use source::Html;
