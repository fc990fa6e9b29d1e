//! The `Entity` names: numbers, money, dates and the like, each with its value.

mod english;
mod grammar;
mod library;
mod own;
mod source;

pub use library::{Dates, Entities, NAMESPACE};
