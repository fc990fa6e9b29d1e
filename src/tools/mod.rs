//! What users do with a set of regions. The browser and the command line share this code.
//!
//! Every tool reads a match through its `Wording` and edits through [`change::Change::new`].

mod cells;
pub mod change;
pub mod diff;
pub mod explain;
pub mod extract;
pub mod filter;
mod homes;
pub mod infer;
pub mod key;
pub mod markup;
pub mod omit;
pub mod outliers;
pub mod places;
pub mod replace;
pub mod sort;
pub mod stats;
pub mod template;
#[cfg(test)]
mod tests;
